use crate::parse;

#[test]
fn an_error_has_the_first_impossible_token_and_all_that_could_be_there() {
    for (id, source, at, expected) in [
        ("prefix", "add(1, - 2)", 7, "<number> add div mul sub"),
        ("variadic", "add(1)", 5, ","),
        ("variadic", "add(1, 2.)", 8, ") ,"),
        ("boolean", "(TAND F)", 1, "( F NOT T"),
        ("arith", "(1 + 2 3)", 7, ") * + - DIV MOD"),
        ("arith", "4 DIV2", 2, "* + - <end> DIV MOD"),
        ("arith", "", 0, "( <number>"),
        ("tuple", "(a,) ", 3, "( a"),
        ("relation", "a < b < c", 6, "* + - / <end>"),
        ("relation", "a * -b", 4, "( <identifier> <number>"),
        ("precedence", "a = ", 4, "( <identifier> <number>"),
        ("pl0", "var x := int;", 6, ":"),
        ("pl0", "var x: int; do", 12, "<identifier> begin const procedure type var"),
        ("pl0", "begin write 1 < 2 end", 14, "* + - / ; end"),
        ("pl0", "begin x := 1; end", 14, "<identifier> begin call if read while write"),
        ("pl0", "// é", 5, "begin const procedure type var"),
    ] {
        let error = parse(id, source).unwrap_err();
        assert_eq!((error.at, error.expected.join(" ").as_str()), (at, expected), "{id}: {source}");
    }
}
