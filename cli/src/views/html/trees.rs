//! Trees as pictures, side by side.

use quartet_grammars::{Ambiguity, Tree};

use crate::{
    text::{
        counted,
        escape::{self, xml},
        style::Colour,
    },
    views::tree,
};

/// A bigger tree is shown as an outline, of which there are at most so many lines.
const MOST_NODES_DRAWN: usize = 400;
const MOST_LINES: usize = 2000;

/// The most characters of the S-expression that stands in for a picture.
const LONGEST_DESCRIPTION: usize = 2000;

/// A sentence's concrete tree, and its abstract one if it has one.
pub(crate) fn example(concrete: &Tree, ast: Option<&Tree>) -> String {
    let trees = [("The concrete tree", Some(concrete)), ("The AST", ast)];
    side_by_side(trees.into_iter().filter_map(|(name, tree)| {
        Some(picture(&format!("{name}, {}", counted(tree?.nodes().len(), "node")), tree?))
    }))
}

/// A sentence that has two trees, and the trees.
pub(crate) fn ambiguity(found: &Ambiguity) -> String {
    let sentence = if found.terminals.is_empty() { "ε" } else { &found.sentence };
    format!(
        "<p>A search finds two trees for <code>{}</code>.</p>\n{}",
        xml(escape::line(sentence)),
        both(&found.trees)
    )
}

/// The two trees of one sentence.
pub(crate) fn both([one, other]: &[Tree; 2]) -> String {
    side_by_side([picture("One tree", one), picture("The other", other)])
}

pub(crate) fn side_by_side(pictures: impl IntoIterator<Item = String>) -> String {
    format!("<div class=\"trees\">{}</div>\n", String::from_iter(pictures))
}

/// `caption` is HTML.
pub(crate) fn picture(caption: &str, tree: &Tree) -> String {
    let body = if tree.nodes().len() <= MOST_NODES_DRAWN {
        format!(
            "<div class=\"scroll\" role=\"img\" aria-label=\"{}\">{}</div>",
            xml(escape::shortened(&tree.to_string(), LONGEST_DESCRIPTION)),
            tree::svg(tree)
        )
    } else {
        let outline = tree::outline(tree, Colour::Off).to_string();
        let shown: String = outline.split_inclusive('\n').take(MOST_LINES).collect();
        let more = if shown.len() < outline.len() { "…" } else { "" };
        format!("<pre class=\"outline\">{}{more}</pre>", xml(shown))
    };
    format!("<figure><figcaption>{caption}</figcaption>{body}</figure>\n")
}
