//! Proves that some symbols have every text that some others have.

use super::symbols::{Origin, Sym, Symbols};

/// `false` says only that no proof was found within so many `steps`.
pub(super) fn derives(
    symbols: &Symbols,
    mut wide: &[Sym],
    mut narrow: &[Sym],
    steps: &mut usize,
) -> bool {
    let is_exact =
        |symbol: &Sym| !matches!(symbol, Sym::Rule(it) if symbols.all[*it].origin == Origin::Vague);
    let Some(left) = steps.checked_sub(1) else { return false };
    *steps = left;
    while let ([earlier @ .., one], [others @ .., other]) = (wide, narrow)
        && one == other
        && is_exact(one)
    {
        (wide, narrow) = (earlier, others);
    }
    let (Some((first, later)), Some((wanted, then))) = (wide.split_first(), narrow.split_first())
    else {
        return narrow.is_empty() && symbols.is_nullable(wide) && wide.iter().all(is_exact);
    };
    if !is_exact(first) || !symbols.next(narrow, None).is_subset(&symbols.next(wide, None)) {
        return false;
    }
    if first == wanted && derives(symbols, later, then, steps) {
        return true;
    }
    if let Sym::Rule(rule) = *first
        && symbols.all[rule]
            .productions
            .iter()
            .any(|one| derives(symbols, &[one, later].concat(), narrow, steps))
    {
        return true;
    }
    let Sym::Rule(rule) = *wanted else { return false };
    let mut ways = symbols.all[rule].productions.iter();
    symbols.all[rule].origin == Origin::Choice
        && ways.all(|one| derives(symbols, wide, &[one, then].concat(), steps))
}
