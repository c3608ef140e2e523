//! What a fenced block of a chapter stands for. The words after its fence name a figure, which is
//! computed as the book is written. [`Figures::draw`] has an arm for each kind.
//!
//! A `file NAME` block shows an input or a grammar, which later blocks can use by that name. The
//! commands in a `run` block must exit with 0, and those in a `run rejected` block with 1.

use quartet_grammars::Analysis;
use quartet_parsers::Engine;

use super::{broken, command};
use crate::{
    system::status::{Result, Status},
    text::{Source, escape::xml},
    views::{
        grammar::{Report, tables},
        highlight::Syntax,
        html::{charts, code, grammar, plain, stepper, trees},
        show::{Comparison, Parsers},
    },
    work::{lang::Lang, package, tracer::Tracer},
};

/// Draws the figures of one chapter.
#[derive(Default)]
pub(super) struct Figures {
    /// The name and text of each input shown so far, which commands can read.
    files: Vec<(String, String)>,
}

impl Figures {
    /// The text of an input or a grammar that the chapter has shown.
    pub(super) fn text_of(&self, name: &str) -> Option<&str> {
        self.files.iter().find(|file| file.0 == name).map(|(_, text)| text.as_str())
    }

    /// The HTML for a block that has `words` after its fence and `text` inside.
    pub(super) fn draw(&mut self, words: &str, text: &str) -> Result<String> {
        let lang = |id: &str| match self.files.iter().find(|(name, _)| name == id) {
            Some((name, text)) => Ok(Lang::of_grammar(Source::new(name, text))),
            None => Lang::resolve(id),
        };
        match words.split(' ').collect::<Vec<_>>()[..] {
            ["ebnf"] => Ok(code::plain(Syntax::Ebnf, text)),
            ["ebnf", id] => Ok(grammar::text(lang(id)?.source())),
            ["railroads", id] => railroads(&lang(id)?),
            ["sets", id] => sets(&lang(id)?),
            ["table", id] => table(&lang(id)?),
            ["rules", id] => Ok(code::every_rule(&comparisons(&lang(id)?, Parsers::Plain)?)),
            ["rule", id, name] => rule(&lang(id)?, name, Parsers::Plain),
            ["rule", id, name, "tuned"] => rule(&lang(id)?, name, Parsers::Tuned),
            ["rule", id, name, "recovering"] => rule(&lang(id)?, name, Parsers::Recovering),
            ["recipe", id, name] => recipe(&lang(id)?, name),
            ["code", file, ref names @ ..] => {
                code::excerpt(file, names).map_err(|name| broken(format!("{file} has no `{name}`")))
            }
            ["plain", id, library, ref names @ ..] => plain::excerpt(id, library, names)
                .ok_or_else(|| broken(format!("`{words}` names no part of a plain parser"))),
            ["step", step, ref names @ ..] => plain::step(step, names)
                .ok_or_else(|| broken(format!("`{words}` names no part of a step"))),
            ["gain", before, after] => plain::gain(before, after)
                .ok_or_else(|| broken(format!("no race of {before} and {after} is stored"))),
            ["complaint", library] => plain::complaint(library)
                .ok_or_else(|| broken(format!("no message of {library} is stored"))),
            ["trace", id, "hand"] => trace(&lang(id)?, Tracer::Hand, text),
            ["trace", id, "table"] => trace(&lang(id)?, Tracer::Table, text),
            ["ambiguity", id] => ambiguity(&lang(id)?),
            ["example", id] => {
                let trees = example(&lang(id)?, text)?;
                Ok(self.file(&format!("example.{id}"), text) + &trees)
            }
            ["mistake", id] => self.mistake(id, text),
            ["file", name] => Ok(self.file(name, text)),
            ["charts"] => Ok(charts::draw()),
            ["measured"] => Ok(charts::measured()),
            ["run"] => command::session(text, &self.files, Status::Done),
            ["run", "rejected"] => command::session(text, &self.files, Status::Rejected),
            _ => Err(broken(format!("`{words}` is no kind of figure"))),
        }
    }

    /// One line can be typed after `-e`, and needs no name.
    fn file(&mut self, name: &str, text: &str) -> String {
        self.files.push((name.to_owned(), format!("{text}\n")));
        if name.ends_with(".ebnf") {
            return code::captioned(name, Syntax::Ebnf, text);
        }
        let caption = match text.contains('\n') {
            true => format!("<figcaption>{}</figcaption>", xml(name)),
            false => String::new(),
        };
        format!("<figure class=\"input\">{caption}<pre>{}</pre></figure>\n", xml(text))
    }

