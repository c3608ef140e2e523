//! Writes the tree, and each engine's parser.
//!
//! `statements` writes the steps of a rule one after another. For nom and chumsky it leaves all
//! that it can to `combinators`. pest has a grammar as well, and its statements read the pairs.

mod choices;
mod combinators;
mod drops;
mod lexers;
mod pairs;
mod pest;
mod printing;
mod scope;
mod statements;
mod types;

use std::{cell::RefCell, collections::BTreeSet};

use proc_macro2::TokenStream;
use quartet_grammars::{
    ids::{Id, RuleId, TokenId},
    parts::{Gives, ModeChange},
};
use quote::quote;

use self::pairs::Pairs;
use crate::{
    Engine,
    plan::{Action, Function, Plan, Step},
    rust::{
        source::{self, ident, number},
        template::fill,
    },
    tree::TypeId,
};

/// nom and chumsky take tuples only up to some length.
const LONGEST_TUPLE: usize = 20;

/// The nom functions that a file may use, by their modules.
const NOM_IMPORTS: [(&str, &str); 6] = [
    ("branch", "alt"),
    ("bytes::complete", "tag take take_while take_while1"),
    ("character::complete", "satisfy"),
    ("combinator", "eof not opt peek recognize verify"),
    (
        "multi",
        "fold_many_m_n many0_count many1 many1_count many_m_n separated_list0 separated_list1",
    ),
    ("sequence", "delimited preceded terminated"),
];

/// Writes the code of one engine.
pub(crate) struct Writer<'p> {
    plan: &'p Plan,
    engine: Engine,
    pairs: Pairs<'p>,
    /// The helpers that the code has named so far.
    used: RefCell<BTreeSet<&'static str>>,
}

impl<'p> Writer<'p> {
    pub(crate) fn new(plan: &'p Plan, engine: Engine) -> Self {
        Self { plan, engine, pairs: Pairs::new(plan), used: RefCell::default() }
    }

    /// One rule, as the engine's reader would look for it.
    pub(crate) fn listing(&self, function: &'p Function) -> String {
        match self.engine {
            Engine::Pest => pest::rule(&self.pairs, function),
            _ => source::items(self.function(function)),
        }
    }

    pub(crate) fn pest_grammar(&self) -> String {
        pest::grammar(&self.pairs)
    }

    /// The parser. `imports` bring in the tree and the errors, and `grammar` is pest's attribute.
    pub(crate) fn parser(&self, imports: &str, grammar: &str) -> String {
        let functions = self.plan.all_functions().map(|function| self.function(function)).collect();
        let (template, rules) = match self.engine {
            Engine::Hand => (include_str!("../templates/hand.rs.in"), source::methods(functions)),
            Engine::Nom => (include_str!("../templates/nom.rs.in"), source::items(functions)),
            Engine::Chumsky => {
                (include_str!("../templates/chumsky.rs.in"), source::items(functions))
            }
            Engine::Pest => (include_str!("../templates/pest.rs.in"), source::methods(functions)),
        };
        let lexer = source::items(if self.engine == Engine::Pest {
            self.pairs.tables()
        } else {
            self.lexer()
        });
        let start = self.plan.function(RuleId::START);
        let mut flags = Vec::from_iter(self.used.borrow().iter().copied());
        flags.extend(self.plan.tokens.skipped.map(|_| "SKIPS"));
        let modes = self.plan.tokens.modes;
        flags.extend((modes > 0).then_some("MODES"));
        let parts = [
            ("imports", imports),
            ("modes", &modes.to_string()),
            ("source", if modes > 0 { "&self.tokens" } else { "self.source" }),
            ("library", &nom_imports(&flags)),
            ("primitives", &chumsky_imports(&flags)),
            ("grammar", grammar),
            ("tree", &start_type(self.plan)),
            ("start", &start.name),
            ("power", if start.has_powers() { "0" } else { "" }),
            ("rules", &rules),
            ("lexer", &lexer),
        ];
        flags.extend(start.has_powers().then_some("POWERS"));
        fill(template, &parts, &flags)
    }

    /// The name of a helper, which the file must then have.
    fn helper(&self, name: &'static str) -> proc_macro2::Ident {
        self.used.borrow_mut().insert(name);
        ident(name)
    }
}

fn nom_imports(used: &[&str]) -> String {
    let line = |(module, names): &(&str, &str)| match &Vec::from_iter(
        names.split(' ').filter(|it| used.contains(it)),
    )[..]
    {
        [] => String::new(),
        [only] => format!("    {module}::{only},\n"),
        several => format!("    {module}::{{{}}},\n", several.join(", ")),
    };
    NOM_IMPORTS.iter().map(line).collect()
}

