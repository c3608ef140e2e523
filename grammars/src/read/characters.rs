//! Makes a grammar over characters.
//!
//! Its sets may overlap, as `[a-z]` and `[a-f0-9]` do. They are split into classes that do not, and
//! each class is a terminal. Every character is then just one token, so the sets, the table and the
//! parsers work as they do for any other grammar.

use super::{builder::too_many, cursor::Result};
use crate::{
    END, Expr, Grammar, GrammarError, Rule, Span, Symbol, Terminal, TerminalKind,
    automata::{
        characters::{Alphabet, CharSet},
        pattern::Pattern,
    },
    model::ids::{Id, LevelId, TokenId},
};

/// A rule whose body calls the others by their places in the list.
#[doc(hidden)]
pub struct CharRule {
    pub name: String,
    pub span: Span,
    pub body: Pattern,
}

/// The grammar that these rules make, unless it is too big.
pub fn grammar(rules: Vec<CharRule>) -> Result<Grammar> {
    let mut sets = Vec::new();
    for rule in &rules {
        rule.body.for_each(&mut |part| match part {
            Pattern::Text(text) => sets.extend(text.chars().map(CharSet::one)),
            Pattern::Set(set) => sets.push(set.clone()),
            _ => {}
        });
        if sets.len() > Grammar::MAX_SYMBOLS {
            return Err(too_many(Grammar::MAX_SYMBOLS, "symbols", rule.span));
        }
    }
    let mut grammar = Grammar { over_characters: true, ..Grammar::without_rules() };
    let (alphabet, used) = (Alphabet::new(&sets), CharSet::union(&sets));
    let mut add = |class: &CharSet| {
        grammar.terminals.push(terminal(class));
        grammar.terminals.len() - 1
    };
    let terminals = alphabet
        .classes()
        .iter()
        .map(|class| used.contains(class.ranges()[0].0).then(|| add(class)));
    let terminals = terminals.collect();
    let nothing = sets.iter().find(|set| set.is_empty()).map(add);
    if grammar.terminals.len() > Grammar::MAX_TERMINALS {
        return Err(too_many(Grammar::MAX_TERMINALS, "classes of characters", Span::default()));
    }
    let classes = Classes { alphabet, terminals, nothing };
    for CharRule { name, span, body } in rules {
        let message = format!("{name} has an assertion such as `\\b`, which needs tokens");
        let body = classes.alternatives(&body).ok_or(GrammarError::new(message, span))?;
        grammar.defines_epsilon |= name == "ε";
        grammar.rules.push(Rule::new(name, body, span));
    }
    grammar.check_limits()?;
    Ok(grammar)
}

fn terminal(class: &CharSet) -> Terminal {
    let (name, kind) = match class.only() {
        Some(only) => (only.into(), TerminalKind::Literal),
        None => (class.name(), TerminalKind::Pattern(class.to_string())),
    };
    let inline = class.only().is_none().then(|| format!("/{class}/"));
    let characters = Some(class.clone());
    Terminal { whole_word: false, inline, characters, ..Terminal::new(name, kind, Span::default()) }
}

struct Classes {
    alphabet: Alphabet,
    /// The terminal of each class that some set has.
    terminals: Vec<Option<usize>>,
    /// The terminal that stands for the empty set.
    nothing: Option<usize>,
}

impl Classes {
    /// `None` if the pattern has an assertion.
    fn alternatives(&self, pattern: &Pattern) -> Option<Expr> {
        let Pattern::Choice(parts) = pattern else {
            return Some(Expr::all_of([self.item(pattern)?]));
        };
        let parts: Vec<Expr> =
            parts.iter().map(|part| self.alternatives(part)).collect::<Option<_>>()?;
        Some(Expr::one_of(parts.iter().flat_map(Expr::alternatives).cloned().collect()))
    }

    fn item(&self, pattern: &Pattern) -> Option<Expr> {
        Some(match pattern {
            Pattern::Text(text) => Expr::all_of(text.chars().map(|c| self.set(&CharSet::one(c)))),
            Pattern::Set(set) => self.set(set),
            Pattern::Sequence(parts) => {
                Expr::all_of(parts.iter().map(|part| self.item(part)).collect::<Option<Vec<_>>>()?)
            }
            Pattern::Choice(_) => self.alternatives(pattern)?,
            // With no tokens to end, a lazy repetition matches what a greedy one does.
            Pattern::Repeat { body, min, max, lazy: _ } => {
                self.alternatives(body)?.repeated(*min, *max)
            }
            Pattern::Look(_) => return None,
            Pattern::End => Expr::Symbol(Symbol::Terminal(END)),
            Pattern::Rule(rule) => Expr::Symbol(Symbol::Nonterminal(*rule)),
        })
    }

    fn set(&self, set: &CharSet) -> Expr {
        let members =
            self.alphabet.classes_in(set).into_iter().filter_map(|class| self.terminals[class]);
        Expr::any_of(members.chain(self.nothing.filter(|_| set.is_empty())).collect())
    }
}

