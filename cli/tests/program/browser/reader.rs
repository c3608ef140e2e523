//! A reader of the live book: a browser, and a server of its own.

use serde_json::{Value, json};

use super::{OVERFLOWS, WIDTHS, chromium::Chromium, reported};
use crate::serve::{PATIENT, client::Server};

pub(super) struct Reader {
    pub(super) browser: Chromium,
    pub(super) server: Server,
}

impl Reader {
    pub(super) fn at(page: &str) -> Self {
        let mut reader = Self { server: Server::start(&PATIENT), browser: Chromium::start() };
        reader.open(page);
        reader
    }

    pub(super) fn open(&mut self, page: &str) {
        self.check();
        self.browser.open(&format!("{}{page}", self.server.address));
        self.wait();
    }

    pub(super) fn wait(&mut self) {
        self.browser.until("!document.querySelector('[aria-busy=true]')");
    }

    /// The address is written a moment after a change.
    pub(super) fn reload(&mut self) {
        self.browser.evaluate("new Promise(done => setTimeout(done, 300))");
        self.browser.reload();
        self.wait();
    }

    pub(super) fn get(&mut self, selector: &str, property: &str) -> Value {
        self.browser.evaluate(&format!("document.querySelector({}).{property}", json!(selector)))
    }

    #[track_caller]
    pub(super) fn sees(&mut self, selector: &str, words: &str) {
        self.wait();
        let text = self.get(selector, "textContent");
        assert!(text.as_str().unwrap().contains(words), "no {words:?} in {selector}: {text}");
    }

    #[track_caller]
    pub(super) fn holds(&mut self, condition: &str) {
        self.wait();
        assert_eq!(self.browser.evaluate(condition), true, "{condition}");
    }

    /// Chooses an entry of a menu.
    pub(super) fn chooses(&mut self, menu: &str, index: usize) {
        self.get(menu, &format!("selectedIndex = {index}"));
        self.get(menu, "dispatchEvent(new Event('change'))");
        self.wait();
    }

    pub(super) fn goes_back(&mut self) {
        self.browser.evaluate(
            "new Promise(done => { onpopstate = () => setTimeout(done); history.back(); })",
        );
        self.wait();
    }

    pub(super) fn click(&mut self, selector: &str) {
        self.get(selector, "click()");
        self.wait();
    }

    /// Types over what is in a field, in these pieces, without waiting for the answers.
    pub(super) fn types<'p>(&mut self, selector: &str, pieces: impl IntoIterator<Item = &'p str>) {
        self.get(selector, "focus()");
        self.get(selector, "select()");
        for piece in pieces {
            self.browser.call("Input.insertText", json!({ "text": piece }));
        }
    }

    pub(super) fn steps(&mut self, stepper: &str, count: usize) {
        self.wait();
        self.get(stepper, "focus()");
        (0..count).for_each(|_| self.browser.press("ArrowRight"));
    }

    /// No text has become an element, the page fits each screen, and the console is empty.
    #[track_caller]
    pub(super) fn check(&mut self) {
        self.wait();
        let planted = "document.querySelectorAll('body :is(script, img, [onerror])').length";
        assert_eq!(self.browser.evaluate(planted), 0);
        for width in WIDTHS {
            self.browser.resize(width);
            assert_eq!(self.browser.evaluate(OVERFLOWS), false, "at {width}");
        }
        assert_eq!(reported(&self.browser, &self.server.address), [""; 0]);
    }
}

pub(super) fn keys(text: &str) -> impl Iterator<Item = &str> {
    text.split_inclusive(|_| true)
}
