//! Cuts rules and helpers out of a plain parser's file. It relies on the layout that rustfmt gives.

use quartet_parsers::study::PlainFile;

/// What the plain parsers call the parts of their lexers. No file has all of them.
const LEXER: [&str; 12] = [
    "advance",
    "blanks",
    "string",
    "escape",
    "unicode_escapes",
    "code_unit",
    "number",
    "keyword",
    "end_of_word",
    "token",
    "skip_blanks",
    "WHITESPACE",
];

/// A rule of the grammar. Its code stands under a comment with its production, or is a line of pest.
pub(crate) fn rule(file: &PlainFile, name: &str) -> Option<String> {
    let lines: Vec<_> = file.source.lines().collect();
    let is_marker = |line: &&str| {
        let comment = line.trim_start().strip_prefix("//").unwrap_or_default();
        comment.trim_start_matches(['/', ' ', '`']).starts_with(&format!("{name} = "))
    };
    if let Some(marker) = lines.iter().position(is_marker) {
        return Some(dedented(block(&lines[marker + 1..])));
    }
    let is_it = |rule: &str| rule.replace('_', "").eq_ignore_ascii_case(name);
    lines.into_iter().find(|line| pest_rule(line).is_some_and(is_it)).map(str::to_owned)
}

/// The parts of the lexer, in the file's order.
pub(super) fn tokens(file: &PlainFile) -> String {
    let mut parts: Vec<String> = Vec::new();
    for part in file.source.lines().filter_map(defined).filter(|name| LEXER.contains(name)) {
        // A `let` inside a function, or a rule in the same paragraph, has been taken already.
        let is_taken =
            parts.iter().flat_map(|code| code.lines()).any(|it| defined(it) == Some(part));
        parts.extend(item(file, part).filter(|_| !is_taken));
    }
    parts.join("\n\n")
}

/// The function, variable or paragraph of pest with this name, and the comment above it.
pub(crate) fn item(file: &PlainFile, name: &str) -> Option<String> {
    let lines: Vec<_> = file.source.lines().collect();
    let start = lines.iter().position(|line| defined(line) == Some(name))?;
    let belongs = |line: &&&str| line.trim_start().starts_with("//") || pest_rule(line).is_some();
    let above = lines[..start].iter().rev().take_while(belongs).count();
    Some(dedented(&lines[start - above..start + block(&lines[start..]).len()]))
}

/// `name` in `fn name(`, `let name =` or pest's `name = {`.
fn defined(line: &str) -> Option<&str> {
    let code = line.trim_start().trim_start_matches("pub(crate) ");
    let rest = code.strip_prefix("fn ").or(code.strip_prefix("let "));
    rest.and_then(|rest| rest.split(['(', '<', ' ']).next()).or(pest_rule(line))
}

fn pest_rule(line: &str) -> Option<&str> {
    let (name, body) = line.split_once(" = ")?;
    let name = name.trim_end();
    let is_rule =
        !name.contains(' ') && body.trim_start_matches([' ', '_', '@', '$']).starts_with('{');
    is_rule.then_some(name)
}

/// The function that `lines` start with, or else their first paragraph.
fn block<'l, 't>(lines: &'l [&'t str]) -> &'l [&'t str] {
    let depth = indent(lines[0]);
    let length = if lines[0].contains("fn ") {
        lines.iter().position(|line| indent(line) == depth && line.trim() == "}").map(|at| at + 1)
    } else {
        lines.iter().position(|line| line.is_empty() || indent(line) < depth || *line == "\"#]")
    };
    &lines[..length.unwrap_or(lines.len())]
}

fn indent(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

fn dedented(lines: &[&str]) -> String {
    let depth = indent(lines[0]);
    lines.iter().map(|line| line.get(depth..).unwrap_or_default()).collect::<Vec<_>>().join("\n")
}
