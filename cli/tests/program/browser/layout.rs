//! Nothing that matters is cut off, on a screen or on paper.

use std::fs;

use serde_json::json;

use super::{OVERFLOWS, WIDTHS, chromium::Chromium, reader::Reader, strings};
use crate::run;

/// The text of each part that does not lie inside its pane, once the panes have been resized.
const CUT_OFF: &str =
    "new Promise(done => requestAnimationFrame(() => setTimeout(done))).then(() => [
        ['.steps [aria-current] td', '.steps'],
        ['[data-by=table] .lit', '.running'],
        ['.calls li:last-child', '.calls'],
        ['.marks, .excerpt .words', '.session'],
        ['.answers dd', '.answers'],
    ].flatMap(([parts, pane]) => [...document.querySelectorAll(parts)].filter(part => {
        const text = new Range();
        text.selectNodeContents(part);
        const [inner, outer] = [text, part.closest(pane)].map(it => it.getBoundingClientRect());
        return !(inner.width > 0 && inner.left >= outer.left - 1 && inner.right <= outer.right + 1
            && inner.top >= outer.top - 1 && inner.bottom <= outer.bottom + 1);
    }).map(part => part.textContent)))";

/// The character that the first caret stands under.
const OVER_THE_CARET: &str = "{
    const marks = document.querySelector('.answer .marks');
    marks.scrollIntoView({ block: 'center' });
    const { left, top, height } = marks.getClientRects()[0];
    const place = document.caretPositionFromPoint(left + 1, top - height / 2);
    place.offsetNode.textContent[place.offset]
}";

/// The headings of the LL(1) table's columns that are on show and inside the page.
const COLUMNS: &str = "[...document.querySelectorAll('.ll1 thead th')]
    .filter(it => it.checkVisibility() && it.getBoundingClientRect().right <= innerWidth)
    .map(it => it.textContent)";

/// A4 with margins of an inch.
const PAPER_WIDTH: u32 = 602;

pub(super) fn cut_off(browser: &mut Chromium) -> Vec<String> {
    strings(browser.evaluate(CUT_OFF))
}

#[test]
#[ignore = "needs Chromium"]
fn a_step_a_caret_and_a_failure_are_in_view() {
    let mut reader = Reader::at("pl0.html");
    let program =
        "begin while n < 10 do write ((((((((((n * 1000000)))))))))) + 2000000 # 3 + 4000000 end";
    reader.types("[data-view=answers] textarea", [program]);
    reader.sees(".answers .nom", "line 1, column 71: expected");
    reader.steps("[data-view=hand] .stepper", 40);
    reader.sees(".calls", "while_statementwrite");
    reader.steps("[data-view=table] .stepper", 40);
    let action = reader.get("[data-view=table] [aria-current] span", "textContent");
    reader.sees("[data-view=table] .lit", &action.as_str().unwrap()[1..].replacen(')', "", 1));
    for width in WIDTHS {
        reader.browser.resize(width);
        assert_eq!(cut_off(&mut reader.browser), [""; 0], "at {width}");
        assert_eq!(reader.browser.evaluate(OVER_THE_CARET), "#", "at {width}");
    }

    // On a phone the grammar, which has the mistake, is far above the input.
    reader.open("workbench.html#view=parse&input=1");
    reader.browser.resize(390);
    reader.types("#grammar", ["S = /(/ ;"]);
    reader.sees(".stale", "grammar:1:");
    reader.get("#input", "scrollIntoView()");
    let on_screen = "top >= 0 && bottom <= innerHeight && bottom > top";
    reader.holds(&format!(
        "{{ const {{ top, bottom }} = document.querySelector('.stale .message').getBoundingClientRect(); {on_screen} }}"
    ));
    assert_eq!(reader.get(".view .verdict", "checkVisibility()"), false);
}

#[test]
#[ignore = "needs Chromium"]
fn a_printed_table_has_all_its_columns() {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("handout.html");
    fs::write(&page, run("grammar pl0 --html", "").output()).unwrap();
    let mut browser = Chromium::start();
    browser.open(&format!("file://{}", page.display()));
    browser.resize(4000);
    let all = strings(browser.evaluate(COLUMNS));
    assert_eq!(all.len(), 35);

    browser.call("Emulation.setEmulatedMedia", json!({ "media": "print" }));
    browser.resize(PAPER_WIDTH);
    assert_eq!(strings(browser.evaluate(COLUMNS)), all);
    assert_eq!(browser.evaluate(OVERFLOWS), false);
}
