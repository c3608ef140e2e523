//! Dropping without recursion, for the types that a loop can chain to any length.

use std::collections::{BTreeSet, HashMap};

use proc_macro2::TokenStream;
use quote::quote;

use super::{scope::node, type_name, variant_path};
use crate::{
    plan::{Action, Plan},
    rust::source::ident,
    tree::{Form, Part, Shape, TypeId, fields},
};

/// A chain of nodes of one type, along their first fields or along their last.
struct Chain<'p> {
    plan: &'p Plan,
    of: TypeId,
    goes_left: bool,
    /// The types between a node and the next.
    passed: Vec<TypeId>,
}

pub(super) fn all(plan: &Plan) -> TokenStream {
    let (mut chains, mut seen) = (Vec::new(), BTreeSet::new());
    for function in plan.all_functions() {
        chains.extend(function.is_list.then_some((function.rule, false)));
        function.block.for_each_step(&mut |step| {
            if let Action::Fold { rule, .. } = step.action {
                chains.push((rule, true));
            }
        });
    }
    chains.retain(|&(rule, _)| seen.insert(rule));
    let smallest = smallest(plan);
    let drop = |(rule, goes_left)| {
        let of = plan.tree.type_of(rule);
        let next = Chain { plan, of, goes_left, passed: Vec::new() }.in_type(of)?;
        let (name, anywhere, filler) =
            (type_name(plan, of, quote!('a)), type_name(plan, of, quote!('_)), &smallest[&of]);
        let lifetime = plan.tree.types[of].borrows.then(|| quote!(<'a>));
        Some(quote! {
            impl Drop for #anywhere {
                fn drop(&mut self) {
                    fn detach #lifetime(node: &mut #name) -> Option<#name> {
                        let next = #next;
                        next.map(|next| std::mem::replace(next, #filler))
                    }
                    let mut next = detach(self);
                    while let Some(mut node) = next {
                        next = detach(&mut node);
                    }
                }
            }
        })
    };
    chains.into_iter().filter_map(drop).collect()
}

impl Chain<'_> {
    /// Code that finds the next node of the chain inside `node`.
    fn in_type(&mut self, id: TypeId) -> Option<TokenStream> {
        let of = &self.plan.tree.types[id];
        self.passed.push(id);
        let arms = Vec::from_iter(of.variants.iter().enumerate().filter_map(|(index, variant)| {
            let (part, next) = self.in_parts(&variant.parts)?;
            let (path, name) = (variant_path(self.plan, id, index), ident(&part.name));
            let field = if name == "node" { quote!(node) } else { quote!(#name: node) };
            Some(if variant.form == Form::Wrapper {
                quote!(#path(node) => #next)
            } else {
                quote!(#path { #field, .. } => #next)
            })
        }));
        self.passed.pop();
        let otherwise = (arms.len() < of.variants.len()).then(|| quote!(_ => None,));
        (!arms.is_empty()).then(|| quote!(match node { #(#arms,)* #otherwise }))
    }

    /// The field that leads on.
    fn in_parts<'t>(&mut self, parts: &'t [Part]) -> Option<(&'t Part, TokenStream)> {
        let part = if self.goes_left { parts.first() } else { parts.last() }?;
        let (id, is_boxed) = match &part.shape {
            Shape::Rule { rule, is_boxed, .. } => (self.plan.tree.type_of(*rule), *is_boxed),
            Shape::Choice(choice) => (choice.of, false),
            Shape::Option(inner) => {
                let (_, next) = self.in_parts(inner)?;
                let pattern = match (fields(inner).count(), self.goes_left) {
                    (1, _) => quote!(node),
                    (_, true) => quote!((node, ..)),
                    (_, false) => quote!((.., node)),
                };
                return Some((part, quote!(node.as_mut().and_then(|#pattern| #next))));
            }
            _ => return None,
        };
        let next = match (id == self.of, self.passed.contains(&id)) {
            (true, _) => quote!(Some(node)),
            (false, false) => self.in_type(id)?,
            (false, true) => return None,
        };
        Some((
            part,
            match (is_boxed, id == self.of) {
                (true, true) => quote!(Some(&mut **node)),
                (true, false) => quote!({ let node = &mut **node; #next }),
                (false, _) => next,
            },
        ))
    }
}

/// For each type, a value that is as shallow as any.
fn smallest(plan: &Plan) -> HashMap<TypeId, TokenStream> {
    let mut known: HashMap<TypeId, TokenStream> = HashMap::new();
    loop {
        let field = |part: &Part| match &part.shape {
            Shape::Rule { rule, is_boxed: true, .. } => {
                known.get(&plan.tree.type_of(*rule)).map(|it| quote!(Box::new(#it)))
            }
            Shape::Rule { rule, .. } => known.get(&plan.tree.type_of(*rule)).cloned(),
            Shape::Choice(choice) => known.get(&choice.of).cloned(),
            _ => Some(quote!(Default::default())),
        };
        let unknown = plan.tree.types.iter().filter(|(id, _)| !known.contains_key(id));
        let found = Vec::from_iter(unknown.filter_map(|(id, of)| {
            of.variants.iter().enumerate().find_map(|(index, variant)| {
                let mut values = fields(&variant.parts).map(field).collect::<Option<Vec<_>>>()?;
                values.extend((variant.form == Form::Fields).then(|| quote!(Span::default())));
                Some((id, node(plan, id, index, values)))
            })
        }));
        if found.is_empty() {
            return known;
        }
        known.extend(found);
    }
}
