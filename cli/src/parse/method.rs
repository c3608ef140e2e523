//! Which parser answers, given the options and what LANG has.

use quartet_grammars::{Outcome, Reference};
use quartet_parsers::{Engine, Language};

use super::{Args, Format};
use crate::{
    engines::{self, Choice, Disagreement},
    lang::Lang,
    message::Message,
    prefix,
    status::Result,
};

/// What the parsers made of one text.
pub(super) struct Answer<'t> {
    pub(super) outcome: Outcome,
    /// What `--prefix` left over, if it found a sentence.
    pub(super) rest: Option<&'t str>,
}

pub(super) struct Method<'m> {
    parser: Parser<'m>,
    prefix: bool,
    recover: bool,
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
    pub(super) fn new(args: &Args, lang: &'m Lang) -> Result<Self> {
        if let Choice::One(engine) = args.engine {
            lang.language_for(&format!("`--engine {}`", engine.name()))?;
        }
        let able = |language: &&Language| !args.concrete && (!args.recover || language.recovers());
        let verdict_only = args.format == Format::None && !args.recover;
        let parser = match (lang.language().filter(able), args.engine) {
            (Some(language), Choice::One(engine)) if verdict_only => {
                Parser::Check(language, engine)
            }
            (Some(language), Choice::One(engine)) => Parser::One(language, engine),
            (Some(language), Choice::All) => Parser::All(language),
            _ => reference(args, lang)?,
        };
        Ok(Self { parser, prefix: args.prefix, recover: args.recover })
    }

    pub(super) fn answer<'t>(
        &self,
        text: &'t str,
    ) -> std::result::Result<Answer<'t>, Disagreement> {
        let mut outcome = self.outcome(text)?;
        let mut rest = "";
        if self.prefix
            && let Some(at) = outcome.errors.first().and_then(prefix::rest_start)
        {
            (outcome, rest) = (self.outcome(&text[..at])?, &text[at..]);
        }
        let rest = (self.prefix && outcome.errors.is_empty()).then_some(rest);
        Ok(Answer { outcome, rest })
    }

    fn outcome(&self, text: &str) -> std::result::Result<Outcome, Disagreement> {
        let by_engine = |language: &Language, engine| {
            let recovered = self.recover.then(|| language.recover(engine, text)).flatten();
            recovered.unwrap_or_else(|| language.parse(engine, text).into())
        };
        Ok(match self.parser {
            Parser::Check(language, engine) => {
                Outcome::new(None, Vec::from_iter(language.check(engine, text).err()))
            }
            Parser::One(language, engine) => by_engine(language, engine),
            Parser::All(language) => engines::unanimous(|engine| by_engine(language, engine))?,
            Parser::Reference(reference, language) => {
                let recovered = self.recover.then(|| reference.recover(text)).flatten();
                let mut outcome = recovered.unwrap_or_else(|| reference.parse(text).into());
                if let Some(language) = language {
                    outcome.tree = outcome.tree.map(|concrete| language.abstract_tree(&concrete));
                }
                outcome
            }
        })
    }
}

fn reference<'m>(args: &Args, lang: &'m Lang) -> Result<Parser<'m>> {
    let (reference, name) = (lang.reference()?, lang.name());
    if args.recover && !reference.sets().is_ll1() {
        let message =
            Message::error(format!("`--recover` needs an LL(1) grammar, and {name} is not one"));
        return Err(message.help(format!("`quartet grammar {name}` lists its conflicts")).into());
    }
    if let Choice::One(engine) = args.engine {
        let job = if args.concrete {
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
    let wants_ast = !args.concrete && args.format != Format::None;
    Ok(Parser::Reference(reference, lang.language().filter(|_| wants_ast)))
}
