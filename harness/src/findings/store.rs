//! Reading and rewriting a user's file, so that it stays the file that it was.

use std::{
    fs::{self, File},
    io::{self, Write},
    path::{self, Path, PathBuf},
};

/// As many links in a row as Linux follows.
const LINK_LIMIT: usize = 40;

/// The text of a file, which is empty if the file is absent. `None` if it is not UTF-8 or UTF-16.
pub(super) fn text(path: &Path) -> io::Result<Option<String>> {
    let bytes = match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
        bytes => bytes?,
    };
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<_> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        String::from_utf16(&units).ok()
    };
    Ok(match &bytes[..] {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        // In UTF-16 without its mark, every other byte of JSON is zero.
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => {
            String::from_utf8(rest.to_vec()).ok().filter(|text| !text.contains('\0'))
        }
    })
}

/// Gives the file the text that `rewrite` makes. Links stay links, and the mode stays the same.
pub(super) fn update(
    path: &Path,
    rewrite: impl FnOnce(&Path) -> io::Result<String>,
) -> io::Result<()> {
    let path = target(path)?;
    let folder = path.parent().unwrap_or(&path);
    // Shards that end together take turns, where the system lets a folder be locked.
    let _turn = File::open(folder).and_then(|folder| folder.lock().map(|()| folder));
    let old = fs::metadata(&path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return Err(io::Error::other("it is no ordinary file"));
    } else if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::other("it is read-only"));
    }
    let text = rewrite(&path)?;
    // The old file stays whole until the new one is.
    let mut new = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    if let Some(old) = &old {
        new.as_file().set_permissions(old.permissions())?;
    }
    new.write_all(text.as_bytes())?;
    let made = new.as_file().metadata()?;
    match old.is_some_and(|old| is_irreplaceable(&old, &made)) {
        true => fs::write(&path, text),
        false => Ok(new.persist(&path).map(drop)?),
    }
}

/// Where the links lead, even if nothing is there yet.
fn target(path: &Path) -> io::Result<PathBuf> {
    let mut path = path::absolute(path)?;
    for _ in 0..LINK_LIMIT {
        match fs::read_link(&path) {
            Ok(next) => path = path.parent().unwrap_or(&path).join(next),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its links go round in a circle"))
}

/// Whether a new file in its place would lose its other names or its owner.
#[cfg(unix)]
fn is_irreplaceable(old: &fs::Metadata, new: &fs::Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    old.nlink() > 1 || (old.uid(), old.gid()) != (new.uid(), new.gid())
}

#[cfg(not(unix))]
fn is_irreplaceable(_: &fs::Metadata, _: &fs::Metadata) -> bool {
    false
}
