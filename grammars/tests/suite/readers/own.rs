use quartet_grammars::{Analysis, Notation::Quartet, Reference, Transformation};

use super::{assert_language, error_of, read, read_with, refusal, warnings};

#[test]
fn the_longest_branch_of_a_pattern_wins() {
    let numbers = read(Quartet, r"S = n ; n = /[0-9]+|[0-9]+\.[0-9]+/ ;");
    assert_language(&numbers, &["1.5", "15"], &["1.", "1 .5"]);
}

#[test]
fn a_lazy_repetition_stops_early_beside_a_longest_branch() {
    let text = r#"S = { note "x" } ; note = /<.*?>|a|ab/ ; %skip /\/\*.*?\*\/| |  +/ ;"#;
    assert_language(
        &read(Quartet, text),
        &["<a> x <b> x", "ab /* 1 */ x /* 2 */"],
        &["<a> y <b> x"],
    );
}

#[test]
fn assertions_see_the_characters_on_both_sides() {
    let text = r#"S = { head | word } ; head = /(?m)^#\w*\b/ ; word = /\w+/ ;"#;
    assert_language(&read(Quartet, text), &["#é a\n#b"], &["a #b", "#"]);
}

#[test]
fn repetition_can_be_counted() {
    let text = r#"S = "+"{2,3} "!" | ( "a" "b" ){2} | "-"{2,} | "*"{,1} "?" ;"#;
    let sentences = ["++!", "+++!", "a b a b", "--", "-----", "?", "*?"];
    assert_language(&read(Quartet, text), &sentences, &["+!", "++++!", "a b", "-", "**?"]);
    assert!(refusal(Quartet, r#"S = "+"{3,2} ;"#).ends_with("@ {3,2}"));
    assert!(refusal(Quartet, r#"S = "+"{99999999999} ;"#).contains("too big"));
}

#[test]
fn a_literal_in_any_case_is_still_a_keyword() {
    let reading = read(Quartet, r#"S = "select"i name "From" ; name = /[A-Za-z]+/ ;"#);
    assert_language(
        &reading,
        &["SeLeCt selected From"],
        &["select select From", "select x from", "selectx From"],
    );
    assert_eq!(error_of(&reading, "x"), "at byte 0: expected select");
}

#[test]
fn words_run_together_only_where_the_file_says_so() {
    let rules = r#"S = "a" S "b" | "end" ;"#;
    assert_language(&read(Quartet, rules), &["a end b"], &["aendb"]);
    assert_language(&read(Quartet, &format!("{rules} %run-together ;")), &["aaendbb"], &["aend"]);
    assert_language(
        &read(Quartet, &format!(r#"{rules} %run-together "a" ;"#)),
        &["aend b"],
        &["aendb"],
    );
}

#[test]
fn sets_of_characters_may_overlap() {
    let text = r#"S = /[a-z]/+ "!" | /[a-f0-9]/{2} | "no way" ; %characters ;"#;
    let reading = read(Quartet, text);
    assert_language(
        &reading,
        &["zebra!", "a1", "ff", "ff!", "no way"],
        &["ff !", " a1", "g1", "no  way"],
    );
    assert_eq!(error_of(&reading, "a?"), "at byte 1: expected ! [0-9] [a-z]");
    let analysis = Analysis::new(&reading.grammar);
    let conflict = analysis.conflicts().iter().find(|conflict| conflict.productions == [0, 1]);
    assert_eq!(analysis.bnf().terminal_names(conflict.unwrap().terminals.clone()), ["[a-f]"]);
}

#[test]
fn a_transformation_keeps_a_grammar_over_characters() {
    let mut reading =
        read(Quartet, r#"S = S /[+-]/ /[0-9]/ | /[0-9]/ | /[0-7]/ "o" ; %characters ;"#);
    for step in [Transformation::RemoveLeftRecursion, Transformation::LeftFactor] {
        reading.grammar = reading.grammar.transform(step).grammar;
        assert_language(&reading, &["1+2-9", "7o+1"], &["1 +2", "8o", "1+"]);
    }
}

#[test]
fn any_grammar_can_be_read_over_characters_or_from_another_rule() {
    let text = r#"List = Item { "," Item } ; Item = "(" List ")" | word ; word = /[a-z]+/ ; %nest Item "(" ;"#;
    let characters = read_with(text, |options| options.characters = true).unwrap();
    assert_language(&characters, &["ab,(c)"], &["ab, c"]);
    assert_eq!(
        error_of(&characters, &"(".repeat(300)),
        "at byte 257: nested deeper than 256 levels"
    );
    let item = read_with(text, |options| options.start = Some("item".into())).unwrap();
    assert_language(&item, &["(a, b)"], &["a, b"]);
    let error = read_with(text, |options| options.start = Some("Items".into())).unwrap_err();
    assert_eq!(error.message, "no rule is named `Items` to start from; the rules are List, Item");
}

#[test]
fn a_token_that_can_never_match_gets_a_warning() {
    let shadowed = read(Quartet, r#"S = key "=" int ; key = /[a-z0-9]+/ ; int = /[0-9]+/ ;"#);
    assert_eq!(
        warnings(&shadowed),
        ["the token int can never match: key comes first, and takes all its text"]
    );
    let partly = read(Quartet, r#"S = int "=" key "0" ; int = /[0-9]+/ ; key = /[0-9]+|9z{5}/ ;"#);
    assert_eq!(warnings(&partly), [""; 0]);
}

#[test]
fn a_fault_is_an_error_with_its_place() {
    for (text, ending) in [
        (r#"S = "a" T ;"#, "put it in quotes @ T"),
        (r#"S = ( "a" ] ;"#, "expected `)` @ ]"),
        (r#"S = "a" "#, "expected `;` after this @ \"a\""),
        (r#"S = "\q" ;"#, "@ \\q"),
        (r#"S = "a" ; %skipp /x/ ;"#, "no such directive @ %skipp"),
        (r#"S = /a\b/ ; %characters ;"#, "which needs tokens @ S"),
    ] {
        assert!(refusal(Quartet, text).ends_with(ending), "{}", refusal(Quartet, text));
    }
}

#[test]
fn a_second_tree_is_given_only_where_it_differs() {
    let trees = |grammar: &str, input: &str| {
        let reference = Reference::new(&read(Quartet, grammar).grammar).unwrap();
        let accepted = reference.accept(input).unwrap();
        let (part, second) = (accepted.ambiguous_part()?, accepted.second_tree()?);
        Some(format!("{part:?} {} {second}", accepted.into_tree()))
    };
    let sums = r#"S = "<" E ">" ; E = E "-" E | "n" ;"#;
    assert_eq!(trees(sums, "<n-n>"), None);
    let both = "1..6 (S < (E (E (E n) - (E n)) - (E n)) >) (S < (E (E n) - (E (E n) - (E n))) >)";
    assert_eq!(trees(sums, "<n-n-n>").unwrap(), both);
    assert_eq!(trees(r#"S = { "+" } { "+" } ;"#, "++"), None);
    let empty = trees(r#"S = "+" A ; A = B | C ; B = ; C = ;"#, "+");
    assert_eq!(empty.unwrap(), "1..1 (S + (A (B ε))) (S + (A (C ε)))");
    assert_eq!(trees(r#"S = S | "+" ;"#, "+").unwrap(), "0..1 (S +) (S (S +))");
}
