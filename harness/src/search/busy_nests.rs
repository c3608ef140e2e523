//! Deep nests with something going on at every level, as in `a=1+1*(a=1+1*(…`, and an error at the
//! bottom. A parser that retries a failed alternative takes exponential time on these.

use fastrand::Rng;

use crate::{
    generate::{
        Model,
        rules::{Frame, Place},
    },
    symbols::Symbol,
};

const NESTS: usize = 40;
const LEVELS: usize = 48;

/// How far a walk may wander, in places, before it takes the shortest way back.
const LONGEST_WALK: usize = 10;

pub(super) fn cases(model: &Model, rng: &mut Rng) -> Vec<String> {
    let rules = &model.rules;
    let places = rules.all_places();
    let openers: Vec<_> = places.filter(|p| rules.opens_level(p) && rules.recurs(p)).collect();
    let mut cases = Vec::new();
    for (number, &opener) in openers.into_iter().cycle().take(NESTS).enumerate() {
        let Some((round, context)) = walk(model, opener, rng).zip(rules.context(opener.head))
        else {
            continue;
        };
        let levels = round.iter().filter(|place| rules.opens_level(place)).count();
        let nest = frame(model, &round, rng).repeated(LEVELS / levels);
        let bottom = rules.shortest(&[Symbol::Nonterminal(opener.head)]);
        let terminals = match number % 5 {
            0 => context.around(&nest.around(&bottom)),
            1 => [context.before, nest.before].concat(),
            2 => [context.before, nest.before, bottom].concat(),
            3 => context.around(&nest.around(&[])),
            _ => context.around(&nest.around(&bottom.repeat(2))),
        };
        cases.push(model.vocabulary.plainly(&terminals));
    }
    cases
}

/// A random way from the opener's rule, through the opener, and back to that rule.
fn walk(model: &Model, opener: Place, rng: &mut Rng) -> Option<Vec<Place>> {
    let rules = &model.rules;
    let (mut round, mut at) = (vec![opener], opener.child);
    while round.len() < LONGEST_WALK && at != opener.head {
        // Later places have more before them, so the later of two is taken.
        let onward: Vec<_> = rules.places[at].iter().filter(|place| rules.recurs(place)).collect();
        let picks = [rng.choice(&onward)?, rng.choice(&onward)?];
        let place = **picks.into_iter().max_by_key(|place| place.position)?;
        round.push(place);
        at = place.child;
    }
    round.extend(rules.routes_from(at).to(opener.head)?);
    Some(round)
}

/// The text round the end of a chain of places, with any short text for each symbol.
fn frame(model: &Model, chain: &[Place], rng: &mut Rng) -> Frame {
    let mut frame = Frame::default();
    for place in chain {
        let symbols = &model.rules.production(place.production).symbols;
        for &symbol in &symbols[..place.position] {
            frame.before.extend(model.random_terminals(symbol, 0, rng));
        }
        frame.after.splice(0..0, model.rules.shortest(&symbols[place.position + 1..]));
    }
    frame
}
