//! Precedence: the trees that it gives, what the report says of it, and its levels as rules.

use fastrand::Rng;
use quartet_grammars::{
    Analysis, Grammar, Grouping, Reference,
    Transformation::{LeftFactor, RemoveLeftRecursion, ToBnf, WriteLevels},
};

use crate::{grammar, rules};

#[derive(Clone, Copy, PartialEq)]
enum Fix {
    Prefix,
    Infix,
    Postfix,
}

/// Later ones bind tighter. A prefix operator may be spelled like an infix one.
#[derive(Clone, Copy)]
struct Operator {
    mark: char,
    fix: Fix,
    level: usize,
    grouping: Grouping,
}

fn table(rng: &mut Rng, is_antlr: bool) -> Vec<Operator> {
    let (mut marks, mut table) = ("+-*/^!~@&".chars(), Vec::<Operator>::new());
    for level in 0..rng.usize(1..=4) {
        // ANTLR has one alternative on a level, and no `%nonassoc`.
        let groupings = [Grouping::Left, Grouping::Right, Grouping::Neither];
        let grouping = groupings[rng.usize(..if is_antlr { 2 } else { 3 })];
        for _ in 0..if is_antlr { 1 } else { rng.usize(1..=2) } {
            let fix = [Fix::Prefix, Fix::Infix, Fix::Infix, Fix::Postfix][rng.usize(..4)];
            let is_free = |mark| table.iter().filter(|it| it.mark == mark).count() == 1;
            let shared = table.iter().find(|it| it.fix == Fix::Infix && is_free(it.mark));
            let shared = shared.filter(|_| fix == Fix::Prefix && rng.bool()).map(|it| it.mark);
            table.push(Operator { mark: shared.or(marks.next()).unwrap(), fix, level, grouping });
        }
    }
    table
}

fn alternative(it: &Operator) -> String {
    match it.fix {
        Fix::Prefix => format!("'{}' e", it.mark),
        Fix::Infix => format!("e '{}' e", it.mark),
        Fix::Postfix => format!("e '{}'", it.mark),
    }
}

/// Our notation and Bison's differ here only in their punctuation.
fn with_levels(table: &[Operator], is_bison: bool) -> String {
    let mut text = String::new();
    for level in table.chunk_by(|one, next| one.level == next.level) {
        text += ["%left", "%right", "%nonassoc"][level[0].grouping as usize];
        for it in level {
            text += &match it.fix {
                Fix::Prefix => format!(" P{}", u32::from(it.mark)),
                _ => format!(" '{}'", it.mark),
            };
        }
        text += if is_bison { "\n" } else { " ;\n" };
    }
    text += if is_bison { "%%\ne : '(' e ')' | 'n'" } else { "e = '(' e ')' | 'n'" };
    for it in table {
        text += &format!(" | {}", alternative(it));
        if it.fix == Fix::Prefix {
            text += &format!(" %prec P{}", u32::from(it.mark));
        }
    }
    text + " ;\n"
}

fn for_antlr(table: &[Operator]) -> String {
    let line = |it: &Operator| match it.grouping {
        Grouping::Right => format!("<assoc=right> {} | ", alternative(it)),
        _ => format!("{} | ", alternative(it)),
    };
    let alternatives: String = table.iter().rev().map(line).collect();
    format!("grammar G;\ne : {alternatives} '(' e ')' | 'n' ;\n")
}

fn expression(rng: &mut Rng, table: &[Operator], size: usize) -> String {
    let it = table[rng.usize(..table.len())];
    let left = rng.usize(..size.max(1));
    let nests = rng.usize(..8) == 0;
    let mut part = |size| expression(rng, table, size);
    match it.fix {
        _ if size == 0 => "n".into(),
        _ if nests => format!("({})", part(size - 1)),
        Fix::Prefix => format!("{}{}", it.mark, part(size - 1)),
        Fix::Infix => format!("{}{}{}", part(left), it.mark, part(size - 1 - left)),
        Fix::Postfix => format!("{}{}", part(size - 1), it.mark),
    }
}

