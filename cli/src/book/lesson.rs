//! Makes a language's chapter from the lesson.md in its folder.

use quartet_parsers::{Language, study};

/// A lesson.md: its text, then a section with an `example` block and one with a `mistake` block.
pub(crate) struct Lesson {
    text: &'static str,
    example_section: &'static str,
    mistake_section: &'static str,
    pub(crate) example: &'static str,
}

impl Lesson {
    pub(crate) fn of(language: &Language) -> Option<Self> {
        let (text, rest) = study::lesson(language)?.split_once("\n## An example\n")?;
        let (example_section, mistake_section) = rest.split_once("\n## A mistake\n")?;
        let (example, _) = example_section.split_once("```example\n")?.1.split_once("\n```")?;
        Some(Self { text, example_section, mistake_section, example })
    }
}

/// The chapter's Markdown. A language that has no lesson yet still gets its grammar and its code.
pub(super) fn chapter(language: &Language) -> String {
    let id = language.id();
    let reference = include_str!("chapters/language-reference.md").replace("LANG", id);
    let Some(lesson) = Lesson::of(language) else {
        return format!("# {id}\n\n{}\n\n{reference}", language.summary());
    };
    let example = lesson.example_section.replace("```example", &format!("```example {id}"));
    let mistake = lesson.mistake_section.replace("```mistake", &format!("```mistake {id}"));
    let traces = include_str!("chapters/language-traces.md").replace("LANG", id);
    let (text, traces) = (lesson.text, traces.replace("EXAMPLE", lesson.example));
    format!("{text}\n{reference}\n## An example\n{example}\n{traces}\n## A mistake\n{mistake}")
}
