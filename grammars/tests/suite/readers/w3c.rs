use quartet_grammars::Notation::W3c;

use super::{assert_language, read, read_with, refusal, warnings};

#[test]
fn without_tokens_it_is_over_characters() {
    let text = "[1] tag ::= '<' Name (S Name)* S? \"/>\" [ WFC: Unique Name ]\n/* two */\n\
        [2a] Name ::= [a-z_#xE0-#xFF] [^ />#x9]*\n[3] S ::= (#x20 | #x9)+";
    assert_language(&read(W3c, text), &["<a b-1\té />", "<_/>"], &["< a/>", "<1/>", "<a/ >"]);
}

#[test]
fn the_rules_after_terminals_are_tokens_or_their_parts() {
    let text = "ask ::= 'ASK' (VAR | 'a')+\n@terminals\nVAR ::= '?' LETTER+\nLETTER ::= [a-z\\]\n";
    assert_language(&read(W3c, text), &["ASK ?x a", "ASK?a\\ aa"], &["ASK ? x", "ASK b"]);
    let passing = read(W3c, &format!("{text}@pass ' ' | '#' [^#xA]* #xA"));
    assert_language(&passing, &["ASK # why\n?x"], &["ASK\n?x"]);
}

#[test]
fn white_space_that_is_a_token_is_not_skipped() {
    let text = "rows ::= 'x'+ (EOL 'y')*\n@terminals\nEOL ::= [#xD#xA]+";
    assert_language(&read(W3c, text), &["x x \r\n  y"], &["x\nx", "x y"]);
}

#[test]
fn capitals_stand_for_tokens_with_a_warning() {
    let text = "[1] sum ::= INT ('+' INT)*\n[2] INT ::= [0-9]+";
    let reading = read(W3c, text);
    assert_language(&reading, &["1 + 23"], &["1 2"]);
    assert!(warnings(&reading)[0].contains("`--characters`"));
    let options = |options: &mut quartet_grammars::ReadOptions| {
        (options.notation, options.characters) = (Some(W3c), true)
    };
    assert_language(&read_with(text, options).unwrap(), &["1+23"], &["1 + 23"]);
}

#[test]
fn an_exception_takes_out_sets_words_and_any_regular_text() {
    let text = "doc ::= (note | '<?' target '?>' | '\"' (Char - [\"<])* '\"')*\n\
        note ::= '[[' (Char* - (Char* ']]>' Char*)) ']]>'\n\
        target ::= name - (('X' | 'x') ('M' | 'm') ('L' | 'l'))\nname ::= [A-Za-z]+\nChar ::= [#x20-#xFFFD]";
    let reading = read(W3c, text);
    assert_eq!(warnings(&reading), [""; 0]);
    let sentences = ["[[a]]]]>", "[[]>]]>[[]]>", "<?xm?><?xmls?>", "\"a>\""];
    assert_language(&reading, &sentences, &["[[a]]>b]]>", "<?xMl?>", "<??>", "\"<\""]);
}

#[test]
fn an_exception_works_in_a_token_and_among_tokens() {
    let text = "s ::= (NAME - 'end')+ | (NAME | CODE) '!'\n@terminals\nNAME ::= [a-z]+\nCODE ::= [0-9]+ - ('0' [0-9]+)";
    assert_language(&read(W3c, text), &["a ends", "0!", "10!"], &["a end", "01!"]);
}

#[test]
fn what_is_left_out_of_a_token_in_one_place_is_still_that_token_in_another() {
    let tokens = "\nWord ::= 'if' | 'do'\nId ::= NAME\n@terminals\nNAME ::= [a-z]+\nKEY ::= 'if' | 'do' | 'Do'";
    for left in [
        "NAME - ('if' | 'do')",
        "NAME - 'if' - 'do'",
        "NAME - KEY",
        "Id - Word",
        "NAME - ([di] [fo])",
    ] {
        let reading =
            read(W3c, &format!("s ::= ({left}) '=' NAME | '!' KEY | '?' Word Id{tokens}"));
        assert!(!warnings(&reading).concat().contains("exception"), "{left}");
        assert_language(&reading, &["x = if", "iff=do", "d=x", "!Do"], &["if=x", "do = x", "Do=x"]);
    }
    let shared = read(W3c, &format!("s ::= (NAME - KEY) KEY{tokens}"));
    assert_language(&shared, &["x if", "x Do"], &["if if", "x x"]);
    let apart = read(W3c, &format!("s ::= (NAME - '+') '+' | 'while'{tokens}"));
    assert_language(&apart, &["x +", "while"], &["+ +", "while +"]);
    let hard = read(W3c, &format!("s ::= (NAME NAME) - 'if'{tokens}"));
    assert!(warnings(&hard).concat().contains("accepts too much"));
}

#[test]
fn digits_in_brackets_on_their_own_line_are_a_number_only_among_numbers() {
    for text in [
        "s ::= 'b' t\n  [12]\nt ::= '-'",
        "[135s]\ns ::= 'b' t\n  [012]\n[2]\nt ::= '-'",
        "[20] s ::= 'b' t\n  [12]\nt ::= '-'",
    ] {
        assert_language(&read(W3c, text), &["b-1"], &["b-"]);
    }
}

#[test]
fn a_reference_to_another_specification_matches_nothing_and_says_so() {
    let reading = read(W3c, "s ::= '.' | '@' Name\nName ::= [http://www.w3.org/TR/xml#NT-Name]XML");
    assert_language(&reading, &["."], &["@w", "@"]);
    assert!(matches!(warnings(&reading)[..], [only] if only.contains("--rule 'Name = ")));
}

#[test]
fn a_negated_set_has_only_the_characters_of_xml() {
    let reading = read(W3c, "s ::= [^a] | #x1");
    assert_language(
        &reading,
        &["\t", "\u{1}", "\u{fffd}", "😀"],
        &["a", "\0", "\u{b}", "\u{ffff}"],
    );
}

#[test]
fn a_rule_that_is_defined_twice_or_never_used_gets_a_warning() {
    assert!(warnings(&read(W3c, "s ::= 'a'\ns ::= 'b'"))[0].contains("defined again"));
    assert!(warnings(&read(W3c, "s ::= 'a'\n@pass ' '"))[0].contains("`@pass` is ignored"));
}

#[test]
fn a_recursive_exception_is_ignored_with_a_warning() {
    let reading = read(W3c, "s ::= p - '()'\np ::= '(' p* ')'");
    assert!(warnings(&reading)[0].contains("accepts too much"));
    assert_language(&reading, &["(())"], &["("]);
}

#[test]
fn a_fault_is_an_error_with_its_place() {
    for (text, ending) in [
        ("s ::= [a-z", "not closed on its line @ [a-z"),
        ("s ::= { 'a' }", "@ {"),
        ("s ::= 'a' #20 'b'", "@ #"),
        ("s ::= #x110000", "such a number @ #x110000"),
        ("s ::= 'a' []", "@ []"),
        ("s ::= C\n@terminals\nC ::= '(' C ')'", "reads it as a rule @ C"),
    ] {
        assert!(refusal(W3c, text).ends_with(ending), "{}", refusal(W3c, text));
    }
}
