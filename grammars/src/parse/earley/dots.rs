//! Every position in every production, in one array, so that an item's position is one number.

use crate::{
    Bnf, Origin, Sets, Symbol, TerminalSet,
    analysis::shortest::Shortest,
    model::ids::{Id, Per, ProductionId, RuleId, TokenId},
};

/// How long a chain of rules such as `letter = lower`, `lower = "a"` is read in one step.
const LONGEST_SINGLE: usize = 16;

/// What comes after a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Next {
    Token(TokenId),
    /// A helper that is a set of terminals. It is read as a token is, with no call.
    Set(RuleId),
    Call(RuleId),
    /// A repetition is a loop of two positions, so that a long list is no deep recursion. This one
    /// enters the loop.
    Enter(RuleId),
    /// This one leaves the loop, or calls the repetition for one more round and comes back.
    Again(RuleId),
    /// The end of a production of this nonterminal.
    Done(RuleId),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Dot {
    pub(super) next: Next,
    pub(super) production: ProductionId,
    /// Whether the production has opened a level of nesting here.
    pub(super) nested: bool,
}

#[derive(Debug)]
pub(crate) struct Dots {
    pub(super) all: Vec<Dot>,
    /// Each production's first dot and its last.
    pub(super) ends: Per<ProductionId, [u32; 2]>,
    /// The rule that each production makes a node for.
    pub(super) nodes: Per<ProductionId, Option<RuleId>>,
    pub(super) has_nesting: bool,
    /// For a nonterminal that can match nothing in two ways, the production of the second.
    pub(super) second_empty: Per<RuleId, Option<ProductionId>>,
    /// The tokens that can start a nonterminal in only one way, and are then all of it. Such a
    /// nonterminal needs no call, and most letters of a grammar over characters are read so.
    pub(super) singles: Per<RuleId, TerminalSet>,
}

/// The first dots belong to no production. They read the start rule, and then `<end>`.
pub(super) const BEFORE_START: u32 = 0;
pub(super) const BEFORE_END: u32 = 1;

impl Dots {
    pub(crate) fn new(bnf: &Bnf, sets: &Sets, shortest: &Shortest) -> Self {
        let root =
            [Next::Call(RuleId::START), Next::Token(TokenId::END), Next::Done(RuleId::START)];
        let outside = |next| Dot { next, production: ProductionId::new(0), nested: false };
        let (mut all, mut ends, mut nodes) =
            (root.map(outside).to_vec(), Per::default(), Per::default());
        let mut second_empty = Per::filled(None, bnf.nonterminals().len());
        for head in bnf.rule_ids() {
            for production in bnf.productions_of(head) {
                let first = all.len() as u32;
                for (position, &symbol) in one_round(bnf, production).iter().enumerate() {
                    let nested = bnf[production].nested.contains(&position);
                    all.extend(Next::of(symbol, bnf).map(|next| Dot { next, production, nested }));
                }
                ends.push([first, all.len() as u32]);
                all.push(Dot { next: Next::Done(head), production, nested: false });
                nodes.push(bnf.node(production));
                if sets.can_vanish(&bnf[production].symbols)
                    && production.index() != shortest.production(head.index())
                {
                    second_empty[head].get_or_insert(production);
                }
            }
        }
        let has_nesting = all.iter().any(|dot| dot.nested);
        Self { all, ends, nodes, has_nesting, second_empty, singles: singles(bnf, sets) }
    }
}

/// A production's symbols, but for the last one of a repetition, which is the next round.
fn one_round(bnf: &Bnf, production: ProductionId) -> &[Symbol] {
    let crate::Production { head, symbols, .. } = &bnf[production];
    let is_repetition = bnf.nonterminals()[*head].origin == Origin::Repetition;
    &symbols[..symbols.len().saturating_sub(is_repetition.into())]
}

fn singles(bnf: &Bnf, sets: &Sets) -> Per<RuleId, TerminalSet> {
    let mut singles = Per::filled(TerminalSet::empty(bnf), bnf.nonterminals().len());
    let mut units = Vec::new();
    for rule in bnf.rule_ids() {
        let first = |production| sets.first_of(bnf, one_round(bnf, production));
        let shared = TerminalSet::shared(bnf, &Vec::from_iter(bnf.productions_of(rule).map(first)));
        let mut callees = Vec::new();
        for production in bnf.productions_of(rule).filter(|&it| bnf[it].nested.is_empty()) {
            match *one_round(bnf, production) {
                [Symbol::Terminal(token)] if token != crate::END => singles[rule].insert(token),
                [only] => {
                    callees.extend(only.rule().filter(|&it| bnf[it].origin != Origin::Repetition))
                }
                _ => {}
            }
        }
        singles[rule].remove(&shared);
        units.extend((!callees.is_empty()).then_some((rule, callees, shared)));
    }
    for _ in 0..LONGEST_SINGLE {
        let mut has_grown = false;
        for (rule, callees, shared) in units.iter().rev() {
            let mut tokens = singles[*rule].clone();
            callees.iter().for_each(|&callee| tokens.add(&singles[callee]));
            tokens.remove(shared);
            has_grown |= std::mem::replace(&mut singles[*rule], tokens) != singles[*rule];
        }
        if !has_grown {
            break;
        }
    }
    singles
}

impl Next {
    fn of(symbol: Symbol, bnf: &Bnf) -> impl Iterator<Item = Self> {
        let (first, second) = match symbol {
            Symbol::Terminal(token) => (Self::Token(TokenId::new(token)), None),
            Symbol::Nonterminal(index) => {
                let rule = RuleId::new(index);
                match bnf[rule].origin {
                    Origin::Set => (Self::Set(rule), None),
                    Origin::Repetition => (Self::Enter(rule), Some(Self::Again(rule))),
                    _ => (Self::Call(rule), None),
                }
            }
        };
        [first].into_iter().chain(second)
    }
}
