//! The grammar for pest.

use std::collections::BTreeMap;

use quartet_grammars::{
    ids::{Id, RuleId, TokenId},
    parts::CharSet,
};

use super::pairs::Pairs;
use crate::{
    names::Names,
    plan::{Action, Arm, Block, Edge, Function, Guard, Look, Machine, Maker, Step, Value},
    rust::{
        sets::{is_negated, standard},
        template::fill,
        text::{WIDTH, character, doc_lines, filled, string},
    },
    tokens::{Peg, Token},
};

/// A set with more ranges than this gets a rule of its own.
const MOST_INLINE_RANGES: usize = 4;

/// An expression, and how tightly it binds.
#[derive(Clone)]
enum Term {
    Unit(String),
    Sequence(Vec<String>),
    Choice(Vec<String>),
}

struct Writer<'w, 'p> {
    pairs: &'w Pairs<'p>,
    names: Names,
    /// The rules for what stands between the operators of each rule that has levels.
    operands: Vec<(RuleId, String)>,
    sets: Vec<(String, CharSet)>,
    /// The parts of long tokens.
    parts: BTreeMap<String, Term>,
}

pub(super) fn rule(pairs: &Pairs<'_>, function: &Function) -> String {
    Writer::new(pairs).rule(function)
}

pub(super) fn grammar(pairs: &Pairs<'_>) -> String {
    let (plan, mut writer) = (pairs.plan, Writer::new(pairs));
    let rules = Vec::from_iter(plan.all_functions().map(|function| writer.rule(function)));
    let tokens = String::from_iter(
        plan.tokens.all.iter().skip(1).map(|(id, token)| writer.token(id, token)),
    );
    let all = Vec::from_iter((1..plan.grammar.terminals().len()).map(TokenId::new));
    let modes = (0..plan.tokens.modes).map(|mode| {
        let tokens = Vec::from_iter(plan.tokens.in_mode(mode));
        definition(&format!("mode__{mode}"), "_", writer.tokens(&tokens))
    });
    let sets = writer.sets.iter().map(|(name, chars)| (name, ranges(chars)));
    let pieces = writer.parts.iter().map(|(name, body)| (name, body.clone())).chain(sets);
    let parts = [
        ("start", plan.function(RuleId::START).name.as_str()),
        ("rules", &rules.join("\n")),
        ("tokens", &tokens.trim_start().replace("\n\n\n", "\n\n")),
        ("any_token", &definition("any_token", "_", writer.tokens(&all))),
        ("modes", &String::from_iter(modes)),
        ("pieces", &String::from_iter(pieces.map(|(name, body)| definition(name, "_", body)))),
    ];
    let mut flags = Vec::from_iter((plan.tokens.modes > 0).then_some("MODES"));
    flags.extend((!pairs.markers.is_empty()).then_some("MARKERS"));
    fill(include_str!("../templates/grammar.pest.in"), &parts, &flags)
}

impl<'w, 'p> Writer<'w, 'p> {
    fn new(pairs: &'w Pairs<'p>) -> Self {
        let mut names = pairs.names.clone();
        let with_levels = pairs.plan.all_functions().filter(|it| it.has_powers());
        let operands = with_levels
            .map(|it| (it.rule, names.claim(&format!("{}_operand", it.name), "operand")))
            .collect();
        Self { pairs, names, operands, sets: Vec::new(), parts: BTreeMap::new() }
    }

    fn operand(&self, rule: RuleId) -> Option<&str> {
        self.operands.iter().find(|it| it.0 == rule).map(|it| it.1.as_str())
    }

    fn rule(&self, function: &Function) -> String {
        let (steps, modifier) =
            (&function.block.steps, if self.pairs.is_silent(function) { "_" } else { "" });
        let mut text = comment(&self.pairs.plan.production(function.rule));
        if let Some((name, (operators, operand))) =
            self.operand(function.rule).zip(steps.split_last())
        {
            text += &definition(
                &function.name,
                modifier,
                Term::sequence([Term::Unit(name.into()), self.step(operators)]),
            );
            text += &definition(name, "_", self.steps(operand));
        } else {
            let body =
                if function.is_list { self.list(&function.block) } else { self.steps(steps) };
            text += &definition(&function.name, modifier, body);
        }
        for (_, guard, name) in self.pairs.markers.iter().filter(|it| it.0.rule == function.rule) {
            text += &guard.machine.as_ref().map_or_else(
                || definition(name, "", self.look(&guard.look).prefixed('&')),
                |it| self.machine(name, it),
            );
        }
        text
    }

