//! The findings file, read as every other file of the user's is.

use std::path::Path;

use quartet_harness::FindingsFile;

use crate::{
    system::{input::Limit, status::Result},
    text::{Message, Source},
};

/// A file that is absent holds no findings, unless it `must_exist`.
pub(crate) fn read(path: &Path, must_exist: bool) -> Result<FindingsFile> {
    let is_read = must_exist || path.exists();
    let text = if is_read { Source::read(path, Limit::default())?.text } else { String::new() };
    let file = FindingsFile::from_text(path, &text).map_err(|error| {
        let help = "mend or remove it, name another with `--findings`, or pass `--no-save`";
        Message::error(error.to_string()).help(help)
    })?;
    file.warnings().into_iter().for_each(|warning| Message::warning(warning).report());
    Ok(file)
}
