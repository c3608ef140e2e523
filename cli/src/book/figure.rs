//! What a fenced block of a chapter stands for. docs/study.md lists the kinds.

use super::{charts, code, command, grammar, stepper, trees};
use crate::{
    escape::xml,
    highlight::Syntax,
    input::Source,
    lang::Lang,
    status::{Error, Result, Status},
    trace::Tracer,
};

/// Draws the figures of one chapter.
#[derive(Default)]
pub(super) struct Figures {
    /// The name and text of each input shown so far, which commands can read.
    files: Vec<(String, String)>,
}

impl Figures {
    /// The HTML for a block that has `words` after its fence and `text` inside.
    pub(super) fn draw(&mut self, words: &str, text: &str) -> Result<String> {
        let lang = |id: &str| match self.files.iter().find(|(name, _)| name == id) {
            Some((name, text)) => Ok(Lang::of_grammar(Source::new(name, text))),
            None => Lang::resolve(id),
        };
        match words.split(' ').collect::<Vec<_>>()[..] {
            ["ebnf"] => Ok(code::plain(Syntax::Ebnf, text)),
            ["ebnf", id] => Ok(grammar::text(&lang(id)?)),
            ["railroads", id] => grammar::railroads(&lang(id)?),
            ["sets", id] => grammar::sets(&lang(id)?),
            ["table", id] => grammar::table(&lang(id)?),
            ["rules", id] => code::every_rule(&lang(id)?),
            ["rule", id, name] => code::rule(&lang(id)?, name, false),
            ["rule", id, name, "recovering"] => code::rule(&lang(id)?, name, true),
            ["code", file, ref names @ ..] => code::excerpt(file, names),
            ["trace", id, "hand"] => stepper::draw(&lang(id)?, Tracer::Hand, text),
            ["trace", id, "table"] => stepper::draw(&lang(id)?, Tracer::Table, text),
            ["ambiguity", id] => trees::ambiguity(&lang(id)?),
            ["example", id] => {
                let trees = trees::example(&lang(id)?, text)?;
                Ok(self.file(&format!("example.{id}"), text) + &trees)
            }
            ["mistake", id] => self.mistake(id, text),
            ["file", name] => Ok(self.file(name, text)),
            ["charts"] => Ok(charts::draw()),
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

/// A fault in the book's own text.
pub(super) fn broken(what: String) -> Error {
    Error::new(format!("cannot make the book: {what}"))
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
        let figures = [grammar::railroads, grammar::sets, grammar::table, trees::ambiguity];
        for html in
            figures.map(|draw| draw(&lang).unwrap()).into_iter().chain([grammar::text(&lang)])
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
            "example arith",
            "ambiguity arith",
        ] {
            assert!(Figures::default().draw(words, "1 +").is_err(), "{words}");
        }
    }
}
