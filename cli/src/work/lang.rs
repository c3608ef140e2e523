//! The LANG of a command: one of our languages, a bundled grammar, or a grammar file.

use std::{path::Path, sync::OnceLock};

use quartet_grammars::{
    Grammar, GrammarError, ReadOptions, Reading, Reference, Span, SyntaxError, bundled, bundled_ids,
};
use quartet_parsers::Language;

use crate::{
    system::{
        input::Limit,
        report,
        status::{Error, Result},
    },
    text::{Message, Source, nearest},
    views::syntax,
    work::{
        cure::Patient,
        mistaken,
        notation::{Notation, default_options},
    },
};

/// A resolved LANG. Its grammar is read, and its reference built, only when they are asked for.
pub(crate) struct Lang {
    language: Option<&'static Language>,
    source: Source,
    /// The texts of [`ReadOptions::rules`], for messages to point into.
    overlays: Vec<Source>,
    options: ReadOptions,
    /// Whether the command has `--rule`, so that a message may offer one.
    takes_rules: bool,
    /// Whether a warning about the grammar shows its line, or only names it.
    shows_excerpts: bool,
    /// The most bytes that the reference may use on one input.
    memory: usize,
    reading: OnceLock<std::result::Result<Reading, GrammarError>>,
    reference: OnceLock<std::result::Result<Reference, GrammarError>>,
}

impl Lang {
    /// An id wins over a file of the same name, which `./` in front reaches.
    pub(crate) fn resolve(name: &str) -> Result<Self> {
        Self::resolve_for("parse", name, true)
    }

    /// The same for a `command` that takes an input too, which a message may show how to call.
    /// If the call `is_complete` with a grammar file as `name`, that gets the benefit of the doubt.
    pub(crate) fn resolve_for(command: &str, name: &str, is_complete: bool) -> Result<Self> {
        let path = Path::new(name);
        let source = match bundled(name) {
            Some(text) => Source::new(name, text),
            None => {
                if name != "-" && !path.exists() {
                    mistaken::check_word(command, name)?;
                    if !name.contains(['/', '\\', '.']) {
                        return Err(unknown(name));
                    }
                }
                let file = Source::read(path, Limit::default())?;
                mistaken::check_file(command, &file, is_complete)?;
                file
            }
        };
        Ok(Self { language: Language::named(name), ..Self::of_grammar(source) })
    }

    /// A grammar that has no engines.
    pub(crate) fn of_grammar(source: Source) -> Self {
        let (reading, reference) = (OnceLock::new(), OnceLock::new());
        Self {
            language: None,
            source,
            overlays: Vec::new(),
            options: default_options(),
            takes_rules: false,
            shows_excerpts: false,
            memory: usize::MAX,
            reading,
            reference,
        }
    }

    /// A grammar that has been read already, so that no file is opened and no warning shown.
    pub(crate) fn of_reading(source: Source, reading: Reading) -> Self {
        Self { reading: OnceLock::from(Ok(reading)), ..Self::of_grammar(source) }
    }

    /// Applies the options for grammar files. With another start or rule, a language of ours loses its engines.
    pub(crate) fn read_as(self, notation: &Notation) -> Result<Self> {
        if bundled(self.name()).is_some() && !notation.changes_language() {
            return Ok(self);
        }
        let mut options = notation.options_for_file(Path::new(self.name()), &self.source.text)?;
        let overlays = notation.overlays()?;
        options.rules = overlays.iter().map(|overlay| overlay.text.clone()).collect();
        Ok(Self { options, overlays, language: None, takes_rules: true, ..self })
    }

    /// For a command whose subject is the grammar: every warning is shown, each with its line.
    pub(crate) fn with_excerpts(self) -> Self {
        Self { shows_excerpts: true, ..self }
    }

    /// Holds the reference to this many bytes. It must not have been asked for yet.
    pub(crate) fn with_memory(self, memory: usize) -> Self {
        Self { memory, ..self }
    }

    /// The id or the path, as it was given.
    pub(crate) fn name(&self) -> &str {
        &self.source.name
    }

