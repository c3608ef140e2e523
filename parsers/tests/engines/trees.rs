use crate::parse;

#[test]
fn the_lectures_examples_have_their_trees() {
    for (id, source, tree) in [
        ("prefix", "add(sub(10, -5), 45)", "(add (sub 10 -5) 45)"),
        ("variadic", "add(45, 1.5e-3, sub(10, 5, 1), +34)", "(add 45 1.5e-3 (sub 10 5 1) +34)"),
        ("boolean", "(T AND NOT (T))", "(AND T (NOT T))"),
        ("arith", "5 + 3 - 2", "(- (+ 5 3) 2)"),
        ("arith", "(1 + 2) * 3 MOD 4", "(MOD (* (+ 1 2) 3) 4)"),
        ("tuple", "((a,a),(a,a))", "(tuple (tuple a a) (tuple a a))"),
        ("relation", "-a * b + 1 <= 3", "(<= (+ (- (* a b)) 1) 3)"),
        ("relation", "+a >= (b != c)", "(>= (+ a) (!= b c))"),
        ("precedence", "odd = 2 * n + 1", "(= odd (+ (* 2 n) 1))"),
        ("precedence", "a = b = (c - 1) / 2 - 3", "(= (= a b) (- (/ (- c 1) 2) 3))"),
    ] {
        assert_eq!(parse(id, source).unwrap().to_string(), tree);
    }
}

#[test]
fn a_program_has_a_node_for_each_declaration_and_statement() {
    let source = "const N = -3; M = N; type S = [1..N]; T = int; var x: int; // none
        procedure p() = begin read x end;
        begin while x < 1do whilex := 2; if (END) then call p() else write -x end // done";
    assert_eq!(
        parse("pl0", source).unwrap().to_string(),
        "(block (const N (- 3)) (const M N) (type S (range 1 N)) (type T int) (var x int) \
         (procedure p (block (begin (read x)))) \
         (begin (while (< x 1) (:= whilex 2)) (if END (call p) (write (- x)))))"
    );
}

#[test]
fn a_span_holds_the_parentheses_of_operands_but_not_its_own() {
    for id in ["arith", "relation", "precedence"] {
        let tree = parse(id, " ( (1) + (2) ) ").unwrap();
        assert_eq!(format!("{tree:?}"), "(+@3..12 1@4..5 2@10..11)", "{id}");
    }
}
