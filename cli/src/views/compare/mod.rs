//! What came of comparing grammars with a key.

pub(crate) mod data;
pub(crate) mod html;
pub(crate) mod text;

use quartet_harness::{Comparison, Difference, Property, Side, Verdict};

pub(crate) struct Results<'r> {
    /// What the key is called.
    pub(crate) key: &'r str,
    pub(crate) with_trees: bool,
    pub(crate) required: Vec<Property>,
    pub(crate) rows: Vec<Row>,
}

/// One grammar that was held to the key.
pub(crate) struct Row {
    pub(crate) file: String,
    /// The verdict, or why the file cannot be read.
    pub(crate) verdict: Result<Verdict, String>,
    /// Whether it has each required property, where that is known.
    pub(crate) properties: Vec<Option<bool>>,
    pub(crate) warnings: Vec<String>,
    pub(crate) assumptions: Vec<String>,
}

impl Row {
    pub(crate) fn new(file: String, Comparison { verdict, assumptions, .. }: Comparison) -> Self {
        Self {
            file,
            verdict: Ok(verdict),
            properties: Vec::new(),
            warnings: Vec::new(),
            assumptions,
        }
    }

    pub(crate) fn unreadable(file: String, why: String) -> Self {
        let (properties, warnings, assumptions) = Default::default();
        Self { file, verdict: Err(why), properties, warnings, assumptions }
    }

    pub(crate) fn fails(&self) -> bool {
        matches!(self.verdict, Err(_) | Ok(Verdict::Different(_)))
            || self.properties.contains(&Some(false))
    }

    /// The verdict in a word.
    fn word(&self) -> &'static str {
        match self.verdict {
            Ok(Verdict::Same) => "same",
            Ok(Verdict::Undecided { .. }) => "undecided",
            Ok(Verdict::Different(_)) => "different",
            Err(_) => "unreadable",
        }
    }

    /// `yes`, `no` or `unknown` for each of so many properties; nothing for an unreadable file.
    fn property_words(&self, count: usize) -> impl Iterator<Item = &'static str> {
        (0..count).map(|index| match self.properties.get(index) {
            Some(Some(true)) => "yes",
            Some(Some(false)) => "no",
            Some(None) => "unknown",
            None => "",
        })
    }
}

impl Results<'_> {
    /// The name of the only grammar that accepts the input, or `both`.
    fn accepted_by<'r>(&'r self, row: &'r Row, found: &Difference) -> &'r str {
        match found.accepted_by() {
            Some(Side::Key) => self.key,
            Some(Side::Other) => &row.file,
            None => "both",
        }
    }
}
