//! Labels are kept wherever a rule is, and change no tree.

use quartet_grammars::{Grammar, ReadOptions, Reference};

fn first_rule(grammar: &Grammar) -> String {
    let printed = Grammar::read(&grammar.to_string()).unwrap();
    assert_eq!(printed.to_string(), grammar.to_string());
    grammar.display_rule(0).to_string()
}

#[test]
fn labels_survive_printing_and_change_no_tree() {
    let grammar = Grammar::read(
        r#"E = l:E op:( "+" | "-" ) r:E %as Sum | "-" E %as Minus %prec "+" | all:"n"+ ; %left "+" "-" ;"#,
    );
    let grammar = grammar.unwrap();
    assert_eq!(
        first_rule(&grammar.explicit()),
        r#"E = l:E ( op:"+" | op:"-" ) r:E %as Sum | "-" E %prec "+" %as Minus | all:"n"+ ;"#
    );
    let tree = Reference::new(&grammar).unwrap().parse("n + n").unwrap();
    assert_eq!(tree.to_string(), "(E (E n) + (E n))");
}

#[test]
fn antlr_labels_are_kept() {
    let text = "grammar G; s : a=~('x'|'y') (',' b+=t)* EOF # Many | 'x' 'y' # Two ; t : 'z' ;";
    assert_eq!(
        first_rule(&Grammar::read(text).unwrap()),
        r#"s = ( a:"," | a:"z" ) { "," b:t } %as Many | "x" "y" %as Two ;"#
    );
}

#[test]
fn a_rule_that_is_laid_over_brings_its_own_labels_and_leaves_the_others() {
    let read = |rule: &str| {
        let mut options = ReadOptions::default();
        options.rules = vec![rule.into()];
        first_rule(&Grammar::read_with(r#"S = a:T "," ; T = "t" ;"#, &options).unwrap().grammar)
    };
    assert_eq!(read(r#"T = /[a-z]/ ;"#), r#"S = a:T "," ;"#);
    assert_eq!(read(r#"S = "," b:T %as B ;"#), r#"S = "," b:T %as B ;"#);
}

#[test]
fn a_colon_among_unquoted_marks_is_still_a_terminal() {
    let grammar = Grammar::read(r#"Pair = key:key ; key = "k" ;"#).unwrap();
    assert!(Reference::new(&grammar).unwrap().parse("k : k").is_ok());
}
