//! EBNF to BNF: each option, repetition and bracketed choice becomes a helper nonterminal.

use std::{
    borrow::Cow,
    collections::{HashMap, HashSet},
    ops::{Index, Range},
};

use super::ids::{Id, LevelId, ProductionId, RuleId, TokenId};
use crate::{Expr, Grammar, Terminal, automata::characters::CharSet};

/// An item of a right-hand side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// An index into the terminals.
    Terminal(usize),
    /// An index into the nonterminals. A grammar's rules keep their indexes in its [`Bnf`].
    Nonterminal(usize),
}

impl Symbol {
    /// The index, if this is a terminal.
    pub fn terminal(self) -> Option<usize> {
        match self {
            Self::Terminal(index) => Some(index),
            Self::Nonterminal(_) => None,
        }
    }

    /// The index, if this is a nonterminal.
    pub fn nonterminal(self) -> Option<usize> {
        match self {
            Self::Terminal(_) => None,
            Self::Nonterminal(index) => Some(index),
        }
    }

    #[doc(hidden)]
    pub fn token(self) -> Option<TokenId> {
        self.terminal().map(TokenId::new)
    }

    #[doc(hidden)]
    pub fn rule(self) -> Option<RuleId> {
        self.nonterminal().map(RuleId::new)
    }

    #[doc(hidden)]
    pub fn of_token(token: TokenId) -> Self {
        Self::Terminal(token.index())
    }

    #[doc(hidden)]
    pub fn of_rule(rule: RuleId) -> Self {
        Self::Nonterminal(rule.index())
    }
}

/// What a nonterminal was in the EBNF.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// A rule.
    Rule,
    /// `( a | b )`, now `N = a | b`.
    Group,
    /// `[ a ]`, now `N = a | ε`.
    Option,
    /// `{ a }`, now `N = a N | ε`.
    Repetition,
    /// An [`Expr::AnyOf`], now `N = a | b | …`. All rules share it, and these follow the
    /// other helpers.
    Set,
    /// A rule where it is an operand, without the operators that bind too loosely there. Only a
    /// [`Reference`](crate::Reference) has these. They come last, and have the rule's name.
    Level,
}

/// A rule of the grammar, or a helper made for a part of one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Nonterminal {
    /// The rule's name; for a helper, with a suffix such as `_rep1`.
    pub name: String,
    /// What it was in the EBNF.
    pub origin: Origin,
    /// The rule that it is, or is a part of; for a set, the first that uses it.
    pub rule: usize,
    /// Its productions, as indexes.
    pub productions: Range<usize>,
}

/// One alternative of a nonterminal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Production {
    /// The nonterminal on the left.
    pub head: usize,
    /// The right-hand side; empty for ε.
    pub symbols: Vec<Symbol>,
    /// The positions in `symbols` that are one level of nesting deeper, from the opener on.
    /// Empty if the production has no opener.
    pub nested: Range<usize>,
    /// The level that it names with `%prec`.
    pub(crate) level: Option<LevelId>,
}

/// A grammar as plain productions. Nonterminal 0 is the start.
#[derive(Clone, Debug)]
pub struct Bnf {
    terminals: Vec<Terminal>,
    nonterminals: Vec<Nonterminal>,
    productions: Vec<Production>,
}

impl Bnf {
    /// Converts a grammar. Its rules come first, in order, and then the helpers.
    pub fn new(grammar: &Grammar) -> Self {
        let rule_names = grammar.rules.iter().map(|rule| rule.name.clone());
        let terminal_names =
            grammar.terminals.iter().map(|terminal| terminal.bare_name().to_owned());
        let mut converter = Converter {
            grammar,
            rule: 0,
            helpers_in_rule: 0,
            taken: rule_names.chain(terminal_names).collect(),
            drafts: Vec::new(),
            sets: HashMap::new(),
        };
        for (index, rule) in grammar.rules.iter().enumerate() {
            converter.declare(rule.name.clone(), Origin::Rule, index);
        }
        let mut levels = Vec::new();
        for (index, rule) in grammar.rules.iter().enumerate() {
            (converter.rule, converter.helpers_in_rule) = (index, 0);
            for (alternative, level) in rule.alternatives() {
                let mut productions = converter.alternatives(alternative);
                levels.resize(levels.len() + productions.len(), level);
                converter.drafts[index].1.append(&mut productions);
            }
        }
        converter.declare_sets();
        let mut bnf = Self::assemble(grammar, converter.drafts);
        bnf.productions.iter_mut().zip(levels).for_each(|(it, level)| it.level = level);
        bnf
    }

