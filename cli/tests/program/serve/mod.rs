//! `quartet serve` and `grammar --html`, as far as they can be tested without a browser.

pub(super) mod client;

use std::net::{Ipv6Addr, TcpListener, TcpStream};

use client::Server;
use quartet_grammars::bundled;
use serde_json::json;

use super::*;

/// So long that only a test of the limit meets it, however busy the machine is.
pub(super) const PATIENT: [&str; 2] = ["--max-seconds", "300"];

#[track_caller]
fn has(html: &Value, words: &str) {
    assert!(html.as_str().is_some_and(|html| html.contains(words)), "no {words:?} in {html}");
}

fn example(language: &str, input: &str) -> Value {
    json!({ "about": "example", "language": language, "input": input })
}

fn workbench(grammar: &str, view: &str, input: &str) -> Value {
    json!({ "about": "workbench", "grammar": grammar, "view": view, "input": input })
}

fn with(mut question: Value, field: &str, value: impl Into<Value>) -> Value {
    question[field] = value.into();
    question
}

#[test]
fn it_serves_the_book_to_its_own_pages_and_nothing_else() {
    let server = Server::start(&PATIENT);
    // A connection on which nothing comes holds up no other.
    let _idle = server.connect();
    let page = server.send("GET /arith.html?a HTTP/1.1\nHost: localhost:PORT", "");
    assert!(page.contains("<textarea") && page.contains("script-src 'self';"));
    assert!(server.send("HEAD / HTTP/1.1\nHost: localhost:PORT", "").ends_with("\r\n\r\n"));

    let get = |path: &str| format!("GET {path} HTTP/1.1\nHost: 127.0.0.1:PORT");
    let post = "POST /ask HTTP/1.1\nHost: 127.0.0.1:PORT\nContent-Type:";
    for (status, head) in [
        (200, get("/")),
        (200, get("/workbench.html") + "\nOrigin: http://127.0.0.1:PORT"),
        (404, get("/Cargo.toml")),
        (404, get("/../cli/Cargo.toml")),
        (403, "GET / HTTP/1.0".to_owned()),
        (403, "GET / HTTP/1.1\nHost: other.example:PORT".to_owned()),
        (403, "GET / HTTP/1.1\nHost: 127.0.0.1.other.example:PORT".to_owned()),
        // Through a forwarded port.
        (200, "GET / HTTP/1.1\nHost: 127.0.0.1".to_owned()),
        (200, "GET / HTTP/1.1\nHost: LocalHost:8080\nOrigin: http://localhost:8080".to_owned()),
        (200, "GET / HTTP/1.1\nHost: [::1]:8080\nOrigin: http://[::1]:8080".to_owned()),
        (403, "GET / HTTP/1.1\nHost: localhost:8080\nOrigin: http://localhost:8081".to_owned()),
        (403, "GET / HTTP/1.1\nHost: localhost:80.other.example".to_owned()),
        (403, get("/") + "\nHost: other.example"),
        (403, get("/") + "\nOrigin: null"),
        (403, get("/") + "\nOrigin: http://127.0.0.1:1"),
        (403, format!("{post} application/json\nOrigin: http://other.example")),
        (411, format!("{post} Application/JSON; charset=UTF-8")),
        (415, format!("{post} text/plain\nContent-Length: 0")),
        (411, format!("{post} application/json\nTransfer-Encoding: chunked")),
        (408, format!("{post} application/json\nContent-Length: 9")),
        (413, format!("{post} application/json\nContent-Length: 99999999999")),
        (431, get(&"/a".repeat(100_000))),
        (400, "\0\x01".to_owned()),
    ] {
        assert_eq!(server.send(&head, "")[9..12], status.to_string(), "{head:.200}");
    }
    for (request, allowed) in [("GET /ask", "POST"), ("POST /", "GET, HEAD")] {
        let response = server.send(&format!("{request} HTTP/1.1\nHost: localhost"), "");
        assert!(response.starts_with("HTTP/1.1 405"), "{response}");
        assert!(response.contains(&format!("\r\nAllow: {allowed}\r\n")), "{response}");
    }
    // Not every computer has this address.
    if TcpListener::bind((Ipv6Addr::LOCALHOST, 0)).is_ok() {
        let stream = TcpStream::connect((Ipv6Addr::LOCALHOST, server.port)).unwrap();
        assert!(
            server
                .send_on(stream, "GET / HTTP/1.1\nHost: [::1]:PORT", "")
                .starts_with("HTTP/1.1 200")
        );
    }
    assert!(server.post(&"[".repeat(100_000)).starts_with("HTTP/1.1 400"));
    assert!(server.post(&" ".repeat(3 << 20)).ends_with("limit of 1 MiB\n"));

    let grammar = file("S = \"private\" ;");
    has(&server.ask(&example(path(&grammar), ""))["failure"], "is not one of the languages");
    let port = server.port.to_string();
    run_with("serve --port", &[&port], "").says(2, "`--port 0` picks a free one");
}

