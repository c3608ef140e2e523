//! All that the targets share: the rules in the order in which to try things, the tokens, and a
//! name for each.

mod item;
mod lower;
mod names;
mod nesting;

use quartet_grammars::{END, Grammar, MAX_DEPTH, Reference};

pub(super) use self::{
    item::{Item, Start},
    names::{KEYWORDS, Names},
};
use super::{
    refusal::Refusal,
    repair::{Repaired, repair},
    rust::sets::is_negated,
    tokens::{self, Peg, Spelling, Token},
};

/// The limit on nesting for a grammar that sets none with `%nest`. The reference has no limit
/// there, so this is beyond what people write.
const GENEROUS_DEPTH: usize = 4096;

/// Compilers give up on items that are much deeper, and pest writes each counted round out.
const DEEPEST_ITEM: usize = 24;
const MOST_ROUNDS: usize = 256;

/// A grammar, ready to be written in each of the four engines.
pub struct Plan {
    /// The grammar that the parsers follow. It may be a repaired one.
    pub grammar: Grammar,
    /// What was changed or settled on the way, each for a person to read.
    pub notes: Vec<String>,
    /// At the grammar's own indexes.
    pub(super) rules: Vec<Rule>,
    pub(super) tokens: Vec<NamedToken>,
    pub(super) max_depth: usize,
    /// The names that are taken, for a target that needs more.
    pub(super) names: Names,
    starts: Vec<Start>,
}

pub(super) struct Rule {
    /// As its author wrote it.
    pub(super) name: String,
    pub(super) function: String,
    pub(super) production: String,
    pub(super) body: Item,
    is_used: bool,
}

pub(super) struct NamedToken {
    pub(super) token: Token,
    pub(super) function: String,
    pub(super) variant: String,
    /// Whether a rule reads it. The others still compete for the longest match.
    pub(super) is_read: bool,
    /// Whether a rule reads it, it is skipped, or one such token yields to it.
    pub(super) is_needed: bool,
}

impl Plan {
    /// Plans the parsers, after making the grammar LL(1) if the transformations can.
    pub fn new(grammar: &Grammar) -> Result<Self, Refusal> {
        if let Some(caveat) = grammar.caveats().first() {
            let what = "rules and token patterns cannot say all of this grammar";
            let help =
                "the four parsers are made from those alone, so they would have another language";
            return Err(Refusal::new(
                format!("{what}: {}", caveat.message),
                Some(caveat.span),
                help,
            ));
        }
        let repaired = repair(grammar)?;
        let copy = repaired.grammar.clone();
        Self::of_repaired(repaired).map_err(|refusal| refusal.placed_in(grammar, &copy))
    }

    fn of_repaired(repaired: Repaired) -> Result<Self, Refusal> {
        let Repaired { grammar, analysis, dangling, mut notes } = repaired;
        let mut tokens = match grammar.is_over_characters() {
            true => vec![Token::end()],
            false => tokens::of(&grammar)?,
        };
        if analysis.unproductive().contains(&0) {
            let help = "give it an alternative that does not lead back to it";
            return Err(refusal(&grammar, 0, "derives no text, so the language is empty", help));
        }
        let mut lowering = lower::Lowering::new(&grammar, &analysis, &mut tokens);
        let (mut bodies, is_used) = used_bodies(&mut lowering, grammar.rules().len());
        let max_depth = if lowering.has_openers() { MAX_DEPTH } else { GENEROUS_DEPTH };
        let starts = lowering.starts(&bodies);
        if !lowering.has_openers() {
            nesting::mark(&mut bodies);
        }
        for (rule, body) in bodies.iter_mut().enumerate() {
            check(&grammar, rule, body, &starts)?;
            let has_dangling = dangling.iter().any(|conflict| conflict.rule == rule);
            body.rewrite(&mut |item| order(item, has_dangling, &starts));
        }

        let mut names = Names::of_functions();
        let rules =
            (grammar.rules().iter().zip(bodies).enumerate()).map(|(index, (rule, body))| {
                let production = grammar.display_rule(index).to_string();
                Rule {
                    name: rule.name.clone(),
                    function: names.claim(&names::of_name(&rule.name), "rule"),
                    production: production.trim_end_matches(" ;").to_owned(),
                    body,
                    is_used: is_used[index],
                }
            });
        let rules: Vec<Rule> = rules.collect();
        notes.extend(unused(&rules));
        let tokens = named(tokens, &rules, &mut names);
        Ok(Self { grammar, notes, rules, tokens, max_depth, names, starts })
    }

