//! Cuts a plain parser's file into its parts.
//!
//! Lines such as `// ---- The tokens ----` divide a file into sections, and each rule starts with a
//! doc comment that gives its production. The rest relies on the layout that rustfmt gives.

const BANNER: &str = "// ---- ";

/// What closes the string that holds a pest grammar.
pub(super) const END_OF_GRAMMAR: &str = "\"#]";

/// What stands under the banner with this title.
pub(super) fn section(source: &str, title: &str) -> String {
    let banner = format!("{BANNER}{title} ----");
    let lines = source.lines().skip_while(|line| *line != banner).skip(1);
    let lines: Vec<_> = lines.take_while(|line| !ends_section(line)).collect();
    lines.join("\n").trim().to_owned()
}

/// A pest grammar stands in a string, and a section ends where that does.
fn ends_section(line: &str) -> bool {
    line.starts_with(BANNER) || line == END_OF_GRAMMAR
}

/// A rule of the grammar, with the helpers after it.
pub(super) struct Rule {
    /// As the doc comment has it, on one line.
    pub(super) production: String,
    pub(super) code: String,
    /// Whether it is in pest's notation, and not in Rust.
    pub(super) is_grammar: bool,
}

/// Each place that has this rule. pest has two: its grammar, and the function that builds the node.
pub(super) fn rules(source: &str, name: &str) -> Vec<Rule> {
    let lines: Vec<_> = source.lines().collect();
    let end_of_grammar = lines.iter().position(|line| *line == END_OF_GRAMMAR).unwrap_or(0);
    let starts = (0..lines.len()).filter(|&at| rule_name(lines[at]) == Some(name));
    let rule = |start: usize| {
        let depth = indent(lines[start]);
        let goes_on = |line: &&&str| {
            let is_inside = line.is_empty() || indent(line) >= depth;
            is_inside && rule_name(line).is_none() && !ends_section(line)
        };
        let length = 1 + lines[start + 1..].iter().take_while(goes_on).count();
        let text = dedented(&lines[start..start + length]);
        let (production, code) = text["/// `".len()..].split_once("`\n").unwrap_or_default();
        let words: Vec<_> = production.split_whitespace().filter(|&word| word != "///").collect();
        Rule {
            production: words.join(" "),
            code: code.trim_start_matches("///\n").trim_end().to_owned(),
            is_grammar: start < end_of_grammar,
        }
    };
    starts.map(rule).collect()
}

/// `Name`, if this is the comment that starts that rule.
fn rule_name(line: &str) -> Option<&str> {
    let (name, _) = line.trim_start().strip_prefix("/// `")?.split_once(" = ")?;
    name.chars().all(char::is_alphabetic).then_some(name)
}

/// The rule or the function with this name, under its comment. A rule's name has a capital.
pub(crate) fn item(source: &str, name: &str) -> Option<String> {
    if let Some(Rule { production, code, .. }) = rules(source, name).first() {
        return Some(format!("/// `{production}`\n{code}"));
    }
    let lines: Vec<_> = source.lines().collect();
    let start = lines.iter().position(|line| function_name(line) == Some(name))?;
    let is_last = |line: &&str| indent(line) == indent(lines[start]) && line.trim() == "}";
    let last = start + lines[start..].iter().position(is_last)?;
    let comments = lines[..start].iter().rev().take_while(|line| line.trim().starts_with("//"));
    Some(dedented(&lines[start - comments.count()..=last]))
}

fn function_name(line: &str) -> Option<&str> {
    let code = line.trim_start().trim_start_matches("pub(crate) ");
    code.strip_prefix("fn ")?.split(['(', '<']).next()
}

fn indent(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

fn dedented(lines: &[&str]) -> String {
    let depth = indent(lines[0]);
    lines.iter().map(|line| line.get(depth..).unwrap_or_default()).collect::<Vec<_>>().join("\n")
}
