//! Trees in the book, always two to be compared.

use quartet_grammars::{Analysis, Tree};
use quartet_parsers::Engine;

use super::figure::broken;
use crate::{escape::xml, lang::Lang, render, status::Result};

/// The concrete tree by the reference, and the abstract one by the hand-written parser.
pub(super) fn example(lang: &Lang, text: &str) -> Result<String> {
    let rejected = |error| broken(format!("the example of {} fails {error}", lang.name()));
    let concrete = lang.reference()?.parse(text).map_err(rejected)?;
    let tree = lang.language_for("an example")?.parse(Engine::Hand, text).map_err(rejected)?;
    let counted =
        |name, tree: &Tree| picture(&format!("{name}, {} nodes", tree.nodes().len()), tree);
    Ok(pair([counted("The concrete tree", &concrete), counted("The AST", &tree)]))
}

/// A sentence that has two trees, and the trees.
pub(super) fn ambiguity(lang: &Lang) -> Result<String> {
    let found = Analysis::new(lang.grammar()?).find_ambiguity();
    let found = found.ok_or_else(|| broken(format!("{} shows no ambiguity", lang.name())))?;
    let [one, other] = &found.trees;
    Ok(format!(
        "<p>A search finds two trees for <code>{}</code>.</p>\n{}",
        xml(&found.sentence),
        pair([picture("One tree", one), picture("The other", other)])
    ))
}

fn pair([left, right]: [String; 2]) -> String {
    format!("<div class=\"trees\">{left}{right}</div>\n")
}

fn picture(caption: &str, tree: &Tree) -> String {
    format!(
        "<figure><figcaption>{caption}</figcaption>\
         <div class=\"scroll\" role=\"img\" aria-label=\"{}\">{}</div></figure>\n",
        xml(tree),
        render::svg(tree)
    )
}