#[test]
fn it_answers_for_an_input_and_for_a_grammar() {
    let server = Server::start(&PATIENT);
    let answer = |question| server.ask(&question)["answer"].take();
    let sum = answer(example("arith", "1 + 2 * 3"));
    assert_eq!(sum.as_str().unwrap().matches("<dd>(+ 1 (* 2 3))</dd>").count(), 4);
    has(&sum, "Value</figcaption><pre>\n7<");
    has(&answer(example("arith", "1 )")), "unexpected `)`");
    has(&answer(with(example("precedence", "n * n"), "given", "n=12")), "\n144<");
    has(&answer(with(example("basic", "1 INPUT a\n2 PRINT a * 2"), "given", "21")), "42\n");
    has(&answer(example("basic", "10 GOTO 10")), "stopped after half a second");
    has(&answer(example("basic", &format!("1 PRINT \"{:20000}\"", ""))), "16 KiB of output");
    has(
        &answer(with(example("pl0", "var n; int; begin n = 1 end"), "recover", true)),
        "same errors",
    );
    // The escape of U+200B is six characters long, and the emoji is two to JavaScript.
    let trace = answer(with(example("json", "[\"\u{200b}😀\",1]"), "view", "hand"));
    has(&trace, r#"data-from="12" data-to="13""#);
    let long = "1+".repeat(2000) + "1";
    has(&answer(with(example("arith", &long), "view", "table")), "the first 2,000 steps");

    let draft = |view| workbench(bundled("arith-draft").unwrap(), view, "1 + 2");
    has(&server.ask(&draft("table"))["view"], "class=\"conflict\"");
    has(&server.ask(&draft("parse"))["view"], "is a sentence");
    has(&server.ask(&draft("code"))["view"], "class=\"version chumsky\"");
    has(&server.ask(&workbench("E -> E + E | n", "code", ""))["view"], "message error");
    let repaired = server.ask(&with(draft("steps"), "steps", "remove-left-recursion"));
    has(&repaired["summary"], "The result is LL(1).");
    has(&repaired["view"], "Term starts with itself.");
    has(&server.ask(&workbench("E -> E + E | n", "table", ""))["view"], "The other");
    has(&server.ask(&workbench("S = /(/ ;", "parse", ""))["failure"], "grammar:1:");
    let marked = server.ask(&workbench("S -> a S | b  # <i>", "pieces", ""));
    has(&marked["view"], r#"<span class="is-terminal" title="a terminal">a</span>"#);
    has(&marked["view"], "# &lt;i&gt;</s></td><td>a comment</td>");
    has(&server.ask(&with(draft("rules"), "steps", "tidy"))["failure"], "is no transformation");
}

#[test]
fn the_workbench_takes_every_notation_and_reads_no_import() {
    let server = Server::start(&PATIENT);
    let view = |grammar, view, input| server.ask(&workbench(grammar, view, input))["view"].take();
    let abnf = "code = 2*3DIGIT letter\nletter = %x61-7A / DIGIT\n";
    has(&view(abnf, "rules", ""), "2 to 3 times");
    has(&view(abnf, "table", ""), "<th>[a-z]</th>");
    has(&view(abnf, "parse", "12x"), "is a sentence");
    let pest = view("list = { \"a\" ~ (\",\" ~ \"a\")* }", "parse", "a,a");
    has(&pest, "is a sentence");
    assert!(!pest.to_string().contains("message error"), "{pest}");
    let yacc = workbench("%left '-'\n%%\ne : e '-' e | 'n' ;\n", "steps", "");
    let levels = server.ask(&with(yacc, "steps", "write-levels"));
    has(&levels["summary"], "read in the notation `yacc`");
    has(&levels["view"], "Write out precedence levels</h2>\n<ol class=\"rewrites\"><li>");

    let sum = |rules| server.ask(&with(workbench("S -> N + N", "parse", "1+2"), "rules", rules));
    has(&sum("N = /[0-9]/ ;")["view"], "is a sentence");
    has(&sum("\nN = /(/ ;")["failure"], "extra rules:2:");
    let conflicts = view("E -> E + n | ( E )  | n", "table", "");
    has(&conflicts, "<td>“Remove left recursion”</td>");
    has(&conflicts, "<p>“Remove left recursion” gives an LL(1) grammar.");
    has(&view("E -> E - E | n", "parse", "n - n - n"), "this part has two trees");

    let two = workbench("A -> a\nB -> b", "parse", "b");
    has(&server.ask(&with(two.clone(), "start", "B"))["view"], "is a sentence");
    has(&server.ask(&with(two, "notation", "abnf"))["failure"], "grammar:1:");

    let parser = "parser grammar P;\noptions { tokenVocab = L; }\ns : A+ ;\n";
    let lexer = "lexer grammar L;\nA : 'é' ;\n";
    has(&server.ask(&workbench(parser, "rules", ""))["failure"], "paste that grammar below");
    for both in [format!("{parser}{lexer}"), format!("{lexer}{parser}")] {
        has(&server.ask(&workbench(&both, "parse", "éé"))["view"], "is a sentence");
    }
}

#[test]
fn the_workbench_compares_with_a_key_and_shows_lr_tables() {
    let server = Server::start(&PATIENT);
    let mine = |view| workbench("S -> n + S | n", view, "");
    let beside = |key| with(mine("compare"), "key", key);
    has(&server.ask(&beside("E -> E + n | n"))["view"], "Same: your grammar");
    has(
        &server.ask(&with(beside("E -> E + n | n"), "trees", "on"))["view"],
        "<code>n + n + n</code>",
    );
    has(&server.ask(&beside("S = /(/ ;"))["view"], "key:1:");
    has(&server.ask(&mine("lr"))["view"], "The SLR(1) automaton");
    has(&server.ask(&with(mine("lr"), "lr", "lr0"))["view"], "shift/reduce");
}

/// Each of its very many trees has to be considered.
fn hard_question() -> Value {
    workbench("S -> S S S | S S | a", "parse", &"a ".repeat(20_000))
}

#[test]
fn a_hard_question_gets_a_message_and_the_next_an_answer() {
    let server = Server::start(&["--max-seconds", "1"]);
    // As many as there are workers, so that a new one has to answer.
    thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| has(&server.ask(&hard_question())["failure"], "more than 1 second"));
        }
    });
    // On a busy machine even an easy one may need more than a second.
    let mut answers = (0..20).map(|_| server.ask(&workbench("S -> a", "sets", "")));
    assert!(answers.any(|answer| answer["view"].is_string()));
}

