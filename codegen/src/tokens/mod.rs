//! A grammar's tokens, each in the two forms that the targets need.
//!
//! The parser by hand has a lexer, which tries every token and takes the longest: it needs a
//! [`Spelling`]. The libraries ask for one token at a time: they need a [`Peg`] that fails wherever
//! the lexer would have chosen another token.

mod contest;
mod derived;
mod direct;
mod machine;
mod peg;
#[cfg(test)]
mod tests;

use quartet_grammars::{
    END, Grammar, Span, Terminal, TerminalKind,
    parts::{CharSet, Obstacle, Pattern, Table, pattern_of},
};

use self::contest::Entrant;
pub(super) use self::{
    derived::reaches,
    machine::{Machine, Next},
    peg::Peg,
};
use super::refusal::Refusal;

/// A token that yields to more literals than this names them all at once.
const MOST_NAMED_RIVALS: usize = 2;

/// A deeper part of an expression gets a name of its own, so that its lines stay short.
const DEEPEST_PART: usize = 6;

const SKIPPED: &str = "%skip";

#[derive(Clone, Debug)]
pub(super) struct Token {
    /// Its name in an error: a literal's text, or such as `<number>`.
    pub(super) label: String,
    pub(super) spelling: Spelling,
    pub(super) peg: Peg,
}

#[derive(Clone, Debug)]
pub(super) enum Spelling {
    End,
    /// The label itself.
    Literal {
        is_keyword: bool,
    },
    Pattern {
        regex: String,
        machine: Machine,
    },
    Skipped {
        regex: String,
        machine: Machine,
    },
    /// In a grammar over characters, a set as it was written. These may overlap.
    Class(CharSet),
    /// No token, but a name for the literals that a pattern yields to.
    Reserved,
    /// No token, but a name for a deep part of one's expression.
    Part,
}

impl Token {
    pub(super) fn end() -> Self {
        Self { label: "<end>".into(), spelling: Spelling::End, peg: Peg::End }
    }

    /// The label, without the angle brackets of a pattern.
    pub(super) fn bare_label(&self) -> &str {
        let inside = self.label.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
        inside.unwrap_or(&self.label)
    }

    /// Any one of some terminals of a grammar over characters.
    pub(super) fn class(grammar: &Grammar, terminals: &[usize]) -> Self {
        let patterns = terminals.iter().flat_map(|&t| pattern(grammar, &grammar.terminals()[t]));
        let chars = CharSet::union(&Vec::from_iter(patterns.filter_map(|one| one.as_set())));
        let label = chars.only().map_or_else(|| chars.to_string(), String::from);
        Self { label, peg: Peg::set(chars.clone()), spelling: Spelling::Class(chars) }
    }
}

/// The grammar's terminals at their own indexes, then the skipped text if there is any, and then
/// the named parts of their expressions.
pub(super) fn of(grammar: &Grammar) -> Result<Vec<Token>, Refusal> {
    let (mut tokens, mut entrants) = (vec![Token::end()], Vec::new());
    for (index, terminal) in grammar.terminals().iter().enumerate().skip(END + 1) {
        let (token, entrant) = read(grammar, terminal)
            .map_err(|obstacle| refusal(&terminal.name, Some(terminal.span), obstacle))?;
        tokens.push(token);
        entrants.push((index, entrant));
    }
    entrants.sort_by_key(|(_, entrant)| entrant.literal.is_none());

    let regex = grammar.skip_pattern().to_owned();
    let (machine, entrant) =
        compile(&regex).map_err(|obstacle| refusal(SKIPPED, None, obstacle))?;
    if !entrant.first.is_empty() {
        entrants.push((tokens.len(), entrant));
        let spelling = Spelling::Skipped { regex, machine };
        tokens.push(Token { label: SKIPPED.into(), spelling, peg: Peg::EMPTY });
    }

    let (indexes, entrants): (Vec<usize>, Vec<Entrant>) = entrants.into_iter().unzip();
    let rulings = contest::settle(&entrants).map_err(|(entrant, obstacle)| {
        let span = grammar.terminals().get(indexes[entrant]).map(|terminal| terminal.span);
        refusal(&tokens[indexes[entrant]].label, span, obstacle)
    })?;
    for (&index, ruling) in indexes.iter().zip(rulings) {
        let literals = ruling.yields_to.partition_point(|&rival| entrants[rival].literal.is_some());
        let mut rivals: Vec<Peg> =
            ruling.yields_to.iter().map(|&rival| Peg::Token(indexes[rival])).collect();
        if literals > MOST_NAMED_RIVALS {
            let list = Peg::Choice(rivals.drain(..literals).collect());
            rivals.insert(0, named(&mut tokens, "reserved", Spelling::Reserved, list));
        }
        let mut peg = Peg::sequence([Peg::none_of(rivals), ruling.body]);
        let label = format!("{} part", tokens[index].bare_label());
        name_deep_parts(&mut peg, &label, &mut tokens);
        tokens[index].peg = peg;
    }
    Ok(tokens)
}

