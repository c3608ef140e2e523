//! A reader's own grammar, and one view of it.

use quartet_grammars::{Grammar, LrClass, Notation, ReadOptions, Reading, Role, Transformation};
use serde::{Deserialize, Serialize};

use super::{Answer, advice, compare, parse, pasted};
use crate::{
    system::status::{Error, Result},
    text::{Message, Source},
    views::{
        grammar::{Report, html, lr, pieces},
        highlight::Syntax,
        html::{code, controls::Page, message, rewrites},
    },
    work::{lang::Lang, notation::default_options, package, transform},
};

/// What messages call the text in the editor, the rules laid over it, and what the transformations
/// make of them.
const TYPED: &str = "grammar";
const EXTRA: &str = "extra rules";
const RESULT: &str = "result";

/// The fields of the page, under the names that they have there and in its address.
#[derive(Default, Deserialize, Serialize)]
#[serde(default)]
pub(in crate::server) struct Workbench {
    grammar: String,
    notation: String,
    start: String,
    empty: String,
    brackets: String,
    /// Rules and directives to lay over the grammar.
    rules: String,
    // Each of these two is not empty if it is ticked.
    characters: String,
    explicit: String,
    /// The names of transformations, with spaces between them.
    steps: String,
    view: String,
    input: String,
    /// The name of the LR class to show, if one is chosen.
    lr: String,
    /// The grammar to compare with, and a tick for whether trees are compared too.
    key: String,
    trees: String,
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
        let mut reading = self.read(&source)?;
        if !self.explicit.is_empty() {
            reading.grammar = reading.grammar.explicit();
        }
        let chain = transform::in_steps(&reading.grammar, &self.steps()?);
        let result = chain.last().map(|(_, result)| &result.grammar);
        let report = Report::new(result.unwrap_or(&reading.grammar), &reading);
        let result_text = result.map(Grammar::to_string);
        let lang = || {
            let mut latest = reading.clone();
            latest.grammar = report.grammar.clone();
            let text =
                result_text.as_ref().map_or(source.clone(), |text| Source::new(RESULT, text));
            Lang::of_reading(text, latest)
        };
        let view = match self.view.as_str() {
            "sets" => html::sets(&report),
            "table" => html::table(&report),
            "lr" => {
                lr::html::section(&report, LrClass::ALL.into_iter().find(|it| it.name() == self.lr))
            }
            "compare" => compare::draw(report.grammar, &self.key, !self.trees.is_empty())
                .unwrap_or_else(advice),
            "steps" if chain.is_empty() => NO_STEPS.to_owned(),
            "steps" => rewrites::draw(&chain),
            "parse" => parse::draw(&lang(), &self.input, self.seed.parse().unwrap_or(0))
                .unwrap_or_else(advice),
            "pieces" => pieces::html(&source.text, &reading),
            "code" => four_parsers(&lang()),
            _ => html::rules(&report),
        };
        let result = result_text.map(|text| code::highlighted(Syntax::Ebnf, text.trim_end()));
        Ok(Answer::default()
            .with("summary", html::verdict(&report, &source, !chain.is_empty(), Page::Workbench))
            .with("result", result.unwrap_or_default())
            .with("view", view))
    }

    /// An ANTLR grammar gets what it imports from the same text, and never from a file.
    fn read(&self, source: &Source) -> Result<Reading> {
        let mut options = self.options()?;
        let main;
        (main, options.imports) = pasted::split(&source.text);
        Grammar::read_with(&main, &options).map_err(|error| {
            let mut message = Message::error(&error.message).label(error.span.range(), "");
            if Grammar::imports(&main).iter().any(|name| !options.imports.contains_key(name)) {
                message =
                    message.help("here no file is read, so paste that grammar below this one");
            }
            let extra = error.in_rules.map(|_| Source::new(EXTRA, &self.rules));
            Error::located(&message, extra.as_ref().unwrap_or(source))
        })
    }

    fn options(&self) -> Result<ReadOptions> {
        let given = |text: &str| Some(text.trim().to_owned()).filter(|text| !text.is_empty());
        let mut options = default_options();
        if !self.notation.is_empty() {
            let named = Notation::ALL.iter().find(|notation| notation.name() == self.notation);
            let unknown = || Error::new(format!("`{}` is no notation", self.notation));
            options.notation = Some(*named.ok_or_else(unknown)?);
        }
        options.start = given(&self.start);
        options.empty = given(&self.empty);
        options.rules.extend(given(&self.rules).map(|_| self.rules.clone()));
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
}

/// Each rule as `quartet new` would write it.
fn four_parsers(lang: &Lang) -> String {
    let body = match package::plan(lang) {
        Ok(plan) => {
            let notes = plan.notes.iter().map(|note| Message::note(Page::Workbench.reworded(note)));
            let notes = message::draw(notes, &Source::default());
            notes + &String::from_iter(quartet_codegen::listings(&plan).iter().map(code::generated))
        }
        Err(refusal) => advice(refusal),
    };
    format!(
        "<h2>Each rule, four ways</h2>\n<p>In a terminal, <code>quartet new</code> writes these \
         parsers as a Cargo package, with their tokens and tests.</p>\n{body}"
    )
}

const NO_STEPS: &str = "<h2>Transformations</h2>\n<p>A transformation rewrites a grammar into \
    another for the same sentences. Choose one under the grammar, and each of its steps is shown \
    here. Your text stays as it is, and the other views show the result.</p>\n";
