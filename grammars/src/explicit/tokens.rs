//! Makes tokens of the rules, and the parts of rules, that spell a name, a number or a string.

use std::collections::HashSet;

use super::{
    spelling::{Letters, Spelling, Spellings, count},
    terminal,
    texts::{Share, Texts},
};
use crate::{
    Expr, Grammar, Span, Terminal, TerminalKind,
    automata::{characters::CharSet, pattern::Pattern},
    model::course::words_of,
};

/// The most tokens that are made, and the most items of a rule that one is made of.
const MOST_TOKENS: usize = 32;
const LONGEST_RUN: usize = 8;

/// How the name of a rule for a name or a number ends.
#[rustfmt::skip]
const TOKEN_NAMES: &[&str] = &[
    "id", "ident", "identifier", "name", "var", "variable", "word", "num", "number", "numeral",
    "int", "integer", "real", "float", "decimal", "literal", "constant", "identificador", "numero",
];

/// Whatever a number may look like, but for its sign.
const NUMBER: &str = r"([0-9_]*\.?[0-9_]*([eE][-+]?[0-9]+)?|0[xXbBoO][0-9a-fA-F_]+)[fFdDlLuU]?";

/// How much becomes a token. Each is tried if the one before would swallow other tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    SignedNumbers,
    Words,
    OnlyStrings,
}

struct Tokeniser<'s> {
    spellings: &'s Spellings<'s>,
    reach: Reach,
    /// What a number may look like, without a sign and with one.
    numbers: [Texts; 2],
    terminals: Vec<Terminal>,
    /// How many terminals are the author's.
    written: usize,
    names: HashSet<String>,
    /// Where the rule at hand is defined.
    span: Span,
}

/// The grammar with new terminals after its own. Rules keep their indexes, and those that are no
/// longer reached are left empty.
pub(super) fn make(written: &Grammar, spellings: &Spellings<'_>, reach: Reach) -> Grammar {
    let mut grammar = written.clone();
    let number = |sign| Texts::of_regex(&format!("{sign}{NUMBER}")).expect("the pattern is sound");
    let names = written.terminals.iter().map(|terminal| terminal.bare_name());
    let mut tokeniser = Tokeniser {
        spellings,
        reach,
        numbers: ["", "[-+~]?"].map(number),
        terminals: written.terminals.clone(),
        written: written.terminals.len(),
        names: names.chain(written.rules.iter().map(|rule| &*rule.name)).map(Into::into).collect(),
        span: Span::default(),
    };
    // A grammar of nothing but a word is about how the word is spelled, and its trees show that.
    // given: number -> digit number | digit⏎digit -> 0 | 1
    // takes: 101
    // takes: 1 0 1
    if tokeniser.word_of_rule(written, 0).is_some() {
        tokeniser.reach = Reach::OnlyStrings;
    }
    let mut tokens: Vec<Option<Expr>> = vec![None; written.rules.len()];
    let (mut reached, mut stack) = (vec![false; written.rules.len()], vec![0]);
    while let Some(index) = stack.pop() {
        if std::mem::replace(&mut reached[index], true) {
            continue;
        }
        let rule = &mut grammar.rules[index];
        tokeniser.span = rule.span;
        if let Some(pattern) = tokeniser.word_of_rule(written, index) {
            tokens[index] = tokeniser.token(&pattern, Some(&rule.name), "");
        } else if let (1.., Expr::Sequence(items)) = (index, &rule.body)
            && let Some((pattern, length)) = tokeniser.string_at(items)
            && length == items.len()
        {
            tokens[index] = tokeniser.token(&pattern, Some(&rule.name), "");
        }
        if tokens[index].is_none() {
            tokeniser.replace_runs(&mut rule.body);
            rule.body.for_each_symbol(&mut |symbol| stack.extend(symbol.nonterminal()));
        }
    }
    for (index, rule) in grammar.rules.iter_mut().enumerate() {
        if !reached[index] || tokens[index].is_some() {
            rule.body = Expr::Sequence(Vec::new());
        }
    }
    grammar.substitute(|symbol| tokens[symbol.nonterminal()?].clone());
    Grammar { terminals: tokeniser.terminals, ..grammar }
}

