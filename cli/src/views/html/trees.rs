//! Trees in the book, always two to be compared.

use quartet_grammars::{Ambiguity, Tree};

use crate::{text::escape::xml, views::tree};

/// A sentence's concrete tree, and its abstract one.
pub(crate) fn example(concrete: &Tree, ast: &Tree) -> String {
    let counted =
        |name, tree: &Tree| picture(&format!("{name}, {} nodes", tree.nodes().len()), tree);
    pair([counted("The concrete tree", concrete), counted("The AST", ast)])
}

/// A sentence that has two trees, and the trees.
pub(crate) fn ambiguity(found: &Ambiguity) -> String {
    let [one, other] = &found.trees;
    format!(
        "<p>A search finds two trees for <code>{}</code>.</p>\n{}",
        xml(&found.sentence),
        pair([picture("One tree", one), picture("The other", other)])
    )
}

fn pair([left, right]: [String; 2]) -> String {
    format!("<div class=\"trees\">{left}{right}</div>\n")
}

fn picture(caption: &str, tree: &Tree) -> String {
    format!(
        "<figure><figcaption>{caption}</figcaption>\
         <div class=\"scroll\" role=\"img\" aria-label=\"{}\">{}</div></figure>\n",
        xml(tree),
        tree::svg(tree)
    )
}
