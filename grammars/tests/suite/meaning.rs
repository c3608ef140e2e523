//! A grammar has one meaning: as it is written, made explicit, transformed, or printed and read again.

use fastrand::Rng;
use quartet_grammars::{
    Analysis, Grammar, Notation, ReadOptions, Reference,
    Transformation::{LeftFactor, RemoveLeftRecursion, ToBnf},
};

use crate::grammar;

/// Ways in which a course spells a number, or leaves it unspelled, and then a name.
const NUMBERS: [&str; 5] = [
    "num -> digit num | digit\ndigit -> 0 | 1",
    "num -> num digit | digit\ndigit -> 0 | 1",
    "num -> digit { digit }\ndigit -> 0 | 1",
    "num -> digit rest\nrest -> digit rest | ε\ndigit -> 0 | 1",
    "",
];
const NAMES: [&str; 4] = [
    "id -> a | b | a id | b id",
    "id -> letter | id letter\nletter -> a | b",
    "id -> letter { letter }\nletter -> a | b",
    "",
];

fn typed_grammar(rng: &mut Rng) -> (String, Vec<Vec<&'static str>>) {
    let items = ["num", "num", "id", "id", "set", "=", "S"];
    let mut alternatives: Vec<Vec<&str>> = vec![vec!["set", ["num", "id"][rng.usize(..2)]]];
    for _ in 0..rng.usize(1..=3) {
        alternatives.push((0..rng.usize(1..=3)).map(|_| items[rng.usize(..items.len())]).collect());
    }
    let body = Vec::from_iter(alternatives.iter().map(|items| items.join(" "))).join(" | ");
    let (number, name) = (rng.choice(NUMBERS).unwrap(), rng.choice(NAMES).unwrap());
    (format!("S -> {body}\n{number}\n{name}"), alternatives)
}

/// Often a sentence, but a token may be split, or two may be joined.
fn program(rng: &mut Rng, alternatives: &[Vec<&str>], depth: usize) -> String {
    let items = &alternatives[rng.usize(..alternatives.len()) * usize::from(depth < 3)];
    let word = |&item: &&str| {
        let word = match item {
            "S" => program(rng, alternatives, depth + 1),
            "num" => rng.choice(["1", "10", "011", "1 0"]).unwrap().into(),
            "id" => rng.choice(["a", "ab", "bba", "a b"]).unwrap().into(),
            _ => item.into(),
        };
        word + if rng.usize(..8) == 0 { "" } else { " " }
    };
    items.iter().map(word).collect()
}

#[test]
fn a_transformation_never_changes_which_programs_parse() {
    let (mut rng, mut verdicts) = (Rng::with_seed(1), [0; 2]);
    for _ in 0..60 {
        let (text, alternatives) = typed_grammar(&mut rng);
        let written = grammar(&text);
        let mut forms = Vec::from(
            [ToBnf, RemoveLeftRecursion, LeftFactor].map(|it| written.transform(it).grammar),
        );
        forms.extend([forms[1].transform(LeftFactor).grammar, written.explicit()]);
        let printed = Vec::from_iter(forms.iter().map(|form| grammar(&form.to_string())));
        let forms =
            Vec::from_iter(forms.iter().chain(&printed).map(|it| Reference::new(it).unwrap()));
        let original = Reference::new(&written).unwrap();
        for _ in 0..20 {
            let input = program(&mut rng, &alternatives, 0);
            let is_valid = original.check(&input).is_ok();
            verdicts[usize::from(is_valid)] += 1;
            for form in &forms {
                assert_eq!(
                    form.check(&input).is_ok(),
                    is_valid,
                    "{input}\n{text}\n{}",
                    form.grammar()
                );
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 200), "{verdicts:?}");
}

const WORDS: &str = r#"S = "go" word word ; word = "a" | "b" | "a" word | "b" word ;"#;

#[test]
fn a_spelled_token_is_not_ambiguous() {
    let explicit = grammar(WORDS).explicit();
    assert!(grammar(WORDS).spells_tokens() && !explicit.spells_tokens());
    assert_eq!(Analysis::new(&explicit).find_ambiguity(), None);
    assert!(!explicit.to_string().contains("%course"));
}

#[test]
fn a_grammar_that_is_read_exactly_stays_exact_when_it_is_printed() {
    let mut options = ReadOptions::default();
    options.notation = Some(Notation::Quartet);
    let exact = Grammar::read_with(WORDS, &options).unwrap().grammar;
    for form in [exact.explicit(), exact.transform(ToBnf).grammar] {
        assert_eq!(Reference::new(&grammar(&form.to_string())).unwrap().check("go a a a"), Ok(()));
    }
}

#[test]
fn a_stand_in_is_transformed_as_it_was_written() {
    let result = grammar("E -> E + id | id").transform(RemoveLeftRecursion).grammar;
    assert_eq!(result.display_rule(0).to_string(), r#"E = "id" E' ;"#);
    let explicit = result.explicit();
    let guessed = explicit.terminals().iter().filter(|terminal| terminal.is_guessed());
    assert_eq!(Vec::from_iter(guessed.map(|terminal| &*terminal.name)), ["id"]);
}
