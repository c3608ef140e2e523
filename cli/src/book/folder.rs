//! Writes the book's files, and never replaces one that is someone else's.
//!
//! Each file ends with a comment that holds a checksum of the rest. So a file of the same name, or
//! a page that has been edited since, is known from the file alone.

use std::{
    fs,
    io::{self, Read, Write},
    path::Path,
};

use crate::{
    system::status::{Error, Result, cause},
    text::Message,
};

/// No file of the book comes near this many bytes.
const LARGEST: u64 = 16 << 20;

pub(super) struct File {
    name: String,
    text: String,
}

impl File {
    pub(super) fn new(name: String, text: String) -> Self {
        Self { text: format!("{text}{}", stamp(&name, text.as_bytes())), name }
    }
}

/// Writes nothing unless every one of `files` may be written.
pub(super) fn write(folder: &Path, files: &[File]) -> Result<()> {
    let failed = |path: &Path, error: io::Error| {
        Error::new(format!("cannot write {}: {}", path.display(), cause(&error)))
    };
    if folder.exists() && !folder.is_dir() {
        return Err(Error::new(format!("{} is not a folder", folder.display())));
    }
    fs::create_dir_all(folder).map_err(|error| failed(folder, error))?;
    let mut foreign = Vec::new();
    for File { name, .. } in files {
        let path = folder.join(name);
        if !is_free(&path, name).map_err(|error| failed(&path, error))? {
            foreign.push(name.as_str());
        }
    }
    if !foreign.is_empty() {
        let title =
            format!("the book would replace {} in {}", foreign.join(", "), folder.display());
        return Err(Message::error(title)
            .aside("note", "only a file that is just as `quartet book` left it is replaced")
            .help("move what is in the way, or choose another folder")
            .into());
    }
    files.iter().try_for_each(|file| {
        replace(folder, file).map_err(|error| failed(&folder.join(&file.name), error))
    })
}

/// Whether nothing is at `path`, or a file that we wrote and no one has changed.
fn is_free(path: &Path, name: &str) -> io::Result<bool> {
    match fs::symlink_metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(true),
        metadata if !metadata.as_ref().is_ok_and(fs::Metadata::is_file) => {
            return metadata.map(|_| false);
        }
        _ => {}
    }
    let mut bytes = Vec::new();
    fs::File::open(path)?.take(LARGEST).read_to_end(&mut bytes)?;
    let (text, end) = bytes.split_at(bytes.len().saturating_sub(stamp(name, b"").len()));
    Ok(end == stamp(name, text).as_bytes())
}

/// By way of a new file, so that an interruption leaves no half-written page to be taken for
/// someone else's.
fn replace(folder: &Path, file: &File) -> io::Result<()> {
    let draft = folder.join(format!(".{}.{}", file.name, std::process::id()));
    let written = fs::File::create_new(&draft)?.write_all(file.text.as_bytes());
    written.and_then(|()| fs::rename(&draft, folder.join(&file.name))).inspect_err(|_| {
        let _ = fs::remove_file(&draft);
    })
}

/// The last line of a file. Format 1 has the 64-bit FNV-1a of all that is before it.
fn stamp(name: &str, text: &[u8]) -> String {
    let mix = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    let checksum = text.iter().fold(0xcbf2_9ce4_8422_2325, mix);
    let (open, close) = if name.ends_with(".html") { ("<!--", "-->") } else { ("/*", "*/") };
    format!("{open} quartet book, format 1, checksum {checksum:016x} {close}\n")
}
