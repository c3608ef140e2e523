//! What the steps share: a lexer that reads bytes and says what kind each token is.

use std::fmt;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Number,
    Open,
    Close,
    Plus,
    Minus,
    Star,
    Div,
    Mod,
    End,
    Invalid,
}

#[derive(Clone, Copy)]
pub(crate) enum Op {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
}

pub(crate) struct SyntaxError {
    pub(crate) offset: usize,
    pub(crate) message: String,
}

pub(super) struct Lexer<'a> {
    source: &'a str,
    /// The current token, and where it lies.
    pub(super) kind: Kind,
    start: usize,
    end: usize,
}

/// The kind of the token at the front of `text`, and its length.
fn scan(text: &[u8]) -> (Kind, usize) {
    let run = |fits: fn(&u8) -> bool| text.iter().take_while(|byte| fits(byte)).count();
    match text.first() {
        None => (Kind::End, 0),
        Some(b'0'..=b'9') => (Kind::Number, run(u8::is_ascii_digit)),
        Some(b'(') => (Kind::Open, 1),
        Some(b')') => (Kind::Close, 1),
        Some(b'+') => (Kind::Plus, 1),
        Some(b'-') => (Kind::Minus, 1),
        Some(b'*') => (Kind::Star, 1),
        _ => match &text[..run(|&byte| byte.is_ascii_alphanumeric() || byte == b'_')] {
            b"DIV" => (Kind::Div, 3),
            b"MOD" => (Kind::Mod, 3),
            _ => (Kind::Invalid, 0),
        },
    }
}

impl<'a> Lexer<'a> {
    pub(super) fn new(source: &'a str) -> Self {
        let mut lexer = Self { source, kind: Kind::End, start: 0, end: 0 };
        lexer.advance();
        lexer
    }

    fn advance(&mut self) {
        let bytes = self.source.as_bytes();
        self.start = self.end;
        while let Some(b' ' | b'\t' | b'\r' | b'\n') = bytes.get(self.start) {
            self.start += 1;
        }
        let (kind, length) = scan(&bytes[self.start..]);
        (self.kind, self.end) = (kind, self.start + length);
    }

    /// Moves past a token of this kind, which must be there, and gives its text.
    pub(super) fn take(&mut self, kind: Kind, name: &str) -> Result<&'a str, SyntaxError> {
        if self.kind != kind {
            return Err(SyntaxError { offset: self.start, message: format!("expected {name}") });
        }
        let text = &self.source[self.start..self.end];
        self.advance();
        Ok(text)
    }

    /// `AddOp = "+" | "-"`
    pub(super) fn add_op(&mut self) -> Option<Op> {
        let op = match self.kind {
            Kind::Plus => Op::Add,
            Kind::Minus => Op::Subtract,
            _ => return None,
        };
        self.advance();
        Some(op)
    }

    /// `MultOp = "*" | "DIV" | "MOD"`
    pub(super) fn mult_op(&mut self) -> Option<Op> {
        let op = match self.kind {
            Kind::Star => Op::Multiply,
            Kind::Div => Op::Divide,
            Kind::Mod => Op::Modulo,
            _ => return None,
        };
        self.advance();
        Some(op)
    }
}

impl fmt::Display for Op {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["+", "-", "*", "DIV", "MOD"][*self as usize])
    }
}
