use quartet_grammars::{ErrorKind, MAX_DEPTH};

use crate::{parse, values::evaluate};

/// A million takes minutes in a debug build. There, fewer items meet a smaller stack, which
/// recursion over them would overflow just the same.
pub(crate) const LONG: usize = if cfg!(debug_assertions) { 20_000 } else { 1_000_000 };

/// A language, then the text before the openers, an opener, what it leads on to, the innermost
/// text, a closer and the text after. Last is the depth that the other text takes up.
type Nesting = (&'static str, [&'static str; 6], usize);

const NESTINGS: &[Nesting] = &[
    ("prefix", ["", "add( ", "1,", "2", ")", ""], 0),
    ("variadic", ["", "add( ", "1,", "2", ",3)", ""], 0),
    ("boolean", ["", "NOT( ", "", "T", ")", ""], 0),
    ("boolean", ["", "( ", "T OR ", "F", ")", ""], 0),
    ("arith", ["", "( ", "1+1*", "1", ")", ""], 0),
    ("tuple", ["", "( ", "a,", "a", ")", ""], 0),
    ("relation", ["", "( ", "-1+1*", "1", ")", ""], 0),
    ("precedence", ["", "( ", "a=1+1*", "1", ")", ""], 0),
    ("basic", ["1 PRINT ", "( ", "1+1*-", "1", ")", ""], 0),
    ("json", ["", "[ ", "1,", "2", "]", ""], 0),
    ("json", ["", "{ ", "\"k\":", "1", "}", ""], 0),
    ("pl0", ["", "begin ", "", "x := 1", " end", ""], 0),
    ("pl0", ["begin ", "while ", "x do ", "x := 1", "", " end"], 1),
    ("pl0", ["begin ", "if ", "x then ", "read x", " else call p()", " end"], 1),
    ("pl0", ["begin write ", "( ", "1<-1+1*", "1", ")", " end"], 1),
    ("pl0", ["const c = ", "- ", "", "1", "", "; begin x := 1 end"], 0),
];

pub(crate) fn on_stack(bytes: usize, test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(bytes).spawn(test).unwrap().join().unwrap();
}

fn nest([before, opener, lead, inside, closer, after]: [&str; 6], levels: usize) -> String {
    let (openers, closers) = (format!("{opener}{lead}").repeat(levels), closer.repeat(levels));
    format!("{before}{openers}{inside}{closers}{after}")
}

#[test]
fn the_deepest_nesting_fits_a_small_thread() {
    on_stack(2 << 20, || {
        for &(id, parts, taken) in NESTINGS {
            let source = nest(parts, MAX_DEPTH - taken);
            assert!(parse(id, &source).is_ok(), "{id}: {parts:?}");
            if !["tuple", "pl0", "basic"].contains(&id) {
                assert!(evaluate(id, &source).is_ok(), "{id}: {parts:?}");
            }
        }
    });
}

#[test]
fn one_level_more_is_too_deep_at_the_token_after_its_opener() {
    on_stack(2 << 20, || {
        for &(id, parts @ [before, opener, lead, ..], taken) in NESTINGS {
            let allowed = MAX_DEPTH - taken;
            let at = before.len() + allowed * (opener.len() + lead.len()) + opener.len();
            for levels in [allowed + 1, LONG] {
                let error = parse(id, &nest(parts, levels)).unwrap_err();
                assert_eq!((error.kind, error.at), (ErrorKind::TooDeep, at), "{id}: {parts:?}");
            }
        }
    });
}

#[test]
fn a_procedure_is_a_level_and_its_parentheses_are_not() {
    let parts = ["", "procedure ", "p() = ", "begin x := 1 end", "; begin x := 1 end", ""];
    on_stack(2 << 20, move || {
        assert!(parse("pl0", &nest(parts, MAX_DEPTH - 1)).is_ok());
        let at = |levels| parse("pl0", &nest(parts, levels)).unwrap_err().at;
        assert_eq!(at(MAX_DEPTH), MAX_DEPTH * "procedure p() = ".len() + "begin ".len());
        assert_eq!(at(LONG), MAX_DEPTH * "procedure p() = ".len() + "procedure ".len());
    });
}

#[test]
fn length_is_not_nesting() {
    on_stack(128 << 10, || {
        for (id, before, item, after, has_value) in [
            ("variadic", "add(0", ",1", ")", true),
            ("arith", "0", "+1", "", true),
            ("tuple", "(a", ",a", ")", false),
            ("relation", "0", "+1", "", true),
            ("precedence", "a=0", "+1", "", true),
            ("precedence", "a", "=a", "", false),
            ("pl0", "begin read x", ";read x", " end", false),
            ("basic", "1 END", "\n2 END", "", false),
            ("basic", "1 PRINT 1", ",1", "", false),
            ("json", "[1", ",1", "]", false),
            ("json", "{\"k\":1", ",\"k\":1", "}", false),
            ("pl0", "var", " x:t;", " begin read x end", false),
        ] {
            let source = format!("{before}{}{after}", item.repeat(LONG));
            assert!(parse(id, &source).unwrap().to_string().len() > 2 * LONG);
            if has_value {
                assert_eq!(evaluate(id, &source), Ok(LONG.to_string()), "{id}");
            }
            assert_eq!(parse(id, &format!("{source}?")).unwrap_err().at, source.len());
        }
    });
}
