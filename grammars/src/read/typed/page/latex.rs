//! LaTeX as the plain text that it would print.

use super::{Page, Replacement, blocks::Fences, formulas, look_up};
use crate::{PieceKind, Span, read::typed::layout::Head};

/// Commands that print a symbol. Any of them shows that a file is LaTeX.
#[rustfmt::skip]
const SYMBOLS: &[(&str, &str)] = &[
    ("to", " → "), ("rightarrow", " → "), ("longrightarrow", " → "), ("mapsto", " → "),
    ("Rightarrow", " ⇒ "), ("Longrightarrow", " ⇒ "), ("implies", " ⇒ "), ("leftarrow", " ← "),
    ("Coloneqq", " ::= "), ("coloneqq", " := "),
    ("mid", " | "), ("vert", " | "), ("textbar", " | "), ("alt", " | "),
    ("epsilon", " ε "), ("varepsilon", " ε "), ("lambda", " λ "), ("Lambda", " Λ "),
    ("langle", "⟨"), ("rangle", "⟩"), ("textless", "<"), ("textgreater", ">"),
    ("lbrace", "{"), ("rbrace", "}"), ("lbrack", "["), ("rbrack", "]"),
    ("lt", " < "), ("gt", " > "), ("le", " ≤ "), ("leq", " ≤ "), ("ge", " ≥ "), ("geq", " ≥ "),
    ("ne", " ≠ "), ("neq", " ≠ "), ("ast", " * "), ("star", " * "), ("times", " × "),
    ("div", " ÷ "), ("cdot", " · "), ("land", " ∧ "), ("wedge", " ∧ "), ("lor", " ∨ "),
    ("vee", " ∨ "), ("neg", " ¬ "), ("lnot", " ¬ "), ("cup", " ∪ "), ("emptyset", " ∅ "),
    ("ldots", " … "), ("cdots", " … "), ("dots", " … "), ("dashv", " ⊣ "), ("Sigma", "Σ"),
    ("alpha", " α "), ("beta", " β "), ("gamma", " γ "), ("quad", "   "), ("qquad", "   "),
];

/// Commands that print nothing of a rule, and whose arguments go with them.
#[rustfmt::skip]
const LAYOUT: &[&str] = &[
    "begin", "end", "tag", "label", "hspace", "vspace", "phantom", "documentclass", "usepackage",
    "title", "author", "date", "section", "subsection", "paragraph", "caption", "newcommand",
    "renewcommand", "setlength", "intertext",
];

/// Commands that print nothing, and take no argument.
#[rustfmt::skip]
const SILENT: &[&str] = &[
    "left", "right", "big", "Big", "bigl", "bigr", "item", "nonumber", "notag", "hline",
    "noindent", "centering", "maketitle", "displaystyle", "hfill",
];

/// Commands in whose argument punctuation is a terminal.
const TERMINAL_FONTS: &[&str] = &["texttt", "mathtt", "textbf", "mathbf"];

/// What is not a command with a name, each before those that it starts with.
#[rustfmt::skip]
const SIGNS: &[(&str, &str)] = &[
    ("\\\\", "\n"), ("\\{", "{"), ("\\}", "}"), ("\\|", " | "), ("\\$", "$"), ("\\%", "%"),
    ("\\&", "&"), ("\\#", "#"), ("\\_", "_"), ("\\ ", " "), ("\\,", " "), ("\\;", " "),
    ("\\:", " "), ("\\!", ""), ("^*", "*"), ("^{*}", "*"), ("^\\ast", "*"), ("^{\\ast}", "*"),
    ("^+", "+"), ("^{+}", "+"), ("^?", "?"), ("^{?}", "?"), ("^\\prime", "'"),
    ("^{\\prime}", "'"), ("^{'}", "'"), ("{}", ""),
];

/// Groups that only change the font.
const FONT_GROUPS: &[(&str, &str)] =
    &[("{\\bf ", ""), ("{\\tt ", ""), ("{\\it ", ""), ("{\\rm ", ""), ("{\\em ", "")];

/// How many bytes are searched for the end of an argument.
const REACH: usize = 512;

// given: S \to a S \mid \epsilon
// reads: S = "a" S | ε ;
pub(super) fn is_used(text: &str) -> bool {
    let is_command = |(at, _): (usize, &str)| {
        let name = command(&text[at..]).filter(|_| !text[..at].ends_with(['"', '\'', '\\']));
        name.is_some_and(|name| symbol(name).is_some() || name == "begin")
    };
    let is_formula = |line: &str| line.starts_with('$') && line.ends_with('$') && line.len() > 4;
    text.match_indices('\\').any(is_command) || text.lines().map(str::trim).any(is_formula)
}

