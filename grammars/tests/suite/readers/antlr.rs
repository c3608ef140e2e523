use quartet_grammars::{Grammar, Notation::Antlr, Reading, Transformation};

use super::{assert_language, error_of, read, read_with, refusal, warnings};

fn with_files(
    text: &str,
    files: &[(&str, &str)],
) -> Result<Reading, quartet_grammars::GrammarError> {
    read_with(text, |options| {
        options.imports.extend(files.iter().map(|&(name, text)| (name.into(), text.into())))
    })
}

#[test]
fn labels_arguments_and_actions_are_passed_over() {
    let text = r#"grammar Calc;
        options { language = Java; } tokens { UNUSED } @header { import a.b; /* } */ }
        prog returns [int[] v] locals [String s = "]"] @init { char c = '}'; } : all+=expr[0]+ EOF ;
        catch [Exception e] { throw e; }
        expr[int p] : <assoc=right> l=expr[1] '^' expr[2] # Power
            | (options { greedy = true; } : INT { print("{"); }) # Number ;
        INT : DIGIT+ ; fragment DIGIT : '0'..'9' ; WS : [ \t\n]+ -> skip ;"#;
    let reading = read(Antlr, text);
    assert_eq!(warnings(&reading), [""; 0]);
    assert_language(&reading, &["1^2 3"], &["", "1^", "1\r"]);
    assert_eq!(error_of(&reading, "1 x"), "at byte 2: expected <INT> <end> ^");
}

#[test]
fn the_earlier_rule_wins_and_no_word_is_whole() {
    let reading = read(Antlr, "s : 'if' ID | 'a' 'b' | NEVER ; ID : [x-z]+ ; NEVER : 'x' ;");
    assert_language(&reading, &["ifx", "ab"], &["x", "if x"]);
    assert_eq!(
        warnings(&reading),
        ["the token NEVER can never match: ID comes first, and takes all its text"]
    );
    let skipping = read(Antlr, "s : ANY ; WS : ' ' -> channel(HIDDEN) ; ANY : . ;");
    assert_language(&skipping, &[" é "], &[" ", "ab"]);
}

