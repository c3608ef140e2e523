//! Decides whether `?`, `*`, `+`, `,` and `-` are notation or terminals.

use super::{Style, brackets};
use crate::read::typed::{
    layout::{Definition, Layout},
    lexeme::{Kind, Lexeme, rewritten},
};

pub(super) fn decide(layout: &mut Layout, style: &Style) {
    for Definition { body, .. } in &mut layout.definitions {
        *body = rewritten(body, |rest, done| count(rest, done.last()?, style));
    }
    let commas = has_iso_commas(layout, style);
    let heads = layout.heads();
    for Definition { name, body, .. } in &mut layout.definitions {
        if is_regex(body) && !body.iter().any(|item| item.is_name() && heads.contains(&item.text)) {
            read_as_regex(body);
        }
        for index in 0..body.len() {
            let is_notation = match body[index].text.as_str() {
                _ if body[index].kind != Kind::Mark => continue,
                "," => commas,
                "-" => is_exception(body, index, style),
                "*" if commas && is_count(body, index) => true,
                _ => body[index].is_postfix() && is_postfix(name, body, index, style),
            };
            if is_notation {
                body[index].kind = Kind::Notation;
            }
        }
    }
}

/// One lexeme for a count in braces, which touches what it repeats.
// given: S -> a{2,3} [0-1]{2} b{0}
// reads: S = "a"{2,3} ( "0" | "1" ){2} "b" { "0" } ;
fn count(rest: &[Lexeme], before: &Lexeme, style: &Style) -> Option<(Vec<Lexeme>, usize)> {
    rest.first().filter(|open| open.is("{") && open.glued && before.ends_operand())?;
    let parts = &rest[..=rest.iter().take(5).position(|close| close.is("}"))?];
    let text: String = parts.iter().map(|part| part.text.as_str()).collect();
    let count = rest[0].spanning(parts, Kind::Notation, text);
    let is_sure = style.quoted || before.kind == Kind::Set || parts.len() == 5 && !style.compact;
    let is_bare = parts.iter().all(|part| part.kind != Kind::Quoted);
    (is_sure && is_bare && count.rounds().is_some()).then(|| (vec![count], parts.len()))
}

/// Whether a body is a regular expression without its slashes: it has a class, and no spaces.
// given: S -> N⏎N -> -?[0-1]+(\.[0-1])?
// reads: S = N ; N = [ "-" ] ( "0" | "1" )+ [ "." ( "0" | "1" ) ] ;
fn is_regex(body: &[Lexeme]) -> bool {
    let is_class = |item: &Lexeme| item.kind == Kind::Set && item.span.range().len() != 3;
    let count = |mark| body.iter().filter(|item| item.is(mark)).count();
    body.iter().any(is_class) && body[1..].iter().all(|item| item.glued) && count("(") == count(")")
}

fn read_as_regex(body: &mut [Lexeme]) {
    for (index, mark) in body.iter_mut().enumerate().filter(|(_, mark)| mark.kind == Kind::Mark) {
        if mark.is_any(&["(", ")"]) || mark.is_postfix() && index > 0 {
            mark.kind = Kind::Notation;
        } else if mark.is_any(&["-", "."]) {
            mark.kind = Kind::Quoted;
        }
    }
}

/// Whether commas, rather than spaces, are what joins the items of a sequence.
// given: S = a, b, c;
// reads: S = "a" "b" "c" ;
// given: S -> a, b, c
// reads: S = "a" "," "b" "," "c" ;
fn has_iso_commas(layout: &Layout, style: &Style) -> bool {
    let pairs = || layout.definitions.iter().flat_map(|rule| rule.body.windows(2));
    let commas = pairs().filter(|pair| pair[0].ends_operand() && pair[1].is(",")).count();
    let is_juxtaposed = |pair: &&[Lexeme]| pair[0].ends_operand() && pair[1].starts_operand();
    let is_words = |pair: &&[Lexeme]| pair.iter().all(|word| word.kind == Kind::Word);
    if style.quoted {
        let others = pairs().filter(is_juxtaposed).filter(|pair| !is_words(pair));
        commas > 0 && (style.quotes(",") || commas > others.count())
    } else {
        style.is_ebnf && commas > 1 && !pairs().any(|pair| is_juxtaposed(&pair))
    }
}

// given: S = 'a', 2 * 'b';
// reads: S = "a" "b" "b" ;
fn is_count(body: &[Lexeme], index: usize) -> bool {
    index > 0
        && body[index - 1].is_number()
        && body.get(index + 1).is_some_and(Lexeme::starts_operand)
}

fn is_exception(body: &[Lexeme], index: usize, style: &Style) -> bool {
    let Some(before) = body[..index].last() else { return false };
    match body.get(index + 1).filter(|next| next.starts_operand()) {
        Some(next) if before.ends_operand() || before.is_postfix() => {
            style.quotes_marks || style.quoted && next.kind == Kind::Quoted
        }
        _ => style.quoted && before.is("}"),
    }
}

fn is_postfix(name: &Lexeme, body: &[Lexeme], index: usize, style: &Style) -> bool {
    let (mark, next) = (&body[index], body.get(index + 1));
    let Some(before) = index.checked_sub(1).map(|before| &body[before]) else {
        return false;
    };
    if !before.ends_operand() && !before.is_notation(&["?", "*", "+"]) {
        return false;
    }
    let has_right_operand = next.is_some_and(|next| next.starts_operand() && !next.starts_line());
    // given: S -> "{" T * "}"⏎T -> T + "n" | "n"
    // reads: S = "{" { T } "}" ; T = T "+" "n" | "n" ;
    // warns: not in quotes
    if style.quoted {
        let is_before_mark = style.quotes_marks
            && before.text != name.text
            && next.is_some_and(|next| next.kind == Kind::Quoted);
        let is_infix = !mark.glued && has_right_operand && !before.is_closer() && !is_before_mark;
        return !is_infix || style.quotes(&mark.text);
    }
    // given: S -> (a|b)*c | (S)*S
    // reads: S = { "a" | "b" } "c" | "(" S ")" "*" S ;
    if before.is_closer() && brackets::closes_choice(&body[..index]) {
        return mark.glued || !has_right_operand;
    }
    // Otherwise it must touch the symbol before it and not the one after. In `R -> R*` the grammar
    // describes the star itself.
    // given: R -> R* | R+R | a+ b | a + b
    // reads: R = R "*" | R "+" R | "a"+ "b" | "a" "+" "b" ;
    let is_infix = has_right_operand && next.is_some_and(|next| next.glued);
    let is_whole = (index == 1 || body[index - 2].is_bar()) && next.is_none_or(Lexeme::is_bar);
    let is_own_operator = is_whole && before.text == name.text && !style.is_ebnf;
    mark.glued && !is_infix && !is_own_operator && !style.compact
}
