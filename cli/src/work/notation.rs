//! The options of every command that takes a grammar file.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use quartet_grammars::{Grammar, ReadOptions, Role};

use crate::{
    system::{input::Limit, status::Result},
    text::Source,
};

/// How to read a grammar file.
#[derive(Clone, Debug, Default, clap::Args)]
pub(crate) struct Notation {
    /// The file's notation [default: told by its extension or its text]
    #[arg(long, value_name = "NAME", value_parser = notation_names())]
    notation: Option<quartet_grammars::Notation>,

    /// The rule to start from [default: the first]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,

    /// Lay a rule or a directive in Quartet's notation over the file, such as 'SEMI = ";" ;'
    #[arg(long = "rule", value_name = "TEXT")]
    rules: Vec<String>,

    /// The same for all the rules and directives in a file
    #[arg(long = "rules", value_name = "FILE")]
    rule_files: Vec<PathBuf>,

    /// The grammar is over characters: there are no tokens, and nothing is skipped
    #[arg(long)]
    characters: bool,

    /// In a typed grammar, this bare symbol stands for the empty string
    #[arg(long, value_name = "SYMBOL", allow_hyphen_values = true)]
    empty: Option<String>,

    /// In a typed grammar, what brackets outside quotes are
    #[arg(long, value_enum, default_value_t, value_name = "ROLE")]
    brackets: Brackets,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum Brackets {
    #[default]
    Auto,
    Notation,
    #[value(alias = "terminal")]
    Terminals,
}

fn notation_names() -> impl TypedValueParser<Value = quartet_grammars::Notation> {
    let all = quartet_grammars::Notation::ALL;
    PossibleValuesParser::new(all.iter().map(|notation| notation.name())).try_map(|name| {
        all.iter().copied().find(|notation| notation.name() == name).ok_or("unknown")
    })
}

impl Notation {
    /// The arguments that ask for this reading again.
    pub(crate) fn flags(&self) -> Vec<String> {
        let brackets = match self.brackets {
            Brackets::Auto => None,
            Brackets::Notation => Some("notation"),
            Brackets::Terminals => Some("terminals"),
        };
        let values = [
            ("notation", self.notation.map(quartet_grammars::Notation::name)),
            ("start", self.start.as_deref()),
            ("empty", self.empty.as_deref()),
            ("brackets", brackets),
        ];
        let flags =
            values.into_iter().filter_map(|(flag, value)| Some(format!("--{flag}={}", value?)));
        let files = self.rule_files.iter().map(|file| format!("--rules={}", file.display()));
        let rules = self.rules.iter().map(|rule| format!("--rule={rule}"));
        flags
            .chain(files)
            .chain(rules)
            .chain(self.characters.then(|| "--characters".into()))
            .collect()
    }

    /// Whether a grammar that can be read in only one way still gets another language.
    pub(crate) fn changes_language(&self) -> bool {
        self.start.is_some()
            || self.characters
            || !self.rules.is_empty()
            || !self.rule_files.is_empty()
    }

    /// What `--rules` and `--rule` lay over the grammar.
    pub(crate) fn overlays(&self) -> Result<Vec<Source>> {
        let files = self.rule_files.iter().map(|file| Source::read(file, Limit::default()));
        files.chain(self.rules.iter().map(|rule| Ok(Source::new("--rule", rule)))).collect()
    }

    fn options(&self) -> ReadOptions {
        let mut options = default_options();
        options.notation = self.notation;
        options.start.clone_from(&self.start);
        options.characters = self.characters;
        options.empty.clone_from(&self.empty);
        options.brackets = match self.brackets {
            Brackets::Auto => None,
            Brackets::Notation => Some(Role::Notation),
            Brackets::Terminals => Some(Role::Terminal),
        };
        options
    }

    /// The options for a file, with the ANTLR grammars beside it that it needs.
    pub(crate) fn options_for_file(&self, path: &Path, text: &str) -> Result<ReadOptions> {
        let mut options = self.options();
        options.extension = path.extension().map(|extension| extension.to_string_lossy().into());
        options.imports = imports(path, text)?;
        Ok(options)
    }
}

/// The options where the user has chosen none. They read every notation.
pub(crate) fn default_options() -> ReadOptions {
    let mut options = ReadOptions::default();
    options.pest_reader = Some(quartet_pest_reader::read);
    options
}

/// One that is missing is left for the reader to place.
fn imports(path: &Path, text: &str) -> Result<HashMap<String, String>> {
    let (mut imports, mut wanted) = (HashMap::new(), Grammar::imports(text));
    while let Some(name) = wanted.pop() {
        let file = path.with_file_name(format!("{name}.g4"));
        if !imports.contains_key(&name) && file.is_file() {
            let text = Source::read(&file, Limit::default())?.text;
            wanted.extend(Grammar::imports(&text));
            imports.insert(name, text);
        }
    }
    Ok(imports)
}
