//! A token's parsing expression as code: by hand, in nom and in chumsky.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::{Lexer, MOST_UNBOXED};
use crate::{
    rust::{
        sets::byte_test,
        source::{ident, number},
    },
    targets::combinators::nested,
    tokens::Peg,
};

impl Lexer<'_, '_> {
    /// What is left of `text` after an expression that cannot fail.
    pub(super) fn sure(&mut self, peg: &Peg) -> Option<TokenStream> {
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
    pub(super) fn by_hand(&mut self, peg: &Peg) -> TokenStream {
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
            Peg::Part(name, body) => self.part(name, body),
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
    pub(super) fn in_nom(&mut self, peg: &Peg) -> TokenStream {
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
            Peg::Part(name, body) => return (self.part(name, body), true),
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
    pub(super) fn in_chumsky(&mut self, peg: &Peg) -> (TokenStream, usize) {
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
            Peg::Part(name, body) => self.part(name, body),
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
