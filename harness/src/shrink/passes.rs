//! The edits that shrinking tries, the boldest first.

use std::{
    collections::{HashMap, HashSet},
    iter,
    ops::Range,
};

use quartet_grammars::{NodeKind, TokenKind, TreeNode};

use super::edit::{Edit, join_apart};
use crate::{
    generate::{Model, folklore},
    parts::is_over_characters,
    symbols::{Symbol, TokenId, terminal_of},
};

type Pass = fn(&Model, &str) -> Vec<Edit>;

pub(super) const PASSES: [Pass; 7] = [
    drop_repeats,
    by_rules,
    drop_tokens,
    drop_characters,
    drop_pairs,
    replace_tokens,
    replace_characters,
];

/// Passes that take quadratic time wait until the text has no more pieces than this.
const FEW: usize = 24;

/// How many nodes of the same rule, inside a node, are tried in its place.
const HOISTS: usize = 4;

/// For a long text that repeats itself: every copy of a few of its first pieces.
fn drop_repeats(model: &Model, text: &str) -> Vec<Edit> {
    let pieces: Vec<_> = model.reference.lexer().tokens(text).take(FEW).collect();
    let runs = (1..=8).rev().flat_map(|length| pieces.windows(length));
    let mut runs: Vec<_> =
        runs.map(|run| &text[run[0].span.to(run[run.len() - 1].span).range()]).collect();
    let mut seen = HashSet::new();
    runs.retain(|run| seen.insert(*run) && text.matches(run).nth(FEW).is_some());
    let copies =
        |run: &str| Edit::remove(text.match_indices(run).map(|(at, _)| at..at + run.len()));
    runs.into_iter().map(copies).collect()
}

/// For each rule in the text's derivation: its text alone in the shortest sentence that has the
/// rule, the rule's shortest text in its place, and each inner use of the rule in its place.
fn by_rules(model: &Model, text: &str) -> Vec<Edit> {
    let (reference, rules) = (&model.reference, &model.rules);
    let recovered = || reference.recover(text)?.tree;
    let Some(tree) = reference.parse(text).ok().or_else(recovered) else {
        return Vec::new();
    };
    let spell = |terminals: &[TokenId]| spell(model, terminals);
    let mut uses: HashMap<&str, Vec<Range<usize>>> = HashMap::new();
    let has_text = |node: &TreeNode<'_>| node.kind() == NodeKind::Branch && !node.span().is_empty();
    for node in tree.nodes().filter(has_text) {
        uses.entry(node.label()).or_default().push(node.span().range());
    }
    let mut edits = Vec::new();
    for (index, rule) in rules.heads().zip(reference.grammar().rules()) {
        let Some((spans, context)) = uses.get(rule.name.as_str()).zip(rules.context(index)) else {
            continue;
        };
        let (before, after) = (spell(&context.before), spell(&context.after));
        let shortest = spell(&rules.shortest(&[Symbol::Nonterminal(index)]));
        for (position, span) in spans.iter().enumerate() {
            let (head, tail) = (0..span.start, span.end..text.len());
            edits.push(Edit(vec![(head.clone(), before.clone()), (tail, after.clone())]));
            // What follows the rule may be the error that matters.
            edits.push(Edit::replace(head, &before));
            edits.push(Edit::replace(span.clone(), &shortest));
            let inner = spans[position + 1..].iter().take_while(|inner| inner.end <= span.end);
            let hoist = |i: &Range<usize>| Edit::remove([span.start..i.start, i.end..span.end]);
            edits.extend(inner.filter(|inner| inner.start >= span.start).take(HOISTS).map(hoist));
        }
    }
    edits.sort_by_cached_key(|Edit(changes)| {
        let growth = changes.iter().map(|(old, new)| new.len() as isize - old.len() as isize);
        growth.sum::<isize>()
    });
    edits
}

fn drop_tokens(model: &Model, text: &str) -> Vec<Edit> {
    if is_over_characters(model) {
        return Vec::new();
    }
    drop_runs(&model.reference.lexer().tokens(text).map(|t| t.span.range()).collect::<Vec<_>>())
}

fn drop_characters(_: &Model, text: &str) -> Vec<Edit> {
    drop_runs(&characters(text))
}

