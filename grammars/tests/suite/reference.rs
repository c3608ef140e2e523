//! The table-driven reference: trees, exact errors, limits and recovery.

use quartet_grammars::{ErrorKind, Grammar, Reference, TokenKind, bundled};

fn reference(id: &str) -> Reference {
    Reference::new(&Grammar::read(bundled(id).unwrap()).unwrap()).unwrap()
}

fn error(id: &str, source: &str) -> String {
    reference(id).parse(source).unwrap_err().to_string()
}

fn recovered(id: &str, source: &str) -> (String, Vec<String>) {
    let outcome = reference(id).recover(source).unwrap();
    (outcome.tree.unwrap().to_string(), outcome.errors.iter().map(ToString::to_string).collect())
}

#[test]
fn the_concrete_tree_has_epsilon_leaves_and_tight_spans() {
    let tree = reference("tuple").parse(" (a ) ").unwrap();
    assert_eq!(
        format!("{tree:?}"),
        "(Tuple@1..5 (@1..2 (ElList@2..3 (Element@2..3 a@2..3) (Tail@3..3 ε@3..3)) )@4..5)"
    );
}

#[test]
fn the_expected_set_is_exact() {
    assert_eq!(error("arith", "(1 + 2 3)"), "at byte 7: expected ) * + - DIV MOD");
    assert_eq!(error("arith", "1)"), "at byte 1: expected * + - <end> DIV MOD");
    assert_eq!(error("arith", "1 + "), "at byte 4: expected ( <number>");
}

#[test]
fn the_longest_match_wins_and_keywords_are_whole_words() {
    assert_eq!(error("arith", "7 DIV2"), "at byte 2: expected * + - <end> DIV MOD");
    assert_eq!(error("pl0", "var x := int"), "at byte 6: expected :");
    assert!(reference("pl0").parse("begin while 1do ender := 1 // end\nend").is_ok());
    assert!(reference("basic").parse("10 rem\"\r20 Let remark = 1").is_ok());
}

#[test]
fn nesting_is_limited_but_length_is_not() {
    let nested = |levels| "(".repeat(levels) + "a" + &")".repeat(levels);
    let tuple = reference("tuple");
    assert!(tuple.parse(&nested(256)).is_ok());
    let error = tuple.parse(&nested(257)).unwrap_err();
    assert_eq!((error.kind, error.at), (ErrorKind::TooDeep, 257));
    let long = format!("({}a)", "(a),".repeat(20_000));
    assert_eq!(tuple.recover(&long).unwrap(), tuple.parse(&long).into());
}

#[test]
fn an_unclosed_string_is_not_rescanned_from_every_quote() {
    let source = "\"\\".repeat(200_000);
    let json = reference("json");
    assert_eq!(
        json.lexer().tokens(&source).filter(|token| token.kind == TokenKind::Invalid).count(),
        source.len()
    );
}

#[test]
fn recovery_repairs_single_tokens() {
    let (tree, errors) = recovered("prefix", "add(1 2 ]");
    assert_eq!(tree, "(Expr (Op add) ( (Expr 1) <skipped> <missing ,> <error> <missing )>)");
    assert_eq!(errors, ["at byte 6: cannot-follow (skipped 6..9)", "at byte 9: missing ,"]);
    assert_eq!(recovered("prefix", "add ?(1,2)").1, ["at byte 4: cannot-follow (skipped 4..5)"]);
    assert_eq!(
        recovered("pl0", "begin call 1 p() end").1,
        ["at byte 11: extra <identifier> (skipped 11..12)"]
    );
    assert_eq!(recovered("pl0", "begin x = 1 end").1, ["at byte 8: replaced := (skipped 8..9)"]);
}

#[test]
fn a_bracketed_choice_that_does_not_fit_recovers_as_a_rule() {
    let grammar = Grammar::read(r#"S = "a" ( "b" | "c" ) "d" ;"#).unwrap();
    let outcome = Reference::new(&grammar).unwrap().recover("a ? ? c ? d").unwrap();
    assert_eq!(outcome.tree.unwrap().to_string(), "(S a <skipped> c <skipped> d)");
    let kinds: Vec<_> = outcome.errors.iter().map(|error| (error.kind, error.at)).collect();
    assert_eq!(kinds, [(ErrorKind::CannotStart, 2), (ErrorKind::CannotFollow, 8)]);
}
