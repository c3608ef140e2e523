//! Finds rules that spell UTF-8 byte by byte, as some RFCs do. Read as code points, they match
//! only garbled text.

use std::ops::RangeInclusive;

use crate::{Warning, automata::pattern::Pattern, read::characters::CharRule};

/// The bytes that begin a character beyond ASCII, and those that go on with it.
const LEADS: RangeInclusive<char> = '\u{c0}'..='\u{fd}';
const TAILS: RangeInclusive<char> = '\u{80}'..='\u{bf}';

/// Through how many rules a byte may be named.
const MOST_STEPS: usize = 4;

/// A warning at the first rule in which a lead byte comes before a tail byte.
pub(super) fn warning(rules: &[CharRule]) -> Option<Warning> {
    let (leads, tails) = (Starting::new(rules, LEADS), Starting::new(rules, TAILS));
    let spells_bytes = |rule: &&CharRule| {
        let mut found = false;
        rule.body.for_each(&mut |part| {
            if let Pattern::Sequence(items) = part {
                found |= items.array_windows().any(|[one, next]| leads.has(one) && tails.has(next));
            }
        });
        found
    };
    let CharRule { name, span, .. } = rules.iter().find(spells_bytes)?;
    let message = format!(
        "`{name}` spells UTF-8 by its bytes, but numbers are read as code points, so it matches \
         no real text; write the characters' own range, such as `%x80-10FFFF`"
    );
    Some(Warning::new(message, *span))
}

/// What always starts with a character of some range.
struct Starting {
    range: RangeInclusive<char>,
    rules: Vec<bool>,
}

impl Starting {
    fn new(rules: &[CharRule], range: RangeInclusive<char>) -> Self {
        let mut known = Self { range, rules: vec![false; rules.len()] };
        for _ in 0..MOST_STEPS {
            known.rules = rules.iter().map(|rule| known.has(&rule.body)).collect();
        }
        known
    }

    fn has(&self, pattern: &Pattern) -> bool {
        match pattern {
            Pattern::Set(set) => {
                let mut ends = set.ranges().iter().flat_map(|&(low, high)| [low, high]);
                !set.is_empty() && ends.all(|end| self.range.contains(&end))
            }
            Pattern::Rule(rule) => self.rules[*rule],
            Pattern::Choice(parts) => parts.iter().all(|part| self.has(part)),
            _ => pattern.parts().first().is_some_and(|first| self.has(first)),
        }
    }
}
