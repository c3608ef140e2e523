//! What must hold for every grammar, tried on random ones.

use proptest::{
    collection::vec,
    prelude::*,
    sample::select,
    test_runner::{Config, RngSeed},
};
use quartet_grammars::{Analysis, Bnf, Expr, Grammar, Reference, Symbol, Transformation};

use crate::{grammar, sentences::sentences};

/// Sentences are compared up to this many tokens.
const LONGEST: usize = 4;

const PLAIN: &[&str] = &["A", "B", "C", "\"a\"", "\"b\""];
/// Mostly terminals, so that many of the grammars are LL(1).
const SPARSE: &[&str] = &["A", "B", "C", "\"a\"", "\"b\"", "\"c\"", "\"d\"", "\"e\"", "\"f\""];
const AWKWARD: &[&str] = &[
    "A",
    "B",
    "C",
    "word",
    "\"A\"",
    "'\"'",
    "\"'\"",
    r#""\\""#,
    r#""\n""#,
    "\" \"",
    "\"|\"",
    "\";\"",
    "\"(\"",
    "\"]\"",
    "\"#\"",
    "\"(*\"",
    "\"//\"",
    "\"->\"",
    "\"=\"",
    "\"..\"",
    "\"epsilon\"",
    r#""\u{3b5}""#,
    "\"<B>\"",
    "\"a b\"",
    "\"“\"",
    "\"%\"",
    "\"0\"",
    "\"9\"",
    "\",\"",
    "\"-\"",
];

/// Three rules over `symbols`, in our notation.
fn grammars(symbols: &'static [&str]) -> impl Strategy<Value = String> {
    fn choice(item: impl Strategy<Value = String>, most: usize) -> impl Strategy<Value = String> {
        let sequence = vec(item, 0..=most).prop_map(|items| items.join(" "));
        vec(sequence, 1..=most).prop_map(|alternatives| alternatives.join(" | "))
    }
    let symbol = || select(symbols).prop_map(String::from);
    let nested = symbol().prop_recursive(2, 6, 2, |item| {
        let brackets = select(&[("[", "]"), ("{", "}"), ("(", ")"), ("(", ")+")][..]);
        (brackets, choice(item, 2))
            .prop_map(|((open, close), body)| format!("{open} {body} {close}"))
    });
    let body = choice(prop_oneof![4 => symbol(), 1 => nested], 3);
    vec(body, 3).prop_map(|bodies| {
        ["A", "B", "C"]
            .iter()
            .zip(bodies)
            .map(|(name, body)| format!("{name} = {body} ;\n"))
            .collect()
    })
}

/// The tokens of a leftmost derivation, if it is one.
fn derived(bnf: &Bnf, derivation: &[usize]) -> Option<Vec<usize>> {
    let mut form = vec![Symbol::Nonterminal(0)];
    for &step in derivation {
        let production = &bnf.productions()[step];
        let at = form.iter().position(|symbol| symbol.nonterminal().is_some())?;
        (form[at] == Symbol::Nonterminal(production.head)).then_some(())?;
        form.splice(at..=at, production.symbols.iter().copied());
    }
    form.into_iter().map(Symbol::terminal).collect()
}

fn is_bnf(expr: &Expr) -> bool {
    match expr {
        Expr::Choice(choices) => choices.iter().all(is_bnf),
        Expr::Sequence(items) => items.iter().all(|item| matches!(item, Expr::Symbol(_))),
        _ => false,
    }
}

