//! The study material as a site that works from its files alone.
//!
//! Every page is Markdown: one of chapters/, or a language's lesson. Its fenced blocks name the
//! [`figure`]s that are computed as the book is written.

mod chapter;
mod command;
mod figure;
mod folder;
mod lesson;
mod markdown;
mod page;

use std::path::Path;

use folder::File;

use crate::system::status::{Error, Result};

const ASSETS: &[(&str, &str)] = &[
    ("book.css", include_str!("assets/book.css")),
    ("figures.css", include_str!("assets/figures.css")),
    ("book.js", include_str!("assets/book.js")),
];

/// The page to open first.
pub(crate) const FRONT_PAGE: &str = "index.html";

/// Writes the book into `folder`, and says how many pages it has.
pub(crate) fn write(folder: &Path) -> Result<usize> {
    let chapters = chapter::all();
    let mut files = Vec::new();
    for (index, chapter) in chapters.iter().enumerate() {
        files.push(File::new(chapter.file(), page::render(&chapters, index)?));
    }
    files.extend(ASSETS.iter().map(|&(name, text)| File::new(name.to_owned(), text.to_owned())));
    folder::write(folder, &files)?;
    Ok(chapters.len())
}

/// A fault in the book's own text.
fn broken(what: String) -> Error {
    Error::new(format!("cannot make the book: {what}"))
}
