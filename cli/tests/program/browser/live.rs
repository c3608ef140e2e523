//! The live book, used as a reader would use it.

use serde_json::json;

use super::reader::{Reader, keys};

const HOSTILE: &str =
    r#"</textarea></pre>"'><script>alert(1)</script><img src=x onerror=alert(1)>"#;

#[test]
#[ignore = "needs Chromium"]
fn an_example_answers_as_it_is_typed() {
    let mut reader = Reader::at("arith.html");
    let (input, trace) = ("[data-view=answers] textarea", "[data-view=hand] .stepper");
    reader.types(input, keys("(7 - 2) *"));
    reader.sees(".answer .message", "add a number");
    reader.types(input, keys("(7 - 2) * 3"));
    reader.sees(".answers .pest", "(* (- 7 2) 3)");
    reader.sees(".output pre", "15");
    reader.steps(trace, 2);
    for _ in 0..2 {
        reader.sees(&format!("{trace} output"), "3 of");
        reader.sees(&format!("{trace} .lit"), "fn factor");
        assert_eq!(reader.get(input, "value"), "(7 - 2) * 3");
        reader.click(".sidebar a[href='#the-grammar']");
        reader.reload();
    }
    reader.click(".reset");
    assert_ne!(reader.get("[data-view=table] textarea", "value"), "(7 - 2) * 3");

    reader.open("basic.html");
    reader.types(input, ["10 GOTO 10"]);
    reader.sees(".answer .message", "the program was stopped");
    reader.types(input, [format!("10 PRINT \"{}\"", HOSTILE.replace('"', "")).as_str()]);
    reader.sees(".output pre", "<script>alert(1)</script>");
    reader.check();
    for page in ["basic.html", "precedence.html", "recovery.html"] {
        reader.open(page);
        reader
            .browser
            .evaluate("document.querySelectorAll('.offer').forEach(it => it.open = true)");
        let count = reader.browser.evaluate(
            "[...document.querySelectorAll('textarea')].map((it, index) => it.id = `field${index}`).length",
        );
        for field in 0..count.as_u64().unwrap() {
            reader.types(&format!("#field{field}"), [HOSTILE]);
        }
        reader.sees(".answer .message", "<script>");
    }
    reader.check();
}

#[test]
#[ignore = "needs Chromium"]
fn the_workbench_repairs_a_grammar_and_keeps_its_state() {
    let mut reader = Reader::at("workbench.html");
    reader.sees("#grammar", "The first draft of arith");
    reader.sees(".summary", "not LL(1)");
    reader.get("#tab-rules", "focus()");
    (0..2).for_each(|_| reader.browser.press("ArrowRight"));
    reader.sees(".view .conflict", "1 2");
    reader.click("[data-step=remove-left-recursion]");
    reader.sees(".rewrites", "Expression' = AddOp Term Expression' | ε ;");
    reader.click("#tab-parse");
    reader.click(".examples .mistake");
    reader.sees(".view .message", "error: ");
    reader.types("#input", keys("1 + 2"));
    reader.steps(".stepper", 2);
    for _ in 0..2 {
        reader.sees(".summary", "The result is LL(1).");
        reader.sees(".stepper output", "3 of");
        reader.sees(".stepper .lit", "Factor = number");
        assert_eq!(reader.get("#input", "value"), "1 + 2");
        reader.check();
        reader.reload();
    }
    // No write to the address is left for later, when it could cross with the Back button.
    let address =
        reader.browser.evaluate("document.querySelector('.adopt').click(), location.hash");
    assert!(!address.as_str().unwrap().contains("steps="), "{address}");
    reader.sees(".summary", "The grammar is LL(1).");
    reader.browser.evaluate("history.back()");
    reader.browser.until("!document.querySelector('.outcome').hidden");
    reader.click(".undo");
    reader.sees(".summary", "The grammar is not LL(1)");

    reader.types("#grammar", keys("E -> E + E | n"));
    reader.click("#tab-table");
    reader.sees(".view", "two trees for n + n + n");

    let literal = json!(HOSTILE);
    let grammar = format!("S = S {literal} S | <img onerror=\"'> ;\n<img onerror=\"'> = \"'\" ;");
    reader.types("#grammar", [grammar.as_str()]);
    reader.click("#tab-parse");
    reader.types("#input", [format!("'{HOSTILE}'").as_str()]);
    reader.sees(".view", "is a sentence");
    reader.click("[data-step=remove-left-recursion]");
    for tab in ["rules", "sets", "table", "steps", "parse"] {
        reader.click(&format!("#tab-{tab}"));
        reader.sees(".view", "<script>");
        reader.check();
    }
    reader.types("#grammar", [format!("S = {literal} [ S ] ;").as_str()]);
    reader.click("#tab-code");
    reader.sees(".view .four-ways", "<script>");
    reader.check();
    reader.click("#tab-parse");
    reader.click(".options summary");
    for field in ["#input", "[name=empty]", "[name=start]", "#grammar"] {
        reader.types(field, [HOSTILE]);
        reader.check();
    }
    reader.reload();
    assert_eq!(reader.get("#grammar", "value"), HOSTILE);

    reader.open("repairing.html");
    let link = reader.get("a[href*='steps=left-factor']", "getAttribute('href')");
    reader.open(link.as_str().unwrap());
    reader.sees(".rewrites", "ElList has to choose too early");
    reader.check();
}

#[test]
#[ignore = "needs Chromium"]
fn a_late_answer_never_replaces_a_newer_one() {
    let mut reader = Reader::at("workbench.html");
    // The next answer is held back until `release` is called, which then waits for it to be taken.
    reader.browser.evaluate(
        "const realFetch = fetch;
        fetch = async (...request) => {
            fetch = realFetch;
            const answer = await (await realFetch(...request)).json();
            const json = () => new Promise(deliver => {
                window.release = () => new Promise(done => { deliver(answer); setTimeout(done); });
            });
            return { ok: true, json };
        };",
    );
    reader.types("#grammar", ["Older -> a"]);
    reader.browser.until("window.release");
    reader.types("#grammar", ["Newer -> a"]);
    reader.sees(".summary", "Newer");
    reader.browser.evaluate("release()");
    reader.sees(".summary", "Newer");
    reader.check();
}
