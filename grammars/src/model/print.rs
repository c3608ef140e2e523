//! Prints a grammar in our own notation, so that reading it gives the same grammar.

use std::{
    collections::{BTreeSet, HashSet},
    fmt::{self, Display, Formatter, Write},
    ops::Range,
};

use super::{
    grammar::is_word,
    ids::Id,
    labels::{label_of_alternative, label_of_symbol},
};
use crate::{
    Bnf, END, Expr, Grammar, Origin, Production, Rule, Symbol, Terminal, TerminalKind,
    automata::{characters::CharSet, pattern::postfix},
};

/// A rule longer than this is broken between its alternatives.
const LINE_WIDTH: usize = 100;

/// Names are padded to the longest, up to this.
const NAME_WIDTH: usize = 24;

impl Grammar {
    /// One rule on one line in our notation, such as `Tail = "," ElList | ε ;`.
    pub fn display_rule(&self, rule: usize) -> impl Display {
        let rule = &self.rules[rule];
        fmt::from_fn(move |f| {
            write!(f, "{} = {} ;", name(&rule.name), self.alternatives_of(rule).join(" | "))
        })
    }

    /// The rule that spells a terminal as it is now spelled, such as `id = /[a-z]+/ ;`. It suits
    /// [`ReadOptions::rules`](crate::ReadOptions::rules).
    pub fn display_spelling(&self, terminal: usize) -> String {
        let terminal = &self.terminals[terminal];
        let spelling = match &terminal.kind {
            TerminalKind::Pattern(regex) => format!("/{regex}/"),
            _ => self::terminal(terminal),
        };
        format!(
            "{} = {spelling} ;",
            name(terminal.alias.as_deref().unwrap_or(terminal.bare_name()))
        )
    }

    fn alternatives_of(&self, rule: &Rule) -> Vec<String> {
        let written = rule.alternatives().enumerate().map(|(index, (choice, level))| {
            let mut text = self.display_part(choice, Some(rule)).to_string();
            text.extend(level.map(|level| format!(" %prec {}", self.display_level(level))));
            text.extend(label_of_alternative(rule, index).map(|it| format!(" %as {}", name(it))));
            text
        });
        written.collect()
    }

    /// A right-hand side of this grammar, or a part of one, in our notation.
    pub(crate) fn display_expr(&self, expr: &Expr) -> impl Display {
        self.display_part(expr, None)
    }

    /// The same, with the labels that it has in `rule`.
    fn display_part(&self, expr: &Expr, rule: Option<&Rule>) -> impl Display {
        fmt::from_fn(move |f| self.write_expr(f, expr, rule))
    }

