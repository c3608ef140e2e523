//! What the lines of a file have in common: their arrow, their ending and their names.

use std::collections::{HashMap, HashSet};

use super::Head;
use crate::read::typed::lexeme::{DOUBLE_ARROWS, Kind, Lexeme, STRONG_ARROWS, WEAK_ARROWS};

pub(super) struct Habits<'l> {
    pub(super) quoted: bool,
    pub(super) is_document: bool,
    /// The weak arrow that rules are written with, if they do not use strong ones.
    pub(super) weak_arrow: Option<&'static str>,
    /// Whether rules end in `;` or `.`, rather than at a line end.
    pub(super) terminated: bool,
    /// The names that start a line and have the usual arrow.
    pub(super) heads: HashSet<String>,
    /// The names that start a line and have an arrow such as `->`, which no derivation uses.
    single_heads: HashSet<String>,
    /// How often each name is written, outside sentences.
    uses: HashMap<&'l str, usize>,
}

impl<'l> Habits<'l> {
    pub(super) fn new(lexemes: &'l [Lexeme], quoted: bool, is_document: bool) -> Self {
        let line_starts = (0..lexemes.len()).filter(|&index| lexemes[index].starts_line());
        let heads = line_starts.filter_map(|at| Head::starting_line(&lexemes[at..]));
        let heads: Vec<Head> = heads.filter(|head| !head.is_sentence()).collect();
        let is_single = |head: &&Head| head.arrow.is_single_arrow();
        let name = |head: &Head| head.name.text.clone();
        let mut habits = Self {
            quoted,
            is_document,
            weak_arrow: usual_weak_arrow(&heads, is_document),
            terminated: false,
            heads: HashSet::new(),
            single_heads: heads.iter().filter(is_single).map(name).collect(),
            uses: HashMap::new(),
        };
        habits.heads = heads.iter().filter(|head| habits.is_usual(&head.arrow)).map(name).collect();
        let mut ended = 0;
        for line in lexemes.chunk_by(|_, next| !next.starts_line()) {
            let is_rule = Head::starting_line(line).is_some_and(|head| {
                !head.is_sentence() && (habits.is_usual(&head.arrow) || !is_document)
            });
            let is_plain = is_rule || !habits.is_sentence(line);
            ended += usize::from(is_plain && line[line.len() - 1].is_any(&[";", "."]));
            // Between a document's rules stand captions, programs and tables, with names of their own.
            let is_elsewhere = is_document && habits.weak_arrow.is_none() && !line[0].is_bar();
            if is_rule || is_plain && !is_elsewhere {
                for name in line.iter().filter(|lexeme| lexeme.is_name()) {
                    *habits.uses.entry(&name.text).or_default() += 1;
                }
            }
        }
        // given: S = "a"⏎T ;⏎T = "b" ;
        // reads: S = "a" T ; T = "b" ;
        habits.terminated = ended * 3 > heads.len() * 2 && !lists_alternatives(lexemes);
        habits
    }

    pub(super) fn is_usual(&self, arrow: &Lexeme) -> bool {
        self.weak_arrow.map_or_else(|| arrow.is_any(STRONG_ARROWS), |weak| arrow.is(weak))
    }

    pub(super) fn is_used_twice(&self, name: &Lexeme) -> bool {
        self.uses.get(name.text.as_str()).is_some_and(|&uses| uses > 1)
    }

    pub(super) fn is_mentioned(&self, name: &Lexeme) -> bool {
        self.uses.contains_key(name.text.as_str())
    }

    pub(super) fn is_head(&self, lexeme: &Lexeme) -> bool {
        lexeme.is_name() && self.heads.contains(&lexeme.text)
    }

    /// Whether a line is a step of a derivation.
    // given: S -> a S | b⏎S => a S⏎  => a b
    // reads: S = "a" S | "b" ;
    pub(super) fn is_derivation(&self, head: &Head) -> bool {
        head.arrow.is_any(DOUBLE_ARROWS) && self.single_heads.contains(&head.name.text)
    }

