//! The symbols that stand for the empty string, and those that only may.

use std::collections::HashSet;

use crate::{
    Span,
    read::typed::{
        layout::{Definition, Layout},
        lexeme::{Kind, Lexeme, names_nothing, rewritten},
    },
};

/// What some courses write for ε, and others use as a terminal.
#[rustfmt::skip]
const LOOK_ALIKES: &[&str] = &[
    "$", "^", "#", "@", "&", "~", "_", "€", "£", "∅", "Ø", "ø", "φ", "Φ", "e", "E", "null", "NULL",
    "Null", "nil", "none", "None",
];

/// Makes [`Kind::Empty`] of the words for ε, and of the symbol that the user has `named`.
pub(crate) fn decide(layout: &mut Layout, quotes_marks: bool, named: Option<&str>) {
    let heads = layout.heads();
    let mut is_found = false;
    for rule in &mut layout.definitions {
        rule.body = rewritten(&rule.body, |rest, done| {
            let symbol = &rest[0];
            let is_bare =
                symbol.kind == Kind::Mark || symbol.is_name() && !heads.contains(&symbol.text);
            let is_named = is_bare && named == Some(&symbol.text);
            // With others beside it, `λ` or `lambda` is more likely a token.
            // given: S -> lambda x . S | a ε | lambda
            // reads: S = "lambda" "x" "." S | "a" | ε ;
            let is_word = is_bare
                && names_nothing(&symbol.text)
                && (is_alone(rest, done) || matches!(&*symbol.text, "ε" | "ϵ"));
            is_found |= is_named;
            (is_named || is_word).then(|| (vec![symbol.turned(Kind::Empty, &symbol.text)], 1))
        });
    }
    match named {
        Some(symbol) if !is_found => {
            let message = format!("`--empty` changes nothing, as no rule has a bare `{symbol}`");
            layout.warn(message, Span::default());
        }
        None if !quotes_marks => warn_of_look_alike(layout, &heads),
        _ => {}
    }
}

/// Whether the first of `rest` is a whole alternative.
pub(super) fn is_alone(rest: &[Lexeme], done: &[Lexeme]) -> bool {
    done.last().is_none_or(|last| last.is_notation(&["|", "(", "[", "{"]))
        && rest.get(1).is_none_or(|next| next.is_notation(&["|", ")", "]", "}"]))
}

/// Warns of a sign that stands where ε would, in a file that has no other way to write ε.
// given: S -> a S | ^
// reads: S = "a" S | "^" ;
// warns: --empty '^'
fn warn_of_look_alike(layout: &mut Layout, heads: &HashSet<String>) {
    if layout.lexemes().any(|lexeme| lexeme.kind == Kind::Empty) {
        return;
    }
    let is_terminal = |item: &Lexeme| !item.is_name() || !heads.contains(&item.text);
    // One in a list of operators, letters or constants is a terminal like its neighbours.
    // given: S -> O L V⏎O -> + | ^⏎L -> d | e⏎V -> true | null | [ V ]
    // reads: S = O L V ; O = "+" | "^" ; L = "d" | "e" ; V = "true" | "null" | "[" V "]" ;
    let singles = || {
        layout.definitions.iter().flat_map(|rule| {
            let singles = rule.alternatives().filter(|items| items.len() == 1).flatten();
            singles.filter(|item| is_terminal(item)).map(move |item| (rule, item))
        })
    };
    let sort = |rule: &Definition, item: &Lexeme| (rule.name.text.clone(), item.kind == Kind::Mark);
    let is_suspect =
        |item: &Lexeme| item.kind != Kind::Quoted && LOOK_ALIKES.contains(&&*item.text);
    let lists: HashSet<(String, bool)> = singles()
        .filter(|(_, item)| !is_suspect(item))
        .map(|(rule, item)| sort(rule, item))
        .collect();
    let has_d = layout.lexemes().any(|item| item.text == "d");
    let is_doubtful = |(rule, item): &(&Definition, &Lexeme)| match &*item.text {
        "e" => item.kind == Kind::Word && !has_d,
        _ => is_suspect(item) && !lists.contains(&sort(rule, item)),
    };
    let first = singles().find(is_doubtful).map(|(_, item)| item.clone());
    if let Some(Lexeme { text, span, .. }) = first {
        let message = format!(
            "`{text}` is read as a terminal; pass `--empty '{text}'` if it means the empty string"
        );
        layout.warn(message, span);
    }
}
