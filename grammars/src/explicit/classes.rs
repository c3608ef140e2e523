//! Fits the new token classes in among the other terminals.
//!
//! A lexer gives each text one terminal, but in a course's grammar `12` may be both an integer and
//! a real. So the narrower class comes first, and it is allowed wherever the wider one is.

use std::collections::{HashMap, HashSet};

use super::{
    followers, listed,
    spelling::Spellings,
    texts::{Share, Texts},
    tokens::{self, Reach},
};
use crate::{
    END, Expr, Grammar, TerminalKind,
    model::{
        course::Course,
        grammar::is_word,
        ids::{Id, RuleId, TokenId},
    },
};

/// The most classes of each origin that are compared with each other.
const MOST_CLASSES: usize = 48;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin<'c> {
    /// The author's own pattern.
    Written,
    Spelled,
    /// A literal, and the regular expression that it stands in for.
    StandIn(&'c str),
}

struct Class<'c> {
    terminal: usize,
    origin: Origin<'c>,
    texts: Texts,
}

/// A grammar in which tokens have been made, and its classes.
pub(super) struct Classes<'c> {
    grammar: Grammar,
    classes: Vec<Class<'c>>,
}

/// Makes as many tokens as do no harm.
// given: S -> int | S - int⏎int -> [ - ] digit { digit }
// takes: 3-1
// takes: 3 - -1
// given: S -> set int⏎int -> [ - ] digit { digit }
// takes: set -10
// stops: set - 10
// given: S -> num at D D⏎num -> D { D }⏎D -> [0-9]
// takes: 100 at 12
pub(super) fn find<'c>(written: &Grammar, course: &'c Course) -> Classes<'c> {
    let spellings = Spellings::new(written, course);
    let attempt = |reach| Classes::new(tokens::make(written, &spellings, reach), written, course);
    let mut attempts = [Reach::SignedNumbers, Reach::Words].into_iter().map(attempt);
    attempts.find(|it| !it.swallows_tokens()).unwrap_or_else(|| attempt(Reach::OnlyStrings))
}

impl<'c> Classes<'c> {
    fn new(grammar: Grammar, written: &Grammar, course: &'c Course) -> Self {
        let used = used_terminals(&grammar);
        let patterns = grammar.terminals.iter().enumerate().filter_map(|(index, terminal)| {
            let TerminalKind::Pattern(regex) = &terminal.kind else { return None };
            let is_written = index < written.terminals.len();
            Some((index, if is_written { Origin::Written } else { Origin::Spelled }, &**regex))
        });
        let (own, spelled): (Vec<_>, Vec<_>) = patterns.partition(|it| it.1 == Origin::Written);
        let stand_ins = course.stand_ins.iter().take(MOST_CLASSES);
        let stand_ins = stand_ins.map(|it| (it.terminal, Origin::StandIn(&it.regex), &*it.regex));
        let class = |(terminal, origin, regex): (usize, Origin<'c>, &str)| {
            Some(Class {
                terminal,
                origin,
                texts: Texts::of_regex(regex).filter(|_| used[terminal])?,
            })
        };
        // Outside a string, "any character" would take the spaces between tokens.
        let new = spelled.into_iter().chain(stand_ins).filter_map(class);
        let mut classes: Vec<Class<'c>> =
            new.filter(|class| !class.texts.is_any_character()).collect();
        if !classes.is_empty() {
            classes.extend(own.into_iter().take(MOST_CLASSES).filter_map(class));
        }
        Self { grammar, classes }
    }

