//! Reads the crate's files, and splits them into items. It relies on the layout that rustfmt gives.

use std::{fs, io};

/// A file under src/.
pub(crate) struct File {
    /// From src/ on, with `/` between its parts.
    pub(crate) path: String,
    pub(crate) text: String,
}

/// A Rust item or a paragraph of a pest grammar, with the comments and attributes above it.
pub(crate) struct Item {
    pub(crate) text: String,
}

/// Every Rust, pest and Markdown file in a folder of src/ and below, in the order of their paths.
pub(crate) fn files(folder: &str) -> io::Result<Vec<File>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(format!("src/{folder}"))? {
        let entry = entry?;
        let path = format!("{folder}{}", entry.file_name().to_string_lossy());
        if entry.path().is_dir() {
            found.extend(files(&format!("{path}/"))?);
        } else if entry.path().is_file()
            && [".rs", ".pest", ".md"].iter().any(|end| path.ends_with(end))
        {
            found.push(File { path, text: fs::read_to_string(entry.path())?.replace('\r', "") });
        }
    }
    found.sort_by(|a, b| a.path.cmp(&b.path));
    Ok(found)
}

impl File {
    pub(crate) fn is_pest(&self) -> bool {
        self.path.ends_with(".pest")
    }

    pub(crate) fn is_kit(&self) -> bool {
        self.path.starts_with("kit/")
    }

    /// The items, without the file's own documentation and its tests.
    pub(crate) fn items(&self) -> Vec<Item> {
        let lines = self.text.lines().filter(|line| !line.starts_with("//!"));
        let mut items = split(lines, !self.is_pest());
        items.retain(|item| !item.text.starts_with("#[cfg(test)]"));
        items
    }
}

/// An item starts in the first column: after an empty line, or in Rust after the end of another.
fn split<'t>(lines: impl Iterator<Item = &'t str>, is_rust: bool) -> Vec<Item> {
    let mut texts = vec![String::new()];
    let mut may_start = false;
    for line in lines {
        let in_first_column = !line.is_empty() && !line.starts_with(' ');
        if may_start && in_first_column {
            texts.push(String::new());
        }
        texts.last_mut().expect("there is one from the start").extend([line, "\n"]);
        let ends_item = is_rust && in_first_column && is_code(line) && line.ends_with([';', '}']);
        may_start = line.is_empty() || ends_item;
    }
    let texts = texts.iter().map(|text| text.trim()).filter(|text| !text.is_empty());
    texts.map(|text| Item { text: text.to_owned() }).collect()
}

fn is_code(line: &str) -> bool {
    !line.starts_with("//") && !line.starts_with("#[")
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

impl Item {
    /// The first line that is neither a comment nor an attribute.
    pub(crate) fn heading(&self) -> &str {
        self.text.lines().find(|line| is_code(line)).unwrap_or_default()
    }

    /// The word that says what it is, such as `fn`, and the word after that.
    pub(crate) fn kind_and_name(&self) -> (&str, &str) {
        let heading = self.heading();
        let skipped = |word: &&str| match *word {
            "const" => heading.contains("const fn "),
            word => matches!(word, "pub" | "crate" | "super"),
        };
        let mut words = words(heading).skip_while(skipped);
        (words.next().unwrap_or_default(), words.next().unwrap_or_default())
    }

    pub(crate) fn mentions(&self, name: &str) -> bool {
        let code = self.text.lines().filter(|line| is_code(line.trim_start()));
        code.flat_map(words).any(|word| word == name)
    }

    /// The items inside an `impl` block.
    pub(crate) fn members(&self) -> Vec<Item> {
        let inside = self.text.lines().skip_while(|line| !line.ends_with('{')).skip(1);
        let inside = inside.take_while(|&line| line != "}");
        split(inside.map(|line| line.strip_prefix("    ").unwrap_or(line)), true)
    }
}