    /// A marker, and a rule for each state. No other name has two underscores together.
    fn machine(&self, marker: &str, Machine(states): &Machine) -> String {
        let name = |state: usize| format!("{marker}__{state}");
        let rule = |(state, edges): (usize, &Vec<(Vec<TokenId>, Edge)>)| {
            let (stays, leaves): (Vec<_>, Vec<_>) =
                edges.iter().partition(|(_, edge)| *edge == Edge::To(state));
            let stays = stays.iter().map(|(tokens, _)| self.tokens(tokens).repeated(0, None));
            let leaves = leaves.iter().map(|(tokens, edge)| match *edge {
                Edge::To(next) => Term::sequence([self.tokens(tokens), Term::Unit(name(next))]),
                Edge::Passes => self.tokens(tokens),
            });
            definition(
                &name(state),
                "_",
                Term::sequence(stays.chain([Term::choice(leaves.collect())])),
            )
        };
        definition(marker, "", Term::Unit(name(0)).prefixed('&'))
            + &String::from_iter(states.iter().enumerate().map(rule))
    }

    /// A rule that ends by calling itself, as a loop.
    fn list(&self, round: &Block) -> Term {
        let goes_on = |arm: &Arm| matches!(arm.block.value, Value::Make(Maker::More(_), _));
        let stops = |arm: &Arm| matches!(arm.block.value, Value::Make(Maker::Last, _));
        if let Some((choice, first)) = round.steps.split_last()
            && let (more, last) =
                choice.arms().split_at(choice.arms().iter().take_while(|it| goes_on(it)).count())
            && last.iter().all(stops)
        {
            let (first, arms) = (self.steps(first), self.arms(choice.arms()));
            let again = Term::sequence([Term::choice(arms[..more.len()].to_vec()), first.clone()]);
            return Term::sequence([
                first,
                again.repeated(0, None),
                Term::choice(arms[more.len()..].to_vec()),
            ]);
        }
        // Each round that goes on leaves a mark on pest's stack, which the next round takes.
        let round = Term::sequence([Term::Unit("DROP".into()), self.round(round)]);
        Term::sequence([
            Term::Unit("PUSH(\"\")".into()),
            round.repeated(1, None),
            Term::Unit("!DROP".into()),
        ])
    }

    fn round(&self, block: &Block) -> Term {
        match (&block.value, block.steps.split_last()) {
            (Value::Make(Maker::More(_), _), _) => {
                Term::sequence([self.steps(&block.steps), Term::Unit("PUSH(\"\")".into())])
            }
            (Value::Var(_), Some((choice, first))) => {
                let arms = self.guarded(choice.arms(), |block| self.round(block));
                Term::sequence([self.steps(first), Term::choice(arms)])
            }
            _ => self.steps(&block.steps),
        }
    }

    fn steps(&self, steps: &[Step]) -> Term {
        Term::sequence(steps.iter().map(|step| self.step(step)))
    }

    fn arms(&self, arms: &[Arm]) -> Vec<Term> {
        self.guarded(arms, |block| self.steps(&block.steps))
    }

    fn guarded(&self, arms: &[Arm], body: impl Fn(&Block) -> Term) -> Vec<Term> {
        let arm = |(index, arm): (usize, &Arm)| {
            let rivals = arms[..index].iter().map(|earlier| self.unless(&earlier.guard));
            Term::sequence(rivals.chain([self.marker(&arm.guard), body(&arm.block)]))
        };
        arms.iter().enumerate().map(arm).collect()
    }

    fn marker(&self, guard: &Guard) -> Term {
        Term::sequence(self.pairs.marker(guard).map(|name| Term::Unit(name.to_string())))
    }

    /// Without this, each outer rule would try a faulty `else` part again.
    fn unless(&self, guard: &Guard) -> Term {
        let test = || if guard.is_plain { self.look(&guard.look) } else { self.marker(guard) };
        Term::sequence(guard.is_greedy.then(|| test().prefixed('!')))
    }