    pub(crate) fn display_symbol(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Terminal(index) => terminal(&self.terminals[index]),
            Symbol::Nonterminal(index) => name(&self.rules[index].name),
        }
    }

    fn write_expr(&self, f: &mut Formatter<'_>, expr: &Expr, rule: Option<&Rule>) -> fmt::Result {
        match expr {
            Expr::Symbol(symbol) => {
                write!(f, "{}{}", label(rule, expr), self.display_symbol(*symbol))
            }
            Expr::Sequence(items) if items.is_empty() => f.write_str(self.epsilon()),
            Expr::Sequence(items) => self.write_sequence(f, items, rule),
            Expr::Choice(choices) => choices.iter().enumerate().try_for_each(|(index, choice)| {
                f.write_str(if index == 0 { "" } else { " | " })?;
                self.write_expr(f, choice, rule)
            }),
            Expr::Optional(body) => write!(f, "[ {} ]", self.display_inside(body, rule)),
            Expr::ZeroOrMore(body) => write!(f, "{{ {} }}", self.display_inside(body, rule)),
            Expr::OneOrMore(body) => self.write_repeated(f, body, rule, "+"),
            Expr::Counted { min, max, body } => {
                self.write_repeated(f, body, rule, &postfix(*min, *max))
            }
            Expr::AnyOf(members) => match characters(&self.terminals, members) {
                Some(set) => write!(f, "/{set}/"),
                None => write!(f, "( {} )", self.choice_of(members, &label(rule, expr))),
            },
        }
    }

    /// What is inside brackets, where a set of tokens needs none of its own.
    fn display_inside(&self, body: &Expr, rule: Option<&Rule>) -> impl Display {
        fmt::from_fn(move |f| match body.parts() {
            [set @ Expr::AnyOf(members)] if !self.over_characters => {
                f.write_str(&self.choice_of(members, &label(rule, set)))
            }
            _ => self.write_expr(f, body, rule),
        })
    }

    fn choice_of(&self, terminals: &[usize], label: &str) -> String {
        let written =
            terminals.iter().map(|&index| format!("{label}{}", terminal(&self.terminals[index])));
        written.collect::<Vec<_>>().join(" | ")
    }

    fn write_repeated(
        &self,
        f: &mut Formatter<'_>,
        body: &Expr,
        rule: Option<&Rule>,
        postfix: &str,
    ) -> fmt::Result {
        match body.is_single() {
            true => write!(f, "{}{postfix}", self.display_part(body, rule)),
            false => write!(f, "( {} ){postfix}", self.display_part(body, rule)),
        }
    }

    /// Over characters, `"t" "r" "u" "e"` is written `"true"`.
    fn write_sequence(
        &self,
        f: &mut Formatter<'_>,
        items: &[Expr],
        rule: Option<&Rule>,
    ) -> fmt::Result {
        let character = |item: &Expr| match item {
            Expr::Symbol(symbol) => self.terminals[symbol.terminal()?].characters.as_ref()?.only(),
            _ => None,
        };
        let runs = items.chunk_by(|one, next| character(one).and(character(next)).is_some());
        runs.flat_map(|run| run.chunks(LINE_WIDTH)).enumerate().try_for_each(|(index, run)| {
            f.write_str(if index == 0 { "" } else { " " })?;
            match run {
                [choice @ Expr::Choice(_)] => write!(f, "( {} )", self.display_part(choice, rule)),
                [item] => self.write_expr(f, item, rule),
                _ => f.write_str(&literal(&String::from_iter(run.iter().filter_map(character)))),
            }
        })
    }

    /// `ε`, unless a rule or a token class has taken that name.
    pub(crate) fn epsilon(&self) -> &'static str {
        if self.defines_epsilon { "\"\"" } else { "ε" }
    }

    /// What the rules do not show of the literals: which are used by none, and which run together.
    fn write_literals(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut used: HashSet<usize> = self
            .recovery_hints
            .iter()
            .flat_map(|hint| &hint.terminals)
            .map(|it| it.index())
            .collect();
        self.rules
            .iter()
            .for_each(|rule| rule.body.for_each_symbol(&mut |s| used.extend(s.terminal())));
        let listed = |wanted: &dyn Fn(usize, &Terminal) -> bool| -> String {
            let all =
                self.terminals.iter().enumerate().filter(|(_, t)| t.kind == TerminalKind::Literal);
            let names: BTreeSet<&str> =
                all.filter(|&(index, t)| wanted(index, t)).map(|(_, t)| &*t.name).collect();
            names.into_iter().map(|name| format!(" {}", literal(name))).collect()
        };
        let reserved = listed(&|index, _| !used.contains(&index));
        if !reserved.is_empty() {
            writeln!(f, "%reserve{reserved} ;")?;
        }
        match listed(&|_, literal| is_word(&literal.name) && !literal.whole_word) {
            running if running.is_empty() => Ok(()),
            running if self.terminals.iter().any(Terminal::is_keyword) => {
                writeln!(f, "%run-together{running} ;")
            }
            _ => writeln!(f, "%run-together ;"),
        }
    }

    fn write_directives(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.over_characters {
            writeln!(f, "%characters ;")?;
        } else {
            self.write_literals(f)?;
        }
        if self.prints_start {
            writeln!(f, "%start {} ;", name(&self.rules[0].name))?;
        }
        self.write_levels(f)?;
        if let Some(course) = &self.course {
            course.write(f, self)?;
        }
        if let Some((pattern, _)) = &self.skip {
            writeln!(f, "%skip /{pattern}/ ;")?;
        }
        if self.ignore_case {
            writeln!(f, "%ignore-case ;")?;
        }
        for hint in &self.recovery_hints {
            writeln!(f, "{} ;", hint.display(self))?;
        }
        self.openers.iter().try_for_each(|opener| writeln!(f, "{} ;", opener.display(self)))
    }
}

