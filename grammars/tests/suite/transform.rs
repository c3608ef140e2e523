//! The transformations, on the lectures' drafts and the textbooks' examples.

use quartet_grammars::{
    Analysis, Grammar,
    Transformation::{self, LeftFactor, RemoveLeftRecursion, ToBnf},
};

use crate::{grammar, rules, sentences::sentences};

/// The result of a transformation that must succeed and keep the language.
#[track_caller]
fn transformed(text: &str, transformation: Transformation) -> Grammar {
    let before = grammar(text);
    let result = before.transform(transformation);
    assert_eq!(result.shortfalls, [""; 0]);
    assert_eq!(sentences(&before, 5), sentences(&result.grammar, 5), "{}", result.grammar);
    result.grammar
}

fn is_ll1(grammar: &Grammar) -> bool {
    Analysis::new(grammar).sets().is_ll1()
}

#[test]
fn each_draft_has_the_language_of_its_final_form() {
    for (id, longest) in [("arith", 7), ("tuple", 15), ("precedence", 5), ("prefix", 16)] {
        let (draft, finished) = (grammar(&format!("{id}-draft")), grammar(id));
        let language = sentences(&finished, longest);
        assert!(language.len() > 100, "{id} has {}", language.len());
        assert_eq!(sentences(&draft, longest), language, "{id}");
    }
}

#[test]
fn factoring_the_draft_of_tuple_gives_the_lectures_grammar() {
    let factored = transformed("tuple-draft", LeftFactor);
    assert_eq!(rules(&factored), rules(&grammar("tuple")).replace("Tail", "ElList'"));
    assert!(is_ll1(&factored) && !is_ll1(&grammar("tuple-draft")));
    assert!(factored.to_string().ends_with("%nest Tuple \"(\" ;\n"));
}

#[test]
fn the_draft_of_arith_is_ll1_without_its_left_recursion() {
    let result = transformed("arith-draft", RemoveLeftRecursion);
    let start = "Expression = Term Expression' ; Expression' = AddOp Term Expression' | ε ;";
    assert!(rules(&result).starts_with(start), "{result}");
    assert!(is_ll1(&result) && !is_ll1(&grammar("arith-draft")));
}

#[test]
fn bnf_names_each_bracket_after_its_rule() {
    assert_eq!(
        rules(&transformed(r#"S = [ "a" ] T+ ; T = "b" ( "c" | "d" ) ;"#, ToBnf)),
        r#"S = S_opt1 T S_rep2 ; S_opt1 = "a" | ε ; S_rep2 = T S_rep2 | ε ; T = "b" T_alt1 ; T_alt1 = "c" | "d" ;"#
    );
}

#[test]
fn indirect_left_recursion_goes_as_in_the_textbook() {
    assert_eq!(
        rules(&transformed("S -> A a | b\nA -> A c | S d | ε", RemoveLeftRecursion)),
        r#"S = A "a" | "b" ; A = "b" "d" A' | A' ; A' = "c" A' | "a" "d" A' | ε ;"#
    );
}

#[test]
fn left_recursion_behind_nullable_symbols_and_in_cycles_goes_too() {
    for text in [
        "A -> B A x | y\nB -> b | ε",
        "S -> S S | a | ε",
        "A -> B | A x | a\nB -> A | b",
        "A -> A B | ε\nB -> A c | ε",
        "A -> A A | ε",
        r#"E = [ "-" ] E "+" "n" | { [ "x" ] } "n" ;"#,
    ] {
        let analysis = Analysis::new(&transformed(text, RemoveLeftRecursion));
        assert_eq!((analysis.left_recursion(), analysis.cycles()), (&[][..], &[][..]), "{text}");
    }
}

#[test]
fn hidden_prefixes_are_factored() {
    assert_eq!(
        rules(&transformed("S -> Call | Set\nCall -> id ( )\nSet -> id = id", LeftFactor)),
        r#"S = "id" S' ; S' = "(" ")" | "=" "id" ;"#
    );
    for text in [
        "S -> A a b\nA -> a | ε",
        "S -> X b\nX -> a | a b",
        r#"S = "[" Items [ "," ] "]" ; Items = "a" { "," "a" } ;"#,
        r#"S = { "a" } "b" | { "a" } "c" ;"#,
    ] {
        assert!(is_ll1(&transformed(text, LeftFactor)), "{text}");
    }
}

#[test]
fn rules_that_need_no_change_keep_their_ebnf_and_directives() {
    for transformation in [RemoveLeftRecursion, LeftFactor] {
        let pl0 = grammar("pl0");
        assert_eq!(pl0.transform(transformation).grammar.to_string(), pl0.to_string());
    }
}

#[test]
fn new_names_avoid_those_in_use() {
    let result = transformed("E -> E + E' | E'\nE' -> n", RemoveLeftRecursion);
    assert_eq!(result.display_rule(0).to_string(), "E = E' E'' ;");
}

#[test]
fn a_transformation_says_what_it_cannot_do() {
    let shortfalls =
        |text, transformation| grammar(text).transform(transformation).shortfalls.concat();
    let unbounded = "S -> A | B\nA -> a A b | x\nB -> a B c | y";
    assert!(
        shortfalls(unbounded, LeftFactor).starts_with("S still has alternatives that start alike")
    );
    assert!(shortfalls("arith-draft", LeftFactor).contains("left recursion must be removed first"));
    assert!(
        shortfalls("S -> a | L\nL -> L x", RemoveLeftRecursion)
            .starts_with("L stays left-recursive")
    );
    let nested = grammar(r#"S = "(" S ")" | "(" ")" ; %nest S "(" ;"#).transform(LeftFactor);
    assert_eq!(nested.dropped, [r#"%nest S "(""#]);
}

#[test]
fn the_steps_are_the_textbooks() {
    let steps = |text, transformation| -> Vec<String> {
        let rewrites = grammar(text).transform_in_steps(transformation).rewrites;
        rewrites
            .iter()
            .map(|step| format!("{} ⇒ {}", step.before.join(" "), step.after.join(" ")))
            .collect()
    };
    assert_eq!(
        steps("S -> A a | b\nA -> A c | S d", RemoveLeftRecursion),
        [
            r#"A = A "c" | S "d" ; ⇒ A = A "c" | A "a" "d" | "b" "d" ;"#,
            r#"A = A "c" | A "a" "d" | "b" "d" ; ⇒ A = "b" "d" A' ; A' = "c" A' | "a" "d" A' | ε ;"#,
        ]
    );
    assert_eq!(
        steps("S -> A | a c\nA -> a b", LeftFactor),
        [
            r#"S = A | "a" "c" ; ⇒ S = "a" "b" | "a" "c" ;"#,
            r#"S = "a" "b" | "a" "c" ; ⇒ S = "a" S' ; S' = "b" | "c" ;"#,
            r#"A = "a" "b" ; ⇒ "#,
        ]
    );
    assert_eq!(
        steps(r#"S = [ "a" ] ;"#, ToBnf),
        [r#"S = [ "a" ] ; ⇒ S = S_opt1 ; S_opt1 = "a" | ε ;"#]
    );
    assert_eq!(steps("arith", RemoveLeftRecursion), [""; 0]);
}
