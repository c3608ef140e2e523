//! Puts what a hand-written parser does into words.

use std::ops::Range;

use quartet_grammars::SyntaxError;
use quartet_parsers::{
    Language,
    study::{self, Event},
};

use super::{Step, StepKind};
use crate::text::escape;

pub(crate) const HEADINGS: &[&str] = &["token", "parser"];

// The most characters shown.
const LONGEST_TOKEN: usize = 16;
const LONGEST_TREE: usize = 72;

pub(crate) fn trace(
    language: &Language,
    text: &str,
    mut observe: impl FnMut(Step) -> bool,
) -> Option<SyntaxError> {
    let mut narrator = Narrator { text, token: None, calls: Vec::new() };
    let mut wanted = true;
    let parsed = study::trace(language, text, |event| {
        wanted = wanted && narrator.tell(event).is_none_or(&mut observe);
    });
    parsed.err()
}

struct Narrator<'t> {
    text: &'t str,
    token: Option<Range<usize>>,
    /// The functions that are running, and the token that each was called at.
    calls: Vec<(&'static str, Option<Range<usize>>)>,
}

impl Narrator<'_> {
    fn tell(&mut self, event: Event) -> Option<Step> {
        match event {
            Event::Token(next) => {
                let read = || self.step(StepKind::Read, format!("reads {}", self.token_text()));
                let step = self.token.is_some().then(read);
                // To the lexer, an invalid token is one byte.
                let start = self.text.floor_char_boundary(next.start());
                self.token = Some(start..self.text.ceil_char_boundary(next.end()));
                step
            }
            Event::Call { function, floor } => {
                let floor = floor.map(|level| format!("(floor {level})")).unwrap_or_default();
                let step = self.step(StepKind::Enter, format!("{function}{floor}"));
                self.calls.push((function, self.token.clone()));
                Some(Step { function, ..step })
            }
            Event::Compare { level, floor, binds_tighter } => {
                let action = match binds_tighter {
                    true => format!("level {level} is above floor {floor}: takes the operator"),
                    false => {
                        format!("level {level} is not above floor {floor}: leaves the operator")
                    }
                };
                Some(self.step(StepKind::Compare, action))
            }
            Event::Return(tree) => {
                let read_nothing = self.calls.last()?.1 == self.token;
                let action = match tree.map(|tree| tree.to_string()) {
                    Some(tree) => {
                        format!("returns {}", escape::line(escape::shortened(&tree, LONGEST_TREE)))
                    }
                    None if read_nothing => "returns, having read nothing".to_owned(),
                    None => "returns".to_owned(),
                };
                Some(self.leave(StepKind::Return, action))
            }
            Event::Fail => Some(self.leave(StepKind::Fail, "fails".to_owned())),
            _ => None,
        }
    }

    fn leave(&mut self, kind: StepKind, action: String) -> Step {
        let step = self.step(kind, action);
        self.calls.pop();
        step
    }

    fn step(&self, kind: StepKind, action: String) -> Step {
        let function = self.calls.last().map_or("", |(function, _)| function);
        let token = self.token.clone().unwrap_or_default();
        let (state, depth) = (vec![self.token_text()], self.calls.len());
        Step { token, state, depth, action, kind, function, productions: 0..0 }
    }

    fn token_text(&self) -> String {
        match &self.text[self.token.clone().unwrap_or_default()] {
            "" => "<end>".to_owned(),
            token => escape::line(escape::shortened(token, LONGEST_TOKEN)).to_string(),
        }
    }
}
