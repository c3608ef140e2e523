//! Tells where a word such as `const`, `var` or `int` cannot be a keyword.
//!
//! A keyword stands in a list of types, after a colon, or before what it declares. A word that
//! stands anywhere else is an operand. One that is a whole alternative stands where its rule does.

use std::collections::HashSet;

use crate::{Bnf, Grammar, Sets, Symbol, TerminalSet, model::course::words_of};

/// What a type comes after.
const BEFORE_TYPES: &[&str] = &[":", "::", "->", "as", "of", "new", "returns"];

pub(super) struct Places {
    operands: HashSet<Symbol>,
    /// The terminals that are somewhere else than in a list of types.
    not_types: HashSet<Symbol>,
}

impl Places {
    /// `names` are the terminals that may be any name, and `operators` those such as `relop`.
    // given: D -> const T name = V | var T name | name : K⏎T -> int | float⏎K -> char⏎V -> string
    // takes: const int x = "a"
    // takes: x : char
    // stops: 99 int x = "a"
    // stops: banana int x
    // stops: var 1 x
    // stops: x : 'a'
    // given: S -> var = E⏎E -> T * E | T⏎T -> var | const
    // takes: x = y * 2
    pub(super) fn new(grammar: &Grammar, names: HashSet<usize>, operators: HashSet<usize>) -> Self {
        let bnf = Bnf::new(grammar);
        let sets = Sets::new(&bnf);
        let text = |terminal: usize| grammar.terminals[terminal].name.as_str();
        let is_word = |terminal| text(terminal).starts_with(char::is_alphabetic);
        let is_name = |it| names.contains(&it) || is_word(it) && text(it).len() == 1;
        let is_declared =
            |next| is_word(next) && !operators.contains(&next) || "*{[".contains(text(next));
        let types = lists_of_types(grammar);
        let (mut stack, mut not_types) = (vec![Symbol::Nonterminal(0)], HashSet::new());
        let mut wholes = vec![Vec::new(); bnf.nonterminals().len()];
        for production in bnf.productions() {
            let symbols = &production.symbols;
            if let [whole] = symbols[..] {
                if !types.contains(&production.head) {
                    wholes[production.head].push(whole);
                    not_types.insert(whole);
                }
                continue;
            }
            not_types.extend(symbols);
            for (at, &symbol) in symbols.iter().enumerate() {
                let mut next = TerminalSet::empty(&bnf);
                let is_last = sets.add_first_of(symbols[at + 1..].iter().copied(), &mut next);
                let declares = !is_last
                    && next.iter().all(|next| is_name(next) || at == 0 && is_declared(next));
                let before = symbols[..at].last().and_then(|before| before.terminal());
                let is_type =
                    before.is_some_and(|it| BEFORE_TYPES.contains(&&*text(it).to_lowercase()));
                stack.extend((!declares && !is_type).then_some(symbol));
            }
        }
        let mut operands = HashSet::new();
        while let Some(symbol) = stack.pop() {
            if let (true, Symbol::Nonterminal(rule)) = (operands.insert(symbol), symbol) {
                stack.extend(&wholes[rule]);
            }
        }
        Self { operands, not_types }
    }

    pub(super) fn is_operand(&self, terminal: usize) -> bool {
        self.operands.contains(&Symbol::Terminal(terminal))
    }

    // given: S -> let id : type = num⏎type -> number | string
    // takes: let x : number = 1
    // stops: let x : 2.5 = 1
    pub(super) fn is_only_type(&self, terminal: usize) -> bool {
        !self.not_types.contains(&Symbol::Terminal(terminal))
    }
}

/// The rules that are named `type`, or that list `void` or `bool` under a name such as `T`.
fn lists_of_types(grammar: &Grammar) -> HashSet<usize> {
    let is_list = |&index: &usize| {
        let (rule, mut has_type) = (&grammar.rules[index], false);
        rule.body.for_each_symbol(&mut |symbol| {
            let name = symbol.terminal().map(|it| grammar.terminals[it].name.to_lowercase());
            has_type |= name.is_some_and(|name| ["bool", "boolean", "void"].contains(&&*name));
        });
        words_of(&rule.name).iter().any(|word| ["type", "tipo"].contains(&&**word))
            || has_type && rule.name.starts_with(['t', 'T'])
    };
    (0..grammar.rules.len()).filter(is_list).collect()
}
