use quartet_grammars::{ErrorKind, MAX_DEPTH, Outcome};
use quartet_parsers::Engine;

use crate::{language, parse, reference};

/// The reference's outcome, once every engine has given the same.
#[track_caller]
fn recover(source: &str) -> Outcome {
    let pl0 = language("pl0");
    let mut expected = reference("pl0").recover(source).unwrap();
    expected.tree = expected.tree.map(|concrete| pl0.abstract_tree(&concrete));
    for &engine in Engine::ALL {
        let actual = pl0.recover(engine, source).unwrap();
        assert!(
            actual == expected,
            "{engine:?} {source:.200}:\n{:.900}\nand not\n{:.900}",
            format!("{actual:?}"),
            format!("{expected:?}")
        );
    }
    expected
}

/// The tree, and each error's kind with the text that it skipped.
#[track_caller]
fn summary(source: &str) -> (String, String) {
    let Outcome { tree, errors, .. } = recover(source);
    let errors = errors.iter().map(|error| {
        let skipped = error.skipped.map_or("", |span| &source[span.range()]);
        format!("{}@{}[{skipped}]", error.kind.name(), error.at)
    });
    (tree.unwrap().to_string(), errors.collect::<Vec<_>>().join(" "))
}

#[test]
fn a_valid_program_has_the_plain_tree() {
    let source = "const N = -3; type S = [1..N]; var x: S; procedure p() = begin read x end;
        begin while x < 1 do x := (x + 2) * 3; if x >= 0 then call p() else write -x end";
    assert_eq!(recover(source), Outcome::from(parse("pl0", source)));
}

#[test]
fn each_kind_of_error_has_its_repair() {
    for (source, tree, errors) in [
        ("var x int; begin read x end", "(block (var x int) (begin (read x)))", "missing@6[]"),
        ("var x é: int; begin read x end", "(block (var x int) (begin (read x)))", "extra@6[é]"),
        ("begin x = 1 end", "(block (begin (:= x 1)))", "replaced@8[=]"),
        ("begin call () end", "(block (begin (call <error>)))", "missing@11[]"),
        ("begin write 1 * ] ] 2 end", "(block (begin (write (* 1 2))))", "cannot-start@16[] ]]"),
        ("begin read x; end", "(block (begin (read x) <error>))", "cannot-start@14[]"),
        (
            "begin read x y z; read w end",
            "(block (begin (read x) (read w)))",
            "cannot-follow@13[y z]",
        ),
        ("", "<error>", "cannot-start@0[]"),
        ("1 2 // 3", "<error>", "cannot-start@0[1 2]"),
    ] {
        assert_eq!(summary(source), (tree.to_owned(), errors.to_owned()), "{source}");
    }
}

#[test]
fn a_caller_far_out_still_stops_the_skipping() {
    let whiles = "while x do ".repeat(40);
    let (left, right) = ("1 < (".repeat(40), ")".repeat(40));
    for stop in ["else", "then", "do", "end", ";", "var", "=", "<=", "*", "..", "]", ":="] {
        for source in [
            format!("begin if x then {whiles} write {left} 1 ? {stop} 2 {right} else read x end"),
            format!("procedure p() = begin if ({left} ? {stop} 2 {right}) < 3 then"),
            format!("type t = [{} ? {stop} 1 .. - - ? {stop} 2];", "- ".repeat(40)),
        ] {
            assert!(!recover(&source).errors.is_empty());
        }
    }
}

#[test]
fn too_deep_ends_the_list() {
    for (before, opener) in [
        ("begin x = 1; write ", "( "),
        ("const c 1; d = ", "- "),
        ("var x int; ", "procedure p() = "),
        ("var x int; ", "begin "),
        ("var x int; begin ", "while x do "),
        ("var x int; begin ", "if x then read x else "),
    ] {
        for levels in [MAX_DEPTH + 1, 3000] {
            let source = format!("{before}{} ] 1 ]", opener.repeat(levels));
            let kinds: Vec<_> = recover(&source).errors.iter().map(|error| error.kind).collect();
            assert!(matches!(kinds[..], [_, ErrorKind::TooDeep]), "{opener}: {kinds:?}");
        }
    }
}
