//! The lines that start no rule. Each goes on with the rule above it, is prose, or is a fault.

use super::{heads::label_length, sorter::Sorter};
use crate::{
    GrammarError, PieceKind,
    read::typed::lexeme::{DOUBLE_ARROWS, Kind, Lexeme, STRONG_ARROWS, span_of},
};

impl Sorter<'_> {
    pub(super) fn loose_line(&mut self, line: &[Lexeme]) {
        let (number, line) = line.split_at(self.number_length(line));
        self.layout.record(PieceKind::Label, number);
        let first = Lexeme { indent: number.first().unwrap_or(&line[0]).indent, ..line[0].clone() };
        let line = &[&[first], &line[1..]].concat()[..];
        let (habits, first) = (self.habits, &line[0]);
        if habits.is_answer(line) {
            return self.pass_over(PieceKind::Working, line);
        }
        let (Some(last), Some(_)) = (self.last_lexeme(), self.open) else {
            return self.outside_rules(line);
        };
        let is_ended = last.is_any(&[";", "."]) && (habits.terminated || habits.quoted);
        let is_unfinished = last.is_bar() || last.is_arrow() || last.is(",");
        if self.is_remark(line) {
            self.leave_out(line);
        } else if self.surely_goes_on(first, last, is_ended) {
            self.extend(line);
        } else if first.after_gap && !is_unfinished && !self.lacks_arrow(line) {
            // given: S -> u S | v⏎⏎u u v
            // reads: S = "u" S | "v" ;
            // warns: ignored
            self.outside_rules(line);
        } else if is_unfinished && !first.after_gap && !is_ended {
            // given: S -> go S |⏎stop now
            // reads: S = "go" S | "stop" "now" ;
            self.extend(line);
        } else if !habits.is_grammatical(line) || habits.is_document {
            self.leave_out(line);
        } else if is_ended && habits.quoted || self.lacks_arrow(line) {
            // given: S -> a T⏎U a S
            // fails: expected a rule
            self.refuse(line);
        } else {
            // given: S -> b | a S⏎a
            // reads: S = "b" | "a" S "a" ;
            // warns: continues the rule above
            if !is_unfinished {
                let message = "this line has no arrow, so it continues the rule above; \
                               put `|` before it if it is an alternative";
                self.layout.warn(message, span_of(line));
            }
            self.extend(line);
        }
    }

    /// The length of an alternative's number.
    // given: 1. E -> E + n⏎2.    | n
    // reads: E = E "+" "n" | "n" ;
    fn number_length(&self, line: &[Lexeme]) -> usize {
        let label = label_length(line).filter(|&label| {
            line[..label].iter().any(Lexeme::is_number)
                && line.get(label).is_some_and(Lexeme::is_bar)
                && line[0].indent <= self.open.map(|open| open + 1)
                && self.last_lexeme().is_some_and(|last| !last.is_bar() && !last.is_arrow())
        });
        label.unwrap_or(0)
    }

    /// Whether a line is a sentence of its own. A description may go on in small letters.
    // given: S -> a sequence of any⏎  letters that stand for the name of a comet
    // reads: S = "a sequence of any letters that stand for the name of a comet" ;
    // warns: description
    fn is_remark(&self, line: &[Lexeme]) -> bool {
        let first = &line[0];
        let goes_on = self.is_indented(first) && !first.after_gap;
        self.habits.is_sentence(line)
            && (!goes_on || first.text.starts_with(char::is_uppercase) && line.len() > 6)
    }

    // given: S -> a⏎     S⏎| b⏎-> c (⏎S )
    // reads: S = "a" S | "b" | "c" "(" S ")" ;
    fn surely_goes_on(&self, first: &Lexeme, last: &Lexeme, is_ended: bool) -> bool {
        let habits = self.habits;
        let is_alternative = first.is_bar() || habits.is_usual(first);
        let is_awaited = habits.terminated
            || last.is_opener()
            || first.is_any(&[";", ".", ","])
            || first.is_closer();
        // given: N ::= any one of these digits:⏎⏎[0-1]
        // reads: N = "0" | "1" ;
        let is_announced = last.is(":") && first.kind == Kind::Set;
        let is_apart = habits.is_document && first.after_gap;
        is_alternative
            || is_announced
            || !is_apart && (is_awaited && !is_ended || self.is_indented(first))
    }

    fn extend(&mut self, line: &[Lexeme]) {
        // given: S = "a" ;⏎  | "b" ;
        // reads: S = "a" | "b" ;
        let is_ended =
            self.habits.quoted && self.last_lexeme().is_some_and(|last| last.is_any(&[";", "."]));
        let repeats_arrow = self.habits.is_usual(&line[0]);
        if let Some(definition) = self.layout.definitions.last_mut() {
            let end = definition.body.pop_if(|_| is_ended && line[0].is_bar());
            definition.body.extend(repeats_arrow.then(|| line[0].turned(Kind::Notation, "|")));
            definition.body.extend_from_slice(&line[usize::from(repeats_arrow)..]);
            self.layout.record(PieceKind::Notation, end.as_slice());
        }
    }

    fn outside_rules(&mut self, line: &[Lexeme]) {
        let habits = self.habits;
        let is_notation = |mark: &Lexeme| mark.is_bar() || mark.is_any(STRONG_ARROWS);
        match line {
            // given: U⏎T -> a⏎U -> T
            // reads: U = T ; T = "a" ;
            [name]
                if self.layout.definitions.is_empty()
                    && habits.is_head(name)
                    && !habits.is_document =>
            {
                self.layout.start.get_or_insert_with(|| name.clone());
                self.layout.record(PieceKind::Directive, line);
            }
            [step, ..] if step.is_any(DOUBLE_ARROWS) => self.pass_over(PieceKind::Working, line),
            // given: | a⏎S -> b
            // fails: expected a rule
            _ if line.iter().any(is_notation)
                && habits.is_grammatical(line)
                && !habits.is_document =>
            {
                self.refuse(line);
            }
            _ => self.leave_out(line),
        }
    }

    /// Whether a line starts with what looks like a rule's name, though no rule has it.
    // given: Slide 1⏎S -> a T⏎⏎Slide 2⏎T -> b
    // reads: S = "a" T ; T = "b" ;
    // warns: ignored
    fn lacks_arrow(&self, line: &[Lexeme]) -> bool {
        let name = &line[0];
        let is_like_head = name.kind == Kind::Angled
            || name.kind == Kind::Word && name.text.starts_with(char::is_uppercase);
        let is_awaited = self.last_lexeme().is_some_and(|last| last.is_bar() || last.is_arrow());
        let is_meant_as_head =
            !self.habits.is_head(name) || line.iter().any(|mark| mark.is_any(STRONG_ARROWS));
        !line[1..].iter().all(Lexeme::is_number) && is_like_head && is_meant_as_head && !is_awaited
    }

    fn refuse(&mut self, line: &[Lexeme]) {
        let message = "expected a rule here: a name, then an arrow such as `=`, `->` or `::=`; \
                       start the line with `#` if it is no rule";
        self.layout.fault.get_or_insert_with(|| GrammarError::new(message, span_of(line)));
    }

    /// Passes over a line, with a warning if it may have been meant as a part of the grammar.
    // given: Exercise 3⏎S -> a tail⏎⏎tail is b or c
    // reads: S = "a" "tail" ;
    // warns: ignored
    // given: List [ Item ]⏎Item -> a
    // reads: Item = "a" ;
    // warns: ignored
    pub(super) fn leave_out(&mut self, line: &[Lexeme]) {
        let (habits, first) = (self.habits, &line[0]);
        let is_undefined = first.is_name()
            && !first.is_number()
            && habits.is_used_twice(first)
            && !habits.is_head(first);
        let has_notation = line.iter().any(|it| it.is_bar() || it.is_single_arrow());
        let lacks_arrow = !habits.is_head(first)
            && line[1..].iter().any(|name| habits.is_head(name))
            && habits.is_grammatical(&line[1..]);
        let is_like_rule = if habits.is_document {
            first.is_bar() || has_notation && is_undefined
        } else {
            let is_among_rules = !self.layout.definitions.is_empty();
            has_notation || is_among_rules && (is_undefined || habits.is_grammatical(line))
        };
        // A row of small words right under a rule may be its keywords.
        let is_under_rule = self.open.is_some() && !first.after_gap;
        let is_written_out = first.text.starts_with(char::is_uppercase)
            || line[line.len() - 1].is_any(&[".", ":", "?"]);
        let is_sentence = habits.is_sentence(line) && (is_written_out || !is_under_rule);
        if (is_like_rule || lacks_arrow || is_under_rule) && !is_sentence {
            let message =
                "this line is no rule, and is ignored; start it with `#` if that is right";
            self.layout.warn(message, span_of(line));
        }
        self.pass_over(PieceKind::Prose, line);
    }

    pub(super) fn pass_over(&mut self, kind: PieceKind, line: &[Lexeme]) {
        self.open = None;
        self.passage += 1;
        self.layout.record(kind, line);
    }
}
