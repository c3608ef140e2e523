//! A language chosen at run time.

use std::fmt;

use quartet_grammars::{Outcome, SyntaxError, Tree};

use crate::{
    Console, Engine, Evaluation, Failure, LANGUAGES, Value, Variables,
    derivation::{self, Parts},
    evaluation::Evaluator,
    stack,
};

/// One of the languages, with its four engines and its evaluator.
pub struct Language {
    pub(crate) id: &'static str,
    pub(crate) summary: &'static str,
    pub(crate) check: fn(Engine, &str) -> Result<(), SyntaxError>,
    pub(crate) parse: fn(Engine, &str) -> Result<Tree, SyntaxError>,
    pub(crate) recover: Option<fn(Engine, &str) -> Outcome>,
    pub(crate) shape: fn(&str, &mut Parts<'_>),
    pub(crate) evaluator: Evaluator,
    #[cfg(feature = "study")]
    pub(crate) traced: fn(&str) -> Result<(), SyntaxError>,
}

impl Language {
    /// Every language, in teaching order.
    pub fn all() -> &'static [Self] {
        LANGUAGES
    }

    /// The language with this [`id`](Self::id).
    pub fn named(id: &str) -> Option<&'static Self> {
        LANGUAGES.iter().find(|language| language.id == id)
    }

    /// Its short name, which [`quartet_grammars::bundled`] also knows its grammar by.
    pub fn id(&self) -> &'static str {
        self.id
    }

    /// What it is, in a few words.
    pub fn summary(&self) -> &'static str {
        self.summary
    }

    /// Builds the typed tree and drops it. This is what the benchmarks time.
    pub fn check(&self, engine: Engine, source: &str) -> Result<(), SyntaxError> {
        (self.check)(engine, source)
    }

    /// Builds the typed tree, and gives it in the form that all languages share.
    pub fn parse(&self, engine: Engine, source: &str) -> Result<Tree, SyntaxError> {
        (self.parse)(engine, source)
    }

    /// Whether its engines can [`recover`](Self::recover).
    pub fn recovers(&self) -> bool {
        self.recover.is_some()
    }

    /// A tree with error nodes and every error, if the language's engines recover.
    pub fn recover(&self, engine: Engine, source: &str) -> Option<Outcome> {
        self.recover.map(|recover| recover(engine, source))
    }

    /// The tree that the engines should build, worked out without them from the concrete tree that
    /// a [`Reference`](quartet_grammars::Reference) for this language's grammar gave.
    pub fn abstract_tree(&self, concrete: &Tree) -> Tree {
        derivation::abstract_tree(concrete, self.shape)
    }

    /// What evaluating its sentences does.
    pub fn evaluation(&self) -> Evaluation {
        match self.evaluator {
            Evaluator::None => Evaluation::None,
            Evaluator::Expression(_) => Evaluation::Expression,
            Evaluator::Program(_) => Evaluation::Program,
        }
    }

    /// Parses and evaluates `source`. Only an [`Evaluation::Expression`] gives a value.
    pub fn evaluate(
        &self,
        engine: Engine,
        source: &str,
        variables: &mut Variables,
        console: &mut dyn Console,
    ) -> Result<Option<Value>, Failure> {
        stack::with_room_for(source, || match self.evaluator {
            Evaluator::None => Ok(self.check(engine, source).map(|()| None)?),
            Evaluator::Expression(evaluate) => evaluate(engine, source, variables).map(Some),
            Evaluator::Program(run) => run(engine, source, variables, console).map(|()| None),
        })
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Language").field(&self.id).finish()
    }
}

/// Joins the files of a language's folder: defines its public `parse` and its `LANGUAGE`.
macro_rules! language {
    (id: $id:literal, summary: $summary:literal, root: $root:ident, evaluator: $evaluator:expr, recover: $recover:expr $(,)?) => {
        /// Parses the whole of `source` into a tree that lives in `arena`.
        pub fn parse<'a>(
            engine: $crate::Engine,
            arena: &'a $crate::Arena,
            source: &'a str,
        ) -> Result<$root<'a>, $crate::SyntaxError> {
            $crate::SyntaxError::check_length(source)?;
            $crate::stack::with_room_for(source, || {
                $crate::engine::dispatch!(engine, parse(arena, source))
            })
        }

        pub(crate) const LANGUAGE: $crate::Language = $crate::Language {
            id: $id,
            summary: $summary,
            check: |engine, source| {
                // The tree counts as used, so that no engine's building of it is optimised away.
                std::hint::black_box(parse(engine, &$crate::Arena::for_source(source), source)?);
                Ok(())
            },
            parse: |engine, source| {
                Ok(parse(engine, &$crate::Arena::for_source(source), source)?.to_tree())
            },
            recover: $recover,
            shape: derivation::shape,
            evaluator: $evaluator,
            #[cfg(feature = "study")]
            traced: |source| traced::parse(&$crate::Arena::new(), source).map(drop),
        };

        #[cfg(feature = "study")]
        $crate::study::traced_copy!(traced, $id);
    };
}
pub(crate) use language;
