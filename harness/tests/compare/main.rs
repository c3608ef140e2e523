//! Comparing grammars, through the public interface.

mod random;

use quartet_grammars::{Grammar, LrClass, Reference, Transformation, bundled, bundled_ids};
use quartet_harness::{Difference, Key, Property, Side, Verdict};

/// A bundled grammar's id, or the text of a grammar.
#[track_caller]
fn grammar(id_or_text: &str) -> Grammar {
    Grammar::read(bundled(id_or_text).unwrap_or(id_or_text)).unwrap()
}

fn verdict(key: &str, other: &str) -> Verdict {
    Key::new(&grammar(key)).compare(&grammar(other)).unwrap().verdict
}

fn with_trees(key: &str, other: &str) -> Verdict {
    Key::new(&grammar(key)).with_trees().compare(&grammar(other)).unwrap().verdict
}

/// The difference, which each grammar's own parser must confirm.
#[track_caller]
fn difference(key: &str, other: &str) -> Difference {
    let found = match verdict(key, other) {
        Verdict::Different(found) => *found,
        verdict => panic!("{verdict:?}: {key} and {other}"),
    };
    let accepts = |text| Reference::new(&grammar(text)).unwrap().check(&found.input).is_ok();
    let by_key = found.accepted_by() == Some(Side::Key);
    assert_eq!((accepts(key), accepts(other)), (by_key, !by_key), "{found:?}");
    found
}

