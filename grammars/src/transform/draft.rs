//! A grammar while it is being rewritten: plain productions that can be changed and added to.

use std::collections::{HashMap, HashSet};

use super::{
    Alternatives, Transformed,
    story::{Reason, Story},
};
use crate::{
    Bnf, Expr, Grammar, GrammarError, Nonterminal, Notation, Origin, ReadOptions, Rule, Span,
    Symbol,
    analysis::levels::{Levelled, Otherwise},
    explicit,
    model::ids::{Id, RuleId},
};

/// After `A'`, `A''` and `A'''` come `A_4`, `A_5` and so on.
const MOST_PRIMES: usize = 3;

pub(super) struct Draft<'g> {
    grammar: &'g Grammar,
    original: Bnf,
    nonterminals: Vec<(Nonterminal, Alternatives)>,
    /// The rules that have changed, or have a helper that has. The others keep their EBNF.
    touched: Vec<bool>,
    changed: HashSet<usize>,
    taken: HashSet<String>,
    /// How many names have been made from each stem.
    made: HashMap<String, usize>,
    keeps_precedence: bool,
    /// The steps so far, if they are wanted.
    story: Option<Story>,
}

impl<'g> Draft<'g> {
    pub(super) fn new(grammar: &'g Grammar, in_steps: bool) -> Self {
        let original = Bnf::new(grammar);
        let with_alternatives = |nonterminal: &Nonterminal| {
            let productions = &original.productions()[nonterminal.productions.clone()];
            (nonterminal.clone(), productions.iter().map(|p| p.symbols.clone()).collect())
        };
        let names = original.nonterminals().iter().map(|nonterminal| nonterminal.name.as_str());
        let tokens = grammar.terminals.iter().map(|terminal| terminal.bare_name());
        Self {
            grammar,
            nonterminals: original.nonterminals().iter().map(with_alternatives).collect(),
            touched: vec![false; grammar.rules.len()],
            changed: HashSet::new(),
            taken: names.chain(tokens).map(str::to_owned).collect(),
            made: HashMap::new(),
            original,
            keeps_precedence: true,
            story: in_steps.then(Story::default),
        }
    }

    /// The productions as they now stand.
    pub(super) fn bnf(&self) -> Bnf {
        Bnf::assemble(self.grammar, self.nonterminals.clone())
    }

    /// The index that the next new nonterminal gets.
    pub(super) fn next_index(&self) -> usize {
        self.nonterminals.len()
    }

