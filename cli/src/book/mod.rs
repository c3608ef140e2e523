//! `quartet book`: the study material as a site that works from its files alone.
//!
//! Every page is Markdown: one of chapters/, or a language's lesson. Its fenced blocks name the
//! [`figure`]s that are computed as the book is written.

mod charts;
mod code;
mod command;
mod figure;
mod folder;
mod grammar;
mod lesson;
mod markdown;
mod page;
mod stepper;
mod trees;

use std::{io::Write, path::PathBuf};

use folder::File;
#[cfg(test)]
pub(crate) use lesson::Lesson;
use quartet_parsers::Language;

use crate::{
    escape,
    output::Output,
    status::{Result, Status},
};

const INTRODUCTION: &str = include_str!("chapters/index.md");

/// The chapters after the languages', and the names of their pages.
const TECHNIQUES: &[(&str, &str)] = &[
    ("grammar-to-parser", include_str!("chapters/grammar-to-parser.md")),
    ("repairing", include_str!("chapters/repairing.md")),
    ("recovery", include_str!("chapters/recovery.md")),
    ("kits", include_str!("chapters/kits.md")),
    ("benchmarks", include_str!("chapters/benchmarks.md")),
];

const ASSETS: &[(&str, &str)] = &[
    ("book.css", include_str!("assets/book.css")),
    ("figures.css", include_str!("assets/figures.css")),
    ("book.js", include_str!("assets/book.js")),
];

/// Write the study material as a site that needs no server and no network
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:
  quartet book --out book    then open book/index.html")]
pub(crate) struct Args {
    /// The folder to write to. A file there is replaced only if it is as `book` left it
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

/// A page of the book.
struct Chapter {
    /// Its file's name, less `.html`.
    name: &'static str,
    part: Part,
    /// It starts with a title, and then a paragraph that sums it up.
    markdown: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Front,
    Languages,
    Techniques,
}

pub(crate) fn run(args: &Args, out: &mut Output) -> Result {
    let chapters = chapters();
    let mut files = Vec::new();
    for (index, chapter) in chapters.iter().enumerate() {
        files.push(File::new(chapter.file(), page::render(&chapters, index)?));
    }
    files.extend(ASSETS.iter().map(|&(name, text)| File::new(name.to_owned(), text.to_owned())));
    folder::write(&args.out, &files)?;
    let start = args.out.join(chapters[0].file());
    writeln!(out, "wrote {} pages; open {}", chapters.len(), escape::line(start.display()))?;
    Ok(Status::Done)
}

fn chapters() -> Vec<Chapter> {
    let front = Chapter { name: "index", part: Part::Front, markdown: INTRODUCTION.to_owned() };
    let languages = Language::all().iter().map(|language| Chapter {
        name: language.id(),
        part: Part::Languages,
        markdown: lesson::chapter(language),
    });
    let techniques = (TECHNIQUES.iter()).map(|&(name, text)| Chapter {
        name,
        part: Part::Techniques,
        markdown: text.to_owned(),
    });
    [front].into_iter().chain(languages).chain(techniques).collect()
}

impl Chapter {
    fn file(&self) -> String {
        format!("{}.html", self.name)
    }

    fn title(&self) -> &str {
        self.markdown.lines().next().unwrap_or_default().trim_start_matches("# ")
    }

    /// The paragraph under the title.
    fn summary(&self) -> String {
        let lines = self.markdown.lines().skip(2).take_while(|line| !line.is_empty());
        lines.collect::<Vec<_>>().join("\n")
    }
}
