//! Which parser answers, given the options and what LANG has.

use quartet_grammars::{ErrorKind, Outcome, Reference, SyntaxError};
use quartet_parsers::{Engine, Language};

use crate::{
    system::{
        report,
        status::{Error, Result},
    },
    text::Message,
    views::{answer::Answer, disagreement::Disagreement},
    work::{
        engines::{self, Choice},
        lang::Lang,
        memory::{self, Job, Load},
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
    pub(crate) repair: bool,
    /// Whether an ambiguous input's second tree will be looked at.
    pub(crate) both_trees: bool,
    /// The most bytes that a parse may use.
    pub(crate) memory: usize,
}

impl Wanted {
    /// How many times the size of the reference's tree is needed for all that is made from it.
    pub(crate) fn copies_of_tree(self, lang: &Lang) -> usize {
        match lang.language() {
            Some(_) if self.tree && !self.concrete => 4,
            _ => 1 + usize::from(self.both_trees || self.repair),
        }
    }
}

/// An answer, unless the engines differ.
pub(crate) type Agreed<'t> = std::result::Result<Answer<'t>, Disagreement>;

pub(crate) struct Method<'m> {
    lang: &'m Lang,
    parser: Parser<'m>,
    wanted: Wanted,
}

enum Parser<'m> {
    Engines(&'static Language),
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
        let parser = match lang.language().filter(able) {
            Some(language) if wanted.engine != Choice::Table => Parser::Engines(language),
            _ => reference(wanted, lang)?,
        };
        Ok(Self { lang, parser, wanted })
    }

    /// An error if `text` is too large for the memory that there is.
    pub(crate) fn answer<'t>(&self, text: &'t str) -> Result<Agreed<'t>> {
        let mut answer = self.whole(text)?;
        let mut rest = "";
        if self.wanted.prefix
            && let Ok(whole) = &answer
            && let Some(at) = whole.outcome.errors.first().and_then(prefix::rest_start)
        {
            (answer, rest) = (self.whole(&text[..at])?, &text[at..]);
        }
        Ok(answer.map(|answer| {
            let rest = (self.wanted.prefix && answer.outcome.errors.is_empty()).then_some(rest);
            Answer { rest, ..answer }
        }))
    }

    fn whole(&self, text: &str) -> Result<Agreed<'static>> {
        let answer = match self.parser {
            Parser::Engines(language) => self.by_engines(language, text)?.map(Answer::from),
            Parser::Reference(reference, language) => {
                let recovered = self.wanted.recover.then(|| reference.recover(text)).flatten();
                let mut answer =
                    recovered.map_or_else(|| self.by_reference(reference, text), Answer::from);
                if let Some(language) = language {
                    answer.outcome.tree =
                        answer.outcome.tree.map(|concrete| language.abstract_tree(&concrete));
                }
                Ok(answer)
            }
        };
        let answer = match answer {
            Ok(plain) if self.wanted.repair && !plain.outcome.errors.is_empty() => {
                Ok(self.repaired(text)?)
            }
            answer => answer,
        };
        if answer.as_ref().is_ok_and(|answer| answer.outcome.errors.iter().any(memory::ran_out)) {
            let Wanted { tree, recover, repair, memory, .. } = self.wanted;
            return Err(memory::exhausted(memory, tree || recover || repair));
        }
        Ok(answer)
    }

    fn repaired(&self, text: &str) -> Result<Answer<'static>> {
        let repair = self.lang.reference()?.repair(text);
        let tree = match self.lang.language().filter(|_| !self.wanted.concrete) {
            _ if !self.wanted.tree => None,
            Some(language) => repair.shaped_tree(|concrete| language.abstract_tree(concrete)),
            None => repair.tree(),
        };
        let (errors, fixes) = repair.mistakes.into_iter().map(|it| (it.error, it.fix)).unzip();
        Ok(Answer { fixes, ..Outcome::new(tree, errors).into() })
    }

    /// If the four engines have no room, one runs alone. If that has none, the reference can still
    /// give the verdict, as it needs no tree for that.
    fn by_engines(
        &self,
        language: &Language,
        text: &str,
    ) -> Result<std::result::Result<Outcome, Disagreement>> {
        let Wanted { engine: asked, tree, recover, memory, .. } = self.wanted;
        let load = Load::new(text, self.lang, memory);
        let verdict = || Ok::<_, Error>(self.lang.reference()?.check(text));
        // Errors are what makes recovery costly, and a valid input has the same tree without it.
        let recover = recover && (load.fits(Job::Recover, asked) || verdict()?.is_err());
        let plain = if tree { Job::Tree } else { Job::Check };
        let job = if recover { Job::Recover } else { plain };
        let run = |engine, job| match job {
            Job::Check => Outcome::new(None, Vec::from_iter(language.check(engine, text).err())),
            Job::Recover if let Some(outcome) = language.recover(engine, text) => outcome,
            _ => language.parse(engine, text).into(),
        };
        let hand = Choice::One(Engine::Hand);
        Ok(match asked {
            Choice::One(engine) => {
                load.check(job, asked)?;
                Ok(run(engine, job))
            }
            // The trees are compared even if none is printed.
            _ if load.fits(job, asked) => {
                engines::unanimous(|engine| run(engine, if recover { job } else { Job::Tree }))
            }
            _ if load.fits(job, hand) => {
                Message::note("the input is large, so only the engine `hand` parses it").report();
                Ok(run(Engine::Hand, job))
            }
            _ => {
                let error = verdict()?.err();
                if recover || tree && error.is_none() {
                    return Err(load.refusal(job, hand));
                }
                Message::note("the input is large, so only the reference checks it").report();
                Ok(Outcome::new(None, Vec::from_iter(error)))
            }
        })
    }

    fn by_reference(&self, reference: &Reference, text: &str) -> Answer<'static> {
        let verdict = || Outcome::new(None, Vec::from_iter(reference.check(text).err())).into();
        // Only `accept` tells of a second tree, which an LL(1) grammar never has.
        if !self.wanted.tree && reference.sets().is_ll1() {
            return verdict();
        }
        match reference.accept(text) {
            Err(error) if memory::ran_out(&error) && !self.wanted.tree => verdict(),
            Err(error) => Outcome::from(Err(error)).into(),
            Ok(accepted) => Answer {
                rest: None,
                fixes: Vec::new(),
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

/// Recovery does not say what could have followed a rule, nor one that may match nothing. For the
/// first error a plain parse does, and for the others the rule's FOLLOW comes near.
pub(crate) fn complete_expected(errors: &mut [SyntaxError], text: &str, lang: &Lang) -> Result<()> {
    for (index, error) in errors.iter_mut().enumerate().take(report::MOST_SHOWN) {
        let follow = match error.kind {
            ErrorKind::CannotStart => follow_of_optional_rule(error, lang.reference()?),
            _ => None,
        };
        if index == 0 && (follow.is_some() || error.kind == ErrorKind::CannotFollow) {
            lang.reference()?
                .check(text)
                .err()
                .into_iter()
                .for_each(|it| error.expected = it.expected);
        } else if let Some(follow) = follow {
            let all = Vec::from_iter(error.expected.iter().map(ToString::to_string).chain(follow));
            *error = error.clone().expecting(all);
        }
    }
    Ok(())
}

/// What may follow the rule that could not start, if it may also match nothing.
fn follow_of_optional_rule(error: &SyntaxError, reference: &Reference) -> Option<Vec<String>> {
    let (bnf, sets) = (reference.bnf(), reference.sets());
    let mut rules = (0..reference.grammar().rules().len()).filter(|&rule| sets.is_nullable(rule));
    let rule = rules.find(|&rule| sets.first(rule).names(bnf) == error.expected)?;
    Some(sets.follow(rule).names(bnf).into_iter().map(String::from).collect())
}
