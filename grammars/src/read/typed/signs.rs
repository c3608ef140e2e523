//! Looks over the finished rules for signs that a mark was misread or mistyped.

use std::collections::HashSet;

use super::{
    layout::{Definition, Layout},
    lexeme::{BRACKETS, Kind, Lexeme, span_of},
    marks::Style,
    meanings,
};
use crate::{Warning, text::look_alikes::look_alike};

/// `quotes_marks` tells that a bare mark is not what the file's author would write for a terminal.
pub(super) fn find(layout: &Layout, style: &Style, quotes_marks: bool) -> Vec<Warning> {
    let (mut found, mut seen) = (unmatched_brackets(layout), HashSet::new());
    for rule in &layout.definitions {
        for at in (0..rule.body.len()).filter(|&at| rule.body[at].kind == Kind::Mark) {
            let sign = sign_at(rule, at, style.is_latex, quotes_marks);
            found.extend(sign.filter(|sign| seen.insert(sign.message.clone())));
        }
    }
    // In some manuals `<Expr>` is an optional `Expr`.
    // given: S ::= go <T> | T⏎T ::= x
    // reads: S = "go" T | T ; T = "x" ;
    // warns: angle brackets
    let heads = layout.heads();
    let is_rule = |lexeme: &&Lexeme| lexeme.is_name() && heads.contains(&lexeme.text);
    found.extend(layout.definitions.iter().find_map(|rule| remark(rule, &heads)));
    found.extend(rest_of_arrow(layout));
    if !style.quoted {
        found.extend(mark_of_keyword(layout, &heads));
    }
    let is_bare = layout.definitions.iter().all(|rule| rule.name.kind == Kind::Word)
        && layout.lexemes().filter(is_rule).any(|name| name.kind == Kind::Word);
    if let Some(name) =
        layout.lexemes().filter(is_rule).find(|it| is_bare && it.kind == Kind::Angled)
    {
        let message = "the angle brackets are read as a part of this name, though the rule has none; \
                       write `[ … ]` for an option";
        found.push(Warning::new(message, name.span));
    }
    found
}

/// Words at the side of a rule or under it, that have little to do with any rule.
// given: E -> E + n     addition⏎  | n
// reads: E = E "+" "n" "addition" | "n" ;
// warns: a remark
// given: E -> n | n + E     (where E groups rightwards)
// reads: E = "n" | "n" "+" E "(" "where" E "groups" "rightwards" ")" ;
// warns: a remark
fn remark(rule: &Definition, heads: &HashSet<String>) -> Option<Warning> {
    let is_apart = |before: &Lexeme, next: &Lexeme| {
        next.starts_line() || next.span.start() > before.span.end() + 3 && !before.is_bar()
    };
    let runs: Vec<&[Lexeme]> = rule.body.chunk_by(|before, next| !is_apart(before, next)).collect();
    let is_word = |it: &Lexeme| it.kind == Kind::Word && !heads.contains(&it.text);
    let is_prose = |it: &&Lexeme| {
        is_word(it) && it.text.len() > 2 && it.text.contains(char::is_lowercase) && it.text != "end"
    };
    let is_remark = |&at: &usize| {
        let (run, words) = (runs[at], runs[at].iter().filter(is_prose).count());
        // Rules often go on in the next line, so there a remark must have nothing but words.
        let reads_so = match run[0].starts_line() {
            true => {
                words > 1 && run.iter().all(|it| is_word(it) || it.is_any(&["(", ")", ",", "-"]))
            }
            false => words * 2 > run.iter().filter(|it| it.is_name()).count(),
        };
        reads_so
            && !run[0].is_bar()
            && runs[at - 1].last().is_some_and(|before| !before.is_bar())
            && runs.get(at + 1).is_none_or(|next| next[0].starts_line())
    };
    let message = "this is read as a part of the rule; put `#` before it if it is a remark";
    (1..runs.len()).find(is_remark).map(|at| Warning::new(message, span_of(runs[at])))
}

