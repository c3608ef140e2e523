//! Sorts the lines of a file into rules, their continuations, directives, headers and prose.

use std::collections::{HashMap, HashSet};

use super::{
    Warning,
    heads::{Head, label_length, usual_weak_arrow},
    lexeme::{Kind, Lexeme, STRONG_ARROWS, span_of},
};
use crate::GrammarError;

/// One definition of a name, not yet parsed.
pub(super) struct Definition {
    pub(super) name: Lexeme,
    pub(super) arrow: Lexeme,
    pub(super) body: Vec<Lexeme>,
}

#[derive(Default)]
pub(super) struct Layout {
    pub(super) definitions: Vec<Definition>,
    /// Each directive with its arguments.
    pub(super) directives: Vec<Vec<Lexeme>>,
    /// The start rule, if a header names it.
    pub(super) start: Option<Lexeme>,
    /// Whether the rules are the members of a set, as after `P = {`.
    pub(super) in_set: bool,
    pub(super) warnings: Vec<Warning>,
    /// The first line that is meant as a part of the grammar but fits nowhere.
    pub(super) fault: Option<GrammarError>,
}

impl Layout {
    pub(super) fn new(lexemes: Vec<Lexeme>, quoted: bool) -> Self {
        let mut sorter = Sorter::new(&lexemes, quoted);
        let mut rest = &lexemes[..];
        while !rest.is_empty() {
            rest = &rest[sorter.statement(rest)..];
        }
        sorter.finish()
    }

    /// The lexemes of every right-hand side.
    pub(super) fn lexemes(&self) -> impl Iterator<Item = &Lexeme> {
        self.definitions.iter().flat_map(|definition| &definition.body)
    }

    pub(super) fn heads(&self) -> HashSet<String> {
        self.definitions.iter().map(|definition| definition.name.text.clone()).collect()
    }

    /// Whether quoted terminals outnumber the bare marks that could only be terminals.
    pub(super) fn quotes_terminals(&self) -> bool {
        let is_terminal = |lexeme: &&Lexeme| {
            lexeme.kind == Kind::Mark
                && !lexeme.text.chars().all(|c| "()[]{}?*+,;.…-/~".contains(c))
        };
        // In `string -> " characters "` the quotes are themselves the terminals.
        let is_padded = |lexeme: &&Lexeme| {
            lexeme.text.starts_with(' ') && lexeme.text.ends_with(' ') && lexeme.text.len() > 2
        };
        let quoted = self
            .lexemes()
            .filter(|lexeme| lexeme.kind == Kind::Quoted && !is_padded(lexeme))
            .count();
        quoted > 0 && quoted >= self.lexemes().filter(is_terminal).count()
    }
}

struct Sorter<'l> {
    layout: Layout,
    quoted: bool,
    /// The weak arrow that rules are written with, if they do not use strong ones.
    weak_arrow: Option<&'static str>,
    /// Whether rules end in `;` or `.`, rather than at a line end.
    terminated: bool,
    /// How often each name is written.
    uses: HashMap<&'l str, usize>,
    /// The names that start a line and have the usual arrow.
    heads: HashSet<String>,
    /// The indent of the last definition, while lines may still be added to it.
    open: Option<usize>,
    /// Whether a header such as `N = {S, A}` has been seen.
    has_sets: bool,
}

impl<'l> Sorter<'l> {
    fn new(lexemes: &'l [Lexeme], quoted: bool) -> Self {
        let line_starts = (0..lexemes.len()).filter(|&index| lexemes[index].starts_line());
        let heads: Vec<Head> =
            line_starts.filter_map(|at| Head::starting_line(&lexemes[at..])).collect();
        let lines = lexemes.chunk_by(|_, next| !next.starts_line());
        let ended = lines.filter(|line| line[line.len() - 1].is_any(&[";", "."])).count();
        let mut sorter = Self {
            layout: Layout::default(),
            quoted,
            weak_arrow: usual_weak_arrow(&heads),
            terminated: ended * 3 > heads.len() * 2,
            uses: HashMap::new(),
            heads: HashSet::new(),
            open: None,
            has_sets: false,
        };
        for name in lexemes.iter().filter(|lexeme| lexeme.is_name()) {
            *sorter.uses.entry(&name.text).or_default() += 1;
        }
        let usual = heads.into_iter().filter(|head| sorter.is_usual(&head.arrow));
        sorter.heads = usual.map(|head| head.name.text).collect();
        sorter
    }

    fn is_usual(&self, arrow: &Lexeme) -> bool {
        self.weak_arrow.map_or_else(|| arrow.is_any(STRONG_ARROWS), |weak| arrow.is(weak))
    }

    fn is_used_twice(&self, name: &Lexeme) -> bool {
        self.uses.get(name.text.as_str()).is_some_and(|&uses| uses > 1)
    }

