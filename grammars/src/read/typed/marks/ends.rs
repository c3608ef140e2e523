//! Decides whether a `;`, `.` or `,` ends a rule or is its last terminal.

use super::Style;
use crate::{
    PieceKind,
    read::typed::{
        layout::Layout,
        lexeme::{Kind, Lexeme},
    },
};

/// Removes the marks that end rules, and returns them.
pub(super) fn remove(layout: &mut Layout, style: &Style) -> Vec<Lexeme> {
    let ends = [";", ".", ","].into_iter().filter(|mark| ends_rules(layout, style, mark));
    let mut ends: Vec<&str> = ends.collect();
    if is_one_sentence(layout) {
        ends.extend([",", "."]);
    }
    let mut removed = Vec::new();
    // given: $$S \to a T$$⏎$$T \to b.$$
    // reads: S = "a" T ; T = "b" ;
    if style.is_latex && layout.lexemes().filter(|mark| mark.is(".")).count() == 1 {
        let last = layout.definitions.last_mut().map(|rule| &mut rule.body);
        removed.extend(last.and_then(|body| {
            let follows_nothing = matches!(&body[..], [.., before, _] if before.text == "ε");
            body.pop_if(|stop| stop.is(".") && (stop.glued || follows_nothing))
        }));
    }
    for rule in &mut layout.definitions {
        removed.extend(rule.body.pop_if(|last| last.is_any(&ends)));
        // given: S = 'a' ;;
        // reads: S = "a" ;
        removed.extend(std::iter::from_fn(|| rule.body.pop_if(|it| style.quoted && it.is(";"))));
    }
    for end in &mut removed {
        end.kind = Kind::Notation;
        layout.record(PieceKind::Notation, std::slice::from_ref(end));
    }
    removed
}

/// A mark ends rules if nearly all of them end with it, or if terminals are in quotes.
// given: S -> a T ;⏎T -> b ;
// reads: S = "a" T ; T = "b" ;
// given: S -> a T ;⏎T -> b
// reads: S = "a" T ";" ; T = "b" ;
fn ends_rules(layout: &Layout, style: &Style, mark: &str) -> bool {
    let rules = &layout.definitions;
    // The last rule often goes without.
    let others = &rules[..rules.len() - usize::from(rules.len() > 1)];
    let ends = || others.iter().filter_map(|rule| rule.body.last()).filter(|last| last.is(mark));
    let is_habit = ends().count() * 5 >= others.len() * 4;
    if mark == "," {
        return is_habit && (others.len() > 1 || layout.in_set);
    }
    let last_agrees = rules.last().and_then(|rule| rule.body.last()).is_some_and(|it| it.is(mark));
    let shares_line = ends().next().is_some()
        && rules.iter().skip(1).any(|rule| !rule.name.starts_line() && rule.name.span.start() > 0);
    style.quoted && (style.quotes_marks || is_habit || mark == ";")
        || is_habit && (last_agrees || others.len() > 2 || shares_line)
        || ends().any(Lexeme::starts_line)
}

/// Whether the rules are punctuated as the parts of a sentence.
// given: S → a T,⏎T → b.
// reads: S = "a" T ; T = "b" ;
fn is_one_sentence(layout: &Layout) -> bool {
    let mut ends = layout.definitions.iter().map(|rule| rule.body.last());
    layout.definitions.len() > 1
        && ends.next_back().flatten().is_some_and(|last| last.is("."))
        && ends.all(|last| last.is_some_and(|last| last.is(",")))
}
