//! Every position in every production, in one array, so that an item's position is one number.

use crate::{Bnf, END, Origin, Sets, Symbol, analysis::shortest::Shortest};

/// What comes after a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Next {
    Token(usize),
    /// A helper that is a set of terminals. It is read as a token is, with no call.
    Set(usize),
    Call(usize),
    Done,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Dot {
    pub(super) next: Next,
    pub(super) production: u32,
    /// Whether the production has opened a level of nesting here.
    pub(super) nested: bool,
}

#[derive(Debug)]
pub(crate) struct Dots {
    pub(super) all: Vec<Dot>,
    /// Each production's first dot.
    pub(super) first: Vec<u32>,
    pub(super) has_nesting: bool,
    /// For a nonterminal that can match nothing in two ways, the production of the second.
    pub(super) second_empty: Vec<Option<usize>>,
}

/// The first dots belong to no production. They read the start rule, and then `<end>`.
pub(super) const BEFORE_START: u32 = 0;
pub(super) const BEFORE_END: u32 = 1;

impl Dots {
    pub(crate) fn new(bnf: &Bnf, sets: &Sets, shortest: &Shortest) -> Self {
        let root = [Next::Call(0), Next::Token(END), Next::Done];
        let mut all = root.map(|next| Dot { next, production: u32::MAX, nested: false }).to_vec();
        let (mut first, mut second_empty) = (Vec::new(), vec![None; bnf.nonterminals().len()]);
        for (index, production) in bnf.productions().iter().enumerate() {
            first.push(all.len() as u32);
            let nexts = production.symbols.iter().map(|&symbol| Next::of(symbol, bnf));
            all.extend(nexts.chain([Next::Done]).enumerate().map(|(position, next)| Dot {
                next,
                production: index as u32,
                nested: production.nested.contains(&position),
            }));
            if sets.can_vanish(&production.symbols) && index != shortest.production(production.head)
            {
                second_empty[production.head].get_or_insert(index);
            }
        }
        Self { has_nesting: all.iter().any(|dot| dot.nested), all, first, second_empty }
    }
}

impl Next {
    pub(super) fn of(symbol: Symbol, bnf: &Bnf) -> Self {
        match symbol {
            Symbol::Terminal(terminal) => Self::Token(terminal),
            Symbol::Nonterminal(set) if bnf.nonterminals()[set].origin == Origin::Set => {
                Self::Set(set)
            }
            Symbol::Nonterminal(callee) => Self::Call(callee),
        }
    }
}
