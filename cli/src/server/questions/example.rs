//! An input in one of our languages, as a reader has edited it.

use quartet_grammars::Outcome;
use quartet_parsers::{Engine, Language};
use serde::{Deserialize, Serialize};

use super::{Answer, run, trace};
use crate::{
    system::status::{Error, Result},
    text::Source,
    views::html::{answers, message, trees},
    work::{lang::Lang, method, tracer::Tracer},
};

#[derive(Default, Deserialize, Serialize)]
#[serde(default)]
pub(in crate::server) struct Example {
    language: String,
    view: View,
    input: String,
    /// What a program reads, or an expression's variables.
    given: String,
    recover: bool,
}

#[derive(Clone, Copy, Default, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
enum View {
    #[default]
    Answers,
    Hand,
    Table,
}

impl Example {
    pub(super) fn answer(&self) -> Result<Answer> {
        // Any other name would be taken for a file's.
        let language = Language::named(&self.language).ok_or_else(|| {
            Error::new(format!("`{}` is not one of the languages", self.language))
        })?;
        let (lang, source) = (Lang::resolve(language.id())?, Source::new("input", &self.input));
        let trace = |tracer| -> Result<String> {
            let error = language.check(Engine::Hand, &source.text).err();
            let message = error.map(|error| lang.explain(&error, &source.text));
            Ok(trace::draw(&lang, tracer, &source.text)? + &message::draw(message, &source))
        };
        let html = match self.view {
            View::Answers => self.answers(language, &lang, &source)?,
            View::Hand => trace(Tracer::Hand)?,
            View::Table => trace(Tracer::Table)?,
        };
        Ok(Answer::default().with("answer", html))
    }

    fn answers(&self, language: &Language, lang: &Lang, source: &Source) -> Result<String> {
        let (text, reference) = (&source.text, lang.reference()?);
        let answer = |&engine: &Engine| -> (Engine, Outcome) {
            let recovered = self.recover.then(|| language.recover(engine, text)).flatten();
            (engine, recovered.unwrap_or_else(|| language.parse(engine, text).into()))
        };
        let all: Vec<_> = Engine::ALL.iter().map(answer).collect();
        let mut html = answers::draw(&all, text);
        let Outcome { tree: ast, mut errors, .. } = all[0].1.clone();
        method::complete_expected(&mut errors, text, lang)?;
        html += &match self.recover || errors.is_empty() {
            true => message::draw(errors.iter().map(|error| lang.explain(error, text)), source),
            false => message::draw(lang.mistakes(text)?, source),
        };
        if errors.is_empty() {
            html += &run::draw(language, source, &self.given);
        }
        let concrete = match errors.is_empty() {
            true => reference.parse(text).ok(),
            false => ast.as_ref().and_then(|_| reference.recover(text)?.tree),
        };
        html.extend(concrete.map(|concrete| trees::example(&concrete, ast.as_ref())));
        Ok(html)
    }
}
