//! A course's conventions: what a student's grammar takes for granted about its tokens.
//!
//! They turn the grammar as written into the one that inputs are parsed by:
//!
//! 1. A rule that spells a name, a number or a string becomes a token (`spelling`, `tokens`).
//! 2. A stand-in such as `id` becomes a class, and text that two classes match is read as either
//!    (`classes`).
//! 3. A final `EOF` becomes optional, and letters that can meet may run together.
//!
//! Beside each convention stands a grammar that it is there for, with inputs that it `takes` and
//! inputs that it `stops` at. tests/suite/course.rs runs them all.

mod classes;
mod followers;
mod spelling;
mod texts;
mod tokens;

use crate::{END, Expr, Grammar, Symbol, Terminal, TerminalKind, TerminalSet};
pub(crate) use followers::followers;

/// What may stand for the end of the input.
const END_MARKS: &[&str] =
    &["EOF", "eof", "Eof", "EOI", "$", "$$", "⊣", "ENDMARKER", "END_OF_FILE"];

/// How many names a line about a convention lists.
const MOST_LISTED: usize = 6;

/// The grammar to parse by.
pub(crate) struct Applied {
    pub(crate) grammar: Grammar,
    /// A line for each convention that changed something.
    pub(crate) notes: Vec<String>,
    /// Whether any token class was made.
    pub(crate) has_tokens: bool,
}

/// `None` if the grammar is no course's, or if the conventions change nothing.
pub(crate) fn apply(written: &Grammar) -> Option<Applied> {
    let course = written.course.as_ref().filter(|_| !written.over_characters)?;
    let classes = classes::find(written, course);
    let mut notes = classes.notes();
    let has_tokens = !notes.is_empty();
    let mut grammar = if has_tokens { classes.into_grammar(written) } else { written.clone() };
    grammar.course = None;
    if grammar.terminals.iter().any(|terminal| is_letter(terminal) || is_end_mark(terminal)) {
        let followers = followers(&grammar);
        notes.extend(let_letters_meet(&mut grammar, &followers));
        notes.extend(make_end_optional(&mut grammar, &followers));
    }
    (!notes.is_empty()).then_some(Applied { grammar, notes, has_tokens })
}

fn is_letter(terminal: &Terminal) -> bool {
    terminal.is_keyword() && terminal.name.len() == 1
}

fn is_end_mark(terminal: &Terminal) -> bool {
    terminal.kind == TerminalKind::Literal && END_MARKS.contains(&terminal.name.as_str())
}

/// A letter needs no space after it if another letter or a digit can come next. Nor does a word
/// that is made of the grammar's letters.
// given: S -> a S b | ab
// takes: aabb
// takes: a ab b
// stops: aab
// given: E -> T | F | ( E AND E )
// takes: (T AND F)
// stops: (TAND F)
fn let_letters_meet(grammar: &mut Grammar, followers: &[TerminalSet]) -> Option<String> {
    let literals = grammar.terminals.iter().filter(|it| it.kind == TerminalKind::Literal);
    let singles: String = literals.filter_map(|it| it.name.parse::<char>().ok()).collect();
    let is_of_letters = |terminal: &Terminal| {
        let is_single =
            |c: char| c.is_ascii_digit() || (c.is_alphabetic() || c == '_') && singles.contains(c);
        terminal.kind == TerminalKind::Literal && terminal.name.chars().all(is_single)
    };
    let of_letters: Vec<bool> = grammar.terminals.iter().map(is_of_letters).collect();
    let mut example = None;
    for index in 0..grammar.terminals.len() {
        if of_letters[index]
            && grammar.terminals[index].is_keyword()
            && let Some(next) = followers[index].iter().find(|&next| of_letters[next])
        {
            grammar.terminals[index].whole_word = false;
            example.get_or_insert([index, next]);
        }
    }
    let [first, next] = example?.map(|terminal| &grammar.terminals[terminal].name);
    Some(format!("letters may run together, as in `{first}{next}`"))
}

// given: S -> L EOF⏎L -> tick L | ε
// takes: tick tick
// takes: tick EOF
// stops: EOF tick
// given: S -> $ name
// stops: name
fn make_end_optional(grammar: &mut Grammar, followers: &[TerminalSet]) -> Option<String> {
    let is_last = |&terminal: &usize| {
        is_end_mark(&grammar.terminals[terminal]) && followers[terminal].iter().eq([END])
    };
    let mark = (0..grammar.terminals.len()).find(is_last)?;
    let optional = terminal(mark).repeated(0, Some(1));
    substitute(grammar, |symbol| (symbol == Symbol::Terminal(mark)).then(|| optional.clone()));
    Some(format!("the final `{}` need not be typed", grammar.terminals[mark].name))
}

fn terminal(index: usize) -> Expr {
    Expr::Symbol(Symbol::Terminal(index))
}

/// Puts an expression in the place of each symbol for which `new` gives one.
fn substitute(grammar: &mut Grammar, new: impl Fn(Symbol) -> Option<Expr>) {
    fn walk(expr: &mut Expr, new: &impl Fn(Symbol) -> Option<Expr>) {
        match *expr {
            Expr::Symbol(symbol) => *expr = new(symbol).unwrap_or(Expr::Symbol(symbol)),
            _ => expr.parts_mut().iter_mut().for_each(|part| walk(part, new)),
        }
    }
    grammar.rules.iter_mut().for_each(|rule| walk(&mut rule.body, &new));
}

/// "`a`, `b` and `c`"
fn listed(names: &[&str]) -> String {
    let mut shown: Vec<String> =
        names.iter().take(MOST_LISTED).map(|it| format!("`{it}`")).collect();
    shown.extend((names.len() > MOST_LISTED).then(|| "others".into()));
    match shown.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => shown.concat(),
    }
}
