//! Cuts an engine's file into listings. A rule is known by its doc comment, which starts with its
//! production in backticks.

use crate::source::{File, Item};

/// What `Debug` prints of this and of [`Topic`] is Rust for the crate's types of the same names.
#[derive(Debug)]
#[expect(dead_code, reason = "only `Debug` reads the fields")]
pub(crate) struct Listing {
    file: String,
    topic: Topic,
    code: String,
}

#[derive(Debug)]
#[expect(dead_code, reason = "only `Debug` reads the fields")]
enum Topic {
    Rule(String),
    Tokens,
    Item(String),
}

pub(crate) fn cut(file: &File) -> Vec<Listing> {
    let items = file.items();
    let is_kit = file.is_kit()
        || ["/errors.pest", "/sets.pest"].iter().any(|name| file.path.ends_with(name));
    let parts = if is_kit { kit(file, &items) } else { language(file, &items) };
    let listing = |(topic, code)| Listing { file: file.path.clone(), topic, code };
    parts.into_iter().map(listing).collect()
}

/// Every item and method by its name, and each paragraph of pest by its first rule.
fn kit(file: &File, items: &[Item]) -> Vec<(Topic, String)> {
    let named = |item: &Item| {
        // A pest rule has no keyword before its name.
        let (first, second) = item.kind_and_name();
        let name = if file.is_pest() { first } else { second };
        (Topic::Item(name.to_owned()), item.text.clone())
    };
    let parts = |item: &Item| match item.kind_and_name() {
        ("use" | "", _) => Vec::new(),
        ("impl", _) => item.members().iter().map(named).collect(),
        _ => vec![named(item)],
    };
    items.iter().flat_map(parts).collect()
}

/// Each rule with its helpers, and then the tokens.
fn language(file: &File, items: &[Item]) -> Vec<(Topic, String)> {
    let is_rule = |item: &Item| production(item).is_some();
    let tokens_start = if file.is_pest() {
        // A file without rules has only tokens, after its opening comment.
        let first_code = || items.iter().position(|item| !item.heading().is_empty());
        items.iter().rposition(is_rule).map(|last| last + 1).or_else(first_code)
    } else {
        items.iter().position(starts_lexer)
    };
    let (rules, tokens) = items.split_at(tokens_start.unwrap_or(items.len()));

    // The index of the rule that each item goes with.
    let mut owners: Vec<_> = (0..rules.len()).map(|at| is_rule(&rules[at]).then_some(at)).collect();
    for (at, item) in rules.iter().enumerate().filter(|(_, item)| !is_rule(item)) {
        owners[at] = match item.kind_and_name() {
            _ if file.is_pest() => owners[..at].last().copied().flatten(),
            ("fn" | "const" | "static" | "struct" | "enum", name) if name != "parse" => {
                let mut nearest_first = (0..at).rev().chain(at + 1..rules.len());
                nearest_first.find_map(|user| owners[user].filter(|_| rules[user].mentions(name)))
            }
            _ => None,
        };
    }

    let mut parts = Vec::new();
    for (at, rule) in rules.iter().enumerate() {
        let Some((production, code)) = production(rule) else { continue };
        let helpers = (0..rules.len()).filter(|&other| other != at && owners[other] == Some(at));
        let texts = [code].into_iter().chain(helpers.map(|helper| rules[helper].text.as_str()));
        parts.push((Topic::Rule(production), texts.collect::<Vec<_>>().join("\n\n")));
    }
    if !tokens.is_empty() {
        let texts: Vec<_> = tokens.iter().map(|item| item.text.as_str()).collect();
        parts.push((Topic::Tokens, texts.join("\n\n")));
    }
    parts
}

fn starts_lexer(item: &Item) -> bool {
    matches!(item.kind_and_name(), ("impl", "Scan" | "Recognize") | ("fn", "lexer"))
}

/// The production that an item's doc comment starts with, on one line, and the rest of the item.
fn production(item: &Item) -> Option<(String, &str)> {
    let (quoted, rest) = item.text.strip_prefix("/// `")?.split_once('`')?;
    let words: Vec<_> = quoted.split_whitespace().filter(|&word| word != "///").collect();
    let code = rest.strip_prefix('\n').filter(|_| words.get(1) == Some(&"="))?;
    Some((words.join(" "), code.strip_prefix("///\n").unwrap_or(code)))
}