/// The same rules over characters. Each token class becomes a rule, and nothing is skipped.
pub(super) fn of_tokens(tokens: &Grammar) -> Result<Grammar> {
    if let Some((_, span)) = tokens.skip {
        return Err(GrammarError::new("nothing is skipped in a grammar over characters", span));
    }
    let (mut terminals, mut classes) = (Vec::new(), Vec::new());
    for terminal in &tokens.terminals {
        terminals.push(match &terminal.kind {
            TerminalKind::End => Pattern::End,
            TerminalKind::Literal => tokens.literal_pattern(&terminal.name),
            TerminalKind::Pattern(regex) if terminal.inline.is_some() => {
                Pattern::of_regex(regex, terminal.span)?
            }
            TerminalKind::Pattern(regex) => {
                let (name, span) = (terminal.bare_name().into(), terminal.span);
                classes.push(CharRule { name, span, body: Pattern::of_regex(regex, span)? });
                Pattern::Rule(tokens.rules.len() + classes.len() - 1)
            }
        });
    }
    let rule = |Rule { name, body, span, .. }: &Rule| CharRule {
        name: name.clone(),
        span: *span,
        body: pattern(body, &terminals),
    };
    let mut grammar = grammar(tokens.rules.iter().map(rule).chain(classes).collect())?;
    let character = |token: TokenId, directives: &str| {
        let set = terminals[token.index()].as_set();
        let message = format!("over characters, {directives} can name only single characters");
        let position =
            grammar.terminals.iter().position(|class| set.is_some() && class.characters == set);
        position
            .map(TokenId::new)
            .ok_or(GrammarError::new(message, tokens.terminals[token.index()].span))
    };
    let (mut openers, mut hints) = (tokens.openers.clone(), tokens.recovery_hints.clone());
    for opener in &mut openers {
        if let Some(token) = opener.item.token() {
            opener.item = Symbol::of_token(character(token, "`%nest` and `%recover`")?);
        }
    }
    for token in hints.iter_mut().flat_map(|hint| &mut hint.terminals) {
        *token = character(*token, "`%nest` and `%recover`")?;
    }
    let is_long = |token: usize| {
        tokens.terminals[token].level.is_some() && terminals[token].as_set().is_none()
    };
    let mut levels = Vec::new();
    for (index, terminal) in tokens.terminals.iter().enumerate() {
        if terminal.level.is_some() && !is_long(index) {
            levels.push((character(TokenId::new(index), "a level")?, terminal.level));
        }
    }
    levels.into_iter().for_each(|(token, level)| grammar.terminals[token.index()].level = level);
    for (rule, written) in
        grammar.rules.iter_mut().zip(&tokens.rules).filter(|_| tokens.has_precedence())
    {
        for (alternative, named) in written.alternatives() {
            let level = named.or(level_of_long_operator(tokens, alternative, &is_long)?);
            let copies = match pattern(alternative, &terminals) {
                Pattern::Choice(parts) => parts.len(),
                _ => 1,
            };
            rule.levels.extend(std::iter::repeat_n(level, copies));
        }
    }
    let precedence = tokens.precedence.clone();
    Ok(Grammar { openers, recovery_hints: hints, precedence, ..grammar })
}

/// An operator of several characters is no terminal any more, so its alternative takes its level.
fn level_of_long_operator(
    tokens: &Grammar,
    alternative: &Expr,
    is_long: &impl Fn(usize) -> bool,
) -> Result<Option<LevelId>> {
    let mut last = None;
    alternative.for_each_symbol(&mut |it| last = it.terminal().filter(|&it| is_long(it)).or(last));
    let Some(operator) = last else { return Ok(None) };
    let items = alternative.parts();
    if items.len() < 2 || !items.contains(&Expr::Symbol(Symbol::Terminal(operator))) {
        let message = "over characters, an operator of several characters must stand beside its \
                       operands, as in `E \"**\" E`, and not in brackets or in a rule of its own";
        return Err(GrammarError::new(message, tokens.terminals[operator].span));
    }
    Ok(tokens.terminals[operator].level)
}

/// `expr` with the pattern of each terminal in its place.
pub(super) fn pattern(expr: &Expr, terminals: &[Pattern]) -> Pattern {
    let parts = || expr.parts().iter().map(|part| pattern(part, terminals)).collect();
    let repeated = |min, max| Pattern::all_of(parts()).repeated(min, max);
    match expr {
        Expr::Symbol(Symbol::Terminal(terminal)) => terminals[*terminal].clone(),
        Expr::Symbol(Symbol::Nonterminal(rule)) => Pattern::Rule(*rule),
        Expr::AnyOf(members) => {
            let choice = Pattern::one_of(members.iter().map(|&t| terminals[t].clone()).collect());
            choice.as_set().filter(|_| members.len() > 1).map_or(choice, Pattern::Set)
        }
        Expr::Sequence(_) => Pattern::all_of(parts()),
        Expr::Choice(_) => Pattern::one_of(parts()),
        Expr::Optional(_) => repeated(0, Some(1)),
        Expr::ZeroOrMore(_) => repeated(0, None),
        Expr::OneOrMore(_) => repeated(1, None),
        Expr::Counted { min, max, .. } => repeated(*min, *max),
    }
}
