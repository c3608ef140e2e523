//! A grammar as a proptest strategy.

use std::{fmt, sync::Arc};

use proptest::{
    prelude::Rng,
    strategy::{NewTree, Strategy, ValueTree},
    test_runner::TestRunner,
};

use crate::{
    Generator, Style,
    generate::{Model, rng_for},
    shrink::Shrinker,
};

impl Generator {
    /// A strategy for sentences. They shrink by the grammar, and stay sentences.
    ///
    /// ```
    /// use proptest::{prop_assert, proptest};
    /// use quartet_grammars::Grammar;
    /// use quartet_harness::Generator;
    ///
    /// let generator = Generator::new(&Grammar::read(r#"Nest = "(" { Nest } ")" ;"#)?)?;
    /// proptest!(|(text in generator.sentences())| {
    ///     prop_assert!(text.matches('(').count() == text.matches(')').count());
    /// });
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sentences(&self) -> impl Strategy<Value = String> + use<> {
        Texts { generator: self.clone(), only_sentences: true }
    }

    /// A strategy for the random inputs of a run: about half are sentences, and the rest damaged.
    pub fn inputs(&self) -> impl Strategy<Value = String> + use<> {
        Texts { generator: self.clone(), only_sentences: false }
    }
}

struct Texts {
    generator: Generator,
    only_sentences: bool,
}

impl fmt::Debug for Texts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.only_sentences { "sentences" } else { "inputs" })
    }
}

impl Strategy for Texts {
    type Tree = Shrinking;
    type Value = String;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let (seed, model) = (runner.rng().next_u64(), self.generator.model.clone());
        let text = match self.only_sentences {
            true => {
                self.generator.sentence(seed, Style::Wild).ok_or("the grammar has no sentence")?
            }
            false => model.random_case(&mut rng_for(seed, 0)),
        };
        let (shrinker, only_sentences) = (Shrinker::new(text), self.only_sentences);
        Ok(Shrinking { model, only_sentences, shrinker, proposal: None })
    }
}

struct Shrinking {
    model: Arc<Model>,
    only_sentences: bool,
    shrinker: Shrinker,
    proposal: Option<String>,
}

impl Shrinking {
    fn propose(&mut self) -> bool {
        let mut proposals = std::iter::from_fn(|| Some(self.shrinker.propose(&self.model)?.0));
        self.proposal =
            proposals.find(|text| !self.only_sentences || self.model.reference.parse(text).is_ok());
        self.proposal.is_some()
    }
}

impl ValueTree for Shrinking {
    type Value = String;

    fn current(&self) -> String {
        self.proposal.as_deref().unwrap_or(self.shrinker.best()).to_owned()
    }

    /// The current text failed the test.
    fn simplify(&mut self) -> bool {
        if let Some(text) = self.proposal.take() {
            self.shrinker.accept(text);
        }
        self.propose()
    }

    /// The current text passed. The last step is back to the best one.
    fn complicate(&mut self) -> bool {
        self.proposal.is_some() && {
            self.propose();
            true
        }
    }
}
