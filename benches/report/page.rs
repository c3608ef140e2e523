//! Puts generated text between the markers in the docs, and leaves their prose alone.

use std::path::PathBuf;

use anyhow::{Context, Result};
use quartet_benches::Results;

use crate::{read, root, tables};

const OPEN: &str = "<!-- generated: ";
const CLOSE: &str = "<!-- end -->";

/// Every file that the results decide, with the text that it should have.
pub(crate) fn files(results: &Results) -> Result<Vec<(PathBuf, String)>> {
    let docs = root().join("docs");
    let charts = results.charts().into_iter();
    let mut files: Vec<_> =
        charts.map(|chart| (docs.join(format!("charts/{}.svg", chart.name)), chart.svg)).collect();
    for page in [docs.join("benchmarks.md"), docs.join("measuring.md")] {
        let text = fill(&read(&page)?, |name| tables::section(name, results))?;
        files.push((page, text));
    }
    Ok(files)
}

fn fill(mut page: &str, section: impl Fn(&str) -> Option<String>) -> Result<String> {
    let mut filled = String::new();
    while let Some((before, rest)) = page.split_once(OPEN) {
        let (name, rest) = rest.split_once(" -->").context("a marker is not closed")?;
        let (_, after) = rest.split_once(CLOSE).with_context(|| format!("`{name}` has no end"))?;
        let text = section(name).with_context(|| format!("there is no section `{name}`"))?;
        filled += &format!("{before}{OPEN}{name} -->\n\n{}\n\n{CLOSE}", text.trim_end());
        page = after;
    }
    Ok(filled + page)
}

#[test]
fn the_page_and_the_charts_show_the_stored_results() {
    for (path, text) in files(&Results::published()).unwrap() {
        let stale = format!("{} is stale: run the report with --render", path.display());
        assert!(read(&path).unwrap() == text, "{stale}");
    }
}

#[test]
fn only_what_is_between_markers_changes() {
    let section = |name: &str| (name == "a").then(|| "new".to_owned());
    let filled = fill("x <!-- generated: a -->old<!-- end --> y", section).unwrap();
    assert_eq!(filled, "x <!-- generated: a -->\n\nnew\n\n<!-- end --> y");
    assert!(fill("<!-- generated: b --><!-- end -->", section).is_err());
    assert!(fill("<!-- generated: a --> prose that must not be lost", section).is_err());
}
