//! The lexers: by hand, in nom and in chumsky. Each takes the first token that matches.

mod patterns;

use std::collections::HashSet;

use proc_macro2::{Literal, TokenStream};
use quartet_grammars::{ids::TokenId, parts::CharSet};
use quote::quote;

use super::{Writer, combinators::nested, scanned};
use crate::{
    Engine,
    rust::{
        sets::{Sets, pattern},
        source::{ident, number},
        text::doc,
    },
    tokens::Peg,
};

/// A chumsky parser with more parts is boxed. That hides its type, which could take minutes to compile.
const MOST_UNBOXED: usize = 30;

struct Lexer<'w, 'p> {
    writer: &'w Writer<'p>,
    sets: Sets,
    functions: TokenStream,
    /// The names of the parts that have their functions.
    parts: HashSet<String>,
}

impl Writer<'_> {
    pub(super) fn lexer(&self) -> TokenStream {
        let (sets, functions, parts) = Default::default();
        let mut lexer = Lexer { writer: self, sets, functions, parts };
        let scan = lexer.scan();
        let (functions, sets) = (lexer.functions, lexer.sets.functions());
        quote!(#scan #functions #sets)
    }
}

impl Lexer<'_, '_> {
    fn call(
        &self,
        name: &'static str,
        arguments: impl IntoIterator<Item = TokenStream>,
    ) -> TokenStream {
        let (name, arguments) = (self.writer.helper(name), arguments.into_iter());
        quote!(#name(#(#arguments),*))
    }

    /// The function that reads one token.
    fn scan(&mut self) -> TokenStream {
        let (engine, all) = (self.writer.engine, &self.writer.plan.tokens);
        let mut modes = Vec::from_iter((0..all.modes.max(1)).map(|mode| {
            let tokens = Vec::from_iter(all.in_mode(mode).map(|id| (id, self.token(id))));
            match engine {
                Engine::Hand => self.by_first_character(&tokens),
                _ => self.in_order(&tokens),
            }
        }));
        let (mut body, mut mode, mut gives) = (modes.pop(), None, quote!(Kind));
        if all.modes > 0 {
            let numbers = (0..modes.len()).map(number);
            let arms = numbers.zip(modes).map(|(mode, code)| quote!(#mode => #code,));
            body = Some(quote!(match mode { #(#arms)* _ => #body, }));
            (mode, gives) = (Some(quote!(mode: usize,)), quote!(Scanned));
        }
        match engine {
            Engine::Hand => quote! {
                /// The kind of token that `text` starts with, and the text after that token.
                #[inline(always)]
                fn scan(#mode text: &str) -> Option<(#gives, &str)> { #body }
            },
            Engine::Nom => quote! {
                /// Reads one token. Text that starts none is a last token, which no rule asks for.
                fn scan(#mode text: &str) -> IResult<&str, #gives, ()> { #body }
            },
            _ => quote! {
                /// Reads one token. Text that starts none is a last token, which no rule asks for.
                fn scan<'a>(#mode) -> impl Parser<'a, &'a str, #gives> { #body }
            },
        }
    }

    /// What reads a token. One that is more than a literal gets a function.
    fn token(&mut self, id: TokenId) -> TokenStream {
        let (token, engine) = (&self.writer.plan.tokens[id], self.writer.engine);
        let (text, is_hand) = (quote!(text), engine == Engine::Hand);
        if let Some(word @ (Peg::Text(spelling) | Peg::AnyCase(spelling))) = token.body.as_keyword()
        {
            let name = if let Peg::Text(_) = word { "keyword" } else { "keyword_any_case" };
            let needs: &[_] = if let Peg::Text(_) = word {
                &["tag", "not", "satisfy", "terminated"]
            } else {
                &["take", "verify", "not", "satisfy", "terminated"]
            };
            needs.iter().for_each(|it| _ = self.writer.helper(it));
            return self.call(name, is_hand.then_some(text).into_iter().chain([quote!(#spelling)]));
        }
        let body = match (engine, &token.body) {
            (Engine::Hand, Peg::Sequence(parts))
                if token.definition.is_some() && !parts.is_empty() =>
            {
                let steps = Vec::from_iter(parts[..parts.len() - 1].iter().map(|part| {
                    self.sure(part).unwrap_or_else(|| {
                        let step = self.by_hand(part);
                        quote!(#step?)
                    })
                }));
                let last = self.by_hand(&parts[parts.len() - 1]);
                quote!(#(let text = #steps;)* #last)
            }
            (Engine::Hand, body) => self.by_hand(body),
            (Engine::Nom, body) => self.in_nom(body),
            (_, body) => self.in_chumsky(body).0,
        };
        let Some(definition) = &token.definition else { return body };
        self.functions.extend(doc(definition));
        self.define(&token.function, body);
        self.use_of(&token.function)
    }

    /// A part of a long token, whose function is written when it is first used.
    fn part(&mut self, name: &str, peg: &Peg) -> TokenStream {
        if self.parts.insert(name.into()) {
            let body = match self.writer.engine {
                Engine::Hand => self.by_hand(peg),
                Engine::Nom => self.in_nom(peg),
                _ => self.in_chumsky(peg).0.into_iter().chain(quote!(.boxed())).collect(),
            };
            self.define(name, body);
        }
        self.use_of(name)
    }

    fn define(&mut self, name: &str, body: TokenStream) {
        let name = ident(name);
        self.functions.extend(match self.writer.engine {
            Engine::Hand => quote!(fn #name(text: &str) -> Option<&str> { #body }),
            Engine::Nom => {
                quote!(fn #name(text: &str) -> IResult<&str, &str, ()> { #body.parse(text) })
            }
            _ => quote!(fn #name<'a>() -> impl Parser<'a, &'a str, ()> { #body.ignored() }),
        });
    }

    fn use_of(&self, name: &str) -> TokenStream {
        let name = ident(name);
        match self.writer.engine {
            Engine::Hand => quote!(#name(text)),
            Engine::Nom => quote!(#name),
            _ => quote!(#name()),
        }
    }

    fn by_first_character(&mut self, tokens: &[(TokenId, TokenStream)]) -> TokenStream {
        let plan = self.writer.plan;
        let mut classes: Vec<(CharSet, Vec<usize>)> = vec![(CharSet::any(), Vec::new())];
        for (index, (id, _)) in tokens.iter().enumerate() {
            let first = &plan.tokens[*id].first;
            let split = |(chars, known): (CharSet, Vec<usize>)| {
                [
                    (chars.within(first), [&known[..], &[index]].concat()),
                    (chars.minus(first), known),
                ]
            };
            classes = classes
                .into_iter()
                .flat_map(split)
                .filter(|(chars, _)| !chars.is_empty())
                .collect();
        }
        let rest =
            classes.iter().position(|(_, known)| known.is_empty()).map(|at| classes.remove(at));
        let arm = |(chars, known): &(CharSet, Vec<usize>)| {
            let pattern = pattern(chars, Literal::character);
            let tries = known.iter().map(|&index| {
                let ((id, read), kind) = (&tokens[index], scanned(plan, tokens[index].0));
                let token = &plan.tokens[*id];
                match &token.body {
                    Peg::Text(text)
                        if text.len() == 1 && token.definition.is_none() && known.len() == 1 =>
                    {
                        quote!(Some((#kind, &text[1..])))
                    }
                    _ => self.call("found", [kind, read.clone()]),
                }
            });
            let tries = tries.reduce(|first, next| quote!(#first.or_else(|| #next)));
            quote!(#pattern => #tries,)
        };
        let (arms, otherwise) = (classes.iter().map(arm), rest.map(|_| quote!(_ => None,)));
        quote!(match text.chars().next()? { #(#arms)* #otherwise })
    }

    fn in_order(&mut self, tokens: &[(TokenId, TokenStream)]) -> TokenStream {
        let (plan, is_nom) = (self.writer.plan, self.writer.engine == Engine::Nom);
        let mut tries = Vec::from_iter(tokens.iter().map(|(id, read)| match scanned(plan, *id) {
            kind if is_nom => quote!(#read.map(|_| #kind)),
            kind => quote!(#read.to(#kind)),
        }));
        let has_modes = plan.tokens.modes > 0;
        let unknown = if has_modes {
            quote!(Scanned::Token(Kind::Unknown, &[]))
        } else {
            quote!(Kind::Unknown)
        };
        tries.push(match is_nom {
            true => quote!(nom::combinator::rest.map(|_| #unknown)),
            false => quote!(any().repeated().at_least(1).to(#unknown)),
        });
        let is_long = !is_nom && tries.len() > MOST_UNBOXED;
        let all = nested(tries, &|some| {
            let (choice, boxed) = (
                self.call(if is_nom { "alt" } else { "choice" }, [quote!((#(#some),*))]),
                is_long.then(|| quote!(.boxed())),
            );
            quote!(#choice #boxed)
        });
        match is_nom {
            true => quote!(#all.parse(text)),
            // A box also gives all modes one type.
            false if has_modes && !is_long => quote!(#all.boxed()),
            false => all,
        }
    }
}
