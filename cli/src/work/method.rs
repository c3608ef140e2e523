//! Which parser answers, given the options and what LANG has.

use quartet_grammars::{ErrorKind, Outcome, Reference, SyntaxError};
use quartet_parsers::{Engine, Language};

use crate::{
    system::status::Result,
    text::Message,
    views::{answer::Answer, disagreement::Disagreement},
    work::{
        engines::{self, Choice},
        lang::Lang,
        prefix,
    },
};

/// What is asked of a parse.
#[derive(Clone, Copy)]
pub(crate) struct Wanted {
    pub(crate) engine: Choice,
    /// Whether the tree will be looked at, and not only the verdict.
    pub(crate) tree: bool,
    pub(crate) concrete: bool,
    pub(crate) prefix: bool,
    pub(crate) recover: bool,
    /// Whether an ambiguous input's second tree will be looked at.
    pub(crate) both_trees: bool,
}

pub(crate) struct Method<'m> {
    parser: Parser<'m>,
    wanted: Wanted,
}

enum Parser<'m> {
    /// One engine, which builds its AST and drops it.
    Check(&'static Language, Engine),
    One(&'static Language, Engine),
    All(&'static Language),
    /// The reference, and the language whose AST its concrete tree is turned into.
    Reference(&'m Reference, Option<&'static Language>),
}

impl<'m> Method<'m> {
    pub(crate) fn new(wanted: Wanted, lang: &'m Lang) -> Result<Self> {
        if let Choice::One(engine) = wanted.engine {
            lang.language_for(&format!("`--engine {}`", engine.name()))?;
        }
        let able =
            |language: &&Language| !wanted.concrete && (!wanted.recover || language.recovers());
        let verdict_only = !wanted.tree && !wanted.recover;
        let parser = match (lang.language().filter(able), wanted.engine) {
            (Some(language), Choice::One(engine)) if verdict_only => {
                Parser::Check(language, engine)
            }
            (Some(language), Choice::One(engine)) => Parser::One(language, engine),
            (Some(language), Choice::All) => Parser::All(language),
            _ => reference(wanted, lang)?,
        };
        Ok(Self { parser, wanted })
    }

    pub(crate) fn answer<'t>(
        &self,
        text: &'t str,
    ) -> std::result::Result<Answer<'t>, Disagreement> {
        let mut answer = self.whole(text)?;
        let mut rest = "";
        if self.wanted.prefix
            && let Some(at) = answer.outcome.errors.first().and_then(prefix::rest_start)
        {
            (answer, rest) = (self.whole(&text[..at])?, &text[at..]);
        }
        answer.rest = (self.wanted.prefix && answer.outcome.errors.is_empty()).then_some(rest);
        Ok(answer)
    }

    fn whole(&self, text: &str) -> std::result::Result<Answer<'static>, Disagreement> {
        let by_engine = |language: &Language, engine| {
            let recovered = self.wanted.recover.then(|| language.recover(engine, text)).flatten();
            recovered.unwrap_or_else(|| language.parse(engine, text).into())
        };
        Ok(match self.parser {
            Parser::Check(language, engine) => {
                Outcome::new(None, Vec::from_iter(language.check(engine, text).err())).into()
            }
            Parser::One(language, engine) => by_engine(language, engine).into(),
            Parser::All(language) => {
                engines::unanimous(|engine| by_engine(language, engine))?.into()
            }
            Parser::Reference(reference, language) => {
                let recovered = self.wanted.recover.then(|| reference.recover(text)).flatten();
                let mut answer =
                    recovered.map_or_else(|| self.by_reference(reference, text), Answer::from);
                if let Some(language) = language {
                    answer.outcome.tree =
                        answer.outcome.tree.map(|concrete| language.abstract_tree(&concrete));
                }
                answer
            }
        })
    }

    fn by_reference(&self, reference: &Reference, text: &str) -> Answer<'static> {
        match reference.accept(text) {
            Err(error) => Outcome::from(Err(error)).into(),
            Ok(accepted) => Answer {
                rest: None,
                ambiguous_part: accepted.ambiguous_part(),
                second_tree: self.wanted.both_trees.then(|| accepted.second_tree()).flatten(),
                outcome: Outcome::new(self.wanted.tree.then(|| accepted.into_tree()), Vec::new()),
            },
        }
    }
}

fn reference<'m>(wanted: Wanted, lang: &'m Lang) -> Result<Parser<'m>> {
    let (reference, name) = (lang.reference()?, lang.name());
    if wanted.recover {
        lang.check_table("`--recover`")?;
    }
    if let Choice::One(engine) = wanted.engine {
        let job = if wanted.concrete {
            "builds a concrete tree".to_owned()
        } else {
            format!("recovers in {name}")
        };
        Message::note(format!(
            "only the reference {job}, so it runs in place of {}",
            engine.name()
        ))
        .report();
    }
    let wants_ast = !wanted.concrete && wanted.tree;
    Ok(Parser::Reference(reference, lang.language().filter(|_| wants_ast)))
}

/// Recovery does not say what could have followed a rule. For the first error, a plain parse does.
pub(crate) fn explain_first(errors: &mut [SyntaxError], text: &str, lang: &Lang) -> Result<()> {
    if let Some(first) = errors.first_mut().filter(|first| first.kind == ErrorKind::CannotFollow)
        && let Err(plain) = lang.reference()?.parse(text)
    {
        first.expected = plain.expected;
    }
    Ok(())
}
