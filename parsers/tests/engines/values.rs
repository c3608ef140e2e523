use std::io;

use quartet_parsers::{Console, Engine, Failure, Value, Variables};

use crate::language;

struct NoConsole;

impl Console for NoConsole {
    fn print(&mut self, _: &str) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    fn read_line(&mut self, _: &str) -> io::Result<Option<String>> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

/// The value where `n` is 3, or else the text that the error points at.
pub(crate) fn evaluate<'s>(id: &str, source: &'s str) -> Result<String, &'s str> {
    let mut variables = Variables::default();
    variables.set("n", Value::Integer(3));
    match language(id).evaluate(Engine::ALL[0], source, &mut variables, &mut NoConsole) {
        Ok(value) => Ok(value.unwrap().to_string()),
        Err(Failure::Eval(errors)) => Err(&source[errors[0].span.range()]),
        Err(other) => panic!("{other}"),
    }
}

#[test]
fn expressions_have_their_values() {
    for (id, source, value) in [
        ("prefix", "add(sub(10, -5), 45)", "60"),
        ("prefix", "div(-7, +2)", "-3"),
        ("prefix", "-9223372036854775808", "-9223372036854775808"),
        ("variadic", "add(45, 16, sub(10, 5, 1), 34)", "99"),
        ("variadic", "div(1e1, 4, 2)", "1.25"),
        ("boolean", "(T AND NOT (T))", "false"),
        ("boolean", "(F OR T)", "true"),
        ("arith", "5 + 3 - 2", "6"),
        ("arith", "(0 - 7) MOD 2", "-1"),
        ("arith", "(0 - 9223372036854775807 - 1) MOD (0 - 1)", "0"),
        ("relation", "-n * 2 + 1 <= 3", "true"),
        ("relation", "(1 < 2) != (n = 3)", "false"),
        ("relation", "-9223372036854775808", "-9223372036854775808"),
        ("relation", "-09223372036854775808 / 2 * 1 + n", "-4611686018427387901"),
        ("precedence", "odd = 2 * n + 1", "7"),
        ("precedence", "n + (n = 10) * n", "103"),
    ] {
        assert_eq!(evaluate(id, source).as_deref(), Ok(value), "{id}: {source}");
    }
}

#[test]
fn an_evaluation_error_points_at_its_cause() {
    for (id, source, cause) in [
        ("prefix", "add(1, div(2, 0))", "div(2, 0)"),
        ("prefix", "add(1, 99999999999999999999)", "99999999999999999999"),
        ("variadic", "add(1, div(2, 1, -0.0))", "div(2, 1, -0.0)"),
        ("variadic", "add(1, 1e999)", "1e999"),
        ("variadic", "mul(1e300, 1e300)", "mul(1e300, 1e300)"),
        ("arith", "9223372036854775807 + 1 - 2", "9223372036854775807 + 1"),
        ("arith", "1 + 2 MOD 0", "2 MOD 0"),
        ("relation", "-9223372036854775809", "9223372036854775809"),
        ("relation", "-(9223372036854775808 - 1)", "9223372036854775808"),
        ("relation", "0 - 9223372036854775808", "9223372036854775808"),
        ("relation", "-(-9223372036854775808)", "-(-9223372036854775808)"),
        ("relation", "n + m", "m"),
        ("relation", "1 + (2 < 3)", "2 < 3"),
        ("relation", "(1 < 2) < (2 < 3)", "1 < 2"),
        ("relation", "(1 < 2) = 1", "(1 < 2) = 1"),
        ("precedence", "a = b = 1", "a = b"),
    ] {
        assert_eq!(evaluate(id, source), Err(cause), "{id}: {source}");
    }
}
