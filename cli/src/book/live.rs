//! What the live book adds: figures that can be edited, and ways into the workbench.

use std::collections::BTreeSet;

use quartet_grammars::{Notation, Transformation, bundled, bundled_ids};
use quartet_parsers::{Evaluation, Language};

use super::figure::Figures;
use crate::{system::status::Result, text::escape::xml, views::html::controls, work::lang::Lang};

pub(super) const ASSETS: &[(&str, &str)] = &[
    ("report.css", include_str!("assets/report.css")),
    ("live.css", include_str!("assets/live/live.css")),
    ("live.js", include_str!("assets/live/live.js")),
    ("address.js", include_str!("assets/live/address.js")),
    ("ask.js", include_str!("assets/live/ask.js")),
    ("example.js", include_str!("assets/live/example.js")),
    ("shelf.js", include_str!("assets/live/shelf.js")),
    ("workbench.js", include_str!("assets/live/workbench.js")),
];

pub(super) const HEAD: &str = r#"<link rel="icon" href="data:,">
<link rel="stylesheet" href="report.css">
<link rel="stylesheet" href="live.css">
<script src="live.js" type="module"></script>
"#;

/// What the workbench has in it at first.
const FIRST_GRAMMAR: &str = "arith-draft";

/// Keeps a browser from taking code for prose.
const VERBATIM: &str = r#"spellcheck="false" autocapitalize="off" autocomplete="off""#;

/// Draws the figures of one chapter, of which some can be edited.
#[derive(Default)]
pub(super) struct LiveFigures {
    /// The name and first text of each input. Figures of the same input change together.
    inputs: Vec<(String, String)>,
    /// The inputs that are edited where they stand, so that their first text is no longer on show.
    in_place: BTreeSet<usize>,
}

/// An input to edit, and what to show of it.
struct Editor<'e> {
    language: &'static Language,
    text: &'e str,
    /// `answers`, or the tracer whose steps are shown.
    view: &'e str,
    recover: bool,
}

impl LiveFigures {
    /// Like [`Figures::draw`], which draws what is the same in both books.
    pub(super) fn draw(
        &mut self,
        figures: &mut Figures,
        words: &str,
        text: &str,
    ) -> Result<String> {
        if words == "workbench" {
            return Ok(workbench());
        }
        let still = figures.draw(words, text)?;
        let editor =
            |id, view| Some(Editor { language: Language::named(id)?, text, view, recover: false });
        let (editor, grammar) = match words.split(' ').collect::<Vec<_>>()[..] {
            ["example" | "mistake", id] => (editor(id, "answers"), None),
            ["trace", id, tracer] => (editor(id, tracer), None),
            ["ebnf", name] => (None, Some((name, "rules"))),
            ["table" | "ambiguity", name] => (None, Some((name, "table"))),
            ["run", ..] => {
                return self.session(figures, text.lines().next().unwrap_or_default(), still);
            }
            _ => (None, None),
        };
        if let Some(editor) = editor {
            let html = self.editor(&editor, &still);
            self.in_place.extend(self.number(editor.language, text));
            return html;
        }
        let link = grammar.and_then(|(name, view)| workbench_link(figures, name, view, &[]));
        Ok(still + &link.unwrap_or_default())
    }

    /// The `still` transcript of `command`, and a way to try it with a text of one's own.
    fn session(&mut self, figures: &Figures, command: &str, still: String) -> Result<String> {
        let words = shlex::split(command).unwrap_or_default();
        let words: Vec<_> = words.iter().map(String::as_str).collect();
        match words[..] {
            [_, "grammar", name, ref flags @ ..] => {
                let steps: Vec<_> =
                    flags.iter().filter_map(|flag| flag.strip_prefix("--")).collect();
                let view = if steps.is_empty() { "table" } else { "steps" };
                Ok(still + &workbench_link(figures, name, view, &steps).unwrap_or_default())
            }
            [_, "parse" | "eval", id, ref rest @ ..] if !rest.contains(&"--prefix") => {
                let typed = rest.iter().skip_while(|&&word| word != "-e").nth(1).copied();
                let text = typed.or_else(|| Some(figures.text_of(rest.first()?)?.trim_end()));
                let (Some(language), Some(text)) = (Language::named(id), text) else {
                    return Ok(still);
                };
                match self.number(language, text) {
                    Some(index) if self.in_place.contains(&index) => {
                        return Ok(format!(
                            "<div data-while-unedited=\"input{}\">{still}</div>\n",
                            index + 1
                        ));
                    }
                    Some(_) => return Ok(still),
                    None => {}
                }
                let recover = rest.contains(&"--recover");
                let editor =
                    self.editor(&Editor { language, text, view: "answers", recover }, "")?;
                Ok(format!(
                    "{still}<details class=\"offer\"><summary>Edit this input</summary>{editor}</details>\n"
                ))
            }
            _ => Ok(still),
        }
    }

