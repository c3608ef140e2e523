//! Removes what stands in a rule but says nothing about the language.

use super::Style;
use crate::{
    Piece, PieceKind,
    read::typed::{
        layout::Layout,
        lexeme::{Kind, Lexeme, rewritten, span_of},
    },
};

pub(super) fn remove(layout: &mut Layout, style: &Style) {
    let recorded = layout.pieces.len();
    for rule in &mut layout.definitions {
        rule.body = rewritten(&rule.body, |rest, done| {
            let (kind, length) = annotation(rest, done, style)?;
            layout.pieces.push(Piece::new(kind, span_of(&rest[..length])));
            Some((Vec::new(), length))
        });
    }
    if let Some(first) = layout.pieces[recorded..].iter().find(|it| it.kind == PieceKind::Action) {
        let message =
            "this and its like are read as actions, and left out; put a terminal in quotes";
        layout.warn(message, first.span);
    }
}

/// The kind and the length of the annotation that `rest` starts with.
fn annotation(rest: &[Lexeme], done: &[Lexeme], style: &Style) -> Option<(PieceKind, usize)> {
    match rest {
        [action, ..] if action.kind == Kind::Action => Some((PieceKind::Action, 1)),
        // given: E : left=n '+' '(' n ')' ;
        // reads: E = "n" "+" "(" "n" ")" ;
        // warns: action
        [label, sign, next, ..] if label.kind == Kind::Word && sign.is_any(&["=", "+="]) => {
            (style.quoted && sign.glued && next.glued).then_some((PieceKind::Action, 2))
        }
        // given: S : 'a' WS ;⏎WS : ' ' -> skip ;
        // reads: S = "a" WS ; WS = " " ;
        // warns: action
        [arrow, command, ..] if style.quoted && arrow.is("->") && command.kind == Kind::Word => {
            Some((PieceKind::Action, rest.iter().position(Lexeme::is_bar).unwrap_or(rest.len())))
        }
        // given: S -> f (1)   (2)
        // reads: S = "f" "(" "1" ")" ;
        [open, number, close, after @ ..]
            if open.is("(") && number.is_number() && close.is(")") =>
        {
            let is_apart = done.last().is_some_and(|last| open.span.start() > last.span.end() + 1);
            (is_apart && number.glued && after.first().is_none_or(Lexeme::starts_line))
                .then_some((PieceKind::Label, 3))
        }
        _ => None,
    }
}
