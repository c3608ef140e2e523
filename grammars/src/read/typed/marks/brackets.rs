//! Decides whether bare brackets are notation or terminals.
//!
//! A pair that shows what it is, as `( a | b )` or `f ( )` does, is taken at its word. The others
//! follow the file: is it EBNF that repeats with braces, or BNF for a language that has braces?

use super::Style;
use crate::{
    Role,
    read::typed::{
        layout::{Definition, Layout},
        lexeme::{BRACKETS, Kind, Lexeme, names_nothing, span_of},
    },
};

/// How many lexemes are searched for the opener of a choice.
const REACH: usize = 256;

/// How the name ends of what takes an index, and of a rule that is often written in braces.
const VARIABLES: &[&str] = &["id", "ident", "identifier", "name", "var", "variable"];
const BLOCKS: &[&str] = &["block", "body", "object", "array", "compound-stmt", "compound_stmt"];

/// An opener and its closer in one definition.
struct Pair {
    definition: usize,
    open: usize,
    close: usize,
    /// What the pair itself shows.
    evidence: Option<Role>,
}

pub(super) fn decide(layout: &mut Layout, style: &Style, forced: Option<Role>) {
    let kinds = BRACKETS.map(|brackets| pairs(&layout.definitions, brackets));
    let shows_notation =
        |pairs: &[Pair]| pairs.iter().any(|pair| pair.evidence == Some(Role::Notation));
    let uses = |marks: &[&str]| layout.lexemes().any(|lexeme| lexeme.is_notation(marks));
    let is_ebnf = kinds.iter().any(|pairs| shows_notation(pairs))
        || uses(&["?", "*", "+"])
        || !is_plain_bnf(layout);
    // For `( )`, `[ ]` and `{ }`. A file that has `?` or `*` needs no brackets for the same job.
    // given: S -> ( a ) [ b ] { c }
    // reads: S = "(" "a" ")" [ "b" ] { "c" } ;
    // given: S -> a? [ b ] c* { d }
    // reads: S = [ "a" ] "[" "b" "]" { "c" } "{" "d" "}" ;
    let is_notation_by_default = [
        style.quotes_marks || style.quoted && style.is_ebnf,
        style.quoted || style.is_ebnf || shows_notation(&kinds[1]) || is_ebnf && !uses(&["?"]),
        style.quoted || style.is_ebnf || shows_notation(&kinds[2]) || is_ebnf && !uses(&["*"]),
    ];
    let is_bracket = |mark: &Lexeme| mark.is_opener() || mark.is_closer();
    let has_only_brackets = layout.lexemes().all(|it| it.kind != Kind::Mark || is_bracket(it));
    for (index, (open, close)) in BRACKETS.into_iter().enumerate() {
        let is_certain = style.quotes(open)
            || style.quotes(close)
            || is_notation_by_default[index] && (style.quoted || style.is_ebnf);
        if forced == Some(Role::Notation) || forced.is_none() && is_certain {
            // given: S = '+' ( a ;
            // fails: has no `)`
            let lexemes = layout.definitions.iter_mut().flat_map(|rule| &mut rule.body);
            lexemes
                .filter(|mark| mark.is_any(&[open, close]))
                .for_each(|mark| mark.kind = Kind::Notation);
        } else if forced != Some(Role::Terminal) {
            let is_notation = |pair: &&Pair| {
                pair.evidence.map_or(is_notation_by_default[index], |role| role == Role::Notation)
            };
            let is_doubtful = |pair: &&Pair| {
                let look = look(&layout.definitions[pair.definition], pair, has_only_brackets);
                pair.evidence.is_none() && look == Some(!is_notation(pair))
            };
            if let Some(pair) = kinds[index].iter().find(is_doubtful) {
                let message = match is_notation(&pair) {
                    true => {
                        "these brackets are read as notation; put them in quotes if they are terminals"
                    }
                    false => {
                        "these brackets are read as terminals; put them in quotes if that is right, \
                              or else write `( … )?` or `( … )*`"
                    }
                };
                let body = &layout.definitions[pair.definition].body;
                layout.warn(message, span_of(&body[pair.open..=pair.close]));
            }
            for pair in kinds[index].iter().filter(is_notation) {
                let body = &mut layout.definitions[pair.definition].body;
                (body[pair.open].kind, body[pair.close].kind) = (Kind::Notation, Kind::Notation);
            }
        }
    }
}

