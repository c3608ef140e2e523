//! Whether two grammars accept the same inputs.
//!
//! `letters` gives the two one alphabet, and `rules` writes both over it. Then `search` goes through
//! their sentences in order of length, `proof` tries to show that there is no difference at all, and
//! `trials` looks for one among long and random inputs.

mod budget;
mod grouping;
mod lengths;
mod letters;
mod likeness;
mod proof;
mod property;
mod recursion;
mod rules;
mod search;
mod trials;
mod verdict;
mod words;

use quartet_grammars::{Grammar, GrammarError, parts::explicit_beside};

use crate::Generator;
use letters::{Letter, Letters};
pub use property::Property;
use rules::{Item, Rules};
use search::Search;
use trials::Trials;
pub use verdict::{Comparison, Difference, Disagreement, Side, Verdict};

/// The steps of the search before a proof is tried, and after there is none.
const SEARCHES: [usize; 2] = [100_000, 4_000_000];

/// The bytes of random inputs, if letters tell the whole story and if they do not.
const RANDOM_BYTES: [usize; 2] = [15_000, 150_000];

/// The most letters in the sentence for one production, and in all of those.
const LONGEST_EXAMPLE: usize = 5_000;
const ALL_EXAMPLES: usize = 300_000;

/// With more rules than this in normal form, fewer inputs are tried.
const RULES_AT_FULL_SPEED: usize = 3_000;

/// A grammar that others are held to, such as a teacher's solution or a specification.
///
/// ```
/// use quartet_grammars::Grammar;
/// use quartet_harness::{Key, Side, Verdict};
///
/// let key = Key::new(&Grammar::read("Sum -> Sum + n | n")?);
/// let right = Grammar::read("S -> n R \n R -> + n R | ε")?;
/// assert!(matches!(key.compare(&right)?.verdict, Verdict::Same));
///
/// let wrong = Grammar::read("S -> n R \n R -> + n | ε")?;
/// let Verdict::Different(found) = key.compare(&wrong)?.verdict else { panic!() };
/// assert_eq!((found.input.as_str(), found.accepted_by()), ("n + n + n", Some(Side::Key)));
/// # Ok::<(), quartet_grammars::GrammarError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Key {
    grammar: Grammar,
    with_trees: bool,
}

impl Key {
    /// Compares only which inputs are accepted.
    pub fn new(grammar: &Grammar) -> Self {
        Self { grammar: grammar.clone(), with_trees: false }
    }

    /// Also compares how inputs are grouped, whatever the rules are called.
    pub fn with_trees(self) -> Self {
        Self { with_trees: true, ..self }
    }

    /// Compares a grammar with this one, in a bounded number of steps. This fails if
    /// [`Reference::new`](quartet_grammars::Reference::new) does for either.
    pub fn compare(&self, other: &Grammar) -> Result<Comparison, GrammarError> {
        let (key, mut assumptions) = explicit_beside(&self.grammar, other);
        let (other, more) = explicit_beside(other, &self.grammar);
        assumptions.extend(more);
        let letters = Letters::new([&key, &other])?;
        let generators = [Generator::new(&key)?, Generator::new(&other)?];
        let references = generators.each_ref().map(Generator::reference);
        let rules = Rules::new(references.map(|reference| reference.bnf()), &letters);
        let trials = Trials { generators: &generators, letters: &letters, tails: None };
        let mut verdict = judge(&rules, &trials, 1);
        if self.with_trees && !matches!(verdict, Verdict::Different(_)) {
            let trials = Trials { tails: Some(references.map(grouping::tails)), ..trials };
            verdict = judge(&grouping::with_groups(&rules, references), &trials, 2);
        }
        Ok(Comparison { verdict, assumptions })
    }
}

/// Each token but the first is `letters_per_token` letters of the rules' words.
fn judge(rules: &Rules, trials: &Trials<'_>, letters_per_token: usize) -> Verdict {
    let (normal, can_prove) = (rules.clone().normal(), trials.letters.is_exact);
    // The end of the input is a letter that takes no room, so words with it are not texts.
    let is_exact = can_prove && !rules.mentions(Letter::END);
    let mut search = Search::new(&normal, trials, is_exact);
    let mut found = trials.word(&[]).or_else(|| search.run(SEARCHES[0]));
    if found.is_none() {
        if can_prove && proof::proves_same(rules) {
            return Verdict::Same;
        }
        found = search.run(SEARCHES[1]);
    }
    let shortest = rules.starts.map(|start| normal.shortest.of(&[Item::Rule(start)]));
    let none_below = shortest.into_iter().min().filter(|&it| is_exact && it != rules::NEVER);
    let up_to = search.clear.max(none_below.map_or(0, |it| it - 1)).div_ceil(letters_per_token);
    let deep = || {
        // The general parser's time for a token grows with the grammar.
        let slowness = 1 + normal.rules.bodies.values().len() / RULES_AT_FULL_SPEED;
        let mut room = ALL_EXAMPLES / slowness;
        let words = normal.sentence_for_each_body(LONGEST_EXAMPLE);
        let words = words.filter(|word| word.len() > search.clear);
        let mut words = words.map_while(|word| {
            room = room.checked_sub(word.len() * (1 + word.len() / 50))?;
            Some(word)
        });
        let found = words.find_map(|word| trials.word(&word));
        found.or_else(|| trials.random(RANDOM_BYTES[usize::from(!is_exact)] / slowness))
    };
    let Some(found) = found.or_else(deep) else {
        return Verdict::Undecided { up_to, in_every_spelling: is_exact };
    };
    // Over characters, the empty input is the only one without a token, and it has been tried.
    let by_characters =
        trials.generators.iter().all(|it| it.reference().grammar().is_over_characters());
    let fewest = if is_exact { up_to + 1 } else { usize::from(by_characters) };
    let is_shortest = |it: &Difference| it.tokens <= fewest;
    let found = if is_shortest(&found) { found } else { trials.shrink(found) };
    Verdict::Different(Difference { is_shortest: is_shortest(&found), ..found }.into())
}
