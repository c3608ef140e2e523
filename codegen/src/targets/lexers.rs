//! The lexers: by hand, in nom and in chumsky. Each takes the first token that matches.

use proc_macro2::{Literal, TokenStream};
use quartet_grammars::{ids::TokenId, parts::CharSet};
use quote::{ToTokens, quote};

use super::{Writer, combinators::nested, scanned};
use crate::{
    Engine,
    rust::{
        sets::{Sets, byte_test, pattern},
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
}

impl Writer<'_> {
    pub(super) fn lexer(&self) -> TokenStream {
        let mut lexer =
            Lexer { writer: self, sets: Sets::default(), functions: TokenStream::new() };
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
        let (doc, name) = (doc(definition), ident(&token.function));
        let (function, used) = match engine {
            Engine::Hand => {
                (quote!(fn #name(text: &str) -> Option<&str> { #body }), quote!(#name(text)))
            }
            Engine::Nom => (
                quote!(fn #name(text: &str) -> IResult<&str, &str, ()> { #body.parse(text) }),
                quote!(#name),
            ),
            _ => (
                quote!(fn #name<'a>() -> impl Parser<'a, &'a str, ()> { #body.ignored() }),
                quote!(#name()),
            ),
        };
        self.functions.extend([doc, function]);
        used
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

    /// What is left of `text` after an expression that cannot fail.
    fn sure(&mut self, peg: &Peg) -> Option<TokenStream> {
        Some(match peg {
            Peg::Repeat { body, min: 0, max: None } => {
                match body.as_set().map(|set| (byte_test(&set), set)) {
                    Some((Some(test), _)) => {
                        self.call("skip_bytes", [quote!(text), quote!(|byte| #test)])
                    }
                    Some((_, set)) => {
                        let predicate = self.sets.predicate(&set);
                        quote!(text.trim_start_matches(#predicate))
                    }
                    None => return None,
                }
            }
            Peg::Repeat { body, min: 0, max: Some(1) } => {
                let body = self.by_hand(body);
                quote!(#body.unwrap_or(text))
            }
            _ => return None,
        })
    }

    /// What is left of `text` after `peg`, if that matches.
    fn by_hand(&mut self, peg: &Peg) -> TokenStream {
        if let Some(rest) = self.sure(peg) {
            return quote!(Some(#rest));
        }
        match peg {
            Peg::Text(text) => {
                let literal = text.parse().map_or(Literal::string(text), Literal::character);
                quote!(text.strip_prefix(#literal))
            }
            Peg::AnyCase(text) => self.call("any_case", [quote!(text), quote!(#text)]),
            Peg::Set(chars) => {
                let predicate = self.sets.predicate(chars);
                quote!(text.strip_prefix(#predicate))
            }
            Peg::End => quote!(text.is_empty().then_some(text)),
            Peg::Sequence(parts) if parts.is_empty() => quote!(Some(text)),
            Peg::Sequence(parts) => {
                let first = self.by_hand(&parts[0]);
                parts[1..].iter().fold(first, |before, part| match self.sure(part) {
                    Some(rest) => quote!(#before.map(|text| #rest)),
                    None => {
                        let next = self.by_hand(part);
                        quote!(#before.and_then(|text| #next))
                    }
                })
            }
            Peg::Choice(parts) => parts
                .iter()
                .map(|part| self.by_hand(part))
                .reduce(|first, next| quote!(#first.or_else(|| #next)))
                .unwrap_or_default(),
            Peg::Repeat { body, min: 1, max: None } if body.as_set().is_some() => {
                let more = Peg::Repeat { body: body.clone(), min: 0, max: None };
                self.by_hand(&Peg::Sequence(vec![Peg::clone(body), more]))
            }
            Peg::Repeat { body, min, max } => {
                let (body, min, max) = (self.by_hand(body), number(*min), max.map(number));
                self.call(
                    "repeat",
                    [
                        quote!(text),
                        quote!(#min),
                        max.map_or(quote!(usize::MAX), |it| quote!(#it)),
                        quote!(|text| #body),
                    ],
                )
            }
            Peg::Ahead(body) | Peg::Not(body) => {
                let (body, test) = (
                    self.by_hand(body),
                    ident(if let Peg::Not(_) = peg { "is_none" } else { "is_some" }),
                );
                quote!(#body.#test().then_some(text))
            }
        }
    }

    /// A parser that gives the text that it reads.
    fn in_nom(&mut self, peg: &Peg) -> TokenStream {
        match self.nom_part(peg) {
            (parser, true) => parser,
            (parser, false) => self.call("recognize", [parser]),
        }
    }

    /// A parser, and whether it gives the text that it reads.
    fn nom_part(&mut self, peg: &Peg) -> (TokenStream, bool) {
        let (name, arguments) = match peg {
            Peg::Text(text) => ("tag", vec![quote!(#text)]),
            Peg::AnyCase(text) => {
                ["take", "verify"].iter().for_each(|it| _ = self.writer.helper(it));
                ("any_case", vec![quote!(#text)])
            }
            Peg::Set(chars) => ("satisfy", vec![self.sets.predicate(chars)]),
            Peg::End => return (self.writer.helper("eof").into_token_stream(), true),
            Peg::Sequence(parts) if parts.is_empty() => ("tag", vec![quote!("")]),
            Peg::Sequence(parts) => {
                return (
                    nested(
                        parts.iter().map(|it| self.nom_part(it).0).collect(),
                        &|some| quote!((#(#some),*)),
                    ),
                    false,
                );
            }
            Peg::Choice(parts) => {
                let parts = parts.iter().map(|part| self.in_nom(part)).collect();
                return (nested(parts, &|some| self.call("alt", [quote!((#(#some),*))])), true);
            }
            Peg::Repeat { body, min, max } => match (body.as_set(), min, max) {
                (Some(set), 0 | 1, None) => {
                    (["take_while", "take_while1"][*min], vec![self.sets.predicate(&set)])
                }
                (_, 0 | 1, None) => {
                    (["many0_count", "many1_count"][*min], vec![self.nom_part(body).0])
                }
                (_, 0, Some(1)) => ("opt", vec![self.nom_part(body).0]),
                _ => {
                    let (min, max) = (
                        number(*min),
                        max.map(number).map_or(quote!(usize::MAX), |it| quote!(#it)),
                    );
                    (
                        "fold_many_m_n",
                        vec![
                            quote!(#min),
                            max,
                            self.nom_part(body).0,
                            quote!(|| ()),
                            quote!(|(), _| ()),
                        ],
                    )
                }
            },
            Peg::Ahead(body) => ("peek", vec![self.nom_part(body).0]),
            Peg::Not(body) => ("not", vec![self.nom_part(body).0]),
        };
        (
            self.call(name, arguments),
            ["tag", "any_case", "take_while", "take_while1"].contains(&name),
        )
    }

    /// A parser, and how many parts its type has.
    fn in_chumsky(&mut self, peg: &Peg) -> (TokenStream, usize) {
        let (parts, sizes): (Vec<_>, Vec<usize>) =
            peg.parts().iter().map(|part| self.in_chumsky(part)).unzip();
        let parser = match peg {
            Peg::Text(text) => {
                let literal = text.parse().map_or(Literal::string(text), Literal::character);
                self.call("just", [quote!(#literal)])
            }
            Peg::AnyCase(text) => self.call("any_case", [quote!(#text)]),
            Peg::Set(chars) if chars.is_all() => quote!(any()),
            Peg::Set(chars) => {
                let test = self.sets.test(chars);
                quote!(any().filter(|&c: &char| #test))
            }
            Peg::End => self.call("end", []),
            Peg::Sequence(_) if parts.is_empty() => self.call("just", [quote!("")]),
            Peg::Sequence(_) => parts
                .into_iter()
                .reduce(|first, next| quote!(#first.then(#next)))
                .unwrap_or_default(),
            Peg::Choice(_) => {
                nested(parts.iter().map(|it| quote!(#it.ignored())).collect(), &|some| {
                    self.call("choice", [quote!((#(#some),*))])
                })
            }
            Peg::Repeat { min: 0, max: Some(1), .. } => quote!(#(#parts)*.or_not()),
            Peg::Repeat { min, max, .. } => {
                let (min, max) =
                    ((*min > 0).then(|| number(*min)).into_iter(), max.map(number).into_iter());
                quote!(#(#parts)*.repeated() #(.at_least(#min))* #(.at_most(#max))*)
            }
            Peg::Ahead(_) => quote!(#(#parts)*.rewind()),
            Peg::Not(_) => quote!(#(#parts)*.not()),
        };
        match 1 + sizes.iter().sum::<usize>() {
            size if size > MOST_UNBOXED => (quote!(#parser.ignored().boxed()), 1),
            size => (parser, size),
        }
    }
}
