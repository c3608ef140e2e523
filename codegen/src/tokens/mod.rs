//! A grammar's tokens, each as a parsing expression that takes the longest match.
//!
//! A lexer tries them in [`Tokens::order`] and takes the first that matches. pest asks for one
//! token at a time, so there each first tests that none to which it yields would match.

mod contest;
mod derived;
mod direct;
mod machine;
mod peg;
mod spelled;
#[cfg(test)]
mod tests;

use std::{ops::Index, sync::Arc};

use quartet_grammars::{
    Grammar, Span, Terminal, TerminalKind,
    ids::{Id, Per, TokenId},
    parts::{CharSet, LexerRule, Obstacle, Pattern, Table, pattern_of},
};

use self::{contest::Entrant, machine::Machine};
pub(crate) use self::{derived::reaches, peg::Peg};
use crate::{
    names::{self, Names},
    refusal::Refusal,
};

const SKIPPED: &str = "%skip";

/// Compilers and rustfmt can take minutes over deep expressions, so those are cut into parts.
/// Keywords all end with the same test, which they then share.
const DEEPEST_PATTERN: usize = 8;
const DEEPEST_LITERAL: usize = 4;

pub(crate) struct Tokens {
    /// The grammar's terminals at their own indexes, and then the skipped text or the lexer's rules.
    pub(crate) all: Per<TokenId, Token>,
    /// Those that can match, in the order in which to try them.
    pub(crate) order: Vec<TokenId>,
    pub(crate) skipped: Option<TokenId>,
    /// Whether some fixed token has several spellings, as a keyword in any case has.
    pub(crate) has_any_case: bool,
    /// How many modes the lexer has, if it follows a file's own rules. Otherwise 0.
    pub(crate) modes: usize,
}

pub(crate) struct Token {
    /// Its name in the grammar's errors: a literal's text, or such as `<number>`.
    pub(crate) label: String,
    /// Whether the label is all that it can be, so that a tree need not keep its text.
    pub(crate) is_fixed: bool,
    /// Its line in the grammar, if it has one.
    pub(crate) definition: Option<String>,
    /// What fields and variants are named after.
    pub(crate) stem: String,
    pub(crate) function: String,
    pub(crate) variant: String,
    /// The characters that it can start with.
    pub(crate) first: CharSet,
    pub(crate) body: Peg,
    pub(crate) yields_to: Vec<TokenId>,
    /// If this is a rule of the lexer, and no kind of token.
    pub(crate) rule: Option<LexerRule>,
}

impl Index<TokenId> for Tokens {
    type Output = Token;

    fn index(&self, id: TokenId) -> &Token {
        &self.all[id]
    }
}

impl Tokens {
    pub(crate) fn of(grammar: &Grammar, functions: &mut Names) -> Result<Self, Refusal> {
        let mut all = Per::default();
        all.push(Token {
            function: "EOI".into(),
            variant: "End".into(),
            ..Token::new("<end>", "end")
        });
        grammar.terminals()[1..].iter().for_each(|it| _ = all.push(Token::of(grammar, it)));
        let has_any_case = grammar.ignores_case() || grammar.terminals().iter().any(is_any_case);
        let mut tokens = Self { all, order: Vec::new(), skipped: None, has_any_case, modes: 0 };
        match spelled::rules(grammar)? {
            Some(rules) => tokens.follow(grammar, &rules)?,
            None => tokens.imply(grammar)?,
        }
        tokens.name(functions);
        tokens.flatten(functions);
        Ok(tokens)
    }

    /// The literals, then the patterns, then the skipped text.
    fn imply(&mut self, grammar: &Grammar) -> Result<(), Refusal> {
        let mut entrants = Vec::new();
        for (index, terminal) in grammar.terminals().iter().enumerate().skip(1) {
            let entrant = entrant(grammar, terminal)
                .map_err(|obstacle| refusal(&terminal.name, Some(terminal.span), obstacle))?;
            entrants.push((TokenId::new(index), entrant));
        }
        entrants.sort_by_key(|(_, entrant)| entrant.literal.is_none());

        let regex = grammar.skip_pattern();
        let entrant = compile(regex).map_err(|obstacle| refusal(SKIPPED, None, obstacle))?;
        self.skipped = (!entrant.first.is_empty()).then(|| {
            let definition = Some(format!("{SKIPPED} /{regex}/"));
            self.all.push(Token { definition, ..Token::new(SKIPPED, "skipped") })
        });
        entrants.extend(self.skipped.map(|id| (id, entrant)));
        self.settle(grammar, entrants)
    }

    fn settle(
        &mut self,
        grammar: &Grammar,
        entrants: Vec<(TokenId, Entrant)>,
    ) -> Result<(), Refusal> {
        let (ids, entrants): (Vec<TokenId>, Vec<Entrant>) = entrants.into_iter().unzip();
        let rulings = contest::settle(&entrants).map_err(|(entrant, obstacle)| {
            let span = grammar.terminals().get(ids[entrant].index()).map(|terminal| terminal.span);
            let Token { label, rule, .. } = &self[ids[entrant]];
            refusal(label, span.or(rule.as_ref().map(|rule| rule.span)), obstacle)
        })?;
        let mut ranked = Vec::new();
        for ((&id, entrant), ruling) in ids.iter().zip(entrants).zip(rulings) {
            ranked.extend((!entrant.first.is_empty()).then_some((ruling.rank, id)));
            let token = &mut self.all[id];
            token.yields_to = ruling.yields_to.iter().map(|&rival| ids[rival]).collect();
            (token.first, token.body) = (entrant.first, ruling.body);
        }
        // Most tokens have skipped text between them, so that is tried first if it can be.
        let is_free = |id| Some(id) == self.skipped && self.all[id].yields_to.is_empty();
        ranked.sort_by_key(|&(rank, id)| (!is_free(id), rank));
        self.order.extend(ranked.into_iter().map(|(_, id)| id));
        Ok(())
    }

