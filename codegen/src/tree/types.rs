//! Makes a struct or an enum of each rule, and of each choice inside one.

use quartet_grammars::{
    Grammar,
    ids::{Per, RuleId},
};

use super::{
    Choice, Form, Part, Shape, Tree, Type, TypeId, Variant, Way, fields,
    naming::{Fixity, Naming, label},
    read::{Alternative, Item},
};
use crate::{
    names::{self, Names},
    tokens::Tokens,
};

/// A group with more fields than this is a struct, and not a tuple.
const WIDEST_TUPLE: usize = 3;

struct Builder<'g> {
    naming: Naming<'g>,
    rules: &'g Per<RuleId, Vec<Alternative>>,
    types: Per<TypeId, Type>,
    names: Names,
    /// The rule that is being built.
    rule: RuleId,
}

pub(super) fn of(
    grammar: &Grammar,
    tokens: &Tokens,
    rules: &Per<RuleId, Vec<Alternative>>,
) -> Tree {
    let (naming, names) = (Naming { grammar, tokens }, Names::of_types());
    let mut builder = Builder { naming, rules, types: Per::default(), names, rule: RuleId::START };
    // The rules have the first pick of the names.
    let declare = |(rule, alternatives): (RuleId, &Vec<Alternative>)| {
        builder.rule = rule;
        (!alternatives.is_empty()).then(|| builder.declare(&naming.rule(rule), true))
    };
    let declared: Per<RuleId, Option<TypeId>> = rules.iter().map(declare).collect();
    let define = |(rule, of): (RuleId, &Option<TypeId>)| {
        builder.rule = rule;
        of.map(|of| builder.choice(of, &rules[rule]))
    };
    let rules = declared.iter().map(define).collect();
    Tree { types: builder.types, rules }
}

