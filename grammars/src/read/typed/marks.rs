//! Decides, from the whole file, which bare marks are notation and which are terminals.

use std::collections::HashSet;

use super::{
    ReadOptions, Role, Warning, brackets,
    layout::{Definition, Layout},
    lexeme::{Kind, Lexeme, span_of},
    words,
};

/// The marks whose roles are reported. A pair of brackets goes by its opener.
const REPORTED: [&str; 10] = ["( )", "[ ]", "{ }", "?", "*", "+", ",", ";", ".", "/"];

/// The habits of a file's author.
pub(super) struct Style {
    /// Terminals are in quotes, so a bare mark is most likely notation.
    pub(super) quoted: bool,
    /// Punctuation is in quotes too, and not only words.
    pub(super) quotes_marks: bool,
    /// Every rule is `name = … ;`, as in our own notation.
    pub(super) is_ours: bool,
    /// Symbols are single letters with nothing between them, as in `S -> aSb`.
    pub(super) compact: bool,
    literals: HashSet<String>,
}

impl Style {
    fn of(layout: &Layout) -> Self {
        let quoted = layout.quotes_terminals();
        let literals = layout.lexemes().filter(|lexeme| lexeme.kind == Kind::Quoted);
        let literals: HashSet<String> = literals.map(|literal| literal.text.clone()).collect();
        let is_ours = |rule: &Definition| {
            rule.arrow.is("=") && rule.body.last().is_some_and(|last| last.is(";"))
        };
        Self {
            quoted,
            quotes_marks: quoted
                && literals.iter().any(|text| !text.starts_with(char::is_alphanumeric)),
            is_ours: layout.definitions.iter().all(is_ours),
            compact: !quoted && words::is_compact(layout),
            literals,
        }
    }

    /// Whether the file has this mark in quotes, so that it must be notation where it is bare.
    pub(super) fn quotes(&self, mark: &str) -> bool {
        self.literals.contains(mark)
    }
}

/// Turns the marks that are notation into [`Kind::Notation`], and reports the roles.
pub(super) fn decide(layout: &mut Layout, options: &ReadOptions) -> Vec<(&'static str, Role)> {
    let style = Style::of(layout);
    let mut removed = end_rules(layout, &style);
    split_lines(layout);
    let slashes = style.quoted && !layout.lexemes().any(Lexeme::is_bar);
    let commas = has_iso_commas(layout, &style);
    for Definition { name, body, .. } in &mut layout.definitions {
        drop_annotations(body, &style, &mut layout.warnings);
        for index in 0..body.len() {
            let is_notation = match body[index].text.as_str() {
                _ if body[index].kind != Kind::Mark => continue,
                "," => commas,
                "/" => slashes && (style.quotes_marks || style.quotes("/")),
                "-" => is_exception(body, index, &style),
                "*" if commas && is_count(body, index) => true,
                _ => body[index].is_postfix() && is_postfix(name, body, index, &style),
            };
            if is_notation {
                body[index].kind = Kind::Notation;
            }
        }
    }
    brackets::decide(layout, &style, options.brackets);
    for lexeme in layout.definitions.iter_mut().flat_map(|definition| &mut definition.body) {
        if lexeme.is_notation(&["/"]) {
            removed.push(lexeme.clone());
            lexeme.text = "|".into();
        }
    }
    let role_of = |marks: &'static str| {
        let uses = || layout.lexemes().chain(&removed).filter(|lexeme| lexeme.is(&marks[..1]));
        let has = |kind| uses().any(|lexeme| lexeme.kind == kind);
        match (has(Kind::Notation), has(Kind::Mark)) {
            (true, true) => Some((marks, Role::Mixed)),
            (true, false) => Some((marks, Role::Notation)),
            (false, true) => Some((marks, Role::Terminal)),
            (false, false) => None,
        }
    };
    REPORTED.into_iter().filter_map(role_of).collect()
}

