//! Settles which token wins where several match, so that each can be tried on its own.
//!
//! Each token gets an expression that matches only where a lexer would choose that token. So `<`
//! becomes `"<" ~ !"="`, and a name becomes `!reserved_word ~ letter+`.

use quartet_grammars::parts::{CharSet, Obstacle, Pattern, Table};

use super::{
    derived::derived,
    direct::direct,
    machine::{Machine, can_win},
    peg::Peg,
};

/// A token, or the skipped text. Between equal matches the earlier entrant wins.
pub(super) struct Entrant {
    pub(super) pattern: Pattern,
    pub(super) first: CharSet,
    /// For a literal: its text in small letters, and what matches it where it has no rival.
    pub(super) literal: Option<(String, Peg)>,
}

/// An entrant matches where none of `yields_to` does, and `body` does.
pub(super) struct Ruling {
    /// It is greater than that of all to which the entrant yields.
    pub(super) rank: usize,
    pub(super) yields_to: Vec<usize>,
    pub(super) body: Peg,
}

/// A ruling for each entrant, or the entrant for which there is none.
pub(super) fn settle(entrants: &[Entrant]) -> Result<Vec<Ruling>, (usize, Obstacle)> {
    let rivals = rivals(entrants)?;
    let mut rulings: Vec<Option<Ruling>> = entrants.iter().map(|_| None).collect();
    // A token yields only to those that are settled before it, so none waits for itself. Best are
    // those whose rivals are all settled, as they keep the shape that their author gave them.
    loop {
        let is_open = |&index: &usize| rulings[index].is_none();
        let open = || (0..entrants.len()).filter(is_open);
        let is_literal = |&index: &usize| entrants[index].literal.is_some();
        let next = (open().find(|&index| rivals[index].is_empty()))
            .or_else(|| open().find(|&index| !rivals[index].iter().any(is_open)))
            .or_else(|| open().find(is_literal))
            .or_else(|| open().next());
        let Some(index) = next else { return Ok(rulings.into_iter().flatten().collect()) };
        let is_outdone = |rival: &usize| is_open(rival) || is_literal(rival) && is_literal(&index);
        let (outdone, yields_to): (Vec<_>, _) = rivals[index].iter().copied().partition(is_outdone);
        let body = body(entrants, index, outdone).map_err(|obstacle| (index, obstacle))?;
        rulings[index] = Some(Ruling { rank: rulings.iter().flatten().count(), yields_to, body });
    }
}

/// Matches an entrant where none of `rivals` beats it.
fn body(entrants: &[Entrant], index: usize, mut rivals: Vec<usize>) -> Result<Peg, Obstacle> {
    let Entrant { pattern, literal, .. } = &entrants[index];
    let as_written = || literal.as_ref().map(|(_, peg)| peg.clone()).or_else(|| direct(pattern));
    if let Some(peg) = rivals.is_empty().then(as_written).flatten() {
        return Ok(peg);
    }
    let own = rivals.partition_point(|&rival| rival < index);
    rivals.insert(own, index);
    let patterns: Vec<&Pattern> = rivals.iter().map(|&one| &entrants[one].pattern).collect();
    derived(&Machine::new(&Table::of_tokens(&patterns)?, own))
}

/// For each entrant, in order, those that beat it on some text that it matches.
fn rivals(entrants: &[Entrant]) -> Result<Vec<Vec<usize>>, (usize, Obstacle)> {
    let mut rivals = vec![Vec::new(); entrants.len()];
    for (later, two) in entrants.iter().enumerate() {
        for (earlier, one) in entrants[..later].iter().enumerate() {
            let may_meet = match (&one.literal, &two.literal) {
                (Some((one, _)), Some((two, _))) => one.starts_with(two) || two.starts_with(one),
                _ => one.first.meets(&two.first),
            };
            if may_meet {
                let table = Table::of_tokens(&[&one.pattern, &two.pattern]);
                let table = table.map_err(|obstacle| (later, obstacle))?;
                rivals[later].extend(can_win(&table, 0, 1).then_some(earlier));
                rivals[earlier].extend(can_win(&table, 1, 0).then_some(later));
            }
        }
    }
    Ok(rivals)
}
