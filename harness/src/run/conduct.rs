//! What a run says of each parser as a whole, and whether its processes can be believed.

use std::{mem, sync::PoisonError};

use super::tally::Tally;
use crate::{
    Example, Fault, Finding, Harness, ParserAnswer, ParserSummary, clock::Clock, judge::Conduct,
};

/// Asks a new process about each finding, since one that has fallen out of step gives each input
/// the verdict of another. If that has happened, a finding that is not confirmed is dropped.
pub(super) fn confirm(harness: &Harness<'_>, findings: &mut Vec<Finding>, clock: Clock<'_>) {
    let processes = || (0..harness.names().count()).filter_map(|parser| harness.process(parser));
    let is_in_step = || {
        processes().for_each(|process| process.restart());
        processes().all(|process| process.conduct().lock().is_ok_and(|c| c.out_of_step.is_none()))
    };
    if processes().next().is_none() {
        return;
    }
    findings.retain_mut(|finding| {
        let was_in_step = is_in_step();
        if finding.fault.is_slow() || finding.fault == Fault::Malformed {
            return true;
        } else if clock.is_late() || !finding.repeats {
            return was_in_step;
        }
        let parser = harness.parser_named(finding.examples[0].parser.as_deref());
        let (input, only) = (&finding.input, parser.filter(|_| finding.fault != Fault::Value));
        let trial = harness.ask(input, harness.truth(input), only, clock);
        let shows = trial.symptoms.iter().any(|symptom| symptom.fault == finding.fault);
        finding.repeats = shows || clock.is_late();
        finding.can_be_accepted &= finding.repeats;
        is_in_step() || shows
    });
}

/// Ends the parsers' processes. One that has answered out of step gets a finding for it.
pub(super) fn summaries(
    harness: &Harness<'_>,
    tally: &Tally,
    findings: &mut Vec<Finding>,
) -> Vec<ParserSummary> {
    let summary = |(parser, name): (usize, &str)| {
        let conduct = harness.process(parser).map(|process| {
            process.restart();
            mem::take(&mut *process.conduct().lock().unwrap_or_else(PoisonError::into_inner))
        });
        let Conduct { answered, skipped, abandoned, start_error, out_of_step } =
            conduct.unwrap_or_default();
        let blames = |finding: &&Finding| {
            finding.examples.iter().any(|example| example.parser.as_deref() == Some(name))
                || finding.answers.iter().any(|answer| answer.wrong && answer.parser == name)
        };
        if findings.iter().filter(blames).all(|finding| finding.fault != Fault::Malformed) {
            findings.splice(0..0, out_of_step.map(|input| surplus_reply(name, input)));
        }
        ParserSummary {
            name: name.to_owned(),
            failed: tally.failed(parser),
            findings: findings.iter().filter(blames).count(),
            skipped,
            skipped_all: skipped > 0 && answered == 0,
            cut_off: abandoned > 0,
            start_error,
        }
    };
    harness.names().enumerate().map(summary).collect()
}

fn surplus_reply(parser: &str, input: String) -> Finding {
    let text = "malformed reply: it answered this input or an earlier one twice".to_owned();
    let example = Example::new(Fault::Malformed, &input);
    Finding {
        fault: Fault::Malformed,
        input,
        similar: Vec::new(),
        answers: vec![ParserAnswer { parser: parser.to_owned(), text, wrong: true }],
        repeats: false,
        can_be_accepted: false,
        rules: Vec::new(),
        guessed_token: None,
        examples: vec![Example { parser: Some(parser.to_owned()), ..example }],
    }
}
