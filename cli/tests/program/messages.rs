use crate::*;

/// The place in a message, its source line and its carets.
#[track_caller]
fn excerpt(lang: &str, text: &str) -> [String; 3] {
    let message = run_with("parse", &[lang], text).says(1, "error: ").stderr;
    let lines: Vec<_> = message.lines().collect();
    let after_bar = |line: &str| line.split_once('|').unwrap().1.get(1..).unwrap_or("").to_owned();
    let carets = after_bar(lines[4]);
    let place = lines[1].split_once("<stdin>:").unwrap().1;
    [place.to_owned(), after_bar(lines[3]), carets[..=carets.rfind('^').unwrap()].to_owned()]
}

#[test]
fn a_message_has_the_place_the_line_and_both_tokens() {
    let expected = "\
error: unexpected `345`
 --> <stdin>:2:4
  |
2 |  2 345
  |    ^^^ expected `*`, `+`, `-`, `DIV`, `MOD` or the end of input
  = help: add `+` after `2`
";
    assert_eq!(run("parse arith", "1 +\n 2 345\n").stderr, expected);
}

#[test]
fn every_kind_of_line_end_counts_once() {
    for end in ["\n", "\r\n", "\r"] {
        assert_eq!(excerpt("arith", &["1", "", "+ )", "2"].join(end)), ["3:3", "+ )", "  ^"]);
        assert_eq!(
            excerpt("basic", &["1 END", "2 GOTO", ""].join(end)),
            ["2:7", "2 GOTO", "      ^"]
        );
    }
}

#[test]
fn columns_count_characters_and_carets_count_cells() {
    assert_eq!(excerpt("arith", "\t1\t)"), ["1:4", "    1    )", "         ^"]);
    assert_eq!(excerpt("json", "[\"日本\" 語]"), ["1:7", "[\"日本\" 語]", "        ^^"]);
    assert_eq!(excerpt("json", "[\"e\u{301}\" 1]"), ["1:7", "[\"e\u{301}\" 1]", "     ^"]);
    assert_eq!(
        excerpt("basic", "1 PRINT \"\x1b\" \0"),
        ["1:13", r#"1 PRINT "\u001b" \u0000"#, "                 ^^^^^^"]
    );
}

#[test]
fn an_emoji_of_several_characters_takes_two_cells() {
    for emoji in ["\u{2764}\u{fe0f}", "👍🏽", "👨\u{200d}👩\u{200d}👧", "🇳🇿", "1\u{fe0f}\u{20e3}"]
    {
        let text = format!("[\"{}\" 1]", emoji.repeat(4));
        assert_eq!(excerpt("json", &text)[1..], [text, format!("{:12}^", "")]);
    }
}

#[test]
fn the_end_of_input_is_just_after_the_last_text() {
    assert_eq!(excerpt("arith", ""), ["1:1", "", "^"]);
    assert_eq!(excerpt("arith", "(1 +"), ["1:5", "(1 +", "    ^"]);
    assert_eq!(excerpt("arith", "(1 + \r\n\n"), ["1:5", "(1 +", "    ^"]);
}

#[test]
fn a_huge_line_is_shown_through_a_window() {
    let half = "1+".repeat(10_000);
    let [place, line, carets] = excerpt("arith", &format!("{half}){half}"));
    assert_eq!(place, "1:20001");
    assert!(line.starts_with('…') && line.ends_with('…') && line.len() < 120);
    assert_eq!(line.chars().nth(carets.len() - 1), Some(')'));
    assert!(run("parse arith", format!("1 {}", "2".repeat(10_000))).stderr.len() < 500);
}

#[test]
fn likely_causes_are_named() {
    run("parse arith", "1\u{a0}+ 2").says(1, "a no-break space (U+00A0); type a plain space");
    run("parse arith", "1 − 2").says(1, "a minus sign (U+2212); type `-`");
    run("parse arith", "（1)").says(1, "(U+FF08); type `(`");
    run("parse basic", "1 PRINT “a”").says(1, "a curly quote (U+201C); type `\"`");
    run("parse basic", "1 IF a ≠ b THEN 1").says(1, "type `<>`");
    run("parse arith", "1 div 2").says(1, "write `DIV`");
    run("parse pl0", "var do: int;").says(1, "`do` is a keyword");
    run("parse arith", "(".repeat(300)).says(1, "nested deeper than 256 levels");
}

#[test]
fn habits_from_elsewhere_are_named() {
    for (lang, text, help) in [
        ("arith", " \n", "the input is empty"),
        ("json", "```json\n1\n```", "a Markdown code fence"),
        ("pl0", "\x1b[32mbegin", "a terminal's colour code"),
        ("json", "[1,\n]", "no comma after the last item"),
        ("json", "// a\n1", "no comments"),
        ("json", "['a']", "is in double quotes"),
        ("json", "[NaN]", "is finite"),
        ("json", "{a: 1}", "a key is a string"),
        ("pl0", "begin write 1;\nend", "none comes before `end`"),
        ("pl0", "begin if a then write 1; else write 2 end", "every `if` has an `else`"),
        ("pl0", "begin write 1 end.", "no full stop"),
        ("basic", "10 x = 1", "starts with `LET`"),
        ("basic", "10 END\nPRINT 1", "starts with its number"),
        ("basic", "10 LET rem = 1", "`REM` starts a remark"),
    ] {
        run_with("parse", &[lang], text).says(1, help);
    }
    for (lang, text) in
        [("json", "[1}"), ("pl0", "var x: int; end"), ("basic", "10 PRINT 1 remedy")]
    {
        let message = run_with("parse", &[lang], text).says(1, "error: ").stderr;
        assert_eq!(message.matches("help").count(), 1, "only the fix: {message}");
    }
}

#[test]
fn a_malformed_string_is_also_marked_at_its_fault() {
    run("parse json", r#"["a\"\qb"]"#).says(1, ":1:2").says(1, "|      -- no such escape");
    run("parse json", r#""\u12x4""#).says(1, r"|  ---- `\u` needs four");
    run("parse json", "\"a\tb\"").says(1, "|   ---- a tab must");
    run("parse json", "\"a\0\"").says(1, "|   ------ a control character");
    run("parse json", "{\"ab\n}").says(1, "|     - the closing `\"` is missing");
    run("parse basic", "1 PRINT \"a\r2 END").says(1, "|           - the closing `\"` is missing");
}
