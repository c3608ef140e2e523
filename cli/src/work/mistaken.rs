//! Noticing an input where the language should be, as in `quartet parse prog.pl0`.
//!
//! The reader of typed grammars makes something of almost any text, so it would not complain.

use std::path::Path;

use quartet_grammars::Grammar;
use quartet_parsers::{Engine, Evaluation, Language};

use crate::{
    system::status::Result,
    text::{Message, Source, quoted},
    work::notation::default_options,
};

/// Only this much of a file is looked at. A longer one is known by its extension alone.
const SAMPLE: usize = 64 << 10;

/// What follows the name of a rule in most grammars, and a lone word in no program.
const ARROWS: [&str; 3] = ["->", "→", "::="];

/// An error if the file that `command` was given as its grammar is an input of one of our languages.
/// If only its extension says so, and the call `is_complete` as it stands, that is a warning.
pub(super) fn check_file(command: &str, file: &Source, is_complete: bool) -> Result<()> {
    let text = &file.text[..file.text.floor_char_boundary(SAMPLE)];
    let by_text = language_of_text(text);
    let by_extension = language_of_extension(Path::new(&file.name));
    let by_extension = by_extension.filter(|language| !is_grammar(text, language));
    let Some(language) = by_extension.or(by_text) else { return Ok(()) };
    let (name, id) = (&file.name, language.id());
    let help =
        format!("the language comes before the input: `quartet {command} {id} {}`", quoted(name));
    if is_complete && by_text.is_none() {
        Message::warning(format!("{name} is taken to be a grammar")).help(help).report();
        return Ok(());
    }
    let title = format!("{name} looks like an input in {id}, and not like a grammar");
    Err(Message::error(title).help(help).into())
}

/// An error if the `word` that `command` was given as its language is an input of one.
pub(super) fn check_word(command: &str, word: &str) -> Result<()> {
    // A lone name is a sentence of some, but is more likely a misspelt id or file.
    let is_name = word.starts_with(char::is_alphabetic) && !word.contains([' ', '(']);
    let Some(id) = language_of_text(word).filter(|_| !is_name).map(Language::id) else {
        return Ok(());
    };
    let help = format!(
        "the language comes before the input: `quartet {command} {id} -e {}`",
        quoted(word)
    );
    Err(Message::error("the language is missing").help(help).into())
}

fn language_of_extension(path: &Path) -> Option<&'static Language> {
    let extension = path.extension()?.to_str()?.to_lowercase();
    Language::named(if extension == "bas" { "basic" } else { &extension })
}

/// A file such as `grammar.pl0` may hold the grammar of the language after all. It does if it has
/// a line like `Block -> …`, or reads as a grammar without a warning and does not start as a program.
fn is_grammar(text: &str, language: &Language) -> bool {
    let has_arrow = |line: &str| {
        let head = ARROWS.iter().find_map(|arrow| line.split_once(arrow)).map(|(head, _)| head);
        head.is_some_and(|head| head.split_whitespace().count() == 1 && !head.contains(['"', '/']))
    };
    let reads_well =
        || Grammar::read_with(text, &default_options()).is_ok_and(|read| read.warnings.is_empty());
    let Err(error) = language.check(Engine::Hand, text) else { return false };
    let fails_at_once = text[..error.at].trim().is_empty();
    text.lines().any(has_arrow) || fails_at_once && reads_well()
}

/// The first language that has `text` as a sentence. `S = a` is a grammar before it is an expression.
fn language_of_text(text: &str) -> Option<&'static Language> {
    let mut languages = Language::all().iter().filter(|_| !text.trim().is_empty());
    let language = languages.find(|language| language.check(Engine::Hand, text).is_ok())?;
    let is_whole_file = language.evaluation() == Evaluation::Program || language.id() == "json";
    (is_whole_file || Grammar::read_with(text, &default_options()).is_err()).then_some(language)
}