    /// Numbers the productions of nonterminals that come with their alternatives.
    pub(crate) fn assemble(
        grammar: &Grammar,
        drafts: Vec<(Nonterminal, Vec<Vec<Symbol>>)>,
    ) -> Self {
        let openers: HashSet<(usize, Symbol)> =
            grammar.openers.iter().map(|opener| (opener.rule.index(), opener.item)).collect();
        let (mut nonterminals, mut productions) = (Vec::new(), Vec::new());
        for (head, (mut nonterminal, alternatives)) in drafts.into_iter().enumerate() {
            nonterminal.productions = productions.len()..productions.len() + alternatives.len();
            for symbols in alternatives {
                let opener =
                    symbols.iter().position(|&item| openers.contains(&(nonterminal.rule, item)));
                // The next round of a repetition is outside the level that this round opens.
                let end = symbols
                    .len()
                    .saturating_sub(usize::from(nonterminal.origin == Origin::Repetition));
                let nested = opener.map_or(0..0, |opener| opener..end);
                productions.push(Production { head, symbols, nested, level: None });
            }
            nonterminals.push(nonterminal);
        }
        Self { terminals: grammar.terminals.clone(), nonterminals, productions }
    }

    /// The grammar's terminals.
    pub fn terminals(&self) -> &[Terminal] {
        &self.terminals
    }

    /// The grammar's rules, then the helpers.
    pub fn nonterminals(&self) -> &[Nonterminal] {
        &self.nonterminals
    }

    /// Every production, grouped by nonterminal. People count them from 1.
    pub fn productions(&self) -> &[Production] {
        &self.productions
    }

    pub(crate) fn rule_ids(&self) -> impl Iterator<Item = RuleId> + Clone + use<> {
        (0..self.nonterminals.len()).map(RuleId::new)
    }

    #[doc(hidden)]
    pub fn productions_of(
        &self,
        rule: RuleId,
    ) -> impl DoubleEndedIterator<Item = ProductionId> + Clone + use<> {
        self[rule].productions.clone().map(ProductionId::new)
    }

    /// The rule that a production makes a node for in a tree. A helper makes none, nor does a
    /// production that only leads to a tighter level of its own rule.
    pub(crate) fn node(&self, production: ProductionId) -> Option<RuleId> {
        let Production { head, symbols, .. } = &self[production];
        let Nonterminal { origin, rule, .. } = self.nonterminals[*head];
        let is_level = |it: &Nonterminal| it.origin == Origin::Level && it.rule == rule;
        let leads_on = matches!(symbols[..], [Symbol::Nonterminal(only)] if is_level(&self.nonterminals[only]));
        (matches!(origin, Origin::Rule | Origin::Level) && !leads_on).then(|| RuleId::new(rule))
    }

    /// A symbol's name.
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(index) => &self.terminals[index].name,
            Symbol::Nonterminal(index) => &self.nonterminals[index].name,
        }
    }

    /// The names of some terminals, sorted by their bytes. In a grammar over characters they are
    /// joined into ranges, so `a`, `b` and `[c-z]` become `[a-z]`.
    pub fn terminal_names(&self, terminals: impl IntoIterator<Item = usize>) -> Vec<Cow<'_, str>> {
        let (mut names, mut sets) = (Vec::new(), Vec::new());
        for terminal in terminals.into_iter().map(|index| &self.terminals[index]) {
            match &terminal.characters {
                Some(set) => sets.push(set),
                None => names.push(Cow::from(&terminal.name)),
            }
        }
        names.extend(CharSet::union(sets).range_names().into_iter().map(Cow::from));
        names.sort_unstable();
        names
    }

    /// The terminals of a helper that is an [`Origin::Set`].
    pub(crate) fn members(&self, nonterminal: usize) -> Option<Vec<usize>> {
        let set = self.nonterminals.get(nonterminal).filter(|set| set.origin == Origin::Set)?;
        self.productions[set.productions.clone()].iter().map(|p| p.symbols[0].terminal()).collect()
    }

    /// For each nonterminal, whether the start rule comes to it.
    pub(crate) fn reachable(&self) -> Vec<bool> {
        let (mut reached, mut stack) = (vec![false; self.nonterminals.len()], vec![0]);
        while let Some(nonterminal) = stack.pop() {
            if !std::mem::replace(&mut reached[nonterminal], true) {
                let productions =
                    &self.productions[self.nonterminals[nonterminal].productions.clone()];
                let symbols = productions.iter().flat_map(|production| &production.symbols);
                stack.extend(symbols.filter_map(|symbol| symbol.nonterminal()));
            }
        }
        reached
    }
}

#[doc(hidden)]
impl Index<RuleId> for Bnf {
    type Output = Nonterminal;

    fn index(&self, rule: RuleId) -> &Nonterminal {
        &self.nonterminals[rule.index()]
    }
}

#[doc(hidden)]
impl Index<ProductionId> for Bnf {
    type Output = Production;

    fn index(&self, production: ProductionId) -> &Production {
        &self.productions[production.index()]
    }
}

