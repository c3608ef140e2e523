//! The part of the report that says which of two operators takes the operand between them.

use quartet_grammars::{Grouping, Settled};

use super::{layout::listed, report::Report};

/// For each alternative that ends with an operand, what happens when another could take that too.
pub(super) fn rows(report: &Report<'_>) -> Vec<Vec<String>> {
    let outcomes = [
        (Grouping::Left, "ends before"),
        (Grouping::Right, "gives way to"),
        (Grouping::Neither, "cannot meet"),
    ];
    let has_same_first = |one: &Settled, next: &Settled| {
        (one.productions[0], &one.alternatives[0]) == (next.productions[0], &next.alternatives[0])
    };
    let mut rows = Vec::new();
    for pairs in report.analysis.settled().chunk_by(has_same_first) {
        let mut first = pairs[0].alternatives[0].clone();
        for (grouping, words) in outcomes {
            let seconds = pairs.iter().filter(|pair| pair.grouping == grouping);
            let seconds = listed(seconds.map(|pair| &pair.alternatives[1]), ",  ");
            if !seconds.is_empty() {
                rows.push(vec![std::mem::take(&mut first), words.into(), seconds]);
            }
        }
    }
    rows
}
