//! Writes one parser into a user's own crate, and never over their work.

use std::{
    fs,
    io::{self, ErrorKind, Write},
    path::Path,
};

use quartet_codegen::is_unedited;

use crate::{
    system::status::{Error, Result, cause},
    text::Message,
};

/// How a file stands to the text that it should have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Standing {
    Missing,
    Current,
    /// It is as `quartet new` wrote it, from another grammar or in another release.
    Stale,
    /// Someone else wrote it, or has edited it.
    Foreign,
}

pub(crate) fn standing(path: &Path, text: &str) -> Result<Standing> {
    // Reading a pipe or a device might never end.
    if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
        return Err(Error::new(format!("{} is not a file", path.display())));
    }
    match fs::read(path).map(String::from_utf8) {
        Ok(Ok(old)) if old.replace("\r\n", "\n") == text => Ok(Standing::Current),
        Ok(Ok(old)) if is_unedited(&old) => Ok(Standing::Stale),
        Ok(_) => Ok(Standing::Foreign),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(Standing::Missing),
        Err(error) => Err(Error::new(format!("cannot read {}: {}", path.display(), cause(&error)))),
    }
}

/// Gives how the file stood before.
pub(crate) fn write(path: &Path, text: &str) -> Result<Standing> {
    let standing = standing(path, text)?;
    match standing {
        Standing::Current => {}
        Standing::Missing | Standing::Stale => replace(path, text)?,
        Standing::Foreign => {
            let title =
                format!("{} has been edited, or `quartet new` did not write it", path.display());
            return Err(Message::error(title)
                .help("move it away, or name another file with `--module`")
                .into());
        }
    }
    Ok(standing)
}

/// Writes the whole file or nothing. A link stays a link, and the file keeps its permissions.
pub(super) fn replace(path: &Path, text: &str) -> Result<()> {
    let write = || -> io::Result<()> {
        let folder = |path: &Path| {
            Path::new(".").join(path).parent().map(Path::to_owned).unwrap_or_default()
        };
        let Ok(real) = fs::canonicalize(path) else {
            fs::create_dir_all(folder(path))?;
            let written = fs::File::create_new(path)?.write_all(text.as_bytes());
            return written.inspect_err(|_| _ = fs::remove_file(path));
        };
        let mut draft = tempfile::NamedTempFile::new_in(folder(&real))?;
        draft.write_all(text.as_bytes())?;
        draft.as_file().set_permissions(fs::metadata(&real)?.permissions())?;
        Ok(draft.persist(real).map(drop)?)
    };
    write()
        .map_err(|error| Error::new(format!("cannot write {}: {}", path.display(), cause(&error))))
}
