//! Makes a language's chapter from the lesson.md in its folder.

use quartet_parsers::{Language, study};

/// A lesson.md: its text, then a section with an `example` block and one with a `mistake` block.
struct Lesson {
    text: &'static str,
    example_section: &'static str,
    mistake_section: &'static str,
    example: &'static str,
}

impl Lesson {
    fn of(language: &Language) -> Option<Self> {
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

#[cfg(test)]
mod tests {
    use quartet_grammars::TokenKind;
    use quartet_parsers::Engine;

    use super::*;
    use crate::{
        views::trace::{StepKind, hand::trace},
        work::lang::Lang,
    };

    #[test]
    fn the_trace_of_each_example_reports_each_token_and_balances_its_calls() {
        for language in Language::all() {
            let lang = Lang::resolve(language.id()).unwrap();
            let lesson = Lesson::of(language).expect("every language has a lesson");
            let (mut read, mut depth, mut calls) = (Vec::new(), 0, 0);
            let error = trace(language, lesson.example, |step| {
                match step.kind {
                    StepKind::Read if !step.token.is_empty() => read.push(step.token),
                    StepKind::Enter => (depth, calls) = (depth + 1, calls + 1),
                    StepKind::Return => depth -= 1,
                    _ => {}
                }
                true
            });
            let tokens = lang.reference().unwrap().lexer().tokens(lesson.example);
            let tokens = tokens.filter(|token| token.kind != TokenKind::Skipped);
            let tokens: Vec<_> = tokens.map(|token| token.span.range()).collect();
            assert_eq!((error, read, depth), (None, tokens, 0), "{language:?}");
            assert!(calls > 2, "{language:?}");

            for text in [&lesson.example[..lesson.example.len() - 1], "", "é", "\"é"] {
                let error = language.check(Engine::Hand, text).err();
                assert_eq!(trace(language, text, |_| true), error, "{language:?}");
            }
        }
    }
}
