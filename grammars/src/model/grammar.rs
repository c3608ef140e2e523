//! A grammar as its author wrote it: EBNF rules, terminals and directives.

use std::{fmt::Debug, panic::RefUnwindSafe, sync::Arc};

use super::{
    course::Course,
    ids::{LevelId, RuleId, TokenId},
    labels::Labels,
    precedence::Precedence,
};
use crate::{
    Expr, Span, Symbol, SyntaxError, Tree, Warning,
    automata::{characters::CharSet, pattern::Pattern, rules::TokenRules},
};

/// The index of the terminal `<end>` in every grammar.
pub const END: usize = 0;

/// What is skipped between tokens unless the grammar has a `%skip`.
const DEFAULT_SKIP: &str = r"[ \t\r\n]+";

/// The pattern that no text matches.
pub(crate) const NOTHING: &str = r"[^\s\S]";

/// A context-free grammar in EBNF. Rules and terminals are referred to by their indexes.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub(crate) rules: Vec<Rule>,
    pub(crate) terminals: Vec<Terminal>,
    pub(crate) skip: Option<(String, Span)>,
    pub(crate) ignore_case: bool,
    pub(crate) precedence: Precedence,
    pub(crate) openers: Vec<Opener>,
    pub(crate) recovery_hints: Vec<RecoveryHint>,
    /// The terminals that are written like rules, though no rule defines them.
    pub(crate) undefined: Vec<usize>,
    /// Whether `ε` is the name of a rule or a token class.
    pub(crate) defines_epsilon: bool,
    pub(crate) over_characters: bool,
    pub(crate) course: Option<Course>,
    /// Whether it is printed with `%start`, since its rules alone would pass for a course's.
    pub(crate) prints_start: bool,
    /// The lexer, where the file spells one out. The terminals' patterns then only describe it.
    pub(crate) token_rules: Option<Arc<TokenRules>>,
    /// The name of each of those rules.
    pub(crate) token_rule_names: Vec<String>,
    /// For a pest grammar, pest's interpreter. The rules then only describe the language.
    pub(crate) judge: Option<Arc<dyn Judge>>,
    pub(crate) caveats: Vec<Warning>,
}

/// Another tool's parser, which gives a grammar's verdicts in place of our own.
#[doc(hidden)]
pub trait Judge: Debug + Send + Sync + RefUnwindSafe {
    /// The tree or the error, within about `memory` bytes.
    fn parse(&self, source: &str, memory: usize) -> Result<Tree, SyntaxError>;

    /// The grammar's rule for the blanks and comments between two items, if it has one.
    fn gap(&self) -> Option<&str>;

    /// Brings a text that the rules derive nearer to a sentence. `tree` parses one by the rules.
    fn mended(&self, text: String, careful: bool, tree: &dyn Fn(&str) -> Option<Tree>) -> String;
}

/// A rule with all of its alternatives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rule {
    /// The name, without angle brackets.
    pub name: String,
    /// The right-hand side.
    pub body: Expr,
    /// Where the name is first defined.
    pub span: Span,
    /// The level that each alternative names with `%prec`. The list may stop short.
    pub(crate) levels: Vec<Option<LevelId>>,
    pub(crate) labels: Labels,
}

/// A kind of token.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Terminal {
    /// Its name in sets and errors: a literal's text, `<number>` for a class, `[a-z]` for a class of
    /// characters, or `<end>`.
    pub name: String,
    /// What it matches.
    pub kind: TerminalKind,
    /// Where it is defined or first used.
    pub span: Span,
    /// Whether, if it is a literal that is a word, it matches only a whole word.
    pub(crate) whole_word: bool,
    /// How a pattern that has no definition is written in a rule, such as `"select"i`.
    pub(crate) inline: Option<String>,
    /// In a grammar over characters, those that it matches.
    pub(crate) characters: Option<CharSet>,
    pub(crate) level: Option<LevelId>,
    /// Another name that the file has for it, as `PLUS` is for `"+"`.
    pub(crate) alias: Option<String>,
    /// See [`Terminal::is_guessed`].
    pub(crate) guessed: bool,
}

/// What a [`Terminal`] matches.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TerminalKind {
    /// The end of the input.
    End,
    /// Its own name. A [keyword](Terminal::is_keyword) matches only a whole word.
    Literal,
    /// A regular expression, in the syntax of the `regex` crate.
    Pattern(String),
}

/// `%nest RULE ITEM`: in `rule`, the first token of `item` opens a level that lasts to the end of
/// the sequence that `item` is in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Opener {
    pub(crate) rule: RuleId,
    pub(crate) item: Symbol,
}

/// `%recover CALLER CALLEE TOKEN…`: more tokens for the recovery set of one call.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RecoveryHint {
    pub(crate) caller: RuleId,
    pub(crate) callee: RuleId,
    pub(crate) terminals: Vec<TokenId>,
}

