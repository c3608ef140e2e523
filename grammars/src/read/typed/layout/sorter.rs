//! Goes through the statements of a file, and deals with those that start with a name and an arrow.

use std::collections::HashSet;

use super::{Definition, Head, Layout, habits::Habits};
use crate::{
    PieceKind,
    read::typed::lexeme::{DOUBLE_ARROWS, Kind, Lexeme, STRONG_ARROWS, span_of},
};

pub(super) struct Sorter<'h> {
    pub(super) layout: Layout,
    pub(super) habits: &'h Habits<'h>,
    /// The indent of the last definition, while lines may still be added to it.
    pub(super) open: Option<usize>,
    /// How many lines of prose have passed.
    pub(super) passage: usize,
    /// Whether a header such as `N = {S, A}` has been seen.
    has_sets: bool,
    /// The names that have been defined on a line without a bullet.
    displayed: HashSet<String>,
}

pub(super) fn sort(lexemes: &[Lexeme], habits: &Habits<'_>) -> Layout {
    let (layout, displayed) = (Layout::default(), HashSet::new());
    let mut sorter = Sorter { layout, habits, open: None, passage: 0, has_sets: false, displayed };
    let mut rest = lexemes;
    while !rest.is_empty() {
        rest = &rest[sorter.statement(rest)..];
    }
    let mut layout = sorter.layout;
    // given: P = { S -> a S,⏎S -> b }
    // reads: S = "a" S | "b" ;
    if let Some(last) = layout.definitions.last_mut().filter(|_| layout.in_set) {
        let close = last.body.pop_if(|close| close.is("}"));
        layout.record(PieceKind::Header, close.as_slice());
    }
    layout
}

