//! Holds every token to the reference lexer, without compiling any code.

use fastrand::Rng;
use quartet_grammars::{Lexer, TokenKind};

use super::*;

const LETTERS: [&str; 5] = ["a", "b", "0", "-", " "];

/// What is left of `text` after `peg`.
fn run<'t>(peg: &Peg, text: &'t str) -> Option<&'t str> {
    match peg {
        Peg::Text(wanted) => text.strip_prefix(wanted),
        Peg::AnyCase(wanted) => {
            let (start, rest) = text.split_at_checked(wanted.len())?;
            start.eq_ignore_ascii_case(wanted).then_some(rest)
        }
        Peg::Set(chars) => text.strip_prefix(|c| chars.contains(c)),
        Peg::End => text.is_empty().then_some(text),
        Peg::Sequence(parts) => parts.iter().try_fold(text, |rest, part| run(part, rest)),
        Peg::Choice(parts) => parts.iter().find_map(|part| run(part, text)),
        Peg::Repeat { body, min, max } => {
            let rests = std::iter::successors(Some(text), |rest| run(body, rest));
            rests.take(max.unwrap_or(text.len()) + 1).skip(*min).last()
        }
        Peg::Part(_, body) => run(body, text),
        Peg::Ahead(body) => run(body, text).map(|_| text),
        Peg::Not(body) => run(body, text).is_none().then_some(text),
    }
}

/// Whether a token matches when it is asked for alone, as pest does.
fn wins(tokens: &Tokens, id: TokenId, text: &str) -> bool {
    let Token { body, yields_to, .. } = &tokens[id];
    run(body, text).is_some() && !yields_to.iter().any(|&rival| wins(tokens, rival, text))
}

fn regex(rng: &mut Rng, depth: usize) -> String {
    let pick = rng.usize(..if depth == 0 { 2 } else { 8 });
    let mut part = || regex(rng, depth.saturating_sub(1));
    match pick {
        0 => rng.choice(LETTERS).unwrap().to_owned(),
        1 => rng.choice(["[ab]", "[a0]", "[^a]", "[ab0]", "ab", "(?i:a)"]).unwrap().to_owned(),
        2..=4 => part() + &part(),
        5 => format!("({}|{})", part(), part()),
        _ => {
            let body = part();
            let postfix = ["*", "+", "+", "?", "{1,2}", "{2}", "*?", r"+(?-u:\b)"];
            format!("({body}){}", rng.choice(postfix).unwrap())
        }
    }
}

fn text(rng: &mut Rng, longest: usize) -> String {
    (0..rng.usize(1..=longest)).map(|_| rng.choice(LETTERS).unwrap()).collect()
}

#[test]
fn each_token_matches_just_where_the_reference_lexer_chooses_it() {
    let rounds = std::env::var("QUARTET_RANDOM_GRAMMARS").map_or(150, |n| n.parse().unwrap());
    let mut refused = 0;
    for seed in 0..rounds {
        let rng = &mut Rng::with_seed(seed);
        let (one, two) = (text(rng, 2), text(rng, 3));
        let [p, q, skip] = [3, 3, 2].map(|depth| regex(rng, depth));
        let case = if seed % 4 == 0 { "%ignore-case ;" } else { "" };
        let source =
            format!("S = {one:?} {two:?} p q ; p = /{p}/ ; q = /{q}/ ; %skip /{skip}/ ; {case}");
        let Ok(grammar) = Grammar::read(&source) else { continue };
        let Ok(tokens) = Tokens::of(&grammar, &mut Names::of_functions()) else {
            refused += 1;
            continue;
        };
        let lexer = Lexer::new(&grammar).unwrap();
        for round in 0..80 {
            let input = text(rng, 8).replacen('a', "A", usize::from(round % 8 == 0));
            let first = lexer.tokens(&input).next().unwrap();
            let winner = match first.kind {
                TokenKind::Skipped => Some(grammar.terminals().len()),
                _ => first.terminal(),
            };
            let right = winner.map(|token| (TokenId::new(token), first.span.end()));
            let read =
                |&id: &TokenId| Some((id, input.len() - run(&tokens[id].body, &input)?.len()));
            assert_eq!(tokens.order.iter().find_map(read), right, "{input:?} in {source}");
            let alone = tokens.order.iter().filter(|&&id| wins(&tokens, id, &input));
            assert!(alone.copied().eq(right.map(|it| it.0)), "{input:?} in {source}");
        }
    }
    assert!(refused * 10 < rounds, "{refused} of {rounds} were refused");
}

#[test]
fn a_pattern_keeps_its_shape_only_if_that_finds_the_longest_match() {
    let keeps =
        |regex| direct::direct(&Pattern::of_regex(regex, Span::default()).unwrap()).is_some();
    for regex in [r"-?(0|[1-9][0-9]*)(\.[0-9]+)?", r"\r\n|\r|\n", r#""([^"\\]|\\.)*""#] {
        assert!(keeps(regex), "{regex}");
    }
    for regex in ["a|ab", "[a-z]*z", "a?ab", "(ab)*a", "<.*?>", "a*"] {
        assert!(!keeps(regex), "{regex}");
    }
}