/// Whether a pair looks more like notation or more like terminals, where the names around it give
/// a hint. That is too little to decide by, but enough for a warning.
// given: S -> id [ E ] = E { , E }⏎E -> n
// reads: S = "id" [ E ] "=" E { "," E } ; E = "n" ;
// warns: read as notation
// given: program -> { stmt }⏎stmt -> if c stmt | go
// reads: program = "{" stmt "}" ; stmt = "if" "c" stmt | "go" ;
// warns: read as terminals
// given: NP -> the (big) dog
// reads: NP = "the" "(" "big" ")" "dog" ;
// warns: read as terminals
fn look(rule: &Definition, pair: &Pair, has_only_brackets: bool) -> Option<bool> {
    let Definition { name, body, .. } = rule;
    let ends_with = |lexeme: &Lexeme, ends: &[&str]| {
        lexeme.is_name() && ends.iter().any(|end| lexeme.text.to_lowercase().ends_with(end))
    };
    let (opener, inside) = (&body[pair.open], &body[pair.open + 1..pair.close]);
    let before = body[..pair.open].last().filter(|before| !before.is_bar());
    let is_variable = |it: &Lexeme| rule.is_itself(it) || ends_with(it, VARIABLES);
    let is_list =
        |it: &Lexeme| rule.is_itself(it) || ends_with(it, &["s", "list", "seq", "program", "body"]);
    let is_item =
        matches!(inside, [only] if only.is_name() && only.text.len() > 2 && !is_list(only));
    match &*opener.text {
        "(" => {
            let is_apart = before.is_some() && !opener.glued && inside.first()?.glued;
            (has_only_brackets && is_apart && is_item).then_some(true)
        }
        "[" if before.is_some_and(is_variable) => {
            (inside.len() == 1 && !is_list(&inside[0]) || opener.glued).then_some(false)
        }
        "{" if ends_with(name, BLOCKS) && before.is_none()
            || before.is_some_and(|it| it.is(")")) =>
        {
            Some(false)
        }
        _ => (is_item && !ends_with(name, BLOCKS) && before.is_none_or(|it| it.text != "array"))
            .then_some(true),
    }
}

/// Whether the file makes options with ε or lists with recursion, as those without EBNF must.
// given: S -> { S } | a [ n ]
// reads: S = "{" S "}" | "a" "[" "n" "]" ;
fn is_plain_bnf(layout: &Layout) -> bool {
    layout.definitions.iter().any(|rule| {
        rule.body.split(Lexeme::is_bar).any(|alternative| match alternative {
            [] => true,
            [only] if only.kind == Kind::Empty || only.is_name() && names_nothing(&only.text) => {
                true
            }
            _ => alternative.iter().any(|item| item.is_name() && item.text == rule.name.text),
        })
    })
}

fn pairs(definitions: &[Definition], (opener, closer): (&str, &str)) -> Vec<Pair> {
    let mut pairs = Vec::new();
    for (definition, Definition { body, .. }) in definitions.iter().enumerate() {
        // Every open bracket of any kind, and whether a bar stands directly inside it.
        let mut unclosed: Vec<(usize, bool)> = Vec::new();
        for (index, lexeme) in body.iter().enumerate() {
            if lexeme.is_opener() {
                unclosed.push((index, false));
            } else if let Some((_, has_bar)) = unclosed.last_mut().filter(|_| lexeme.is_bar()) {
                *has_bar = true;
            } else if lexeme.is_closer()
                && let Some((open, has_bar)) = unclosed.pop()
                && body[open].is(opener)
                && lexeme.is(closer)
            {
                let (close, evidence) = (index, evidence(body, open, index, has_bar));
                pairs.push(Pair { definition, open, close, evidence });
            }
        }
    }
    pairs
}

fn evidence(body: &[Lexeme], open: usize, close: usize, has_bar: bool) -> Option<Role> {
    let inside = &body[open + 1..close];
    let (Some(first), Some(last)) = (inside.first(), inside.last()) else {
        return Some(Role::Terminal);
    };
    // given: bracket -> ( | ) | [ ]
    // reads: bracket = "(" | ")" | "[" "]" ;
    if first.is_bar()
        || last.is_bar() && (inside.len() == 1 || body.get(close + 1).is_none_or(Lexeme::is_bar))
    {
        return Some(Role::Terminal);
    }
    let is_repeated = body.get(close + 1).is_some_and(|next| next.is_notation(&["?", "*", "+"]));
    // given: S -> ( a | S ) ( c d )*
    // reads: S = ( "a" | S ) { "c" "d" } ;
    if has_bar || is_repeated {
        return Some(Role::Notation);
    }
    if body[open].is("(") {
        return None;
    }
    // As notation, these would say the same thing twice.
    // given: S -> { { a } } [ b* ]
    // reads: S = "{" "{" "a" "}" "}" "[" { "b" } "]" ;
    let is_enclosed = first.is_opener() && last.is_closer() && inside.len() > 2;
    if inside.len() == 2 && last.kind == Kind::Notation
        || is_enclosed && (first.text == body[open].text || first.is("["))
    {
        return Some(Role::Terminal);
    }
    // given: T -> array [ low .. high ]
    // reads: T = "array" "[" "low" ".." "high" "]" ;
    if inside.len() == 3 && inside[1].is("..") {
        return Some(Role::Terminal);
    }
    let before = open.checked_sub(1).map(|before| &body[before]);
    // given: E -> n { op n } | if E [ else E ]
    // reads: E = "n" { "op" "n" } | "if" E [ "else" E ] ;
    let is_list = before.is_some_and(|before| before.is_name() && before.text == last.text)
        && (inside.len() > 1 || body[open].is("{"));
    let is_operator =
        |mark: &Lexeme| mark.kind == Kind::Mark && !mark.is_opener() && !mark.is_closer();
    let is_dangling = is_operator(first) || last.is(",") || first.text.eq_ignore_ascii_case("else");
    (is_list || is_dangling).then_some(Role::Notation)
}

/// Whether `lexemes` end with the closer of brackets that hold a bar.
pub(super) fn closes_choice(lexemes: &[Lexeme]) -> bool {
    let (mut depth, mut has_bar) = (0, false);
    for lexeme in lexemes.iter().rev().take(REACH) {
        depth += i32::from(lexeme.is_closer()) - i32::from(lexeme.is_opener());
        has_bar |= depth == 1 && lexeme.is_bar();
        if depth == 0 {
            return has_bar;
        }
    }
    false
}
