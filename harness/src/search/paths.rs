//! A sentence for every production, and for every chain of up to three.

use fastrand::Rng;

use super::{Case, Coverage, FAMILY_LIMIT, Goal};
use crate::{
    generate::{Model, Style, rules::Place},
    symbols::{Per, ProductionId, RuleId},
};

const LONGEST_PATH: usize = 3;

/// A production, and the places above it.
pub(super) type Path = (Vec<Place>, ProductionId);

/// The paths of one production, and the longer ones. Their sentences are made when they are needed.
pub(super) fn all(model: &Model, totals: &mut Coverage) -> [Vec<Path>; 2] {
    let rules = &model.rules;
    let used = rules.heads().filter(|&head| rules.from_start.reaches(head));
    let productions: Vec<_> = used.flat_map(|head| rules.choices(head)).collect();
    totals.productions.total = productions.len();
    totals.paths.total = count_paths(model, &productions);

    let mut paths: Vec<Path> = productions.iter().map(|&p| (Vec::new(), p)).collect();
    let mut next = 0;
    while next < paths.len() && paths.len() < FAMILY_LIMIT {
        let (above, production) = paths[next].clone();
        next += 1;
        for place in places_in(model, production).filter(|_| above.len() + 1 < LONGEST_PATH) {
            let chain = [&above[..], &[place]].concat();
            paths.extend(rules.choices(place.child).map(|p| (chain.clone(), p)));
        }
    }
    paths.truncate(FAMILY_LIMIT.max(productions.len()));
    let longer = paths.split_off(productions.len());
    [paths, longer]
}

fn places_in(model: &Model, production: ProductionId) -> impl Iterator<Item = Place> {
    let places = &model.rules.places[model.rules.production(production).head];
    let first = places.partition_point(|place| place.production < production);
    let rest = places[first..].iter().copied();
    rest.take_while(move |place| place.production == production)
}

/// Counts the chains of two and three without listing them.
fn count_paths(model: &Model, productions: &[ProductionId]) -> usize {
    let rules = &model.rules;
    let choices: Per<RuleId, usize> = rules.heads().map(|n| rules.choices(n).count()).collect();
    let pairs_from = |places: &Vec<Place>| places.iter().map(|p| choices[p.child]).sum();
    let pairs: Per<RuleId, usize> = rules.places.values().iter().map(pairs_from).collect();
    let places = productions.iter().flat_map(|&p| places_in(model, p));
    places.map(|place| choices[place.child] + pairs[place.child]).sum()
}

pub(super) fn case(model: &Model, (above, last): &Path, rng: &mut Rng) -> Option<Case> {
    let rules = &model.rules;
    let last = rules.production(*last);
    let context = rules.context(above.first().map_or(last.head, |place| place.head))?;
    let terminals = context.around(&rules.frame(above).around(&rules.shortest(&last.symbols)));
    let style = if rng.bool() { Style::Wild } else { Style::Tidy };
    let text = model.write(&terminals, style, true, rng);
    let goal = if above.is_empty() { Goal::Production } else { Goal::Path };
    Some(Case { goal: model.reads_as(&text, terminals.into_iter()).then_some(goal), text })
}
