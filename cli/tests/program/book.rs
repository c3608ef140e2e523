//! `quartet book`, as far as it can be tested without a browser.

use std::{collections::BTreeMap, fs, path::Path};

use quartet_parsers::Language;

use super::*;

pub(super) fn write_book(folder: &Path) -> Run {
    run_with("book --out", &[folder.to_str().unwrap()], "")
}

fn contents(folder: &Path) -> BTreeMap<String, String> {
    let read = |entry: std::io::Result<fs::DirEntry>| {
        let entry = entry.unwrap();
        (entry.file_name().into_string().unwrap(), fs::read_to_string(entry.path()).unwrap())
    };
    fs::read_dir(folder).unwrap().map(read).collect()
}

#[test]
fn every_language_has_a_whole_chapter_in_teaching_order() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("new folder/book");
    assert!(write_book(&out).output().contains("index.html"));
    let pages = contents(&out);
    let mut previous = "index";
    for language in Language::all() {
        let page = &pages[&format!("{}.html", language.id())];
        assert!(page.contains(&format!(r#"rel="prev" href="{previous}.html""#)));
        let rules = page.matches(r#"class="railroad""#).count();
        assert!(rules >= 2, "{language:?}");
        // The start and the tokens are shown four ways too.
        assert_eq!(page.matches(r#"class="version nom""#).count(), rules + 2, "{language:?}");
        for (part, count) in [
            ("class=\"tree\"", 2),
            ("class=\"stepper\"", 2),
            ("class=\"ll1\"", 1),
            ("<b>error: ", 1),
        ] {
            assert_eq!(page.matches(part).count(), count, "{part} in {language:?}");
        }
        previous = language.id();
    }
    assert!(pages["prefix.html"].contains("45)&#39;</kbd>60\n"));
    let tail = pages["tuple.html"].lines().rfind(|line| line.contains(r#""row">Tail<"#)).unwrap();
    let cells = tail.split("<td>").skip(1).map(|cell| cell.split(['>', '<']).nth(2).unwrap());
    // The columns are ( ) , a <end>, and these are the lecture's numbers.
    assert_eq!(cells.collect::<Vec<_>>(), ["", "4", "3", "", ""]);
}

#[test]
fn only_its_own_unchanged_files_are_replaced() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name| folder.path().join(name);
    fs::write(at("notes.txt"), "mine").unwrap();
    write_book(folder.path()).output();
    let first = contents(folder.path());
    assert_eq!(first["notes.txt"], "mine");

    fs::remove_file(at("arith.html")).unwrap();
    write_book(folder.path()).output();
    assert!(contents(folder.path()) == first, "the same book is written again");

    fs::remove_file(at("arith.html")).unwrap();
    fs::write(at("tuple.html"), "").unwrap();
    fs::write(at("book.css"), first["book.css"].replacen("serif", "fancy", 1)).unwrap();
    let edited = contents(folder.path());
    write_book(folder.path()).says(2, "would replace tuple.html, book.css in");
    assert!(contents(folder.path()) == edited, "nothing is written");

    write_book(&at("notes.txt")).says(2, "is not a folder");
}

#[cfg(unix)]
#[test]
fn a_link_is_not_followed() {
    let folder = tempfile::tempdir().unwrap();
    let target = folder.path().join("elsewhere");
    std::os::unix::fs::symlink(&target, folder.path().join("index.html")).unwrap();
    write_book(folder.path()).says(2, "would replace index.html in");
    assert!(!target.exists());
}
