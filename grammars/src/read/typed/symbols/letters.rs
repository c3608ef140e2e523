//! Symbols that are typed with nothing between them, as in `S -> aSb`.

use std::collections::HashSet;

use crate::{
    Grammar, Span,
    read::typed::{
        layout::Layout,
        lexeme::{Kind, Lexeme, names_nothing, rewritten},
        marks::Style,
    },
};

/// Words that stay whole even among single letters.
// given: S -> aS|ifSthenS|id
// reads: S = "a" S | "if" S "then" S | "id" ;
const USUAL_TOKENS: &[&str] = &[
    "epsilon", "lambda", "number", "digit", "ident", "begin", "while", "false", "float", "print",
    "const", "then", "else", "true", "real", "char", "num", "int", "var", "and", "not", "end",
    "eps", "for", "id", "if", "do", "or",
];

/// Whether rules are named by single capitals, and most symbols are typed without spaces.
pub(crate) fn is_compact(layout: &Layout) -> bool {
    let heads = layout.heads();
    if !has_letters_for_names(layout) {
        return false;
    }
    let is_glued = |word: &&Lexeme| {
        if !may_be_cut(word, &heads) {
            return false;
        }
        let parts = letters(&word.text, &heads);
        let rules = || parts.iter().filter(|part| part.starts_with(char::is_uppercase));
        // given: F -> Factor | b
        // reads: F = "Factor" | "b" ;
        // warns: no rule defines `Factor`
        let is_capitalised = word.text.len() > 4
            && rules().count() == 1
            && word.text.starts_with(char::is_uppercase);
        let defined = rules().filter(|rule| heads.contains(**rule)).count();
        defined * 2 > rules().count() && !is_capitalised
    };
    let is_spaced =
        |pair: &&[Lexeme]| pair.iter().all(|word| word.kind == Kind::Word) && !pair[1].glued;
    let pairs = || layout.definitions.iter().flat_map(|rule| rule.body.windows(2));
    // given: E -> E1 + n | n
    // reads: E = "E1" "+" "n" | "n" ;
    // warns: write `E`
    let has_subscript = |pair: &&[Lexeme]| {
        let name = pair[0].text.trim_end_matches(char::is_numeric);
        heads.contains(name) && is_glued(&&pair[0]) && !pair[1].glued && !pair[1].is_bar()
    };
    let glued = layout.lexemes().filter(is_glued).count() - pairs().filter(has_subscript).count();
    glued > 0 && glued * 2 > pairs().filter(is_spaced).count()
}

fn has_letters_for_names(layout: &Layout) -> bool {
    let is_letter = |name: &str| {
        name.starts_with(char::is_uppercase)
            && name.chars().skip(1).all(|c| c.is_numeric() || "'_".contains(c))
    };
    layout.definitions.iter().all(|rule| is_letter(&rule.name.text))
        && !layout.lexemes().any(|lexeme| lexeme.kind == Kind::Angled)
}

fn may_be_cut(word: &Lexeme, heads: &HashSet<String>) -> bool {
    word.kind == Kind::Word
        && !heads.contains(&word.text)
        && !names_nothing(&word.text)
        && !USUAL_TOKENS.contains(&&*word.text.to_lowercase())
}

