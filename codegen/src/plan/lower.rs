//! From the grammar's expressions to items, without what can never match.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet, HashSet},
};

use quartet_grammars::{Analysis, END, Expr, Grammar, Symbol, parts::productive_sets};

use super::item::{Item, Start};
use crate::tokens::Token;

pub(super) struct Lowering<'g> {
    grammar: &'g Grammar,
    analysis: &'g Analysis,
    /// Each `%nest` line's rule and symbol.
    openers: HashSet<(usize, Symbol)>,
    /// Over characters, the sets are added as they are met.
    tokens: &'g mut Vec<Token>,
    /// The terminals that each of those sets is made of.
    members: BTreeMap<usize, Vec<usize>>,
}

impl<'g> Lowering<'g> {
    pub(super) fn new(
        grammar: &'g Grammar,
        analysis: &'g Analysis,
        tokens: &'g mut Vec<Token>,
    ) -> Self {
        let bnf = analysis.bnf();
        let opening = bnf.productions().iter().filter(|production| !production.nested.is_empty());
        let openers = opening
            .map(|one| (bnf.nonterminals()[one.head].rule, one.symbols[one.nested.start]))
            .collect();
        Self { grammar, analysis, openers, tokens, members: BTreeMap::new() }
    }

    pub(super) fn has_openers(&self) -> bool {
        !self.openers.is_empty()
    }

    /// `None` if the rule derives no text.
    pub(super) fn rule(&mut self, rule: usize) -> Option<Item> {
        self.alternative(rule, &self.grammar.rules()[rule].body)
    }

    /// Each rule's FIRST set, told in the tokens that `bodies` read.
    pub(super) fn starts(&self, bodies: &[Item]) -> Vec<Start> {
        let mut read = BTreeMap::new();
        for body in bodies {
            body.for_each(&mut |item| {
                if let &Item::Token(token) = item {
                    read.insert(token, self.members.get(&token).cloned().unwrap_or(vec![token]));
                }
            });
        }
        // Sets of characters can overlap, and the widest say the same in the fewest names.
        let mut read = Vec::from_iter(read);
        read.sort_by_key(|(_, terminals)| Reverse(terminals.len()));
        let sets = productive_sets(self.analysis.bnf());
        let start = |rule: usize| {
            let (mut tokens, mut told) = (BTreeSet::new(), BTreeSet::<usize>::new());
            for (token, terminals) in &read {
                if terminals.iter().all(|&terminal| sets.first(rule).contains(terminal))
                    && terminals.iter().any(|terminal| !told.contains(terminal))
                {
                    told.extend(terminals);
                    tokens.insert(*token);
                }
            }
            Start { tokens, is_nullable: sets.is_nullable(rule) }
        };
        (0..bodies.len()).map(start).collect()
    }

    /// An opener's level lasts to the end of its sequence.
    fn alternative(&mut self, rule: usize, expr: &Expr) -> Option<Item> {
        let exprs = flattened(expr);
        let items = exprs.iter().map(|expr| self.item(rule, expr));
        let mut items: Vec<Item> = items.collect::<Option<_>>()?;
        let opens =
            |expr: &&Expr| matches!(expr, Expr::Symbol(s) if self.openers.contains(&(rule, *s)));
        if let Some(opener) = exprs.iter().position(opens) {
            let is_token = |item: &Item| matches!(item, Item::Token(_));
            let start = opener + usize::from(is_token(&items[opener]));
            // A closing token nests nothing, and reads better outside.
            let end = (start + 1..items.len()).rfind(|&at| !is_token(&items[at])).unwrap_or(start);
            let inside = Item::sequence(items.drain(start..items.len().min(end + 1)));
            items.insert(start, Item::Nested(Box::new(inside)));
        }
        Some(Item::sequence(items))
    }

    fn item(&mut self, rule: usize, expr: &Expr) -> Option<Item> {
        let (body, min, max) = match expr {
            &Expr::Symbol(Symbol::Nonterminal(called)) => {
                return (!self.analysis.unproductive().contains(&called))
                    .then_some(Item::Rule(called));
            }
            &Expr::Symbol(Symbol::Terminal(terminal)) => return self.any_of(&[terminal]),
            Expr::AnyOf(terminals) => return self.any_of(terminals),
            Expr::Sequence(_) => return self.alternative(rule, expr),
            Expr::Choice(all) => {
                return Item::choice(all.iter().filter_map(|one| self.alternative(rule, one)));
            }
            Expr::Optional(body) => (body, 0, Some(1)),
            Expr::ZeroOrMore(body) => (body, 0, None),
            Expr::OneOrMore(body) => (body, 1, None),
            Expr::Counted { min, max, body } => (body, *min, *max),
            _ => unreachable!("the plan knows every kind of expression"),
        };
        match self.alternative(rule, body) {
            Some(body) if body == Item::EMPTY => Some(body),
            Some(body) => Some(body.repeated(min, max)),
            None => (min == 0).then_some(Item::EMPTY),
        }
    }

    fn any_of(&mut self, terminals: &[usize]) -> Option<Item> {
        if !self.grammar.is_over_characters() || terminals.contains(&END) {
            let own = |&terminal: &usize| match terminals.len() {
                1 => Some(Item::Token(terminal)),
                _ => self.any_of(&[terminal]),
            };
            return Item::choice(terminals.iter().filter_map(own).collect::<Vec<_>>());
        }
        let class = Token::class(self.grammar, terminals);
        let known = self.tokens.iter().position(|token| token.peg == class.peg);
        let token = known.unwrap_or_else(|| {
            self.tokens.push(class);
            self.tokens.len() - 1
        });
        self.members.insert(token, terminals.to_vec());
        Some(Item::Token(token))
    }
}

fn flattened(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Expr::Sequence(items) => items.iter().flat_map(flattened).collect(),
        _ => vec![expr],
    }
}
