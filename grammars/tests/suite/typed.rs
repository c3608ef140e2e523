//! Runs the examples that stand beside the guesses of the reader for typed grammars.

use std::{fs, path::Path};

use quartet_grammars::{Grammar, ReadOptions};

use crate::rules;

/// The lines `// KEY: VALUE` of an example, the first of which is `given`.
pub(crate) struct Example {
    pub(crate) place: String,
    pub(crate) given: String,
    lines: Vec<(String, String)>,
}

impl Example {
    pub(crate) fn values(&self, key: &str) -> impl Iterator<Item = &str> {
        self.lines.iter().filter(move |line| line.0 == key).map(|line| line.1.as_str())
    }
}

/// The examples in the source files under a folder of this crate.
pub(crate) fn examples(folder: &Path) -> Vec<Example> {
    let mut found: Vec<Example> = Vec::new();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            found.extend(examples(&path));
            continue;
        }
        for (index, line) in fs::read_to_string(&path).unwrap().lines().enumerate() {
            let comment = line.trim_start().strip_prefix("// ").unwrap_or_default();
            match comment.replace('⏎', "\n").split_once(": ") {
                Some(("given", text)) => found.push(Example {
                    place: format!("{}:{}", path.display(), index + 1),
                    given: text.into(),
                    lines: Vec::new(),
                }),
                Some((key @ ("reads" | "warns" | "fails" | "takes" | "stops"), value)) => {
                    found.last_mut().unwrap().lines.push((key.into(), value.into()));
                }
                _ => {}
            }
        }
    }
    found
}

/// What is wrong with the reading of an example's text.
fn fault(example: &Example, text: &str) -> Option<String> {
    let value = |key| example.values(key).next();
    match Grammar::read_with(text, &ReadOptions::default()) {
        Err(error) if value("fails").is_some_and(|words| error.message.contains(words)) => None,
        Err(error) => Some(format!("fails: {error}")),
        Ok(reading) if value("reads") != Some(&rules(&reading.grammar)) => {
            Some(format!("reads: {}", rules(&reading.grammar)))
        }
        Ok(reading) => {
            let told = || reading.warnings.iter().map(|warning| &warning.message);
            let is_right = told().all(|told| example.values("warns").any(|it| told.contains(it)))
                && example.values("warns").all(|it| told().any(|told| told.contains(it)));
            (!is_right).then(|| format!("warns: {:?}", reading.warnings))
        }
    }
}

#[test]
fn each_guess_reads_its_example_with_any_line_ends() {
    let mut examples = examples(Path::new("src/read/typed"));
    // Those with inputs are run by the tests of a course's conventions.
    examples.retain(|example| example.values("takes").count() == 0);
    assert!(examples.len() > 90, "only {} examples were found", examples.len());
    let faults = examples.iter().filter_map(|example| {
        let given = &example.given;
        let texts = [given.clone(), format!("\u{feff}{}\r\n", given.replace('\n', "\r\n"))];
        let fault = texts.iter().find_map(|text| fault(example, text))?;
        Some(format!("{}\n  {given:?}\n  {fault}", example.place))
    });
    let faults: Vec<String> = faults.collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn places_are_those_of_the_file_and_not_of_its_plain_text() {
    let text = "Über alles:\r\n\r\n$$\\langle \\text{list} \\rangle \\to \\mathbf{a} \\langle list \\rangle \\mid \\#$$";
    let reading = Grammar::read_with(text, &ReadOptions::default()).unwrap();
    assert_eq!(&text[reading.grammar.rules()[0].span.range()], "\\langle \\text{list} \\rangle");
    assert_eq!(&text[reading.grammar.terminals()[1].span.range()], "a");
    assert_eq!(&text[reading.warnings[0].span.range()], "\\#");
}

#[test]
fn the_user_names_the_symbol_for_nothing() {
    let read = |text: &str, symbol: &str| {
        let mut options = ReadOptions::default();
        options.empty = Some(symbol.into());
        let reading = Grammar::read_with(text, &options).unwrap();
        (rules(&reading.grammar), reading.warnings.len())
    };
    assert_eq!(read("S -> a S '$' | $ | b c d", "$").0, r#"S = "a" S "$" | ε | "b" "c" "d" ;"#);
    assert_eq!(read("S -> aSb | e", "e"), (r#"S = "a" S "b" | ε ;"#.into(), 0));
    assert_eq!(read("S -> aSb | nil", "nil"), (r#"S = "a" S "b" | ε ;"#.into(), 0));
    assert_eq!(read("S -> a", "^"), (r#"S = "a" ;"#.into(), 1));
}

#[test]
fn pieces_of_the_examples_are_read_or_refused_with_places_in_the_text() {
    let examples = ["src/read/typed", "src/explicit"].map(|folder| examples(Path::new(folder)));
    let texts: Vec<&str> = examples.iter().flatten().map(|it| it.given.as_str()).collect();
    for round in 0..600 {
        let piece = |stride: usize| {
            let text = texts[round * stride / 7 % texts.len()];
            text.split_at(text.floor_char_boundary(round * stride % (text.len() + 1)))
        };
        let text = [piece(11).0, piece(37).1, piece(101).1].concat();
        let spans = match Grammar::read_with(&text, &ReadOptions::default()) {
            Err(error) => vec![error.span],
            Ok(reading) => {
                let rules = reading.grammar.rules().iter().map(|rule| rule.span);
                rules.chain(reading.warnings.iter().map(|warning| warning.span)).collect()
            }
        };
        assert!(spans.iter().all(|span| text.get(span.range()).is_some()), "{text:?}");
    }
}
