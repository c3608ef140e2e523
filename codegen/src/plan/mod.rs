//! All that the engines share: the tokens, the types of the tree, and the steps of each rule.

mod checks;
mod decide;
mod guards;
mod lists;
mod lookahead;
mod lower;
mod nesting;
mod proof;
mod recursion;
mod rewritten;
mod steps;
mod symbols;
mod values;

use quartet_grammars::{
    Analysis, Bnf, ConflictKind, Grammar, MAX_DEPTH, Reference, Sets, Span,
    ids::{Id, Per, RuleId, TokenId},
    parts::{bindings, productive_sets},
};

use self::{
    decide::{Decider, Tie},
    lists::Lists,
    symbols::Symbols,
};
pub(crate) use self::{
    guards::{Edge, Guard, Look, Machine},
    recursion::tails,
    steps::{Action, Arm, Block, Call, Step},
    values::{Maker, Value, Var, Variables},
};
use crate::{
    names::{self, Names},
    refusal::Refusal,
    tokens::Tokens,
    tree::{Tree, TypeId},
};

/// The steps of each rule that is called.
type Rules = Per<RuleId, Option<Block>>;

type Ties = Per<RuleId, Vec<Tie>>;

/// A grammar, ready to be written in each of the four engines.
pub struct Plan {
    /// The grammar that the parsers follow: the [explicit](Grammar::explicit) form of the one given,
    /// or as a last resort a transformed one.
    pub grammar: Grammar,
    /// What was settled or left out on the way, each for a person to read.
    pub notes: Vec<String>,
    pub(crate) tokens: Tokens,
    pub(crate) tree: Tree,
    /// `None` for a rule that needs none, because no sentence uses it or its callers have taken it in.
    pub(crate) functions: Per<RuleId, Option<Function>>,
    pub(crate) variables: Variables,
    /// The names of functions that are taken, for an engine that needs more.
    pub(crate) names: Names,
    /// Whether the parsers may choose another tree than the reference does, where there are several.
    pub(crate) may_differ: bool,
    /// Whether one token makes every choice, so that each error is exactly the reference's.
    pub(crate) is_plain: bool,
}

pub(crate) struct Function {
    pub(crate) rule: RuleId,
    pub(crate) name: String,
    pub(crate) gives: TypeId,
    pub(crate) block: Block,
    /// Whether the block is one round of a list.
    pub(crate) is_list: bool,
    pub(crate) first: Vec<TokenId>,
    pub(crate) is_nullable: bool,
}

impl Plan {
    /// Plans the parsers, or says what in the grammar stands in the way.
    pub fn new(grammar: &Grammar) -> Result<Self, Refusal> {
        let grammar = grammar.explicit();
        Self::as_written(grammar.clone())
            .or_else(|refusal| rewritten::plan(&grammar, &refusal).ok_or(refusal))
    }

    fn as_written(grammar: Grammar) -> Result<Self, Refusal> {
        let mut names = Names::of_functions();
        let name = |rule: &quartet_grammars::Rule| names.claim(&names::of_name(&rule.name), "rule");
        let rule_names: Per<RuleId, String> = grammar.rules().iter().map(name).collect();
        let tokens = Tokens::of(&grammar, &mut names)?;
        let tree = Tree::new(&grammar, &tokens).ok_or_else(|| {
            let help = "give it an alternative that does not lead back to it";
            Refusal::of_rule(
                &grammar,
                RuleId::START,
                "derives no text, so the language is empty",
                help,
            )
        })?;
        let (functions, variables, notes) = (Per::default(), Variables::default(), Vec::new());
        let mut plan = Self {
            grammar,
            notes,
            tokens,
            tree,
            functions,
            variables,
            names,
            may_differ: false,
            is_plain: true,
        };
        plan.add_functions(&rule_names)?;
        plan.note_unused();
        Ok(plan)
    }

