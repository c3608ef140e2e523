//! The rules to lay over a pest grammar, for its reader, since only that can change pest's verdicts.

use super::{
    super::{parser, scan::Kind, statements::Statements},
    texts::Texts,
};
use crate::{
    Grammar, GrammarError, ReadOptions,
    read::{builder::Builder, cursor::Result},
};

/// [`ReadOptions::rules`] as a grammar of their own. A rule that they only call has no alternatives.
pub struct Apart {
    /// The rules, with their literals and patterns.
    pub grammar: Grammar,
    /// How many of the rules they define. Those come first.
    pub defined: usize,
    /// The rule that `%start` names.
    pub start: Option<usize>,
    /// The pattern of `%skip`.
    pub skip: Option<String>,
}

/// Hands the rules to `work`. An error at one of their places is put in the text that it is about.
pub fn with_rules_apart<T>(
    options: &ReadOptions,
    work: impl FnOnce(Apart) -> Result<T>,
) -> Result<T> {
    let mut texts = Texts::new();
    let added = options.rules.iter().try_for_each(|text| texts.add(text));
    added.and_then(|()| apart(&texts)).and_then(work).map_err(|error| texts.place(error))
}

fn apart(texts: &Texts) -> Result<Apart> {
    let statements = Statements::of(&texts.lexemes)?;
    if let Some(other) =
        statements.directives.iter().find(|it| !["start", "skip"].contains(&it.name))
    {
        let message =
            "of the directives, only `%start` and `%skip` can be laid over a pest grammar";
        return Err(GrammarError::new(message, other.span));
    }
    let mut builder = Builder::new();
    builder.grammar.over_characters = true;
    for definition in &statements.rules {
        if builder.lookup(definition.name).is_none() {
            builder.declare_rule(definition.name, definition.span);
        }
    }
    let defined = builder.grammar.rules.len();
    for lexeme in &texts.lexemes {
        if let Kind::Name(name) = &lexeme.kind
            && name != "ε"
            && builder.lookup(name).is_none()
        {
            builder.declare_rule(name, lexeme.span);
        }
    }
    let start = parser::add(&statements, &mut builder)?;
    builder.run_together();
    let skip = builder.grammar.skip.take().map(|(regex, _)| regex);
    Ok(Apart { grammar: builder.grammar, defined, start, skip })
}
