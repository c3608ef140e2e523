//! Repair: one mistake for each slip, with a fix that makes the input a sentence.

use fastrand::Rng;
use quartet_grammars::{Cause, ErrorKind, Reference, Repair};

use crate::grammar;

fn reference(text: &str) -> Reference {
    Reference::new(&grammar(text)).unwrap()
}

/// The input with the fixes made. They must be in order, and must not overlap.
#[track_caller]
fn mended(input: &str, repair: &Repair) -> Option<String> {
    let (mut text, mut copied) = (String::new(), 0);
    for mistake in &repair.mistakes {
        let fix = mistake.fix.as_ref()?;
        text.extend([&input[copied..fix.span.start()], &fix.text]);
        copied = fix.span.end();
    }
    Some(text + &input[copied..])
}

#[track_caller]
fn assert_mends(grammar: &str, cases: &[(&str, &str, usize)]) {
    let reference = reference(grammar);
    for &(input, wanted, count) in cases {
        let repair = reference.repair(input);
        assert_eq!(
            (mended(input, &repair).as_deref(), repair.mistakes.len()),
            (Some(wanted), count),
            "{input}"
        );
        assert_eq!(
            reference.first_fix(input).map(|fix| fix.text),
            repair.mistakes[0].fix.clone().map(|it| it.text)
        );
    }
}

#[test]
fn everyday_mistakes_in_pl0_get_the_fix_that_was_meant() {
    assert_mends(
        "pl0",
        &[
            (
                "begin\n  n := 1 // one\n  write n\nend",
                "begin\n  n := 1; // one\n  write n\nend",
                1,
            ),
            ("begin n = 1 end", "begin n := 1 end", 1),
            ("begin whlie n < 3 do n := 1 end", "begin while n < 3 do n := 1 end", 1),
            ("BEGIN read n end", "begin read n end", 1),
            (
                "begin\n  while n < 3\n    n := 1\nend",
                "begin\n  while n < 3 do\n    n := 1\nend",
                1,
            ),
            ("begin write (n + 1; read n end", "begin write (n + 1); read n end", 1),
            ("begin read n; end", "begin read n end", 1),
            ("begin write 2 − 1 end", "begin write 2 - 1 end", 1),
            ("begin write ((((1", "begin write ((((1)))) end", 1),
            (
                "begin n = 1; read n; read m; write (n end",
                "begin n := 1; read n; read m; write (n) end",
                2,
            ),
        ],
    );
}

