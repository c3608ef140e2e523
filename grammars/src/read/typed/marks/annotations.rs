//! Removes what stands in a rule but says nothing about the language.

use super::Style;
use crate::{
    Warning,
    read::typed::{
        layout::Layout,
        lexeme::{Kind, Lexeme, rewritten, span_of},
    },
};

pub(super) fn remove(layout: &mut Layout, style: &Style) {
    let first = layout.lexemes().find(|lexeme| lexeme.kind == Kind::Action).cloned();
    if let Some(action) = first {
        let message = format!(
            "`{}` and its like are read as actions, and left out; put a terminal in quotes",
            action.text
        );
        layout.warn(message, action.span);
    }
    for rule in &mut layout.definitions {
        rule.body = rewritten(&rule.body, |rest, done| {
            Some((Vec::new(), length(rest, done, style, &mut layout.warnings)?))
        });
    }
}

/// The length of the annotation that `rest` starts with.
fn length(
    rest: &[Lexeme],
    done: &[Lexeme],
    style: &Style,
    warnings: &mut Vec<Warning>,
) -> Option<usize> {
    match rest {
        [action, ..] if action.kind == Kind::Action => Some(1),
        // given: E : '-' E %prec UMINUS | n ;
        // reads: E = "-" E | "n" ;
        [prec, _, ..] if prec.kind == Kind::Directive => Some(2),
        // given: E : left=n '+' '(' E ')' ;
        // reads: E = "n" "+" "(" E ")" ;
        [label, sign, next, ..] if label.kind == Kind::Word && sign.is_any(&["=", "+="]) => {
            (style.quoted && sign.glued && next.glued).then_some(2)
        }
        // given: S : 'a' ;⏎WS : ' ' -> skip ;
        // reads: S = "a" ; WS = " " ;
        // warns: command
        [arrow, command, ..] if style.quoted && arrow.is("->") && command.kind == Kind::Word => {
            let length = rest.iter().position(Lexeme::is_bar).unwrap_or(rest.len());
            let message = "this command is ignored; `%skip /PATTERN/ ;` says what is skipped";
            warnings.push(Warning::new(message, span_of(&rest[..length])));
            Some(length)
        }
        // given: S -> f (1)   (2)
        // reads: S = "f" "(" "1" ")" ;
        [open, number, close, after @ ..]
            if open.is("(") && number.is_number() && close.is(")") =>
        {
            let is_apart = done.last().is_some_and(|last| open.span.start() > last.span.end() + 1);
            (is_apart && number.glued && after.first().is_none_or(Lexeme::starts_line)).then_some(3)
        }
        _ => None,
    }
}
