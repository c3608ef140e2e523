//! The notations, and which of them a file is in.

use super::{
    ReadOptions, Reading, abnf, antlr, cursor::Result, foreign, iso, own, typed, w3c, yacc,
};
use crate::{GrammarError, Span, Warning};

/// A way to write a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// Our own.
    Quartet,
    /// RFC 5234 and RFC 7405.
    Abnf,
    /// ANTLR 4's.
    Antlr,
    /// The W3C's EBNF.
    W3c,
    /// pest's. Reading it needs [`ReadOptions::pest_reader`].
    Pest,
    /// A grammar as a person types it. Only this reader guesses.
    Typed,
    /// yacc's and Bison's.
    Yacc,
    /// The EBNF of ISO/IEC 14977.
    Iso,
}

impl Notation {
    /// Every notation.
    pub const ALL: &[Self] = &[
        Self::Quartet,
        Self::Abnf,
        Self::Antlr,
        Self::W3c,
        Self::Iso,
        Self::Pest,
        Self::Yacc,
        Self::Typed,
    ];

    /// Its name on the command line and in JSON, such as `abnf`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Quartet => "quartet",
            Self::Abnf => "abnf",
            Self::Antlr => "antlr",
            Self::W3c => "w3c",
            Self::Iso => "iso",
            Self::Pest => "pest",
            Self::Typed => "typed",
            Self::Yacc => "yacc",
        }
    }

    fn read(self, text: &str, options: &ReadOptions) -> Result<Reading> {
        match self {
            Self::Quartet => own::read(text, options),
            Self::Abnf => abnf::read(text),
            Self::Antlr => antlr::read(text, options),
            Self::W3c => w3c::read(text, options),
            Self::Yacc => yacc::read(text),
            Self::Iso => iso::read(text, options),
            Self::Pest => {
                let message = "a pest grammar needs `ReadOptions::pest_reader`, \
                               which is in the crate quartet-pest-reader";
                let missing = || GrammarError::new(message, Span::default());
                options.pest_reader.ok_or_else(missing)?(text, options)
            }
            Self::Typed => typed::read(text, options).map(|mut reading| {
                reading.warnings.extend(foreign::warning(text));
                reading
            }),
        }
    }
}

/// Reads a file in the notation that the options, its extension or its text point to.
pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Reading> {
    let extension = options.extension.as_deref().unwrap_or_default().to_ascii_lowercase();
    let by_extension = match extension.as_str() {
        "abnf" => Some(Notation::Abnf),
        "g4" => Some(Notation::Antlr),
        "pest" => Some(Notation::Pest),
        _ => None,
    };
    if let Some(notation) = options.notation.or(by_extension) {
        return notation.read(text, options);
    }
    // These two options are about marks without quotes, which only a typed grammar has.
    if options.empty.is_some() || options.brackets.is_some_and(|role| role != super::Role::Notation)
    {
        return Notation::Typed.read(text, options);
    }
    match own::read(text, options) {
        ours if own::is_declared(text) => return ours,
        Ok(ours) if !own::could_be_typed(text) => return Ok(ours),
        _ => {}
    }
    if let Some(reading) = iso::read_if_likely(text, options) {
        return reading;
    }
    let tool = foreign::tool(text, &extension);
    if yacc::is_declared(text) && (tool.is_none() || yacc::EXTENSIONS.contains(&&*extension)) {
        return yacc::read(text).or_else(|fault| {
            // Other tools have borrowed `%%`, and their rules may still be plain.
            let mut typed = Notation::Typed.read(text, options).map_err(|_| fault.clone())?;
            let message = format!(
                "the file is read as a typed grammar, with no precedence, as this is not yacc: {fault}"
            );
            typed.warnings.push(Warning::new(message, fault.span));
            Ok(typed)
        });
    }
    if let Some(tool) = tool {
        let message = format!(
            "this looks like a file for {tool}, whose notation Quartet does not read; \
             if it is a plain grammar, pass `--notation typed`"
        );
        return Err(GrammarError::new(message, Span::default()));
    }
    let declared = [
        (antlr::is_declared as fn(&str) -> bool, Notation::Antlr),
        (looks_like_pest, Notation::Pest),
        (w3c::is_declared, Notation::W3c),
        (abnf::is_declared, Notation::Abnf),
    ];
    if let Some((_, notation)) = declared.into_iter().find(|(is_declared, _)| is_declared(text)) {
        return notation.read(text, options).map_err(|mut error| {
            error.message += &format!(" (the file is read as `--notation {}`)", notation.name());
            error
        });
    }
    let as_abnf = || abnf::read(text).ok().filter(|reading| abnf::is_likely(text, reading));
    let as_w3c = || w3c::read(text, options).ok().filter(|reading| w3c::is_likely(text, reading));
    as_abnf().or_else(as_w3c).map_or_else(|| Notation::Typed.read(text, options), Ok)
}

/// Whether the first rule is `name = { …`, and the file has pest's `~`, a modifier or a built-in rule.
fn looks_like_pest(text: &str) -> bool {
    let first = text
        .lines()
        .map(str::trim_start)
        .find(|line| !line.starts_with("//") && line.contains('='));
    let body = first.and_then(|line| line.split_once('=')).map(|(_, body)| body.trim_start());
    let opens = body
        .is_some_and(|body| body.trim_start_matches(['_', '@', '$', '!', ' ']).starts_with('{'));
    opens && [" ~ ", "_{", "@{", "${", "ASCII_"].iter().any(|sign| text.contains(sign))
}