#[test]
#[cfg(target_os = "linux")]
fn memory_is_bounded_too() {
    let server = Server::start(&[PATIENT, ["--max-memory", "24M"]].concat());
    has(&server.ask(&example("arith", &"1+".repeat(400_000)))["failure"], "--max-memory");
    has(&server.ask(&example("arith", "1"))["answer"], "the same tree");
}

#[test]
fn a_handout_is_one_page_with_the_whole_report() {
    let grammar = "S = S \"<script>\" S | \"'\" | <b> ;\n<b> = \"x\" ;";
    let page = run("grammar - --html", grammar).output();
    for part in [
        "and ambiguous",
        "class=\"railroad\"",
        "FOLLOW",
        "class=\"conflict\"",
        "The other",
        "&lt;script&gt;",
    ] {
        assert!(page.contains(part), "{part}");
    }
    for part in ["<script", "<link", "src=", "url(", "<b>"] {
        assert!(!page.contains(part), "{part}");
    }
    let repaired = run("grammar arith-draft --remove-left-recursion --html", "").output();
    assert!(repaired.contains("The result is LL(1).") && repaired.contains("<ins>"));
    let draft = run("grammar - --html", "E -> E + n | ( E ) | n").output();
    let body = draft.split_once("<main").unwrap().1.replace("style=\"--", "").replace("--&gt;", "");
    assert!(body.contains("“Remove left recursion” gives") && !body.contains("--"), "{body}");
    run("grammar arith --html --json", "").says(2, "cannot be used with");
}