/// A mark that touches the arrow of every rule.
// given: S ->> a T⏎T ->> b
// reads: S = ">" "a" T ; T = ">" "b" ;
// warns: a part of the arrow
fn rest_of_arrow(layout: &Layout) -> Option<Warning> {
    let mark = layout.definitions.get(1)?.body.first().filter(|mark| !mark.is_opener())?;
    let has_it = |rule: &Definition| {
        rule.body.first().is_some_and(|it| it.kind == Kind::Mark && it.glued && it.is(&mark.text))
    };
    let message =
        "this is read as a terminal; delete it from every rule if it is a part of the arrow";
    layout.definitions.iter().all(has_it).then(|| Warning::new(message, mark.span))
}

/// A keyword may end in `?` or `*`. That is likely if the file has no other use for the mark, or if
/// it has the names of its rules in angle brackets.
// given: <e> ::= ( zero? <e>* )
// reads: e = "(" [ "zero" ] { e } ")" ;
// warns: `"zero?"`
fn mark_of_keyword(layout: &Layout, heads: &HashSet<String>) -> Option<Warning> {
    let uses = || {
        let pairs = layout.definitions.iter().flat_map(|rule| rule.body.windows(2));
        pairs.filter(|pair| pair[1].is_notation(&["?", "*"]))
    };
    let is_keyword = |word: &Lexeme| {
        word.kind == Kind::Word
            && word.text.len() > 2
            && !word.text.contains(char::is_uppercase)
            && !heads.contains(&word.text)
            && !meanings::is_known(&word.text)
    };
    let is_angled = layout.definitions.iter().all(|rule| rule.name.kind == Kind::Angled);
    let sure: HashSet<&str> = uses()
        .filter(|pair| !is_angled && !is_keyword(&pair[0]))
        .map(|pair| &*pair[1].text)
        .collect();
    let pair = uses().find(|pair| is_keyword(&pair[0]) && !sure.contains(&*pair[1].text))?;
    let (word, mark) = (&pair[0].text, &pair[1].text);
    let message = format!(
        "this `{mark}` is read as notation; write `\"{word}{mark}\"` if it is a part of the word, \
         or else `\"{word}\"{mark}`"
    );
    Some(Warning::new(message, span_of(pair)))
}

fn sign_at(rule: &Definition, at: usize, is_latex: bool, quotes_marks: bool) -> Option<Warning> {
    let (before, mark) = (&rule.body[..at], &rule.body[at]);
    let Lexeme { text, span, .. } = mark;
    let message = match &rule.body[at + 1..] {
        // given: $S \to a \oplus b$
        // reads: S = "a" "\\" "oplus" "b" ;
        // warns: LaTeX command
        [name, ..] if is_latex && text.ends_with('\\') && name.glued => {
            let message = "this LaTeX command is not known; type the symbol that it stands for";
            return Some(Warning::new(message, span.to(name.span)));
        }
        // given: E -> n   E.val = 1
        // reads: E = "n" E "." "val" "=" "1" ;
        // warns: attribute
        // warns: no text matches
        [name, sign, ..]
            if text == "."
                && (mark.glued && name.glued && sign.is_any(&["=", ":="]))
                && before.last().is_some_and(|owner| rule.is_itself(owner)) =>
        {
            let message = "this looks like an attribute, but is read as symbols of the rule; \
                           put an action in braces";
            return Some(Warning::new(message, span_of(&rule.body[at - 1..at + 2])));
        }
        // given: S -> ( x ... )
        // reads: S = "(" "x" "..." ")" ;
        // warns: not as a repetition
        _ if mark.is_ellipsis() && text != ".." => {
            format!("`{text}` is read as a terminal, and not as a repetition such as `x*`")
        }
        // given: S -> f ( x+, )
        // reads: S = "f" "(" "x"+ "," ")" ;
        // warns: after the repetition
        _ if text == ","
            && mark.glued
            && before.last().is_some_and(|it| it.is_notation(&["+", "*"])) =>
        {
            "this `,` is read as one terminal after the repetition, and not as its separator".into()
        }
        // given: S -> a T⏎  @T -> b
        // reads: S = "a" "T" "@" "T" "->" "b" ;
        // warns: an arrow
        // warns: no rule defines
        _ if mark.is_single_arrow() && rule.arrow.is_single_arrow()
            || *text == rule.arrow.text && starts_like_rule(rule, before) =>
        {
            format!("`{text}` is read as a terminal here, and not as an arrow")
        }
        // given: E -> E − n | n
        // reads: E = E "−" "n" | "n" ;
        // warns: a minus sign
        _ if deceit(text).is_some() => return deceit(text).map(|it| Warning::new(it, *span)),
        // given: S = '(' S ')' | ! ;
        // reads: S = "(" S ")" | "!" ;
        // warns: not in quotes
        _ if quotes_marks => {
            let message = format!("`{text}` is read as a terminal, though it is not in quotes");
            return Some(Warning::new(message, *span));
        }
        _ => return None,
    };
    Some(Warning::new(message + "; put it in quotes if that is right", *span))
}

