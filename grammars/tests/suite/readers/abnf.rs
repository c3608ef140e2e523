use quartet_grammars::{Notation::Abnf, Reference};

use super::{assert_language, error_of, read, refusal, warnings};

#[test]
fn strings_are_in_any_case_unless_marked() {
    let reading = read(Abnf, "s = \"ab\" / %s\"Cd\" / %i\"e\" / %x66.47 / %d48-50 / %b1000001\n");
    assert_language(&reading, &["aB", "Cd", "E", "fG", "2", "A"], &["cd", "fg", "3", "a", " ab"]);
}

#[test]
fn every_form_of_repetition() {
    let reading = read(
        Abnf,
        r#"s = 2"a" / 2*3"b" / *1"c" "!" / 2*"d" / *"e" "?" / 0"f" "." / ["g" "h"] ";""#,
    );
    let sentences = ["aa", "bbb", "!", "c!", "dddd", "?", "eee?", ".", "gh;", ";"];
    assert_language(&reading, &sentences, &["a", "aaa", "bbbb", "cc!", "d", "f.", "g;"]);
}

#[test]
fn core_rules_are_there_unless_the_file_has_its_own() {
    let reading = read(Abnf, "s = hexdig LWSP Char CRLF\r\nCHAR = \"x\"\r\nDIGIT =/ \"_\"\r\n");
    assert_language(
        &reading,
        &["f \r\n x\r\n", "_x\r\n", "7x\r\n"],
        &["fy\r\n", "gx\r\n", "f\r\nx\r\n"],
    );
}

#[test]
fn an_rfc_indents_its_rules_and_breaks_them_over_pages() {
    let text = "   list  = item           ; the first\n           *( \",\"\n\n\
        Writer                Standards Track                 [Page 7]\n\u{c}\n\
        RFC 0000               Lists                      May 2001\n\n\
        \x20             item )\n   ; between rules\n   item  = 1*DIGIT\n   item  =/ <alpha>\n";
    assert_language(&read(Abnf, text), &["12,a,3"], &["12,", "ab"]);
}

#[test]
fn a_line_that_only_looks_like_a_page_break_is_kept() {
    let text = "book = RFC\n  Page [Page Note]\n  Note ; see [Page 7]\n  Internet-Draft RFC\n\
        RFC ; a name\n  = \"r\"\nPage = \"p\"\nNote = \"n\"\nInternet-Draft\n ; why\n = \"i\"\n";
    assert_language(&read(Abnf, text), &["rpnir", "rppnnir"], &["r", "rpir", "rpn"]);
}

#[test]
fn adding_to_nothing_gets_a_warning() {
    let reading = read(Abnf, "method =/ \"PATCH\"\nMethod =/ \"LINK\"");
    assert!(matches!(warnings(&reading)[..], [only] if only.starts_with("`=/` adds to `method`")));
    assert_language(&reading, &["patch", "link"], &["get"]);
    let later = read(Abnf, "s =/ BIT\nS = \"a\"\nBIT =/ \"x\"\nBIT = \"y\"");
    assert_eq!(warnings(&later), [""; 0]);
    assert_language(&later, &["a", "x", "y"], &["0"]);
}

#[test]
fn utf8_by_its_bytes_gets_a_warning() {
    let warns = |text| warnings(&read(Abnf, text)).iter().any(|one| one.contains("UTF-8"));
    assert!(warns("c = %x00-7F / %xE1-EC 2( tail )\ntail = %x80-BF"));
    assert!(warns("c = lead tail\nlead = %xC2 / %xC3\ntail = byte\nbyte = %x80-BF"));
    assert!(warns("mark = %xEF.BB.BF"));
    assert!(!warns("name = %xC0-D6 *( %xB7 / ALPHA ) / %x80-FF %x80-FF"));
}

#[test]
fn what_is_not_defined_matches_nothing_and_says_so() {
    let reading = read(Abnf, "s = \"a\" / host / <any word>\n");
    assert_language(&reading, &["a"], &["host", "any word", ""]);
    assert_eq!(warnings(&reading).len(), 2);
    assert!(warnings(&reading)[0].starts_with("no rule defines `host`"));
}

#[test]
fn a_fault_is_an_error_with_its_place() {
    for (text, ending) in [
        ("s = \"a\" | \"b\"", "between alternatives @ |"),
        ("s = 1#\"a\"", "@ #"),
        ("s = ( \"a\"\nt = \"b\"", "expected `)` @ "),
        ("s = %x39-30", "@ %x39-30"),
        ("s = \"a\"\nSome prose.", "@ Some prose."),
        ("s = \"a\" /", "a bracket @ "),
    ] {
        assert!(refusal(Abnf, text).ends_with(ending), "{}", refusal(Abnf, text));
    }
}

#[test]
fn an_error_names_ranges() {
    let reading = read(Abnf, include_str!("../../files/settings.abnf"));
    assert_eq!(error_of(&reading, "a = \"\\u12\""), "at byte 9: expected [0-9] [A-F] [a-f]");
    assert_eq!(error_of(&reading, "a = 1 b"), "at byte 6: expected \t \n   # <end>");
}

#[test]
fn a_long_input_gives_the_tree_of_its_lines() {
    let reference =
        Reference::new(&read(Abnf, include_str!("../../files/settings.abnf")).grammar).unwrap();
    let line = "key = [1, \"two\", [true]]  # note";
    let one = reference.parse(line).unwrap().to_string();
    let one = &one["(settings ".len()..one.len() - 1];
    // So many lines take the chart through several collections.
    let all = reference.parse(&[line; 1500].join("\n")).unwrap().to_string();
    assert!(all == format!("(settings {})", [one; 1500].join(" (LF \n) ")));
}
