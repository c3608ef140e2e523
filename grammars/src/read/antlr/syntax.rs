//! The text of one ANTLR 4 file. Arguments and actions are passed over.

use super::{
    file::{Command, DEFAULT_MODE, Element, File, Rule, is_token_name},
    text::{self, WrittenSet},
};
use crate::{
    Span, Warning,
    model::labels::Labels,
    read::cursor::{C_COMMENTS, Cursor, Result},
};

/// The most characters of code that a warning quotes.
const MOST_QUOTED: usize = 60;

struct Parser<'t> {
    cursor: Cursor<'t>,
    file: File,
    /// Where all of an imported file is said to be.
    imported_at: Option<Span>,
    /// The rule that is being read.
    rule: &'t str,
    labels: Labels,
}

/// Whether a file starts as ANTLR's do, with `grammar Name;`.
pub(super) fn has_header(text: &str) -> bool {
    Parser::new(text, None).header().unwrap_or(false)
}

pub(super) fn parse(text: &str, imported_at: Option<Span>) -> Result<File> {
    let mut parser = Parser::new(text, imported_at);
    parser.header()?;
    let mut mode = DEFAULT_MODE;
    while parser.peek()?.is_some() {
        if parser.eat("@")? {
            parser.named_action()?;
            continue;
        }
        let (word, span) = parser.name()?;
        match (word, parser.peek()?) {
            ("options", Some('{')) => {
                parser.file.any_case = parser.options()?.unwrap_or(parser.file.any_case)
            }
            ("tokens", Some('{')) => parser.tokens()?,
            ("channels", Some('{')) => parser.code()?,
            ("import", next) if next != Some(':') => parser.imports()?,
            ("mode", next) if next != Some(':') => {
                mode = parser.name()?.0;
                parser.expect(";")?;
            }
            ("fragment" | "public" | "private" | "protected", next) if next != Some(':') => {
                let (name, span) = parser.name()?;
                parser.rule(name, span, word == "fragment", mode)?;
            }
            _ => parser.rule(word, span, false, mode)?,
        }
    }
    Ok(parser.file)
}

impl<'t> Parser<'t> {
    fn new(text: &'t str, imported_at: Option<Span>) -> Self {
        Self {
            cursor: Cursor::new(text),
            file: File::default(),
            imported_at,
            rule: "",
            labels: Labels::default(),
        }
    }

    fn peek(&mut self) -> Result<Option<char>> {
        self.cursor.skip_blanks(C_COMMENTS).map(|()| self.cursor.peek())
    }

    fn eat(&mut self, mark: &str) -> Result<bool> {
        self.peek().map(|_| self.cursor.eat(mark))
    }

    fn expect(&mut self, mark: &str) -> Result<()> {
        self.peek()?;
        self.cursor.expect(mark)
    }

    fn span_since(&self, start: usize) -> Span {
        self.imported_at.unwrap_or(self.cursor.span_since(start))
    }

    fn name(&mut self) -> Result<(&'t str, Span)> {
        self.peek()?;
        let start = self.cursor.at;
        match self.cursor.take_while(|c| c.is_alphanumeric() || c == '_') {
            "" => Err(self.cursor.expected("a name")),
            name => Ok((name, self.span_since(start))),
        }
    }

    fn eat_word(&mut self, word: &str) -> bool {
        let before = self.cursor;
        let is_next = self.name().is_ok_and(|(name, _)| name == word);
        if !is_next {
            self.cursor = before;
        }
        is_next
    }

    fn code(&mut self) -> Result<()> {
        match self.peek()? {
            Some('{') => self.cursor.skip_code('{', '}'),
            _ => Err(self.cursor.expected("`{`")),
        }
    }

    fn skip_arguments(&mut self) -> Result<()> {
        if self.peek()? == Some('[') { self.cursor.skip_code('[', ']') } else { Ok(()) }
    }

    /// Whether an alternative starts with `<assoc=right>`. ANTLR ignores it anywhere else.
    fn is_right_associative(&mut self) -> Result<bool> {
        self.peek()?;
        let start = self.cursor.at;
        self.skip_element_options()?;
        let options =
            self.cursor.since(start).replace(|c: char| c.is_whitespace() || c == '\'', "");
        Ok(options.split(['<', ',', '>']).any(|option| option == "assoc=right"))
    }

    fn skip_element_options(&mut self) -> Result<()> {
        if self.peek()? == Some('<') { self.cursor.skip_code('<', '>') } else { Ok(()) }
    }

