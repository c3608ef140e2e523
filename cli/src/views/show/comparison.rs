//! Gathers the four versions of each rule.

use quartet_grammars::{Grammar, Span, TerminalKind, bundled};
use quartet_parsers::{
    Engine, Language,
    study::{self, PlainFile, Topic},
};

use super::plain;
use crate::views::highlight::Syntax;

/// The name of the comparison of lexers.
pub(crate) const TOKENS: &str = "tokens";

/// The names of what comes before the plain parsers' rules.
pub(crate) const PRELIMINARIES: [&str; 3] = [KEY, TREE, START];
const KEY: &str = "key";
const TREE: &str = "tree";
const START: &str = "start";

/// Which of a language's parsers are compared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Parsers {
    /// The plain parser in each of the four ways.
    Plain,
    /// Those, and any in another library.
    EveryPlain,
    Tuned,
    Recovering,
}

/// A rule, or a language's tokens, in the grammar and in every engine.
pub(crate) struct Comparison {
    pub(crate) name: String,
    /// As the grammar file has it.
    pub(crate) definition: String,
    pub(crate) versions: Vec<Version>,
}

/// An engine's code for a rule. pest has two listings: the rule, and what builds its node.
pub(crate) struct Version {
    /// Several names, if they share the code.
    pub(crate) engine: String,
    pub(crate) listings: Vec<Listing>,
}

pub(crate) struct Listing {
    pub(crate) file: &'static str,
    pub(crate) syntax: Syntax,
    pub(crate) code: String,
}

impl Comparison {
    /// Every rule in the grammar's order, then the tokens.
    pub(crate) fn all(language: &Language, parsers: Parsers) -> Vec<Self> {
        match parsers {
            Parsers::Plain | Parsers::EveryPlain => Self::plain(language, parsers),
            Parsers::Tuned | Parsers::Recovering => {
                Self::tuned(language, parsers == Parsers::Recovering)
            }
        }
    }

    /// Recovery has the same tokens as the parsers that stop.
    fn tuned(language: &Language, recovering: bool) -> Vec<Self> {
        let id = language.id();
        let text = bundled(id).expect("every language has a grammar");
        let grammar = Grammar::read(text).expect("our own grammar reads");
        let folder = if recovering { format!("{id}/recovery") } else { id.to_owned() };
        let rules = grammar.rules().iter().map(|rule| {
            let is_it = |topic| matches!(topic, Topic::Rule(it) if head(it) == rule.name);
            let versions = versions(&folder, is_it);
            Self {
                name: rule.name.clone(),
                definition: with_epsilon(&definition(text, rule.span)),
                versions,
            }
        });
        let classes = grammar.terminals().iter();
        let classes = classes.filter(|terminal| matches!(terminal.kind, TerminalKind::Pattern(_)));
        let definitions: Vec<_> = classes.map(|class| definition(text, class.span)).collect();
        let tokens = Self {
            name: TOKENS.to_owned(),
            definition: [format!("# The tokens of {id}")]
                .into_iter()
                .chain(definitions)
                .collect::<Vec<_>>()
                .join("\n"),
            versions: versions(id, |topic| topic == Topic::Tokens),
        };
        rules.chain([tokens]).collect()
    }

    /// First comes what a reader needs before the rules: a key, the tree, and how a parse starts.
    fn plain(language: &Language, parsers: Parsers) -> Vec<Self> {
        let is_shown = |file: &&PlainFile| {
            let is_engine = Engine::named(file.library).is_some();
            file.language == language.id() && (is_engine || parsers == Parsers::EveryPlain)
        };
        let files: Vec<_> = study::plain_files().iter().filter(is_shown).collect();
        let heading = |name: &str, what: &str| Self {
            name: name.to_owned(),
            definition: format!("# {what}"),
            versions: Vec::new(),
        };
        let first = [
            heading(TREE, &format!("The tree of {}, which the rules build", language.id())),
            heading(START, "How a parse starts, and the tools that the rules are made with"),
        ];
        let in_plain = |Self { name, definition, .. }| {
            let mut versions: Vec<_> =
                files.iter().map(|file| plain_version(file, &name)).collect();
            if name == TREE {
                versions = merged(versions);
            }
            Self { name, definition, versions }
        };
        let compared = first.into_iter().chain(Self::tuned(language, false)).map(in_plain);
        let listing = Listing {
            file: "",
            syntax: Syntax::Rust,
            code: include_str!("key.txt").trim_end().to_owned(),
        };
        let versions = vec![Version { engine: "all four".to_owned(), listings: vec![listing] }];
        [Self { versions, ..heading(KEY, "A key to what follows") }]
            .into_iter()
            .chain(compared)
            .collect()
    }
}

