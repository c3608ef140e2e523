//! The tests that choose among the arms of a step.

use proc_macro2::TokenStream;
use quote::quote;

use super::{
    Writer, kind, kinds,
    statements::{Code, Place},
};
use crate::{
    Engine,
    plan::{Arm, Edge, Guard, Look, Machine},
    rust::source::number,
};

impl<'p> Writer<'p> {
    /// Whether to take an arm.
    pub(super) fn test(&self, arm: &Arm, place: &Place<'p>) -> TokenStream {
        match self.engine {
            Engine::Pest => {
                let rules = self.pairs.first(arm);
                self.ask(place, "at", [quote!(&[#(Rule::#rules),*])])
            }
            _ => self.guard(&arm.guard, place),
        }
    }

    pub(super) fn guard(&self, guard: &Guard, place: &Place<'p>) -> TokenStream {
        let first = self.look(&guard.look, 0, place);
        let Some(Machine(states)) = &guard.machine else { return first };
        let passed = number(states.len());
        let edges = states
            .iter()
            .enumerate()
            .flat_map(|(state, edges)| edges.iter().map(move |edge| (number(state), edge)));
        let arms = edges.map(|(state, (tokens, edge))| {
            let (tokens, next) = (
                tokens.iter().map(|&it| kind(self.plan, it)),
                if let Edge::To(next) = *edge { number(next) } else { passed.clone() },
            );
            quote!((#state, #(#tokens)|*) => Some(#next),)
        });
        let later = self.ask(
            place,
            "leads_to",
            [quote!(#passed), quote!(|state, kind| match (state, kind) { #(#arms)* _ => None })],
        );
        quote!(#first && #later)
    }

    /// Whether `look` passes, `depth` tokens ahead.
    fn look(&self, look: &Look, depth: usize, place: &Place<'p>) -> TokenStream {
        let paths = look.0.iter().map(|(tokens, later)| {
            let (tokens, distance) = (kinds(self.plan, tokens), number(depth));
            let test = match self.engine {
                Engine::Hand if depth == 0 => self.ask(place, "at", [tokens]),
                _ => self.ask(place, "ahead", [quote!(#distance), tokens]),
            };
            let then = self.look(later, depth + 1, place);
            match later.0.len() {
                0 => test,
                1 => quote!(#test && #then),
                _ => quote!(#test && (#then)),
            }
        });
        quote!(#(#paths)||*)
    }

    /// A `match` on what comes next. In a loop, it breaks if no arm is taken.
    pub(super) fn choice(&self, arms: &'p [Arm], place: &Place<'p>, is_loop: bool) -> TokenStream {
        let is_pest = self.engine == Engine::Pest;
        let has_default =
            !is_loop && arms.last().is_some_and(|last| is_pest || last.guard.look.is_always());
        let (guarded, default) = arms.split_at(arms.len() - usize::from(has_default));
        let are_apart = arms.iter().all(|arm| arm.guard.is_plain);
        let guarded_arm = |arm: &'p Arm| {
            let (look, mut code) = (&arm.guard.look, self.arm(arm, place));
            let (patterns, mut test): (Vec<_>, _) = match &look.0[..] {
                _ if is_pest => {
                    (self.pairs.first(arm).iter().map(|rule| quote!(Rule::#rule)).collect(), None)
                }
                paths => {
                    let test = arm.guard.is_deep().then(|| match paths {
                        [(_, later)] if !later.is_always() => self.look(later, 1, place),
                        _ => self.guard(&arm.guard, place),
                    });
                    (look.first().into_iter().map(|it| kind(self.plan, it)).collect(), test)
                }
            };
            match arm.power.map(number) {
                Some(power) if are_apart => test = Some(quote!(min_power <= #power)),
                Some(power) => {
                    code.statements = [quote!(if min_power > #power { break; }), code.statements]
                        .into_iter()
                        .collect()
                }
                None => {}
            }
            let (test, body) = (test.into_iter(), code.as_expression());
            quote!(#(#patterns)|* #(if #test)* => #body,)
        };
        let mut wanted = Vec::from_iter(guarded.iter().flat_map(|arm| arm.guard.look.first()));
        wanted.sort();
        wanted.dedup();
        let wanted = [kinds(self.plan, &wanted)];
        let otherwise = if has_default || is_loop {
            let note = (!is_pest).then(|| self.ask(place, "note", wanted)).into_iter();
            let Code { statements, value } = default
                .first()
                .map_or(Code { statements: quote!(), value: quote!(break) }, |arm| {
                    self.arm(arm, place)
                });
            Code { statements: quote!(#(#note;)* #statements), value }.as_expression()
        } else {
            let missing = self.ask(place, "missing", wanted);
            quote!(return Err(#missing))
        };
        let (next, guarded) = (
            self.ask(place, if is_pest { "next_rule" } else { "next_kind" }, []),
            guarded.iter().map(guarded_arm),
        );
        quote!(match #next { #(#guarded)* _ => #otherwise, })
    }
}
