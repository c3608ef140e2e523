//! Names a function's variables, and writes the values that are built from them.

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::variant_path;
use crate::{
    names::Names,
    plan::{Action, Block, Maker, Plan, Value, Var},
    rust::source::ident,
    tree::{Form, TypeId, fields},
};

#[derive(Clone)]
pub(super) struct Scope<'p> {
    plan: &'p Plan,
    names: Names,
    locals: Vec<String>,
    bound: HashMap<Var, TokenStream>,
    /// Two marks whose span is the variable `span`.
    pub(super) span: Option<[Value; 2]>,
}

impl<'p> Scope<'p> {
    pub(super) fn new(plan: &'p Plan) -> Self {
        Self {
            plan,
            names: Names::of_variables(),
            locals: Vec::new(),
            bound: HashMap::new(),
            span: None,
        }
    }

    pub(super) fn declare(&mut self, var: Var) -> Ident {
        let wish = &self.plan.variables.0[var];
        let name = self.names.claim(wish, wish);
        let local = ident(&name);
        self.locals.push(name);
        self.bind(var, quote!(#local));
        local
    }

    /// Lets an expression stand for a variable.
    pub(super) fn bind(&mut self, var: Var, code: TokenStream) {
        self.bound.insert(var, code);
    }

    /// A function's name, with its module if a variable hides it.
    pub(super) fn path(&self, function: Ident) -> TokenStream {
        if self.locals.iter().any(|local| function == local) {
            quote!(self::#function)
        } else {
            quote!(#function)
        }
    }

    pub(super) fn value(&self, value: &Value) -> TokenStream {
        let (maker, parts) = match value {
            Value::Var(var) => return self.bound[var].clone(),
            Value::Make(maker, parts) => (maker, &parts[..]),
        };
        match (maker, parts) {
            (Maker::Span, _) if self.span.as_ref().is_some_and(|marks| marks == parts) => {
                return quote!(span);
            }
            (Maker::IsSome, [Value::Make(Maker::Option, inner)]) => {
                let is_some = !inner.is_empty();
                return quote!(#is_some);
            }
            (Maker::Length, [Value::Make(Maker::List, inner)]) if inner.is_empty() => {
                return quote!(0);
            }
            (Maker::More(own), [node]) => {
                let mut inner = self.clone();
                let [rest, end] = own.map(|var| inner.declare(var));
                let node = inner.value(node);
                return quote!(Round::More(Box::new(move |#rest, #end| #node)));
            }
            _ => {}
        }
        let parts = Vec::from_iter(parts.iter().map(|part| self.value(part)));
        match maker {
            &Maker::Node { of, variant } => node(self.plan, of, variant, parts),
            Maker::Span => quote!(Span::new(#(#parts),*)),
            Maker::Boxed => quote!(Box::new(#(#parts)*)),
            Maker::Option if parts.is_empty() => quote!(None),
            Maker::Option => quote!(Some(#(#parts)*)),
            Maker::IsSome => quote!(#(#parts)*.is_some()),
            Maker::List if parts.is_empty() => quote!(Vec::new()),
            Maker::List => quote!(prepend(#(#parts),*)),
            Maker::Length => quote!(#(#parts)*.len()),
            Maker::Last => quote!(Round::Last(#(#parts)*)),
            Maker::Tuple | Maker::More(_) => quote!((#(#parts),*)),
        }
    }
}

/// A variant with the values of its fields, and then that of its span if it has one.
pub(super) fn node(
    plan: &Plan,
    of: TypeId,
    variant: usize,
    values: Vec<TokenStream>,
) -> TokenStream {
    let (path, variant) = (variant_path(plan, of, variant), &plan.tree.types[of].variants[variant]);
    let names = fields(&variant.parts).map(|part| part.name.as_str()).chain(["span"]);
    let field = |(name, value): (&str, &TokenStream)| match ident(name) {
        name if name == value.to_string() => quote!(#name),
        name => quote!(#name: #value),
    };
    let all = names.zip(&values).map(field);
    match variant.form {
        Form::Unit => path,
        Form::Wrapper => quote!(#path(#(#values)*)),
        Form::Fields => quote!(#path { #(#all),* }),
    }
}

/// Whether a block puts an item before a list.
pub(super) fn prepends(block: &Block) -> bool {
    fn has(value: &Value) -> bool {
        matches!(value, Value::Make(maker, parts) if *maker == Maker::List && !parts.is_empty() || parts.iter().any(has))
    }
    has(&block.value)
        || block.steps.iter().any(|step| {
            matches!(&step.action, Action::Fold { seed, .. } if has(seed))
                || step.arms().iter().any(|arm| prepends(&arm.block))
        })
}
