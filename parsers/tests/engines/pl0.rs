use quartet_parsers::{Value, Variables, pl0::MAX_CALLS};

use crate::{
    limits::{LONG, on_stack},
    programs::{Script, run, run_with},
};

#[track_caller]
fn check(source: &str, expected: &str) {
    assert_eq!(run("pl0", source, "").replace('\n', " ").trim_end(), expected, "{source:.300}");
}

#[test]
fn integers_have_32_bits_and_wrap() {
    check("begin write 2147483647 + 1; write 65536 * 65536; write -7 / 2 end", "-2147483648 0 -3");
    let lowest =
        "var m: int; begin m := -2147483647 - 1; write -m; write m / (-1); write m - 1 end";
    check(lowest, "-2147483648 -2147483648 2147483647");
}

#[test]
fn each_comparison_picks_its_branch() {
    let truths = [
        ("=", "0 1 0"),
        ("!=", "1 0 1"),
        ("<", "1 0 0"),
        ("<=", "1 1 0"),
        (">", "0 0 1"),
        (">=", "0 1 1"),
    ];
    for (op, expected) in truths {
        let body = format!("if n {op} 2 then write 1 else write 0; n := n + 1");
        check(&format!("var n: int; begin n := 1; while n < 4 do begin {body} end end"), expected);
    }
    check("begin if (1 < 2) = true then write 1 else write 0 end", "1");
}

#[test]
fn scope_is_static_and_each_call_has_its_own_variables() {
    let shadowed = "var x: int; procedure show() = begin write x end;
        procedure p() = var x: int; begin x := 2; call show(); write x end;
        begin x := 1; call p(); write x end";
    check(shadowed, "1 2 1");
    let recursive = "var n: int;
        procedure p() = var mine: int;
          procedure q() = begin n := n - 1; if n > 0 then call p() else n := 0; write mine end;
          begin mine := n; call q() end;
        begin n := 3; call p() end";
    check(recursive, "1 2 3");
}

#[test]
fn declarations_may_refer_forward_and_shadow_what_is_predeclared() {
    let forward = "procedure p() = begin call q() end; procedure q() = begin x := A; write x end;
        var x: S; type S = T; T = [A..B]; const A = -B; B = --C; C = 3; begin call p() end";
    check(forward, "-3");
    check("const true = 7; type int = boolean; var b: int; begin b := false; write true end", "7");
    let inner = "const A = 1; procedure p() = const B = A; A = 2; begin write B end;
        begin call p(); write A end";
    check(inner, "2 1");
}

#[test]
fn a_subrange_widens_freely_and_is_checked_on_assignment() {
    let head = "type S = [1..3]; T = [3..9]; B = [true..true]; var s: S; t: T; b: B;";
    for (body, expected) in [
        ("s := 1; s := 3; t := s; write s * t", "9"),
        ("b := 1 < 2; if b then write 1 else write 0", "1"),
        ("t := 4; write t; s := t", "4 [t: 4 is out of the bounds [1..3]]"),
        ("s := 1 - 1", "[1 - 1: 0 is out of the bounds [1..3]]"),
        ("b := false", "[false: false is out of the bounds [true..true]]"),
    ] {
        check(&format!("{head} begin {body} end"), expected);
    }
}

#[test]
fn a_faulty_declaration_is_reported_once_and_nothing_runs() {
    for (declarations, expected) in [
        ("var x: int; const x = 1;", "[x: `x` is declared twice in this block]"),
        ("var x: T;", "[T: `T` is not declared]"),
        ("const A = B; B = -C; C = B; type S = [A..1];", "[B: `B` is defined in terms of itself]"),
        ("type int = int; var x: int;", "[int: `int` is defined in terms of itself]"),
        ("type S = [2..-2];", "[[2..-2]: the bounds are reversed: 2 is greater than -2]"),
        (
            "type S = [0..true];",
            "[[0..true]: the bounds are of different types, `int` and `boolean`]",
        ),
        ("const A = -true;", "[true: type mismatch: expected `int`, found `boolean`]"),
        ("const A = -2147483648;", "[2147483648: this number is over 2147483647]"),
        ("const A = x; var x: int;", "[x: `x` is a variable, not a constant]"),
        ("type S = [S..1];", "[S: `S` is a type, not a constant]"),
        ("var x: x;", "[x: `x` is a variable, not a type]"),
        (
            "procedure p() = var x: int; begin read x end; procedure q() = begin read x end;",
            "[x: `x` is not declared]",
        ),
    ] {
        check(&format!("{declarations} begin write 1 end"), expected);
    }
}

