//! Finds the answers in what a student typed: lines such as `FIRST(E) = { (, id }`, and tables.

use super::{
    Question,
    words::{Names, Word},
};
use crate::{Span, Symbol, Warning};

/// What the heads of lines and columns call each kind of answer, in small letters.
const KINDS: [(Kind, &[&str]); 4] = [
    (Kind::Nullable, &["nullable", "nullable?", "nullables"]),
    (Kind::First, &["first", "first1", "first₁"]),
    (Kind::Follow, &["follow", "follow1", "follow₁"]),
    (Kind::Cell, &["m", "t", "table"]),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Nullable,
    First,
    Follow,
    Cell,
}

/// What a column of a table is about.
#[derive(Clone, Copy)]
enum Column {
    Of(Kind),
    Token(usize),
}

pub(super) struct Answer<'t> {
    pub(super) question: Question,
    pub(super) text: &'t str,
    pub(super) span: Span,
}

pub(super) struct Sheet<'t> {
    names: &'t Names,
    rules: usize,
    /// The columns of the table that the last lines were in, and what parts its cells.
    table: Option<(Vec<Column>, char)>,
    pub(super) answers: Vec<Answer<'t>>,
    /// Lines that are meant as answers, and cannot be marked.
    pub(super) unreadable: Vec<Warning>,
    pub(super) passed_over: Vec<Span>,
}

impl<'t> Sheet<'t> {
    /// The grammar has so many `rules`, without its helpers.
    pub(super) fn read(text: &'t str, names: &'t Names, rules: usize) -> Self {
        let (answers, unreadable, passed_over) = Default::default();
        let mut sheet = Self { names, rules, table: None, answers, unreadable, passed_over };
        let mut at = 0;
        for line in text.split_inclusive(['\n', '\r']) {
            let span =
                Span::new(at + line.len() - line.trim_start().len(), at + line.trim_end().len());
            at += line.len();
            // Blank lines, the rules of tables and code fences say nothing.
            if line.chars().all(|c| c.is_whitespace() || "|-+:=`".contains(c)) {
                continue;
            }
            match sheet.line(line.trim_end_matches(['\n', '\r']), span) {
                Ok(true) => {}
                Ok(false) => sheet.passed_over.push(span),
                Err(message) => sheet.unreadable.push(Warning::new(message, span)),
            }
        }
        sheet
    }

    /// Whether the line is an answer or a part of a table.
    fn line(&mut self, line: &'t str, span: Span) -> Result<bool, String> {
        let as_equations =
            self.equations(line.trim().trim_start_matches(['-', '*', '•', ' ']), span);
        if as_equations == Ok(true) {
            return as_equations;
        }
        if let Some((columns, divider)) = self.heading(line) {
            self.table = Some((columns, divider));
            return Ok(true);
        }
        if let Some((columns, divider)) = self.table.clone().filter(|it| line.contains(it.1))
            && let [head, cells @ ..] = &cells(line, divider)[..]
            && let Some(rule) = self.names.rule(head)
        {
            if cells.iter().skip(columns.len()).any(|cell| !cell.is_empty()) {
                return Err("this row has more cells than its table has columns".into());
            }
            for (at, column) in columns.into_iter().enumerate() {
                let question = match column {
                    Column::Token(token) => Question::Cell(rule, token),
                    Column::Of(Kind::First) => Question::First(vec![Symbol::Nonterminal(rule)]),
                    Column::Of(Kind::Follow) => Question::Follow(rule),
                    Column::Of(_) => Question::Nullable(rule),
                };
                self.answers.push(Answer { question, text: cells.get(at).unwrap_or(&""), span });
            }
            return Ok(true);
        }
        as_equations
    }

    fn heading(&self, line: &str) -> Option<(Vec<Column>, char)> {
        let divider = ['\t', '|'].into_iter().find(|&it| line.contains(it))?;
        let column = |cell: &&str| match (&self.names.set(cell)[..], kind(cell)) {
            ([Word::Symbol(Symbol::Terminal(token))], _) => Some(Column::Token(*token)),
            (_, kind) => kind.filter(|&it| it != Kind::Cell).map(Column::Of),
        };
        let cells = cells(line, divider);
        let (corner, heads) = cells.split_first()?;
        let is_row = self.table.is_some() && self.names.rule(corner).is_some();
        let columns: Vec<Column> = heads.iter().map(column).collect::<Option<_>>()?;
        (!is_row && !columns.is_empty()).then_some((columns, divider))
    }