fn chumsky_imports(used: &[&str]) -> String {
    let is_used = |name: &&str| match *name {
        "any" | "custom" => true,
        "just" => used.contains(name) || used.contains(&"keyword"),
        _ => used.contains(name),
    };
    Vec::from_iter(["any", "choice", "custom", "end", "group", "just"].into_iter().filter(is_used))
        .join(", ")
}

/// The type that `parse` gives, with its lifetime left out.
pub(crate) fn start_type(plan: &Plan) -> String {
    let of = &plan.tree.types[plan.function(RuleId::START).gives];
    format!("{}{}", of.name, if of.borrows { "<'_>" } else { "" })
}

/// The types, and what every tree has.
pub(crate) fn tree(plan: &Plan) -> String {
    let [types, kinds, drops] =
        [types::all(plan), types::kinds(plan), drops::all(plan)].map(source::items);
    let flags: &[&str] = if drops.is_empty() { &[] } else { &["DROPS"] };
    fill(
        include_str!("../templates/tree.rs.in"),
        &[("types", &types), ("kinds", &kinds), ("drops", &drops)],
        flags,
    )
}

/// The code that prints the concrete tree.
pub(crate) fn printing(plan: &Plan, imports: &str) -> String {
    let parts = [
        ("imports", imports),
        ("tree", &start_type(plan)),
        ("nodes", &source::items(printing::all(plan))),
    ];
    fill(include_str!("../templates/concrete.rs.in"), &parts, &[])
}

/// The errors, and the few helpers that all engines share.
pub(crate) fn support(plan: &Plan, imports: &str) -> String {
    let mut flags = Vec::from_iter(plan.all_functions().any(|it| it.is_list).then_some("list"));
    flags.extend(plan.all_functions().any(|it| scope::prepends(&it.block)).then_some("prepend"));
    let has_machine = |step: &Step| match &step.action {
        Action::Repeat { again, .. } if again.machine.is_some() => true,
        _ => step.arms().iter().any(|arm| arm.guard.machine.is_some()),
    };
    flags.extend((plan.tokens.modes > 0).then_some("MODES"));
    flags.extend(plan.any_step(has_machine).then_some("leads_to"));
    flags.extend(
        plan.any_step(|step| step.call().is_some_and(|call| call.nests)).then_some("nested"),
    );
    fill(include_str!("../templates/support.rs.in"), &[("imports", imports)], &flags)
}

fn type_name(plan: &Plan, of: TypeId, lifetime: TokenStream) -> TokenStream {
    let (name, borrows) = (ident(&plan.tree.types[of].name), plan.tree.types[of].borrows);
    if borrows { quote!(#name<#lifetime>) } else { quote!(#name) }
}

fn kind(plan: &Plan, token: TokenId) -> TokenStream {
    let variant = ident(&plan.tokens[token].variant);
    quote!(Kind::#variant)
}

/// What the lexer makes of a match: a kind, or the commands of its rule.
fn scanned(plan: &Plan, token: TokenId) -> TokenStream {
    let Some(rule) = &plan.tokens[token].rule else { return kind(plan, token) };
    let changes = rule.mode_changes.iter().map(|change| {
        let (name, mode) = match *change {
            ModeChange::Set(mode) => (quote!(Set), Some(number(mode))),
            ModeChange::Push(mode) => (quote!(Push), Some(number(mode))),
            ModeChange::Pop => (quote!(Pop), None),
        };
        let mode = mode.into_iter();
        quote!(ModeChange::#name #((#mode))*)
    });
    match rule.gives {
        Gives::Terminal(terminal) => {
            let kind = kind(plan, TokenId::new(terminal));
            quote!(Scanned::Token(#kind, &[#(#changes),*]))
        }
        Gives::More => quote!(Scanned::More(&[#(#changes),*])),
        _ => quote!(Scanned::Skipped(&[#(#changes),*])),
    }
}

fn kinds(plan: &Plan, tokens: &[TokenId]) -> TokenStream {
    let all = tokens.iter().map(|&token| kind(plan, token));
    quote!(&[#(#all),*])
}

/// The path that builds or matches a variant.
fn variant_path(plan: &Plan, of: TypeId, variant: usize) -> TokenStream {
    let of = &plan.tree.types[of];
    let (name, variant) = (ident(&of.name), &of.variants[variant].name);
    let variant = (!of.is_struct()).then(|| ident(variant)).into_iter();
    quote!(#name #(::#variant)*)
}
