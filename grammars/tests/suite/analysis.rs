//! The report's data: the table, faults, conflicts and ambiguity.

use quartet_grammars::{Analysis, Loop, Symbol, bundled_ids};

use crate::grammar;

const DANGLING_ELSE: &str = r#"S = "if" "c" S [ "else" S ] | "s" ;"#;

fn analysis(text: &str) -> Analysis {
    Analysis::new(&grammar(text))
}

fn names(analysis: &Analysis, symbol: fn(usize) -> Symbol, indexes: &[usize]) -> String {
    let names = indexes.iter().map(|&index| analysis.bnf().name(symbol(index)));
    names.collect::<Vec<_>>().join(" ")
}

/// Each conflict as `rule, tokens, kind, example, cure`.
fn conflicts(text: &str) -> Vec<String> {
    let analysis = analysis(text);
    let tokens = |indexes: &[usize]| names(&analysis, Symbol::Terminal, indexes);
    let lines = analysis.conflicts().iter().map(|conflict| {
        let example = conflict.example.as_ref().map(|e| tokens(&e.read) + "•" + &tokens(&[e.next]));
        [
            analysis.bnf().name(Symbol::Nonterminal(conflict.rule)),
            &tokens(&conflict.terminals),
            conflict.kind.name(),
            example.as_deref().unwrap_or("-"),
            conflict.cure.map_or("-", |cure| cure.name()),
        ]
        .join(", ")
    });
    lines.collect()
}

#[test]
fn the_table_of_tuple_is_the_lectures() {
    let tuple = analysis("tuple");
    let row = |index| {
        let cell = |(token, cell): (usize, Vec<usize>)| {
            format!(
                "{}{:?}",
                tuple.bnf().name(Symbol::Terminal(token)),
                Vec::from_iter(cell.iter().map(|p| p + 1))
            )
        };
        tuple.row(index).into_iter().map(cell).collect::<Vec<_>>().join(" ")
    };
    assert_eq!([0, 1, 2, 3].map(row), ["([1]", "([2] a[2]", ")[4] ,[3]", "([5] a[6]"]);
}

#[test]
fn the_ten_languages_have_no_fault() {
    for id in bundled_ids().filter(|id| !id.ends_with("-draft")) {
        let found = analysis(id);
        assert!(found.conflicts().is_empty() && found.find_ambiguity().is_none(), "{id}");
        assert_eq!(
            [found.undefined(), found.unreachable(), found.unproductive()],
            [[0; 0]; 3],
            "{id}"
        );
    }
}

#[test]
fn useless_symbols_are_named() {
    let found = analysis("S -> a Missing | Loop\nLoop -> b Loop\nLost -> c");
    assert_eq!(names(&found, Symbol::Terminal, found.undefined()), "Missing");
    assert_eq!(names(&found, Symbol::Nonterminal, found.unproductive()), "Loop");
    assert_eq!(names(&found, Symbol::Nonterminal, found.unreachable()), "Lost");
}

#[test]
fn loops_come_with_their_paths() {
    let found = analysis("A -> N B x | a\nB -> C | b\nC -> A y | B N\nN -> n | ε");
    let paths = |loops: &[Loop]| {
        Vec::from_iter(
            loops.iter().map(|path| names(&found, Symbol::Nonterminal, &path.rules(found.bnf()))),
        )
    };
    assert_eq!(paths(found.left_recursion()), ["A B C"]);
    assert_eq!(paths(found.cycles()), ["B C"]);
    let repetition = analysis(r#"S = { [ "a" ] } ;"#);
    assert_eq!((repetition.cycles().len(), repetition.left_recursion().len()), (1, 0));
}

#[test]
fn a_conflict_has_its_rule_its_shortest_input_and_a_cure() {
    assert_eq!(conflicts("tuple-draft"), ["ElList, ( a, FIRST/FIRST, (•(, left-factor"]);
    assert_eq!(conflicts("L -> L x | ε"), ["L, x, FIRST/FOLLOW, •x, remove-left-recursion"]);
    assert_eq!(conflicts("S -> x A\nA -> B | ε\nB -> ε"), ["A, <end>, FOLLOW/FOLLOW, x•<end>, -"]);
    assert_eq!(conflicts("S -> s\nU -> a | a b"), ["U, a, FIRST/FIRST, -, left-factor"]);
    assert_eq!(
        conflicts("S -> a b | a c | x | x y"),
        ["S, a, FIRST/FIRST, •a, left-factor", "S, x, FIRST/FIRST, •x, left-factor"]
    );
}

#[test]
fn the_input_for_a_follow_conflict_makes_both_choices_possible() {
    assert_eq!(conflicts(DANGLING_ELSE), ["S, else, FIRST/FOLLOW, if c if c s•else, left-factor"]);
    assert_eq!(
        conflicts("S -> A z | p q A a\nA -> a | ε"),
        ["A, a, FIRST/FOLLOW, p q•a, left-factor"]
    );
    let found = analysis(DANGLING_ELSE);
    let part = found.bnf().nonterminal_as_written(found.conflicts()[0].nonterminal);
    assert_eq!(part, r#"[ "else" S ]"#);
}

#[test]
fn the_draft_of_precedence_has_a_sentence_with_two_trees() {
    let witness = analysis("precedence-draft").find_ambiguity().unwrap();
    assert_eq!(witness.sentence, "<number> = <number> = <number>");
    let (n, op) = ("(Expr (Term <number>))", "(Op =)");
    assert_eq!(
        witness.trees.map(|tree| tree.to_string()),
        [
            format!("(Expr (Expr {n} {op} {n}) {op} {n})"),
            format!("(Expr {n} {op} (Expr {n} {op} {n}))")
        ]
    );
}

#[test]
fn ambiguity_is_found_deep_in_a_real_grammar() {
    let pl0 = grammar("pl0").to_string().replace(r#""else" Statement"#, r#"[ "else" Statement ]"#);
    let sentence = analysis(&pl0).find_ambiguity().unwrap().sentence;
    assert_eq!((sentence.matches("if ").count(), sentence.matches("else").count()), (2, 1));
}

#[test]
fn helpers_are_shown_where_only_they_tell_the_trees_apart() {
    let trees = |text| analysis(text).find_ambiguity().unwrap().trees.map(|tree| tree.to_string());
    assert!(!trees(DANGLING_ELSE).concat().contains("_opt"));
    assert_eq!(
        trees(r#"S = [ "a" ] [ "a" ] ;"#),
        ["(S (S_opt1 a) (S_opt2 ε))", "(S (S_opt1 ε) (S_opt2 a))"]
    );
}

#[test]
fn a_conflict_is_not_yet_an_ambiguity() {
    for text in ["arith-draft", "tuple-draft", "S -> a S a | b S b | ε", "S -> a | L | L\nL -> x L"]
    {
        assert_eq!(analysis(text).find_ambiguity(), None, "{text}");
    }
}
