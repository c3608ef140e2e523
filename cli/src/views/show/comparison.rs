//! Gathers the four versions of each rule.

use quartet_grammars::{Grammar, Span, TerminalKind, bundled};
use quartet_parsers::{
    Engine, Language,
    study::{self, PlainFile, Topic},
};

use super::plain;

/// The name of the comparison of lexers.
pub(crate) const TOKENS: &str = "tokens";

/// A rule, or a language's tokens, in the grammar and in every engine.
pub(crate) struct Comparison {
    pub(crate) name: String,
    /// As the grammar file has it.
    pub(crate) definition: String,
    pub(crate) versions: Vec<Version>,
}

/// An engine's code for a rule. pest has two listings: the rule, and what builds its node.
pub(crate) struct Version {
    pub(crate) engine: &'static str,
    pub(crate) listings: Vec<Listing>,
}

pub(crate) struct Listing {
    pub(crate) file: &'static str,
    pub(crate) code: String,
}

impl Comparison {
    /// Every rule in the grammar's order, then the tokens. Recovery has the same tokens.
    pub(crate) fn all(language: &Language, recovering: bool) -> Vec<Self> {
        let id = language.id();
        let text = bundled(id).expect("every language has a grammar");
        let grammar = Grammar::read(text).expect("our own grammar reads");
        let folder = if recovering { format!("{id}/recovery") } else { id.to_owned() };
        let rules = grammar.rules().iter().map(|rule| {
            let is_it = |topic| matches!(topic, Topic::Rule(it) if head(it) == rule.name);
            let versions = versions(&folder, is_it);
            Self { name: rule.name.clone(), definition: definition(text, rule.span), versions }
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

    /// The same in the plain parsers, if the language has them.
    pub(crate) fn plain(language: &Language) -> Option<Vec<Self>> {
        let files = study::plain_files().iter().filter(|file| file.language == language.id());
        files.clone().next()?;
        let in_plain = |Self { name, definition, .. }| {
            let version = |file: &PlainFile| {
                let code = if name == TOKENS {
                    Some(plain::tokens(file))
                } else {
                    plain::rule(file, &name)
                };
                let listings = code.map(|code| Listing { file: file.path, code });
                Version { engine: file.library, listings: listings.into_iter().collect() }
            };
            Self { versions: files.clone().map(version).collect(), name, definition }
        };
        Some(Self::all(language, false).into_iter().map(in_plain).collect())
    }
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
            .map(|listing| Listing { file: listing.file, code: listing.code.to_owned() })
            .collect();
        listings.sort_by_key(|listing| listing.file.ends_with(".rs"));
        Version { engine: engine.name(), listings }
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
                .map(|rule| definition(text, rule.span))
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
            for comparison in Comparison::all(Language::named(id).unwrap(), recovering) {
                for Version { engine, listings } in comparison.versions {
                    assert!(!listings.is_empty(), "{id} {} in {engine:?}", comparison.name);
                }
            }
        }
    }

    #[test]
    fn every_plain_parser_has_each_rule_under_the_production_that_the_grammar_has() {
        for file in study::plain_files() {
            for rule in Comparison::plain(Language::named(file.language).unwrap()).unwrap() {
                let version = rule.versions.iter().find(|it| it.engine == file.library).unwrap();
                let code = &version.listings[0].code;
                let is_in_file = code.lines().all(|line| file.source.contains(line));
                assert!(!code.is_empty() && is_in_file, "{} in {}", rule.name, file.path);
                if rule.name != TOKENS && file.library != "pest" {
                    assert!(
                        file.source.contains(&rule.definition),
                        "{} in {}",
                        rule.name,
                        file.path
                    );
                    assert!(code.ends_with([')', ';', '}']), "cut short: {code}");
                }
            }
        }
    }

    #[test]
    fn a_definition_over_several_lines_stays_aligned() {
        let grammar = "Longer = B ;\nB      = \";\"\n       | ;\nC = B ;\n";
        assert_eq!(definition(grammar, Span::new(13, 14)), "B = \";\"\n  |");
    }
}
