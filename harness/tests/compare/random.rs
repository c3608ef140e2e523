//! Random pairs of grammars, held against every short word.

use std::collections::BTreeSet;

use fastrand::Rng;
use quartet_grammars::{Grammar, Transformation};
use quartet_harness::{Key, Side, Verdict};

/// Rules `A`, `B`, … over the tokens `a`, `b`, …, each as its alternatives.
type Rules = Vec<Vec<String>>;

const LONGEST: usize = 7;

/// `QUARTET_PAIRS=1000 cargo test --release …` makes a longer run.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("QUARTET_PAIRS").map_or(usual, |pairs| pairs.parse().unwrap())
}

fn name(rule: usize) -> char {
    char::from(b'A' + rule as u8)
}

fn symbol(rules: usize, rng: &mut Rng) -> char {
    if rng.u8(..5) < 2 { name(rng.usize(..rules)) } else { rng.char('a'..='c') }
}

/// A grammar that has some sentences.
fn random(rng: &mut Rng) -> Rules {
    loop {
        let count = rng.usize(2..=4);
        let mut body = || (0..rng.usize(..=3)).map(|_| symbol(count, rng)).collect();
        let rules: Rules = (0..count).map(|at| (0..2 + at % 2).map(|_| body()).collect()).collect();
        if words(&rules).len() > 3 {
            return rules;
        }
    }
}

fn grammar(rules: &Rules) -> Grammar {
    let symbol = |c: char| if c.is_uppercase() { format!("{c} ") } else { format!("\"{c}\" ") };
    let rule = |(at, bodies): (usize, &Vec<String>)| {
        let bodies = bodies.iter().map(|body| String::from_iter(body.chars().map(symbol)));
        format!("{} = {} ;\n", name(at), Vec::from_iter(bodies).join("| "))
    };
    crate::grammar(&(String::from_iter(rules.iter().enumerate().map(rule)) + "%start A ;"))
}

/// Every sentence of up to `LONGEST` tokens, straight from the definition.
fn words(rules: &Rules) -> BTreeSet<String> {
    let mut known = vec![BTreeSet::<String>::new(); rules.len()];
    loop {
        let before: usize = known.iter().map(BTreeSet::len).sum();
        for (rule, body) in (0..rules.len()).flat_map(|at| rules[at].iter().map(move |it| (at, it)))
        {
            let mut starts = BTreeSet::from([String::new()]);
            for symbol in body.chars() {
                let mut ends = match symbol {
                    'A'..='Z' => Vec::from_iter(known[symbol as usize - 'A' as usize].clone()),
                    _ => vec![symbol.to_string()],
                };
                ends.sort_by_key(String::len);
                let longer = |start: &String| {
                    let fitting = ends.iter().take_while(|end| start.len() + end.len() <= LONGEST);
                    Vec::from_iter(fitting.map(|end| start.clone() + end))
                };
                starts = starts.iter().flat_map(longer).collect();
            }
            known[rule].extend(starts);
        }
        if known.iter().map(BTreeSet::len).sum::<usize>() == before {
            return known.swap_remove(0);
        }
    }
}

/// One alternative, as its rule and its place there.
fn pick(rules: &Rules, rng: &mut Rng) -> (usize, usize) {
    let rule = rng.usize(..rules.len());
    (rule, rng.usize(..rules[rule].len()))
}

