//! Marking a student's sets and table.

use quartet_grammars::{Analysis, Entry, Grammar, Question, Symbol};

use crate::grammar;

const CALLS: &str = "E -> T E'\nE' -> , T E' | ε\nT -> ( E ) | id";

#[test]
fn right_answers_are_read_however_they_are_typed() {
    let sheets = [
        ("FIRST(E) = { (, id }\nFIRST(E') = { ,, ε }\nFOLLOW(T) = { ,, ), $ }", 3),
        ("First(E)={(,id}\nfirst(E’) : {',', epsilon}\n- Follow(T) = {\",\" , \")\" , EOF};", 3),
        ("FIRST(T E') = ( id\nFOLLOW(T) = ) , <end>\nFIRST(E') = { , }", 3),
        ("1. FIRST(E) = FIRST(T) =\t{ (, id },  FOLLOW(E) = { ), $ }", 3),
        ("Name: Ada\nnullable = { E' }\nnullable(T) = no", 4),
        ("M[T, (] = T -> ( E )\nM[E', )] = E' → ε\nM(E', ,) = ,TE'\nM[E, id] = 1\nM[E, )] =", 5),
        ("| | nullable | FIRST | FOLLOW |\n|---|---|---|---|\n| E' | yes | , | ) $ |", 3),
        ("\tid\t(\t)\t,\t$\r\nE'\t\t\t3\t2\tε\r\nT\tT -> id\t4\r\n", 10),
    ];
    for (sheet, answers) in sheets {
        let marking = Analysis::new(&grammar(CALLS)).mark(sheet);
        assert!(marking.marks.iter().all(|mark| mark.is_right()), "{sheet}\n{marking:?}");
        assert_eq!((marking.marks.len(), marking.unreadable.len()), (answers, 0), "{sheet}");
    }
}

#[test]
fn each_fault_is_named() {
    let sheet = "FIRST(E) = { id, ε, idd }\nFIRST(E') = { , }\nM[T, id] = 4\nFOLLOW(X) = { $ }";
    let marking = Analysis::new(&grammar(CALLS)).mark(sheet);
    assert_eq!(marking.marks[0].extra, [Entry::Empty, Entry::Other("idd".into())]);
    assert_eq!(marking.marks[1].missing[0].entry, Entry::Empty);
    assert_eq!(marking.marks[2].missing[0].entry, Entry::Production(4));
    assert_eq!(marking.marks[2].extra, [Entry::Production(3)]);
    assert_eq!(marking.unreadable[0].message, "the grammar has no rule `X`");
    assert!(marking.unanswered.contains(&Question::First(vec![Symbol::Nonterminal(2)])));
}

#[test]
fn each_missing_token_has_a_derivation_that_puts_it_there() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let symbols = ["A", "B", "C", "\"a\"", "\"b\""];
        let mut body =
            || Vec::from_iter((0..rng.usize(..4)).map(|_| symbols[rng.usize(..5)])).join(" ");
        let rules = ["A", "B", "C"].map(|name| format!("{name} = {} | {} ;", body(), body()));
        let analysis = Analysis::new(&Grammar::read(&(rules.join("\n") + "%start A ;")).unwrap());
        let is_step = |from: &[Symbol], to: &[Symbol]| {
            let mut all = analysis.bnf().productions().iter();
            all.any(|it| {
                let mut places =
                    (0..from.len()).filter(|&at| from[at] == Symbol::Nonterminal(it.head));
                places.any(|at| [&from[..at], &it.symbols, &from[at + 1..]].concat() == to)
            })
        };
        let sheet = ["A", "B", "C"].map(|it| format!("FIRST({it}) = {{}}\nFOLLOW({it}) = {{}}\n"));
        for mark in analysis.mark(&(sheet.concat() + "nullable = {}")).marks {
            for missing in mark.missing {
                let forms = &missing.derivations[0];
                assert!(forms.windows(2).all(|pair| is_step(&pair[0], &pair[1])), "{rules:?}");
                let last = [&forms[forms.len() - 1][..], &[Symbol::Terminal(0)]].concat();
                let shows = match (&mark.question, missing.entry) {
                    (&Question::Follow(rule), Entry::Token(it)) => last
                        .windows(2)
                        .any(|pair| pair == [Symbol::Nonterminal(rule), Symbol::Terminal(it)]),
                    (Question::First(form), Entry::Token(it)) => {
                        forms[0] == *form && last[0] == Symbol::Terminal(it)
                    }
                    _ => last.len() == 1,
                };
                assert!(shows, "{rules:?} {:?} {forms:?}", mark.question);
            }
        }
    }
}
