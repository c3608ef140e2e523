//! The files of a package: the four parsers, and the program, tests and benchmark around them.

use quartet_grammars::{ErrorKind, Reference};
use serde_json::json;

use super::{
    plan::{KEYWORDS, Plan},
    rust::{template::fill, text::visible},
    targets::{chumsky, hand, nom, pest},
};

/// Cargo's own folders, and the crates that the package's code names.
const TAKEN: &str = "alloc build chumsky core criterion deps examples incremental nom nom_language \
    pest pest_derive proc_macro serde_json stacker std test";

/// A longer name would not leave `use` lines room.
const LONGEST_NAME: usize = 56;

/// One file of a package.
#[derive(Debug)]
#[non_exhaustive]
pub struct File {
    /// From the package's folder, with `/` between its parts.
    pub path: &'static str,
    /// All that it holds.
    pub text: String,
}

/// Inputs for a package's tests and benchmark.
#[derive(Debug)]
pub struct Samples {
    /// Short ones, right and wrong.
    pub cases: Vec<String>,
    /// A short sentence.
    pub example: String,
    /// A long sentence.
    pub workload: String,
}

/// The nearest name to a folder's that Cargo takes for a package.
pub fn package_name(folder: &str) -> String {
    let words = folder.split(|c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '-');
    let mut name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
    name.truncate(LONGEST_NAME);
    match name.chars().next() {
        None => "parsers".to_owned(),
        Some(first) if !first.is_ascii_alphabetic() => format!("parsers-{name}"),
        _ if ["build", "deps", "examples", "incremental"].contains(&&*name) => name + "-parsers",
        _ => name,
    }
}

fn crate_name(package: &str) -> String {
    let words = package.split(['-', '_']).filter(|word| !word.is_empty());
    let name = words.collect::<Vec<_>>().join("_").to_lowercase();
    let is_taken = KEYWORDS.split(' ').chain(TAKEN.split(' ')).any(|taken| taken == name);
    if is_taken { name + "_parsers" } else { name }
}

/// The files of a Cargo package with the four parsers.
///
/// `name` comes from [`package_name`], and `reference` is that of the plan's grammar.
/// `grammar` is the text that reads back as it.
pub fn package(
    plan: &Plan,
    name: &str,
    grammar: String,
    reference: &Reference,
    samples: Samples,
) -> Vec<File> {
    let notes: String = plan.notes.iter().map(|note| bullet(note)).collect();
    let (crate_name, depth) = (crate_name(name), plan.max_depth.to_string());
    let stack = stack_kib(plan).to_string();
    let parts = [
        ("package", name),
        ("crate", &crate_name),
        ("depth", &depth),
        ("stack", &stack),
        ("notes", &notes),
    ];
    let filled = |template| fill(template, &parts, if notes.is_empty() { &[] } else { &["NOTES"] });
    let (pest_grammar, pest_code) = pest::files(plan);
    let files = [
        ("Cargo.toml", filled(include_str!("templates/Cargo.toml.in"))),
        ("README.md", filled(include_str!("templates/README.md.in"))),
        (".gitignore", "/target\n".to_owned()),
        ("rustfmt.toml", "use_small_heuristics = \"Max\"\n".to_owned()),
        ("grammar.ebnf", grammar),
        ("example.txt", samples.example),
        ("src/lib.rs", filled(include_str!("templates/lib.rs.in"))),
        ("src/main.rs", filled(include_str!("templates/main.rs.in"))),
        ("src/tree.rs", include_str!("templates/tree.rs.in").to_owned()),
        ("src/error.rs", include_str!("templates/error.rs.in").to_owned()),
        ("src/hand.rs", hand::file(plan)),
        ("src/nom.rs", nom::file(plan)),
        ("src/chumsky.rs", chumsky::file(plan)),
        ("src/pest.rs", pest_code),
        ("src/grammar.pest", pest_grammar),
        ("tests/agree.rs", filled(include_str!("templates/agree.rs.in"))),
        (
            "tests/cases.jsonl",
            samples.cases.iter().filter_map(|one| case(reference, one)).collect(),
        ),
        ("benches/race.rs", filled(include_str!("templates/race.rs.in"))),
        ("benches/input.txt", samples.workload),
    ];
    files.into_iter().map(|(path, text)| File { path, text }).collect()
}

/// A line of `cases.jsonl`, with the reference's answer.
fn case(reference: &Reference, input: &str) -> Option<String> {
    let answer = match reference.parse(input) {
        Ok(tree) => format!("\"tree\": {}", json!(tree.to_string())),
        Err(error) if error.kind == ErrorKind::Unexpected => {
            format!("\"at\": {}, \"expected\": {}", error.at, json!(error.expected))
        }
        Err(_) => return None,
    };
    Some(format!("{{\"input\": {}, {answer}}}\n", json!(input)))
}

fn bullet(note: &str) -> String {
    let mut note = visible(note);
    if let Some(first) = note.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    // Outside its code spans, Markdown would take a `<` for the start of a tag.
    let escaped = |(index, part): (usize, &str)| match index % 2 {
        0 => part.replace('<', "&lt;"),
        _ => part.to_owned(),
    };
    format!("- {}.\n", note.split('`').enumerate().map(escaped).collect::<Vec<_>>().join("`"))
}

/// Unoptimised, nom and chumsky were seen to take 2 KiB of stack for each symbol of a rule.
fn stack_kib(plan: &Plan) -> usize {
    let longest = plan.used_rules().map(|rule| rule.body.symbols()).max().unwrap_or(0);
    (6 * longest).next_power_of_two().clamp(256, 32 << 10)
}
