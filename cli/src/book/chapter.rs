//! The chapters, in order.

use quartet_parsers::Language;

use super::lesson;

const INTRODUCTION: &str = include_str!("chapters/index.md");

/// The chapters after the languages', and the names of their pages.
const TECHNIQUES: &[(&str, &str)] = &[
    ("grammar-to-parser", include_str!("chapters/grammar-to-parser.md")),
    ("recipe", include_str!("chapters/recipe.md")),
    ("repairing", include_str!("chapters/repairing.md")),
    ("recovery", include_str!("chapters/recovery.md")),
    ("tuning", include_str!("chapters/tuning.md")),
    ("hand", include_str!("chapters/hand.md")),
    ("nom", include_str!("chapters/nom.md")),
    ("chumsky", include_str!("chapters/chumsky.md")),
    ("pest", include_str!("chapters/pest.md")),
    ("kits", include_str!("chapters/kits.md")),
    ("benchmarks", include_str!("chapters/benchmarks.md")),
];

/// A page of the book.
pub(super) struct Chapter {
    /// Its file's name, less `.html`.
    pub(super) name: &'static str,
    pub(super) part: Part,
    /// It starts with a title, and then a paragraph that sums it up.
    pub(super) markdown: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    Front,
    /// What only the live book has.
    Live,
    Languages,
    Techniques,
}

pub(super) fn all() -> Vec<Chapter> {
    let front = Chapter { name: "index", part: Part::Front, markdown: INTRODUCTION.to_owned() };
    let languages = Language::all().iter().map(|language| Chapter {
        name: language.id(),
        part: Part::Languages,
        markdown: lesson::chapter(language),
    });
    let techniques = (TECHNIQUES.iter()).map(|&(name, text)| Chapter {
        name,
        part: Part::Techniques,
        markdown: text.to_owned(),
    });
    [front].into_iter().chain(languages).chain(techniques).collect()
}

/// The page of the live book that takes a reader's own grammar.
pub(super) fn workbench() -> Chapter {
    let markdown = include_str!("chapters/workbench.md").to_owned();
    Chapter { name: "workbench", part: Part::Live, markdown }
}

impl Chapter {
    pub(super) fn file(&self) -> String {
        format!("{}.html", self.name)
    }

    pub(super) fn title(&self) -> &str {
        self.markdown.lines().next().unwrap_or_default().trim_start_matches("# ")
    }

    /// The paragraph under the title.
    pub(super) fn summary(&self) -> String {
        let lines = self.markdown.lines().skip(2).take_while(|line| !line.is_empty());
        lines.collect::<Vec<_>>().join("\n")
    }
}