    /// Whether the parsers are sure to take a sentence. Their limit on nesting may be one that the
    /// reference does not know.
    pub fn surely_accepts(&self, reference: &Reference, sentence: &str) -> bool {
        if self.max_depth != GENEROUS_DEPTH {
            return true;
        }
        // An ambiguous sentence is slow to parse, but it takes a token to go a level deeper.
        if self.used_rules().any(|rule| rule.body.dangles()) {
            let tokens = reference.lexer().tokens(sentence);
            return tokens.filter_map(|token| token.terminal()).count() <= self.max_depth;
        }
        let bodies = self.used_rules().map(|rule| (&*rule.name, &rule.body));
        reference.parse(sentence).is_ok_and(|tree| nesting::bound(bodies, &tree) <= self.max_depth)
    }

    /// The rules that get code. The first is the start.
    pub(super) fn used_rules(&self) -> impl Iterator<Item = &Rule> {
        self.rules.iter().filter(|rule| rule.is_used)
    }

    pub(super) fn start(&self, item: &Item) -> Start {
        item.start(&self.starts)
    }

    /// The token that stands for skipped text, if any is.
    pub(super) fn skipped(&self) -> Option<&NamedToken> {
        self.tokens.iter().find(|named| matches!(named.token.spelling, Spelling::Skipped { .. }))
    }
}

impl NamedToken {
    /// The token's line in the grammar, if it has one.
    pub(super) fn definition(&self) -> Option<String> {
        match &self.token.spelling {
            Spelling::Pattern { regex, .. } => {
                Some(format!("{} = /{regex}/", self.token.bare_label()))
            }
            Spelling::Skipped { regex, .. } => Some(format!("%skip /{regex}/")),
            _ => None,
        }
    }
}

/// Each rule's body, which is empty unless the start comes to it, and whether the start does.
fn used_bodies(lowering: &mut lower::Lowering<'_>, count: usize) -> (Vec<Item>, Vec<bool>) {
    let (mut bodies, mut is_used) = (vec![Item::EMPTY; count], vec![false; count]);
    let mut waiting = vec![0];
    while let Some(rule) = waiting.pop() {
        if !std::mem::replace(&mut is_used[rule], true) {
            bodies[rule] = lowering.rule(rule).expect("only productive rules are called");
            bodies[rule].for_each(&mut |item| {
                if let Item::Rule(called) = item {
                    waiting.push(*called);
                }
            });
        }
    }
    (bodies, is_used)
}

/// Makes an item safe for a parser that takes the first way that matches.
fn order(item: &mut Item, has_dangling: bool, starts: &[Start]) {
    match item {
        Item::Choice(alternatives) => alternatives.sort_by_key(|one| one.start(starts).is_nullable),
        Item::Repeat { body, min: 0, max: Some(1) } if has_dangling => {
            *item = Item::Dangling(body.clone());
        }
        _ => {}
    }
}

fn check(grammar: &Grammar, rule: usize, body: &Item, starts: &[Start]) -> Result<(), Refusal> {
    let can_end = |item: &Item| item.start(starts).tokens.contains(&END);
    let (mut rounds, mut goes_on) = (0, false);
    body.for_each(&mut |item| match item {
        Item::Repeat { body, min, max } => {
            rounds = rounds.max(max.unwrap_or(*min));
            goes_on |= *max != Some(1) && can_end(body);
        }
        Item::Sequence(items) => goes_on |= items.iter().rev().skip(1).any(can_end),
        _ => {}
    });
    let (what, help) = match () {
        () if body.depth() > DEEPEST_ITEM => {
            ("has brackets too deep for one function", "give some of its parts rules of their own")
        }
        () if rounds > MOST_ROUNDS => (
            "has a count too large for pest, which writes each round out",
            "repeat a rule that has a smaller count",
        ),
        () if goes_on => (
            "goes on after the end of the input, which could loop for ever",
            "name the end of the input only as the last thing in a rule",
        ),
        () => return Ok(()),
    };
    Err(refusal(grammar, rule, what, help))
}

