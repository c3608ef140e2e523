//! For each type, the code that lists its part of the concrete tree.

use proc_macro2::TokenStream;
use quartet_grammars::ids::TokenId;
use quote::quote;

use super::{type_name, variant_path};
use crate::{
    plan::Plan,
    rust::source::ident,
    tree::{Form, Part, Shape, Type, TypeId, fields},
};

pub(super) fn all(plan: &Plan) -> TokenStream {
    plan.tree.types.iter().map(|(id, of)| node(plan, id, of)).collect()
}

fn node(plan: &Plan, id: TypeId, of: &Type) -> TokenStream {
    let arms = of.variants.iter().enumerate().map(|(index, variant)| {
        let (path, body) = (variant_path(plan, id, index), events(plan, &variant.parts));
        let names = fields(&variant.parts).map(|part| ident(&part.name));
        let pattern = match variant.form {
            Form::Unit => path,
            Form::Wrapper => quote!(#path(#(#names)*)),
            Form::Fields => quote!(#path { #(#names,)* .. }),
        };
        if of.is_struct() {
            quote!(let #pattern = self; #body)
        } else {
            quote!(#pattern => { #body })
        }
    });
    let mut body =
        if of.is_struct() { quote!(#(#arms)*) } else { quote!(match self { #(#arms)* }) };
    if of.is_rule {
        let rule = plan.rule_name(of.rule);
        body = quote!(concrete.push(Event::Open(#rule)); #body concrete.push(Event::Close););
    }
    let name = type_name(plan, id, quote!('_));
    quote!(impl Node for #name { fn events<'t>(&'t self, concrete: &mut Vec<Event<'t>>) { #body } })
}

fn word(plan: &Plan, token: TokenId) -> Option<TokenStream> {
    let text = &plan.tokens[token].label;
    (token != TokenId::END).then(|| quote!(concrete.push(Event::Text(#text));))
}

/// Each field is in a variable of its name.
fn events(plan: &Plan, parts: &[Part]) -> TokenStream {
    let part = |Part { name, shape }: &Part| {
        let name = match shape {
            Shape::Word(token) => return word(plan, *token).unwrap_or_default(),
            _ => ident(name),
        };
        let (inner, separator) = match shape {
            Shape::Option(inner) => (inner, None),
            Shape::Repeat { parts, rounds } => {
                (parts, rounds.separator.and_then(|it| word(plan, it)))
            }
            Shape::Token(_) => return quote!(concrete.push(Event::Text(#name.text));),
            Shape::Rule { is_boxed: true, .. } => {
                return quote!(concrete.push(Event::Node(&**#name)););
            }
            _ => return quote!(concrete.push(Event::Node(#name));),
        };
        let (names, body) =
            (Vec::from_iter(fields(inner).map(|it| ident(&it.name))), events(plan, inner));
        let pattern = if let [only] = &names[..] { quote!(#only) } else { quote!((#(#names),*)) };
        match (shape, names.is_empty(), separator) {
            (Shape::Option(_), true, _) => quote!(if *#name { #body }),
            (Shape::Option(_), ..) => quote!(if let Some(#pattern) = #name { #body }),
            (_, true, None) => quote!(for _ in 0..*#name { #body }),
            (_, false, None) => quote!(for #pattern in #name { #body }),
            (_, true, separator) => {
                quote!(for nth in 0..*#name { if nth > 0 { #separator } #body })
            }
            (_, false, separator) => {
                quote!(for (nth, #pattern) in #name.iter().enumerate() { if nth > 0 { #separator } #body })
            }
        }
    };
    parts.iter().map(part).collect()
}
