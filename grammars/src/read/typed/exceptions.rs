//! Works out `A - B`, and writes what is left of A in its place.
//!
//! Neither side may be recursive, as each is turned into a pattern. There a word of A is a single
//! character for private use, so that it is still one token afterwards.

use std::{collections::HashMap, ops::Range};

use super::{
    layout::Layout,
    lexeme::{Kind, Lexeme, span_of},
    scan::enclosed::set,
};
use crate::{
    Expr, Grammar, TerminalKind,
    automata::{
        characters::CharSet,
        difference::difference,
        pattern::{Pattern, Recursion, postfix},
    },
    read::characters,
};

/// Each takes a search of its own.
const MOST_EXCEPTIONS: usize = 200;

/// The character for the first terminal.
const PRIVATE: u32 = 0xf_0000;

const LEAVES_NOTHING: &str =
    "this exception leaves nothing; if `-` is a terminal, put it in quotes";
const TAKES_NOTHING: &str =
    "this exception takes nothing away; if `-` is a terminal, put it in quotes";

pub(super) struct Exception {
    pub(super) definition: usize,
    /// Its lexemes in the body of that definition.
    pub(super) place: Range<usize>,
    pub(super) rule: usize,
    pub(super) matched: Expr,
    pub(super) left_out: Expr,
}

/// What the exceptions of a file have come to.
#[derive(Default)]
pub(super) struct Exceptions {
    /// Whether the grammar is over characters, so that no word needs to be kept whole.
    pub(super) over_characters: bool,
    /// The pattern of each that has become a token, by the text that it is written with.
    pub(super) tokens: HashMap<String, String>,
    /// The rules that have been written into them.
    pub(super) rules: Vec<String>,
    pub(super) tried: usize,
}

impl Exceptions {
    /// Rewrites those of `all` that use no other, and returns whether there were any.
    pub(super) fn work_out(
        &mut self,
        all: &[Exception],
        grammar: &Grammar,
        layout: &mut Layout,
    ) -> bool {
        let mut is_changed = false;
        // Each is listed after those inside it and before it, so a rewrite moves none that is left.
        for (index, exception) in all.iter().enumerate().take(MOST_EXCEPTIONS).rev() {
            let Exception { definition, place, matched, left_out, .. } = exception;
            let has_inner = all[..index].last().is_some_and(|inner| {
                inner.definition == *definition && place.contains(&inner.place.start)
            });
            let (rules, _) = reached(grammar, vec![matched, left_out]);
            if has_inner
                || all.iter().any(|other| rules[other.rule])
                || self.tried == MOST_EXCEPTIONS
            {
                continue;
            }
            self.tried += 1;
            let written = &layout.definitions[*definition].body[place.clone()];
            let Some((rest, doubt)) = self.rest_of(exception, written, grammar) else { continue };
            let span = span_of(written);
            doubt.into_iter().for_each(|doubt| layout.warn(doubt, span));
            layout.definitions[*definition].body.splice(place.clone(), rest);
            let used = grammar.rules.iter().zip(rules).filter(|(_, is_used)| *is_used);
            self.rules.extend(used.map(|(rule, _)| rule.name.clone()));
            is_changed = true;
        }
        is_changed
    }

    /// The lexemes for what an exception leaves, and any doubt that it was meant as one.
    fn rest_of(
        &mut self,
        Exception { matched, left_out, .. }: &Exception,
        written: &[Lexeme],
        grammar: &Grammar,
    ) -> Option<(Vec<Lexeme>, Option<&'static str>)> {
        let (texts, is_stand_in) = texts(grammar);
        let (_, terminals) = reached(grammar, vec![matched]);
        let has_stand_in = terminals.iter().any(|&terminal| is_stand_in[terminal]);
        let (mut tokens, mut words) = (texts.clone(), Vec::new());
        for terminal in
            terminals.into_iter().filter(|&it| !is_stand_in[it] && !self.over_characters)
        {
            if texts[terminal].as_set().is_none() {
                // A class of the author's own would take the texts of the new one.
                (grammar.terminals[terminal].kind == TerminalKind::Literal && !has_stand_in)
                    .then_some(())?;
                tokens[terminal] =
                    Pattern::Set(CharSet::one(char::from_u32(PRIVATE + terminal as u32)?));
                words.push(terminal);
            }
        }
        let (matched, spelled) =
            (pattern(grammar, matched, &tokens)?, pattern(grammar, left_out, &texts)?);
        let words = words.into_iter().filter(|&word| is_within(&texts[word], &spelled));
        let mut ways: Vec<Pattern> = words.map(|word| tokens[word].clone()).collect();
        ways.extend([pattern(grammar, left_out, &tokens)?, spelled]);
        let rest = difference(matched.clone(), Pattern::one_of(ways))?;
        let doubt = (rest == Pattern::nothing()).then_some(LEAVES_NOTHING);
        let doubt = doubt.or_else(|| is_within(&matched, &rest).then_some(TAKES_NOTHING));
        let (lexeme, mut new) =
            (|kind, text: &str| written[0].spanning(written, kind, text), Vec::new());
        // given: S = 'let', name, '=', word ;⏎name = word - 'if' ;⏎word = letter, { letter } ;
        // takes: let iff = if
        // stops: let if = x
        // stops: let a b = x
        if has_stand_in || spells_names(&matched) {
            let name = Vec::from_iter(written.iter().map(|it| it.text.as_str())).join(" ");
            new.push(lexeme(Kind::Prose, &name));
            new.extend(is_within(&Pattern::EMPTY, &rest).then(|| lexeme(Kind::Notation, "?")));
            self.tokens.insert(name, difference(rest, Pattern::EMPTY)?.to_string());
        } else {
            // given: S = T - '.' ;⏎T = '.' | 'b' | 'go' ;
            // reads: S = "go" | "b" ; T = "." | "b" | "go" ;
            write(&rest, grammar, &lexeme, &mut new);
        }
        Some((new, doubt))
    }
}

