//! The edits that let the parse get past an error, and how likely each is to be what was meant.

use std::{collections::VecDeque, ops::RangeInclusive};

use super::{
    Cause, broken,
    habits::Habits,
    words::{Rewrite, Splice, Word, Words},
    writing::Writer,
};
use crate::{
    Reference, TerminalKind,
    model::ids::{Id, TokenId},
    parse::earley::{Recogniser, State},
};

/// How many steps of the recogniser count as one more token read.
const STEPS_PER_READ: usize = 256;

pub(super) struct Candidate {
    pub(super) splice: Splice,
    /// `None` until the candidate has won, unless it was found as a rewrite.
    pub(super) rewrite: Option<Rewrite>,
    pub(super) cause: Cause,
    /// Greater is likelier.
    pub(super) rank: (u8, f64),
    /// After its own tokens.
    pub(super) state: State,
}

/// All that a search at one error works with.
pub(super) struct Scene<'s, 'r> {
    pub(super) reference: &'r Reference,
    pub(super) recogniser: &'s mut Recogniser<'r>,
    pub(super) words: &'r Words<'r>,
    pub(super) habits: &'s Habits<'r>,
    pub(super) writer: &'s mut Writer<'r>,
    /// The states before the error's word and those that may still be edited, the earliest first.
    pub(super) states: &'s VecDeque<State>,
    /// The word at which the error is noticed.
    pub(super) error: usize,
    /// How many more tokens may be read or lexed.
    pub(super) budget: usize,
}

impl Scene<'_, '_> {
    pub(super) fn state_before(&self, word: usize) -> Option<&State> {
        self.states.get((self.states.len() - 1).checked_sub(self.error.checked_sub(word)?)?)
    }

    pub(super) fn read(&mut self, state: &State, token: Option<TokenId>) -> Option<State> {
        let before = self.recogniser.steps();
        let next = self.recogniser.read(state, token?).ok();
        self.budget =
            self.budget.saturating_sub(1 + (self.recogniser.steps() - before) / STEPS_PER_READ);
        next
    }

    /// Whether the parse goes on from `state` through all these words, or to the end.
    pub(super) fn gets_through(&mut self, state: &State, words: RangeInclusive<usize>) -> bool {
        let all = &self.words.all[*words.start()..=self.words.last().min(*words.end())];
        let mut latest = None;
        all.iter().all(|word| {
            latest = self.read(latest.as_ref().unwrap_or(state), word.token);
            latest.is_some()
        })
    }

    /// The edits that remove or add `size` tokens, and no more of either, so many words `back` from
    /// the error. They stop when the budget is down to `reserve`.
    pub(super) fn edits(
        &mut self,
        size: usize,
        back: RangeInclusive<usize>,
        reserve: usize,
    ) -> Vec<Candidate> {
        let mut found = Vec::new();
        for at in back.map_while(|back| self.error.checked_sub(back)).collect::<Vec<_>>() {
            let Some(state) = self.state_before(at).cloned() else { break };
            let mut queue = VecDeque::from([(Vec::new(), state)]);
            while let Some((added, state)) = queue.pop_front().filter(|_| self.budget > reserve) {
                for removed in (0..=size).filter(|&removed| removed.max(added.len()) == size) {
                    let splice = Splice { at, removed, added: added.clone() };
                    if self.changes_both_ends(&splice) && self.gets_past(&splice, &state) {
                        found.push(self.candidate(splice, state.clone()));
                    }
                }
                if added.len() < size {
                    for token in self.next_tokens(&state) {
                        let next = self.read(&state, Some(token));
                        queue.extend(next.map(|next| ([&added[..], &[token]].concat(), next)));
                    }
                }
            }
        }
        found
    }

    fn next_tokens(&mut self, state: &State) -> Vec<TokenId> {
        let (bnf, expected) = (self.reference.bnf(), self.recogniser.expected(state));
        let tokens = expected.iter().map(TokenId::new);
        tokens.filter(|&token| token != TokenId::END && !bnf[token].matches_nothing()).collect()
    }

    /// One that keeps its first word or its last is a smaller edit, and has been tried.
    fn changes_both_ends(&self, splice: &Splice) -> bool {
        let Some(old) = self.words.all[..self.words.last()].get(splice.at..splice.end()) else {
            return false;
        };
        let is_kept = |old: Option<&Word>, new: Option<&TokenId>| {
            new.is_some() && old.is_some_and(|old| old.token == new.copied())
        };
        !is_kept(old.first(), splice.added.first()) && !is_kept(old.last(), splice.added.last())
    }

    fn gets_past(&mut self, splice: &Splice, state: &State) -> bool {
        self.gets_through(state, splice.end()..=splice.end().max(self.error))
    }