impl Tokeniser<'_> {
    // given: S -> show NAME⏎NAME -> letter { letter | digit }
    // takes: show k2
    // stops: show k 2
    // stops: showk
    fn word_of_rule(&self, grammar: &Grammar, rule: usize) -> Option<Pattern> {
        let spelling = self.spellings.rules[rule].as_ref()?;
        let words = words_of(&grammar.rules[rule].name);
        let is_named = words.last().is_some_and(|word| TOKEN_NAMES.contains(&word.as_str()));
        self.is_word(spelling, is_named).then(|| spelling.pattern.clone())
    }

    /// `is_named` tells that a rule calls itself a name or a number, so that less else is needed.
    fn is_word(&self, spelling: &Spelling, is_named: bool) -> bool {
        let Spelling { pattern, row, joins, has_row, .. } = spelling;
        let is_endless =
            any_part(pattern, |part| matches!(part, Pattern::Repeat { max: None, .. }));
        let is_full = self.terminals.len() - self.written >= MOST_TOKENS;
        if self.reach == Reach::OnlyStrings || is_full || !joins || !is_endless && !is_named {
            return false;
        }
        // given: S -> let var var⏎var -> a | b | a var | b var
        // takes: let ab ba
        // stops: let a b a
        let spells = *row == Letters::Yes || is_named && *row == Letters::Maybe;
        if spells && !any_part(pattern, |part| !fits_in_word(part)) {
            return true;
        }
        // A number may also be put together from shorter ones.
        // given: S -> go real⏎real -> digits . digits⏎digits -> [0-9]+
        // takes: go 3.14
        // stops: go 3 . 14
        // given: list -> list - digit | digit
        // takes: 9 - 5 - 2
        let has_point = any_part(pattern, |part| *part == Pattern::Set(CharSet::one('.')));
        let shape = &self.numbers[usize::from(is_named && self.reach == Reach::SignedNumbers)];
        (spells || *has_row && (has_point || is_named))
            && Texts::new(pattern).is_some_and(|texts| shape.share_of(&texts) == Share::All)
    }

    /// Makes tokens of the words and strings that are spelled in the middle of a rule.
    // given: S -> set [a-z]+ [0-9]+ [0-9]+
    // takes: set offset 12 3
    // stops: set x 1 2 3
    fn replace_runs(&mut self, expr: &mut Expr) {
        let Expr::Sequence(items) = expr else {
            return expr.parts_mut().iter_mut().for_each(|part| self.replace_runs(part));
        };
        let (mut done, mut rest) = (Vec::new(), &items[..]);
        while let Some(first) = rest.first() {
            let string = self.string_at(rest).map(|found| (found, "string"));
            let found = string.or_else(|| self.word_at(rest).map(|found| (found, "word")));
            let token = found.and_then(|((pattern, length), kind)| {
                Some((self.token(&pattern, None, kind)?, length))
            });
            let (item, length) = token.unwrap_or_else(|| {
                let mut item = first.clone();
                self.replace_runs(&mut item);
                (item, 1)
            });
            done.push(item);
            rest = &rest[length..];
        }
        *items = done;
    }

    fn run(&self, items: &[Expr]) -> impl Iterator<Item = Spelling> {
        items.iter().take(LONGEST_RUN).map_while(|item| self.spellings.of(item))
    }

    /// The longest word that `items` start with, and how many of them it takes.
    fn word_at(&self, items: &[Expr]) -> Option<(Pattern, usize)> {
        let first = self.run(items).next()?;
        let most = match first.letter {
            // `digit { digit }` is one word, and `digit+ digit+` is two.
            Letters::Yes => 1 + self.run(&items[1..]).take_while(is_optional).count(),
            _ if first.has_row => {
                let is_point = |next: &Spelling| !fits_in_word(&next.pattern) || is_optional(next);
                let goes_on = self.run(&items[1..]).next().filter(is_point);
                if goes_on.is_some() { self.run(items).count() } else { 1 }
            }
            _ => return None,
        };
        (1..=most.min(LONGEST_RUN)).rev().find_map(|length| {
            let run = Spelling::all_of(self.run(&items[..length]).collect());
            let is_one = length == 1
                || first.letter == Letters::Yes
                || any_part(&run.pattern, |part| !fits_in_word(part));
            (is_one && self.is_word(&run, false)).then_some((run.pattern, length))
        })
    }

    /// The string in quotes that `items` start with, and how many of them it takes.
    // given: S -> "say" text text⏎text -> "'" <any character>* "'"
    // takes: say 'say it' ''
    // stops: say 'it'
    fn string_at(&self, items: &[Expr]) -> Option<(Pattern, usize)> {
        let mut run = self.run(items);
        let quote = run.next()?.pattern;
        let mark = quote.as_set().filter(|set| matches!(set.only(), Some('"' | '\'')))?;
        let inside: Vec<Spelling> = run.take_while(|item| item.pattern != quote).collect();
        let length = inside.len() + 2;
        self.run(items).nth(length - 1)?;
        // Between quotes, a list of words is no token, as spaces are skipped between the words.
        let is_text = |item: &Spelling| {
            let has_space = |part: &Pattern| matches!(part, Pattern::Set(set) if set.contains(' '));
            item.letter == Letters::Yes
                || item.has_row && !item.joins
                || item.row == Letters::Yes
                || any_part(&item.pattern, has_space)
        };
        let is_string = inside.iter().any(is_text);
        let inside = without(&Spelling::all_of(inside).pattern, &mark);
        is_string.then(|| (Pattern::all_of(vec![quote.clone(), inside, quote]), length))
    }

    /// What stands for a pattern in a rule. A token cannot be empty, but it can be left out.
    fn token(&mut self, pattern: &Pattern, rule: Option<&str>, kind: &str) -> Option<Expr> {
        if let Pattern::Repeat { body, min: 0, max, .. } = pattern {
            let filled = (**body).clone().repeated(1, *max);
            return Some(self.token(&filled, rule, kind)?.repeated(0, Some(1)));
        }
        let is_full = self.terminals.len() - self.written >= MOST_TOKENS;
        Some(pattern).filter(|_| !is_full).and_then(Texts::new).filter(|texts| !texts.has(""))?;
        let regex = TerminalKind::Pattern(pattern.to_string());
        if let Some(known) = self.terminals[self.written..].iter().position(|it| it.kind == regex) {
            return Some(terminal(self.written + known));
        }
        let kind = if kind == "word" && Texts::new(pattern)?.has("1") { "number" } else { kind };
        let mut name = rule.unwrap_or(kind).to_owned();
        while rule.is_none() && !self.names.insert(name.clone()) {
            name.push('\'');
        }
        let name = if name == "end" { "<end'>".into() } else { format!("<{name}>") };
        self.terminals.push(Terminal::new(name, regex, self.span));
        Some(terminal(self.terminals.len() - 1))
    }
}

