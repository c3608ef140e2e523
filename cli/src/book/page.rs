//! What is round a chapter: the head, the contents, and the way to the next.

use super::{
    Edition,
    chapter::{Chapter, Part},
    figure::Figures,
    live::{self, LiveFigures},
    markdown,
};
use crate::{system::status::Result, text::escape::xml};

const PARTS: [(Part, &str); 3] = [
    (Part::Live, "Your own grammar"),
    (Part::Languages, "Languages"),
    (Part::Techniques, "Techniques"),
];

pub(super) fn render(chapters: &[Chapter], index: usize, edition: Edition) -> Result<String> {
    let chapter = &chapters[index];
    let mut figures = Figures::default();
    let mut live_figures = LiveFigures::default();
    let article = markdown::article(&chapter.markdown, |words, text| match words {
        "contents" => Ok(contents(chapters)),
        _ if edition == Edition::Live => live_figures.draw(&mut figures, words, text),
        _ => figures.draw(words, text),
    })?;
    let section = |(anchor, title): &(String, String)| {
        format!(r##"<li><a href="#{anchor}">{}</a></li>"##, xml(title))
    };
    let sections: String = article.sections.iter().map(section).collect();
    let neighbour = |index: Option<usize>, relation: &str, word: &str| {
        let Some(other) = index.and_then(|index| chapters.get(index)) else { return String::new() };
        let (file, title) = (other.file(), xml(other.title()));
        format!(r#"<a rel="{relation}" href="{file}"><small>{word}</small>{title}</a>"#)
    };
    let (title, eyebrow) = match chapter.part {
        Part::Front => (chapter.title().to_owned(), String::new()),
        Part::Live => (format!("{} · Quartet", chapter.title()), String::new()),
        Part::Languages => (
            format!("{} · Quartet", chapter.title()),
            format!("Chapter {index} · {}", chapter.name),
        ),
        Part::Techniques => (format!("{} · Quartet", chapter.title()), format!("Chapter {index}")),
    };
    Ok(format!(
        include_str!("assets/page.html"),
        title = xml(title),
        head = if edition == Edition::Live { live::HEAD } else { "" },
        eyebrow = xml(eyebrow),
        sidebar = sidebar(chapters, index, &sections),
        sections = sections,
        article = article.html,
        previous = neighbour(index.checked_sub(1), "prev", "Previous"),
        next = neighbour(Some(index + 1), "next", "Next"),
    ))
}

/// Each part's heading, over a list with an `entry` for each of its chapters.
fn by_part(chapters: &[Chapter], list: &str, entry: impl Fn(usize, &Chapter) -> String) -> String {
    let part = |&(part, heading): &(Part, &str)| {
        let members = chapters.iter().enumerate().filter(|(_, chapter)| chapter.part == part);
        let entries: String = members.map(|(index, chapter)| entry(index, chapter)).collect();
        format!("<p class=\"part\">{heading}</p>\n<ol class=\"{list}\">\n{entries}</ol>\n")
    };
    let is_present = |(part, _): &&(Part, &str)| chapters.iter().any(|it| it.part == *part);
    PARTS.iter().filter(is_present).map(part).collect()
}

/// What stands before a chapter in a list.
fn number(index: usize, chapter: &Chapter) -> String {
    if chapter.part == Part::Live { "→".to_owned() } else { index.to_string() }
}

fn sidebar(chapters: &[Chapter], current: usize, sections: &str) -> String {
    by_part(chapters, "chapters", |index, chapter| {
        let label = if chapter.part == Part::Languages { chapter.name } else { chapter.title() };
        let number = number(index, chapter);
        let link = format!(r#"href="{}"><span>{number}</span>{}</a>"#, chapter.file(), xml(label));
        match index == current {
            true => format!("<li><a aria-current=\"page\" {link}<ul>{sections}</ul></li>\n"),
            false => format!("<li><a {link}</li>\n"),
        }
    })
}

fn contents(chapters: &[Chapter]) -> String {
    by_part(chapters, "cards", |index, chapter| {
        let id = if chapter.part == Part::Languages {
            format!(" · {}", chapter.name)
        } else {
            String::new()
        };
        format!(
            "<li><a href=\"{}\"><small>{}{id}</small><strong>{}</strong>{}</a></li>\n",
            chapter.file(),
            number(index, chapter),
            xml(chapter.title()),
            markdown::paragraph(&chapter.summary())
        )
    })
}
