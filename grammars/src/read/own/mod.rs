//! Our own notation, which docs/notation.md defines.
//!
//! ```text
//! File      = { ( Rule | Directive ) ";" } ;
//! Rule      = name "=" Way { "|" Way } ;
//! Way       = Sequence [ "%prec" level ] [ "%as" name ] ;
//! Choice    = Sequence { "|" Sequence } ;
//! Sequence  = { [ label ] ( Operand [ postfix ] | "[" Choice "]" | "{" Choice "}" ) } ;
//! Operand   = name | literal | pattern | "ε" | "%end" | "(" Choice ")" ;
//! ```

pub(super) mod overlay;
mod parser;
mod scan;
mod statements;

use super::{ReadOptions, Reading, Role, builder::Builder, characters, cursor::Result};
use crate::Notation;
use parser::declare_any_case_literals;
use scan::{Kind, Lexeme};
use statements::{Definition, Statements};

/// Whether a file has a directive that only our notation has.
pub(super) fn is_declared(text: &str) -> bool {
    text.lines().any(|line| {
        ["%characters", "%course", "%run-together", "%yacc"]
            .iter()
            .any(|name| line.starts_with(name))
    })
}

/// Whether a file has no pattern and no directive.
pub(super) fn has_only_rules(text: &str) -> bool {
    let is_more =
        |kind: &Kind| matches!(kind, Kind::Regex(_) | Kind::AnyCase(_) | Kind::Directive(_));
    scan::scan(text).is_ok_and(|lexemes| !lexemes.iter().any(|lexeme| is_more(&lexeme.kind)))
}

/// Whether the marks of a file could be terminals that were typed without quotes, as in
/// `S = ( S ) S | ;` or `E = T + E | T ; T = "n" ;`.
pub(super) fn could_be_typed(text: &str) -> bool {
    let lexemes = scan::scan(text).unwrap_or_default();
    let kinds = || lexemes.iter().map(|lexeme| &lexeme.kind);
    let has_terminals =
        kinds().any(|kind| matches!(kind, Kind::Literal(_) | Kind::AnyCase(_) | Kind::Regex(_)));
    let quotes_marks = kinds()
        .any(|kind| matches!(kind, Kind::Literal(text) if !text.contains(char::is_alphanumeric)));
    let is_operator = |[before, mark, after]: &[Lexeme; 3]| match &mark.kind {
        Kind::Postfix(..) => {
            let touches = |left: &Lexeme, right: &Lexeme| left.span.end() == right.span.start();
            let is_operand = !matches!(after.kind, Kind::Mark(';' | '|' | ')' | ']' | '}'));
            !quotes_marks && is_operand && (!touches(before, mark) || touches(mark, after))
        }
        Kind::Label(_) => !quotes_marks,
        Kind::Regex(regex) => regex.starts_with(' ') && regex.ends_with(' ') && regex != " ",
        _ => false,
    };
    !has_terminals || lexemes.array_windows().any(is_operator)
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Reading> {
    let lexemes = scan::scan(text)?;
    let statements = Statements::of(&lexemes)?;
    let mut builder = Builder::new();
    builder.grammar.over_characters = options.characters || statements.has("characters");
    declare_any_case_literals(&statements, &lexemes, &mut builder)?;
    for definition in &statements.rules {
        let Definition { name, span, .. } = *definition;
        match statements.class(definition).filter(|_| !builder.grammar.over_characters) {
            _ if builder.lookup(name).is_some() => {}
            Some(regex) => _ = builder.declare_class(name, regex, span)?,
            None => _ = builder.declare_rule(name, span),
        }
    }
    let start = parser::add(&statements, &mut builder)?.unwrap_or(0);
    let (mut grammar, warnings) = builder.finish()?;
    grammar.start_at(start);
    if grammar.over_characters {
        grammar = characters::of_tokens(&grammar)?;
    }
    Ok(Reading {
        marks: marks(text, &lexemes),
        ..Reading::new(grammar, Notation::Quartet, warnings)
    })
}

/// The marks that the file uses. Here each is notation.
fn marks(text: &str, lexemes: &[Lexeme]) -> Vec<(&'static str, Role)> {
    let is_used = |mark: &&str| lexemes.iter().any(|lexeme| text[lexeme.span.range()] == mark[..1]);
    let marks = ["( )", "[ ]", "{ }", "?", "*", "+", ";"].into_iter().filter(is_used);
    marks.map(|mark| (mark, Role::Notation)).collect()
}