#[test]
fn lexer_rules_may_be_lazy_recursive_or_end_with_the_input() {
    let text =
        "s : STR* ; STR : '\"' ('\\\\\"' | .)*? '\"' ; NOTE : '/*' (NOTE | .)*? '*/' -> skip ;
        LINE : '#' .*? ('\\n' | EOF) -> skip ;";
    let sentences = [r#""a\"b""""#, "/* /* */ x */\"\"", "\"\"# end", "#\n\"\""];
    assert_language(&read(Antlr, text), &sentences, &["\"a\"b\"", "/* */ x */", "#\nx"]);
}

#[test]
fn modes_more_and_type() {
    let lexer = "lexer grammar L; channels { NOTES }
        OPEN : '{' -> pushMode(CODE) ; TEXT : ~'{'+ ;
        mode CODE; NESTED : '{' -> type(OPEN), pushMode(CODE) ; CLOSE : '}' -> popMode ; NAME : [a-z]+ ;
        SPACE : ' ' -> channel(NOTES) ; QUOTE : '\"' -> more, mode(QUOTED) ;
        mode QUOTED; STRING : '\"' -> mode(CODE) ; CHAR : . -> more ;";
    let parser = "parser grammar P; options { tokenVocab = L; } page : (TEXT | code)* EOF ; code : OPEN (NAME | STRING | code)* '}' ;";
    assert_eq!(Grammar::imports(parser), ["L"]);
    let mut reading = with_files(parser, &[("L", lexer)]).unwrap();
    assert_eq!(
        reading.grammar.caveats()[0].message,
        "the lexer rule OPEN changes the lexer's mode"
    );
    for _ in 0..2 {
        assert_language(&reading, &["Hi }, {name \"}\" {x}} 1"], &["{1}", "{a", "{\"a}"]);
        reading.grammar = reading.grammar.transform(Transformation::ToBnf).grammar;
    }
    let missing = with_files(parser, &[]).unwrap_err();
    assert!(missing.message.contains("needs L.g4") && &parser[missing.span.range()] == "L");
    let faulty = with_files(parser, &[("L", "lexer grammar L;\nA : 'a' ) ;")]).unwrap_err();
    assert!(faulty.message.starts_with("in L.g4, line 2: expected `;`"), "{faulty}");
}

#[test]
fn a_grammar_replaces_the_rules_that_it_imports() {
    let files = [
        ("Base", "grammar Base; import Main, More; item : 'old' ; ID : [a-z]+ ;"),
        ("More", "lexer grammar More; WS : ' ' -> skip ;"),
    ];
    let main = "grammar Main; import Base; list : item+ ; item : KEY ID ; KEY : 'key' ;";
    let reading = with_files(main, &[files[0], files[1], ("Main", main)]).unwrap();
    assert_language(&reading, &["key old key keys"], &["old", "key key"]);
}

#[test]
fn case_is_ignored_for_a_grammar_or_a_rule() {
    let text = "grammar G; options { caseInsensitive = true; } s : 'été' ID? NOT? N? ;
        N options { caseInsensitive = false; } : '#n' ; ID : [a-c]+ ; NOT : ~[a-z#] ;";
    let reading = read(Antlr, text);
    for (input, is_sentence) in [("ÉTÉaBc1#n", true), ("été#N", false), ("étéZ", false)] {
        let reference = quartet_grammars::Reference::new(&reading.grammar).unwrap();
        assert_eq!(reference.parse(input).is_ok(), is_sentence, "{input}");
    }
}

#[test]
fn sets_have_escapes_and_unicode_properties() {
    let text = r"s : (A | B)+ ; A : [\]\-\u0041\u{1F600}+-] | '\uD83D\uDE01' ; B : [\p{Greek}] ~[\P{Nd}\uD800-\uDFFF] ;";
    assert_language(&read(Antlr, text), &["]-A😀+😁", "λ7"], &[",", "λx", "B"]);
}

#[test]
fn a_parser_rule_may_read_any_token_or_the_end() {
    let text = "file : line+ EOF ; line : 'a' ~(';' | 'a')* (';' | EOF) | 'b' . ; X : 'x' ;";
    assert_language(&read(Antlr, text), &["axb;ax", "a", "b;ba"], &["aa", "b", "ay"]);
    let printed = read(Antlr, "s : ~A* ; A : 'a' ; B : 'b' ; C : 'c' ;").grammar.to_string();
    assert!(printed.starts_with("s = { \"b\" | \"c\" } ;\n%reserve \"a\" ;"), "{printed}");
}

#[test]
fn a_predicate_and_a_guessed_start_are_named() {
    let reading = read(Antlr, "item : { isKeyword(\"x\") }? 'x' ; file : item+ EOF ;");
    assert_language(&reading, &["xx"], &[""]);
    let predicate =
        "the predicate `{ isKeyword(\"x\") }?` in item cannot be run, and is taken to be true";
    let start =
        "file is taken to be the start, as it reads a whole input; `--start RULE` chooses another";
    assert_eq!(warnings(&reading), [predicate, start]);
}

#[test]
fn a_shadowed_token_names_the_rule_that_takes_all_its_text() {
    let cause = |rules: &str| {
        let reading = read(Antlr, &format!("s : 'b' | LAST ; {rules}"));
        warnings(&reading).concat().replace("the token LAST can never match: ", "")
    };
    let all = "KEY : 'ln' | 'pi' ; NAME : [a-z:]+ ; LAST : [a-z]+ ;";
    assert_eq!(cause(all), "NAME comes first, and takes all its text");
    assert_eq!(cause("WS : ' '+ -> skip ; LAST : ' ' ;"), "WS comes first, and takes all its text");
    assert_eq!(
        cause("A : 'a' ; LAST : [ab] ;"),
        "the literal `b` and A come first, and between them take all its text"
    );
}

#[test]
fn rules_that_call_each_other_nest_in_many_ways_at_once() {
    let text = "s : ID* ; ID : [a-z]+ ; WS : ' ' -> skip ; fragment C : A | B ;
        A : '/*' (C | ~[*])*? '*/' -> skip ; B : '/*!' (C | ~[*])*? '*/' -> skip ;";
    let nested = |closed| format!("a {}1 {} b", "/*! ".repeat(60), "*/ ".repeat(closed));
    assert_language(&read(Antlr, text), &[&nested(60)], &[&nested(59), &nested(61)]);
    // Only the outermost comment knows how it must end.
    let text = "s : A ; A : '(' C* ')' ; fragment B : '(' C* ']' ; fragment C : A | B ;";
    let inner = "(".repeat(20) + &"])".repeat(10);
    assert_language(&read(Antlr, text), &[&format!("({inner})")], &[&format!("({inner}]")]);
}

#[test]
fn a_command_may_have_a_number_or_the_end() {
    let text = "s : I* ';' ; I : [a-z]+ ; N : [0-9] -> type(2) ; STOP : '#' -> type(EOF) ;
        WS : ' ' -> channel(2) ; TAB : '\\t' -> Skip ; SEMI : '.' -> channel(00), type(1) ;";
    assert_language(&read(Antlr, text), &["a 1\t;", "a.#b?"], &["a#;"]);
    let lexer =
        "lexer grammar L; tokens { X, Y } A : 'a' -> type(2) ; B : 'b' ; C : 'c' -> type(3) ;";
    let parser = "parser grammar P; options { tokenVocab = L /* here */ ; } s : Y B ;";
    assert_language(&with_files(parser, &[("L", lexer)]).unwrap(), &["ab", "ac"], &["cb"]);
}

#[test]
fn a_token_that_more_began_may_end_with_the_input() {
    let parser = "parser grammar P; options { tokenVocab = L; } s : TEXT ;";
    let lexer = "lexer grammar L; OPEN : '<' -> more, mode(IN) ; mode IN;
        TEXT : ('>' | EOF) -> mode(DEFAULT_MODE) ; CHAR : . -> more ;";
    let with = |lexer: &str| with_files(parser, &[("L", lexer)]).unwrap();
    assert_language(&with(lexer), &["<a>", "<a", "<"], &["<a><"]);
    assert_language(&with(&lexer.replace("| EOF", "")), &["<a>", "<a><b"], &["<a"]);
}

#[test]
fn the_properties_of_posix_and_of_antlr_are_known() {
    for (name, inside, outside) in [
        ("Alnum", "aé٣", "_"),
        ("Blank", " \t\u{a0}", "\n"),
        ("Graph", "a~€", " "),
        ("Print", "a €", "\t"),
        ("XDigit", "9fF", "g"),
        ("Control", "\t\u{ad}", " "),
        ("Extended_Pictographic", "★", "😀"),
    ] {
        let reading = read(Antlr, &format!(r"s : A ; A : [\p{{{name}}}]+ ;"));
        assert_language(&reading, &[inside], &[outside]);
    }
}

#[test]
fn a_rule_may_throw_and_have_options() {
    let text = "s[int n] returns [int v] throws java.io.IOException, E locals [int i]
        options { k = 2; a = b . c; } @init { } options { d = 'e'; } : 'a' ;";
    assert_language(&read(Antlr, text), &["a"], &[""]);
}

#[test]
fn a_lexers_action_gets_a_warning() {
    let reading = read(Antlr, "s : A { go(); } ; A : 'a' { } ; WS : ' ' { skip(); } ;");
    let wanted = "the action `{ skip(); }` in WS cannot be run, and whatever it does to the token is not done";
    assert_eq!(warnings(&reading), [wanted]);
}

#[test]
fn a_fault_is_an_error_with_its_place() {
    for (text, ending) in [
        ("s : t ;", "no rule is named `t` @ t"),
        ("s : A ; A : A 'a' | 'b' ;", "calls one that is @ A"),
        ("s : A ; A : 'a' -> pushMode(M) ;", "no mode is named `M` @ pushMode"),
        ("s : A ; A : [z-a] ;", "backwards @ [z-a"),
        ("s : A ; A : 'a' -> type(7) ;", "write its name @ type"),
        ("s : A ; A : ~'ab';", "@ 'ab'"),
        ("s : 'a' { open ;", "has no `}` @ {"),
        ("s : 'a' ; s : 'b' ;", "defined twice @ s"),
        ("lexer grammar L; A : 'a' ;", "give the parser grammar that names it @ "),
    ] {
        assert!(refusal(Antlr, text).ends_with(ending), "{}", refusal(Antlr, text));
    }
}