#[test]
fn a_broken_token_is_one_mistake() {
    assert_mends(
        "json",
        &[
            (r#"{"a: 1, "b": 2}"#, r#"{"a": 1, "b": 2}"#, 1),
            ("[\"one two,\n 3]", "[\"one two\",\n 3]", 1),
            (r#"["C:\Users"]"#, r#"["C:\\Users"]"#, 1),
            ("{'a b': 1}", r#"{"a b": 1}"#, 1),
            ("{key: 1}", r#"{"key": 1}"#, 1),
            ("[ture]", "[true]", 1),
            ("[1 2]", "[1, 2]", 1),
            ("[1, 2, ]", "[1, 2 ]", 1),
            (r#"{"a": [1, 2 "b": 3}"#, r#"{"a": [1, 2], "b": 3}"#, 1),
        ],
    );
    let comments = r#"S = { "a" } ; %skip /\s+|\/\*.*?\*\// ;"#;
    assert_mends(comments, &[("a /* one two\na", "a /* one two*/\na", 1)]);
}

#[test]
fn any_kind_of_grammar_can_be_repaired() {
    assert_mends("arith-draft", &[("(1 + 2", "(1 + 2)", 1)]);
    assert_mends(r#"S = "<" /[a-z]/+ ">" { S } ; %characters ;"#, &[("<ab<c>", "<ab><c>", 1)]);
    let nonassoc = r#"E = E "<" E | E "+" E | "n" ; %nonassoc "<" ; %left "+" ;"#;
    assert_mends(nonassoc, &[("n < n < n", "n < n + n", 1)]);
}

#[test]
fn the_tree_marks_what_was_added_and_a_closer_knows_its_opener() {
    let repair = reference("tuple").repair("(a, (a)");
    assert_eq!(
        repair.tree().unwrap().to_string(),
        "(Tuple ( (ElList (Element a) (Tail , (ElList (Element (Tuple ( (ElList (Element a) (Tail ε)) ))) \
         (Tail ε)))) <missing )>)"
    );
    let fix = repair.mistakes[0].fix.as_ref().unwrap();
    assert_eq!((fix.cause, fix.opener.map(|it| it.range())), (Cause::Missing, Some(0..1)));
    let input = "begin  read   n end";
    let tree = reference("pl0").repair(&input.replace("read", "raed")).tree().unwrap();
    let spans = tree
        .nodes()
        .filter(|node| node.children().count() == 0)
        .map(|leaf| &input[leaf.span().range()]);
    assert_eq!(Vec::from_iter(spans), ["begin", "read", "n", "end"]);
}

#[test]
fn junk_is_skipped_and_the_parse_goes_on() {
    let input = format!("begin read n; {} read m; write 1; n = 1 end", ") then ] := ".repeat(20));
    let repair = reference("pl0").repair(&input);
    let [junk, last] = &repair.mistakes[..] else { panic!("{:?}", repair.mistakes) };
    assert_eq!((&junk.fix, junk.error.skipped.map(|it| it.range())), (&None, Some(14..253)));
    assert_eq!(last.fix.as_ref().unwrap().text, ":=");
    assert!(repair.tree().is_some());
    let deep = reference("json").repair(&format!("[1 {}", "[".repeat(300)));
    assert_eq!(deep.mistakes.last().unwrap().error.kind, ErrorKind::TooDeep);
}

#[test]
fn fixes_give_a_sentence_and_one_edit_is_found_if_one_is_enough() {
    const TOKENS: [&str; 4] = ["a", "b", ",", "("];
    let (mut rng, mut seen) = (Rng::with_seed(1), [0; 2]);
    for _ in 0..120 {
        let items = ["A", "B", "S", "'a'", "'b'", "','", "'('", "{ 'a' B }", "[ A ]"];
        let mut rule = |name| {
            let mut alternative = |_| {
                Vec::from_iter((0..rng.usize(..4)).map(|_| rng.choice(items).unwrap())).join(" ")
            };
            format!("{name} = {} ;\n", Vec::from_iter((0..3).map(&mut alternative)).join(" | "))
        };
        let text = String::from_iter(["S", "A", "B"].map(&mut rule)) + "%reserve 'a' 'b' ',' '(' ;";
        let reference = reference(&text);
        let is_valid = |tokens: &[&str]| reference.check(&tokens.join(" ")).is_ok();
        for _ in 0..8 {
            let tokens = Vec::from_iter((0..rng.usize(..7)).map(|_| rng.choice(TOKENS).unwrap()));
            let (input, repair) = (tokens.join(" "), reference.repair(&tokens.join(" ")));
            assert_eq!(
                repair.mistakes.first().map(|it| it.error.at),
                reference.check(&input).err().map(|it| it.at)
            );
            let edits =
                (0..=tokens.len()).flat_map(|at| [(at, at), (at, tokens.len().min(at + 1))]);
            let mut edited = edits.flat_map(|(start, end)| {
                let new = TOKENS.map(Some).into_iter().chain([None]);
                Vec::from_iter(
                    new.map(|new| [&tokens[..start], new.as_slice(), &tokens[end..]].concat()),
                )
            });
            let one_is_enough = !is_valid(&tokens) && edited.any(|tokens| is_valid(&tokens));
            match mended(&input, &repair) {
                Some(mended) => assert_eq!(reference.check(&mended), Ok(()), "{input}\n{text}"),
                None => assert!(!one_is_enough, "{input}\n{text}"),
            }
            if one_is_enough {
                let [mistake] = &repair.mistakes[..] else { panic!("{input}\n{text}\n{repair:?}") };
                let fix = mistake.fix.as_ref().unwrap();
                assert!(
                    fix.terminals.len() <= 1 && input[fix.span.range()].trim().len() <= 1,
                    "{input}\n{text}"
                );
            }
            seen[usize::from(one_is_enough)] += repair.mistakes.len().min(1);
        }
    }
    assert!(seen.iter().all(|&count| count > 100), "{seen:?}");
}
