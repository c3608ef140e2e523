//! The types that rules become.

use quartet_codegen::{Engine, Plan, module};
use quartet_grammars::Grammar;

/// Each declaration is given without `pub`, lifetimes or a last comma.
#[track_caller]
fn declares(grammar: &str, declarations: &[&str]) {
    let code = module(&Plan::new(&Grammar::read(grammar).unwrap()).unwrap(), Engine::Hand);
    let code = Vec::from_iter(code.split_whitespace()).join(" ");
    let code = code.replace("pub ", "").replace("<'a>", "").replace(", }", " }");
    for declaration in declarations {
        assert!(code.contains(declaration), "no {declaration} in {code}");
    }
}

#[test]
fn options_and_lists_have_fields_and_punctuation_has_none() {
    declares(
        r#"Call = name "(" [ Entry { "," Entry } ] ")" [ ";" ] { "!" } ;
           Entry = name [ "=" Call ] ; name = /[a-z]+/ ;"#,
        &[
            "struct Call { name: Token, entries: Vec<Entry>, semicolon: bool, bangs: usize, span: Span }",
            "struct Entry { name: Token, call: Option<Call>, span: Span }",
        ],
    );
}

#[test]
fn a_list_may_have_an_item_outside_its_braces() {
    declares(r#"S = name { name } ; name = /[a-z]+/ ;"#, &["{ names: Vec<Token>, span: Span }"]);
    declares(
        r#"S = { name "," } name ; name = /[a-z]+/ ;"#,
        &["{ names: Vec<Token>, span: Span }"],
    );
}

#[test]
fn alternatives_that_differ_in_their_operator_share_a_variant() {
    declares(
        r#"E = E "-" T | E "+" T | T ; T = "n" ;"#,
        &[
            "enum E { Binary { left: Box<E>, op: BinaryOp, right: T, span: Span }, T(T) }",
            "enum BinaryOp { Minus, Plus }",
        ],
    );
}

#[test]
fn antlr_labels_name_fields_and_variants() {
    declares(
        "grammar G; e : a=e sign=('*'|'/') b=e # Product | '[' all+=N* ']' # Many ; N : [0-9]+ ;",
        &[
            "enum E { Product { a: Box<E>, sign: ProductOp, b: Box<E>, span: Span }, Many { all: Vec<Token>, span: Span } }",
        ],
    );
}

#[test]
fn a_rule_cannot_take_a_name_that_the_code_needs() {
    declares(
        r#"Error = String Option ; String = "s" ; Option = "o" ;"#,
        &["struct ErrorNode { string: StringNode, option: OptionNode, span: Span }"],
    );
}