fn plain_version(file: &PlainFile, name: &str) -> Version {
    let listing = |is_grammar, code| {
        let syntax = if is_grammar { Syntax::Pest } else { Syntax::Rust };
        Listing { file: file.path, syntax, code }
    };
    let listings = if [TREE, START, TOKENS].contains(&name) {
        let is_grammar = name == TOKENS && file.library == "pest";
        let mut code = plain::section(file.source, &format!("The {name}"));
        if is_grammar {
            code += &format!("\n{}\nstruct Grammar;", plain::END_OF_GRAMMAR);
        }
        vec![listing(is_grammar, code)]
    } else {
        let rules = plain::rules(file.source, name).into_iter();
        rules.map(|rule| listing(rule.is_grammar, rule.code)).collect()
    };
    Version { engine: file.library.to_owned(), listings }
}

/// Gives the same code only once, under the names of all who have it.
fn merged(versions: Vec<Version>) -> Vec<Version> {
    let mut distinct: Vec<Version> = Vec::new();
    for version in versions {
        match distinct.iter_mut().find(|it| it.listings[0].code == version.listings[0].code) {
            Some(same) => same.engine += &format!(", {}", version.engine),
            None => distinct.push(version),
        }
    }
    distinct
}

/// A grammar file leaves an empty alternative blank, which is easily missed.
fn with_epsilon(definition: &str) -> String {
    let end = if definition.ends_with(['|', '=']) { " ε" } else { "" };
    definition.replace(" = |", " = ε |").replace("| |", "| ε |") + end
}

fn head(production: &str) -> &str {
    production.split(' ').next().unwrap_or_default()
}

