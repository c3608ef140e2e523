//! The trace of a reader's input.

use crate::{
    system::status::Result,
    text::{Message, grouped},
    views::html::{message, stepper},
    work::{lang::Lang, tracer::Tracer},
};

const MOST_STEPS: usize = 2000;

pub(super) fn draw(lang: &Lang, tracer: Tracer, text: &str) -> Result<String> {
    let mut steps = Vec::new();
    tracer.trace(lang, text, |step| {
        steps.push(step);
        steps.len() <= MOST_STEPS
    })?;
    let mut note = String::new();
    if steps.len() > MOST_STEPS {
        steps.truncate(MOST_STEPS);
        let title = format!("these are the first {} steps", grouped(MOST_STEPS as u64));
        note = message::alone(Message::note(title).help("`quartet trace` prints them all"));
    }
    let source = match tracer {
        Tracer::Hand => stepper::whole_parser(lang.name(), &steps),
        Tracer::Table => stepper::productions(lang.reference()?.bnf(), &steps),
    };
    Ok(stepper::draw(lang.name(), text, tracer.headings(), &steps, &source) + &note)
}