#[doc(hidden)]
impl Index<TokenId> for Bnf {
    type Output = Terminal;

    fn index(&self, token: TokenId) -> &Terminal {
        &self.terminals[token.index()]
    }
}

struct Converter<'g> {
    grammar: &'g Grammar,
    rule: usize,
    helpers_in_rule: usize,
    taken: HashSet<String>,
    drafts: Vec<(Nonterminal, Vec<Vec<Symbol>>)>,
    /// Each set's number and first user. Until all helpers are known, sets count down from the top.
    sets: HashMap<Vec<usize>, (usize, usize)>,
}

impl Converter<'_> {
    fn declare(&mut self, name: String, origin: Origin, rule: usize) -> usize {
        self.drafts.push((Nonterminal { name, origin, rule, productions: 0..0 }, Vec::new()));
        self.drafts.len() - 1
    }

    fn alternatives(&mut self, expr: &Expr) -> Vec<Vec<Symbol>> {
        match expr {
            Expr::Choice(choices) => {
                choices.iter().flat_map(|choice| self.alternatives(choice)).collect()
            }
            Expr::Sequence(items) if items.len() == 1 => self.alternatives(&items[0]),
            _ => vec![self.sequence(expr)],
        }
    }

    fn sequence(&mut self, expr: &Expr) -> Vec<Symbol> {
        match expr {
            Expr::Symbol(symbol) => vec![*symbol],
            Expr::Sequence(items) => items.iter().flat_map(|item| self.sequence(item)).collect(),
            Expr::Choice(_) => vec![self.helper(Origin::Group, expr)],
            Expr::Optional(body) => vec![self.helper(Origin::Option, body)],
            Expr::ZeroOrMore(body) => vec![self.helper(Origin::Repetition, body)],
            Expr::OneOrMore(body) => self.counted(body, 1, None),
            Expr::Counted { min, max, body } => self.counted(body, *min, *max),
            Expr::AnyOf(terminals) => {
                let new = (self.sets.len(), self.rule);
                let (number, _) = *self.sets.entry(terminals.clone()).or_insert(new);
                vec![Symbol::Nonterminal(usize::MAX - number)]
            }
        }
    }

    /// `a{2,4}` is `a a [ a [ a ] ]`.
    fn counted(&mut self, body: &Expr, min: usize, max: Option<usize>) -> Vec<Symbol> {
        // Naming the body once keeps nested `+` from doubling at each level.
        let once = if body.is_single() {
            self.sequence(body)[0]
        } else {
            self.helper(Origin::Group, body)
        };
        let rest = match max {
            None => Some(self.helper(Origin::Repetition, &Expr::Symbol(once))),
            Some(max) => (min..max).fold(None, |inner, _| {
                let round = [once].into_iter().chain(inner).map(Expr::Symbol);
                Some(self.helper(Origin::Option, &Expr::all_of(round)))
            }),
        };
        std::iter::repeat_n(once, min).chain(rest).collect()
    }

    fn declare_sets(&mut self) {
        let (first, count) = (self.drafts.len(), self.sets.len());
        for symbol in self.drafts.iter_mut().flat_map(|draft| &mut draft.1).flatten() {
            if let Symbol::Nonterminal(index) = symbol
                && usize::MAX - *index < count
            {
                *index = first + (usize::MAX - *index);
            }
        }
        self.helpers_in_rule = 0;
        let mut sets: Vec<_> = self.sets.drain().collect();
        sets.sort_by_key(|&(_, (number, _))| number);
        for (terminals, (_, rule)) in sets {
            self.rule = rule;
            let name = self.fresh_name(Origin::Set);
            let index = self.declare(name, Origin::Set, rule);
            self.drafts[index].1 = terminals.iter().map(|&t| vec![Symbol::Terminal(t)]).collect();
        }
    }

    fn helper(&mut self, origin: Origin, body: &Expr) -> Symbol {
        let name = self.fresh_name(origin);
        let index = self.declare(name, origin, self.rule);
        let mut alternatives = self.alternatives(body);
        if origin == Origin::Repetition {
            alternatives.iter_mut().for_each(|symbols| symbols.push(Symbol::Nonterminal(index)));
        }
        if origin != Origin::Group {
            alternatives.push(Vec::new());
        }
        self.drafts[index].1 = alternatives;
        Symbol::Nonterminal(index)
    }

    fn fresh_name(&mut self, origin: Origin) -> String {
        let suffix = match origin {
            Origin::Option => "opt",
            Origin::Repetition => "rep",
            Origin::Set => "set",
            Origin::Group | Origin::Rule | Origin::Level => "alt",
        };
        loop {
            self.helpers_in_rule += 1;
            let name =
                format!("{}_{suffix}{}", self.grammar.rules[self.rule].name, self.helpers_in_rule);
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}