fn any_part(pattern: &Pattern, is_wanted: impl Fn(&Pattern) -> bool) -> bool {
    let mut found = false;
    pattern.for_each(&mut |part| found |= is_wanted(part));
    found
}

fn is_optional(spelling: &Spelling) -> bool {
    matches!(spelling.pattern, Pattern::Repeat { min: 0, .. })
}

/// Whether a part of a pattern could be a part of a name. A hyphen can, but only among the letters.
fn fits_in_word(part: &Pattern) -> bool {
    match part {
        Pattern::Set(set) if count(set, char::is_alphanumeric) > 1 => {
            count(set, |c| !c.is_alphanumeric() && !"_$@#'?!.-".contains(c)) == 0
        }
        Pattern::Set(set) => count(set, |c| !c.is_numeric() && !"_$@".contains(c)) == 0,
        Pattern::Text(_) => false,
        _ => true,
    }
}

/// A pattern in which "any character" is any but the closing quote.
fn without(pattern: &Pattern, quote: &CharSet) -> Pattern {
    let parts = || pattern.parts().iter().map(|part| without(part, quote)).collect();
    match *pattern {
        Pattern::Set(ref set) if count(set, char::is_alphabetic) > 20 => {
            Pattern::Set(set.minus(quote))
        }
        Pattern::Sequence(_) => Pattern::all_of(parts()),
        Pattern::Choice(_) => Pattern::one_of(parts()),
        Pattern::Repeat { min, max, .. } => Pattern::all_of(parts()).repeated(min, max),
        _ => pattern.clone(),
    }
}
