//! Steps as the combinators of nom and chumsky.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quartet_grammars::ids::TokenId;
use quote::quote;

use super::{
    LONGEST_TUPLE, Writer, kind, kinds,
    statements::{Place, is_combinable, pattern},
    variant_path,
};
use crate::{
    Engine,
    plan::{Action, Arm, Block, Call, Guard, Maker, Step, Value, Var},
    rust::source::{ident, number},
    tree::{Form, Rounds},
};

/// A longer chain of chumsky's `then` is slow to compile, and its pattern is hard to read.
const LONGEST_CHAIN: usize = 5;

/// Puts `parts` in one tuple, or in tuples of tuples if they are many.
pub(super) fn nested<T: Clone>(parts: Vec<T>, join: &impl Fn(&[T]) -> T) -> T {
    match &parts[..] {
        [only] => only.clone(),
        _ if parts.len() <= LONGEST_TUPLE => join(&parts),
        _ => nested(
            parts.chunks(LONGEST_TUPLE).map(|some| nested(some.to_vec(), join)).collect(),
            join,
        ),
    }
}

fn ignored() -> Value {
    Value::of(Maker::Tuple, [])
}

impl<'p> Writer<'p> {
    /// A helper or a library's function, applied to some parsers.
    fn apply(
        &self,
        name: &'static str,
        arguments: &[TokenStream],
        place: &Place<'p>,
    ) -> TokenStream {
        let function = place.scope.path(self.helper(name));
        // In nom a function is a parser as it is.
        if arguments.is_empty() && self.engine == Engine::Nom {
            function
        } else {
            quote!(#function(#(#arguments),*))
        }
    }

    /// A parser for some steps, and the variables in what it gives.
    pub(super) fn sequence(
        &self,
        steps: &'p [Step],
        used: &BTreeSet<Var>,
        place: &Place<'p>,
    ) -> (TokenStream, Value) {
        let output = |var| if used.contains(&var) { Value::Var(var) } else { ignored() };
        let parts = Vec::from_iter(
            steps.iter().map(|step| (self.parser_of(step, place), output(step.var))),
        );
        let kept = Vec::from_iter(parts.iter().map(|(_, output)| *output != ignored()));
        let parsers = Vec::from_iter(parts.iter().map(|(parser, _)| parser.clone()));
        let is_chain = self.engine == Engine::Chumsky
            && parts.len() <= LONGEST_CHAIN
            && kept.iter().filter(|it| **it).count() < 3;
        match kept[..] {
            [] => (self.apply("nothing", &[], place), ignored()),
            [false, true, false] if is_chain => {
                let [open, inside, close] = [0, 1, 2].map(|at| &parsers[at]);
                (quote!(#inside.delimited_by(#open, #close)), parts[1].1.clone())
            }
            _ if is_chain => {
                parts.into_iter().reduce(chained).unwrap_or_else(|| (quote!(), ignored()))
            }
            [false, true] => (self.apply("preceded", &parsers, place), parts[1].1.clone()),
            [true, false] => (self.apply("terminated", &parsers, place), parts[0].1.clone()),
            [false, true, false] => (self.apply("delimited", &parsers, place), parts[1].1.clone()),
            _ => nested(parts, &|some| {
                let (parsers, outputs): (Vec<_>, Vec<_>) = some.iter().cloned().unzip();
                let (tuple, is_needed) =
                    (quote!((#(#parsers),*)), outputs.iter().any(|it| *it != ignored()));
                let parser = if self.engine == Engine::Nom {
                    tuple
                } else {
                    self.apply("group", &[tuple], place)
                };
                (parser, if is_needed { Value::of(Maker::Tuple, outputs) } else { ignored() })
            }),
        }
    }

    /// A parser that gives the block's value.
    pub(super) fn parser_of_block(&self, block: &'p Block, place: &Place<'p>) -> TokenStream {
        if !block.steps.iter().all(is_combinable) {
            let body = self.body(block, place.clone());
            return self.apply("rule", &[quote!(|input| { #body })], place);
        }
        let (mut steps, mut scope, used) = (&block.steps[..], place.scope.clone(), block.used());
        if let [
            start @ Step { action: Action::Start, .. },
            inside @ ..,
            end @ Step { action: Action::End, .. },
        ] = steps
        {
            let marks = [start.var, end.var].map(Value::Var);
            if uses_only_as_span(&block.value, &marks) {
                (steps, scope.span) = (inside, Some(marks));
            }
        }
        let (parser, output) = self.sequence(steps, &used, place);
        match &block.value {
            _ if scope.span.is_some() => {
                let (parser, pattern) =
                    (self.apply("spanned", &[parser], place), pattern(&output, &mut scope));
                let value = scope.value(&block.value);
                quote!(#parser.map(|(#pattern, span)| #value))
            }
            value if *value == output && output != ignored() && !has_gaps(value) => parser,
            &Value::Make(Maker::Node { of, variant }, ref parts)
                if self.plan.tree.types[of].variants[variant].form == Form::Wrapper
                    && parts[0] == output =>
            {
                let path = variant_path(self.plan, of, variant);
                quote!(#parser.map(#path))
            }
            &Value::Make(Maker::Node { of, variant }, _)
                if self.plan.tree.types[of].variants[variant].form == Form::Unit
                    && self.engine == Engine::Chumsky =>
            {
                let path = variant_path(self.plan, of, variant);
                quote!(#parser.to(#path))
            }
            value => {
                let pattern = pattern(&output, &mut scope);
                let value = scope.value(value);
                quote!(#parser.map(|#pattern| #value))
            }
        }
    }

    fn parser_of(&self, step: &'p Step, place: &Place<'p>) -> TokenStream {
        let is_nom = self.engine == Engine::Nom;
        let mut arms = Vec::from_iter(step.arms().iter().map(|arm| self.parser_of_arm(arm, place)));
        match &step.action {
            Action::Start => self.apply("mark_start", &[], place),
            Action::End => self.apply("mark_end", &[], place),
            Action::Token(tokens) => self.token(tokens, place),
            Action::Call(call) => self.parser_of_call(*call, place),
            Action::Option(_) if is_nom => self.apply("opt", &arms, place),
            Action::Option(_) => quote!(#(#arms)*.or_not()),
            Action::Repeat { rounds, again, .. } => {
                let separator =
                    rounds.separator.map(|it| self.guarded(again, self.token(&[it], place), place));
                self.repeated(arms.remove(0), *rounds, separator, place)
            }
            _ => nested(arms, &|some| {
                self.apply(if is_nom { "alt" } else { "choice" }, &[quote!((#(#some),*))], place)
            }),
        }
    }

    fn token(&self, tokens: &[TokenId], place: &Place<'p>) -> TokenStream {
        match tokens {
            [only] => self.apply("token", &[kind(self.plan, *only)], place),
            _ => self.apply("token_among", &[kinds(self.plan, tokens)], place),
        }
    }

    fn parser_of_call(&self, call: Call, place: &Place<'p>) -> TokenStream {
        let callee = self.plan.function(call.rule);
        let name = place.scope.path(ident(&callee.name));
        let parser =
            match (self.engine, callee.has_powers().then(|| number(call.min_power.unwrap_or(0)))) {
                (Engine::Nom, None) => name,
                (Engine::Nom, power) => {
                    self.apply("rule", &[quote!(|input| #name(input, #power))], place)
                }
                (_, power) => quote!(#name(#power)),
            };
        if call.nests { self.apply("nested", &[parser], place) } else { parser }
    }

    fn parser_of_arm(&self, arm: &'p Arm, place: &Place<'p>) -> TokenStream {
        self.guarded(&arm.guard, self.parser_of_block(&arm.block, place), place)
    }

    fn guarded(&self, guard: &Guard, parser: TokenStream, place: &Place<'p>) -> TokenStream {
        if guard.is_plain || guard.look.is_always() {
            return parser;
        }
        let test = self.guard(guard, place);
        self.apply("when", &[quote!(|input| #test), parser], place)
    }

    fn repeated(
        &self,
        round: TokenStream,
        Rounds { min, max, .. }: Rounds,
        separator: Option<TokenStream>,
        place: &Place<'p>,
    ) -> TokenStream {
        let (least, most) = (number(min), max.map(number));
        if self.engine == Engine::Chumsky {
            let rounds =
                separator.map_or(quote!(repeated()), |separator| quote!(separated_by(#separator)));
            let (least, most) = ((min > 0).then(|| quote!(.at_least(#least))), most.into_iter());
            return quote!(#round.#rounds #least #(.at_most(#most))*.collect::<Vec<_>>());
        }
        match (separator, min, most) {
            (Some(separator), 0, _) => self.apply("separated_list0", &[separator, round], place),
            (Some(separator), ..) => self.apply("separated_list1", &[separator, round], place),
            (_, 0, None) => self.apply("repeated", &[round], place),
            (_, 1, None) => self.apply("many1", &[round], place),
            (.., most) => self.apply(
                "many_m_n",
                &[quote!(#least), most.map_or(quote!(usize::MAX), |it| quote!(#it)), round],
                place,
            ),
        }
    }
}

/// Two of chumsky's parsers in turn.
fn chained(
    (first, one): (TokenStream, Value),
    (second, other): (TokenStream, Value),
) -> (TokenStream, Value) {
    match (one == ignored(), other == ignored()) {
        (_, true) => (quote!(#first.then_ignore(#second)), one),
        (true, _) => (quote!(#first.ignore_then(#second)), other),
        _ => (quote!(#first.then(#second)), Value::of(Maker::Tuple, [one, other])),
    }
}

/// Whether a parser's output has a part that is not needed.
fn has_gaps(output: &Value) -> bool {
    matches!(output, Value::Make(_, parts) if parts.is_empty() || parts.iter().any(has_gaps))
}

fn uses_only_as_span(value: &Value, marks: &[Value; 2]) -> bool {
    match value {
        Value::Var(_) => !marks.contains(value),
        Value::Make(Maker::Span, parts) if parts == marks => true,
        Value::Make(_, parts) => parts.iter().all(|part| uses_only_as_span(part, marks)),
    }
}