impl Opener {
    pub(crate) fn display(&self, grammar: &Grammar) -> String {
        let [rule, item] =
            [Symbol::of_rule(self.rule), self.item].map(|s| grammar.display_symbol(s));
        format!("%nest {rule} {item}")
    }
}

impl RecoveryHint {
    pub(crate) fn display(&self, grammar: &Grammar) -> String {
        let rules = [self.caller, self.callee].map(Symbol::of_rule);
        let symbols = rules.into_iter().chain(self.terminals.iter().copied().map(Symbol::of_token));
        symbols.fold("%recover".into(), |line: String, symbol| {
            line + " " + &grammar.display_symbol(symbol)
        })
    }
}

impl Grammar {
    pub(crate) fn without_rules() -> Self {
        Self {
            rules: Vec::new(),
            terminals: vec![Terminal::new("<end>", TerminalKind::End, Span::default())],
            skip: None,
            ignore_case: false,
            precedence: Precedence::default(),
            openers: Vec::new(),
            recovery_hints: Vec::new(),
            undefined: Vec::new(),
            defines_epsilon: false,
            over_characters: false,
            course: None,
            prints_start: false,
            token_rules: None,
            token_rule_names: Vec::new(),
            judge: None,
            caveats: Vec::new(),
        }
    }

    /// The rules. There is at least one, and the first is the start.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// The terminals, starting with [`END`]. Of two patterns that match the same text, the earlier wins.
    pub fn terminals(&self) -> &[Terminal] {
        &self.terminals
    }

    /// The regular expression for what is skipped between tokens.
    pub fn skip_pattern(&self) -> &str {
        match &self.skip {
            Some((pattern, _)) => pattern,
            None if self.over_characters => NOTHING,
            None => DEFAULT_SKIP,
        }
    }

    /// Whether literals match in any ASCII case.
    pub fn ignores_case(&self) -> bool {
        self.ignore_case
    }

    /// Whether each character is a token, and nothing is skipped. The terminals are then classes
    /// of characters that do not overlap, and a set that spans several is an [`Expr::AnyOf`].
    pub fn is_over_characters(&self) -> bool {
        self.over_characters
    }

    /// What the file says that the rules and terminals cannot, such as an ANTLR lexer's modes or
    /// pest's ordered choice. The [`Reference`](crate::Reference) obeys it all the same, but a
    /// printed copy of the grammar has another language.
    pub fn caveats(&self) -> &[Warning] {
        &self.caveats
    }

    /// What a literal of this grammar matches.
    pub(crate) fn literal_pattern(&self, text: &str) -> Pattern {
        if self.ignore_case { Pattern::any_case(text) } else { Pattern::Text(text.into()) }
    }

    /// For each rule, whether `start` comes to it.
    pub(crate) fn reached_from(&self, start: usize) -> Vec<bool> {
        let (mut reached, mut stack) = (vec![false; self.rules.len()], vec![start]);
        while let Some(rule) = stack.pop() {
            if !std::mem::replace(&mut reached[rule], true) {
                self.rules[rule].body.for_each_symbol(&mut |used| stack.extend(used.nonterminal()));
            }
        }
        reached
    }
}

impl Rule {
    pub(crate) fn new(name: String, body: Expr, span: Span) -> Self {
        Self { name, body, span, levels: Vec::new(), labels: Labels::default() }
    }

    /// Each alternative, with the level that it names.
    pub(crate) fn alternatives(&self) -> impl Iterator<Item = (&Expr, Option<LevelId>)> {
        let levels = self.levels.iter().copied().chain(std::iter::repeat(None));
        self.body.alternatives().iter().zip(levels)
    }
}

impl Terminal {
    pub(crate) fn new(name: impl Into<String>, kind: TerminalKind, span: Span) -> Self {
        Self {
            name: name.into(),
            kind,
            span,
            whole_word: true,
            inline: None,
            characters: None,
            level: None,
            alias: None,
            guessed: false,
        }
    }

    /// Whether the file does not say how this token is spelled, so that Quartet has guessed: that
    /// `id` is any name, or that `SEMI` is just those four letters.
    /// [`Grammar::display_spelling`] gives the rule that would settle it.
    pub fn is_guessed(&self) -> bool {
        self.guessed
    }

    /// Whether no text is this token.
    pub(crate) fn matches_nothing(&self) -> bool {
        matches!(&self.kind, TerminalKind::Pattern(regex) if regex == NOTHING)
    }

    /// The name, without the angle brackets of a class.
    pub(crate) fn bare_name(&self) -> &str {
        match self.kind {
            TerminalKind::Pattern(_) if self.inline.is_none() && self.name.starts_with('<') => {
                &self.name[1..self.name.len() - 1]
            }
            _ => &self.name,
        }
    }

    /// Whether this is a literal that is a word, `[A-Za-z][A-Za-z0-9_]*`, and matches only a whole
    /// one. In some grammars words may run together, and then none is a keyword.
    pub fn is_keyword(&self) -> bool {
        self.kind == TerminalKind::Literal && self.whole_word && is_word(&self.name)
    }
}

pub(crate) fn is_word(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}