    /// Takes one statement or line off the front of `rest`, and returns its length.
    fn statement(&mut self, rest: &[Lexeme]) -> usize {
        let first = &rest[0];
        if first.kind == Kind::Directive && first.text != "prec" {
            return self.directive(rest);
        }
        let head = if first.starts_line() { Head::starting_line(rest) } else { Head::at(rest) };
        let start = head.as_ref().map_or(0, |head| head.length);
        let length = self.statement_length(rest, start.max(1));
        let (line, body) = (&rest[..length], &rest[start..length]);
        match head {
            Some(head) if self.is_rule(&head, first, body, rest.get(length)) => {
                self.layout.in_set |= line[..start].iter().any(|label| label.is("{"));
                self.open = Some(first.indent.or(self.open).unwrap_or(0));
                let (name, arrow, body) = (head.name, head.arrow, body.to_vec());
                self.layout.definitions.push(Definition { name, arrow, body });
            }
            Some(head)
                if head.is_header() && !self.is_used_twice(&head.name)
                    || !self.is_indented(first) =>
            {
                self.header(&head, line, body);
            }
            _ => self.loose_line(line),
        }
        // A comma between two rules on one line belongs to neither.
        let has_comma = rest.get(length).is_some_and(|next| next.is(",") && !next.starts_line());
        length + usize::from(has_comma)
    }

    /// To the end of the line, or to where another rule or a directive starts on it.
    fn statement_length(&self, rest: &[Lexeme], from: usize) -> usize {
        let starts_rule = |at: usize| {
            let head = Head::at(&rest[at..]).filter(|_| !rest[at].starts_line());
            head.is_some_and(|head| {
                self.is_usual(&head.arrow)
                    && (head.length == 2 || self.quoted)
                    && !head.arrow.starts_line()
            })
        };
        let ends_here = |&at: &usize| {
            rest[at].starts_line()
                || rest[at].kind == Kind::Directive && rest[at].text != "prec"
                || rest[at - 1].is_any(&[";", "."])
                    && (self.terminated || self.quoted || self.weak_arrow.is_none())
                    && starts_rule(at)
                || rest[at].is(",") && self.weak_arrow.is_none() && starts_rule(at + 1)
        };
        (from..rest.len()).find(ends_here).unwrap_or(rest.len())
    }

    fn is_indented(&self, first: &Lexeme) -> bool {
        let is_ended = self.last_lexeme().is_some_and(|last| last.is_any(&[";", "."]));
        self.open.is_some_and(|open| first.indent > Some(open)) && !(is_ended && self.terminated)
    }

    fn last_lexeme(&self) -> Option<&Lexeme> {
        let definition = self.layout.definitions.last()?;
        definition.body.last().or(Some(&definition.arrow))
    }

    fn is_rule(&self, head: &Head, first: &Lexeme, body: &[Lexeme], next: Option<&Lexeme>) -> bool {
        let is_used = self.is_used_twice(&head.name);
        if head.is_sentence() {
            return false;
        }
        if self.is_usual(&head.arrow) {
            let is_list = head.arrow.is_any(&[":", "="]) && head.is_header() && !head.names_start();
            let is_ended = self.terminated && body.iter().any(|last| last.is(";"));
            return is_used || !is_list || is_ended || next.is_some_and(|next| next.is("|"));
        }
        if body.first().is_some_and(|first| first.kind == Kind::Pattern) {
            return true;
        }
        let is_first = self.layout.definitions.is_empty();
        if head.is_strong() || self.is_indented(first) {
            return !self.is_indented(first);
        }
        let is_set = body.first().is_some_and(|open| open.is("{") || is_first && open.is("("));
        let uses_rule = body.iter().any(|name| self.heads.contains(&name.text));
        let is_declaration = is_set
            || head.is_header()
            || is_first && (self.has_sets || head.arrow.is(":") || self.is_alphabet(head));
        !is_declaration && (is_used || !head.arrow.is(":") && (uses_rule || self.terminated))
    }

    /// Whether this is a header such as `N = S A B`, which lists symbols without braces.
    fn is_alphabet(&self, head: &Head) -> bool {
        head.names_alphabet() && !self.heads.contains(&head.name.text)
    }

    fn header(&mut self, head: &Head, line: &[Lexeme], body: &[Lexeme]) {
        let is_opened = body.first().is_some_and(Lexeme::is_opener);
        let is_set = is_opened || self.is_alphabet(head);
        let names_start = head.names_start() || self.has_sets && head.name.text == "S";
        self.has_sets |= is_set;
        self.layout.in_set |= is_opened && body.len() == 1;
        self.open = None;
        match body.iter().find(|name| name.is_name() || name.kind == Kind::Quoted) {
            Some(name) if names_start => self.layout.start = Some(name.clone()),
            _ if head.is_header() || is_set => {}
            _ => self.skip(line),
        }
    }

