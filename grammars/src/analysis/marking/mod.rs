//! Marks a student's nullable, FIRST and FOLLOW sets and LL(1) table.

mod derive;
mod sheet;
mod words;

use std::collections::{BTreeSet, HashSet};

use crate::{Analysis, Origin, Span, Symbol, Warning};
use derive::Derivation;
use sheet::Sheet;
use words::{Names, Word};

/// The most things that are listed as missing on one sheet with a derivation for each.
const MOST_DERIVATIONS: usize = 1_000;

/// What a student can be asked. The numbers are indexes into the [`Bnf`](crate::Bnf).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Question {
    /// Whether a nonterminal can match nothing.
    Nullable(usize),
    /// The FIRST of some symbols, most often of one rule.
    First(Vec<Symbol>),
    /// The FOLLOW of a nonterminal.
    Follow(usize),
    /// The cell of the LL(1) table for a nonterminal and a terminal.
    Cell(usize, usize),
}

/// A part of an answer.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Entry {
    /// A terminal in a set.
    Token(usize),
    /// ε in a set, or that a rule is nullable.
    Empty,
    /// A production in a cell.
    Production(usize),
    /// Something else that was written, such as a token that the grammar does not have.
    Other(String),
}

/// What an answer lacks, and why it belongs there.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Missing {
    /// What is missing.
    pub entry: Entry,
    /// One derivation, or two for a production that is in a cell because it can match nothing and
    /// the token can follow. Each is a list of forms. One that is very long is left out.
    pub derivations: Vec<Vec<Vec<Symbol>>>,
}

/// One answer, marked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mark {
    /// What it answers.
    pub question: Question,
    /// Its line on the sheet.
    pub span: Span,
    /// What it should have too.
    pub missing: Vec<Missing>,
    /// What it should not have.
    pub extra: Vec<Entry>,
}

impl Mark {
    /// Whether nothing is missing, and nothing is too many.
    pub fn is_right(&self) -> bool {
        self.missing.is_empty() && self.extra.is_empty()
    }
}

/// A student's sheet, marked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Marking {
    /// Each answer, in the order of the sheet.
    pub marks: Vec<Mark>,
    /// The questions without an answer, of the kinds that the sheet has answers for.
    pub unanswered: Vec<Question>,
    /// The lines that are meant as answers and cannot be marked, each with the reason.
    pub unreadable: Vec<Warning>,
    /// The lines that are no answers, such as a heading.
    pub passed_over: Vec<Span>,
}

impl Analysis {
    /// Marks lines such as `nullable = { A }`, `FIRST(E) = { (, id }`, `FOLLOW(E) = { ), $ }` and
    /// `M[E, id] = E -> T E'`, and tables whose cells are parted by tabs or bars. A sheet may leave ε
    /// out of all its FIRST sets, or out of none.
    ///
    /// ```
    /// use quartet_grammars::{Analysis, Entry, Grammar};
    ///
    /// let analysis = Analysis::new(&Grammar::read("S -> A b \n A -> a | ε")?);
    /// let marking = analysis.mark("FIRST(A) = { a, ε } \n FIRST(S) = { a, ε }");
    /// assert!(marking.marks[0].is_right());
    /// assert_eq!(marking.marks[1].extra, [Entry::Empty]);
    /// assert_eq!(marking.marks[1].missing[0].derivations[0].len(), 3); // S ⇒ A b ⇒ b
    /// # Ok::<(), quartet_grammars::GrammarError>(())
    /// ```
    pub fn mark(&self, sheet: &str) -> Marking {
        let names = Names::new(&self.bnf);
        let rules =
            self.bnf.nonterminals().iter().take_while(|it| it.origin == Origin::Rule).count();
        let Sheet { answers, unreadable, passed_over, .. } = Sheet::read(sheet, &names, rules);
        let given = answers.iter().map(|it| self.entries(&names, &it.question, it.text));
        let given: Vec<BTreeSet<Entry>> = given.collect();
        let mut firsts =
            answers.iter().zip(&given).filter(|it| matches!(it.0.question, Question::First(_)));
        let has_empty = firsts.any(|(_, entries)| entries.contains(&Entry::Empty));
        let (mut marks, mut explained) = (Vec::new(), 0);
        for (sheet::Answer { question, span, .. }, given) in answers.into_iter().zip(given) {
            let right = self.right_answer(&question, has_empty);
            let missing = right.difference(&given).map(|entry| {
                explained += 1;
                let why = (explained <= MOST_DERIVATIONS).then(|| self.why(&question, entry));
                Missing { entry: entry.clone(), derivations: why.flatten().unwrap_or_default() }
            });
            let (missing, extra) = (missing.collect(), given.difference(&right).cloned().collect());
            marks.push(Mark { question, span, missing, extra });
        }
        Marking {
            unanswered: self.unanswered(&marks, rules, has_empty),
            marks,
            unreadable,
            passed_over,
        }
    }

