//! Names that Rust and pest both take, as close to the author's as they allow.

use std::collections::HashSet;

/// Longer names are cut, so that a line of code has room for one.
const LONGEST: usize = 32;

pub(crate) const KEYWORDS: &str = "abstract as async await become box break const continue crate \
    do dyn else enum extern false final fn for gen if impl in let loop macro match mod move mut \
    override priv pub ref return self static struct super trait true try type typeof unsafe \
    unsized use virtual where while yield";

/// What the code around the rules calls its own functions, imports and variables.
const OWN: &str = "all_rules alt any any_case anychar choice custom cut delimited describe empty \
    end eof grow input just keyword keyword_any_case literal literal_any_case longest longest_run \
    longest_run_before many0 many0_count many1 many1_count many_m_n map nested nodes not opt p \
    parse peek range_name recognize recursive round rule rules satisfy scan skip source split_range \
    success tag take take_while take_while1 take_while_m_n terminated text token token_name \
    token_ranges verify whole_input";

/// The variants of the hand parser's `Token` that stand for no token of the grammar.
const OWN_VARIANTS: &str = "self end_of_input invalid";

const PUNCTUATION: &str = "!bang \"quote #hash $dollar %percent &and 'prime (left_paren \
    )right_paren *star +plus ,comma -minus .dot /slash :colon ;semicolon <less =equals >greater \
    ?question @at [left_bracket \\backslash ]right_bracket ^caret _underscore `backtick \
    {left_brace |bar }right_brace ~tilde ′prime ’prime";

/// Letters with marks, and after each group the plain letter.
const ACCENTED: &str = "àáâãäåąa çćčc èéêëęěe ìíîïıi łl ñńňn òóôõöøőo řr śšşßs ùúûüůűu ýÿy źżžz";

/// One scope, in which each name is given once.
#[derive(Clone)]
pub(crate) struct Names {
    /// Without their underscores, so that they also differ as `CamelCase`.
    taken: HashSet<String>,
}

impl Names {
    pub(crate) fn of_functions() -> Self {
        Self { taken: KEYWORDS.split(' ').chain(OWN.split(' ')).map(key).collect() }
    }

    pub(super) fn of_variants() -> Self {
        Self { taken: OWN_VARIANTS.split(' ').map(key).collect() }
    }

    /// `stem` if it is free. Otherwise `kind` is added, as in `type_rule`, and then a number.
    pub(crate) fn claim(&mut self, stem: &str, kind: &str) -> String {
        let stem = stem[..stem.len().min(LONGEST)].trim_end_matches('_');
        let wishes = match stem.chars().next() {
            None => vec![],
            Some('0'..='9') => vec![format!("{kind}_{stem}")],
            // Such are the names of the tests for sets of characters.
            Some(_) if stem.starts_with("is_") && kind != "set" => vec![format!("{kind}_{stem}")],
            Some(_) if stem.ends_with(kind) => vec![stem.to_owned()],
            Some(_) => vec![stem.to_owned(), format!("{stem}_{kind}")],
        };
        let base = wishes.first().cloned().unwrap_or(kind.to_owned());
        let numbered = (1 + wishes.len().min(1)..).map(|number| format!("{base}_{number}"));
        let mut names = wishes.into_iter().chain(numbered);
        names.find(|name| self.taken.insert(key(name))).expect("the numbers never end")
    }
}

fn key(name: &str) -> String {
    name.replace('_', "")
}

/// A name in `snake_case`: `ElList` gives `el_list`, and `E'` gives `e_prime`.
pub(super) fn of_name(name: &str) -> String {
    words(name, |c| matches!(c, ' ' | '_' | '-' | '.' | '<' | '>'))
}

/// A name for a literal: `<=` gives `less_equals`, and `"Name"` with its quotes gives `name`.
pub(super) fn of_literal(text: &str) -> String {
    let bare = text.trim_matches(['"', '\'']);
    let text = if bare.starts_with(char::is_alphabetic) { bare } else { text };
    let is_word = text.starts_with(char::is_alphabetic);
    words(text, |c| is_word && matches!(c, ' ' | '_' | '-'))
}

/// `CamelCase` for a name in `snake_case`.
pub(super) fn camel(name: &str) -> String {
    let capital = |word: &str| word[..1].to_uppercase() + &word[1..];
    let camel: String = name.split('_').map(capital).collect();
    // Clippy objects to `ABC`.
    if camel.contains(char::is_lowercase) { camel } else { capital(&camel.to_lowercase()) }
}

fn words(text: &str, is_gap: impl Fn(char) -> bool) -> String {
    let characters: Vec<char> = text.chars().collect();
    let mut spaced = String::new();
    for (index, &c) in characters.iter().enumerate() {
        let before = characters[..index].last().copied().unwrap_or(' ');
        let after = characters.get(index + 1).copied().unwrap_or(' ');
        if c.is_uppercase() && (before.is_lowercase() || after.is_lowercase()) {
            spaced.push(' ');
        }
        let small = c.to_lowercase().next().unwrap_or(c);
        let accented = ACCENTED.split(' ').find(|group| group.contains(small));
        let punctuation = PUNCTUATION.split(' ').find_map(|entry| entry.strip_prefix(c));
        match c {
            _ if is_gap(c) => spaced.push(' '),
            _ if c.is_ascii_alphanumeric() => spaced.push(small),
            ' ' => spaced += " space ",
            '\t' => spaced += " tab ",
            '\n' => spaced += " newline ",
            '\r' => spaced += " cr ",
            _ => match punctuation {
                Some(name) => spaced += &format!(" {name} "),
                None => spaced.push(accented.and_then(|group| group.chars().last()).unwrap_or(' ')),
            },
        }
    }
    spaced.split_whitespace().collect::<Vec<_>>().join("_")
}