fn config(cases: u32) -> Config {
    let cases =
        if std::env::var_os("PROPTEST_CASES").is_some() { Config::default().cases } else { cases };
    Config { cases, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() }
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn bnf_keeps_the_language(text in grammars(PLAIN)) {
        let before = grammar(&text);
        let after = before.transform(Transformation::ToBnf).grammar;
        prop_assert!(after.rules().iter().all(|rule| is_bnf(&rule.body)), "{after}");
        prop_assert_eq!(sentences(&before, LONGEST), sentences(&after, LONGEST), "{}", after);
    }

    #[test]
    fn removing_left_recursion_keeps_the_language(text in grammars(PLAIN)) {
        let before = grammar(&text);
        let result = before.transform(Transformation::RemoveLeftRecursion);
        let after = &result.grammar;
        if result.shortfalls.is_empty() {
            let analysis = Analysis::new(after);
            prop_assert!(analysis.left_recursion().is_empty() && analysis.cycles().is_empty(), "{after}");
        }
        prop_assume!(after.to_string().len() < 3000);
        prop_assert_eq!(sentences(&before, LONGEST), sentences(after, LONGEST), "{}", after);
    }

    #[test]
    fn left_factoring_keeps_the_language(text in prop_oneof![grammars(PLAIN), grammars(SPARSE)]) {
        let before = grammar(&text);
        let after = before.transform(Transformation::LeftFactor).grammar;
        prop_assert_eq!(sentences(&before, LONGEST), sentences(&after, LONGEST), "{}", after);
    }

    #[test]
    fn each_step_keeps_the_language_and_the_last_gives_the_result(
        text in prop_oneof![grammars(PLAIN), grammars(SPARSE)],
        transformation in select(&[Transformation::ToBnf, Transformation::RemoveLeftRecursion, Transformation::LeftFactor][..]),
    ) {
        let lines = |grammar: &Grammar| Vec::from_iter((0..grammar.rules().len()).map(|rule| grammar.display_rule(rule).to_string()));
        let before = grammar(&text);
        let result = before.transform_in_steps(transformation);
        prop_assert_eq!(result.grammar.to_string(), before.transform(transformation).grammar.to_string());
        let mut board = lines(&before);
        let start = format!("{} = ", before.rules()[0].name);
        for (index, step) in result.rewrites.iter().enumerate() {
            prop_assert!(step.before.iter().all(|line| board.contains(line)), "{:?} on {:?}", step, board);
            board.retain(|line| !step.before.contains(line));
            board.extend(step.after.iter().cloned());
            board.sort_by_key(|line| !line.starts_with(&start));
            if index < 6 {
                let now = grammar(&board.join("\n"));
                prop_assert_eq!(sentences(&now, 3), sentences(&before, 3), "{:?}", step);
            }
        }
        let mut wanted = lines(&result.grammar);
        wanted.sort();
        board.sort();
        prop_assert_eq!(board, wanted);
    }

    #[test]
    fn a_witness_is_two_derivations_of_one_sentence(text in grammars(PLAIN)) {
        let analysis = Analysis::new(&grammar(&text));
        let found = analysis.find_ambiguity();
        prop_assume!(found.is_some());
        let witness = found.unwrap();
        prop_assert_ne!(&witness.derivations[0], &witness.derivations[1]);
        for derivation in &witness.derivations {
            prop_assert_eq!(derived(analysis.bnf(), derivation), Some(witness.terminals.clone()));
        }
    }

    #[test]
    fn earley_accepts_just_the_sentences(text in grammars(PLAIN), tokens in vec(select(&["a", "b"][..]), 0..=LONGEST)) {
        let grammar = grammar(&text);
        let (reference, language) = (Reference::new(&grammar).unwrap(), sentences(&grammar, LONGEST));
        for tokens in language.iter().chain([&tokens]) {
            prop_assert_eq!(reference.parse_by_earley(&tokens.join(" ")).is_ok(), language.contains(tokens));
        }
    }

    #[test]
    fn earley_and_the_table_agree(
        text in grammars(SPARSE).prop_filter("LL(1)", |text| Analysis::new(&grammar(text)).sets().is_ll1()),
    ) {
        let grammar = grammar(&text);
        let reference = Reference::new(&grammar).unwrap();
        let mut inputs = vec![String::new()];
        for sentence in sentences(&grammar, LONGEST).iter().take(20) {
            for length in 0..=sentence.len() {
                let start = sentence[..length].join(" ");
                inputs.extend(["", "a", "b", "c", "d", "e", "f"].map(|next| format!("{start} {next}")));
            }
        }
        for input in inputs {
            prop_assert_eq!(reference.trace(&input, |_| {}), Some(reference.parse_by_earley(&input)));
        }
    }
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn printing_then_reading_gives_the_same_grammar(text in grammars(AWKWARD)) {
        let before = grammar(&(text + "word = /[a-z]+\\// ;"));
        let after = grammar(&before.to_string());
        let parts = |grammar: &Grammar| {
            let rules = grammar.rules().iter().map(|rule| (rule.name.clone(), rule.body.clone()));
            let terminals = grammar.terminals().iter().map(|t| (t.name.clone(), t.kind.clone()));
            (Vec::from_iter(rules), Vec::from_iter(terminals))
        };
        prop_assert_eq!(parts(&before), parts(&after), "{}", before);
    }

    #[test]
    fn any_text_is_refused_at_a_place_or_read_and_printed(
        pieces in vec(select(&[
            "A", "B", "b", "1", "<A>", "⟨B c⟩", " ", " ", "\n", "\nA -> ", "\nB = ", "\nA : ", "::=", "|", ";",
            ".", ",", "(", ")", "[", "]", "{", "}", "*", "+", "?", "-", "'", "\"", "“", "\"x\"", "ε", "/", "\\",
            "#", "%", "%%", "<", ">", "..", "é", "~", "one of", "%nest ", "%start ",
        ][..]), 0..24),
    ) {
        let text = format!("A -> {}", pieces.concat());
        for text in [&text, &text["A -> ".len()..]] {
            match Grammar::read(text) {
                Ok(read) => prop_assert_eq!(grammar(&read.to_string()).to_string(), read.to_string()),
                Err(error) => prop_assert!(text.get(error.span.range()).is_some()),
            }
        }
    }
}