fn name_deep_parts(peg: &mut Peg, label: &str, tokens: &mut Vec<Token>) {
    for part in peg.parts_mut() {
        name_deep_parts(part, label, tokens);
        if part.depth() > DEEPEST_PART {
            *part = named(tokens, label, Spelling::Part, part.clone());
        }
    }
}

/// A call of `peg`, which is added to the tokens unless it has a name already.
fn named(tokens: &mut Vec<Token>, label: &str, spelling: Spelling, peg: Peg) -> Peg {
    let is_same = |token: &Token| token.label == label && token.peg == peg;
    Peg::Token(tokens.iter().position(is_same).unwrap_or_else(|| {
        tokens.push(Token { label: label.into(), spelling, peg });
        tokens.len() - 1
    }))
}

/// A terminal as a token, whose expression is still to be settled.
fn read(grammar: &Grammar, terminal: &Terminal) -> Result<(Token, Entrant), Obstacle> {
    let label = terminal.name.clone();
    if let TerminalKind::Pattern(regex) = &terminal.kind {
        let (machine, entrant) = compile(regex)?;
        let spelling = Spelling::Pattern { regex: regex.clone(), machine };
        return Ok((Token { label, spelling, peg: Peg::EMPTY }, entrant));
    }
    let is_keyword = terminal.is_keyword();
    let has_case = grammar.ignores_case() && label.contains(|c: char| c.is_ascii_alphabetic());
    let text = if has_case { Peg::AnyCase(label.clone()) } else { Peg::Text(label.clone()) };
    let word_end =
        Peg::none_of(is_keyword.then(|| Peg::Set(CharSet::word())).into_iter().collect());
    let entrant = Entrant {
        pattern: pattern(grammar, terminal)?,
        first: label.chars().next().map(CharSet::either_case).unwrap_or_default(),
        literal: Some((label.to_ascii_lowercase(), Peg::sequence([text, word_end]))),
    };
    Ok((Token { label, spelling: Spelling::Literal { is_keyword }, peg: Peg::EMPTY }, entrant))
}

fn compile(regex: &str) -> Result<(Machine, Entrant), Obstacle> {
    let pattern = Pattern::of_regex(regex, Span::default()).map_err(|_| Obstacle::TooIntricate)?;
    let machine = Machine::new(&Table::of_tokens(&[&pattern])?, 0);
    let entrant = Entrant { pattern, first: machine.first(), literal: None };
    Ok((machine, entrant))
}

fn pattern(grammar: &Grammar, terminal: &Terminal) -> Result<Pattern, Obstacle> {
    pattern_of(grammar, terminal).map_err(|_| Obstacle::TooIntricate)
}

fn refusal(token: &str, span: Option<Span>, obstacle: Obstacle) -> Refusal {
    let (what, help) = match obstacle {
        Obstacle::LooksBehind => (
            "tests the text before it, which nom, chumsky and pest cannot see",
            r"leave out the `^` or `\b` at the start of the pattern",
        ),
        Obstacle::TooIntricate => (
            "is too intricate to write out as code that takes the longest match",
            "use smaller counts, or make it overlap less with the other tokens",
        ),
    };
    Refusal::new(format!("{token} {what}"), span, help)
}
