//! The lexer of the parser by hand. It tries every token, and each pattern is a state machine.

use quartet_grammars::{END, parts::CharSet};

use crate::{
    plan::{NamedToken, Plan},
    rust::{
        layout::Code,
        sets::{Sets, is_negated, pattern},
        text::{character, doc, string},
    },
    tokens::{Machine, Next, Spelling},
};

/// The most states that share an arm of a `match`.
const MOST_STATES_IN_ARM: usize = 2;

/// The parts of the hand parser's template that are about tokens.
pub(super) fn parts(plan: &Plan) -> [(&'static str, String); 5] {
    let [mut variants, mut facts, mut offers] = [const { String::new() }; 3];
    let (mut sets, mut functions) = (Sets::default(), Vec::new());
    let mut tokens: Vec<&NamedToken> = plan.tokens[END + 1..].iter().collect();
    // Between equal matches the first offer wins.
    tokens.sort_by_key(|named| !matches!(named.token.spelling, Spelling::Literal { .. }));
    for named @ NamedToken { token, variant, function, .. } in tokens {
        let (path, label) = (format!("Token::{variant}"), Code::Atom(string(&token.label)));
        let length = match &token.spelling {
            Spelling::End | Spelling::Reserved | Spelling::Part => continue,
            Spelling::Class(_) if !named.is_read => continue,
            Spelling::Class(chars) => {
                let range = |(low, high)| [low, high].map(|end| Code::Atom(character(end)));
                variants += &format!("    {variant},\n");
                facts += &Code::slice(chars.ranges().iter().copied().map(range).map(Code::tuple))
                    .as_arm(&path);
                continue;
            }
            Spelling::Literal { is_keyword } => {
                let kind = if *is_keyword { "keyword" } else { "literal" };
                let has_case = token.label.contains(|c: char| c.is_ascii_alphabetic());
                let case = if has_case && plan.grammar.ignores_case() { "_any_case" } else { "" };
                Code::call(&format!("{kind}{case}"), [Code::atom("text"), label.clone()])
            }
            Spelling::Pattern { machine, .. } | Spelling::Skipped { machine, .. } => {
                functions.push(state_machine(named, machine, &mut sets));
                Code::call(function, [Code::atom("text")])
            }
        };
        variants += &format!("    {variant},\n");
        facts += &label.as_arm(&path);
        offers += &Code::atom("longest").method("offer", [Code::Atom(path), length]).as_statement();
    }
    functions.extend(sets.functions());
    let repeats_name = |line: &str| line.starts_with("    Token") || line.ends_with("Token,");
    let allowance = match variants.lines().any(repeats_name) {
        true => "#[allow(clippy::enum_variant_names, reason = \"they come from the grammar\")]",
        false => "",
    };
    [
        ("allowance", allowance.to_owned()),
        ("variants", variants),
        ("facts", facts),
        ("offers", offers),
        ("patterns", functions.join("\n")),
    ]
}

fn state_machine(named: &NamedToken, machine: &Machine, sets: &mut Sets) -> String {
    let (doc, function) = (doc(&named.definition().unwrap_or_default()), &named.function);
    if machine.states[0].edges.is_empty() {
        return format!("{doc}fn {function}(_text: &str) -> Option<usize> {{\n    None\n}}\n");
    }
    // Each step is a set of characters, the state that it leads to, and those that it leads from.
    let mut steps: Vec<(&CharSet, usize, Vec<String>)> = Vec::new();
    for (from, state) in machine.states.iter().enumerate() {
        for (chars, to) in &state.edges {
            let is_same = |step: &&mut (&CharSet, usize, Vec<String>)| {
                (step.0, step.1) == (chars, *to) && step.2.len() < MOST_STATES_IN_ARM
            };
            match steps.iter_mut().find(is_same) {
                Some(step) => step.2.push(from.to_string()),
                None => steps.push((chars, *to, vec![from.to_string()])),
            }
        }
    }
    let arm = |(chars, to, from): &(&CharSet, usize, Vec<String>)| {
        let (from, inline) = (from.join(" | "), pattern(chars).filter(|_| !is_negated(chars)));
        match inline {
            _ if chars.is_all() => format!("        ({from}, _) => Some({to}),\n"),
            Some(pattern) => format!("        ({from}, {pattern}) => Some({to}),\n"),
            None => format!("        ({from}, _) if {} => Some({to}),\n", sets.test(chars)),
        }
    };
    let arms: String = steps.iter().map(arm).collect();
    format!(
        "{doc}fn {function}(text: &str) -> Option<usize> {{\n    \
         let step = |state, c: char| match (state, c) {{\n{arms}        _ => None,\n    }};\n{}\n}}\n",
        run(machine, sets)
    )
}

/// The code that runs the machine, and knows the states in which the token can end.
fn run(machine: &Machine, sets: &mut Sets) -> String {
    let ends = machine.states.iter().map(|state| &state.own).enumerate();
    let ends: Vec<(usize, &Next)> = ends.filter(|(_, next)| !next.is_never()).collect();
    if ends.iter().all(|(_, next)| next.is_always()) {
        let states = Code::slice(ends.iter().map(|(state, _)| Code::atom(state)));
        return Code::call("longest_run", [Code::atom("text"), Code::atom("step"), states])
            .as_body();
    }
    let mut arms = String::new();
    for (state, next) in ends {
        if next.is_always() {
            arms += &format!("        ({state}, _) => true,\n");
            continue;
        }
        if !next.chars.is_empty() {
            let c = if next.chars.is_all() { "_" } else { "c" };
            arms += &format!("        ({state}, Some({c})) => {},\n", sets.test(&next.chars));
        }
        if next.end {
            arms += &format!("        ({state}, None) => true,\n");
        }
    }
    format!(
        "    #[allow(clippy::match_like_matches_macro, reason = \"it is a table\")]\n    \
         let can_end = |state, next: Option<char>| match (state, next) {{\n{arms}        \
         _ => false,\n    }};\n    longest_run_before(text, step, can_end)"
    )
}