    fn add_functions(&mut self, names: &Per<RuleId, String>) -> Result<(), Refusal> {
        let sets = productive_sets(&Bnf::new(&self.grammar));
        let (mut rules, is_list, ties) = self.decided(&sets)?;
        nesting::mark(&mut rules);
        let function = |(rule, block): (RuleId, &Option<Block>)| {
            let first = (0..self.grammar.terminals().len())
                .filter(|&it| sets.first(rule.index()).contains(it));
            Some(Function {
                rule,
                block: block.clone()?,
                name: names[rule].clone(),
                gives: self.tree.type_of(rule),
                is_list: is_list[rule],
                first: first.map(TokenId::new).collect(),
                is_nullable: sets.is_nullable(rule.index()),
            })
        };
        self.functions = rules.iter().map(function).collect();
        self.note_ties(&ties);
        Ok(())
    }

    /// The rules with their guards, whether each is a list, and the ties in each.
    fn decided(&mut self, sets: &Sets) -> Result<(Rules, Per<RuleId, bool>, Ties), Refusal> {
        let Self { grammar, tree, tokens, variables, is_plain, notes, .. } = self;
        let bindings = bindings(grammar).ok_or_else(|| {
            Refusal::new(
                "the grammar has too many levels of precedence".into(),
                Some(Span::default()),
                "join some of them",
            )
        })?;
        let written = lower::Lowering { tree, variables }.rules(&bindings);
        checks::sizes(grammar, &written)?;
        let rules = recursion::untangle(grammar, sets, &written, variables)?;
        let mut symbols = Symbols::new(&rules, tokens.all.values().len());
        checks::progress(grammar, sets, &rules, &mut symbols)?;

        let mut decider = Decider { rules: &rules, sets, symbols, variables };
        let count = rules.values().len();
        let (mut decided, mut ties): (Rules, _) =
            (Per::filled(None, count), Per::filled(Vec::new(), count));
        let (mut order, mut waiting) = (Vec::new(), vec![RuleId::START]);
        while let Some(rule) = waiting.pop() {
            let Some(mut block) = rules[rule].clone().filter(|_| decided[rule].is_none()) else {
                continue;
            };
            block.tidy();
            let (mut block, own) = decider
                .rule(rule, &block)
                .map_err(|read| undecided(grammar, rule, tokens, &read))?;
            block.tidy();
            *is_plain &= needs_one_token(&block);
            waiting.extend(block.calls().iter().rev().map(|call| call.rule));
            (decided[rule], ties[rule]) = (Some(block), own);
            order.push(rule);
        }

        let Decider { mut symbols, variables, .. } = decider;
        let mut lists = Lists::new(&mut decided, sets, variables);
        for &rule in &order {
            let Some(circle) = lists.circle(rule) else { continue };
            for link in lists.links_in(&circle) {
                let round = symbols.of(&link.before);
                if symbols.next(&round, None).contains(TokenId::END.index()) {
                    return Err(checks::goes_on(grammar, rule));
                }
            }
            lists.make_round(rule, &circle);
        }
        let deep = order.iter().find(|&&rule| lists.circle(rule).is_some());
        notes.extend(deep.map(|rule| {
            let name = &grammar.rules()[rule.index()].name;
            format!(
                "`{name}` is one of several lists that lead into each other; each change from one \
                 to the next counts as nesting, which is limited to {MAX_DEPTH} levels"
            )
        }));
        let is_list = lists.is_list;
        Ok((only_called(decided), is_list, ties))
    }

