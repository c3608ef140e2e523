//! Files for yacc and Bison.

use quartet_grammars::{Grammar, Notation, ReadOptions, Reference};

use crate::{grammar, rules};

const SHELL: &str = r#"
%{
  const char *mark = "%%";
%}
%define api.value.type {union { int n; }}
%code requires { struct Brace { char c = '}'; }; }
%token <std::vector<int>> NUM 300 "number"
%token ARROW "->" STOP 0 "end of file" SAY _("say")
%type <n> sum
%printer { print ($$); } <*>;
%left '+' '-'
%precedence SIGN
%start lines
%%
sum[total] : sum[left] '+' sum { $total = $left + $3; } /* } */
    | '-' { mark (); } sum %prec SIGN
    | NUM // no semicolon
lines : %empty | lines line ; | lines '\x21' ;
%token LATE "late";
line : SAY sum "->" LATE '\n' | error '\n' { yyerrok; }
%%
int main (void) { ' "
"#;

#[test]
fn declarations_actions_and_aliases_are_read() {
    let reading = Grammar::read_with(SHELL, &ReadOptions::default()).unwrap();
    assert_eq!((reading.notation, &reading.warnings[..]), (Notation::Yacc, &[][..]));
    assert_eq!(
        rules(&reading.grammar),
        r#"lines = ε | lines line | lines "!" ; sum = sum "+" sum | "-" sum %prec SIGN | "number" ; line = "say" sum "->" "late" "\n" | error "\n" ;"#
    );
    for grammar in [grammar(&reading.grammar.to_string()), reading.grammar] {
        let reference = Reference::new(&grammar).unwrap();
        assert_eq!(
            reference.parse("say -1 + 2 -> late \n").unwrap().to_string(),
            "(lines (lines ε) (line say (sum (sum - (sum 1)) + (sum 2)) -> late \n))"
        );
        assert_eq!(reference.parse("error\n").unwrap_err().expected, ["!", "<end>", "say"]);
    }
}

#[test]
fn what_bison_leaves_in_conflict_is_ambiguous_and_has_bisons_tree() {
    let text = "%left '+'\n%%\ne : e '+' e | e '-' e | e '?' e %prec '+' | 'n'";
    let reference = Reference::new(&grammar(text)).unwrap();
    for (input, tree) in [
        ("n - n - n", "(e (e n) - (e (e n) - (e n)))"),
        ("n ? n ? n", "(e (e n) ? (e (e n) ? (e n)))"),
    ] {
        let accepted = reference.accept(input).unwrap();
        assert!(accepted.ambiguous_part().is_some() && accepted.second_tree().is_some());
        assert_eq!(accepted.into_tree().to_string(), tree);
    }
}

#[test]
fn faults_have_their_places() {
    let mut options = ReadOptions::default();
    options.notation = Some(Notation::Yacc);
    for (text, place) in [
        ("%%\ns : 'a' { open", "{"),
        ("%%\ns : a + b", "+"),
        ("%token s\n%%\ns : 'a'", "s"),
        ("%start t\n%%\ns : 'a'", "t"),
        ("%left 'a'\n%right 'a'\n%%\ns : 'a'", "'a'"),
        ("%%\ns : 'a' %prec", "%prec"),
        ("%%\ns : '\\q'", "\\q"),
    ] {
        let error = Grammar::read_with(text, &options).unwrap_err();
        assert_eq!(&text[error.span.range()], place, "{error}");
    }
    let undeclared = Grammar::read_with("%%\ns : tail", &options).unwrap();
    assert!(undeclared.warnings[0].message.contains("`tail`"));
}