    /// The tokens that are tried in a mode, in order.
    pub(crate) fn in_mode(&self, mode: usize) -> impl Iterator<Item = TokenId> {
        let is_own = move |&id: &TokenId| self[id].rule.as_ref().is_none_or(|it| it.mode == mode);
        self.order.iter().copied().filter(is_own)
    }

    /// Pieces that are alike get one name.
    fn flatten(&mut self, functions: &mut Names) {
        let mut parts: Vec<(String, Arc<Peg>)> = Vec::new();
        for &id in &self.order {
            let Token { function, body, definition, .. } = &mut self.all[id];
            let deepest = if definition.is_some() { DEEPEST_PATTERN } else { DEEPEST_LITERAL };
            body.flatten(deepest, &mut |piece| {
                let known = parts.iter().find(|(_, known)| **known == piece).cloned();
                let (name, piece) = known.unwrap_or_else(|| {
                    parts
                        .push((functions.claim(&format!("{function}_part"), "part"), piece.into()));
                    parts[parts.len() - 1].clone()
                });
                Peg::Part(name, piece)
            });
        }
    }

    fn name(&mut self, functions: &mut Names) {
        let mut kinds = Names::of_kinds();
        for id in (1..self.all.values().len()).map(TokenId::new) {
            let token = &mut self.all[id];
            let is_word = token.is_fixed && token.label.starts_with(char::is_alphabetic);
            let kind = if is_word { "keyword" } else { "token" };
            token.function = functions.claim(&token.stem, kind);
            token.variant = names::camel(&kinds.claim(&token.stem, kind));
        }
    }
}

impl Token {
    fn new(label: &str, stem: &str) -> Self {
        Self {
            label: label.into(),
            is_fixed: true,
            definition: None,
            stem: stem.into(),
            function: String::new(),
            variant: String::new(),
            first: CharSet::default(),
            body: Peg::End,
            yields_to: Vec::new(),
            rule: None,
        }
    }

    /// A terminal as a token, whose expression is still to be settled.
    fn of(grammar: &Grammar, terminal: &Terminal) -> Self {
        let label = &terminal.name;
        match &terminal.kind {
            _ if grammar.is_over_characters() => {
                let pattern = pattern_of(grammar, terminal).ok();
                let chars = pattern.and_then(|it| it.as_set()).unwrap_or_default();
                Self { is_fixed: chars.only().is_some(), ..Self::new(label, &class_name(&chars)) }
            }
            TerminalKind::Pattern(regex) if !is_any_case(terminal) => {
                let name = label.trim_start_matches('<').trim_end_matches('>');
                let definition = Some(format!("{name} = /{regex}/"));
                Self { is_fixed: false, definition, ..Self::new(label, &names::of_name(name)) }
            }
            _ => Self::new(label, &names::of_literal(label)),
        }
    }
}

fn entrant(grammar: &Grammar, terminal: &Terminal) -> Result<Entrant, Obstacle> {
    let label = &terminal.name;
    let pattern = || pattern_of(grammar, terminal).map_err(|_| Obstacle::TooIntricate);
    if grammar.is_over_characters() {
        let (pattern, first) = pattern().map(|it| (it.clone(), it.as_set().unwrap_or_default()))?;
        return Ok(Entrant { pattern, first, literal: None });
    } else if let TerminalKind::Pattern(regex) = &terminal.kind {
        return compile(regex);
    }
    let has_case = grammar.ignores_case() && label.contains(|c: char| c.is_ascii_alphabetic());
    let text = if has_case { Peg::AnyCase(label.clone()) } else { Peg::Text(label.clone()) };
    let word_end =
        Peg::none_of(Vec::from_iter(terminal.is_keyword().then(|| Peg::Set(CharSet::word()))));
    let initial = if has_case { CharSet::either_case } else { CharSet::one };
    Ok(Entrant {
        pattern: pattern()?,
        first: label.chars().next().map(initial).unwrap_or_default(),
        literal: Some((label.to_ascii_lowercase(), Peg::sequence([text, word_end]))),
    })
}

/// Whether it was written as `"text"i`.
fn is_any_case(terminal: &Terminal) -> bool {
    let TerminalKind::Pattern(regex) = &terminal.kind else { return false };
    !terminal.name.is_empty() && regex.starts_with(&Pattern::any_case(&terminal.name).to_string())
}

/// Such as `upper_a_to_upper_f`.
fn class_name(chars: &CharSet) -> String {
    let one = |c: char| match names::of_literal(&c.to_string()) {
        name if !c.is_ascii() || name.is_empty() => format!("u{:x}", u32::from(c)),
        name if c.is_ascii_uppercase() => format!("upper_{name}"),
        name => name,
    };
    let range = |&(low, high): &(char, char)| match low == high {
        true => one(low),
        false => format!("{}_to_{}", one(low), one(high)),
    };
    Vec::from_iter(chars.ranges().iter().take(2).map(range)).join("_or_")
}

fn compile(regex: &str) -> Result<Entrant, Obstacle> {
    let pattern = Pattern::of_regex(regex, Span::default()).map_err(|_| Obstacle::TooIntricate)?;
    let first = Machine::new(&Table::of_tokens(&[&pattern])?, 0).first();
    Ok(Entrant { pattern, first, literal: None })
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