    fn note_ties(&mut self, ties: &Ties) {
        for (rule, own) in ties.iter() {
            let Some(tie) = own.iter().find(|tie| !tie.is_dangling).or(own.first()) else {
                continue;
            };
            let (name, text) = (self.rule_name(rule), shown(&self.tokens, &tie.tokens));
            self.notes.push(match tie.is_dangling {
                true => format!(
                    "{text} could belong to an optional part of `{name}` or to what comes after it; like a \
                     dangling `else`, it goes with the nearest"
                ),
                false => format!("`{name}` can read {text} in two ways; the parsers take the first, and read as much as they can"),
            });
        }
        // The reference gives an `else` to the nearest `if` only if it is told to, or needs no more than a table.
        let mut all = ties.values().iter().flatten().peekable();
        let has_table = || {
            Analysis::new(&self.grammar)
                .conflicts()
                .iter()
                .all(|it| it.kind == ConflictKind::FirstFollow)
        };
        let is_settled = || self.grammar.has_precedence() || self.is_plain && has_table();
        self.may_differ = all.peek().is_some() && !(all.all(|tie| tie.is_dangling) && is_settled());
    }

    fn note_unused(&mut self) {
        let unused = self.tree.rules.iter().filter(|(_, choice)| choice.is_none());
        let names = Vec::from_iter(unused.map(|(rule, _)| format!("`{}`", self.rule_name(rule))));
        let verb = if names.len() == 1 { "it gets" } else { "they get" };
        self.notes.extend(
            (!names.is_empty())
                .then(|| format!("no sentence uses {}, so {verb} no code", names.join(", "))),
        );
    }

    /// Whether the parsers are sure to take a sentence. Their limit on nesting may be one that the
    /// reference does not know.
    pub fn surely_accepts(&self, reference: &Reference, sentence: &str) -> bool {
        nesting::fits(self, reference, sentence)
    }

    /// The first is the start.
    pub(crate) fn all_functions(&self) -> impl Iterator<Item = &Function> {
        self.functions.values().iter().flatten()
    }

    pub(crate) fn function(&self, rule: RuleId) -> &Function {
        self.functions[rule].as_ref().expect("a rule that is called has a function")
    }

    pub(crate) fn rule_name(&self, rule: RuleId) -> &str {
        &self.grammar.rules()[rule.index()].name
    }

    /// A rule in our notation.
    pub(crate) fn production(&self, rule: RuleId) -> String {
        self.grammar.display_rule(rule.index()).to_string().trim_end_matches(" ;").to_owned()
    }

    pub(crate) fn any_step(&self, test: impl Fn(&Step) -> bool) -> bool {
        let mut is_found = false;
        self.all_functions()
            .for_each(|it| it.block.for_each_step(&mut |step| is_found |= test(step)));
        is_found
    }
}

impl Function {
    /// Whether it takes the least binding power of an operator that it may read.
    pub(crate) fn has_powers(&self) -> bool {
        tails(&self.block).iter().any(|arm| arm.power.is_some())
    }
}

/// Without the rules that their callers have taken in.
fn only_called(mut rules: Rules) -> Rules {
    let (mut called, mut waiting) = (Per::filled(None, rules.values().len()), vec![RuleId::START]);
    while let Some(rule) = waiting.pop() {
        if let Some(block) = rules[rule].take() {
            waiting.extend(block.calls().iter().map(|call| call.rule));
            called[rule] = Some(block);
        }
    }
    called
}

fn needs_one_token(block: &Block) -> bool {
    block.steps.iter().all(|step| match &step.action {
        Action::Unless(_) => false,
        Action::Repeat { again, .. } if again.is_deep() => false,
        _ => step.arms().iter().all(|Arm { guard, block, .. }| {
            (guard.is_plain || guard.look.is_always()) && needs_one_token(block)
        }),
    })
}

fn shown(tokens: &Tokens, read: &[TokenId]) -> String {
    format!("`{}`", Vec::from_iter(read.iter().map(|&it| tokens[it].label.as_str())).join(" "))
}

fn undecided(grammar: &Grammar, rule: RuleId, tokens: &Tokens, read: &[TokenId]) -> Refusal {
    let what =
        format!("cannot choose its way on {}, nor by looking further ahead", shown(tokens, read));
    let help = "give the two ways different first tokens, or make them one and tell them apart after \
                parsing; `quartet grammar` shows them";
    Refusal::of_conflict(grammar, rule, &what, help)
}