/// Renames rules, writes one out where it is used, or names a part of one.
fn reword(rules: &mut Rules, rng: &mut Rng) {
    let (rule, index) = pick(rules, rng);
    let body = rules[rule][index].clone();
    match (rng.u8(..3), rng.choice(Vec::from_iter(body.match_indices(char::is_uppercase)))) {
        (0, _) => {
            let [one, other] = [0; 2].map(|_| rng.usize(1..rules.len()));
            rules.swap(one, other);
            let swapped = |c| {
                [(one, other), (other, one)]
                    .iter()
                    .find(|it| name(it.0) == c)
                    .map_or(c, |it| name(it.1))
            };
            rules.iter_mut().flatten().for_each(|it| *it = it.chars().map(swapped).collect());
            rules.iter_mut().for_each(|bodies| rng.shuffle(bodies));
        }
        (1, Some((at, used))) => {
            let inner = rules[usize::from(used.as_bytes()[0] - b'A')].clone();
            let written = inner.iter().map(|it| format!("{}{it}{}", &body[..at], &body[at + 1..]));
            rules[rule].splice(index..=index, written);
        }
        _ => {
            let start = rng.usize(..=body.len().saturating_sub(1));
            let part = start..body.len().min(start + rng.usize(1..=3));
            let new = name(rules.len()).to_string();
            rules[rule][index].replace_range(part.clone(), &new);
            rules.push(vec![body[part].into()]);
        }
    }
}

fn slip(rules: &mut Rules, rng: &mut Rng) {
    let ((rule, index), new) = (pick(rules, rng), symbol(rules.len(), rng).to_string());
    let body = &mut rules[rule][index];
    let at = rng.usize(..=body.len());
    body.replace_range(at..body.len().min(at + rng.usize(..2)), if rng.bool() { &new } else { "" });
}

#[test]
fn no_verdict_is_wrong_and_every_short_difference_is_found() {
    let mut counts = [0; 3];
    for seed in seeds(60) {
        let mut rng = Rng::with_seed(seed);
        let key = random(&mut rng);
        let mut other = key.clone();
        (0..rng.usize(..3)).for_each(|_| reword(&mut other, &mut rng));
        slip(&mut other, &mut rng);
        let (ones, others) = (words(&key), words(&other));
        let shortest = ones.symmetric_difference(&others).map(String::len).min();
        let verdict = Key::new(&grammar(&key)).compare(&grammar(&other)).unwrap().verdict;
        let context = format!("{key:?} {other:?} {verdict:?}");
        match verdict {
            Verdict::Different(found) => {
                let word = found.input.replace(' ', "");
                assert_eq!(shortest, Some(word.len()).filter(|&it| it <= LONGEST), "{context}");
                if shortest.is_some() {
                    let by_key = found.accepted_by() == Some(Side::Key);
                    assert_eq!((ones.contains(&word), others.contains(&word)), (by_key, !by_key));
                    assert!(found.is_shortest, "{context}");
                }
                counts[0] += 1;
            }
            _ => {
                assert_eq!(shortest, None, "{context}");
                counts[1 + usize::from(matches!(verdict, Verdict::Same))] += 1;
            }
        }
    }
    println!("different, undecided, same: {counts:?}");
    assert!(counts[0] > 0 && counts[2] > 0);
}

#[test]
fn most_rewordings_and_transformations_are_proved() {
    use Transformation::{LeftFactor, RemoveLeftRecursion, ToBnf};
    let ways: [&[Transformation]; 4] =
        [&[], &[RemoveLeftRecursion], &[LeftFactor], &[ToBnf, RemoveLeftRecursion, LeftFactor]];
    for steps in ways {
        let proved = seeds(12).filter(|&seed| {
            let mut rng = Rng::with_seed(seed);
            let key = random(&mut rng);
            let mut other = key.clone();
            (0..if steps.is_empty() { 4 } else { 0 }).for_each(|_| reword(&mut other, &mut rng));
            let other = steps.iter().fold(grammar(&other), |it, &step| it.transform(step).grammar);
            let verdict = Key::new(&grammar(&key)).compare(&other).unwrap().verdict;
            assert!(!matches!(verdict, Verdict::Different(_)), "{key:?} {other} {verdict:?}");
            matches!(verdict, Verdict::Same)
        });
        let (proved, all) = (proved.count(), seeds(12).count());
        println!("{steps:?}: {proved} of {all} proved");
        assert!(proved * 10 >= all * 6, "{steps:?}: {proved} of {all}");
    }
}