    fn step(&self, step: &Step) -> Term {
        let arms = || Term::choice(self.arms(step.arms()));
        let stop = || Term::sequence(step.arms().iter().map(|arm| self.unless(&arm.guard)));
        match &step.action {
            Action::Start | Action::End | Action::Unless(_) => Term::sequence([]),
            Action::Token(tokens) => self.tokens(tokens),
            Action::Call(call) => {
                let operand = self.operand(call.rule).filter(|_| call.min_power.is_some());
                Term::Unit(operand.unwrap_or(&self.pairs.plan.function(call.rule).name).into())
            }
            Action::Choice(_) => arms(),
            Action::Option(arm) if arm.guard.is_greedy => Term::choice(vec![arms(), stop()]),
            Action::Option(_) => arms().repeated(0, Some(1)),
            Action::Fold { .. } => Term::sequence([arms().repeated(0, None), stop()]),
            Action::Repeat { rounds, again, .. } => match rounds.separator {
                Some(separator) => {
                    let later =
                        Term::sequence([self.marker(again), self.tokens(&[separator]), arms()]);
                    let list =
                        Term::sequence([arms(), later.repeated(0, None), self.unless(again)]);
                    if rounds.min == 0 { list.repeated(0, Some(1)) } else { list }
                }
                None if rounds.max.is_some() => arms().repeated(rounds.min, rounds.max),
                None => Term::sequence([arms().repeated(rounds.min, None), stop()]),
            },
        }
    }

    fn look(&self, look: &Look) -> Term {
        let paths = look
            .0
            .iter()
            .map(|(tokens, later)| Term::sequence([self.tokens(tokens), self.look(later)]));
        if look.is_always() { Term::sequence([]) } else { Term::choice(paths.collect()) }
    }

    fn tokens(&self, tokens: &[TokenId]) -> Term {
        Term::choice(tokens.iter().map(|&token| Term::Unit(self.name(token).into())).collect())
    }

    fn name(&self, token: TokenId) -> &str {
        let tokens = &self.pairs.plan.tokens;
        if tokens.skipped == Some(token) { "WHITESPACE" } else { &tokens[token].function }
    }

    fn token(&mut self, id: TokenId, token: &Token) -> String {
        let has_modes = self.pairs.plan.tokens.modes > 0;
        if has_modes && token.rule.is_none() {
            let name = Term::Unit(string(&format!("{} ", token.variant)));
            return definition(&token.function, "", name);
        }
        // A mode tries its rules in order, so they need no tests.
        let rivals = (!token.yields_to.is_empty() && !has_modes)
            .then(|| self.tokens(&token.yields_to).prefixed('!'));
        let is_skipped = self.pairs.plan.tokens.skipped == Some(id);
        let body = match &token.body {
            // pest repeats this rule by itself.
            Peg::Repeat { body, min: 1, max: None } if is_skipped && rivals.is_none() => body,
            body => body,
        };
        let body = Term::sequence(rivals.into_iter().chain([self.peg(body)]));
        let rule = definition(self.name(id), if is_skipped { "_" } else { "@" }, body);
        token
            .definition
            .as_ref()
            .map_or(rule.clone(), |line| format!("\n{}{rule}\n", comment(line)))
    }

    fn peg(&mut self, peg: &Peg) -> Term {
        let mut parts: Vec<Term> = peg.parts().iter().map(|part| self.peg(part)).collect();
        match peg {
            Peg::Text(text) => Term::Unit(string(text)),
            Peg::AnyCase(text) => Term::Unit(format!("^{}", string(text))),
            Peg::Set(chars) if chars.is_all() => Term::Unit("ANY".into()),
            Peg::Set(chars) if is_negated(chars) => Term::sequence([
                self.set(chars.complement()).prefixed('!'),
                Term::Unit("ANY".into()),
            ]),
            Peg::Set(chars) => self.set(chars.clone()),
            Peg::Part(name, body) => {
                if !self.parts.contains_key(name) {
                    let body = self.peg(body);
                    self.parts.insert(name.clone(), body);
                }
                Term::Unit(name.clone())
            }
            Peg::End => Term::Unit("!ANY".into()),
            Peg::Sequence(_) => Term::sequence(parts),
            Peg::Choice(_) => Term::choice(parts),
            Peg::Repeat { min, max, .. } => parts.remove(0).repeated(*min, *max),
            Peg::Ahead(_) => parts.remove(0).prefixed('&'),
            Peg::Not(_) => parts.remove(0).prefixed('!'),
        }
    }

