//! Syntax highlighting of our own sources. The reference lexer does it, given a list of tokens.

use std::sync::LazyLock;

use anstyle::{AnsiColor, Style};
use quartet_grammars::{Grammar, Lexer};

use crate::text::style;

const RUST: &str = r#"
    Token   = comment | keyword | literal | type | word ;
    comment = /\/\/[^\n]*|#\[[^\n]*\]/ ;
    keyword = /as|break|const|continue|else|enum|fn|for|if|impl|in|let|loop|match|mod|move|mut|pub|return|self|static|struct|trait|type|use|where|while|'[a-z_]+/ ;
    literal = /b?"([^"\\]|\\.)*"|b?'([^'\\]|\\[^\n][0-9a-f]*)'|[0-9][0-9a-z_]*|true|false/ ;
    type    = /[A-Z][A-Za-z0-9_]*/ ;
    word    = /[a-z_][A-Za-z0-9_]*/ ;
"#;

const PEST: &str = r#"
    Token   = comment | keyword | literal | type | word ;
    comment = /\/\/[^\n]*/ ;
    keyword = /[~|*+?!&@$^_]/ ;
    literal = /"([^"\\]|\\.)*"|'([^'\\]|\\[^']+)'|[0-9]+/ ;
    type    = /[A-Z][A-Z0-9_]*/ ;
    word    = /[a-z][A-Za-z0-9_]*/ ;
"#;

const EBNF: &str = r##"
    Token   = comment | keyword | literal | type | word ;
    comment = /#[^\n]*/ ;
    keyword = /[|{}\[\]()]|%[a-z-]+/ ;
    literal = /"([^"\\]|\\.)*"|'[^'\n]*"[^'\n]*'|\/([^\/\\\n]|\\.)+\// ;
    type    = /[A-Z][A-Za-z0-9_']*/ ;
    word    = /[a-z][A-Za-z0-9_'-]*/ ;
"##;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    Rust,
    Pest,
    Ebnf,
}

/// What a piece of text is, for colouring.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Plain,
    Comment,
    Keyword,
    Literal,
    Type,
    Function,
    Heading,
}

/// A line of text, with the class of each character.
#[derive(Clone, Debug, Default)]
pub(crate) struct Line(pub(crate) Vec<(char, Class)>);

impl Syntax {
    pub(crate) fn of_file(path: &str) -> Self {
        if path.ends_with(".pest") { Self::Pest } else { Self::Rust }
    }

    pub(crate) fn highlight(self, code: &str) -> Vec<Line> {
        static LEXERS: LazyLock<[(Grammar, Lexer); 3]> = LazyLock::new(|| {
            [RUST, PEST, EBNF].map(|tokens| {
                let grammar = Grammar::read(tokens).expect("our own grammar reads");
                let lexer = Lexer::new(&grammar).expect("our own patterns compile");
                (grammar, lexer)
            })
        });
        let (grammar, lexer) = &LEXERS[self as usize];
        let mut characters = Vec::new();
        for token in lexer.tokens(code) {
            let after = &code[token.span.end()..];
            let names_function = match self {
                Self::Rust => after.starts_with(['(', '<']) || after.starts_with("! {"),
                Self::Pest => after.trim_start().starts_with('='),
                Self::Ebnf => false,
            };
            let class = match token.terminal().map(|index| &*grammar.terminals()[index].name) {
                Some("<comment>") => Class::Comment,
                Some("<keyword>") => Class::Keyword,
                Some("<literal>") => Class::Literal,
                Some("<type>") => Class::Type,
                Some("<word>") if names_function => Class::Function,
                _ => Class::Plain,
            };
            characters.extend(code[token.span.range()].chars().map(|c| (c, class)));
        }
        characters.split(|&(c, _)| c == '\n').map(|line| Line(line.to_vec())).collect()
    }
}

impl Class {
    /// Its name in a style sheet.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Plain => "plain",
            Self::Comment => "comment",
            Self::Keyword => "keyword",
            Self::Literal => "literal",
            Self::Type => "type",
            Self::Function => "function",
            Self::Heading => "heading",
        }
    }

    /// The terminal's own palette, which suits its background whether that is light or dark.
    pub(crate) fn style(self) -> Style {
        match self {
            Self::Plain => Style::new(),
            Self::Comment => style::DIM,
            Self::Keyword => AnsiColor::Magenta.on_default(),
            Self::Literal => style::TOKEN,
            Self::Type => AnsiColor::Cyan.on_default(),
            Self::Function => AnsiColor::Blue.on_default(),
            Self::Heading => style::BOLD,
        }
    }
}

impl Line {
    pub(crate) fn new(text: &str, class: Class) -> Self {
        Self(text.chars().map(|c| (c, class)).collect())
    }

    pub(crate) fn push(&mut self, text: &str, class: Class) {
        self.0.extend(text.chars().map(|c| (c, class)));
    }

    /// Our sources have no wide characters.
    pub(crate) fn width(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn indent(&self) -> usize {
        self.0.iter().take_while(|&&(c, _)| c == ' ').count()
    }

    /// The longest pieces that are of one class.
    pub(crate) fn runs(&self) -> impl Iterator<Item = (String, Class)> {
        let runs = self.0.chunk_by(|a, b| a.1 == b.1);
        runs.map(|run| (run.iter().map(|&(c, _)| c).collect(), run[0].1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn marked(syntax: Syntax, code: &str) -> String {
        let mark = |(text, class): (String, Class)| match class {
            Class::Plain => text,
            _ => format!("‹{} {text}›", class.name()),
        };
        syntax.highlight(code)[0].runs().map(mark).collect()
    }

    #[test]
    fn quotes_and_slashes_are_told_apart() {
        assert_eq!(
            marked(Syntax::Rust, r#"fn iffy<'a>(b'"', '\'', "//") // Op"#),
            r#"‹keyword fn› ‹function iffy›<‹keyword 'a›>(‹literal b'"'›, ‹literal '\''›, ‹literal "//"›) ‹comment // Op›"#
        );
        assert_eq!(
            marked(Syntax::Pest, r#"a_b = _{ "\"" ~ ANY }"#),
            r#"‹function a_b› = ‹keyword _›{ ‹literal "\""› ‹keyword ~› ‹type ANY› }"#
        );
        assert_eq!(
            marked(Syntax::Ebnf, r#"A = "/" | /#\// ;"#),
            r#"‹type A› = ‹literal "/"› ‹keyword |› ‹literal /#\//› ;"#
        );
    }
}