fn versions(folder: &str, is_wanted: impl Fn(Topic<'static>) -> bool) -> Vec<Version> {
    let version = |&engine: &Engine| {
        // pest has `pest.rs` and `grammar.pest`, and may have `tokens.pest`.
        let is_engines =
            |name: &str| !name.contains('/') && name.split('.').any(|part| part == engine.name());
        let mut listings: Vec<_> = (study::listings().iter())
            .filter(|listing| {
                listing.file.strip_prefix(&format!("{folder}/")).is_some_and(is_engines)
            })
            .filter(|listing| is_wanted(listing.topic))
            .map(|listing| Listing {
                file: listing.file,
                syntax: Syntax::of_file(listing.file),
                code: listing.code.to_owned(),
            })
            .collect();
        listings.sort_by_key(|listing| listing.file.ends_with(".rs"));
        Version { engine: engine.name().to_owned(), listings }
    };
    Engine::ALL.iter().map(version).collect()
}

/// The definition that starts with `name` in a bundled grammar, where each ends a line with ` ;`.
fn definition(grammar: &str, name: Span) -> String {
    let text = &grammar[name.start()..];
    let end = text.lines().position(|line| line.ends_with(" ;")).unwrap_or_default();
    // The file pads names to the longest, which looks odd when one stands alone.
    let name = &grammar[name.range()];
    let padding = text[name.len()..].find('=').unwrap_or(1).saturating_sub(1);
    let unpadded = |(index, line): (usize, &str)| match index {
        0 => format!("{name}{}", &line[name.len() + padding..]),
        _ => line.strip_prefix(&" ".repeat(padding)).unwrap_or(line).to_owned(),
    };
    let lines: Vec<_> = text.lines().take(end + 1).enumerate().map(unpadded).collect();
    lines.join("\n").trim_end_matches(" ;").to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each language, and again for one that recovers.
    fn parser_sets() -> impl Iterator<Item = (&'static str, bool)> {
        let recovering = Language::all().iter().filter(|language| language.recovers());
        let stopping = Language::all().iter().map(|language| (language.id(), false));
        stopping.chain(recovering.map(|language| (language.id(), true)))
    }

    #[test]
    fn every_rule_is_in_every_file_once_under_the_production_that_the_grammar_has() {
        let mut faults = Vec::new();
        for (id, recovering) in parser_sets() {
            let text = bundled(id).unwrap();
            let grammar = Grammar::read(text).unwrap();
            let folder = if recovering { format!("{id}/recovery") } else { id.to_owned() };
            let rules = grammar.rules().iter();
            let wanted: Vec<_> = rules
                .map(|rule| with_epsilon(&definition(text, rule.span)))
                .map(|rule| rule.split_whitespace().collect::<Vec<_>>().join(" "))
                .collect();
            for name in ["hand.rs", "nom.rs", "chumsky.rs", "pest.rs", "grammar.pest"] {
                let file = format!("{folder}/{name}");
                let mut found: Vec<_> = (study::listings().iter())
                    .filter_map(|listing| match listing.topic {
                        Topic::Rule(production) if listing.file == file => Some(production),
                        _ => None,
                    })
                    .collect();
                for production in &wanted {
                    match found.iter().position(|it| it == production) {
                        Some(index) => drop(found.remove(index)),
                        // pest's version is in its grammar, and not every rule builds a node.
                        None if name == "pest.rs" => {}
                        None => faults.push(format!("{file} lacks `{production}`")),
                    }
                }
                faults.extend(found.iter().map(|extra| format!("{file} has a stray `{extra}`")));
            }
        }
        assert!(faults.is_empty(), "{}", faults.join("\n"));
    }

    #[test]
    fn every_engine_has_code_in_every_comparison() {
        for (id, recovering) in parser_sets() {
            for comparison in Comparison::tuned(Language::named(id).unwrap(), recovering) {
                for Version { engine, listings } in comparison.versions {
                    assert!(!listings.is_empty(), "{id} {} in {engine:?}", comparison.name);
                }
            }
        }
    }

    #[test]
    fn every_plain_parser_has_the_grammars_productions_in_the_grammars_order() {
        for file in study::plain_files() {
            let mut last_place = 0;
            let all = Comparison::all(Language::named(file.language).unwrap(), Parsers::EveryPlain);
            for rule in all.into_iter().filter(|rule| rule.name != KEY) {
                let what = format!("{} in {}", rule.name, file.path);
                let version = rule.versions.iter().find(|it| it.engine.contains(file.library));
                let code = &version.expect(&what).listings.first().expect(&what).code;
                let is_in_file = code.lines().all(|line| file.source.contains(line));
                assert!(!code.is_empty() && is_in_file, "{what}");
                assert!(code.ends_with([';', '}', '.']), "{what} is cut short");
                let production = rule.definition.split_whitespace().collect::<Vec<_>>().join(" ");
                for found in plain::rules(file.source, &rule.name) {
                    assert_eq!(found.production, production, "{what}");
                }
                if let Some(place) = file.source.find(&format!("/// `{} = ", rule.name)) {
                    assert!(
                        std::mem::replace(&mut last_place, place) < place,
                        "{what} is out of order"
                    );
                }
            }
        }
    }

    #[test]
    fn an_empty_alternative_is_written_wherever_it_stands() {
        let written = ["A = B |", "A = | B", "A = B | | C", "A = B"].map(with_epsilon);
        assert_eq!(written, ["A = B | ε", "A = ε | B", "A = B | ε | C", "A = B"]);
    }

    #[test]
    fn a_definition_over_several_lines_stays_aligned() {
        let grammar = "Longer = B ;\nB      = \";\"\n       | ;\nC = B ;\n";
        assert_eq!(definition(grammar, Span::new(13, 14)), "B = \";\"\n  |");
    }
}
