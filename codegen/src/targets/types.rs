//! The structs and enums of the tree, and the kinds of token.

use proc_macro2::TokenStream;
use quote::quote;

use super::{kind, type_name, variant_path};
use crate::{
    plan::Plan,
    rust::{
        source::{ident, number},
        text::doc,
    },
    tree::{Form, Part, Shape, Type, TypeId, Variant, fields},
};

/// Each rule's type, and after it those of its parts.
pub(super) fn all(plan: &Plan) -> TokenStream {
    let mut types = Vec::from_iter(plan.tree.types.iter());
    types.sort_by_key(|(_, of)| of.rule);
    types.into_iter().map(|(id, of)| definition(plan, id, of)).collect()
}

fn definition(plan: &Plan, id: TypeId, of: &Type) -> TokenStream {
    let part = format!(" A part of [`{}`].", plan.tree.types[plan.tree.type_of(of.rule)].name);
    let doc = if of.is_rule { doc(&plan.production(of.rule)) } else { quote!(#[doc = #part]) };
    let (name, anywhere) = (type_name(plan, id, quote!('a)), type_name(plan, id, quote!('_)));
    if of.is_struct() {
        let fields = named(plan, &of.variants[0]);
        return quote!(#doc #[derive(Clone, Debug, PartialEq, Eq)] pub struct #name { #(pub #fields,)* });
    }
    let variants = of.variants.iter().map(|variant| {
        let (name, all) = (ident(&variant.name), named(plan, variant));
        let types = fields(&variant.parts).map(|part| field_type(plan, &part.shape));
        match variant.form {
            Form::Unit => quote!(#name),
            Form::Wrapper => quote!(#name(#(#types)*)),
            Form::Fields => quote!(#name { #(#all),* }),
        }
    });
    let arms = of.variants.iter().enumerate().map(|(index, variant)| {
        let path = variant_path(plan, id, index);
        match (variant.form, variant.parts.first().map(|part| &part.shape)) {
            (Form::Unit, _) => {
                let text = text(plan, &variant.parts);
                quote!(#path => #text)
            }
            (Form::Fields, _) => quote!(#path { span, .. } => *span),
            (_, Some(Shape::Rule { rule, .. }))
                if !plan.tree.types[plan.tree.type_of(*rule)].is_struct() =>
            {
                quote!(#path(node) => node.span())
            }
            _ => quote!(#path(node) => node.span),
        }
    });
    let (derives, method) = match of.has_span() {
        true => (quote!(Clone, Debug, PartialEq, Eq), quote!(pub fn span(&self) -> Span)),
        false => (
            quote!(Clone, Copy, Debug, PartialEq, Eq, Hash),
            quote!(pub fn text(self) -> &'static str),
        ),
    };
    quote! {
        #doc #[derive(#derives)] pub enum #name { #(#variants,)* }
        impl #anywhere { #method { match self { #(#arms,)* } } }
    }
}

fn text(plan: &Plan, parts: &[Part]) -> String {
    let words = parts.iter().filter_map(|part| match part.shape {
        Shape::Word(token) if token != quartet_grammars::ids::TokenId::END => {
            Some(plan.tokens[token].label.as_str())
        }
        _ => None,
    });
    Vec::from_iter(words).join(if plan.grammar.is_over_characters() { "" } else { " " })
}

fn named(plan: &Plan, variant: &Variant) -> Vec<TokenStream> {
    let field = |part: &Part| {
        let (name, of) = (ident(&part.name), field_type(plan, &part.shape));
        quote!(#name: #of)
    };
    fields(&variant.parts).map(field).chain([quote!(span: Span)]).collect()
}

fn field_type(plan: &Plan, shape: &Shape) -> TokenStream {
    let group = |parts: &[Part], holder: TokenStream, bare: TokenStream| match &Vec::from_iter(
        fields(parts).map(|it| field_type(plan, &it.shape)),
    )[..]
    {
        [] => bare,
        [only] => quote!(#holder<#only>),
        several => quote!(#holder<(#(#several),*)>),
    };
    match shape {
        Shape::Word(_) | Shape::Token(_) => quote!(Token<'a>),
        Shape::Rule { rule, is_boxed, .. } => {
            let name = type_name(plan, plan.tree.type_of(*rule), quote!('a));
            if *is_boxed { quote!(Box<#name>) } else { name }
        }
        Shape::Choice(choice) => type_name(plan, choice.of, quote!('a)),
        Shape::Option(parts) => group(parts, quote!(Option), quote!(bool)),
        Shape::Repeat { parts, .. } => group(parts, quote!(Vec), quote!(usize)),
    }
}

pub(super) fn kinds(plan: &Plan) -> TokenStream {
    let tokens = || plan.tokens.all.iter().filter(|(_, token)| token.rule.is_none());
    let variants = tokens().map(|(_, token)| ident(&token.variant));
    let (kinds, labels) =
        (tokens().map(|(id, _)| kind(plan, id)), tokens().map(|(_, token)| &token.label));
    let (all, count) = (kinds.clone(), number(tokens().count() + 1));
    quote! {
        /// What sort of token one is.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub enum Kind {
            #(#variants,)*
            /// Text that is no token of the grammar.
            #[default]
            Unknown,
        }

        impl Kind {
            /// Its name in the grammar: a literal's text, or such as `<number>`.
            pub fn name(self) -> &'static str {
                match self { #(#kinds => #labels,)* Kind::Unknown => "<unknown>" }
            }

            pub(crate) const ALL: [Kind; #count] = [#(#all,)* Kind::Unknown];
        }
    }
}