    fn right_answer(&self, question: &Question, first_has_empty: bool) -> BTreeSet<Entry> {
        let Self { bnf, sets, .. } = self;
        match question {
            &Question::Nullable(rule) => {
                sets.is_nullable(rule).then_some(Entry::Empty).into_iter().collect()
            }
            Question::First(symbols) => {
                let empty = (first_has_empty && sets.can_vanish(symbols)).then_some(Entry::Empty);
                sets.first_of(bnf, symbols).iter().map(Entry::Token).chain(empty).collect()
            }
            &Question::Follow(rule) => sets.follow(rule).iter().map(Entry::Token).collect(),
            &Question::Cell(rule, token) => {
                let all = bnf.nonterminals()[rule].productions.clone();
                all.filter(|&it| sets.predict(it).contains(token)).map(Entry::Production).collect()
            }
        }
    }

    /// What the text of an answer says.
    fn entries(&self, names: &Names, question: &Question, text: &str) -> BTreeSet<Entry> {
        let member = |word: Word| match word {
            Word::Symbol(Symbol::Terminal(token)) => Entry::Token(token),
            Word::Symbol(rule) => Entry::Other(self.bnf.name(rule).into()),
            Word::Empty => Entry::Empty,
            Word::Unknown(text) => Entry::Other(text),
        };
        match *question {
            Question::First(_) | Question::Follow(_) => {
                names.set(text).into_iter().map(member).collect()
            }
            Question::Nullable(_) => match &*text.to_lowercase() {
                "yes" | "true" | "y" | "t" | "1" | "✓" => [Entry::Empty].into(),
                "no" | "false" | "n" | "f" | "0" | "✗" | "-" | "" => [].into(),
                _ => [Entry::Other(text.into())].into(),
            },
            Question::Cell(rule, _) => self.productions(names, rule, text),
        }
    }

    /// The productions in a cell, each by its number or written out.
    fn productions(&self, names: &Names, rule: usize, text: &str) -> BTreeSet<Entry> {
        let written = |text: &str| {
            let arrow = ["->", "→", "::=", "="].iter().filter_map(|arrow| text.split_once(arrow));
            let body = arrow.into_iter().find(|(head, _)| names.rule(head) == Some(rule));
            let symbols = names.symbols(body.map_or(text, |(_, body)| body))?;
            let mut own = self.bnf.nonterminals()[rule].productions.clone();
            own.find(|&it| self.bnf.productions()[it].symbols == symbols)
        };
        let numbered = |text: &str| {
            let number: usize = text.trim_matches(['(', ')', ' ']).parse().ok()?;
            number.checked_sub(1).filter(|&it| it < self.bnf.productions().len())
        };
        let one = |text: &str| written(text).or_else(|| numbered(text)).map(Entry::Production);
        let several = |divider: &str| text.split(divider).map(one).collect();
        let is_blank = ["", "-", "–", "—", "·", "∅", "error", "{}"].contains(&text);
        let found = Some(text).filter(|it| !it.is_empty()).and_then(one).map(|it| [it].into());
        let found = found.or_else(|| is_blank.then(BTreeSet::new));
        let found =
            found.or_else(|| [",", "/", ";", "|", "<br>", " "].into_iter().find_map(several));
        found.unwrap_or_else(|| [Entry::Other(text.into())].into())
    }

    fn why(&self, question: &Question, entry: &Entry) -> Option<Vec<Vec<Vec<Symbol>>>> {
        let leading =
            |form: &[Symbol], token| Some(Derivation::from(self, form).bring(0, token)?.forms);
        let following = |rule, token| Some(Derivation::of_follow(self, rule, token)?.forms);
        Some(match (question, entry) {
            (&Question::Nullable(rule), _) => vec![leading(&[Symbol::Nonterminal(rule)], None)?],
            (Question::First(form), &Entry::Token(token)) => vec![leading(form, Some(token))?],
            (Question::First(form), _) => vec![leading(form, None)?],
            (&Question::Follow(rule), &Entry::Token(token)) => vec![following(rule, token)?],
            (&Question::Cell(rule, token), &Entry::Production(production)) => {
                let body = &self.bnf.productions()[production].symbols;
                let first =
                    Some(token).filter(|&it| self.sets.first_of(&self.bnf, body).contains(it));
                let own = [vec![vec![Symbol::Nonterminal(rule)]], leading(body, first)?].concat();
                if first.is_some() { vec![own] } else { vec![own, following(rule, token)?] }
            }
            _ => return None,
        })
    }

    fn unanswered(&self, marks: &[Mark], rules: usize, first_has_empty: bool) -> Vec<Question> {
        let answered: HashSet<&Question> = marks.iter().map(|mark| &mark.question).collect();
        let mut kinds: HashSet<_> = answered.iter().map(|&it| std::mem::discriminant(it)).collect();
        // Without ε in FIRST, the sheet has yet to say which rules are nullable.
        let owes_nullable = !first_has_empty
            && kinds.contains(&std::mem::discriminant(&Question::First(Vec::new())));
        let owed = |question: &Question| match *question {
            Question::Nullable(rule) => self.sets.is_nullable(rule),
            _ => true,
        };
        kinds.extend(owes_nullable.then_some(std::mem::discriminant(&Question::Nullable(0))));
        let all = (0..rules).flat_map(|rule| {
            let first = Question::First(vec![Symbol::Nonterminal(rule)]);
            let cells = self.row(rule).into_keys().map(move |token| Question::Cell(rule, token));
            [Question::Nullable(rule), first, Question::Follow(rule)].into_iter().chain(cells)
        });
        all.filter(|it| {
            kinds.contains(&std::mem::discriminant(it)) && owed(it) && !answered.contains(it)
        })
        .collect()
    }
}
