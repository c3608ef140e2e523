//! The files of a package: the four parsers, and the program, tests and benchmark around them.

use quartet_grammars::{ErrorKind, Reference};
use serde_json::json;

use super::{
    Engine,
    module::allowances,
    names::KEYWORDS,
    plan::Plan,
    rust::{template::fill, text::visible},
    targets::{self, Writer},
};

/// Cargo's own folders, and the crates that the package's code names.
const TAKEN: &str = "alloc build chumsky core criterion deps examples incremental nom \
    pest pest_derive proc_macro serde_json std test";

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
/// `name` comes from [`package_name`], and `reference` is that of the plan's grammar. `grammar` is
/// the text that reads back as it. A member of a workspace leaves its profiles to that.
pub fn package(
    plan: &Plan,
    name: &str,
    grammar: String,
    reference: &Reference,
    samples: Samples,
    is_member: bool,
) -> Vec<File> {
    let notes: String = plan.notes.iter().map(|note| bullet(note)).collect();
    let parts = [
        ("package", name),
        ("crate", &crate_name(name)),
        ("tree", &targets::start_type(plan)),
        ("allowances", &format!("#!{}", allowances())),
        ("notes", &notes),
    ];
    let (is_plain, is_over_characters) = (plan.is_plain, plan.grammar.is_over_characters());
    let flags = [
        ("NOTES", !notes.is_empty()),
        ("ALONE", !is_member),
        ("ANY_CASE", plan.tokens.has_any_case),
        ("MODES", plan.tokens.modes > 0),
        ("TREES", !plan.may_differ),
        // Over characters, the reference joins what it expects into ranges.
        ("EXACT", is_plain && !is_over_characters),
        ("PLACED", is_plain && is_over_characters),
    ];
    let flags = Vec::from_iter(flags.iter().filter(|flag| flag.1).map(|flag| flag.0));
    let filled = |template| fill(template, &parts, &flags);
    let described = |what: &str, code: String| format!("//! {what}\n\n{code}");
    let parser = |engine: Engine| {
        let code = Writer::new(plan, engine)
            .parser("use crate::{support::*, tree::*};", "#[grammar = \"grammar.pest\"]");
        described(engine.summary(), code)
    };
    let cases = samples.cases.iter().filter_map(|one| case(plan, reference, one));
    let files = [
        ("Cargo.toml", filled(include_str!("templates/Cargo.toml.in"))),
        ("README.md", filled(include_str!("templates/README.md.in"))),
        (".gitignore", "/target\n".to_owned()),
        ("rustfmt.toml", "use_small_heuristics = \"Max\"\n".to_owned()),
        ("grammar.ebnf", grammar),
        ("example.txt", samples.example),
        ("src/lib.rs", filled(include_str!("templates/lib.rs.in"))),
        ("src/main.rs", filled(include_str!("templates/main.rs.in"))),
        ("src/tree.rs", described("The tree that all four parsers build.", targets::tree(plan))),
        (
            "src/support.rs",
            described(
                "Errors, and what else the parsers share.",
                targets::support(plan, "use crate::tree::{Kind, Span, Token};"),
            ),
        ),
        (
            "src/concrete.rs",
            described("Prints the concrete tree.", targets::printing(plan, "use crate::tree::*;")),
        ),
        ("src/hand.rs", parser(Engine::Hand)),
        ("src/nom.rs", parser(Engine::Nom)),
        ("src/chumsky.rs", parser(Engine::Chumsky)),
        ("src/pest.rs", parser(Engine::Pest)),
        ("src/grammar.pest", Writer::new(plan, Engine::Pest).pest_grammar()),
        ("tests/agree.rs", filled(include_str!("templates/agree.rs.in"))),
        ("tests/cases.jsonl", cases.collect()),
        ("benches/race.rs", filled(include_str!("templates/race.rs.in"))),
        ("benches/input.txt", samples.workload),
    ];
    files.into_iter().map(|(path, text)| File { path, text }).collect()
}

/// A line of `cases.jsonl`, with the reference's answer.
fn case(plan: &Plan, reference: &Reference, input: &str) -> Option<String> {
    let answer = match reference.accept(input) {
        Ok(accepted) if plan.may_differ && accepted.ambiguous_part().is_some() => String::new(),
        Ok(accepted) => format!(", \"tree\": {}", json!(accepted.into_tree().to_string())),
        Err(error) if error.kind == ErrorKind::Unexpected => format!(", \"at\": {}", error.at),
        Err(_) => return None,
    };
    Some(format!("{{\"input\": {}{answer}}}\n", json!(input)))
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