fn refusal(grammar: &Grammar, rule: usize, what: &str, help: &'static str) -> Refusal {
    let rule = &grammar.rules()[rule];
    Refusal::new(format!("`{}` {what}", rule.name), Some(rule.span), help)
}

fn unused(rules: &[Rule]) -> Option<String> {
    let unused = rules.iter().filter(|rule| !rule.is_used);
    let names: Vec<String> = unused.map(|rule| format!("`{}`", rule.name)).collect();
    let verb = if names.len() == 1 { "it gets" } else { "they get" };
    (!names.is_empty()).then(|| format!("no sentence uses {}, so {verb} no code", names.join(", ")))
}

fn named(tokens: Vec<Token>, rules: &[Rule], functions: &mut Names) -> Vec<NamedToken> {
    let mut variants = Names::of_variants();
    let name = |token: Token| {
        let (stem, kind) = stem(&token);
        let (function, variant) = match token.spelling {
            Spelling::End => ("EOI".to_owned(), "end_of_input".to_owned()),
            _ => (functions.claim(&stem, kind), variants.claim(&stem, kind)),
        };
        let is_needed = matches!(token.spelling, Spelling::Skipped { .. });
        NamedToken { token, function, variant: names::camel(&variant), is_read: false, is_needed }
    };
    let mut tokens: Vec<NamedToken> = tokens.into_iter().map(name).collect();
    for rule in rules {
        rule.body.for_each(&mut |item| {
            if let Item::Token(token) = item {
                tokens[*token].is_read = true;
            }
        });
    }
    let is_root = |&index: &usize| tokens[index].is_read || tokens[index].is_needed;
    let mut waiting: Vec<usize> = (0..tokens.len()).filter(is_root).collect();
    let mut is_seen = vec![false; tokens.len()];
    while let Some(index) = waiting.pop() {
        if !std::mem::replace(&mut is_seen[index], true) {
            tokens[index].is_needed = true;
            tokens[index].token.peg.for_each(&mut |peg| {
                if let Peg::Token(rival) = peg {
                    waiting.push(*rival);
                }
            });
        }
    }
    tokens
}

/// What to call a token, and what to add if that is taken.
fn stem(token: &Token) -> (String, &'static str) {
    match &token.spelling {
        Spelling::Literal { is_keyword: true } => (names::of_name(&token.label), "keyword"),
        Spelling::Literal { .. } => (names::of_literal(&token.label), "token"),
        Spelling::Pattern { .. } | Spelling::Part => (names::of_name(token.bare_label()), "token"),
        Spelling::Skipped { .. } => ("skipped".into(), "text"),
        Spelling::Reserved | Spelling::End => ("reserved".into(), "token"),
        Spelling::Class(chars) => {
            let one = |c: char| match names::of_literal(&c.to_string()) {
                name if !c.is_ascii() || name.is_empty() => format!("u{:x}", u32::from(c)),
                name if c.is_ascii_uppercase() => format!("upper_{name}"),
                name => name,
            };
            let range = |(low, high)| match low == high {
                true => one(low),
                false => format!("{}_to_{}", one(low), one(high)),
            };
            let (prefix, shown) = match is_negated(chars) && !chars.is_all() {
                true => ("not_", chars.complement()),
                false => ("", chars.clone()),
            };
            let ranges: Vec<String> = shown.ranges().iter().copied().take(3).map(range).collect();
            (format!("{prefix}{}", ranges.join("_or_")), "char")
        }
    }
}