    fn header(&mut self) -> Result<bool> {
        let before = self.cursor;
        self.file.is_lexer = self.eat_word("lexer");
        self.file.is_parser = self.eat_word("parser");
        let has_header = self.eat_word("grammar") && self.name().is_ok() && self.eat(";")?;
        if !has_header {
            (self.cursor, self.file.is_parser) = (before, false);
        }
        Ok(has_header)
    }

    /// After the `@` of `@lexer::members { … }`.
    fn named_action(&mut self) -> Result<()> {
        self.name()?;
        if self.eat("::")? {
            self.name()?;
        }
        self.code()
    }

    /// Reads `{ name = value; … }`, and gives the value of `caseInsensitive`.
    fn options(&mut self) -> Result<Option<bool>> {
        let mut any_case = None;
        self.expect("{")?;
        while !self.eat("}")? {
            let (name, _) = self.name()?;
            self.expect("=")?;
            let (next, start) = (self.peek()?, self.cursor.at);
            match next {
                Some('{') => self.code()?,
                Some('\'') => _ = text::literal(&mut self.cursor)?,
                _ => self.dotted_name()?,
            }
            let value = self.cursor.since(start).trim_matches('\'');
            match name {
                "caseInsensitive" => any_case = Some(value == "true"),
                "tokenVocab" => {
                    let name = value.rsplit(['/', '\\', '.']).next().unwrap_or(value);
                    self.file.vocabulary = Some((name.into(), self.span_since(start)));
                }
                _ => {}
            }
            self.expect(";")?;
        }
        Ok(any_case)
    }

    /// `{ A, B }`, or `{ A; B = 'b'; }` as in ANTLR 3.
    fn tokens(&mut self) -> Result<()> {
        self.expect("{")?;
        while !self.eat("}")? {
            if self.peek()? == Some('\'') {
                text::literal(&mut self.cursor)?;
            } else if !(self.eat(",")? || self.eat(";")? || self.eat("=")?) {
                let (name, _) = self.name()?;
                self.file.declared.push(name.into());
            }
        }
        Ok(())
    }

    /// `java.io.IOException`
    fn dotted_name(&mut self) -> Result<()> {
        loop {
            self.name()?;
            let end = self.cursor;
            if !self.eat(".")? {
                self.cursor = end;
                return Ok(());
            }
        }
    }

    /// `import A, b = B;`
    fn imports(&mut self) -> Result<()> {
        loop {
            let label = self.name()?;
            let (name, span) = if self.eat("=")? { self.name()? } else { label };
            self.file.imports.push((name.into(), span));
            if !self.eat(",")? {
                return self.expect(";");
            }
        }
    }

    fn rule(&mut self, name: &'t str, span: Span, is_fragment: bool, mode: &str) -> Result<()> {
        self.rule = name;
        let any_case = self.rule_head()?;
        let (mut alternatives, mut right_associative) = (Vec::new(), Vec::new());
        while alternatives.is_empty() || self.eat("|")? {
            right_associative.extend(self.is_right_associative()?.then_some(alternatives.len()));
            alternatives.push((self.sequence()?, self.commands()?));
            let label = if self.eat("#")? { Some(self.name()?.0.into()) } else { None };
            self.labels.alternatives.push(label);
        }
        self.expect(";")?;
        while self.eat_word("catch") || self.eat_word("finally") {
            self.skip_arguments()?;
            self.code()?;
        }
        let (name, mode) = (name.into(), mode.into());
        self.file.rules.push(Rule {
            name,
            span,
            is_fragment,
            mode,
            any_case,
            alternatives,
            right_associative,
            labels: std::mem::take(&mut self.labels),
        });
        Ok(())
    }

    /// All between a rule's name and its colon. It gives the rule's `caseInsensitive`.
    fn rule_head(&mut self) -> Result<Option<bool>> {
        let mut any_case = None;
        loop {
            self.skip_arguments()?;
            if self.eat_word("options") {
                any_case = self.options()?.or(any_case);
            } else if self.eat("@")? {
                self.named_action()?;
            } else if self.eat_word("throws") || self.eat(",")? {
                self.dotted_name()?;
            } else if !self.eat_word("returns") && !self.eat_word("locals") {
                return self.expect(":").map(|()| any_case);
            }
        }
    }

    fn commands(&mut self) -> Result<Vec<Command>> {
        let mut commands = Vec::new();
        while self.eat(if commands.is_empty() { "->" } else { "," })? {
            let (name, span) = self.name()?;
            let mut argument = None;
            if self.eat("(")? {
                argument = Some(self.name()?.0.into());
                self.expect(")")?;
            }
            // `Skip` names the same template in ANTLR as `skip`.
            let (first, rest) = name.split_at(name.ceil_char_boundary(1));
            commands.push(Command { name: first.to_lowercase() + rest, argument, span });
        }
        Ok(commands)
    }

