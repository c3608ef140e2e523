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
        ("s ::= C\n@terminals\nC ::= '(' C ')'", "reads it as a rule @ C"),
    ] {
        assert!(refusal(W3c, text).ends_with(ending), "{}", refusal(W3c, text));
    }
}
