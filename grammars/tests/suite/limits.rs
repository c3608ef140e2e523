//! Grammars that are too big are refused, and awkward ones come to an end.

use quartet_grammars::{Analysis, Grammar, Lexer, Transformation};

use crate::grammar;

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|n| line(n) + "\n").collect()
}

#[test]
fn a_grammar_past_a_limit_is_refused() {
    let nested = |levels| format!("S = {}\"a\"{} ;", "[ ".repeat(levels), " ]".repeat(levels));
    assert!(Grammar::read(&nested(Grammar::MAX_NESTING)).is_ok());
    for (text, limit) in [
        (" ".repeat(Grammar::MAX_BYTES + 1), "bytes"),
        (nested(Grammar::MAX_NESTING + 1), "levels of nesting"),
        (nested(2_000), "levels of nesting"),
        (format!("S = {} ;", "| ".repeat(Grammar::MAX_PRODUCTIONS)), "productions"),
        (r#"S = 999 * ( 999 * ( "a", "b" ) ), "c" ;"#.into(), "symbols"),
        (format!("S = \"{}\" ;", "a".repeat(Grammar::MAX_NAME + 1)), "bytes in a name"),
        (lines(Grammar::MAX_TERMINALS + 1, |n| format!("S = \"t{n}\" ;")), "terminals"),
    ] {
        let message = Grammar::read(&text).unwrap_err().message;
        assert!(
            message.starts_with("the grammar is too big") && message.ends_with(limit),
            "{message}"
        );
    }
}

#[test]
fn a_pattern_that_is_too_big_is_refused() {
    let error = Lexer::new(&grammar(r#"S = "a" /((x{100}){100}){100}/ ;"#)).err().unwrap();
    assert_eq!(
        (error.message.as_str(), error.span.start()),
        ("this pattern cannot be used: it is too big", 8)
    );
}

#[test]
fn a_pattern_with_millions_of_states_is_lexed_in_bounded_memory() {
    let lexer = Lexer::new(&grammar("S = t ; t = /[ab]*a[ab]{24}/ ;")).unwrap();
    let bits = (0..4000_u32).map(|n| format!("{:032b}", n.wrapping_mul(0x9e37_79b9)));
    let text = bits.collect::<String>().replace('0', "a").replace('1', "b") + &"a".repeat(25);
    let ends: Vec<usize> = lexer.tokens(&text).map(|token| token.span.end()).collect();
    assert_eq!(ends, [text.len()]);
}

#[test]
fn a_long_chain_needs_no_stack() {
    let chain =
        grammar(&(lines(2_000, |n| format!("R{n} = R{} \"x\" ;", n + 1)) + "R2000 = R0 | \"y\" ;"));
    assert_eq!(Analysis::new(&chain).left_recursion()[0].productions.len(), 2_001);
    let result = chain.transform(Transformation::RemoveLeftRecursion);
    assert!(
        result.shortfalls.is_empty() && Analysis::new(&result.grammar).left_recursion().is_empty()
    );
}

#[test]
fn a_result_that_doubles_with_each_rule_is_given_up() {
    let text = lines(40, |n| format!("R{n} = R{0} \"a\" | R{0} \"b\" | \"c\" ;", (n + 1) % 40));
    let result = grammar(&text).transform(Transformation::RemoveLeftRecursion);
    assert!(result.shortfalls[0].contains("past the limits"));
    assert_eq!(result.grammar.to_string(), grammar(&text).to_string());
}

#[test]
fn a_shortest_input_that_doubles_with_each_rule_is_not_written_out() {
    let doubling = lines(80, |n| format!("R{n} = R{0} R{0} ;", n + 1));
    let analysis = Analysis::new(&grammar(&format!(
        "S = R0 T ; T = \"a\" | \"a\" ;\n{doubling}R80 = \"r\" ;"
    )));
    assert_eq!(analysis.conflicts()[0].example, None);
    assert_eq!(analysis.find_ambiguity(), None);
}
