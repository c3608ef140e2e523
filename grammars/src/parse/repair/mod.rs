//! Finds, from the grammar alone, the smallest edits that make an input a sentence.
//!
//! The input is read as far as it goes. At an error, `candidates` lists the edits that get past it,
//! `race` sees how far the parse goes after each, and `search` picks one. `writing` turns it into text.

mod broken;
mod candidates;
mod habits;
mod mended;
mod race;
mod samples;
mod search;
mod words;
mod writing;

use std::collections::VecDeque;

use super::earley::{Recogniser, Stop};
use crate::{ErrorKind, Reference, Span, SyntaxError, Tree, model::ids::Id};
use candidates::{Candidate, Scene};
use habits::Habits;
use mended::Mended;
use words::{Rewrite, Words};
use writing::Writer;

/// The tokens that may be read in search of one fix, and of all fixes. Each word of the input earns
/// a few more, so that a long file has all its mistakes mended, and junk still takes linear time.
const READS_PER_MISTAKE: usize = 60_000;
const READS_AT_FIRST: usize = 600_000;
const READS_PER_WORD: usize = 4;

/// All the mistakes in an input, from [`Reference::repair`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repair {
    /// In the order of the input. If each has a fix, then with all of them made the input is a sentence.
    pub mistakes: Vec<Mistake>,
    mended: Mended,
    tree: Option<Tree>,
}

/// One mistake, and what would mend it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mistake {
    /// Where the parser noticed it, once the fixes before it were made.
    pub error: SyntaxError,
    /// `None` if the search gave up. The error then says what was skipped to go on.
    pub fix: Option<Fix>,
}

/// An edit of the input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// The bytes to replace. They may lie before the place of the error.
    pub span: Span,
    /// What to put in their place. A name or a number in it is only an example.
    pub text: String,
    /// What was wrong there.
    pub cause: Cause,
    /// The terminals that the text adds, unless it mends a [broken](Cause::Broken) token.
    pub terminals: Vec<usize>,
    /// If it adds a closer, such as `)` or `end`, the token that this closes.
    pub opener: Option<Span>,
}

/// What a [`Fix`] takes the mistake to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// Tokens were left out.
    Missing,
    /// There are tokens too many.
    Extra,
    /// Some tokens stand in the place of others.
    Wrong,
    /// A word is nearly a keyword.
    Misspelt,
    /// One token is malformed, as a string is that is not closed.
    Broken,
}

impl Repair {
    /// The concrete tree of the mended input, with the input's own spans. A token that was added is
    /// a [`Missing`](crate::NodeKind::Missing) node. `None` if the parse could not get to the end.
    pub fn tree(&self) -> Option<Tree> {
        self.tree.as_ref().map(|tree| self.mended.mark(tree))
    }

    /// The same for another kind of tree, which `shape` makes from the concrete one before it is marked.
    pub fn shaped_tree(&self, shape: impl FnOnce(&Tree) -> Tree) -> Option<Tree> {
        self.tree.as_ref().map(|tree| self.mended.mark(&shape(tree)))
    }
}

impl Reference {
    /// Finds every mistake in `source`, each with the smallest fix that lets the parse go on.
    /// It works for any grammar, and gives the same result on any machine.
    ///
    /// ```
    /// use quartet_grammars::{Grammar, Reference};
    ///
    /// let reference = Reference::new(&Grammar::read("L -> item | item , L")?)?;
    /// let repair = reference.repair("item item, item, item, itme");
    /// let fixes = repair.mistakes.iter().filter_map(|mistake| mistake.fix.as_ref());
    /// let fixes: Vec<_> = fixes.map(|fix| (fix.span.range(), fix.text.as_str())).collect();
    /// assert_eq!(fixes, [(4..9, ""), (23..27, "item")]);
    /// # Ok::<(), quartet_grammars::GrammarError>(())
    /// ```
    pub fn repair(&self, source: &str) -> Repair {
        let first = match self.parse(source) {
            Ok(tree) => {
                return Repair {
                    mistakes: Vec::new(),
                    mended: Mended::default(),
                    tree: Some(tree),
                };
            }
            Err(error) => error,
        };
        let (mut mistakes, rewrites) = self.mistakes(source, first, usize::MAX);
        let mended = Mended::new(source, rewrites.iter().flatten(), self);
        let is_whole = rewrites.iter().all(Option::is_some);
        let tree = match is_whole.then(|| self.parse(&mended.text)) {
            Some(Ok(tree)) => Some(tree),
            Some(Err(error)) if error.kind == ErrorKind::TooLong => {
                mistakes
                    .push(Mistake { error: SyntaxError::new(error.kind, source.len()), fix: None });
                None
            }
            // pest, or a lexer with modes, has read the text in another way than the rules did.
            Some(Err(error)) => {
                let before = mended.places.partition_point(|(_, new)| new.start() <= error.at);
                mistakes[before.saturating_sub(1)].fix = None;
                None
            }
            None => None,
        };
        for (index, opener) in tree.iter().flat_map(|tree| mended.openers(tree, self)) {
            mistakes[index].fix.iter_mut().for_each(|fix| _ = fix.opener.get_or_insert(opener));
        }
        Repair { mistakes, mended, tree }
    }