    /// The four engines, if this is one of our languages.
    pub(crate) fn language(&self) -> Option<&'static Language> {
        self.language
    }

    /// The four engines, or the error that `what` (such as "`eval`") cannot do without them.
    pub(crate) fn language_for(&self, what: &str) -> Result<&'static Language> {
        self.language.ok_or_else(|| {
            let title = format!(
                "{what} needs one of Quartet's languages, and {} is only a grammar",
                self.name()
            );
            Message::error(title).help(known_languages()).into()
        })
    }

    /// The text of the grammar.
    pub(crate) fn source(&self) -> &Source {
        &self.source
    }

    /// The grammar, and how its file was understood. The first call shows the warnings.
    pub(crate) fn reading(&self) -> Result<&Reading> {
        let reading = self.reading.get_or_init(|| {
            Grammar::read_with(&self.source.text, &self.options)
                .inspect(|reading| self.warn(reading))
        });
        reading.as_ref().map_err(|error| self.grammar_error(error))
    }

    fn warn(&self, reading: &Reading) {
        let warnings = reading.warnings.iter();
        let messages = warnings.map(|w| Message::warning(&w.message).label(w.span.range(), ""));
        if self.shows_excerpts {
            report::some(messages, &self.source)
        } else {
            report::briefly(messages, &self.source);
            reading.conventions.iter().for_each(|convention| Message::note(convention).report());
        }
    }

    pub(crate) fn grammar(&self) -> Result<&Grammar> {
        Ok(&self.reading()?.grammar)
    }

    pub(crate) fn reference(&self) -> Result<&Reference> {
        let grammar = self.grammar()?;
        let reference =
            self.reference.get_or_init(|| Ok(Reference::new(grammar)?.with_memory(self.memory)));
        reference.as_ref().map_err(|error| self.grammar_error(error))
    }

    /// An error unless the grammar has an LL(1) table, without which `what` cannot be done.
    pub(crate) fn check_table(&self, what: &str) -> Result<()> {
        let (reference, name) = (self.reference()?, self.name());
        let message = match (reference.recover(""), reference.sets().is_ll1()) {
            (Some(_), _) => return Ok(()),
            (None, true) => {
                Message::error(format!("{what} needs a table, and {name} is not parsed by one"))
                    .help("a pest grammar has none, nor has one that reads `EOF` inside a rule")
            }
            (None, false) => {
                Message::error(format!("{what} needs an LL(1) grammar, and {name} is not LL(1)"))
                    .help(format!("`quartet grammar {name}` lists its conflicts"))
            }
        };
        Err(message.into())
    }

    /// What `error` says about `text`.
    pub(crate) fn explain(&self, error: &SyntaxError, text: &str) -> Message {
        match self.reference() {
            Ok(reference) => {
                let message =
                    syntax::explain(error, text, reference, self.language.map(Language::id));
                match self.cure(error, text) {
                    Some(cure) => cure.add_to(message),
                    None => message,
                }
            }
            Err(_) => Message::error(error.to_string()).label(error.at..error.at, ""),
        }
    }

    /// The `--rule`s that get `text` past `error`, if the user's grammar has left something out.
    pub(crate) fn cure(&self, error: &SyntaxError, text: &str) -> Option<syntax::Cure> {
        let patient =
            Patient { file: &self.source.text, options: &self.options, memory: self.memory };
        let patient = Some(patient).filter(|_| self.takes_rules)?;
        patient.cure(error, text, self.grammar().ok()?, self.reference().ok()?)
    }

    /// `error`, shown at its place in the grammar's text.
    pub(crate) fn grammar_error(&self, error: &GrammarError) -> Error {
        let overlay = error.in_rules.and_then(|index| self.overlays.get(index));
        // What is about the whole file has no place in it.
        if error.span == Span::default() && overlay.is_none() {
            return Error::new(format!("{}: {error}", self.name()));
        }
        let message = Message::error(&error.message).label(error.span.range(), "");
        Error::located(&message, overlay.unwrap_or(self.source()))
    }
}

fn unknown(name: &str) -> Error {
    let help = match nearest(name, bundled_ids()) {
        Some(id) => format!("did you mean `{id}`?"),
        None => known_languages(),
    };
    let title = format!("`{name}` is neither a language nor a grammar file");
    Message::error(title).help(help).into()
}

fn known_languages() -> String {
    let ids: Vec<_> = Language::all().iter().map(Language::id).collect();
    format!("the languages are {}", ids.join(", "))
}
