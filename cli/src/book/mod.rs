//! The study material as a site: one that works from its files alone, or a live one for the server.
//!
//! Every page is Markdown: one of chapters/, or a language's lesson. Its fenced blocks name the
//! [`figure`]s that are computed as the book is written.

mod chapter;
mod command;
mod figure;
mod folder;
pub(crate) mod handout;
mod lesson;
mod live;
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

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Edition {
    Static,
    /// Its examples can be edited, and it has the workbench. It needs the server.
    Live,
}

/// The name and the text of each file.
pub(crate) fn files(edition: Edition) -> Result<Vec<(String, String)>> {
    let (mut chapters, mut assets) = (chapter::all(), ASSETS.to_vec());
    if edition == Edition::Live {
        chapters.push(chapter::workbench());
        assets.extend(live::ASSETS);
    }
    let mut files = Vec::new();
    for (index, chapter) in chapters.iter().enumerate() {
        files.push((chapter.file(), page::render(&chapters, index, edition)?));
    }
    files.extend(assets.into_iter().map(|(name, text)| (name.to_owned(), text.to_owned())));
    Ok(files)
}

/// Writes the static book into `folder`, and says how many pages it has.
pub(crate) fn write(folder: &Path) -> Result<usize> {
    let files = files(Edition::Static)?.into_iter().map(|(name, text)| File::new(name, text));
    let files: Vec<_> = files.collect();
    folder::write(folder, &files)?;
    Ok(files.len() - ASSETS.len())
}

/// A fault in the book's own text.
fn broken(what: String) -> Error {
    Error::new(format!("cannot make the book: {what}"))
}
