//! Nobody's work is lost, and nothing stale looks current.

use super::reader::{Reader, keys};

#[test]
#[ignore = "needs Chromium"]
fn an_example_keeps_its_text_and_its_place() {
    let mut reader = Reader::at("pl0.html#input1=begin+write+1+end&step2=1.5");
    let (input, transcript) = ("[data-view=hand] textarea", "[data-while-unedited]");
    reader.sees("[data-view=hand] output", "2 of");
    assert_eq!(reader.get(transcript, "hidden"), true);
    let top =
        |reader: &mut Reader| reader.get(input, "getBoundingClientRect().top").as_f64().unwrap();
    let linked = top(&mut reader);
    assert!((0.0..200.0).contains(&linked), "{linked}");

    // The trees in the figure above come and go as this is typed.
    let program = "begin write 1 + 2 end";
    reader.types(input, ["begin\nwrite"]);
    reader.sees("[data-view=hand] output", "1 of");
    assert!((top(&mut reader) - linked).abs() < 2.0);
    reader.types(input, [program]);
    reader.wait();
    assert!((top(&mut reader) - linked).abs() < 2.0);

    reader.click(".reset");
    assert_eq!(reader.get(transcript, "hidden"), false);
    reader.reload();
    reader.click(".restore");
    assert_eq!(reader.get(input, "value"), program);

    reader.browser.evaluate("navigator.clipboard.writeText = async text => window.copied = text");
    reader.click("#the-grammar ~ .listing .copy");
    let copied = reader.browser.evaluate("copied");
    let grammar = quartet_grammars::bundled("pl0").unwrap();
    assert!(grammar.ends_with(copied.as_str().unwrap()), "{copied}");
    assert!(copied.as_str().unwrap().starts_with("Program"), "{copied}");
    reader.check();
}

#[test]
#[ignore = "needs Chromium"]
fn the_workbench_keeps_what_was_typed_and_says_when_the_server_has_gone() {
    let mut reader = Reader::at("workbench.html");
    reader.click("[data-step=remove-left-recursion]");
    reader.types("#grammar", ["Old -> Old a | B\nB -> b"]);
    reader.sees(".summary", "The grammar is not LL(1)");

    // A link inside the page makes an entry in the history.
    reader.click("#tab-rules");
    reader.browser.evaluate(
        "new Promise(done => { onhashchange = () => done(); location.hash = 'diagram-1'; })",
    );
    reader.types("#grammar", keys("Mine -> a"));
    reader.goes_back();
    reader.sees(".summary", "Mine");

    reader.chooses(".samples", 1);
    reader.types("#grammar", ["Later -> a"]);
    reader.goes_back();
    reader.sees(".summary", "Later");
    reader.chooses(".earlier", 1);
    reader.sees(".summary", "Mine");
    reader.sees(".earlier", "Later -> a");

    // This is longer than Chromium lets an address be.
    reader.click("#tab-parse");
    reader.get("#input", "value = '€'.repeat(250000)");
    reader.get("#input", "dispatchEvent(new Event('input'))");
    reader.reload();
    assert_eq!(reader.get("#input", "value.length"), 250_000);
    reader.types("#input", ["a"]);
    reader.sees(".view", "is a sentence");

    // The server hangs, and the page's clock runs fast.
    reader.browser.evaluate(
        "const [realFetch, realTimeout] = [fetch, setTimeout];
        setTimeout = (act, delay) => realTimeout(act, delay === 7000 ? 0 : delay);
        fetch = (_, { signal }) => new Promise((_, fail) => signal.onabort = fail);
        window.mend = () => { fetch = realFetch; setTimeout = realTimeout; };",
    );
    reader.types("#input", keys("a a"));
    reader.sees(".failure", "has not answered");
    reader.browser.evaluate("mend()");
    reader.click(".retry");
    reader.sees(".view .message", "input:1:3");
    reader.check();

    let Reader { mut browser, server } = reader;
    drop(server);
    browser.evaluate("document.querySelector('#tab-sets').click()");
    browser
        .until("document.querySelector('.failure').textContent.includes('the server has stopped')");
}