/// Whether LaTeX is meant to run on the text. If not, `$`, `&`, `%` and `~` are plain marks.
// given: S \to a & b $ \mid c $
// reads: S = "a" "&" "b" "$" | "c" "$" ;
pub(super) fn is_typeset(text: &str) -> bool {
    let opens_formula = |line: &str| {
        let first = line.find('$').filter(|&at| !line[..at].contains(['\\', '→', '>']));
        first.is_some_and(|at| line[at..].starts_with("$$") || line[at + 1..].contains('$'))
    };
    ["\\begin{", "\\[", "\\("].iter().any(|opener| text.contains(opener))
        || text.lines().any(|line| opens_formula(line) || line.trim_end().ends_with("\\\\"))
}

// given: \begin{align*}⏎S &\to a\,T \\⏎  &\mid \varepsilon \\ % none⏎T &\to b⏎\end{align*}
// reads: S = "a" T | ε ; T = "b" ;
pub(super) fn unwrap(page: &mut Page) {
    let is_typeset = is_typeset(&page.text);
    if is_typeset {
        drop_comments(page);
        formulas::unwrap(page, delimiters, |formula| {
            let mut formula = Page::verbatim(formula);
            print(&mut formula, true);
            Head::name_in_text(&formula.text)
        });
    }
    print(page, is_typeset);
}

fn drop_comments(page: &mut Page) {
    let mut fences = Fences::default();
    let comment = |(at, line): (usize, &str)| {
        let is_plain = |&(start, _): &(usize, &str)| {
            let (before, after) = (&line[..start], &line[start + 1..]);
            let is_verbatim = before.strip_suffix(|c| after.starts_with(c));
            !before.ends_with('\\') && !is_verbatim.is_some_and(|it| it.ends_with("\\verb"))
        };
        let (start, _) = line.match_indices('%').find(is_plain)?;
        Some((Span::new(at + start, at + line.len()), ""))
    };
    let lines = page.lines().filter(|(_, line)| !fences.is_code(line));
    let edits: Vec<_> = lines.filter_map(comment).collect();
    edits.iter().for_each(|&(span, _)| page.pass_over(PieceKind::Comment, span));
    page.edit(edits);
}

/// Where formulas start and end in a line.
// given: S $\rightarrow$ a S $|$ \(\epsilon\) $|$ \$
// reads: S = "a" S | ε | "$" ;
fn delimiters(line: &str) -> Vec<Span> {
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(next) = line.as_bytes().get(at..).filter(|next| !next.is_empty()) {
        let (is_delimiter, length) = match next {
            [b'$', b'$', ..] | [b'\\', b'(' | b')' | b'[' | b']', ..] => (true, 2),
            [b'$', ..] => (true, 1),
            [b'\\', ..] => (false, 2),
            _ => (false, 1),
        };
        found.extend(is_delimiter.then(|| Span::new(at, at + length)));
        at += length;
    }
    found
}

fn print(page: &mut Page, is_typeset: bool) {
    let mut printer = Printer { is_typeset, closers: Vec::new(), in_quotes: false };
    let (mut fences, mut is_code) = (Fences::default(), false);
    page.rewrite(|behind, rest| {
        if behind.is_empty() || behind.ends_with('\n') {
            is_code = fences.is_code(line(rest));
        }
        if is_code { None } else { printer.next(behind, rest) }
    });
}

struct Printer {
    is_typeset: bool,
    /// What to print for the `}` of each open group.
    closers: Vec<&'static str>,
    /// Whether a ` `` ` awaits its `''`.
    in_quotes: bool,
}