    fn mistake(&mut self, id: &str, text: &str) -> Result<String> {
        let name = format!("mistake.{id}");
        let (shown, input) = match text.contains('\n') {
            true => (self.file(&name, text), name),
            false => (String::new(), format!("-e '{}'", text.replace('\'', r"'\''"))),
        };
        let command = format!("quartet parse {id} {input}");
        Ok(shown + &command::session(&command, &self.files, Status::Rejected)?)
    }
}

fn railroads(lang: &Lang) -> Result<String> {
    Ok(grammar::railroads(lang.grammar()?, grammar::Links::ToCode))
}

fn sets(lang: &Lang) -> Result<String> {
    Ok(tables::sets(&Report::new(lang.grammar()?, lang.reading()?)))
}

fn table(lang: &Lang) -> Result<String> {
    let table = tables::table(&Report::new(lang.grammar()?, lang.reading()?));
    table.ok_or_else(|| broken(format!("the table of {} is too large", lang.name())))
}

fn comparisons(lang: &Lang, parsers: Parsers) -> Result<Vec<Comparison>> {
    Ok(Comparison::all(lang.language_for("a rule's code")?, parsers))
}

fn rule(lang: &Lang, name: &str, parsers: Parsers) -> Result<String> {
    let all = comparisons(lang, parsers)?;
    let found = all.iter().find(|comparison| comparison.name == name);
    found.map(code::four_ways).ok_or_else(|| broken(format!("{} has no rule {name}", lang.name())))
}

fn recipe(lang: &Lang, name: &str) -> Result<String> {
    let all = quartet_codegen::listings(&package::plan(lang)?);
    let found = all.iter().find(|listing| listing.name == name);
    found.map(code::generated).ok_or_else(|| broken(format!("{} has no rule {name}", lang.name())))
}

fn trace(lang: &Lang, tracer: Tracer, text: &str) -> Result<String> {
    let mut steps = Vec::new();
    tracer.trace(lang, text, |step| {
        steps.push(step);
        true
    })?;
    let source = match tracer {
        Tracer::Hand => stepper::running_function(lang.name(), &steps),
        Tracer::Table => stepper::productions(lang.reference()?.bnf(), &steps),
    };
    Ok(stepper::draw(lang.name(), text, tracer.headings(), &steps, &source))
}

/// The concrete tree by the reference, and the abstract one by the hand-written parser.
fn example(lang: &Lang, text: &str) -> Result<String> {
    let rejected = |error| broken(format!("the example of {} fails {error}", lang.name()));
    let concrete = lang.reference()?.parse(text).map_err(rejected)?;
    let ast = lang.language_for("an example")?.parse(Engine::Hand, text).map_err(rejected)?;
    Ok(trees::example(&concrete, Some(&ast)))
}

fn ambiguity(lang: &Lang) -> Result<String> {
    let found = Analysis::new(lang.grammar()?).find_ambiguity();
    let found = found.ok_or_else(|| broken(format!("{} shows no ambiguity", lang.name())))?;
    Ok(trees::ambiguity(&found))
}

#[cfg(test)]
mod tests {
    use super::*;

    const HOSTILE: &str = r#"<script>alert('\\')</script> & \""#;

    #[test]
    fn inputs_stay_text() {
        for words in ["example json", "trace json hand", "trace json table", "file x", "ebnf"] {
            let html = Figures::default().draw(words, &format!("[\"{HOSTILE}\"]")).unwrap();
            assert!(html.contains("&lt;script&gt;") && !html.contains("<script"), "{words}");
            assert!(!html.contains("alert('"), "{words}");
        }
    }

    #[test]
    fn grammars_stay_text() {
        let text = format!("S = \"{HOSTILE}\" <script> ;\n<script> = \"x\" | [ \"x\" ] ;\n");
        let lang = Lang::of_grammar(Source::new("<script>", text));
        let figures = [railroads, sets, table, ambiguity];
        for html in figures
            .map(|draw| draw(&lang).unwrap())
            .into_iter()
            .chain([grammar::text(lang.source())])
        {
            assert!(html.contains("&lt;script&gt;") && !html.contains("<script"), "{html}");
        }
    }

    #[test]
    fn a_figure_that_cannot_be_drawn_is_an_error() {
        for words in [
            "",
            "rule arith Nothing",
            "code kit/hand.rs nothing",
            "plain arith nom nothing",
            "complaint yacc",
            "step arena nothing",
            "gain hand yacc",
            "example arith",
            "ambiguity arith",
        ] {
            assert!(Figures::default().draw(words, "1 +").is_err(), "{words}");
        }
    }
}
