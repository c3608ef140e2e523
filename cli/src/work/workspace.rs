//! Makes a new package a member of the Cargo workspace that it lies in, as `cargo new` does.

use std::{
    fs,
    path::{Path, PathBuf},
};

use glob::{MatchOptions, Pattern};
use toml_edit::{Array, DocumentMut, Item, value};

use super::module::replace;
use crate::{system::status::Result, text::Message};

pub(super) struct Workspace {
    manifest: PathBuf,
    document: DocumentMut,
    /// The package's folder, from the workspace's.
    member: String,
}

impl Workspace {
    /// The nearest workspace above `folder` that does not exclude it. The path is absolute.
    pub(super) fn around(folder: &Path) -> Option<Self> {
        let folder = resolved(folder);
        folder.ancestors().skip(1).find_map(|root| {
            let manifest = root.join("Cargo.toml");
            let document: DocumentMut = fs::read_to_string(&manifest).ok()?.parse().ok()?;
            document.get("workspace")?.as_table_like()?;
            let parts = folder.strip_prefix(root).ok()?.iter().map(|part| part.to_str());
            let member = parts.collect::<Option<Vec<_>>>()?.join("/");
            let workspace = Self { manifest, document, member };
            let is_excluded =
                workspace.paths("exclude").any(|path| folder.starts_with(root.join(path)));
            (!is_excluded).then_some(workspace)
        })
    }

    fn paths(&self, key: &str) -> impl Iterator<Item = &str> {
        let list = self.document["workspace"].get(key).and_then(Item::as_array);
        list.into_iter().flatten().filter_map(|path| path.as_str())
    }

    pub(super) fn join(mut self) -> Result<()> {
        let options = MatchOptions { require_literal_separator: true, ..MatchOptions::new() };
        let has_it = |path: &str| {
            let pattern = Pattern::new(path.trim_start_matches("./").trim_end_matches('/'));
            pattern.is_ok_and(|pattern| pattern.matches_with(&self.member, options))
        };
        if self.paths("members").any(has_it) {
            return Ok(());
        }
        let members = self.document["workspace"]["members"].or_insert(value(Array::new()));
        if let Some(members) = members.as_array_mut() {
            members.push(Pattern::escape(&self.member));
        }
        replace(&self.manifest, &self.document.to_string())?;
        Message::note(format!(
            "added `{}` to the members in {}",
            self.member,
            self.manifest.display()
        ))
        .report();
        Ok(())
    }
}

/// The path without `..` or links, as far as it exists.
fn resolved(path: &Path) -> PathBuf {
    match (fs::canonicalize(path), path.parent().zip(path.file_name())) {
        (Err(_), Some((parent, name))) => resolved(parent).join(name),
        (real, _) => real.unwrap_or_else(|_| path.to_owned()),
    }
}