    fn set(&mut self, chars: CharSet) -> Term {
        let is_word = chars == CharSet::word();
        if let Some((_, builtin)) = standard(&chars) {
            return Term::Unit(builtin.into());
        } else if chars.ranges().len() <= MOST_INLINE_RANGES && !is_word {
            return ranges(&chars);
        } else if let Some((name, _)) = self.sets.iter().find(|(_, known)| *known == chars) {
            return Term::Unit(name.clone());
        }
        let name = self.names.claim(if is_word { "word_character" } else { "" }, "set");
        self.sets.push((name.clone(), chars));
        Term::Unit(name)
    }
}

impl Term {
    fn sequence(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut parts = Vec::from_iter(
            parts.into_iter().filter(|it| !matches!(it, Self::Sequence(items) if items.is_empty())),
        );
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let items = parts.into_iter().flat_map(|part| match part {
            Self::Sequence(items) => items,
            _ => vec![part.unit()],
        });
        Self::Sequence(items.collect())
    }

    fn choice(mut parts: Vec<Self>) -> Self {
        match &parts[..] {
            [] => Self::Sequence(vec!["!ANY".into(), "ANY".into()]),
            [_] => parts.remove(0),
            [.., Self::Sequence(last)] if last.is_empty() => {
                Self::choice(parts[..parts.len() - 1].to_vec()).repeated(0, Some(1))
            }
            _ => Self::Choice(parts.iter().map(Self::text).collect()),
        }
    }

    fn repeated(self, min: usize, max: Option<usize>) -> Self {
        let postfix = match (min, max) {
            (0, Some(1)) => "?".into(),
            (0, None) => "*".into(),
            (1, None) => "+".into(),
            (_, None) => format!("{{{min},}}"),
            (_, Some(max)) if max == min => format!("{{{min}}}"),
            (_, Some(max)) => format!("{{{min}, {max}}}"),
        };
        Self::Unit(self.unit() + &postfix)
    }

    fn prefixed(self, prefix: char) -> Self {
        Self::Unit(format!("{prefix}{}", self.unit()))
    }

    fn text(&self) -> String {
        match self {
            Self::Unit(text) => text.clone(),
            Self::Sequence(items) if items.is_empty() => "\"\"".into(),
            Self::Sequence(items) => items.join(" ~ "),
            Self::Choice(alternatives) => alternatives.join(" | "),
        }
    }

    fn unit(&self) -> String {
        if let Self::Unit(text) = self { text.clone() } else { format!("({})", self.text()) }
    }
}

fn ranges(chars: &CharSet) -> Term {
    let one = |c: char| Term::Unit(string(&c.to_string()));
    let ranges = chars.ranges().iter().copied().flat_map(|(low, high)| {
        match u32::from(high) - u32::from(low) {
            0 => vec![one(low)],
            1 => vec![one(low), one(high)],
            _ => vec![Term::Unit(format!("{}..{}", character(low), character(high)))],
        }
    });
    let mut ranges = Vec::from_iter(ranges);
    ranges.sort_by_key(|range| range.text() != "\" \"");
    Term::choice(ranges)
}

fn comment(line: &str) -> String {
    doc_lines(line).iter().map(|line| format!("///{line}\n")).collect()
}

fn definition(name: &str, modifier: &str, body: Term) -> String {
    let line = format!("{name} = {modifier}{{ {} }}\n", body.text());
    let (operator, parts) = match body {
        Term::Sequence(items) if line.len() > WIDTH => ('~', items),
        Term::Choice(alternatives) if line.len() > WIDTH => ('|', alternatives),
        _ => return line,
    };
    let part = |(index, part)| format!("{} {part}", if index == 0 { ' ' } else { operator });
    let lines = filled(parts.iter().enumerate().map(part), WIDTH);
    format!(
        "{name} = {modifier}{{\n{}}}\n",
        String::from_iter(lines.iter().map(|line| format!("  {line}\n")))
    )
}