    /// Whether a spelled token matches two neighbours that the rules want apart, as `-` and `1`.
    fn swallows_tokens(&self) -> bool {
        let spelled = || self.classes.iter().filter(|class| class.origin == Origin::Spelled);
        if spelled().next().is_none() {
            return false;
        }
        let class = |terminal| self.classes.iter().find(|class| class.terminal == terminal);
        // The character that a terminal is, or the `likely` one if it is a class that has it.
        let single = |terminal: usize, likely: &'static str| match class(terminal) {
            Some(class) => class.texts.has(likely).then_some(likely),
            None => Some(&*self.grammar.terminals[terminal].name).filter(|it| it.len() == 1),
        };
        followers(&self.grammar).iter().enumerate().any(|(terminal, followers)| {
            single(terminal, "-").is_some_and(|first| {
                let mut seconds = followers.iter().filter_map(|next| single(next, "1"));
                seconds.any(|second| spelled().any(|it| it.texts.has(&[first, second].concat())))
            })
        })
    }

    pub(super) fn spells_tokens(&self) -> bool {
        self.classes.iter().any(|class| class.origin == Origin::Spelled)
    }

    pub(super) fn notes(&self) -> Vec<String> {
        let names = |is_wanted: fn(Origin<'_>) -> bool| -> Vec<&str> {
            let classes = self.classes.iter().filter(|class| is_wanted(class.origin));
            classes.map(|class| self.grammar.terminals[class.terminal].bare_name()).collect()
        };
        let note = |names: Vec<&str>, one: &str, several: &str| match names.len() {
            0 => None,
            1 => Some(format!("{} {one}", listed(&names))),
            _ => Some(format!("{} {several}", listed(&names))),
        };
        let spelled = note(
            names(|origin| origin == Origin::Spelled),
            "is spelled letter by letter, and is read as one token",
            "are spelled letter by letter, and each is read as one token",
        );
        let stand_ins = note(
            names(|origin| matches!(origin, Origin::StandIn(_))),
            "has no rule, and matches what its name says as well as itself",
            "have no rules, and match what their names say as well as themselves",
        );
        spelled.into_iter().chain(stand_ins).collect()
    }

    pub(super) fn into_grammar(mut self, written: &Grammar) -> Grammar {
        self.sort();
        let ways: HashMap<usize, Expr> = (0..self.classes.len())
            .filter(|&index| self.classes[index].origin != Origin::Written)
            .map(|index| (self.classes[index].terminal, self.ways_to_write(index)))
            .collect();
        for (index, class) in self.classes.iter().enumerate() {
            if let Origin::StandIn(regex) = class.origin
                && !self.is_hidden(index)
            {
                make_class(&mut self.grammar, class, regex);
            }
        }
        self.grammar.substitute(|symbol| ways.get(&symbol.terminal()?).cloned());
        let order: Vec<usize> = self.classes.iter().map(|class| class.terminal).collect();
        compacted(self.grammar, &order, written)
    }

    /// The author's patterns keep their order. A new class comes before them, unless it shares
    /// texts with them or would take the name of a stand-in.
    // given: S -> id = num
    // takes: width = 40
    // takes: id = num
    // stops: 40 = width
    fn sort(&mut self) {
        let rank = |class: &Class<'_>| {
            let others = || self.classes.iter().filter(|other| other.terminal != class.terminal);
            let must_yield = others().any(|other| match other.origin {
                Origin::Written => class.texts.share_of(&other.texts) != Share::None,
                Origin::StandIn(_) => class.texts.has(&self.grammar.terminals[other.terminal].name),
                Origin::Spelled => false,
            });
            let width = others().filter(|it| class.texts.share_of(&it.texts) == Share::All).count();
            (if must_yield { 2 } else { 0 }, width)
        };
        let rank =
            |class: &Class<'_>| if class.origin == Origin::Written { (1, 0) } else { rank(class) };
        let ranks: HashMap<_, _> = self.classes.iter().map(|it| (it.terminal, rank(it))).collect();
        self.classes.sort_by_key(|class| ranks[&class.terminal]);
    }

    /// Whether an earlier class takes all the texts of this one.
    fn is_hidden(&self, index: usize) -> bool {
        let texts = &self.classes[index].texts;
        self.classes[..index].iter().any(|earlier| earlier.texts.share_of(texts) == Share::All)
    }

    /// The terminals that the lexer may give for a text of a class. A keyword is never a name.
    // given: S -> at whole real | reset 0⏎whole -> [0-9]+⏎real -> [0-9]+(\.[0-9]+)?
    // takes: at 0 12
    // takes: at 12 1.5
    // stops: at 1.5 12
    // given: S -> call funcName with varName
    // takes: call f with x
    // stops: call f with with
    fn ways_to_write(&self, index: usize) -> Expr {
        let Class { terminal: own, origin, texts } = &self.classes[index];
        let is_class = |terminal| self.classes.iter().any(|class| class.terminal == terminal);
        let earlier = (0..index).filter(|&earlier| {
            self.classes[earlier].texts.share_of(texts) != Share::None && !self.is_hidden(earlier)
        });
        let earlier: Vec<&Class<'_>> = earlier.map(|earlier| &self.classes[earlier]).collect();
        let name = &self.grammar.terminals[*own].name;
        let is_needed = !self.is_hidden(index)
            || *origin != Origin::Spelled && !earlier.iter().any(|class| class.texts.has(name));
        let used = used_terminals(&self.grammar);
        let literals = self.grammar.terminals.iter().enumerate().filter(|&(terminal, literal)| {
            let is_letter = literal.name.len() == 1 && *origin == Origin::Spelled;
            literal.kind == TerminalKind::Literal
                && (!literal.is_keyword() || is_letter)
                && (used[terminal] && !is_class(terminal) && texts.has(&literal.name))
        });
        let ways = (is_needed.then_some(*own).into_iter())
            .chain(earlier.iter().map(|class| class.terminal))
            .chain(literals.map(|(terminal, _)| terminal));
        Expr::any_of(ways.collect())
    }
}

/// Makes a pattern of a stand-in. It keeps its name in sets and errors.
fn make_class(grammar: &mut Grammar, class: &Class<'_>, regex: &str) {
    let name = &grammar.terminals[class.terminal].name;
    let regex = match class.texts.has(name) {
        true => regex.to_owned(),
        false => format!("{regex}|{}", grammar.literal_pattern(name)),
    };
    let can_define = is_word(name) && grammar.rules.iter().all(|rule| rule.name != *name);
    let terminal = &mut grammar.terminals[class.terminal];
    terminal.inline = (!can_define).then(|| format!("/{regex}/"));
    (terminal.kind, terminal.guessed) = (TerminalKind::Pattern(regex), true);
}

fn used_terminals(grammar: &Grammar) -> Vec<bool> {
    let mut used = vec![false; grammar.terminals.len()];
    for rule in &grammar.rules {
        rule.body.for_each_symbol(&mut |symbol| {
            symbol.terminal().into_iter().for_each(|it| used[it] = true)
        });
    }
    used
}

/// Without the rules and terminals that are no longer used, and with the classes last, in `order`.
fn compacted(mut grammar: Grammar, order: &[usize], written: &Grammar) -> Grammar {
    let (reached, mut used) = (grammar.reached_from(0), used_terminals(&grammar));
    // A keyword that no rule has ever used is there to be reserved.
    for (terminal, was_used) in used_terminals(written).into_iter().enumerate() {
        used[terminal] |= !was_used && written.terminals[terminal].is_keyword();
    }
    let classes: HashSet<usize> = order.iter().copied().collect();
    let others = (0..used.len()).filter(|terminal| !classes.contains(terminal));
    let terminals = others.chain(order.iter().copied()).filter(|&it| used[it] || it == END);
    let rules = (0..reached.len()).filter(|&rule| reached[rule]).map(RuleId::new);
    grammar.keep(&Vec::from_iter(rules), &Vec::from_iter(terminals.map(TokenId::new)));
    grammar
}