/// Every run of a few pieces. Of many: halves, then quarters, and so on.
fn drop_runs(pieces: &[Range<usize>]) -> Vec<Edit> {
    let remove = |run: &[Range<usize>]| Edit::replace(run[0].start..run[run.len() - 1].end, "");
    if pieces.len() <= FEW {
        return (1..=pieces.len()).rev().flat_map(|n| pieces.windows(n)).map(remove).collect();
    }
    let lengths = iter::successors(Some(pieces.len()), |&n| (n > 1).then(|| n.div_ceil(2)));
    lengths.flat_map(|length| pieces.chunks(length)).map(remove).collect()
}

/// Two characters at once, such as brackets or quotes.
fn drop_pairs(_: &Model, text: &str) -> Vec<Edit> {
    let pieces = if text.len() <= FEW { characters(text) } else { Vec::new() };
    let pairs = (0..pieces.len()).flat_map(|a| (a + 2..pieces.len()).map(move |b| [a, b]));
    pairs.map(|pair| Edit::remove(pair.map(|index| pieces[index].clone()))).collect()
}

/// One token for a run of up to three, and one token for every use of another.
fn replace_tokens(model: &Model, text: &str) -> Vec<Edit> {
    if is_over_characters(model) {
        return Vec::new();
    }
    let tokens = model.reference.lexer().tokens(text).filter(|t| t.kind != TokenKind::Skipped);
    let spans: Vec<_> = tokens.map(|token| token.span.range()).collect();
    let vocabulary = &model.vocabulary;
    let mut words: Vec<_> =
        vocabulary.spellable.iter().map(|&t| &vocabulary.words[t].shortest).collect();
    words.sort_by_key(|word| super::complexity(word));
    let mut edits = Vec::new();
    for (position, span) in spans.iter().enumerate().take(FEW) {
        let is_same = |other: &&Range<usize>| text[(*other).clone()] == text[span.clone()];
        let uses: Vec<_> = spans.iter().filter(is_same).collect();
        if uses.len() > 1 && uses[0] == span {
            let everywhere =
                |&word: &&String| uses.iter().map(|&u| (u.clone(), word.clone())).collect();
            edits.extend(words.iter().map(everywhere).map(Edit));
        }
        for last in spans[position..].iter().take(3).rev() {
            edits.extend(words.iter().map(|&word| Edit::replace(span.start..last.end, word)));
        }
    }
    edits
}

/// A plainer character for each: first wherever it occurs, and then in each place.
fn replace_characters(_: &Model, text: &str) -> Vec<Edit> {
    let plainer = |old: &str| -> Vec<String> {
        let others = match old.chars().next() {
            Some('0'..='9') => vec!['0', '1'],
            Some(c @ ('a'..='z' | 'A'..='Z')) => {
                vec!['0', '1', '9', 'a', c.to_ascii_lowercase(), 'A']
            }
            Some(' '..='~') => vec!['0', 'a'],
            _ => [&['0', 'a', ' ', 'é'], folklore::STRAYS].concat(),
        };
        let others = others.into_iter().map(String::from);
        others.filter(|new| super::complexity(new) < super::complexity(old)).collect()
    };
    let pieces = characters(text);
    let mut edits = Vec::new();
    for piece in pieces.iter().take(4 * FEW) {
        let old = &text[piece.clone()];
        let places = || text.match_indices(old).map(|(at, _)| at..at + old.len());
        for new in plainer(old) {
            if places().next().as_ref() == Some(piece) {
                edits.push(Edit(places().map(|place| (place, new.clone())).collect()));
            }
            edits.push(Edit::replace(piece.clone(), new));
        }
    }
    edits
}

/// Where case is ignored, the plainest keyword is the one that the grammar writes.
pub(crate) fn as_written(model: &Model, text: &str) -> Vec<Edit> {
    let tokens = model.reference.lexer().tokens(text);
    let words =
        tokens.filter_map(|t| Some((t.span.range(), &model.vocabulary.words[terminal_of(t)?])));
    let odd = words.filter(|(span, word)| {
        word.pattern.is_none()
            && span.len() == word.shortest.len()
            && text[span.clone()] != word.shortest
    });
    odd.map(|(span, word)| Edit::replace(span, &word.shortest)).collect()
}

/// The terminals in their shortest spellings, with a separator only between two words.
pub(crate) fn spell(model: &Model, terminals: &[TokenId]) -> String {
    let words = terminals.iter().map(|&t| model.vocabulary.words[t].shortest.as_str());
    join_apart(words, &model.vocabulary.separator)
}

pub(crate) fn characters(text: &str) -> Vec<Range<usize>> {
    text.char_indices().map(|(at, c)| at..at + c.len_utf8()).collect()
}