/// The texts of each terminal, and whether it stands in for them.
fn texts(grammar: &Grammar) -> (Vec<Pattern>, Vec<bool>) {
    let of_regex =
        |regex| Pattern::of_regex(regex, Default::default()).unwrap_or(Pattern::nothing());
    let own = grammar.terminals.iter().map(|terminal| match &terminal.kind {
        TerminalKind::Pattern(regex) => (of_regex(regex), false),
        _ => (Pattern::text(&terminal.name), false),
    });
    let mut texts: Vec<_> = own.collect();
    for stand_in in grammar.course.iter().flat_map(|course| &course.stand_ins) {
        texts[stand_in.terminal] = (of_regex(&stand_in.regex), true);
    }
    texts.into_iter().unzip()
}

/// `None` if `expr` is recursive or too big.
fn pattern(grammar: &Grammar, expr: &Expr, terminals: &[Pattern]) -> Option<Pattern> {
    let rules = grammar.rules.iter().map(|rule| characters::pattern(&rule.body, terminals));
    characters::pattern(expr, terminals).inlined(&Vec::from_iter(rules), Recursion::Refuse)
}

fn is_within(some: &Pattern, all: &Pattern) -> bool {
    difference(some.clone(), all.clone()) == Some(Pattern::nothing())
}

/// Whether a pattern is for any number of letters or digits. Two letters are rather two tokens.
fn spells_names(pattern: &Pattern) -> bool {
    let (mut is_endless, mut alphabet) = (false, CharSet::default());
    pattern.for_each(&mut |part| {
        is_endless |= matches!(part, Pattern::Repeat { max: None, .. });
        part.as_set().iter().for_each(|set| alphabet.add(set));
    });
    let mut letters = alphabet.ranges().iter().flat_map(|&(low, high)| low..=high).take(256);
    is_endless && letters.clone().count() > 2 && letters.all(|c| c.is_alphanumeric() || c == '_')
}

/// Writes a pattern as lexemes, each part in brackets of its own.
fn write(
    pattern: &Pattern,
    grammar: &Grammar,
    lexeme: &impl Fn(Kind, &str) -> Lexeme,
    out: &mut Vec<Lexeme>,
) {
    let mark = |text: &str| lexeme(Kind::Notation, text);
    out.push(mark("("));
    if let Pattern::Set(members) = pattern {
        let private =
            CharSet::of_code_points(PRIVATE, PRIVATE + grammar.terminals.len() as u32 - 1);
        let words =
            if members.contains(char::MAX) { CharSet::default() } else { members.within(&private) };
        for word in words.ranges().iter().flat_map(|&(low, high)| low..=high) {
            let name = &grammar.terminals[(u32::from(word) - PRIVATE) as usize].name;
            out.extend([lexeme(Kind::Quoted, name), mark("|")]);
        }
        let others = members.minus(&words);
        match set(others.ranges(), false) {
            _ if others.is_empty() && !words.is_empty() => _ = out.pop(),
            (Kind::Set, all) if !all.is_empty() => out.push(lexeme(Kind::Set, &all)),
            _ => out.push(lexeme(Kind::Pattern, &others.to_string())),
        }
    }
    for (index, part) in pattern.parts().iter().enumerate() {
        out.extend((index > 0 && matches!(pattern, Pattern::Choice(_))).then(|| mark("|")));
        write(part, grammar, lexeme, out);
    }
    out.push(mark(")"));
    if let Pattern::Repeat { min, max, .. } = *pattern {
        out.push(mark(&postfix(min, max)));
    }
}

/// For each rule, whether one of `exprs` comes to it, and the terminals that they come to.
fn reached<'g>(grammar: &'g Grammar, mut exprs: Vec<&'g Expr>) -> (Vec<bool>, Vec<usize>) {
    let (mut rules, mut terminals) = (vec![false; grammar.rules.len()], Vec::new());
    while let Some(expr) = exprs.pop() {
        expr.for_each_symbol(&mut |symbol| {
            let new = symbol.nonterminal().filter(|&it| !std::mem::replace(&mut rules[it], true));
            exprs.extend(new.map(|rule| &grammar.rules[rule].body));
            terminals.extend(symbol.terminal());
        });
    }
    terminals.sort_unstable();
    terminals.dedup();
    (rules, terminals)
}