impl Sorter<'_> {
    /// Takes one statement or line off the front of `rest`, and returns its length.
    fn statement(&mut self, rest: &[Lexeme]) -> usize {
        let first = &rest[0];
        if is_directive(first) {
            return self.directive(rest);
        }
        let head = if first.starts_line() { Head::starting_line(rest) } else { Head::at(rest) };
        let head = head.filter(|head| !self.is_alternative(head, first));
        let start = head.as_ref().map_or(0, |head| head.length);
        let length = self.statement_length(rest, start.max(1));
        let (line, body) = (&rest[..length], &rest[start..length]);
        match head {
            Some(head) if self.habits.is_derivation(&head) => {
                self.pass_over(PieceKind::Working, line)
            }
            Some(head) if self.is_prose(&head, line, body) => {
                self.pass_over(PieceKind::Prose, line)
            }
            Some(head) if self.is_rule(&head, first, body, rest.get(length)) => {
                self.layout.in_set |= line[..start].iter().any(|label| label.is("{"));
                self.doubt_arrow(&head);
                let label = line.partition_point(|it| it.span.end() <= head.name.span.start());
                self.layout.record(PieceKind::Label, &line[..label]);
                self.open = Some(first.indent.or(self.open).unwrap_or(0));
                self.displayed.extend((!is_bullet(first)).then(|| head.name.text.clone()));
                let (Head { name, arrow, .. }, passage) = (head, self.passage);
                self.layout.definitions.push(Definition {
                    name,
                    arrow,
                    body: body.into(),
                    passage,
                });
            }
            Some(head)
                if head.is_header() && !self.habits.is_used_twice(&head.name)
                    || !self.is_indented(first) =>
            {
                self.header(&head, line, body);
            }
            _ => self.loose_line(line),
        }
        // given: go;to -> a T⏎T -> b
        // reads: to = "a" T ; T = "b" ;
        // warns: before the rule
        if self.open.is_none()
            && rest.get(length).is_some_and(|next| !next.starts_line())
            && start == 0
        {
            self.layout
                .warn("this stands before the rule on its line, and is ignored", span_of(line));
        }
        // A comma between two rules on one line belongs to neither.
        let has_comma = rest.get(length).is_some_and(|next| next.is(",") && !next.starts_line());
        self.layout.record(PieceKind::Notation, &rest[length..length + usize::from(has_comma)]);
        length + usize::from(has_comma)
    }

    /// Whether a line that starts like a rule is the alternative that a bar has announced.
    // given: <c> ::= <o> < <o> |⏎<o> = <o>⏎<o> ::= n
    // reads: c = o "<" o | o "=" o ; o = "n" ;
    // given: s = go |⏎    x = s⏎  s = stop
    // reads: s = "go" | "x" "=" s | "stop" ;
    fn is_alternative(&self, head: &Head, first: &Lexeme) -> bool {
        let (Some(open), Some(rule)) = (self.open, self.layout.definitions.last()) else {
            return false;
        };
        let is_under_body = first.indent > Some(open + rule.name.text.chars().count() + 1);
        let has_rule = self.habits.is_head(&head.name) && !self.habits.is_usual(&head.arrow);
        rule.body.last().is_some_and(Lexeme::is_bar)
            && !first.after_gap
            && !head.is_strong()
            && (is_under_body || has_rule)
    }

    // given: S -> T⏎T -> a⏎T = S
    // reads: S = T ; T = "a" | S ;
    // warns: another arrow
    fn doubt_arrow(&mut self, head: &Head) {
        let is_awaited = self.open.is_some() && self.last_lexeme().is_some_and(Lexeme::is_bar);
        if !self.habits.is_usual(&head.arrow) && (is_awaited || self.habits.is_head(&head.name)) {
            let message = "this line is read as a rule, though it has another arrow than the rest; \
                           start it with `|` if it is an alternative of the rule above";
            self.layout.warn(message, head.name.span.to(head.arrow.span));
        }
    }

    /// To the end of the line, or to where another rule or a directive starts on it.
    // given: S -> A B, A -> a, B -> C    C -> c
    // reads: S = A B ; A = "a" ; B = C ; C = "c" ;
    fn statement_length(&self, rest: &[Lexeme], from: usize) -> usize {
        let Habits { quoted, terminated, weak_arrow, .. } = *self.habits;
        let starts_rule = |at: usize| {
            let head = Head::at(&rest[at..]).filter(|_| !rest[at].starts_line());
            head.is_some_and(|head| {
                self.habits.is_usual(&head.arrow)
                    && (head.length == 2 || quoted)
                    && !head.arrow.starts_line()
            })
        };
        let ends_here = |&at: &usize| {
            let (before, next) = (&rest[at - 1], &rest[at]);
            let has_ended =
                before.is_any(&[";", "."]) && (terminated || quoted || weak_arrow.is_none());
            let is_next_column = weak_arrow.is_none()
                && at > from
                && !before.is_bar()
                && (next.kind == Kind::Angled || next.text.starts_with(char::is_uppercase))
                && next.span.start() > before.span.end() + 2
                && rest.get(at + 1).is_some_and(|arrow| arrow.is_any(STRONG_ARROWS));
            next.starts_line()
                || is_directive(next)
                || (has_ended || is_next_column) && starts_rule(at)
                || next.is(",") && from > 1 && weak_arrow.is_none() && starts_rule(at + 1)
        };
        (from..rest.len()).find(ends_here).unwrap_or(rest.len())
    }

    pub(super) fn is_indented(&self, first: &Lexeme) -> bool {
        let is_ended = self.last_lexeme().is_some_and(|last| last.is_any(&[";", "."]));
        self.open.is_some_and(|open| first.indent > Some(open))
            && !(is_ended && self.habits.terminated)
    }

    pub(super) fn last_lexeme(&self) -> Option<&Lexeme> {
        let definition = self.layout.definitions.last()?;
        definition.body.last().or(Some(&definition.arrow))
    }

    /// Whether a line is prose, though it has an arrow.
    fn is_prose(&self, head: &Head, line: &[Lexeme], body: &[Lexeme]) -> bool {
        let habits = self.habits;
        // given: S -> a S | b⏎Notice how S -> a S recurs
        // reads: S = "a" S | "b" ;
        let last_word = head.name.text.rsplit(' ').next().unwrap_or_default();
        let is_capitalised = head.name.text.starts_with(char::is_uppercase);
        let is_long = head.name.text.matches(' ').count() > 1 && is_capitalised;
        let quotes_rule = self.displayed.contains(last_word)
            && (is_long || habits.is_document || head.arrow.is_any(DOUBLE_ARROWS));
        // given: `S → a`⏎1. every rule → one function
        // reads: S = "a" ;
        // warns: looks like a rule
        let is_slide = habits.is_document && !body.iter().any(|name| habits.is_head(name));
        let is_phrase = head.is_phrase() && head.is_strong() && (quotes_rule || is_slide);
        // given: $S \to a$⏎- $S \to \text{parse\_s}$
        // reads: S = "a" ;
        // warns: looks like a rule
        let is_aside =
            habits.is_document && is_bullet(&line[0]) && self.displayed.contains(&head.name.text);
        // given: Note: the next line is a rule.⏎S : a S | b
        // reads: S = "a" S | "b" ;
        let is_note = head.is_caption()
            && !head.is_header()
            && !habits.is_used_twice(&head.name)
            && habits.is_sentence(line);
        is_phrase || is_aside || is_note
    }

    fn is_rule(&self, head: &Head, first: &Lexeme, body: &[Lexeme], next: Option<&Lexeme>) -> bool {
        let habits = self.habits;
        let is_used = habits.is_used_twice(&head.name);
        let goes_on = next.is_some_and(Lexeme::is_bar);
        let uses_rule = body.iter().any(|name| habits.is_head(name));
        if head.is_sentence() {
            return false;
        }
        // given: Tokens = a b⏎Rules = "a"⏎      | "b"
        // reads: Rules = "a" | "b" ;
        if habits.is_usual(&head.arrow) {
            // given: grammar = rule { rule }⏎rule = "a"
            // reads: grammar = rule { rule } ; rule = "a" ;
            let is_list = head.arrow.is_any(&[":", "="])
                && (head.is_header() && !head.names_start())
                && (head.lists_rules() || !uses_rule);
            let is_ended = habits.terminated && body.iter().any(|last| last.is(";"));
            return is_used || !is_list || is_ended || goes_on;
        }
        // given: S -> n⏎n = /[0-9]+/
        // reads: S = n ;
        if body.first().is_some_and(|first| first.kind == Kind::Pattern) {
            return true;
        }
        if head.is_strong() || self.is_indented(first) {
            return !self.is_indented(first);
        }
        // given: $S \to n$⏎n = [0-1]⏎x = S + 1
        // reads: S = n ; n = "0" | "1" ;
        // warns: ignored
        if habits.is_document && habits.weak_arrow.is_none() {
            return habits.is_mentioned(&head.name)
                && !habits.is_head(&head.name)
                && !head.is_caption();
        }
        // What is left has another arrow than most lines, and is often a header.
        // given: list : item⏎  | list item⏎item ::= a⏎FIRST = {a}
        // reads: list = item | list item ; item = "a" ;
        let is_first = self.layout.definitions.is_empty();
        let is_set = body.first().is_some_and(|open| open.is("{") || is_first && open.is("("));
        let has_choice = goes_on || body.iter().any(Lexeme::is_bar);
        let is_declaration = is_set
            || head.is_header()
            || is_first && (self.has_sets || self.is_alphabet(head))
            || is_first && head.is_caption() && !(has_choice && uses_rule);
        let is_linked = is_used || uses_rule && (has_choice || !head.is_caption());
        !is_declaration && (is_linked || habits.terminated && !head.is_caption())
    }

    /// Whether this is a header such as `N = S A B`, which lists symbols without braces.
    fn is_alphabet(&self, head: &Head) -> bool {
        head.names_alphabet() && !self.habits.is_head(&head.name)
    }

    // given: N = {T, U}⏎Terminals: a⏎S = U⏎T -> a⏎U -> T
    // reads: U = T ; T = "a" ;
    fn header(&mut self, head: &Head, line: &[Lexeme], body: &[Lexeme]) {
        let is_opened = body.first().is_some_and(Lexeme::is_opener);
        let is_set = is_opened || self.is_alphabet(head);
        let names_start = head.names_start() || self.has_sets && head.name.text == "S";
        let has_arrow = body.get(1).is_some_and(|arrow| self.habits.is_usual(arrow));
        self.has_sets |= is_set;
        self.layout.in_set |= is_opened && body.len() == 1;
        match body.iter().find(|name| name.is_name() || name.kind == Kind::Quoted) {
            Some(name) if names_start && (self.habits.is_head(name) || body.len() == 1) => {
                self.layout.start = Some(name.clone());
                self.layout.record(PieceKind::Directive, line);
            }
            // given: S = ( 'a' | T ) 'b'⏎T -> 'c'
            // reads: T = "c" ;
            // warns: ignored
            _ if (head.is_header() || is_set) && is_list(body) && !has_arrow => {
                self.layout.record(PieceKind::Header, line);
            }
            _ => self.leave_out(line),
        }
        self.open = None;
    }

    fn directive(&mut self, rest: &[Lexeme]) -> usize {
        let arguments = rest[1..].iter().take_while(|next| !next.starts_line() && !next.is(";"));
        let length = 1 + arguments.count();
        self.open = None;
        self.layout.directives.push(rest[..length].to_vec());
        let length = length + usize::from(rest.get(length).is_some_and(|next| next.is(";")));
        self.layout.record(PieceKind::Directive, &rest[..length]);
        length
    }
}

/// Yacc's `%prec` stands inside a rule.
fn is_directive(lexeme: &Lexeme) -> bool {
    lexeme.kind == Kind::Directive && lexeme.text != "prec"
}

/// Whether the right of a header lists symbols. Only among commas is a bar one of them, or may a
/// bracket stay open for the next line.
fn is_list(body: &[Lexeme]) -> bool {
    let is_closed = body.len() < 2 || !body[0].is_opener() || body.iter().any(Lexeme::is_closer);
    body.iter().any(|comma| comma.is(",")) || is_closed && !body.iter().any(Lexeme::is_bar)
}

fn is_bullet(lexeme: &Lexeme) -> bool {
    lexeme.is_any(&["-", "*", "•", "·", "–"])
}