/// Warns of the bare terminals that may have been meant as something else.
pub(super) fn doubts(layout: &Layout, options: &ReadOptions) -> Vec<Warning> {
    let mut doubts = Vec::new();
    if Style::of(layout).quotes_marks && options.brackets.is_none() {
        doubts.extend(layout.lexemes().filter(|lexeme| lexeme.kind == Kind::Mark).map(|mark| {
            let message =
                format!("`{}` is read as a terminal, though it is not in quotes", mark.text);
            Warning::new(message, mark.span)
        }));
    } else {
        let alternatives =
            layout.definitions.iter().flat_map(|rule| rule.body.split(Lexeme::is_bar));
        let alone = alternatives.filter(|items| items.len() == 1).flatten();
        let mut signs = alone.filter(|sign| sign.is_any(&["#", "@", "€"]));
        doubts.extend(signs.next().map(|sign| {
            let message =
                format!("`{}` is read as a terminal; write `ε` if it means nothing", sign.text);
            Warning::new(message, sign.span)
        }));
    }
    doubts
}

/// Removes the marks that end rules, and returns them.
fn end_rules(layout: &mut Layout, style: &Style) -> Vec<Lexeme> {
    let (in_set, rules) = (layout.in_set, &mut layout.definitions);
    // The last rule often goes without.
    let others = &rules[..rules.len() - usize::from(rules.len() > 1)];
    let ends_rules = |mark: &&str| {
        let ends =
            || others.iter().filter_map(|rule| rule.body.last()).filter(|last| last.is(mark));
        let is_habit = ends().count() * 5 >= others.len() * 4;
        let last_agrees =
            rules.last().and_then(|rule| rule.body.last()).is_some_and(|last| last.is(mark));
        let shares_line =
            rules.iter().skip(1).any(|rule| !rule.name.starts_line() && rule.name.span.start() > 0)
                && ends().next().is_some();
        match *mark {
            "," => is_habit && (others.len() > 1 || in_set),
            _ => {
                style.quoted && (style.quotes_marks || is_habit || *mark == ";")
                    || is_habit && (last_agrees || others.len() > 2 || shares_line)
                    || ends().any(Lexeme::starts_line)
            }
        }
    };
    let ends: Vec<&str> = [";", ".", ","].into_iter().filter(ends_rules).collect();
    let mut removed = Vec::new();
    for rule in rules {
        removed.extend(rule.body.pop_if(|last| last.is_any(&ends)));
        // `;;`
        while style.quoted && rule.body.pop_if(|last| last.is(";")).is_some() {}
        if rule.body.first().is_some_and(|bar| bar.is_bar() && bar.starts_line())
            && !rule.arrow.is(":")
        {
            rule.body.remove(0);
        }
    }
    removed.iter_mut().for_each(|end| end.kind = Kind::Notation);
    removed
}

/// In the manuals of C and Java, `Name:` has an alternative on each line below it, or `one of` them.
fn split_lines(layout: &mut Layout) {
    let is_listed = |rule: &Definition| {
        let is_one_of =
            matches!(&rule.body[..], [one, of, ..] if one.text == "one" && of.text == "of");
        rule.arrow.is(":") && (is_one_of || rule.body.first().is_some_and(Lexeme::starts_line))
    };
    let has_bars = layout
        .definitions
        .iter()
        .any(|rule| rule.body.iter().any(Lexeme::is_bar) && rule.body[0].text != "one");
    if has_bars || !layout.definitions.iter().all(is_listed) {
        return;
    }
    for rule in &mut layout.definitions {
        let is_one_of = rule.body[0].text == "one" && rule.body.len() > 2;
        let items = rule.body.split_off(if is_one_of { 2 } else { 0 });
        rule.body.clear();
        for mut item in items {
            if (is_one_of || item.starts_line()) && !rule.body.is_empty() {
                rule.body.push(item.turned(Kind::Notation, "|"));
            }
            if item.is_bar() {
                item.kind = Kind::Mark;
            }
            rule.body.push(item);
        }
    }
}

