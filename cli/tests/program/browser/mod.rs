//! The book in headless Chromium: `cargo test --workspace --test program -- --ignored browser`.

mod chromium;
mod keeping;
mod layout;
mod live;
mod reader;

use std::{collections::BTreeSet, fs, path::Path};

use chromium::Chromium;
use serde_json::{Value, json};

use super::book::write_book;

const LINKS: &str = "[...document.querySelectorAll('a')]
    .map(a => new URL(a.getAttribute('href') ?? a.getAttribute('xlink:href'), location).href)";

const ANCHORS: &str = "[...document.querySelectorAll('[id]')].map(it => `${location}#${it.id}`)";

/// A phone, a laptop and a large screen.
const WIDTHS: [u32; 3] = [390, 1280, 1600];

const OVERFLOWS: &str = "document.documentElement.scrollWidth > innerWidth";

/// The first trace: its count, its current token, its step, and the start of the code on show.
const STEPPER: &str =
    "['output', 'mark', '[aria-current] span', '.running > :not([hidden]) .function']
    .map(part => document.querySelector('.stepper').querySelector(part).textContent)";

fn strings(list: Value) -> Vec<String> {
    serde_json::from_value(list).unwrap()
}

/// What is wrong with the pages in `folder`. It opens those files, and follows no link.
fn faults(browser: &mut Chromium, folder: &Path) -> Vec<String> {
    let base = format!("file://{}/", folder.display());
    let (mut faults, mut links, mut targets) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
    let names =
        fs::read_dir(folder).unwrap().map(|it| it.unwrap().file_name().into_string().unwrap());
    for name in names.filter(|name| name.ends_with(".html")) {
        browser.open(&format!("{base}{name}"));
        for width in WIDTHS {
            browser.resize(width);
            faults.extend(
                layout::cut_off(browser)
                    .iter()
                    .map(|it| format!("cut off at {width} pixels: {it} in {name}")),
            );
            if browser.evaluate(OVERFLOWS) == true {
                faults.push(format!("too wide for {width} pixels: {name}"));
            }
        }
        links.extend(strings(browser.evaluate(LINKS)));
        targets.extend(strings(browser.evaluate(ANCHORS)));
        targets.insert(format!("{base}{name}"));
        faults.extend(reported(browser, &base));
    }
    faults.extend(links.difference(&targets).map(|link| format!("dead link: {link}")));
    faults
}

/// Whatever reached the console, and each request for something that is not under `base`.
fn reported(browser: &Chromium, base: &str) -> Vec<String> {
    let fault = |event: &Value| match event["method"].as_str()? {
        "Runtime.exceptionThrown" | "Runtime.consoleAPICalled" | "Log.entryAdded" => {
            Some(format!("console: {}", event["params"]))
        }
        "Network.requestWillBeSent" => {
            let url = event["params"]["request"]["url"].as_str()?;
            (!url.starts_with(base) && url != "data:,").then(|| format!("outside request: {url}"))
        }
        _ => None,
    };
    browser.events.iter().filter_map(fault).collect()
}

#[test]
#[ignore = "needs Chromium"]
fn the_book_is_sound_and_its_traces_step() {
    let folder = tempfile::tempdir().unwrap();
    write_book(folder.path()).output();
    let mut browser = Chromium::start();
    assert_eq!(faults(&mut browser, folder.path()), [""; 0]);

    let base = format!("file://{}/", folder.path().display());
    browser.open(&format!("{base}precedence.html"));
    browser.evaluate("document.querySelector('.stepper').focus()");
    let steps = browser.evaluate("document.querySelector('.stepper tbody').rows.length");
    let mut after = |keys: &[&str]| {
        keys.iter().for_each(|key| browser.press(key));
        browser.evaluate(STEPPER)
    };
    let count = |step: &dyn std::fmt::Display| format!("{step} of {steps}");
    assert_eq!(after(&["ArrowLeft"]), json!([count(&1), "odd", "expr(floor 0)", "expr"]));
    assert_eq!(after(&["ArrowRight"; 3]), json!([count(&4), "=", "returns odd", "term"]));
    assert_eq!(after(&["ArrowLeft"]), json!([count(&3), "odd", "reads odd", "term"]));
    assert_eq!(after(&["End", "ArrowRight"])[0], count(&steps));
    assert_eq!(after(&["Home"])[0], count(&1));
    browser.evaluate("document.querySelector('.stepper [data-move=\"1\"]').click()");
    assert_eq!(browser.evaluate(STEPPER)[0], count(&2));
    assert_eq!(reported(&browser, &base), [""; 0]);

    let paper = ["light", "dark"].map(|scheme| {
        let features = json!({ "features": [{ "name": "prefers-color-scheme", "value": scheme }] });
        browser.call("Emulation.setEmulatedMedia", features);
        browser.evaluate("getComputedStyle(document.body).backgroundColor")
    });
    assert_ne!(paper[0], paper[1]);
}

#[test]
#[ignore = "needs Chromium"]
fn each_kind_of_fault_is_noticed() {
    let folder = tempfile::tempdir().unwrap();
    let inside = folder.path().join("book");
    fs::create_dir(&inside).unwrap();
    fs::write(folder.path().join("outside.js"), "throw new Error('planted')").unwrap();
    let page = r##"<!doctype html><script src="../outside.js"></script>
        <p style="width: 500px"><a href="#nowhere">link</a></p>
        <pre class="session" style="width: 99px; overflow: auto">{spaces}<b class="marks">^</b></pre>"##.replace("{spaces}", &" ".repeat(20));
    fs::write(inside.join("index.html"), page).unwrap();

    let faults = faults(&mut Chromium::start(), &inside);
    let kinds: Vec<_> = faults.iter().filter_map(|fault| fault.split(':').next()).collect();
    let expected = [
        "cut off at 390 pixels",
        "too wide for 390 pixels",
        "cut off at 1280 pixels",
        "cut off at 1600 pixels",
        "outside request",
        "console",
        "dead link",
    ];
    assert_eq!(kinds, expected);
}