    /// Whether a line reads as a sentence: it is mostly words that name no rule, and it starts with
    /// a capital, ends with a stop or is long.
    // given: S -> a S | b⏎  Here S is the start symbol, and 'a' is a terminal.
    // reads: S = "a" S | "b" ;
    pub(super) fn is_sentence(&self, line: &[Lexeme]) -> bool {
        let is_plain = |word: &&Lexeme| {
            word.kind == Kind::Word
                && word.text.len() > 1
                && word.text.chars().skip(1).all(char::is_lowercase)
                && !self.is_head(word)
        };
        let words = line.iter().filter(is_plain).count();
        let symbols = line.iter().filter(|lexeme| !lexeme.is_any(&[",", ".", ":", "-"])).count();
        let is_capitalised = is_plain(&&line[0]) && line[0].text.starts_with(char::is_uppercase);
        let has_stop = line[line.len() - 1].is_any(&[".", ":", "?"]);
        let signs = usize::from(is_capitalised) + usize::from(has_stop);
        words * 2 > symbols && words >= [6, 4, 2][signs] && !line.iter().any(Lexeme::is_bar)
    }

    /// Whether a line gives one of the grammar's sets.
    // given: S -> a⏎FIRST(S) = { a }
    // reads: S = "a" ;
    pub(super) fn is_answer(&self, line: &[Lexeme]) -> bool {
        matches!(line, [set, open, _, close, sign, ..]
            if ["first", "follow", "predict", "select"].contains(&&*set.text.to_lowercase())
                && open.is("(") && close.is(")") && sign.is_any(&["=", ":"]))
    }

    /// Whether a line is made of the grammar's own symbols, and so is no title or remark.
    pub(super) fn is_grammatical(&self, line: &[Lexeme]) -> bool {
        let words = line.iter().filter(|word| word.kind == Kind::Word && !word.is_number());
        let foreign = words.filter(|word| word.text.len() > 1 && !self.is_used_twice(word)).count();
        let has_notation = line
            .iter()
            .any(|lexeme| lexeme.is_bar() || matches!(lexeme.kind, Kind::Quoted | Kind::Angled));
        foreign == 0 || foreign < 3 && has_notation
    }
}

/// Whether this is a manual, in which a line that ends with `;` may have another under it.
// given: list:⏎  stmt⏎stmt:⏎  go ;⏎  stop ;
// reads: list = stmt ; stmt = "go" ";" | "stop" ";" ;
fn lists_alternatives(lexemes: &[Lexeme]) -> bool {
    let is_listed =
        |pair: &[Lexeme]| pair[0].is(";") && pair[1].indent > Some(0) && pair[1].is_name();
    let is_inline = |pair: &[Lexeme]| pair[0].is_arrow() && !pair[1].starts_line();
    let mut lines = lexemes.chunk_by(|_, next| !next.starts_line());
    lexemes.windows(2).any(is_listed)
        && lexemes.first().is_some_and(|first| first.indent == Some(0))
        && !lines.any(|line| line[0].is_bar() || line.get(1..3).is_some_and(is_inline))
}

/// The weak arrow that the file's rules are written with; `None` if they use strong ones.
// given: S : id = n⏎  | id -> T⏎T : n
// reads: S = "id" "=" "n" | "id" "->" T ; T = "n" ;
fn usual_weak_arrow(heads: &[Head], is_document: bool) -> Option<&'static str> {
    let rules = || heads.iter().filter(|head| !head.is_header());
    let uses = |arrow: &str| rules().filter(|head| head.arrow.is(arrow)).count();
    let strong = heads.iter().filter(|head| head.is_strong() && !head.is_phrase()).count();
    let is_first = |arrow: &str| heads.first().is_some_and(|head| head.arrow.is(arrow));
    let usual = WEAK_ARROWS
        .iter()
        .copied()
        .max_by_key(|arrow| (uses(arrow), *arrow == "=" && uses(arrow) > 0, is_first(arrow)))?;
    // A definition such as `G = (N, T, P, S)` brings five lines with `=`.
    let is_weak = uses(usual) > 5 * strong && !(is_document && strong > 1);
    (is_weak || !heads.iter().any(Head::is_strong)).then_some(usual)
}