    /// Several answers may share a line, and several questions an answer: `FIRST(E) = FIRST(T) = { id }`.
    fn equations(&mut self, line: &'t str, span: Span) -> Result<bool, String> {
        let (small, before) = (line.to_ascii_lowercase(), self.answers.len());
        let starts = ["first(", "follow(", "m["].iter().flat_map(|it| small.match_indices(it));
        let starts =
            starts.map(|(at, _)| at).filter(|&at| line[..at].ends_with([' ', '\t', '=', ';']));
        let mut cuts = Vec::from_iter(starts.chain([0, line.len()]));
        cuts.sort_unstable();
        let mut is_answer = false;
        for pair in cuts.windows(2) {
            is_answer |= self.equation(&line[pair[0]..pair[1]], span)?;
        }
        for index in (before + 1..self.answers.len()).rev() {
            if self.answers[index - 1].text.is_empty() {
                self.answers[index - 1].text = self.answers[index].text;
            }
        }
        Ok(is_answer)
    }

    /// `FIRST(E) = …`, `M[E, id] = …` or `nullable = …`.
    fn equation(&mut self, line: &'t str, span: Span) -> Result<bool, String> {
        let head = line.find(|c: char| !c.is_alphanumeric()).unwrap_or(line.len());
        let (Some(kind), rest) = (kind(&line[..head]), line[head..].trim_start()) else {
            return Ok(false);
        };
        let after_sign = |text: &'t str| {
            ["=", ":=", ":", "->", "→"].iter().find_map(|sign| text.trim_start().strip_prefix(sign))
        };
        if let Some(list) = after_sign(rest).filter(|it| kind == Kind::Nullable && !it.is_empty()) {
            return self.nullable_rules(list, span).map(|()| true);
        }
        let Some(rest) = rest.strip_prefix(['(', '[']) else { return Ok(false) };
        // The subject may have brackets of its own, as in `M[F, (] = …`.
        let ways = rest
            .match_indices([')', ']'])
            .filter_map(|(at, _)| Some((rest[..at].trim(), after_sign(&rest[at + 1..])?.trim())));
        let mut problem =
            "an answer is written as in `FIRST(E) = { (, id }` or `M[E, id] = 1`".into();
        for (index, (subject, text)) in ways.take(4).enumerate() {
            match self.question(kind, subject) {
                Ok(question) => {
                    self.answers.push(Answer { question, text, span });
                    return Ok(true);
                }
                Err(message) if index == 0 => problem = message,
                Err(_) => {}
            }
        }
        Err(problem)
    }

    fn question(&self, kind: Kind, subject: &str) -> Result<Question, String> {
        let no_rule = |name: &str| format!("the grammar has no rule `{}`", name.trim());
        let rule = |name: &str| self.names.rule(name).ok_or_else(|| no_rule(name));
        Ok(match kind {
            Kind::Nullable => Question::Nullable(rule(subject)?),
            Kind::First => {
                Question::First(self.names.symbols(subject).ok_or_else(|| no_rule(subject))?)
            }
            Kind::Follow => Question::Follow(rule(subject)?),
            Kind::Cell => {
                let (name, token) = subject.split_once(',').unwrap_or((subject, ""));
                let [Word::Symbol(Symbol::Terminal(token))] = self.names.set(token)[..] else {
                    return Err(format!("the grammar has no token `{}`", token.trim()));
                };
                Question::Cell(rule(name)?, token)
            }
        })
    }

    /// A list of the nullable rules says of each rule whether it is one.
    fn nullable_rules(&mut self, list: &str, span: Span) -> Result<(), String> {
        let names =
            list.split([',', ' ', '\t', '{', '}']).filter(|it| !["", "∅", "none"].contains(it));
        let rule =
            |name| self.names.rule(name).ok_or_else(|| format!("the grammar has no rule `{name}`"));
        let listed: Vec<usize> = names.map(rule).collect::<Result<_, _>>()?;
        for rule in (0..self.rules).chain(listed.iter().copied().filter(|&it| it >= self.rules)) {
            let text = if listed.contains(&rule) { "yes" } else { "no" };
            self.answers.push(Answer { question: Question::Nullable(rule), text, span });
        }
        Ok(())
    }
}

fn kind(word: &str) -> Option<Kind> {
    let word = word.to_lowercase();
    KINDS.iter().find(|(_, names)| names.contains(&&*word)).map(|&(kind, _)| kind)
}

/// Bars at both ends of a line, as Markdown has them, are no cells.
fn cells(line: &str, divider: char) -> Vec<&str> {
    let inner = line.trim().strip_prefix('|').and_then(|it| it.strip_suffix('|'));
    inner.filter(|_| divider == '|').unwrap_or(line).split(divider).map(str::trim).collect()
}