/// What is written before a symbol of `rule`, such as `left:`.
fn label(rule: Option<&Rule>, symbol: &Expr) -> String {
    rule.and_then(|rule| label_of_symbol(rule, symbol)).map_or(String::new(), |it| format!("{it}:"))
}

/// The whole grammar: rules, token classes, then directives.
impl Display for Grammar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let classes = self.terminals.iter().filter_map(|class| match &class.kind {
            TerminalKind::Pattern(pattern) if class.inline.is_none() => {
                Some((terminal(class), pattern, class.guessed))
            }
            _ => None,
        });
        let names = self
            .rules
            .iter()
            .map(|rule| name(&rule.name))
            .chain(classes.clone().map(|class| class.0));
        let width = names
            .map(|name| name.chars().count())
            .filter(|&width| width <= NAME_WIDTH)
            .max()
            .unwrap_or(0);
        for caveat in &self.caveats {
            writeln!(f, "# Not expressed below: {}.", caveat.message)?;
        }
        for rule in &self.rules {
            let choices = self.alternatives_of(rule);
            writeln!(f, "{:width$} = {} ;", name(&rule.name), wrapped(&choices, width))?;
        }
        for (name, pattern, is_guessed) in classes {
            let comment = if is_guessed { "  # guessed" } else { "" };
            writeln!(f, "{name:width$} = /{pattern}/ ;{comment}")?;
        }
        self.write_directives(f)
    }
}

/// Joins alternatives, starting a line at the bar before one that would not fit.
fn wrapped(choices: &[String], indent: usize) -> String {
    let (mut text, mut column) = (String::new(), indent);
    for (index, choice) in choices.iter().enumerate() {
        let width = " | ".len() + choice.chars().count();
        if index > 0 && column + width + " ;".len() > LINE_WIDTH {
            text += &format!("\n{:indent$}", "");
            column = indent;
        }
        text.extend([if index == 0 { "" } else { " | " }, choice]);
        column += width;
    }
    text
}

impl Bnf {
    /// A symbol in our notation: a literal is in quotes, and a token class goes by its name.
    pub fn display_symbol(&self, symbol: Symbol) -> impl Display + use<> {
        match symbol {
            Symbol::Terminal(END) => self.name(symbol).into(),
            Symbol::Terminal(index) => terminal(&self.terminals()[index]),
            Symbol::Nonterminal(index) => {
                let set = self.members(index).and_then(|set| characters(self.terminals(), &set));
                set.map_or_else(|| name(self.name(symbol)), |set| format!("/{}/", set.name()))
            }
        }
    }

    /// The right-hand side of a production in our notation.
    pub fn display_body(&self, production: usize) -> impl Display {
        fmt::from_fn(move |f| {
            let Some((&first, rest)) = self.productions()[production].symbols.split_first() else {
                return f.write_char('ε');
            };
            self.display_symbol(first).fmt(f)?;
            rest.iter().try_for_each(|&symbol| write!(f, " {}", self.display_symbol(symbol)))
        })
    }

    /// A production's right-hand side with its helpers back in their brackets. A long one is cut short.
    pub fn alternative_as_written(&self, production: usize) -> String {
        excerpt(|text| self.write_alternative(text, production))
    }