/// Precedence climbing, for the operand of `before`. `None` where two operators cannot meet.
fn climb(table: &[Operator], rest: &mut &str, before: Option<&Operator>) -> Option<String> {
    let find = |rest: &str, is_prefix| {
        table.iter().find(|it| rest.starts_with(it.mark) && (it.fix == Fix::Prefix) == is_prefix)
    };
    let (first, prefix) = (&rest[..1], find(rest, true));
    *rest = &rest[1..];
    let mut tree = match first {
        "n" => "(e n)".to_owned(),
        "(" => format!("(e ( {} ))", climb(table, rest, None).inspect(|_| *rest = &rest[1..])?),
        _ => format!("(e {first} {})", climb(table, rest, prefix)?),
    };
    while let Some(next) = find(rest, false) {
        match before.map(|it| (it.level.cmp(&next.level), it.grouping)) {
            Some((std::cmp::Ordering::Equal, Grouping::Neither)) => return None,
            Some((std::cmp::Ordering::Equal, Grouping::Left)) => break,
            Some((std::cmp::Ordering::Greater, _)) => break,
            _ => *rest = &rest[1..],
        }
        tree = match next.fix {
            Fix::Infix => format!("(e {tree} {} {})", next.mark, climb(table, rest, Some(next))?),
            _ => format!("(e {tree} {})", next.mark),
        };
    }
    Some(tree)
}

#[test]
fn random_tables_give_the_trees_of_precedence_climbing() {
    let (mut rng, mut refused) = (Rng::with_seed(1), 0);
    for round in 0..150 {
        let table = table(&mut rng, round % 3 == 2);
        let text = [with_levels(&table, false), with_levels(&table, true), for_antlr(&table)];
        let (text, read) = (&text[round % 3], grammar(&text[round % 3]));
        let same_trees = [read.clone(), grammar(&read.to_string())];
        let same_inputs =
            [WriteLevels, ToBnf, RemoveLeftRecursion].map(|it| read.transform(it).grammar);
        let same_trees = same_trees.map(|it| Reference::new(&it).unwrap());
        let same_inputs = same_inputs.map(|it| Reference::new(&it).unwrap());
        for size in (0..24).map(|case| case % 8) {
            let input = expression(&mut rng, &table, size);
            let expected = climb(&table, &mut &*input, None);
            refused += usize::from(expected.is_none());
            for reference in &same_trees {
                let accepted = reference.accept(&input).ok();
                assert_eq!(
                    accepted.as_ref().and_then(|it| it.ambiguous_part()),
                    None,
                    "{input}\n{text}"
                );
                assert_eq!(
                    accepted.map(|it| it.into_tree().to_string()),
                    expected,
                    "{input}\n{text}"
                );
            }
            for reference in &same_inputs {
                assert_eq!(reference.check(&input).is_ok(), expected.is_some(), "{input}\n{text}");
            }
        }
    }
    assert!(refused > 50, "{refused}");
}

const SUMS: &str = r#"E = E ( "+" | "*" ) E | E "^" E | "-" E %prec minus | "n" ;
    %left "+" ; %left "*" ; %left minus ; %right "^" ;"#;

#[track_caller]
fn tree(text: &str, input: &str) -> String {
    let reference = Reference::new(&grammar(text)).unwrap();
    let accepted = reference.accept(input).unwrap();
    assert_eq!(accepted.ambiguous_part(), None);
    accepted.into_tree().to_string()
}

#[test]
fn a_choice_of_operators_may_have_several_levels() {
    assert_eq!(tree(SUMS, "n + n * n"), "(E (E n) + (E (E n) * (E n)))");
    let draft = r#"E = E Op E | "n" ; Op = "+" | "*" ; %left "+" ; %left "*" ;"#;
    assert_eq!(tree(draft, "n * n + n"), "(E (E (E n) (Op *) (E n)) (Op +) (E n))");
}

#[test]
fn an_operator_may_have_a_rule_of_its_own() {
    let text = r#"E = Sum | Product | "n" ; Sum = E "+" E ; Product = E "*" E ;
        %left "+" ; %left "*" ;"#;
    assert_eq!(tree(text, "n + n * n"), "(E (Sum (E n) + (E (Product (E n) * (E n)))))");
}

#[test]
fn precedence_settles_a_dangling_else() {
    let text = r#"S = "if" S | "if" S "else" S | "do" S | "x" | "x" "y" ;
        %nonassoc "if" ; %nonassoc "else" ;"#;
    assert_eq!(tree(text, "if do if x else x"), "(S if (S do (S if (S x) else (S x))))");
    assert_eq!(Analysis::new(&grammar(text)).find_ambiguity(), None);
}