impl Builder<'_> {
    fn declare(&mut self, name: &str, is_rule: bool) -> TypeId {
        let name = names::camel(&self.names.claim(name, "node"));
        self.types.push(Type {
            name,
            rule: self.rule,
            is_rule,
            variants: Vec::new(),
            borrows: false,
        })
    }

    /// A type for a part of the rule. `BinaryOp` needs no more than that to be told from others.
    fn inner(&mut self, name: &str, alternatives: Vec<Vec<Item>>) -> Choice {
        let long = format!("{}_{name}", self.naming.rule(self.rule));
        let stands_alone = name.ends_with("_op") && self.names.is_free(name);
        let of = self.declare(if stands_alone { name } else { &long }, false);
        let alternative = |(index, items)| Alternative { index, label: None, items };
        self.choice(of, &Vec::from_iter(alternatives.into_iter().enumerate().map(alternative)))
    }

    fn choice(&mut self, of: TypeId, alternatives: &[Alternative]) -> Choice {
        let (naming, is_rule) = (self.naming, self.types[of].is_rule);
        let are_words = alternatives.iter().all(|one| naming.are_words(&one.items));
        let is_enum = alternatives.len() > 1 || !is_rule && are_words;
        let fixities =
            alternatives.iter().map(|one| naming.fixity(self.rule, &one.items).filter(|_| is_rule));
        let fixities = Vec::from_iter(fixities);
        let (mut ways, mut taken) = (Vec::<Way>::new(), Names::of_variants());
        for (place, one) in alternatives.iter().enumerate() {
            if ways.iter().any(|way| way.alternative == one.index) {
                continue;
            }
            let mut wishes = Vec::from_iter(one.label.as_deref().map(names::of_name));
            wishes.extend(fixities[place].map(|fixity| fixity.name().to_owned()));
            wishes.extend(naming.variant(self.rule, &one.items));
            let wish = wishes.iter().find(|it| taken.is_free(it)).or(wishes.last());
            let name = taken.claim(wish.map_or("", String::as_str), "case");

            let is_alike = |&(other, fixity): &(&Alternative, &Option<Fixity>)| {
                other.index == one.index
                    || *fixity == fixities[place] && self.share_variant(one, other, *fixity)
            };
            let alike =
                Vec::from_iter(alternatives.iter().zip(&fixities).filter(is_alike).map(|it| it.0));
            let all_parts = self.alike_parts(&name, &alike, fixities[place]);
            let form = match &all_parts[0][..] {
                _ if !is_enum => Form::Fields,
                _ if are_words => Form::Unit,
                [only] if self.has_span(&only.shape) => Form::Wrapper,
                _ => Form::Fields,
            };
            let variant = self.types[of].variants.len();
            self.types[of].variants.push(Variant {
                name: names::camel(&name),
                form,
                parts: all_parts[0].clone(),
            });
            let way =
                |(one, parts): (&&Alternative, _)| Way { alternative: one.index, variant, parts };
            ways.extend(alike.iter().zip(all_parts).map(way));
        }
        ways.sort_by_key(|way| way.alternative);
        Choice { of, ways }
    }

    /// Whether two alternatives differ in nothing but their operators.
    fn share_variant(
        &self,
        one: &Alternative,
        other: &Alternative,
        fixity: Option<Fixity>,
    ) -> bool {
        let Some(at) = fixity.map(Fixity::position) else { return false };
        let is_same = |(place, (a, b)): (usize, (&Item, &Item))| match place == at {
            true => [a, b].iter().all(|it| self.naming.operators(it).is_some()),
            false => a == b,
        };
        one.label == other.label && one.items.iter().zip(&other.items).enumerate().all(is_same)
    }

    /// The parts of each alternative of one variant. Their operators make one enum.
    fn alike_parts(
        &mut self,
        name: &str,
        alike: &[&Alternative],
        fixity: Option<Fixity>,
    ) -> Vec<Vec<Part>> {
        let Some(fixity) = fixity else { return vec![self.parts(&alike[0].items, true)] };
        let (naming, at) = (self.naming, fixity.position());
        let operators =
            Vec::from_iter(alike.iter().filter_map(|one| naming.operators(&one.items[at])));
        let mut items = alike[0].items.clone();
        let is_choice = operators.concat().len() > 1;
        let operator = is_choice.then(|| items.remove(at));
        let mut parts = self.parts(&items, true);
        let last = parts.len() - 1;
        let familiar: &[_] = match fixity {
            Fixity::Binary => &[(0, "left"), (last, "right")],
            Fixity::Unary => &[(last, "operand")],
            Fixity::Postfix => &[(0, "operand")],
        };
        for &(place, name) in familiar {
            if label(&items[place]).is_none() && parts.iter().all(|part| part.name != name) {
                parts[place].name = name.into();
            }
        }
        let Some(operator) = operator else { return vec![parts] };
        let mut taken = Names::of_fields();
        fields(&parts).for_each(|part| _ = taken.claim(&part.name, "field"));
        let field = taken.claim(&label(&operator).map_or("op".into(), names::of_name), "field");
        let Choice { of, mut ways } = self.inner(&format!("{name}_op"), operators.concat());
        let with_own = |own: &Vec<Vec<Item>>| {
            let shape = Shape::Choice(Choice { of, ways: ways.drain(..own.len()).collect() });
            [&parts[..at], &[Part { name: field.clone(), shape }], &parts[at..]].concat()
        };
        operators.iter().map(with_own).collect()
    }

    fn has_span(&self, shape: &Shape) -> bool {
        match shape {
            Shape::Token(_) => true,
            Shape::Rule { rule, .. } => {
                let alternatives = &self.rules[*rule];
                alternatives.len() == 1
                    || !alternatives.iter().all(|one| self.naming.are_words(&one.items))
            }
            _ => false,
        }
    }

    /// With `keeps_labelled`, a literal that has a label gets a field.
    fn parts(&mut self, items: &[Item], keeps_labelled: bool) -> Vec<Part> {
        let (naming, mut taken) = (self.naming, Names::of_fields());
        let keeps_labelled = keeps_labelled && !naming.are_words(items);
        let mut wishes = Vec::from_iter(items.iter().map(|item| naming.field(item)));
        // `Term { AddOp Term }`
        if let [first, rest @ Item::Repeat(round, _)] = items
            && round.last() == Some(first)
            && label(first).or(label(rest)).is_none()
        {
            wishes = vec!["first".into(), "rest".into()];
        }
        let part = |(item, wish): (&Item, String)| {
            if let Some(word) =
                naming.word(item).filter(|_| !keeps_labelled || label(item).is_none())
            {
                return Part { name: String::new(), shape: Shape::Word(word) };
            }
            let is_repeated = !taken.is_free(&wish) && Names::of_fields().is_free(&wish);
            let name = taken.claim(&wish, if is_repeated { &wish } else { "field" });
            Part { shape: self.shape(item, &name), name }
        };
        items.iter().zip(wishes).map(part).collect()
    }

    fn shape(&mut self, item: &Item, name: &str) -> Shape {
        match item {
            Item::Token { tokens, .. } => Shape::Token(tokens.clone()),
            &Item::Rule { rule, nests, .. } => Shape::Rule { rule, is_boxed: false, nests },
            Item::Choice(all) => Shape::Choice(self.inner(name, all.clone())),
            Item::Option(items) => Shape::Option(self.group(items, name)),
            Item::Repeat(items, rounds) => {
                Shape::Repeat { parts: self.group(items, name), rounds: *rounds }
            }
        }
    }

    fn group(&mut self, items: &[Item], name: &str) -> Vec<Part> {
        let with_fields =
            Vec::from_iter(items.iter().filter(|item| self.naming.word(item).is_none()));
        let labels = Vec::from_iter(with_fields.iter().filter_map(|item| label(item)));
        if with_fields.len() > WIDEST_TUPLE || labels.iter().any(|it| *it != labels[0]) {
            let shape = Shape::Choice(self.inner(name, vec![items.to_vec()]));
            return vec![Part { name: "item".into(), shape }];
        }
        self.parts(items, false)
    }
}