    fn directive(&mut self, rest: &[Lexeme]) -> usize {
        let arguments = rest[1..].iter().take_while(|next| !next.starts_line() && !next.is(";"));
        let length = 1 + arguments.count();
        self.open = None;
        if rest[0].text == "%" {
            // What yacc has before `%%` only looks like rules.
            self.layout.definitions.retain(|definition| {
                definition.body.last().is_some_and(|last| last.kind == Kind::Pattern)
            });
            self.layout.warnings.clear();
            self.layout.fault = None;
        } else {
            self.layout.directives.push(rest[..length].to_vec());
        }
        length + usize::from(rest.get(length).is_some_and(|next| next.is(";")))
    }

    /// A line that starts no rule.
    fn loose_line(&mut self, line: &[Lexeme]) {
        // A numbered alternative: `2.  | E - T`
        let label = label_length(line).filter(|&label| {
            line[..label].iter().any(Lexeme::is_number)
                && line.get(label).is_some_and(Lexeme::is_bar)
                && line[0].indent <= self.open.map(|open| open + 1)
                && self.last_lexeme().is_some_and(|last| !last.is_bar() && !last.is_arrow())
        });
        let line = &line[label.unwrap_or(0)..];
        let (first, Some(last), Some(_)) = (&line[0], self.last_lexeme(), self.open) else {
            return self.outside_rules(line);
        };
        let is_ended = last.is_any(&[";", "."]) && (self.terminated || self.quoted);
        let is_alternative = first.is_bar() || self.is_usual(first);
        let is_awaited = !is_ended
            && (self.terminated
                || last.is_opener()
                || first.is_any(&[";", ".", ","])
                || first.is_closer());
        if is_alternative || is_awaited || self.is_indented(first) {
            self.extend(line);
        } else if !self.is_grammatical(line) {
            self.skip(line);
        } else if is_ended && self.quoted || self.lacks_arrow(line) {
            self.refuse(line);
        } else {
            if !last.is_bar() && !last.is_arrow() && !last.is(",") {
                let message = "this line has no arrow, so it continues the rule above";
                self.layout.warnings.push(Warning::new(message, span_of(line)));
            }
            self.extend(line);
        }
    }

    fn extend(&mut self, line: &[Lexeme]) {
        let is_ended =
            self.quoted && self.last_lexeme().is_some_and(|last| last.is_any(&[";", "."]));
        let repeats_arrow = self.is_usual(&line[0]);
        if let Some(definition) = self.layout.definitions.last_mut() {
            definition.body.pop_if(|_| is_ended && line[0].is_bar());
            definition.body.extend(repeats_arrow.then(|| line[0].turned(Kind::Notation, "|")));
            definition.body.extend_from_slice(&line[usize::from(repeats_arrow)..]);
        }
    }

    fn outside_rules(&mut self, line: &[Lexeme]) {
        let is_title = line[line.len() - 1].is(";")
            && line.len() <= 4
            && line.iter().any(|word| word.text == "grammar");
        match line {
            [name] if self.layout.definitions.is_empty() && self.heads.contains(&name.text) => {
                self.layout.start.get_or_insert_with(|| name.clone());
            }
            _ if line.iter().any(|mark| mark.is_bar() || mark.is_any(STRONG_ARROWS))
                && self.is_grammatical(line) =>
            {
                self.refuse(line)
            }
            _ if is_title => {}
            _ => self.skip(line),
        }
    }

    /// Whether a line is made of the grammar's own symbols, and so is no title or remark.
    fn is_grammatical(&self, line: &[Lexeme]) -> bool {
        let words = || line.iter().filter(|word| word.kind == Kind::Word && !word.is_number());
        let foreign =
            words().filter(|word| word.text.len() > 1 && !self.is_used_twice(word)).count();
        let has_notation = line
            .iter()
            .any(|lexeme| lexeme.is_bar() || matches!(lexeme.kind, Kind::Quoted | Kind::Angled));
        foreign == 0 || foreign < 3 && has_notation
    }

    /// Whether a line starts with what looks like a rule's name, though no rule has it.
    fn lacks_arrow(&self, line: &[Lexeme]) -> bool {
        let name = &line[0];
        let is_like_head = name.kind == Kind::Angled
            || name.kind == Kind::Word && name.text.starts_with(char::is_uppercase);
        let is_awaited = self.last_lexeme().is_some_and(|last| last.is_bar() || last.is_arrow());
        let is_meant_as_head =
            !self.heads.contains(&name.text) || line.iter().any(|mark| mark.is_any(STRONG_ARROWS));
        line.len() > 1 && is_like_head && is_meant_as_head && !is_awaited
    }

    fn refuse(&mut self, line: &[Lexeme]) {
        let message = "expected a rule here: a name, then an arrow such as `=`, `->` or `::=`";
        self.layout.fault.get_or_insert_with(|| GrammarError::new(message, span_of(line)));
    }

    fn skip(&mut self, line: &[Lexeme]) {
        self.open = None;
        self.layout
            .warnings
            .push(Warning::new("this line is no rule, and is ignored", span_of(line)));
    }

    fn finish(mut self) -> Layout {
        if let Some(last) = self.layout.definitions.last_mut().filter(|_| self.layout.in_set) {
            last.body.pop_if(|close| close.is("}"));
        }
        self.layout
    }
}
