//! Rules and directives that are laid over a grammar.

use quartet_grammars::{Grammar, GrammarError, ReadOptions, Reading, Reference};

fn read(text: &str, rules: &[&str]) -> Result<Reading, GrammarError> {
    let mut options = ReadOptions::default();
    options.rules = rules.iter().map(|&rule| rule.into()).collect();
    options.pest_reader = Some(quartet_pest_reader::read);
    Grammar::read_with(text, &options)
}

#[track_caller]
fn check(text: &str, rules: &[&str], takes: &[&str], stops: &[&str]) -> Reading {
    let reading = read(text, rules).unwrap();
    let printed = Grammar::read(&reading.grammar.to_string()).unwrap();
    let is_printable = reading.grammar.caveats().is_empty();
    for grammar in [Some(&reading.grammar), is_printable.then_some(&printed)].into_iter().flatten()
    {
        let reference = Reference::new(grammar).unwrap();
        takes
            .iter()
            .for_each(|input| assert_eq!(reference.check(input), Ok(()), "{input}\n{grammar}"));
        stops
            .iter()
            .for_each(|input| assert!(reference.check(input).is_err(), "{input}\n{grammar}"));
    }
    reading
}

const STATEMENT: &str = "stmt -> ID ASSIGN_OP INT SEMI";

#[test]
fn a_token_gets_its_spelling_and_stays_a_leaf() {
    let rules = [r#"ASSIGN_OP = ":=" | "<-" ;"#, r#"SEMI = ";""#, r"%skip /\s+|\/\/.*/ ;"];
    let reading = check(STATEMENT, &rules, &["x := 1; // one", "x <- 2;"], &["x := 1 SEMI"]);
    let tree = Reference::new(&reading.grammar).unwrap().parse("x := 1;").unwrap();
    assert_eq!(tree.to_string(), "(stmt x := 1 ;)");
    check(STATEMENT, &["ID = /[a-c]+/ ;"], &["abc ASSIGN_OP 1 SEMI"], &["x ASSIGN_OP 1 SEMI"]);
    check("S -> END", &[r#"END = "END" | "end" ;"#], &["END", "end"], &["End"]);
    check("S -> begin S end | x", &["%ignore-case"], &["BEGIN x End"], &["BEGIN x"]);
}

#[test]
fn a_spelling_that_is_given_is_no_guess() {
    let guessed = |rules: &[&str]| {
        let explicit = read(STATEMENT, rules).unwrap().grammar.explicit();
        let id = explicit.terminals().iter().position(|it| it.name.contains("ID")).unwrap();
        (explicit.terminals()[id].is_guessed(), explicit.display_spelling(id))
    };
    let (was_guessed, spelling) = guessed(&[]);
    assert!(was_guessed && spelling.starts_with("ID = /"), "{spelling}");
    assert_eq!(guessed(&[&spelling]), (false, spelling));
}

#[test]
fn a_rule_is_replaced_and_may_bring_others() {
    let text = r#"S = A A ; A = "a" ; %nest S A ;"#;
    check(text, &[r#"A = "(" B ")" ; B = A | "b" ;"#], &["(b) ((b))"], &["a a"]);
    check(text, &["A = /[0-9]+/ ;"], &["1 22"], &["122"]);
    check(text, &[r#"Top = S "!" ; %start Top ;"#], &["a a !"], &["a a"]);
    check("<S> ::= go <place>", &[r#"<place> = "to" S | "home" ;"#], &["go to go home"], &["go"]);
}

#[test]
fn precedence_is_laid_over_a_typed_grammar() {
    let reading = read("E -> E + E | E * E | n", &[r#"%left "+" ; %left "*" ;"#]).unwrap();
    let tree = Reference::new(&reading.grammar).unwrap().parse("n + n * n").unwrap();
    assert_eq!(tree.to_string(), "(E (E n) + (E (E n) * (E n)))");
}

#[test]
fn abnf_gets_a_range_from_prose_and_a_rule_from_elsewhere() {
    let clock = "clock = 2DIGIT \":\" time-minute\ntime-minute = 2DIGIT / %x2D\n";
    check(clock, &["Time-Minute = /[0-5][0-9]/ ;"], &["99:59"], &["99:60", "9:59"]);
    let mut options = ReadOptions::default();
    options.extension = Some("abnf".into());
    let text = "url = \"//\" host\n";
    assert_eq!(Grammar::read_with(text, &options).unwrap().warnings.len(), 1);
    options.rules.push(r#"host = label { "." label } ; label = HEXDIG+ ;"#.into());
    let reading = Grammar::read_with(text, &options).unwrap();
    assert_eq!(reading.warnings, []);
    let reference = Reference::new(&reading.grammar).unwrap();
    assert!(reference.check("//a1.F").is_ok() && reference.check("//g").is_err());
}

#[test]
fn antlr_has_its_lexer_changed() {
    let text = "grammar G; s : ID PLUS NUM ; PLUS : '+' ; ID : [a-z]+ ; NUM : DIGIT+ ;
        fragment DIGIT : [0-9] ; WS : ' ' -> skip ;";
    check(text, &[r#"PLUS = "&" ;"#], &["a & 1"], &["a + 1"]);
    check(text, &["ID = /[A-Z]/ ;"], &["A + 1"], &["a + 1"]);
    check(text, &["DIGIT = /[01]/ ;"], &["a + 10"], &["a + 2"]);
    check(text, &[r"%skip /\s|#.*/ ;"], &["a +\t1 # one"], &["a + # 1"]);
    check(text, &[r#"s = "let" ID PLUS word ; word = /[A-Z]+/ ;"#], &["let x + AB"], &["x + 1"]);
}

#[test]
fn a_fault_has_its_place_in_the_text_that_has_it() {
    for (rule, place, words) in [
        (r#"SEMMI = ";" ;"#, "SEMMI", "never uses `SEMMI`; did you mean `SEMI`?"),
        ("SEMI = other ;", "other", "nothing defines"),
        ("SEMI = /(/ ;", "/(/", "pattern"),
        (r#"SEMI = "; "#, r#""; "#, "not closed"),
        (r#"%left "+" ;"#, r#""+""#, "no rule uses"),
    ] {
        let error = read(STATEMENT, &["INT = /1/ ;", rule]).unwrap_err();
        assert_eq!((error.in_rules, &rule[error.span.range()]), (Some(1), place), "{error}");
        assert!(error.message.contains(words), "{error}");
    }
}