#[test]
fn a_faulty_statement_is_reported_once_and_nothing_runs() {
    let head = "const C = 1; type S = [1..2]; I = int; var n: I; s: S; b: boolean;
        procedure p() = begin read n end;";
    let not_int = "[b: type mismatch: expected `int`, found `boolean`]";
    let not_boolean = "[n: type mismatch: expected `boolean`, found `int`]";
    for (statement, expected) in [
        ("C := 2", "[C: `C` is a constant, not a variable]"),
        ("read p", "[p: `p` is a procedure, not a variable]"),
        ("read s", "[s: `read` needs a variable of the type `int`, not `[1..2]`]"),
        ("read b", "[b: `read` needs a variable of the type `int`, not `boolean`]"),
        ("call n()", "[n: `n` is a variable, not a procedure]"),
        ("write S", "[S: `S` is a type, not a value]"),
        ("write 2147483648", "[2147483648: this number is over 2147483647]"),
        ("b := z = 1", "[z: `z` is not declared]"),
        ("y := z", "[y: `y` is not declared][z: `z` is not declared]"),
        ("s := b", not_int),
        ("write b", not_int),
        ("n := +b", not_int),
        ("n := 1 * b", not_int),
        ("b := b < 1", not_int),
        ("b := n != b", not_int),
        ("b := b = n", not_boolean),
        ("while n do call p()", not_boolean),
        ("if n then call p() else call p()", not_boolean),
    ] {
        check(&format!("{head} begin write 1; {statement} end"), expected);
    }
}

#[test]
fn a_run_time_error_points_at_its_cause() {
    check("begin write 1; write 2 / 0 end", "1 [2 / 0: division by zero]");
    let stale = "var first: boolean;
        procedure p() = var x: int; begin if first then x := 1 else write x end;
        begin first := true; call p(); first := false; call p() end";
    check(stale, "[x: `x` is used before it is assigned]");
}

#[test]
fn read_takes_a_line_with_one_integer() {
    let echo = |input| run("pl0", "var n: int; begin read n; write n end", input);
    assert_eq!(echo(" -2147483648 \n7"), "-2147483648\n");
    assert_eq!(echo(""), "[read n: the input ended before `read`]");
    for input in ["\n1", "1 2", "2147483648", "one"] {
        assert_eq!(echo(input), "[read n: `read` needs a line with one integer of 32 bits]");
    }
}

#[test]
fn given_values_go_to_the_outermost_variables() {
    let source = "type S = [1..3]; var n: S; begin write n end";
    for (value, expected) in [
        (Value::Integer(2), "2\n"),
        (Value::Integer(4), "[n: S;: 4 is out of the bounds [1..3]]"),
        (Value::Integer(1 << 32), "[n: S;: `n` cannot hold 4294967296]"),
        (Value::Boolean(true), "[n: S;: `n` cannot hold true]"),
    ] {
        let mut given = Variables::default();
        given.set("n", value);
        assert_eq!(run_with("pl0", source, &mut given, Script::default()), expected);
    }
}

#[test]
fn loops_and_calls_can_be_interrupted() {
    for source in [
        "begin while true do begin write 1 end end",
        "procedure p() = begin write 1; call p() end; begin write 1; call p() end",
    ] {
        let mut script = Script::default();
        script.patience = Some(2);
        assert_eq!(
            run_with("pl0", source, &mut Variables::default(), script),
            "1\n1\n[interrupted]"
        );
    }
}

#[test]
fn recursion_goes_up_to_its_limits_and_no_further() {
    on_stack(128 << 10, || {
        let nested = |calls| {
            format!(
                "var n: int; procedure p() = begin n := n - 1; if n > 0 then call p() else write n end;
                begin n := {calls}; call p() end"
            )
        };
        check(&nested(MAX_CALLS), "0");
        check(&nested(MAX_CALLS + 1), "[call p(): calls are nested more than 1000000 deep]");
        let variables: String = (0..1000).map(|index| format!("v{index}: int; ")).collect();
        check(
            &format!("procedure p() = var {variables} begin call p() end; begin call p() end"),
            "[call p(): the nested calls have more than 20000000 variables]",
        );
    });
}

#[test]
fn long_programs_check_and_run() {
    on_stack(128 << 10, || {
        let each = |item: fn(usize, usize) -> String| {
            (0..LONG).map(|at| item(at, at + 1)).collect::<String>()
        };
        let long = LONG.to_string();
        check(
            &format!("var n: int; begin n := 0; {} write n end", "n := n + 1;".repeat(LONG)),
            &long,
        );
        check(&format!("begin write 0{} end", "+1".repeat(LONG)), &long);

        let constants = each(|this, next| format!("c{this} = -c{next};"));
        check(&format!("const {constants} c{LONG} = 7; begin write c0 end"), "7");
        let circle = format!("const {constants} c{LONG} = c0; begin write c0 end");
        check(&circle, "[c0: `c0` is defined in terms of itself]");
        let types = each(|this, next| format!("t{this} = t{next};"));
        check(
            &format!("var x: t0; type {types} t{LONG} = [1..2]; begin x := 3 end"),
            "[3: 3 is out of the bounds [1..2]]",
        );
        let calls = each(|this, next| format!("procedure p{next}() = begin call p{this}() end;"));
        check(
            &format!("procedure p0() = begin write 1 end; {calls} begin call p{}() end", LONG - 1),
            "1",
        );
    });
}

#[test]
fn the_deepest_nesting_runs() {
    on_stack(128 << 10, || {
        let (heads, bodies) = ("procedure p() = ".repeat(255), "; begin call p() end".repeat(255));
        check(&format!("const C = 5; {heads} var x: int; begin x := C; write x end {bodies}"), "5");
        check(&format!("begin write {}0{} end", "+1*(".repeat(255), ")+1".repeat(255)), "255");
        check(&format!("const C = {}1; begin write C end", "-".repeat(256)), "1");
    });
}