/// Whether the last line of `before` could be the left of a rule, with a stray mark in it.
fn starts_like_rule(rule: &Definition, before: &[Lexeme]) -> bool {
    let first = before.iter().rev().take(5).find(|first| first.starts_line());
    first.is_some_and(|first| {
        first.indent <= rule.name.indent.or(Some(0))
            && before.last().is_some_and(|it| !it.starts_line())
            || !first.is_name() && !first.is_bar()
    })
}

/// That a mark is not the one that it looks like.
fn deceit(mark: &str) -> Option<String> {
    let character: char = mark.parse().ok().filter(|&c| !"×⋅·÷≤≥≠≔…".contains(c))?;
    let code = format!("U+{:04X}", u32::from(character));
    Some(match look_alike(character) {
        Some((name, meant)) if !meant.is_empty() => format!(
            "`{mark}` is {name} ({code}), and does not match `{meant}`; \
             type `{meant}` in its place, or put it in quotes"
        ),
        None if !character.is_control() => return None,
        _ => format!("the invisible character {code} is read as a terminal; delete it"),
    })
}

/// The first bracket of each kind that has no partner in its alternative. Left factoring parts the
/// two of a pair, so it is no sign if some are left open and others close them.
// given: F -> ( F | [ R | n⏎R -> ] | n ]
// reads: F = "(" F | "[" R | "n" ; R = "]" | "n" "]" ;
// warns: `(` has no `)`
fn unmatched_brackets(layout: &Layout) -> Vec<Warning> {
    let sign = |(opener, closer): (&str, &str)| {
        let (mut left_open, mut unopened) = (Vec::new(), Vec::new());
        for items in layout.definitions.iter().flat_map(Definition::outer_alternatives) {
            let mut open = Vec::new();
            for item in items.iter().filter(|it| matches!(it.kind, Kind::Mark | Kind::Quoted)) {
                if item.text == opener {
                    open.push((item, items.len()));
                } else if item.text == closer && open.pop().is_none() {
                    unopened.push((item, items.len()));
                }
            }
            left_open.append(&mut open);
        }
        let (strays, partner) = match (&left_open[..], &unopened[..]) {
            (strays, []) => (strays, closer),
            ([], strays) => (strays, opener),
            _ => return None,
        };
        let (stray, _) = strays.iter().find(|(it, length)| it.kind == Kind::Mark && *length > 1)?;
        let message = format!(
            "this `{}` has no `{partner}`, and is read as a terminal; \
             put it in quotes if that is right",
            stray.text
        );
        Some(Warning::new(message, stray.span))
    };
    BRACKETS.into_iter().filter_map(sign).collect()
}
