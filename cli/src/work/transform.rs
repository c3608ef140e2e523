//! Rewriting a grammar, and telling the user what could not be done.

use quartet_grammars::{Grammar, Transformation, Transformed};

use crate::{
    system::report,
    text::{Message, Source},
};

pub(crate) const ALL: [Transformation; 4] = [
    Transformation::WriteLevels,
    Transformation::RemoveLeftRecursion,
    Transformation::LeftFactor,
    Transformation::ToBnf,
];

/// The result and its shortfalls, which also go to standard error.
pub(crate) fn transform(grammar: &Grammar, steps: &[Transformation]) -> (Grammar, Vec<String>) {
    let (mut grammar, mut shortfalls) = (grammar.clone(), Vec::new());
    for &step in steps {
        let result = grammar.transform(step);
        let flag = step.name();
        let warnings =
            result.shortfalls.iter().map(|why| Message::warning(format!("--{flag}: {why}")));
        let dropped =
            |line| Message::note(format!("`{line}` is left out, as its rule has changed"));
        report::some(warnings.chain(result.dropped.iter().map(dropped)), &Source::default());
        shortfalls.extend(result.shortfalls);
        grammar = result.grammar;
    }
    (grammar, shortfalls)
}

/// Each of `steps` applied to the result of the one before it, with how it was done.
pub(crate) fn in_steps(
    grammar: &Grammar,
    steps: &[Transformation],
) -> Vec<(Transformation, Transformed)> {
    let mut chain: Vec<(Transformation, Transformed)> = Vec::new();
    for &step in steps {
        let latest = chain.last().map_or(grammar, |(_, result)| &result.grammar);
        chain.push((step, latest.transform_in_steps(step)));
    }
    chain
}