/// Cuts the words that are several symbols. `empty` is the symbol that the user names for ε.
pub(super) fn cut(layout: &mut Layout, style: &Style, empty: Option<&str>) {
    if style.quoted {
        return;
    }
    let (heads, has_letters) = (layout.heads(), has_letters_for_names(layout));
    let mut doubt = None;
    for rule in &mut layout.definitions {
        rule.body = rewritten(&rule.body, |rest, _| {
            let word =
                Some(&rest[0]).filter(|it| may_be_cut(it, &heads) && empty != Some(&it.text))?;
            let parts = match () {
                () if style.compact => in_compact_file(&word.text, &heads),
                () if has_letters => slip(&word.text, &heads).or(difference(&word.text, &heads)),
                () => difference(&word.text, &heads),
            };
            let parts = parts.filter(|parts| parts.len() > 1)?;
            if !style.compact || may_hold_word(&parts) {
                doubt.get_or_insert_with(|| (parts.join(" "), word.span));
            }
            let kind = |part: &str| if part == "-" { Kind::Mark } else { Kind::Word };
            let (mut end, is_as_typed) =
                (word.span.start(), word.span.range().len() == word.text.len());
            let lexemes = parts.iter().map(|part| {
                end += part.len();
                let span = if is_as_typed { Span::new(end - part.len(), end) } else { word.span };
                Lexeme { span, ..word.turned(kind(part), *part) }
            });
            Some((lexemes.collect(), 1))
        });
    }
    if let Some((parts, span)) = doubt {
        let message = format!("this is read as `{parts}`; put it in quotes if it is one terminal");
        layout.warn(message, span);
    }
}

/// Every word is cut, unless it is capitals that name no rule.
// given: S -> aSb | 01 | EOF
// reads: S = "a" S "b" | "0" "1" | "EOF" ;
fn in_compact_file<'w>(word: &'w str, heads: &HashSet<String>) -> Option<Vec<&'w str>> {
    let parts = letters(word, heads);
    let is_foreign = |part: &&str| part.starts_with(char::is_uppercase) && !heads.contains(*part);
    (!parts.iter().all(is_foreign)).then_some(parts)
}

/// Whether four different small letters stand together, which is rare outside a real word.
// given: S -> aSb | stop
// reads: S = "a" S "b" | "s" "t" "o" "p" ;
// warns: in quotes
fn may_hold_word(parts: &[&str]) -> bool {
    let is_letter = |part: &&str| part.len() == 1 && part.starts_with(char::is_lowercase);
    parts.split(|part| !is_letter(part)).any(|run| HashSet::<&&str>::from_iter(run).len() > 3)
}

/// In a file with spaces, a word whose capitals are all rules and which has one other letter at most.
// given: D -> TN | if N then T else T⏎T -> int x⏎N -> aT
// reads: D = T N | "if" N "then" T "else" T ; T = "int" "x" ; N = "a" T ;
// warns: `T N`
fn slip<'w>(word: &'w str, heads: &HashSet<String>) -> Option<Vec<&'w str>> {
    let parts = letters(word, heads);
    let others: Vec<&&str> = parts.iter().filter(|part| !heads.contains(**part)).collect();
    let is_slip = match others[..] {
        [] => true,
        [other] => other.starts_with(char::is_lowercase) && parts[0] == *other,
        _ => false,
    };
    is_slip.then_some(parts)
}

/// A hyphen joins the parts of a name, unless they are symbols already.
// given: expr -> expr-term | my-name⏎term -> n
// reads: expr = expr "-" term | "my-name" ; term = "n" ;
// warns: in quotes
fn difference<'w>(word: &'w str, heads: &HashSet<String>) -> Option<Vec<&'w str>> {
    let is_symbol = |part: &str| heads.contains(part) || USUAL_TOKENS.contains(&part);
    let is_difference = word.split('-').all(is_symbol)
        && word.split('-').next().is_some_and(|left| heads.contains(left));
    is_difference.then(|| word.split('-').flat_map(|part| ["-", part]).skip(1).collect())
}

/// Cuts a word into rule names, usual tokens and single characters.
fn letters<'w>(mut word: &'w str, heads: &HashSet<String>) -> Vec<&'w str> {
    if word.len() > Grammar::MAX_NAME {
        return vec![word];
    }
    let mut parts = Vec::new();
    while let Some(first) = word.chars().next() {
        let mut starts = (1..=word.len().min(8)).rev().filter_map(|length| word.get(..length));
        let known = starts.find(|start| heads.contains(*start) || USUAL_TOKENS.contains(start));
        let (part, rest) = word.split_at(known.map_or(first.len_utf8(), str::len));
        parts.push(part);
        word = rest;
    }
    parts
}