/// Removes what says nothing about the language: `%prec X`, `label=`, `-> skip` and a final `(12)`.
fn drop_annotations(body: &mut Vec<Lexeme>, style: &Style, warnings: &mut Vec<Warning>) {
    let (mut kept, mut rest) = (Vec::new(), &body[..]);
    while let Some(first) = rest.first() {
        let ends_line = |at: usize| rest.get(at).is_none_or(Lexeme::starts_line);
        let dropped = match rest {
            [prec, _, ..] if prec.kind == Kind::Directive => 2,
            [label, sign, next, ..]
                if style.quoted
                    && label.kind == Kind::Word
                    && sign.is_any(&["=", "+="])
                    && sign.glued
                    && next.glued =>
            {
                2
            }
            [arrow, command, ..]
                if style.quoted && arrow.is("->") && command.kind == Kind::Word =>
            {
                let length = rest.iter().position(Lexeme::is_bar).unwrap_or(rest.len());
                warnings.push(Warning::new("this command is ignored", span_of(&rest[..length])));
                length
            }
            [open, number, close, ..]
                if open.is("(")
                    && number.is_number()
                    && close.is(")")
                    && number.glued
                    && ends_line(3)
                    && kept
                        .last()
                        .is_some_and(|last: &Lexeme| open.span.start() > last.span.end() + 1) =>
            {
                3
            }
            _ => 0,
        };
        kept.extend((dropped == 0).then(|| first.clone()));
        rest = &rest[dropped.max(1)..];
    }
    *body = kept;
}

/// Whether commas, rather than spaces, are what joins the items of a sequence.
fn has_iso_commas(layout: &Layout, style: &Style) -> bool {
    let pairs = || layout.definitions.iter().flat_map(|rule| rule.body.windows(2));
    let commas = pairs().filter(|pair| pair[0].ends_operand() && pair[1].is(",")).count();
    let is_juxtaposed = |pair: &&[Lexeme]| pair[0].ends_operand() && pair[1].starts_operand();
    let is_words = |pair: &&[Lexeme]| pair.iter().all(|word| word.kind == Kind::Word);
    if style.quoted {
        let others = pairs().filter(is_juxtaposed).filter(|pair| !is_words(pair));
        commas > 0 && (style.quotes(",") || commas > others.count())
    } else {
        style.is_ours && commas > 1 && !pairs().any(|pair| is_juxtaposed(&pair))
    }
}

/// ISO's `3 * digit`.
fn is_count(body: &[Lexeme], index: usize) -> bool {
    index > 0
        && body[index - 1].is_number()
        && body.get(index + 1).is_some_and(Lexeme::starts_operand)
}

/// ISO's and W3C's `letter - "x"`.
fn is_exception(body: &[Lexeme], index: usize, style: &Style) -> bool {
    let follows_operand =
        index > 0 && (body[index - 1].ends_operand() || body[index - 1].is_postfix());
    let next = body.get(index + 1).filter(|next| next.starts_operand());
    follows_operand
        && next.is_some_and(|next| style.quotes_marks || style.quoted && next.kind == Kind::Quoted)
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
    if style.quoted {
        let is_infix = !mark.glued && has_right_operand && !before.is_closer();
        return !is_infix || style.quotes(&mark.text);
    }
    // `(a|b)*c` and `( a | b ) *` repeat; `(E)*F` and `( E ) * F` multiply.
    if before.is_closer() && brackets::closes_choice(&body[..index]) {
        return mark.glued || !has_right_operand;
    }
    let is_infix = has_right_operand && next.is_some_and(|next| next.glued);
    // `R -> R*` describes the star itself.
    let is_whole = (index == 1 || body[index - 2].is_bar()) && next.is_none_or(Lexeme::is_bar);
    let is_own_operator = is_whole && before.text == name.text && !style.is_ours;
    mark.glued && !is_infix && !is_own_operator && !style.compact
}