impl Printer {
    fn next(&mut self, behind: &str, rest: &str) -> Replacement {
        let replaced = |text: &str, length| Some((text.to_owned(), length));
        // given: $S \to T \\[2pt] T \to b$
        // reads: S = T ; T = "b" ;
        if let Some(space) = rest.strip_prefix("\\\\[").and_then(|rest| near(rest).find(']')) {
            return replaced("\n", "\\\\[]".len() + space);
        }
        if let Some(sign) = look_up(SIGNS, rest) {
            return Some(sign);
        }
        if let Some(name) = command(rest) {
            return self.command(name, behind, &rest[1 + name.len()..]);
        }
        if let Some(group) = look_up(FONT_GROUPS, rest) {
            self.closers.push(" ");
            return Some(group);
        }
        match rest.as_bytes() {
            // given: $A_{1} \to a^{*} A_1^\prime$⏎$A_1' \to b$
            // reads: A_1 = { "a" } A_1' ; A_1' = "b" ;
            [b'_', b'{', ..] => {
                self.closers.push("");
                replaced("_", 2)
            }
            [b'{', ..] => {
                self.closers.push("}");
                None
            }
            [b'}', after @ ..] => match (self.closers.pop()?, after.first()) {
                (" ", Some(next)) if !next.is_ascii_alphanumeric() => replaced("", 1),
                (closer, _) => replaced(closer, 1),
            },
            // given: $S \to S\ ``+''\ n \mid n$
            // reads: S = S "+" "n" | "n" ;
            [b'`', b'`', ..] | [b'\'', b'\'', ..] if self.in_quotes == rest.starts_with('\'') => {
                self.in_quotes ^= true;
                replaced("\"", 2)
            }
            // A new column stands apart, as a remark at the side of a rule does.
            // given: \[ S &\to a S&\text{once again} \\ &\mid b \]
            // reads: S = "a" S "once" "again" | "b" ;
            // warns: a remark
            [b'&', ..] if self.is_typeset => replaced("    ", 1),
            [b'~', ..] if self.is_typeset => replaced(" ", 1),
            _ => None,
        }
    }

    fn command(&mut self, name: &str, behind: &str, after: &str) -> Replacement {
        let replaced = |text: &str, arguments| Some((text.to_owned(), 1 + name.len() + arguments));
        if let Some(symbol) = symbol(name) {
            return replaced(symbol, 0);
        }
        if LAYOUT.contains(&name) {
            return replaced("", arguments_length(after));
        }
        if SILENT.contains(&name) {
            return replaced("", 0);
        }
        // given: $B \to \texttt{\{} \{ \textit{S} \} \verb|}|$⏎$S \to \mathbf{go}\text{on}$
        // reads: B = "{" { S } "}" ; S = "go" "on" ;
        if let Some((marks, length)) = punctuation(name, after) {
            let quote = if marks.contains('"') { '\'' } else { '"' };
            return replaced(&format!("{quote}{marks}{quote}"), length);
        }
        // Any other command prints its argument, be it `\text` or the author's own. An accent
        // would be lost so, and is left for the warning about unknown commands.
        let is_closed = after.starts_with('{') && near(after).contains('}');
        if !is_closed || ["bar", "hat", "tilde", "overline"].contains(&name) {
            return None;
        }
        self.closers.push(" ");
        replaced(
            if behind.ends_with(|c: char| c.is_alphanumeric() || c == '}') { " " } else { "" },
            1,
        )
    }
}

/// The name of the command that `text` starts with.
fn command(text: &str) -> Option<&str> {
    let text = text.strip_prefix('\\')?;
    let length = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    (length > 0).then(|| &text[..length])
}

fn symbol(name: &str) -> Option<&'static str> {
    SYMBOLS.iter().find(|symbol| symbol.0 == name).map(|symbol| symbol.1)
}

/// The marks that a command sets as a terminal, and the length of its argument.
fn punctuation(name: &str, after: &str) -> Option<(String, usize)> {
    if name == "verb" {
        let fence = after.chars().next()?;
        let (text, _) = near(&after[fence.len_utf8()..]).split_once(fence)?;
        return Some((text.replace('\\', "\\\\"), text.len() + 2 * fence.len_utf8()));
    }
    let length = group_length(after, (b'{', b'}')).filter(|_| TERMINAL_FONTS.contains(&name))?;
    let marks = after[1..length - 1].trim().replace('\\', "");
    let is_marks = !marks.is_empty() && marks.chars().all(|c| c.is_ascii_punctuation());
    is_marks.then_some((marks, length))
}

/// The length of all the arguments that `text` starts with.
fn arguments_length(text: &str) -> usize {
    let mut length = usize::from(text.starts_with('*'));
    let group = |rest| group_length(rest, (b'{', b'}')).or(group_length(rest, (b'[', b']')));
    while let Some(more) = group(&text[length..]) {
        length += more;
    }
    length
}

fn group_length(text: &str, (open, close): (u8, u8)) -> Option<usize> {
    if text.as_bytes().first() != Some(&open) {
        return None;
    }
    let (mut depth, mut is_escaped) = (0, false);
    let end = near(text).bytes().position(|byte| {
        if !is_escaped {
            depth += i32::from(byte == open) - i32::from(byte == close);
        }
        is_escaped = byte == b'\\' && !is_escaped;
        depth == 0
    });
    end.map(|end| end + 1)
}

fn line(text: &str) -> &str {
    text.split('\n').next().unwrap_or(text)
}

/// The start of a line, cut short so that a long line does not take quadratic time.
fn near(text: &str) -> &str {
    line(&text[..text.floor_char_boundary(REACH)])
}