    pub(super) fn candidate(&self, splice: Splice, state: State) -> Candidate {
        let (words, bnf) = (self.words, self.reference.bnf());
        let old = words.text(splice.at);
        let cause = match (splice.removed, &splice.added[..]) {
            (0, _) => Cause::Missing,
            (_, []) => Cause::Extra,
            (1, &[new])
                if is_misspelling(old, &bnf[new].name)
                    && bnf[new].kind == TerminalKind::Literal =>
            {
                Cause::Misspelt
            }
            _ => Cause::Wrong,
        };
        // A slip that adds a token could have added any, so each particular one is the less likely.
        let (mut odds, any) = (self.habits.odds(&splice), bnf.terminals().len().min(40) as f64);
        (0..splice.removed).for_each(|_| odds /= any);
        // People leave a token out more often than they type one too many.
        (splice.added.len()..splice.removed).for_each(|_| odds /= 4.0);
        // And what they did type as a name or a number, they most likely meant.
        let is_value =
            |word: &&Word| word.token.is_some_and(|it| bnf[it].kind != TerminalKind::Literal);
        words.all[splice.at..splice.end()].iter().filter(is_value).for_each(|_| odds /= 2.0);
        (splice.at..self.error).for_each(|_| odds *= 0.8);
        let is_doubled = splice.at > 0 && words.text(splice.at - 1) == old;
        let is_alike =
            |new: &TokenId| bnf[*new].name.contains(old) || old.contains(&bnf[*new].name);
        let is_habitual = match cause {
            Cause::Missing => {
                splice.at == self.error
                    && words.starts_line(splice.at)
                    && splice.added.iter().all(|&it| matches!(&*bnf[it].name, ";" | ","))
            }
            Cause::Extra => {
                splice.removed == 1
                    && (is_doubled || matches!(old, ";" | ",") && splice.end() == self.error)
            }
            _ => {
                splice.removed == 1
                    && splice.added.iter().all(is_alike)
                    && !old.starts_with(char::is_alphanumeric)
            }
        };
        let rank = (
            if cause == Cause::Misspelt { 2 } else { 0 },
            if is_habitual { odds * any * 4.0 } else { odds },
        );
        Candidate { splice, rewrite: None, cause, rank, state }
    }

    /// The ways to mend a broken token, up to so many words `back` from the error.
    pub(super) fn mendings(&mut self, back: usize, delimiters: &[[String; 2]]) -> Vec<Candidate> {
        let first = self.error - back.min(self.states.len() - 1);
        let words = (first..=self.error).rev().filter(|&word| word < self.words.last());
        let rewrites =
            Vec::from_iter(words.flat_map(|word| broken::rewrites(self.words, word, delimiters)));
        let mut found = self.rewritten(rewrites);
        for (index, candidate) in found.iter_mut().enumerate() {
            (candidate.cause, candidate.rank) = (Cause::Broken, (1, -(index as f64)));
        }
        found
    }

    /// In a lexer with modes, an edit may change how the text after it is read. So each is written
    /// out and lexed before it is tried.
    pub(super) fn edits_as_text(&mut self, back: usize) -> Vec<Candidate> {
        let mut found = Vec::new();
        for at in (self.error - back.min(self.states.len() - 1)..=self.error).rev() {
            let Some(state) = self.state_before(at).cloned() else { break };
            let added = self.next_tokens(&state).into_iter().map(|token| vec![token]);
            let splices =
                added.flat_map(|added| [(0, added.clone()), (1, added)]).chain([(1, Vec::new())]);
            for splice in splices.map(|(removed, added)| Splice { at, removed, added }) {
                if self.changes_both_ends(&splice) && self.budget > 0 {
                    let mut rewrites = self.writer.rewrites(&splice, self.habits);
                    rewrites.truncate(2);
                    let Some(works) = self.rewritten(rewrites).into_iter().next() else { continue };
                    let Candidate { cause, rank, .. } = self.candidate(splice, state.clone());
                    found.push(Candidate { cause, rank, ..works });
                }
            }
        }
        found
    }

    fn rewritten(&mut self, rewrites: Vec<Rewrite>) -> Vec<Candidate> {
        let mut found = Vec::new();
        for rewrite in rewrites {
            let mut lexed = 0;
            let splice = self.words.after(&rewrite, &mut lexed);
            self.budget = self.budget.saturating_sub(lexed);
            let Some((splice, start)) =
                splice.and_then(|it| Some((it.clone(), self.state_before(it.at)?.clone())))
            else {
                continue;
            };
            let state =
                splice.added.iter().try_fold(start, |state, &token| self.read(&state, Some(token)));
            if let Some(state) = state.filter(|state| self.gets_past(&splice, state)) {
                found.push(Candidate {
                    splice,
                    rewrite: Some(rewrite),
                    cause: Cause::Wrong,
                    rank: (0, 0.0),
                    state,
                });
            }
        }
        found
    }
}

/// Whether a word is a keyword in another case, or but for a slip of the fingers.
fn is_misspelling(word: &str, keyword: &str) -> bool {
    let slips = match keyword.len() {
        _ if word.len() < 2 || word.len() > 32 || !keyword.starts_with(char::is_alphabetic) => {
            return false;
        }
        ..6 => 1,
        _ => 2,
    };
    strsim::osa_distance(&word.to_lowercase(), &keyword.to_lowercase()) <= slips
}
