//! `arith` with pest's default error, and names only for the rules that a tree needs.

use pest::Parser;

#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
input      = _{ SOI ~ expression ~ EOI }
expression =  { term ~ (add_op ~ term)* }
term       =  { factor ~ (mult_op ~ factor)* }
factor     = _{ "(" ~ expression ~ ")" | number }
add_op     =  { "+" | "-" }
mult_op    =  { "*" | "DIV" | "MOD" }
number     = @{ ASCII_DIGIT+ }
WHITESPACE = _{ " " }
"#]
struct Grammar;

/// pest draws the line and a caret too. This is the place and the words from that drawing.
pub(super) fn message(source: &str) -> Option<String> {
    let drawing = Grammar::parse(Rule::input, source).err()?.to_string();
    Some(format!("{} {}", drawing.lines().next()?.trim(), drawing.lines().last()?.trim()))
}
