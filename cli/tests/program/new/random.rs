//! Random grammars whose tokens overlap, with left recursion and precedence.

use fastrand::Rng;
use quartet_codegen::Plan;
use quartet_grammars::{Analysis, Grammar, ReadOptions};

const LITERALS: &str = "< <= << <<= = == - -- -> . .. / * ( ) a ab if iff in e 0 0x";

const PATTERNS: [&str; 18] = [
    "[a-z]+",
    "[a-z][a-z0-9]*",
    "[a-z]+(-[a-z]+)*",
    "[a-z]*z",
    "[0-9]+",
    "-?[0-9]+",
    r"[0-9]+|[0-9]+\.[0-9]+",
    r"[0-9]*\.[0-9]+(e-?[0-9]+)?",
    "[0-9a-f]+",
    "0x[0-9a-f]{1,4}",
    "a|ab|abc",
    "(ab)*a",
    "(a|ab)(c|bcd)",
    "<[a-z]+>",
    "<.*?>",
    "[<=>]{2,3}",
    r#""([^"\\]|\\.)*""#,
    r"(?i:if)(?-u:\b)!?",
];

const DIRECTIVES: [&str; 6] = [
    "",
    "",
    "%ignore-case ;",
    r"%skip /[ \n]+|--[^\n]*/ ;",
    r"%skip /[ \n]+|\/\*.*?\*\// ;",
    r"%skip /[ \n]|\(\*([^*]|\*+[^*)])*\*+\)/ ;",
];

pub(crate) fn grammar(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    std::iter::repeat_with(|| draft(rng)).find(|text| is_sound(text)).unwrap()
}

fn draft(rng: &mut Rng) -> String {
    let patterns = rng.choose_multiple(PATTERNS, 3);
    let mut tokens = rng.choose_multiple(LITERALS.split(' ').map(|text| format!("{text:?}")), 9);
    tokens.extend(["p0", "p1", "p2"].map(String::from));
    let rules = rng.usize(2..=4);
    let mut text = "S = R0 | \"@\" E ;\n".to_owned();
    for rule in 0..rules {
        let (body, tail) = (choice(rng, &tokens, rules, 2), choice(rng, &tokens, rules, 0));
        let recursion = match rng.usize(..4) {
            0 => format!(" | R{rule} {tail}"),
            1 => format!(" | R{} {tail}", rng.usize(..rules)),
            _ => String::new(),
        };
        text += &format!("R{rule} = {body}{recursion} ;\n");
    }
    text += &operators(rng);
    for (index, pattern) in patterns.iter().enumerate() {
        text += &format!("p{index} = /{pattern}/ ;\n");
    }
    text + rng.choice(DIRECTIVES).unwrap()
}

/// A rule with operators before, between and after its operands, at random levels.
fn operators(rng: &mut Rng) -> String {
    let mut marks = ["+", "%", "^", "&", "~", "!", "?", "#"].map(|mark| format!("{mark:?}"));
    rng.shuffle(&mut marks);
    let [a, b, c, d, e, f, g, h] = &marks;
    let mut text = format!(
        "E = E {a} E | E ( {b} | {c} ) E | {d} E | {a} E %prec {e} | E {e} | E {f} E \":\" E %prec {f} \
         | Infix | \"[\" E \"]\" | p0 ;\nInfix = E Op E ;\nOp = {g} | {h} ;\n"
    );
    rng.shuffle(&mut marks);
    let mut rest = &marks[..];
    while !rest.is_empty() {
        let level;
        (level, rest) = rest.split_at(rng.usize(1..=rest.len().min(2)));
        let grouping = rng.choice(["left", "left", "left", "right", "right", "nonassoc"]).unwrap();
        text += &format!("%{grouping} {} ;\n", level.join(" "));
    }
    text
}

fn choice(rng: &mut Rng, tokens: &[String], rules: usize, depth: usize) -> String {
    let item = |rng: &mut Rng| match rng.usize(..if depth == 0 { 10 } else { 13 }) {
        0..8 => rng.choice(tokens).unwrap().clone(),
        8..10 => format!("R{}", rng.usize(..rules)),
        _ => {
            let brackets = ["[ ]", "{ }", "( )", "( )+", "( ){2,3}"];
            let (open, close) = rng.choice(brackets).unwrap().split_once(' ').unwrap();
            format!("{open} {} {close}", choice(rng, tokens, rules, depth - 1))
        }
    };
    let alternatives = (0..rng.usize(1..=1 + depth)).map(|_| match rng.usize(..8) {
        0 => "ε".to_owned(),
        _ => (0..rng.usize(1..=3)).map(|_| item(rng)).collect::<Vec<_>>().join(" "),
    });
    alternatives.collect::<Vec<_>>().join(" | ")
}

/// With one tree for each sentence, a use for every rule, and no token that can never match.
fn is_sound(text: &str) -> bool {
    let Ok(grammar) = Grammar::read(text) else { return false };
    let analysis = Analysis::new(&grammar);
    analysis.unreachable().is_empty()
        && analysis.unproductive().is_empty()
        && grammar.terminals().len() > 8
        && Grammar::read_with(text, &ReadOptions::default()).unwrap().warnings.is_empty()
        && Plan::new(&grammar).is_ok_and(|plan| plan.notes.is_empty())
}