    /// A rule's name, or the brackets that a helper stands for. Long ones are cut short.
    pub fn nonterminal_as_written(&self, nonterminal: usize) -> String {
        excerpt(|text| self.write_item(text, Symbol::Nonterminal(nonterminal)))
    }

    fn write_alternative(&self, text: &mut String, production: usize) -> Option<()> {
        let Production { head, symbols, .. } = &self.productions()[production];
        let next_round = usize::from(self.nonterminals()[*head].origin == Origin::Repetition);
        let symbols = &symbols[..symbols.len().saturating_sub(next_round)];
        if symbols.is_empty() {
            return push_word(text, "ε");
        }
        symbols.iter().try_for_each(|&symbol| self.write_item(text, symbol))
    }

    fn write_item(&self, text: &mut String, symbol: Symbol) -> Option<()> {
        let nonterminal = symbol.nonterminal().map(|index| &self.nonterminals()[index]);
        let Some(helper) = nonterminal
            .filter(|helper| !matches!(helper.origin, Origin::Rule | Origin::Level | Origin::Set))
        else {
            return push_word(text, &self.display_symbol(symbol).to_string());
        };
        let Range { start, end } = helper.productions;
        let (open, close, written) = match helper.origin {
            Origin::Option => ("[", "]", start..end - 1),
            Origin::Repetition => ("{", "}", start..end - 1),
            _ => ("(", ")", start..end),
        };
        for production in written {
            push_word(text, if production == start { open } else { "|" })?;
            self.write_alternative(text, production)?;
        }
        push_word(text, close)
    }
}

fn excerpt(write: impl FnOnce(&mut String) -> Option<()>) -> String {
    let mut text = String::new();
    if write(&mut text).is_none() {
        text.push_str(" …");
    }
    text
}

/// `None` once the text is a line long.
fn push_word(text: &mut String, word: &str) -> Option<()> {
    (text.len() < LINE_WIDTH).then(|| text.extend([if text.is_empty() { "" } else { " " }, word]))
}

/// A name, in angle brackets unless it is a plain word.
pub(crate) fn name(name: &str) -> String {
    let word = name.trim_end_matches('\'');
    let is_part =
        |part: &str| !part.is_empty() && part.chars().all(|c| c.is_alphanumeric() || c == '_');
    match () {
        () if word.split('-').all(is_part) && !word.starts_with(|c: char| c.is_ascii_digit()) => {
            name.into()
        }
        () if name.contains(['<', '>', '|']) => format!("⟨{name}⟩"),
        () => format!("<{name}>"),
    }
}

fn terminal(terminal: &Terminal) -> String {
    match terminal.kind {
        TerminalKind::End => "%end".into(),
        TerminalKind::Pattern(_) => {
            terminal.inline.clone().unwrap_or_else(|| name(terminal.bare_name()))
        }
        TerminalKind::Literal => literal(&terminal.name),
    }
}

/// The characters of some terminals, in a grammar over characters.
fn characters(terminals: &[Terminal], members: &[usize]) -> Option<CharSet> {
    let sets = members.iter().map(|&member| terminals[member].characters.as_ref());
    sets.collect::<Option<Vec<_>>>().map(CharSet::union)
}

pub(crate) fn literal(text: &str) -> String {
    let quote = if text.contains('"') && !text.contains('\'') { '\'' } else { '"' };
    let mut written = String::from(quote);
    for c in text.chars() {
        match c {
            '\\' | '\n' | '\r' | '\t' => written.extend(c.escape_default()),
            // `"\" "` would be read as a backslash, and `"ε"` as nothing.
            _ if c == quote || text == "ε" || c.is_control() || c.is_whitespace() && c != ' ' => {
                written.extend(c.escape_unicode());
            }
            _ => written.push(c),
        }
    }
    written.push(quote);
    written
}
