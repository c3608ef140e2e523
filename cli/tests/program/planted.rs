//! Faults planted in the engines, which the harness must catch and shrink; and the same comparison
//! under proptest.

use proptest::{
    prop_assert_eq,
    test_runner::{Config, RngSeed, TestRunner},
};
use quartet_grammars::{
    Event, Grammar, NodeKind, Span, SyntaxError, Tree, TreeBuilder, TreeNode, bundled,
};
use quartet_harness::{Fault, Harness, Search};
use quartet_parsers::{Engine, Language};

type Parsed = Result<Tree, SyntaxError>;

/// An engine with a fault, made from the sound one.
type Planted = fn(&str, &dyn Fn(&str) -> Parsed) -> Parsed;

fn harness(id: &str, faulty: &'static [Engine], planted: Planted) -> Harness<'static> {
    let language = Language::named(id).unwrap();
    let harness = Harness::new(&Grammar::read(bundled(id).unwrap()).unwrap()).unwrap();
    let harness = harness.abstract_tree(|concrete| language.abstract_tree(concrete));
    Engine::ALL.iter().fold(harness, |harness, &engine| {
        let sound = move |text: &str| language.parse(engine, text);
        harness.engine(engine.name(), move |text| match faulty.contains(&engine) {
            true => planted(text, &sound),
            false => sound(text),
        })
    })
}

/// The fault must be one report, on `input`, that blames just the `faulty` engines.
#[track_caller]
fn assert_caught(faulty: &'static [Engine], planted: Planted, fault: Fault, input: &str) {
    let report = harness("arith", faulty, planted).run(&Search::cases(1000));
    let [finding] = &report.findings[..] else { panic!("{report}") };
    assert_eq!((finding.fault, finding.input.as_str()), (fault, input), "{report}");
    let blamed = finding.answers.iter().filter(|answer| answer.wrong).map(|answer| &answer.parser);
    assert!(blamed.eq(faulty.iter().map(|engine| engine.name())), "{report}");
}

/// A copy of `tree`, with each node's label and span as `change` has them.
fn rebuilt<'t>(tree: &'t Tree, change: impl Fn(TreeNode<'t>) -> (&'t str, Span)) -> Tree {
    let mut builder = TreeBuilder::default();
    for event in tree.walk() {
        match event {
            Event::Enter(node) => match (node.kind(), change(node)) {
                (NodeKind::Branch, (label, span)) => builder.open(label, span),
                (kind, (label, span)) => builder.node(kind, label, span),
            },
            Event::Leave(node) if node.kind() == NodeKind::Branch => builder.close(),
            Event::Leave(_) => {}
        }
    }
    builder.finish()
}

#[test]
fn wrong_associativity() {
    let planted: Planted = |text, sound| {
        let tree = sound(text)?;
        let nodes: Vec<_> = tree.nodes().collect();
        let [outer, inner, a, b, c] = nodes[..] else { return Ok(tree) };
        if (outer.label(), inner.label()) != ("-", "-") || text.contains('(') {
            return Ok(tree);
        }
        let mut builder = TreeBuilder::default();
        builder.open("-", outer.span());
        builder.node(NodeKind::Leaf, a.label(), a.span());
        builder.open("-", b.span().to(c.span()));
        [b, c].iter().for_each(|leaf| builder.node(NodeKind::Leaf, leaf.label(), leaf.span()));
        Ok(builder.finish())
    };
    assert_caught(&[Engine::Hand], planted, Fault::Tree, "0-0-0");
}

#[test]
fn trailing_input_ignored() {
    let planted: Planted = |text, sound| match sound(text) {
        Err(error) if error.expected.contains(&"<end>".into()) => sound(&text[..error.at]),
        parsed => parsed,
    };
    assert_caught(&[Engine::Nom], planted, Fault::AcceptsInvalid, "0a");
}

#[test]
fn a_keyword_matched_as_a_prefix() {
    let planted: Planted = |text, sound| match sound(text) {
        // `MOD` and `*` stand in the same places, and this keeps the offsets.
        Err(error) if text[error.at..].starts_with("MOD") => sound(&text.replace("MOD", "*  ")),
        parsed => parsed,
    };
    assert_caught(&[Engine::Pest], planted, Fault::AcceptsInvalid, "0MOD0");
}

#[test]
fn a_span_with_trailing_space() {
    let planted: Planted = |text, sound| {
        let padded = |span: Span| {
            Span::new(span.start(), text.len() - text[span.end()..].trim_start().len())
        };
        Ok(rebuilt(&sound(text)?, |node| (node.label(), padded(node.span()))))
    };
    assert_caught(&[Engine::Pest], planted, Fault::Span, "0 ");
}

#[test]
fn a_token_missing_from_an_expected_set() {
    let planted: Planted = |text, sound| {
        sound(text).map_err(|mut error| {
            error.expected.retain(|name| name != "MOD");
            error
        })
    };
    assert_caught(&[Engine::Chumsky], planted, Fault::Expected, "0a");
}

#[test]
fn a_panic() {
    let planted: Planted = |text, sound| {
        sound(text)
            .inspect_err(|error| drop(text[error.at..text.len().min(error.at + 1)].to_owned()))
    };
    assert_caught(&[Engine::Hand], planted, Fault::Panic, "é");
}

#[test]
fn one_wrong_tree_in_all_four() {
    let planted: Planted = |text, sound| {
        let label = |node: TreeNode<'_>| node.label() == "MOD";
        Ok(rebuilt(&sound(text)?, |node| {
            (if label(node) { "DIV" } else { node.label() }, node.span())
        }))
    };
    assert_caught(Engine::ALL, planted, Fault::Tree, "0MOD 0");
}

#[test]
fn a_recovering_engine_that_drops_its_later_errors() {
    let harness = Harness::new(&Grammar::read(bundled("tuple").unwrap()).unwrap()).unwrap();
    let generator = harness.generator().clone();
    let forgetful = |text: &str| {
        let mut outcome = generator.reference().recover(text).unwrap();
        outcome.errors.truncate(1);
        outcome
    };
    let report = harness.recovering_engine("forgetful", forgetful).run(&Search::cases(1000));
    let first = &report.findings[0];
    assert_eq!((first.fault, first.input.len()), (Fault::Error, 2), "{report}");
}

#[test]
fn the_engines_agree_under_proptest() {
    let (rng_seed, failure_persistence) = (RngSeed::Fixed(1), None);
    let config = Config { cases: 200, rng_seed, failure_persistence, ..Config::default() };
    for language in Language::all() {
        let harness = harness(language.id(), &[], |text, sound| sound(text));
        let result = TestRunner::new(config.clone()).run(&harness.generator().inputs(), |text| {
            prop_assert_eq!(harness.check(&text).map_err(|finding| finding.to_string()), Ok(()));
            Ok(())
        });
        assert_eq!(result, Ok(()), "{}", language.id());
    }
}
