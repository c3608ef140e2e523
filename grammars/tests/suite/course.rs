//! Programs parse by a course's grammar.

use std::path::Path;

use quartet_grammars::{Grammar, Notation, ReadOptions, Reference, Transformation};

use crate::{grammar, typed::examples};

#[test]
fn each_convention_parses_its_examples_and_survives_printing() {
    let examples = ["src/explicit", "src/read/typed"].map(|folder| examples(Path::new(folder)));
    let (mut inputs, mut faults) = (0, Vec::new());
    for example in examples.iter().flatten().filter(|it| it.values("reads").count() == 0) {
        let verdicts = [("takes", true), ("stops", false)];
        for (key, is_valid) in verdicts {
            for input in example.values(key) {
                let read = grammar(&example.given);
                let printed = grammar(&read.to_string());
                let derived = grammar(&Reference::new(&read).unwrap().grammar().to_string());
                for (form, grammar) in [("read", read), ("printed", printed), ("derived", derived)]
                {
                    let reference = Reference::new(&grammar).unwrap();
                    if reference.parse(input).is_ok() != is_valid {
                        let grammar = reference.grammar();
                        faults
                            .push(format!("{}, {form}, {key}: {input}\n{grammar}", example.place));
                        break;
                    }
                }
                inputs += 1;
            }
        }
    }
    assert!(inputs > 40, "only {inputs} inputs were found");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

const SUMS: &str = "P -> E $\nE -> E + T | T\nT -> id | N\nN -> N digit | digit\ndigit -> 0..9";

#[test]
fn a_transformed_grammar_keeps_its_conventions() {
    use Transformation::{LeftFactor, RemoveLeftRecursion, ToBnf};
    for transformation in [ToBnf, RemoveLeftRecursion, LeftFactor] {
        let reference = Reference::new(&grammar(SUMS).transform(transformation).grammar).unwrap();
        assert!(reference.parse("total + 120").is_ok(), "{transformation:?}");
        assert!(reference.parse("total + 1 20").is_err(), "{transformation:?}");
    }
}

#[test]
fn a_token_is_a_leaf_and_a_stand_in_keeps_its_name() {
    let reference = Reference::new(&grammar(SUMS)).unwrap();
    assert_eq!(reference.parse("x + 12").unwrap().to_string(), "(P (E (E (T x)) + (T 12)))");
    assert_eq!(reference.parse("x +").unwrap_err().expected, ["<N>", "id"]);
}

#[test]
fn each_convention_that_is_applied_is_told() {
    let told = |text, characters| {
        let mut options = ReadOptions::default();
        options.characters = characters;
        Grammar::read_with(text, &options).unwrap().conventions
    };
    assert_eq!(
        told(SUMS, false),
        [
            "`N` is spelled letter by letter, and is read as one token",
            "`id` has no rule, and matches what its name says as well as itself",
            "the final `$` need not be typed",
        ]
    );
    assert_eq!(told("S -> aSb | ε", false), ["letters may run together, as in `aa`"]);
    assert!(told(SUMS, true).is_empty());
    assert!(told("S -> go S | stop", false).is_empty());
    assert!(told(r#"S = "a" S "id" | ;"#, false).is_empty());
}

#[test]
fn a_file_that_happens_to_be_in_our_notation_is_typed_if_it_spells_a_token() {
    let text = r#"S = "go" name ; name = letter { letter } ; letter = "a" | "b" ;"#;
    let read = |text: &str, notation| {
        let mut options = ReadOptions::default();
        options.notation = notation;
        let reading = Grammar::read_with(text, &options).unwrap();
        (reading.notation, Reference::new(&reading.grammar).unwrap().parse("go abba").is_ok())
    };
    assert_eq!(read(text, None), (Notation::Typed, true));
    assert_eq!(read(text, Some(Notation::Quartet)), (Notation::Quartet, false));
    assert_eq!(read(&format!("{text} %start S ;"), None), (Notation::Quartet, false));
}

/// What is wrong with a case: a grammar, then parts headed `--- takes`, `stops`, `warns` or `fails`.
/// `lines` is `takes` for an input that ends with a line end.
fn faults(case: &str) -> Vec<String> {
    let mut parts = case.split("\n--- ");
    let text = parts.next().unwrap();
    let parts: Vec<_> = parts.map(|part| part.trim_end().split_once('\n').unwrap()).collect();
    let is_told = |key, message: &str| parts.iter().any(|it| it.0 == key && message.contains(it.1));
    let reading = match Grammar::read_with(text, &ReadOptions::default()) {
        Ok(reading) => reading,
        Err(error) if is_told("fails", &error.message) => return Vec::new(),
        Err(error) => return vec![error.message],
    };
    let reference = Reference::new(&reading.grammar).unwrap();
    let is_met = |&(key, value): &(&str, &str)| match key {
        "takes" => reference.parse(value).is_ok(),
        "lines" => reference.parse(&format!("{value}\n")).is_ok(),
        "stops" => reference.parse(value).is_err(),
        "warns" => reading.warnings.iter().any(|warning| warning.message.contains(value)),
        _ => false,
    };
    let unmet = parts.iter().filter(|part| !is_met(part));
    let unmet = unmet.map(|(key, value)| format!("{key}: {value}\n{}", reference.grammar()));
    let needless = reading.warnings.iter().filter(|warning| !is_told("warns", &warning.message));
    let needless = needless.map(|it| format!("{}: {}", it.message, &text[it.span.range()]));
    unmet.chain(needless).collect()
}

#[test]
fn programs_parse_by_grammars_in_many_habits() {
    let files = [
        include_str!("../courses/languages.txt"),
        include_str!("../courses/pages.txt"),
        include_str!("../courses/handouts.txt"),
    ];
    let files = files.map(|file| format!("\n{}", file.replace("\r\n", "\n")));
    let cases = files.iter().flat_map(|file| file.split("\n=== ").skip(1));
    let cases: Vec<_> = cases.map(|case| case.split_once('\n').unwrap()).collect();
    assert!(cases.len() > 60);
    let told = cases.iter().flat_map(|(title, case)| {
        faults(case).into_iter().map(move |fault| format!("=== {title}\n{fault}"))
    });
    let told: Vec<String> = told.collect();
    assert!(told.is_empty(), "{}", told.join("\n"));
}
