//! `--corpus`: the user's own files.

use std::{
    fs,
    path::{Path, PathBuf},
};

use crate::{
    system::status::{Error, Result, cause},
    text::Message,
};

/// The largest file that is used, and the most bytes of them all.
const FILE_LIMIT: u64 = 1 << 20;
const TOTAL_LIMIT: u64 = 64 << 20;

/// The texts of the files in these folders, in the order of their names. They are taken byte for
/// byte, since a line end or a byte-order mark may be just what a parser gets wrong.
pub(crate) fn read(folders: &[PathBuf]) -> Result<Vec<String>> {
    let (mut texts, mut left_out, mut total) = (Vec::new(), Vec::new(), 0);
    for folder in folders {
        let before = texts.len();
        for path in files(folder)? {
            let size = fs::metadata(&path).map_err(|error| unreadable(&path, &error))?.len();
            let text = if size > FILE_LIMIT {
                Err("is over 1 MiB")
            } else if total + size > TOTAL_LIMIT {
                Err("would take the corpus over 64 MiB")
            } else {
                let bytes = fs::read(&path).map_err(|error| unreadable(&path, &error))?;
                String::from_utf8(bytes).map_err(|_| "is not UTF-8")
            };
            total += text.as_ref().map_or(0, |_| size);
            match text {
                Ok(text) => texts.push(text),
                Err(why) => left_out.push(format!("{} {why}", path.display())),
            }
        }
        if texts.len() == before {
            let why = left_out.last().map(|last| format!(": {last}")).unwrap_or_default();
            return Err(Error::new(format!("{} has no file to use{why}", folder.display())));
        }
    }
    if let Some(first) = left_out.first() {
        let (count, all) = (left_out.len(), left_out.len() + texts.len());
        Message::warning(format!("the corpus leaves out {count} of {all} files: {first}")).report();
    }
    Ok(texts)
}

/// Hidden files are passed over, and so are links to folders, which could lead in a circle.
fn files(start: &Path) -> Result<Vec<PathBuf>> {
    if start.is_file() {
        return Ok(vec![start.into()]);
    }
    let (mut files, mut folders) = (Vec::new(), vec![start.to_owned()]);
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(&folder).map_err(|error| unreadable(&folder, &error))? {
            let entry = entry.map_err(|error| unreadable(&folder, &error))?;
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            } else if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.push(entry.path());
            } else if entry.path().is_file() {
                files.push(entry.path());
            }
        }
    }
    files.sort();
    Ok(files)
}

fn unreadable(path: &Path, error: &std::io::Error) -> Error {
    Error::new(format!("cannot read {}: {}", path.display(), cause(error)))
}
