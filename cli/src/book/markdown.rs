//! Markdown to HTML, with an anchor for each section and a figure for each fenced block.

use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Options, Parser, Tag, TagEnd, html};

use crate::system::status::Result;

const OPTIONS: Options = Options::ENABLE_TABLES.union(Options::ENABLE_SMART_PUNCTUATION);

pub(super) struct Article {
    pub(super) html: String,
    /// The anchor and the plain title of each section.
    pub(super) sections: Vec<(String, String)>,
}

/// `figure` gives the HTML for a fenced block, from the words after its fence and from its text.
pub(super) fn article(
    markdown: &str,
    mut figure: impl FnMut(&str, &str) -> Result<String>,
) -> Result<Article> {
    let mut parser = Parser::new_ext(markdown, OPTIONS);
    let (mut events, mut sections) = (Vec::new(), Vec::new());
    while let Some(event) = parser.next() {
        let mut until =
            |end| parser.by_ref().take_while(|it| *it != Event::End(end)).collect::<Vec<_>>();
        match event {
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(words))) => {
                let text = plain(&until(TagEnd::CodeBlock));
                events.push(Event::Html(figure(&words, text.trim_end_matches('\n'))?.into()));
            }
            Event::Start(Tag::Heading { level: level @ HeadingLevel::H2, .. }) => {
                let inside = until(TagEnd::Heading(level));
                let title = plain(&inside);
                let anchor = anchor(&title);
                events.push(Event::Html(format!(r#"<h2 id="{anchor}">"#).into()));
                events.extend(inside);
                events.push(Event::End(TagEnd::Heading(level)));
                sections.push((anchor, title));
            }
            Event::Start(Tag::Table(_)) => {
                events.extend([Event::Html(r#"<div class="scroll prose-table">"#.into()), event]);
            }
            Event::End(TagEnd::Table) => events.extend([event, Event::Html("</div>".into())]),
            _ => events.push(event),
        }
    }
    let mut html = String::new();
    html::push_html(&mut html, events.into_iter());
    Ok(Article { html, sections })
}

/// The HTML of a paragraph that has no figures.
pub(super) fn paragraph(markdown: &str) -> String {
    let mut html = String::new();
    html::push_html(&mut html, Parser::new_ext(markdown, OPTIONS));
    html
}

fn plain(events: &[Event<'_>]) -> String {
    let texts = events.iter().filter_map(|event| match event {
        Event::Text(text) | Event::Code(text) => Some(&**text),
        _ => None,
    });
    texts.collect()
}

fn anchor(title: &str) -> String {
    let words = title.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-").to_lowercase()
}
