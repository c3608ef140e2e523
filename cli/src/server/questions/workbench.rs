//! A reader's own grammar, and one view of it.

use quartet_grammars::{Grammar, GrammarError, ReadOptions, Role, Transformation};
use quartet_harness::{Generator, Style};
use serde::{Deserialize, Serialize};

use super::{Answer, shown, trace};
use crate::{
    system::status::{Error, Result},
    text::{
        Message, Source,
        escape::{self, xml},
    },
    views::{
        grammar::{Report, html},
        highlight::Syntax,
        html::{code, message, rewrites, trees},
    },
    work::{lang::Lang, tracer::Tracer, transform},
};

/// What messages call the text in the editor, and what the transformations make of it.
const TYPED: &str = "grammar";
const RESULT: &str = "result";

/// How many examples are offered, how many seeds are tried for them, and their most characters.
const EXAMPLES: usize = 6;
const ATTEMPTS: u64 = 40;
const LONGEST_EXAMPLE: usize = 2000;
const LONGEST_LABEL: usize = 48;

/// The fields of the page, under the names that they have there and in its address.
#[derive(Default, Deserialize, Serialize)]
#[serde(default)]
pub(in crate::server) struct Workbench {
    grammar: String,
    start: String,
    empty: String,
    brackets: String,
    /// Not empty if it is ticked.
    characters: String,
    /// The names of transformations, with spaces between them.
    steps: String,
    view: String,
    input: String,
    /// Which examples to offer.
    seed: String,
}

impl Workbench {
    pub(super) fn answer(&self) -> Result<Answer> {
        if self.grammar.trim().is_empty() {
            let example = "for example: Sum -> Sum + n | n";
            return Err(Message::note("type a grammar, or choose a sample").help(example).into());
        }
        let source = Source::new(TYPED, &self.grammar);
        let reading = Grammar::read_with(&source.text, &self.options()?)
            .map_err(|error| located(&error, &source))?;
        let chain = transform::in_steps(&reading.grammar, &self.steps()?);
        let result = chain.last().map(|(_, result)| &result.grammar);
        let report = Report::new(result.unwrap_or(&reading.grammar), &reading);
        let result_text = result.map(Grammar::to_string);
        let view = match self.view.as_str() {
            "sets" => html::sets(&report),
            "table" => html::table(&report),
            "steps" if chain.is_empty() => NO_STEPS.to_owned(),
            "steps" => rewrites::draw(&chain),
            "parse" => {
                let mut latest = reading.clone();
                latest.grammar = report.grammar.clone();
                let text =
                    result_text.as_ref().map_or(source.clone(), |text| Source::new(RESULT, text));
                self.parse(&Lang::of_reading(text, latest)).unwrap_or_else(shown)
            }
            _ => html::rules(&report),
        };
        let result = result_text.map(|text| code::highlighted(Syntax::Ebnf, text.trim_end()));
        Ok(Answer::default()
            .with("summary", html::verdict(&report, &source, !chain.is_empty()))
            .with("result", result.unwrap_or_default())
            .with("view", view))
    }

    /// No import is given, so that a grammar cannot have a file read.
    fn options(&self) -> Result<ReadOptions> {
        let given = |text: &str| Some(text.trim().to_owned()).filter(|text| !text.is_empty());
        let mut options = ReadOptions::default();
        options.start = given(&self.start);
        options.empty = given(&self.empty);
        options.characters = !self.characters.is_empty();
        options.brackets = match self.brackets.as_str() {
            "" => None,
            "notation" => Some(Role::Notation),
            "terminals" => Some(Role::Terminal),
            other => return Err(Error::new(format!("`{other}` is no way to read brackets"))),
        };
        Ok(options)
    }

    fn steps(&self) -> Result<Vec<Transformation>> {
        let named = |name| {
            let found = transform::ALL.into_iter().find(|step| step.name() == name);
            found.ok_or_else(|| Error::new(format!("`{name}` is no transformation")))
        };
        self.steps.split_whitespace().map(named).collect()
    }

    fn parse(&self, lang: &Lang) -> Result<String> {
        let generator =
            Generator::new(lang.grammar()?).map_err(|error| lang.grammar_error(&error))?;
        let (reference, source) = (lang.reference()?, Source::new("input", &self.input));
        let mut html = examples(&generator, self.seed.parse().unwrap_or(0));
        html += &match reference.parse(&source.text) {
            Ok(tree) => format!(
                "<p class=\"verdict good\">The input is a sentence of the grammar.</p>\n{}",
                trees::example(&tree, None)
            ),
            Err(_) if source.text.is_empty() => {
                return Ok(html + "<p>Type an input, or choose one of the examples.</p>\n");
            }
            Err(error) => message::draw([lang.explain(&error, &source.text)], &source),
        };
        html += "<h2>Step by step</h2>\n";
        html += &match reference.sets().is_ll1() {
            true => trace::draw(lang, Tracer::Table, &source.text)?,
            false => NO_TRACE.to_owned(),
        };
        Ok(html)
    }
}

const NO_STEPS: &str = "<h2>Transformations</h2>\n<p>A transformation rewrites a grammar into \
    another for the same sentences. Choose one under the grammar, and each of its steps is shown \
    here. Your text stays as it is, and the other views show the result.</p>\n";

const NO_TRACE: &str = "<p>The table-driven parser needs an LL(1) grammar. Repair this one, and \
    you can step through the parse here.</p>\n";

fn located(error: &GrammarError, source: &Source) -> Error {
    Error::located(&Message::error(&error.message).label(error.span.range(), ""), source)
}

/// Buttons that each put a sentence, or the last a text with a mistake, in the input.
fn examples(generator: &Generator, round: u32) -> String {
    let seeds = (0..ATTEMPTS).map(|attempt| u64::from(round) * ATTEMPTS + attempt);
    let mut sentences: Vec<_> =
        seeds.filter_map(|seed| generator.sentence(seed, Style::Tidy)).collect();
    sentences.retain(|sentence| sentence.len() <= LONGEST_EXAMPLE);
    // The shortest, but no two with the same number of tokens.
    let lexer = generator.reference().lexer();
    let length = |text: &String| lexer.tokens(text).filter_map(|token| token.terminal()).count();
    sentences.sort_by_cached_key(length);
    sentences.dedup_by_key(|sentence| length(sentence));
    sentences.truncate(EXAMPLES);
    let mistake =
        sentences.last().and_then(|last| generator.damaged(round.into(), last, Style::Tidy));
    let button = |class: &str, text: &str| {
        let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let label = escape::shortened(if text.is_empty() { "ε" } else { &words }, LONGEST_LABEL);
        let json = xml(escape::json_ascii(text));
        format!(
            "<button type=\"button\" class=\"{class}\" data-input=\"{json}\">{}</button>",
            xml(label)
        )
    };
    let buttons = sentences.iter().map(|sentence| button("sentence", sentence));
    let buttons: String = buttons.chain(mistake.map(|text| button("mistake", &text))).collect();
    format!("<div class=\"examples\" role=\"group\" aria-label=\"Examples\">{buttons}</div>\n")
}
