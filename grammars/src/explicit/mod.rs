//! A course's conventions: what a student's grammar takes for granted about its tokens.
//!
//! They turn the grammar as written into the one that inputs are parsed by:
//!
//! 1. A rule that spells a name, a number or a string becomes a token (`spelling`, `tokens`).
//! 2. A stand-in such as `id` becomes a class, and text that two classes match is read as either
//!    (`classes`).
//! 3. A final `EOF` becomes optional, and letters that can meet may run together.
//! 4. A blank that is a token, as a line end may be, is not skipped.
//! 5. The alternatives with yacc's `error` go.
//!
//! Beside each convention stands a grammar that it is there for, with inputs that it `takes` and
//! inputs that it `stops` at. tests/suite/course.rs runs them all.

mod classes;
mod followers;
mod spelling;
mod texts;
mod tokens;

use std::collections::BTreeSet;

use crate::{
    END, Expr, Grammar, Span, Symbol, Terminal, TerminalKind, TerminalSet,
    automata::characters::CharSet, model::course::Course,
};
use followers::followers;
use texts::Texts;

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
    /// Whether any was made of rules.
    spells_tokens: bool,
    has_optional_end: bool,
}

impl Grammar {
    /// The grammar that inputs are parsed by, with nothing left to
    /// [convention](crate::Reading::conventions). Most grammars are their own.
    ///
    /// ```
    /// use quartet_grammars::Grammar;
    ///
    /// let written = Grammar::read("S -> set bits\nbits -> bit bits | bit\nbit -> 0 | 1")?;
    /// assert_eq!(written.explicit().to_string(), "S    = \"set\" bits ;\nbits = /[01]*[01]/ ;\n");
    /// # Ok::<(), quartet_grammars::GrammarError>(())
    /// ```
    pub fn explicit(&self) -> Self {
        let mut explicit = apply(self).map_or_else(|| self.clone(), |applied| applied.grammar);
        explicit.course = None;
        keep_exact(&mut explicit);
        explicit
    }

    /// Whether some rules spell a name or a number letter by letter, and are one token in the
    /// [explicit](Self::explicit) grammar.
    pub fn spells_tokens(&self) -> bool {
        apply(self).is_some_and(|applied| applied.spells_tokens)
    }
}

/// Makes sure that a grammar without conventions gets none when it is printed and read again.
pub(crate) fn keep_exact(grammar: &mut Grammar) {
    let is_bare = grammar.terminals.iter().all(|it| !matches!(it.kind, TerminalKind::Pattern(_)));
    grammar.prints_start = is_bare
        && grammar.course.is_none()
        && !grammar.over_characters
        && grammar.skip.is_none()
        && classes::find(grammar, &Course::default()).spells_tokens();
}

/// Whether the conventions do the same to two grammars that have the same sentences. Which rules
/// spell a token depends on their shape, so that is never sure to be the same.
pub(crate) fn treat_alike(one: &Grammar, other: &Grammar) -> bool {
    let effect = |grammar: &Grammar| {
        let applied = apply(grammar)?;
        let skip = applied.grammar.skip_pattern().to_owned();
        let tokens = applied.grammar.terminals.into_iter();
        let (mut literals, classes): (Vec<_>, Vec<_>) = tokens
            .map(|token| (token.name, token.kind, token.whole_word))
            .partition(|token| token.1 == TerminalKind::Literal);
        literals.sort_by(|one, other| one.0.cmp(&other.0));
        Some((applied.spells_tokens, applied.has_optional_end, literals, classes, skip))
    };
    let first = effect(one);
    !first.as_ref().is_some_and(|effect| effect.0) && first == effect(other)
}