    fn sequence(&mut self) -> Result<Element> {
        let mut items = Vec::new();
        loop {
            self.skip_element_options()?;
            match self.peek()? {
                None | Some('|' | ';' | ')' | '#' | '-') => break,
                Some('{') => self.action()?,
                _ => items.push(self.repetition()?),
            }
        }
        Ok(if items.len() == 1 { items.remove(0) } else { Element::Sequence(items) })
    }

    /// A parser's action only builds something, but a lexer's may change the tokens.
    fn action(&mut self) -> Result<()> {
        let start = self.cursor.at;
        self.code()?;
        let end = self.cursor;
        let is_empty = end.since(start + 1).trim_start() == "}";
        let (kind, outcome) = match self.eat("?")? {
            true => ("predicate", "is taken to be true"),
            false if is_token_name(self.rule) && !is_empty => {
                self.cursor = end;
                ("action", "whatever it does to the token is not done")
            }
            false => return Ok(()),
        };
        let code = self.cursor.since(start).split_whitespace().collect::<Vec<_>>().join(" ");
        let (quoted, rest) = code.split_at(code.floor_char_boundary(MOST_QUOTED));
        let (more, rule) = (if rest.is_empty() { "" } else { "…" }, self.rule);
        let message = format!("the {kind} `{quoted}{more}` in {rule} cannot be run, and {outcome}");
        self.file.warnings.push(Warning::new(message, self.span_since(start)));
        Ok(())
    }

    fn repetition(&mut self) -> Result<Element> {
        let before_label = self.cursor;
        let mut label = self.name().ok();
        if !(label.is_some() && (self.eat("=")? || self.eat("+=")?)) {
            (self.cursor, label) = (before_label, None);
        }
        let first = self.labels.symbols.len();
        let (negated, start) = (self.eat("~")?, self.cursor.at);
        let mut body = self.atom()?;
        if negated {
            body = Element::Not(Box::new(body), self.span_since(start));
        }
        match &body {
            Element::Sequence(_) | Element::Choice(_) => {}
            Element::Name(name, _) if name == "EOF" => {}
            _ => _ = self.labels.symbols.splice(first.., [None]),
        }
        label.into_iter().for_each(|(label, _)| self.labels.spread(first, label));
        self.skip_element_options()?;
        let (min, max) = match self.peek()? {
            Some('?') => (0, Some(1)),
            Some('*') => (0, None),
            Some('+') => (1, None),
            _ => return Ok(body),
        };
        self.cursor.take();
        Ok(Element::Repeat { body: Box::new(body), min, max, lazy: self.eat("?")? })
    }

    fn atom(&mut self) -> Result<Element> {
        match self.peek()? {
            Some('\'') => self.literal_or_range(),
            Some('[') if is_token_name(self.rule) => text::set(&mut self.cursor).map(Element::Set),
            Some('.') => self.cursor.expect(".").map(|()| Element::Any),
            Some('(') => self.block(),
            Some(first) if first.is_alphabetic() => {
                let (name, span) = self.name()?;
                if !is_token_name(self.rule) {
                    self.skip_arguments()?;
                }
                Ok(Element::Name(name.into(), span))
            }
            _ => Err(self.cursor.expected("a name, a literal, a bracket or `;`")),
        }
    }

    fn literal_or_range(&mut self) -> Result<Element> {
        let start = self.cursor.at;
        let (low, span) = (text::literal(&mut self.cursor)?, self.span_since(start));
        if !self.eat("..")? {
            return Ok(Element::Literal(low, span));
        }
        self.peek()?;
        match (&low[..], &text::literal(&mut self.cursor)?[..]) {
            (&[low], &[high]) if low <= high => Ok(Element::Set(WrittenSet::range(low, high))),
            ([_], [_]) => Err(self.cursor.error_since(start, "this range goes backwards")),
            _ => Err(self.cursor.error_since(start, "each end of a range is one character")),
        }
    }

    fn block(&mut self) -> Result<Element> {
        self.cursor.take();
        self.cursor.open()?;
        let before_head = self.cursor;
        // A block may start as a rule does, with options and a colon.
        if self.peek()? == Some('[') || self.rule_head().is_err() {
            self.cursor = before_head;
        }
        let mut alternatives = vec![self.sequence()?];
        while self.eat("|")? {
            alternatives.push(self.sequence()?);
        }
        self.cursor.close(")")?;
        // Brackets stay, as a lexer rule that is `('a')` does not stand for the literal `'a'`.
        Ok(if alternatives.len() == 1 {
            Element::Sequence(alternatives)
        } else {
            Element::Choice(alternatives)
        })
    }
}