    /// The name of the rule that a nonterminal is, or was made for.
    pub(super) fn rule_name(&self, nonterminal: usize) -> &'g str {
        &self.grammar.rules[self.nonterminals[nonterminal].0.rule].name
    }

    pub(super) fn alternatives(&self, nonterminal: usize) -> &Alternatives {
        &self.nonterminals[nonterminal].1
    }

    pub(super) fn has_changed(&self, nonterminal: usize) -> bool {
        self.changed.contains(&nonterminal)
    }

    pub(super) fn replace(&mut self, nonterminal: usize, alternatives: Alternatives) {
        let (Nonterminal { rule, .. }, present) = &mut self.nonterminals[nonterminal];
        if *present != alternatives {
            *present = alternatives;
            self.touched[*rule] = true;
            self.changed.insert(nonterminal);
        }
    }

    /// Notes a step, if steps are wanted: the rules that change, the main one first, as they are after it.
    pub(super) fn note(
        &mut self,
        step: impl FnOnce(&Self) -> (Reason, Vec<(usize, Alternatives)>),
    ) {
        if let Some(mut story) = self.story.take() {
            story.0.push(step(self));
            self.story = Some(story);
        }
    }

    /// Notes a step that has changed `subject`, and made the nonterminals from `first_new` on.
    pub(super) fn note_change(&mut self, reason: Reason, subject: usize, first_new: usize) {
        self.note(|draft| {
            let changed = [subject].into_iter().chain(first_new..draft.next_index());
            (reason, changed.map(|index| (index, draft.alternatives(index).clone())).collect())
        });
    }

    /// A new nonterminal, named after `parent`, that has no alternatives yet.
    pub(super) fn add(&mut self, parent: usize, suffix: &str) -> usize {
        let mut nonterminal = self.nonterminals[parent].0.clone();
        let stem = nonterminal.name.trim_end_matches('\'').to_owned() + suffix;
        let made = self.made.entry(stem.clone()).or_default();
        nonterminal.origin = Origin::Rule;
        nonterminal.name.clone_from(&stem);
        while !self.taken.insert(nonterminal.name.clone()) {
            *made += 1;
            nonterminal.name = match *made {
                primes @ ..=MOST_PRIMES => stem.clone() + &"'".repeat(primes),
                number => format!("{stem}_{number}"),
            };
        }
        self.nonterminals.push((nonterminal, Vec::new()));
        self.nonterminals.len() - 1
    }

    /// The productions with their levels written out. The result then declares no precedence.
    pub(super) fn take_levels(&mut self) -> Result<Option<Levelled>, GrammarError> {
        self.keeps_precedence = false;
        Levelled::new(self.grammar, &self.original, Otherwise::Both)
    }

    /// Gives up the EBNF of every rule.
    pub(super) fn spell_out(&mut self) {
        self.touched.fill(true);
    }

    /// `None` if the grammar has grown too big to be read.
    pub(super) fn finish(self, shortfalls: Vec<String>) -> Option<Transformed> {
        let kept = self.kept();
        let mut new_index = vec![None; self.nonterminals.len()];
        kept.iter().enumerate().for_each(|(new, &old)| new_index[old] = Some(new));
        let renumber = |symbol| match symbol {
            Symbol::Nonterminal(old) => new_index[old].map(Symbol::Nonterminal),
            terminal => Some(terminal),
        };
        let mut grammar = self.grammar.clone();
        let rule = |&old: &usize| {
            let (name, body) = (self.nonterminals[old].0.name.clone(), self.body(old));
            let levels = match self.touched.get(old) {
                Some(false) => self.grammar.rules[old].levels.clone(),
                Some(true) => {
                    let productions = self.original.productions_of(RuleId::new(old));
                    productions.map(|production| self.original[production].level).collect()
                }
                None => Vec::new(),
            };
            Some(Rule { levels, ..Rule::new(name, body.renumbered(&renumber)?, Span::default()) })
        };
        grammar.rules = kept.iter().map(rule).collect::<Option<_>>()?;
        if !self.keeps_precedence {
            grammar.forget_precedence();
        }
        let dropped = self.move_directives(&mut grammar, renumber);
        // Reading it back holds the result to the limits, and gives it spans in its own text.
        // It would lose a lexer that the file spelled out, and pest's verdicts.
        if grammar.token_rules.is_none() && grammar.caveats.is_empty() {
            grammar = read_back(grammar)?;
        }
        grammar.check_limits().ok()?;
        let rewrites = self.story.as_ref().map(|story| {
            let touched = (0..self.touched.len()).filter(|&rule| self.touched[rule]);
            story.tell(
                self.grammar,
                [&self.original, &self.bnf()],
                &touched.collect::<Vec<_>>(),
                &kept,
            )
        });
        Some(Transformed { grammar, shortfalls, dropped, rewrites: rewrites.unwrap_or_default() })
    }

    fn body(&self, nonterminal: usize) -> Expr {
        if self.touched.get(nonterminal) == Some(&false) {
            return self.grammar.rules[nonterminal].body.clone();
        }
        let item = |&symbol: &Symbol| {
            let set = symbol.nonterminal().and_then(|index| self.original.members(index));
            set.map_or(Expr::Symbol(symbol), Expr::AnyOf)
        };
        let sequence = |symbols: &Vec<Symbol>| Expr::Sequence(symbols.iter().map(item).collect());
        Expr::one_of(self.alternatives(nonterminal).iter().map(sequence).collect())
    }

    /// The nonterminals to print, each rule before those made for it. A rule that the rewriting
    /// has left unused goes, but one that its author left unused stays.
    fn kept(&self) -> Vec<usize> {
        let was_reachable = self.original.reachable();
        let mut kept: Vec<usize> =
            (0..self.touched.len()).filter(|&rule| rule == 0 || !was_reachable[rule]).collect();
        let mut seen: HashSet<usize> = kept.iter().copied().collect();
        let mut next = 0;
        while let Some(&nonterminal) = kept.get(next) {
            self.body(nonterminal).for_each_symbol(&mut |symbol| {
                kept.extend(symbol.nonterminal().filter(|&used| seen.insert(used)));
            });
            next += 1;
        }
        kept.sort_by_key(|&nonterminal| (self.nonterminals[nonterminal].0.rule, nonterminal));
        kept
    }

    /// Keeps the directives that still mean what they did, and returns the others.
    fn move_directives(
        &self,
        grammar: &mut Grammar,
        renumber: impl Fn(Symbol) -> Option<Symbol>,
    ) -> Vec<String> {
        let Grammar { rules, openers, recovery_hints, .. } = grammar;
        let moved = |rule: RuleId, item: Symbol| {
            let new = renumber(Symbol::of_rule(rule))?.rule()?;
            let item = renumber(item).filter(|&item| rules[new.index()].body.mentions(item))?;
            (!self.changed.contains(&rule.index())).then_some((new, item))
        };
        let mut dropped = Vec::new();
        openers.retain_mut(|opener| {
            let new = moved(opener.rule, opener.item);
            dropped.extend(new.is_none().then(|| opener.display(self.grammar)));
            new.map(|new| (opener.rule, opener.item) = new).is_some()
        });
        recovery_hints.retain_mut(|hint| {
            let new = moved(hint.caller, Symbol::of_rule(hint.callee));
            let new = new.and_then(|(caller, callee)| Some((caller, callee.rule()?)));
            dropped.extend(new.is_none().then(|| hint.display(self.grammar)));
            new.map(|new| (hint.caller, hint.callee) = new).is_some()
        });
        dropped
    }
}

/// The grammar that its own text is read as, which still knows which tokens were guessed.
fn read_back(mut grammar: Grammar) -> Option<Grammar> {
    explicit::keep_exact(&mut grammar);
    let options = ReadOptions { notation: Some(Notation::Quartet), ..ReadOptions::default() };
    let mut read = Grammar::read_with(&grammar.to_string(), &options).ok()?.grammar;
    let guessed = grammar.terminals.iter().filter(|terminal| terminal.guessed);
    let guessed: HashSet<&str> = guessed.map(|terminal| terminal.bare_name()).collect();
    read.terminals.iter_mut().for_each(|it| it.guessed = guessed.contains(it.bare_name()));
    Some(Grammar { prints_start: grammar.prints_start, ..read })
}

/// Without the second and later copies of an alternative.
pub(super) fn distinct(mut alternatives: Alternatives) -> Alternatives {
    let mut seen = HashSet::new();
    alternatives.retain(|symbols| seen.insert(symbols.clone()));
    alternatives
}