/// `None` if the grammar is no course's, or if the conventions change nothing.
pub(crate) fn apply(written: &Grammar) -> Option<Applied> {
    let course = written.course.as_ref().filter(|_| !written.over_characters)?;
    let classes = classes::find(written, course);
    let mut notes = classes.notes();
    let (has_tokens, spells_tokens) = (!notes.is_empty(), classes.spells_tokens());
    let mut optional_end = None;
    let mut grammar = if has_tokens { classes.into_grammar(written) } else { written.clone() };
    grammar.course = None;
    if grammar.terminals.iter().any(|terminal| is_letter(terminal) || is_end_mark(terminal)) {
        let followers = followers(&grammar);
        notes.extend(let_letters_meet(&mut grammar, &followers));
        optional_end = make_end_optional(&mut grammar, &followers);
    }
    notes.extend(keep_blanks(&mut grammar));
    let has_optional_end = optional_end.is_some();
    notes.extend(optional_end.into_iter().chain(drop_recovery(&mut grammar)));
    (!notes.is_empty()).then_some(Applied {
        grammar,
        notes,
        has_tokens,
        spells_tokens,
        has_optional_end,
    })
}

// given: P ::= { "say" id nl }⏎nl ::= '\n'+
// takes: say a ⏎⏎  say b⏎
// stops: say a say b⏎
// stops: say ⏎ a⏎
// given: S = "a", gap, "b" ;⏎gap = ? white space characters ? ;
// takes: a ⏎ b
// stops: a, b
fn keep_blanks(grammar: &mut Grammar) -> Option<String> {
    const BLANKS: [(char, &str); 4] =
        [(' ', "a space"), ('\t', "a tab"), ('\r', "a carriage return"), ('\n', "a line end")];
    let mut used = BTreeSet::new();
    for (rule, _) in grammar.rules.iter().zip(grammar.reached_from(0)).filter(|it| it.1) {
        rule.body.for_each_symbol(&mut |symbol| used.extend(symbol.terminal()));
    }
    let mut kept = CharSet::default();
    for Terminal { name, kind, .. } in used.into_iter().map(|it| &grammar.terminals[it]) {
        let texts = match kind {
            TerminalKind::Pattern(regex) => {
                Texts::of_regex(regex).filter(|it| !it.is_any_character())
            }
            _ => None,
        };
        let is_token = |blank: &char| match &texts {
            Some(texts) => texts.has(&blank.to_string()),
            None => name.starts_with(*blank) && name.trim_ascii().is_empty(),
        };
        kept.add(&CharSet::new(BLANKS.iter().map(|it| it.0).filter(is_token).map(|it| (it, it))));
    }
    let (_, name) = BLANKS.iter().rfind(|it| kept.contains(it.0) && grammar.skip.is_none())?;
    let skipped = CharSet::new(BLANKS.map(|it| (it.0, it.0))).minus(&kept);
    grammar.skip = Some((format!("{skipped}+"), Span::default()));
    Some(format!("{name} is a token, so it is not skipped"))
}

/// No program has yacc's `error` in it, so no message should expect it.
fn drop_recovery(grammar: &mut Grammar) -> Option<String> {
    let is_error = |it: &Terminal| it.matches_nothing() && it.bare_name() == "error";
    let error = Symbol::Terminal(grammar.terminals.iter().position(is_error)?);
    let needs_error = |choice: &Expr| choice.parts().contains(&Expr::Symbol(error));
    for rule in &mut grammar.rules {
        let kept = rule.alternatives().filter(|(choice, _)| !needs_error(choice));
        let (choices, levels): (Vec<_>, _) = kept.map(|(it, level)| (it.clone(), level)).unzip();
        if !choices.is_empty() {
            (rule.body, rule.levels) = (Expr::one_of(choices), levels);
        }
    }
    Some("the alternatives with `error` are left out, as they match only mistakes".into())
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
    grammar.substitute(|symbol| (symbol == Symbol::Terminal(mark)).then(|| optional.clone()));
    Some(format!("the final `{}` need not be typed", grammar.terminals[mark].name))
}

fn terminal(index: usize) -> Expr {
    Expr::Symbol(Symbol::Terminal(index))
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
