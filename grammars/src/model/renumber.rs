//! Changes which symbols a grammar has, and keeps all that names them in step.

use std::sync::Arc;

use super::ids::{Id, Per, RuleId, TokenId};
use crate::{Expr, Grammar, Symbol, automata::rules::Gives};

impl Grammar {
    /// Makes `rule` the first, and so the start.
    pub(crate) fn start_at(&mut self, rule: usize) {
        let others = (0..self.rules.len()).filter(|&other| other != rule);
        let rules = Vec::from_iter([rule].into_iter().chain(others).map(RuleId::new));
        self.keep(&rules, &Vec::from_iter((0..self.terminals.len()).map(TokenId::new)));
    }

    /// Keeps these rules and terminals, in this order. No rule that is kept may use another symbol.
    pub(crate) fn keep(&mut self, rules: &[RuleId], tokens: &[TokenId]) {
        let (rule, token) = (moves(rules, self.rules.len()), moves(tokens, self.terminals.len()));
        let moved = |symbol| match symbol {
            Symbol::Terminal(old) => token[TokenId::new(old)].map(Symbol::of_token),
            Symbol::Nonterminal(old) => rule[RuleId::new(old)].map(Symbol::of_rule),
        };
        let move_index = |index: &mut usize| {
            token[TokenId::new(*index)].map(|new| *index = new.index()).is_some()
        };
        self.terminals = tokens.iter().map(|old| self.terminals[old.index()].clone()).collect();
        self.rules = rules.iter().map(|old| self.rules[old.index()].clone()).collect();
        for kept in &mut self.rules {
            kept.body = kept.body.renumbered(&moved).expect("what a kept rule uses is kept");
        }
        self.undefined.retain_mut(move_index);
        if let Some(course) = &mut self.course {
            course.stand_ins.retain_mut(|stand_in| move_index(&mut stand_in.terminal));
        }
        self.openers.retain_mut(|opener| {
            let new = rule[opener.rule].zip(moved(opener.item));
            new.map(|new| (opener.rule, opener.item) = new).is_some()
        });
        self.recovery_hints.retain_mut(|hint| {
            hint.terminals = hint.terminals.iter().filter_map(|&old| token[old]).collect();
            let new = rule[hint.caller].zip(rule[hint.callee]);
            new.map(|new| (hint.caller, hint.callee) = new).is_some()
        });
        for lexer_rule in self.token_rules.iter_mut().flat_map(|it| &mut Arc::make_mut(it).rules) {
            lexer_rule.alternatives.retain_mut(|(_, effect)| match &mut effect.gives {
                Gives::Terminal(terminal) => move_index(terminal),
                _ => true,
            });
        }
    }

    /// Puts an expression in the place of each symbol for which `new` gives one.
    pub(crate) fn substitute(&mut self, new: impl Fn(Symbol) -> Option<Expr>) {
        fn walk(expr: &mut Expr, new: &impl Fn(Symbol) -> Option<Expr>) {
            match expr {
                Expr::Symbol(symbol) => *expr = new(*symbol).unwrap_or(Expr::Symbol(*symbol)),
                Expr::AnyOf(members) => {
                    let members = members.iter().map(|&member| Symbol::Terminal(member));
                    let ways = members.map(|it| new(it).unwrap_or(Expr::Symbol(it)));
                    let choice = Expr::Choice(ways.map(|way| Expr::all_of([way])).collect());
                    *expr = choice.as_tokens().map_or(choice, Expr::any_of);
                }
                _ => expr.parts_mut().iter_mut().for_each(|part| walk(part, new)),
            }
        }
        self.rules.iter_mut().for_each(|rule| walk(&mut rule.body, &new));
    }
}

/// For each of `count` old ids, its place in `kept`.
fn moves<I: Id>(kept: &[I], count: usize) -> Per<I, Option<I>> {
    let mut moves = Per::filled(None, count);
    kept.iter().enumerate().for_each(|(new, &old)| moves[old] = Some(I::new(new)));
    moves
}