#[test]
fn a_grammar_over_characters_has_precedence_too() {
    let text = r#"E = E "*" E | E "**" E | /[0-9]/ ; %left "*" ; %right "**" ; %characters ;"#;
    assert_eq!(tree(text, "1**2**3*4"), "(E (E (E 1) * * (E (E 2) * * (E 3))) * (E 4))");
}

#[test]
fn the_error_after_a_nonassoc_operator_does_not_expect_another() {
    let text = r#"E = E "<" E | E "+" E | "n" ; %nonassoc "<" ; %left "+" ;"#;
    let error = Reference::new(&grammar(text)).unwrap().parse("n < n < n").unwrap_err();
    assert_eq!(error.to_string(), "at byte 6: expected + <end>");
}

#[test]
fn long_chains_parse() {
    let reference = Reference::new(&grammar(SUMS)).unwrap();
    for link in ["n+", "n^", "-", "n*-n^n+"] {
        let tree = reference.parse(&(link.repeat(20_000 / link.len()) + "n")).unwrap();
        assert!(tree.nodes().len() > 30_000);
    }
}

#[test]
fn the_analysis_says_what_is_settled_and_finds_what_is_not() {
    assert_eq!(Analysis::new(&grammar(SUMS)).find_ambiguity(), None);
    let analysis = Analysis::new(&grammar(r#"E = E "+" E | E "*" E | "n" ; %left "+" ;"#));
    let [settled] = analysis.settled() else { panic!("{:?}", analysis.settled()) };
    assert_eq!((settled.productions, settled.grouping), ([0, 0], Grouping::Left));
    let ambiguity = analysis.find_ambiguity().unwrap();
    assert!(ambiguity.sentence.contains('*'), "{}", ambiguity.sentence);
    assert_eq!(
        ambiguity.derivations.map(|derivation| derivation.len()),
        [ambiguity.terminals.len(); 2]
    );
}

#[test]
fn the_levels_are_written_out_as_in_the_lecture() {
    let text = r#"E = E "+" E | E "*" E | "(" E ")" | "n" ; %left "+" ; %left "*" ;"#;
    let result = grammar(text).transform_in_steps(WriteLevels);
    assert_eq!(
        rules(&result.grammar),
        r#"E = E "+" E_1 | E_1 ; E_1 = E_1 "*" E_2 | E_2 ; E_2 = "(" E ")" | "n" ;"#
    );
    assert_eq!((result.grammar.has_precedence(), result.rewrites.len()), (false, 1));
    let cured = grammar(SUMS).transform(RemoveLeftRecursion).grammar.transform(LeftFactor).grammar;
    assert!(Analysis::new(&cured).left_recursion().is_empty());
}

#[test]
fn faults_in_the_declarations_have_their_places() {
    for (text, place, words) in [
        (r#"E = E "+" E %prec up | "n" ; %start E ;"#, "up", "has no level"),
        (r#"E = E "+" E | "n" ; %left PLUS ;"#, "PLUS", "nothing defines"),
        (r#"E = E "+" E | "n" ; %left "+" ; %right '+' ;"#, "'+'", "already"),
        (r#"E = E "+" E | "n" ; %left E ;"#, "E", "not a rule"),
        (r#"E = ( "-" E %prec "-" ) | "n" ;"#, "%prec", "inside brackets"),
        (r#"E = "-" E %prec ;"#, "%prec", "LEVEL"),
    ] {
        let error = Grammar::read(&format!("{text}\n%course ;")).unwrap_err();
        assert_eq!(&text[error.span.range()], place, "{error}");
        assert!(error.message.contains(words), "{error}");
    }
}

#[test]
fn too_many_levels_are_refused() {
    let alternatives: String = (0..900).map(|level| format!("E 'o{level}' E | ")).collect();
    let levels: String = (0..900).map(|level| format!("%left 'o{level}' ;")).collect();
    let error = Grammar::read(&format!("E = {alternatives} 'n' ; {levels}")).unwrap_err();
    assert!(error.message.contains("too many levels"), "{error}");
}