    /// The fix that [`repair`](Self::repair) has for the first mistake, though without its
    /// [opener](Fix::opener). The rest of the input is read only to choose it.
    pub fn first_fix(&self, source: &str) -> Option<Fix> {
        if self.grammar().judge.is_some() {
            return self.repair(source).mistakes.into_iter().next()?.fix;
        }
        self.mistakes(source, self.check(source).err()?, 1).0.pop()?.fix
    }

    /// At most so many mistakes, and for each the rewrite with which the parse went on.
    fn mistakes(
        &self,
        source: &str,
        first: SyntaxError,
        most: usize,
    ) -> (Vec<Mistake>, Vec<Option<Rewrite>>) {
        let mut found = match first.kind {
            ErrorKind::Unexpected => search_all(self, &Words::new(source, self.lexer()), most),
            _ => Vec::new(),
        };
        match found.first_mut() {
            Some((mistake, _)) => mistake.error = first.skipping(mistake.error.skipped),
            None => found.push((Mistake { error: first, fix: None }, None)),
        }
        found.into_iter().unzip()
    }
}

fn search_all<'r>(
    reference: &'r Reference,
    words: &'r Words<'r>,
    most: usize,
) -> Vec<(Mistake, Option<Rewrite>)> {
    let (mut recogniser, start) = Recogniser::new(reference.earley_parser());
    let habits = Habits::new(words, reference.bnf().terminals().len());
    let (mut writer, delimiters) = (Writer::new(reference, words), samples::delimiters(reference));
    let (mut states, mut next, mut spent) = (VecDeque::from([start]), 0, 0);
    let mut found: Vec<(Mistake, Option<Rewrite>)> = Vec::new();
    while next < words.all.len() && found.len() < most {
        recogniser.tidy(states.iter_mut());
        let (word, state) = (words.all[next], &states[states.len() - 1]);
        let kind =
            match word.token.map_or(Err(Stop::Unexpected), |token| recogniser.read(state, token)) {
                Ok(state) => {
                    states.drain(..states.len().saturating_sub(search::FAR));
                    states.push_back(state);
                    next += 1;
                    continue;
                }
                Err(Stop::Unexpected) => ErrorKind::Unexpected,
                Err(Stop::TooDeep) => ErrorKind::TooDeep,
                Err(Stop::TooAmbiguous) => ErrorKind::TooAmbiguous,
            };
        if kind != ErrorKind::Unexpected {
            let at = words.all[next + usize::from(kind == ErrorKind::TooDeep)].span.start();
            found.push((Mistake { error: SyntaxError::new(kind, at), fix: None }, None));
            break;
        }
        let expected = reference.bnf().terminal_names(recogniser.expected(state).iter());
        let error = SyntaxError::new(kind, word.span.start())
            .expecting(expected.into_iter().map(String::from));
        let budget =
            (READS_AT_FIRST + READS_PER_WORD * next).saturating_sub(spent).min(READS_PER_MISTAKE);
        let (recogniser, writer) = (&mut recogniser, &mut writer);
        let mut scene = Scene {
            reference,
            recogniser,
            words,
            habits: &habits,
            writer,
            states: &states,
            error: next,
            budget,
        };
        let fixed = scene.fix(&delimiters);
        spent += budget - scene.budget;
        let has_fix = fixed.is_some();
        let Some(mut edit) = fixed.or_else(|| scene.resumption(usize::MAX)) else {
            found.push((
                Mistake {
                    error: error.skipping(Some(word.span.to(Span::empty(words.source.len())))),
                    fix: None,
                },
                None,
            ));
            break;
        };
        scene.write(&mut edit);
        // A rewrite that reaches back into the one before it could not be made as well.
        let earlier = found.iter().rev().find_map(|(_, rewrite)| rewrite.as_ref());
        edit.rewrite
            .take_if(|it| earlier.is_some_and(|earlier| earlier.span.end() > it.span.start()));
        let mistake = match fix_of(&edit).filter(|_| has_fix) {
            None => {
                let end = words.end_before(edit.splice.end()).max(word.span.start());
                Mistake {
                    error: error.skipping(Some(Span::new(word.span.start(), end))),
                    fix: None,
                }
            }
            fix => Mistake { error, fix },
        };
        found.push((mistake, edit.rewrite));
        (states, next) = (VecDeque::from([edit.state]), edit.splice.end());
    }
    found
}

fn fix_of(edit: &Candidate) -> Option<Fix> {
    let Rewrite { span, text, .. } = edit.rewrite.clone()?;
    let added = edit.splice.added.iter().filter(|_| edit.cause != Cause::Broken);
    Some(Fix {
        span,
        text,
        cause: edit.cause,
        terminals: added.map(|token| token.index()).collect(),
        opener: None,
    })
}
