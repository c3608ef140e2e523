//! The LR classes and tables.

use quartet_grammars::{END, Grammar, Lr, LrAction, LrClass, LrTable, Symbol};

use crate::{grammar, sentences::sentences};

/// How many of the four classes the grammar is in.
fn classes(text: &str) -> usize {
    let lr = Lr::new(&grammar(text));
    let verdicts = LrClass::ALL.map(|class| lr.is(class).unwrap());
    assert!(verdicts.is_sorted(), "{text}");
    verdicts.into_iter().filter(|&is| is).count()
}

#[test]
fn each_class_takes_more_grammars() {
    assert_eq!(classes("S -> ( S ) | x"), 4);
    assert_eq!(classes("S -> S , x | x"), 3);
    assert_eq!(classes("S -> L = R | R\nL -> * R | x\nR -> L"), 2);
    assert_eq!(classes("S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c"), 1);
    assert_eq!(classes("S -> a S a | b S b | ε"), 0);
    assert_eq!(classes("S -> S | x"), 0);
    // As in Bison, what derives no sentence is left out.
    assert_eq!(classes("S -> x | U\nU -> U U | x U"), 4);
}

#[test]
fn precedence_settles_what_it_does_in_bison() {
    let sum = r#"E = E "+" E | E "*" E | "-" E %prec "*" | "n" ;"#;
    assert_eq!(classes(&format!(r#"{sum} %left "+" ; %right "*" ;"#)), 3);
    assert_eq!(classes(&format!(r#"{sum} %nonassoc "+" ; %left "*" ;"#)), 3);
    assert_eq!(classes(&format!(r#"{sum} %precedence "+" ; %left "*" ;"#)), 0);
    assert_eq!(classes(&format!(r#"{sum} %left "*" ;"#)), 0);
    assert_eq!(classes(r#"E = E "?" E ":" E | "n" ; %right "?" ;"#), 0);
}

#[test]
fn a_conflict_has_an_input_that_reaches_it() {
    let lr = Lr::new(&grammar("S -> if c S | if c S else S | x"));
    let table = lr.table(LrClass::Lr1).unwrap();
    let [conflict] = &Vec::from_iter(table.conflicts())[..] else { panic!() };
    let example = table.example(conflict).unwrap();
    let names = example.read.iter().chain([&example.next]);
    let names = Vec::from_iter(names.map(|&it| lr.bnf().name(Symbol::Terminal(it))));
    assert_eq!((names.join(" "), conflict.has_shift()), ("if c if c x else".into(), true));
}

/// Parses by a table without conflicts.
fn accepts(lr: &Lr, table: &LrTable<'_>, word: &[usize]) -> bool {
    let (mut stack, mut at) = (vec![0], 0);
    loop {
        let row = table.row(stack[stack.len() - 1]);
        match row.get(word.get(at).unwrap_or(&END)).map(|actions| actions[0]) {
            None => return false,
            Some(LrAction::Accept) => return at == word.len(),
            Some(LrAction::Shift(next)) => (_, at) = (stack.push(next), at + 1),
            Some(LrAction::Reduce(production)) => {
                let production = &lr.bnf().productions()[production];
                stack.truncate(stack.len() - production.symbols.len());
                let mut steps = table.steps(stack[stack.len() - 1]);
                stack
                    .push(steps.find(|it| it.0 == Symbol::Nonterminal(production.head)).unwrap().1);
            }
        }
    }
}

#[test]
fn a_table_without_conflicts_accepts_just_the_sentences() {
    let (mut rng, mut tables) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..150 {
        let symbols = ["A", "B", "C", "\"a\"", "\"b\"", "\"a\"", "\"b\""];
        let mut body =
            || Vec::from_iter((0..rng.usize(..4)).map(|_| symbols[rng.usize(..7)])).join(" ");
        let rules = ["A", "B", "C"].map(|name| format!("{name} = {} | {} ;", body(), body()));
        let grammar =
            Grammar::read(&(rules.join("\n") + "%reserve \"a\" \"b\" ; %start A ;")).unwrap();
        let (lr, sentences) = (Lr::new(&grammar), sentences(&grammar, 4));
        for class in LrClass::ALL {
            let table = lr.table(class).unwrap();
            assert_eq!(lr.is(class), Some(table.conflicts().next().is_none()), "{grammar}");
            for number in (1..32_usize).filter(|_| lr.is(class) == Some(true)) {
                let word = Vec::from_iter((0..number.ilog2()).map(|bit| 1 + (number >> bit & 1)));
                let names = Vec::from_iter(word.iter().map(|&it| &*grammar.terminals()[it].name));
                assert_eq!(accepts(&lr, &table, &word), sentences.contains(&names), "{grammar}");
            }
            tables += usize::from(lr.is(class) == Some(true));
        }
    }
    assert!(tables > 100, "{tables}");
}