#[test]
fn the_usual_exercises_are_proved() {
    let pairs = [
        (
            "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id",
            "X -> Y { + Y }\nY -> Z * Y | Z\nZ -> id | ( X )",
        ),
        (
            "E -> E + E | E * E | - E | ( E ) | n",
            "E -> E + T | T\nT -> T * F | F\nF -> - F | ( E ) | n",
        ),
        ("S -> S S | ( S ) | ε", "S -> ( S ) S | ε"),
        ("S -> a S b | a b", "S -> a T\nT -> a T b | b"),
        ("S -> if c S | if c S else S | x", "S -> if c S R | x\nR -> else S | ε"),
        ("S -> A a | b\nA -> A c | S d | ε", "S -> A a | b\nA -> b d B | B\nB -> c B | a d B | ε"),
        // Regular languages: an even number of `a`, and `(ab)*a` as `a(ba)*`.
        ("S -> b S | a O | ε\nO -> b O | a S", r#"S = { "b" } { "a" { "b" } "a" { "b" } } ;"#),
        (r#"S = { "a" "b" } "a" ;"#, r#"S = S "b" "a" | "a" ;"#),
        ("S = /[a-z]/+ ; %characters ;", "S = [ S ] /[a-m]/ | [ S ] /[n-z]/ ; %characters ;"),
        (
            r#"S = n "+" n ; n = /[0-9]+/ ;"#,
            "grammar G; s : N '+' N EOF ; N : [0-9] [0-9]* ; W : [ \\t\\r\\n] -> skip ;",
        ),
    ];
    for (key, other) in pairs {
        let verdict = verdict(key, other);
        assert!(matches!(verdict, Verdict::Same), "{key}\n{other}\n{verdict:?}");
    }
}

#[test]
fn our_transformations_of_our_grammars_are_proved() {
    use Transformation::{LeftFactor, RemoveLeftRecursion, ToBnf};
    for id in bundled_ids() {
        let steps = [ToBnf, RemoveLeftRecursion, LeftFactor].into_iter();
        let result = steps.fold(grammar(id), |it, step| it.transform(step).grammar);
        assert!(matches!(verdict(id, &result.to_string()), Verdict::Same), "{id}");
    }
}

#[test]
fn a_deep_difference_is_found() {
    let found = difference(r#"S = "a"{0,29} ;"#, r#"S = "a"* ;"#);
    assert_eq!((found.tokens, found.is_shortest), (30, true));
    let pl0 = bundled("pl0").unwrap();
    let found =
        difference("pl0", &pl0.replace(r#"Constant ".." Constant"#, r#"Constant ".." number"#));
    assert_eq!((found.tokens, found.is_shortest), (13, true), "{}", found.input);
    let found = difference(r#"S = "a"{700} "b" ;"#, r#"S = "a"{700} "c" ;"#);
    assert_eq!(found.tokens, 701);
}

#[test]
fn lexers_are_compared_too() {
    let key = r#"S = "let" name "=" n ; n = /[0-9]+/ ; name = /[a-z]+/ ;"#;
    let others = [
        key.replace("[0-9]+", "[0-9]{1,4}"),
        key.replace("[a-z]+", "[a-z_]+"),
        format!("{key} %ignore-case ;"),
        format!("{key} %reserve \"goto\" ;"),
        format!(r"{key} %skip /[ \t\r\n]+|#.*/ ;"),
        format!(r"{key} %skip /[ \t\n]+/ ;"),
    ];
    others.iter().for_each(|other| _ = difference(key, other));
    let found = difference(r#"S = "<=" ;"#, r#"S = "<" "=" ;"#);
    assert_eq!((found.input.as_str(), found.is_shortest), ("< =", false));
    difference("S = n ; n = /[0-9]+/ ;", "S = /[0-9]/+ ; %characters ;");
}

#[test]
fn a_token_that_is_only_named_takes_the_other_spelling() {
    let key = Key::new(&grammar(r#"S = word "=" num ; num = /[01]+/ ; word = /[a-z]+/ ;"#));
    let comparison = key.compare(&grammar("S -> word = num")).unwrap();
    assert!(matches!(comparison.verdict, Verdict::Same));
    assert_eq!(comparison.assumptions.len(), 2);
}

#[test]
fn rules_that_only_describe_a_grammar_prove_nothing() {
    let modes = "grammar G; s : A B ; A : 'a' -> pushMode(M) ; mode M; B : 'b' -> popMode ;";
    assert!(matches!(verdict(modes, modes), Verdict::Undecided { in_every_spelling: false, .. }));
}

#[test]
fn trees_tell_precedence_and_direction_apart() {
    let key = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | n";
    let alike = [
        "A -> B { + B }\nB -> C { * C }\nC -> n | ( A )",
        "E -> T R\nR -> + T R | ε\nT -> F U\nU -> * F U | ε\nF -> ( E ) | n",
        r#"E = E "+" E | E "*" E | "(" E ")" | "n" ; %left "+" ; %left "*" ;"#,
    ];
    for other in alike {
        assert!(matches!(with_trees(key, other), Verdict::Same), "{other}");
    }
    let unlike = [
        "E -> E * T | T\nT -> T + F | F\nF -> ( E ) | n",
        "E -> T + E | T\nT -> T * F | F\nF -> ( E ) | n",
        "E -> E + E | E * E | ( E ) | n",
    ];
    for other in unlike {
        assert!(matches!(verdict(key, other), Verdict::Same), "{other}");
        let Verdict::Different(found) = with_trees(key, other) else { panic!("{other}") };
        assert_eq!((found.tokens, found.is_shortest, found.accepted_by()), (5, true, None));
    }
}

#[test]
fn properties_are_those_of_the_rules() {
    let holding = |text| Vec::from_iter(Property::ALL.iter().map(|it| it.holds(&grammar(text))));
    let (yes, no) = (Some(true), Some(false));
    assert_eq!(holding("S -> S a | b"), [no, no, yes, yes, no, yes, yes, yes]);
    assert_eq!(holding("S -> a b | a c"), [no, yes, no, yes, yes, yes, yes, yes]);
    assert_eq!(holding("S -> S + S | n"), [no, no, yes, no, no, no, no, no]);
    assert_eq!(Property::Unambiguous.holds(&grammar("S -> a S a | b S b | ε")), None);
    let settled = grammar(r#"S = S "+" S | "n" ; %left "+" ;"#);
    assert_eq!(
        [Property::Unambiguous, Property::Lr(LrClass::Lalr1)].map(|it| it.holds(&settled)),
        [yes; 2]
    );
}
