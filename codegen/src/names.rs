//! Names that Rust and pest both take, as close to the author's as they allow.

use std::collections::HashSet;

/// Longer names are cut, so that a line of code has room for one.
const LONGEST: usize = 32;

pub(crate) const KEYWORDS: &str = "abstract as async await become box break const continue crate \
    do dyn else enum extern false final fn for gen if impl in let loop macro match mod move mut \
    override priv pub ref return self static struct super trait true try type typeof unsafe \
    unsized use virtual where while yield";

/// What the code around the rules calls its own functions, imports and variables.
const OWN_FUNCTIONS: &str = "advance ahead alt any any_case any_token anychar at choice custom cut_up \
    delimited eat end enter eof expect find_next found group input just keyword keyword_any_case kind \
    last_end leads_to lexer list many0 many1 many_m_n mark_end mark_start missing nested next_kind \
    next_rule next_start not note nothing opt parse parse_here peek preceded prepend quoted reaches read recognize \
    refuse repeat repeated rule satisfy scan scanned separated_list0 separated_list1 skip_bytes spanned starts tag \
    take take_while take_while1 terminated text token token_among token_at tokens verify fold_many_m_n many0_count many1_count \
    when whole_input with_room";

/// The types and traits that generated code names.
const OWN_TYPES: &str = "self box cell clone copy debug default drop empty_err err error event extra \
    flat_pairs fn fn_mut fn_once from grammar i_result input input_ref into iterator kind mode_change needed \
    node none notes ok option pair parsed parser parses problem ref_cell result round rule scanned send \
    simple_state sized some span state stop stream string sync token tokens error_variant input_location iter_parser parse vec walker";

/// The kinds of token that stand for none of the grammar's.
const OWN_KINDS: &str = "self end unknown";

/// The variables that a rule's function has before it reads anything.
const OWN_VARIABLES: &str = "input min_power parser prepend span";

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
        Self::without(&[KEYWORDS, OWN_FUNCTIONS, "min_power"])
    }

    pub(crate) fn of_types() -> Self {
        Self::without(&[OWN_TYPES])
    }

    pub(crate) fn of_kinds() -> Self {
        Self::without(&[OWN_KINDS])
    }

    pub(crate) fn of_variants() -> Self {
        Self::without(&["self"])
    }

    pub(crate) fn of_fields() -> Self {
        Self::without(&[KEYWORDS, "concrete nth span"])
    }

    pub(crate) fn of_variables() -> Self {
        Self::without(&[KEYWORDS, OWN_VARIABLES])
    }

    fn without(lists: &[&str]) -> Self {
        Self { taken: lists.iter().flat_map(|list| list.split(' ')).map(key).collect() }
    }

    pub(crate) fn is_free(&self, name: &str) -> bool {
        !self.taken.contains(&key(name))
    }

    /// `stem` if it is free. Otherwise `kind` is added, as in `type_rule`, and then a number.
    pub(crate) fn claim(&mut self, stem: &str, kind: &str) -> String {
        let stem = stem[..stem.len().min(LONGEST)].trim_end_matches('_');
        let wishes = match stem.chars().next() {
            None => vec![],
            Some('0'..='9') => vec![format!("{kind}_{stem}")],
            // Such are the names of the tests for sets of characters.
            Some(_) if stem.starts_with("is_in_set") => vec![format!("{kind}_{stem}")],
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
pub(crate) fn of_name(name: &str) -> String {
    words(name, |c| matches!(c, ' ' | '_' | '-' | '.' | '<' | '>'))
}

/// A name for a literal: `<=` gives `less_equals`, and `"Name"` with its quotes gives `name`.
pub(crate) fn of_literal(text: &str) -> String {
    let bare = text.trim_matches(['"', '\'']);
    let text = if bare.starts_with(char::is_alphabetic) { bare } else { text };
    let is_word = text.starts_with(char::is_alphabetic);
    words(text, |c| is_word && matches!(c, ' ' | '_' | '-'))
}

/// `CamelCase` for a name in `snake_case`.
pub(crate) fn camel(name: &str) -> String {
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

/// The name of a list of `name`.
pub(crate) fn plural(name: &str) -> String {
    match name
        .strip_suffix('y')
        .filter(|stem| !stem.ends_with(['a', 'e', 'o', 'u']) && stem.len() > 1)
    {
        Some(stem) => format!("{stem}ies"),
        None if name.ends_with("ss") || name.ends_with("ch") => format!("{name}es"),
        None if name.ends_with('s') => name.to_owned(),
        None => format!("{name}s"),
    }
}
