//! From tokens to laid-out source.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

pub(crate) fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

pub(crate) fn number(value: impl Into<usize>) -> Literal {
    Literal::usize_unsuffixed(value.into())
}

/// Some items, with a blank line between those that take several lines.
pub(crate) fn items(tokens: TokenStream) -> String {
    let file = syn::parse2(tokens.clone()).unwrap_or_else(|error| panic!("{error} in {tokens}"));
    let (mut text, mut last) = (String::new(), "");
    let laid_out = prettyplease::unparse(&file);
    for line in laid_out.lines() {
        let starts_method =
            ["    ///", "    fn ", "    pub fn "].iter().any(|it| line.starts_with(it));
        if last == "}" || last == "    }" && starts_method {
            text.push('\n');
        }
        text.extend([line, "\n"]);
        last = line;
    }
    text
}

/// Some methods, indented as they are inside their `impl`.
pub(crate) fn methods(tokens: TokenStream) -> String {
    let whole = items(quote!(impl T { #tokens }));
    let lines = Vec::from_iter(whole.lines());
    lines[1..lines.len() - 1].join("\n") + "\n"
}
