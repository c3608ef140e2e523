//! The general parser: trees, exact errors and limits on grammars that are not LL(1).

use quartet_grammars::{ErrorKind, Grammar, NodeKind, Reference, bundled};

fn reference(text: &str) -> Reference {
    Reference::new(&Grammar::read(bundled(text).unwrap_or(text)).unwrap()).unwrap()
}

fn answer(grammar: &str, source: &str) -> String {
    match reference(grammar).parse(source) {
        Ok(tree) => tree.to_string(),
        Err(error) => error.to_string(),
    }
}

#[test]
fn left_recursion_gives_a_left_leaning_tree_and_exact_errors() {
    let list = r#"L = L "," "a" | "a" ;"#;
    assert_eq!(answer(list, "a,a,a"), "(L (L (L a) , a) , a)");
    assert_eq!(answer(list, "a,a a"), "at byte 4: expected , <end>");
    assert_eq!(answer("arith-draft", "(1 + 2 3)"), "at byte 7: expected ) * + - DIV MOD");
    assert!(reference(list).recover("a").is_none());
    assert!(reference(list).trace("a", |_| {}).is_none());
}

#[test]
fn helpers_are_spliced_and_empty_rules_get_a_leaf() {
    let grammar = r#"S = { "a" } "a" E ; E = F F ; F = [ "f" ] ;"#;
    assert_eq!(answer(grammar, "a a a"), "(S a a a (E (F ε) (F ε)))");
}

#[test]
fn a_token_that_leads_nowhere_is_not_expected() {
    for start in [r#""a" "b""#, r#""a" "b" | "a" "b""#] {
        let grammar = format!(r#"S = {start} | "x" Loop ; Loop = "y" Loop ;"#);
        assert_eq!(answer(&grammar, "x y"), "at byte 0: expected a");
    }
    assert_eq!(answer(r#"S = S "a" ;"#, "a"), "at byte 0: expected");
}

#[test]
fn cycles_end() {
    assert_eq!(answer(r#"S = S | S S | "a" | ;"#, "a"), "(S a)");
    assert_eq!(answer(r#"S = S | S S | "a" | ;"#, ""), "(S ε)");
}

#[test]
fn long_lists_stay_within_the_linear_allowance_of_steps() {
    let tuple = format!("({}a)", "a,".repeat(30_000));
    let tree = reference("tuple-draft").parse(&tuple).unwrap();
    assert_eq!(tree.nodes().filter(|n| n.label() == "ElList").count(), 30_001);
    let sum = "1+".repeat(30_000) + "1";
    assert!(reference("arith-draft").parse(&sum).is_ok());
}

#[test]
fn nesting_is_limited_as_in_the_table() {
    let draft = reference("tuple-draft");
    assert!(draft.parse(&("(".repeat(256) + "a" + &")".repeat(256))).is_ok());
    let error = draft.parse(&"(".repeat(300)).unwrap_err();
    assert_eq!((error.kind, error.at), (ErrorKind::TooDeep, 257));
}

#[test]
fn too_many_readings_are_refused() {
    let pairs = reference(r#"S = S S | "+" ;"#);
    assert!(pairs.parse(&"+".repeat(100)).is_ok());
    let error = pairs.parse(&"+".repeat(100_000)).unwrap_err();
    assert_eq!(error.kind, ErrorKind::TooAmbiguous);
}

#[test]
fn an_empty_match_that_doubles_with_each_rule_is_refused() {
    let rules: String = (0..64).map(|n| format!("A{n} = A{0} A{0} ;\n", n + 1)).collect();
    let grammar = Grammar::read(&(rules + "A64 = ;")).unwrap();
    assert!(Reference::new(&grammar).unwrap_err().message.contains("A0 needs"));
}

#[test]
fn a_dangling_else_goes_with_the_nearest_if() {
    let ours = r#"P = S ; S = "if" S [ "else" S ] | "x" ;"#;
    let with_end = "grammar G; p : s EOF ; s : 'if' s ('else' s)? | 'x' ; WS : ' ' -> skip ;";
    for reference in [ours, with_end].map(reference) {
        let accepted = reference.accept("if if x else x").unwrap();
        let [second, first] = [accepted.second_tree().unwrap(), accepted.into_tree()]
            .map(|tree| tree.to_string().to_uppercase());
        assert_eq!(first, "(P (S IF (S IF (S X) ELSE (S X))))");
        assert_eq!(second, "(P (S IF (S IF (S X)) ELSE (S X)))");
    }
    // Taking the option would lose this sentence.
    assert_eq!(reference(r#"S = [ "a" ] "a" ;"#).parse("a").unwrap().to_string(), "(S a)");
}

#[test]
fn a_local_ambiguity_costs_only_locally() {
    let blanks = r#"Blanks = { " " } ; Item = Blanks /[a-z]/+ Blanks ";" ; %characters ;"#;
    for (rules, item) in [
        (r#"File = { Batch } ; Batch = Query+ ; Query = "get" "it" ;"#.to_owned(), "get it "),
        (r#"File = { Part } ; Part = Batch+ ; Batch = Q | Q Batch ; Q = "a" "b" ;"#.into(), "a b "),
        (format!("File = Blanks {{ Item Blanks }} ; {blanks}"), "    abc ;  "),
        (format!("File = Item Blanks File | ; {blanks}"), "    abc ;  "),
    ] {
        let (reference, input) = (reference(&rules), item.repeat(2_500));
        let accepted = reference.accept(&input).unwrap_or_else(|error| panic!("{error}: {rules}"));
        assert!(accepted.second_tree().is_some(), "{rules}");
        let tree = accepted.into_tree();
        let leaves = tree.nodes().filter(|node| node.kind() == NodeKind::Leaf);
        let text: String = leaves.map(|leaf| leaf.label()).collect();
        assert_eq!(text.replace(' ', ""), input.replace(' ', ""));
    }
}