    fn number(&self, language: &Language, text: &str) -> Option<usize> {
        self.inputs.iter().position(|(id, first)| id == language.id() && first == text)
    }

    /// `still` is shown until the server's first answer comes.
    fn editor(&mut self, editor: &Editor<'_>, still: &str) -> Result<String> {
        let Editor { language, text, view, recover } = *editor;
        let number = 1 + self.number(language, text).unwrap_or_else(|| {
            self.inputs.push((language.id().to_owned(), text.to_owned()));
            self.inputs.len() - 1
        });
        let field = |name: &str, label: &str, text: &str| {
            format!(
                "<label data-for=\"{name}\"><span>{label}</span><textarea name=\"{name}{number}\" \
                 data-field=\"{name}\" rows=\"{}\" {VERBATIM}>\n{}</textarea></label>",
                text.lines().count().max(1),
                xml(text)
            )
        };
        let mut fields = field("input", &format!("Edit this {} input", language.id()), text);
        if view == "answers" {
            let variables = variables(language, text)?;
            fields += &match language.evaluation() {
                Evaluation::Program => field("given", "Lines for the program to read", ""),
                Evaluation::Expression if !variables.is_empty() => {
                    field("given", "Variables", &variables)
                }
                _ => String::new(),
            };
        }
        Ok(format!(
            "<div class=\"editable\" data-language=\"{}\" data-view=\"{view}\" data-recover=\"{recover}\">\
             <div class=\"fields\">{fields}<div class=\"actions\">\
             <button type=\"button\" class=\"restore\" hidden>Bring back my text</button>\
             <button type=\"button\" class=\"reset\" hidden>Reset</button></div></div>\
             <div class=\"answer\">{still}</div></div>\n",
            language.id()
        ))
    }
}

/// A first value for each name in `text`, such as `a=2 b=3`.
fn variables(language: &Language, text: &str) -> Result<String> {
    let lang = Lang::resolve(language.id())?;
    let terminals = lang.grammar()?.terminals();
    let names: BTreeSet<_> = (lang.reference()?.lexer().tokens(text))
        .filter(|token| token.terminal().is_some_and(|it| terminals[it].name == "<identifier>"))
        .map(|token| &text[token.span.range()])
        .collect();
    let bindings = names.iter().zip(2..).map(|(name, value)| format!("{name}={value}"));
    Ok(bindings.collect::<Vec<_>>().join(" "))
}

fn workbench_link(figures: &Figures, name: &str, view: &str, steps: &[&str]) -> Option<String> {
    let escaped = |byte: u8| match byte {
        b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    let grammar: String = figures.text_of(name).or(bundled(name))?.bytes().map(escaped).collect();
    Some(format!(
        "<p class=\"offer\"><a href=\"workbench.html#view={view}&amp;steps={}&amp;grammar={grammar}\">\
         Open in the workbench</a></p>\n",
        steps.join("+")
    ))
}

fn workbench() -> String {
    let sample =
        |id| format!("<option value=\"{}\">{id}</option>", xml(bundled(id).unwrap_or_default()));
    let button = |(step, title): (Transformation, &str)| {
        format!("<button type=\"button\" data-step=\"{}\">{title}</button>", step.name())
    };
    format!(
        include_str!("assets/live/workbench.html"),
        samples = bundled_ids().map(sample).collect::<String>(),
        grammar = xml(bundled(FIRST_GRAMMAR).unwrap_or_default()),
        steps = controls::TRANSFORMATIONS.map(button).join("\n"),
        notations = String::from_iter(
            Notation::ALL.iter().map(|it| format!("<option>{}</option>", it.name()))
        ),
        verbatim = VERBATIM,
    )
}
