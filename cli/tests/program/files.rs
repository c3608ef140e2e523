use crate::*;

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

/// `clean` in each form that needs no guess.
fn saved_forms(clean: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    vec![
        marked.clone().into(),
        clean.replace('\n', "\r").into(),
        clean.trim_end().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        utf16(clean, u16::to_be_bytes),
    ]
}

#[test]
fn a_file_as_people_save_it_gives_the_result_of_a_clean_one() {
    let cases = [
        ("eval basic", "10 REM x\n20 PRINT \"café €\"\n", "café €\n"),
        ("repl basic", "10 INPUT x\n20 PRINT \"é\", x\nRUN\n7\n", " ? é 7\n"),
        ("parse arith --jsonl", "\"1\"\n", "{\"tree\":\"1\",\"errors\":[]}\n"),
    ];
    for (command, clean, expected) in cases {
        for bytes in saved_forms(clean) {
            assert_eq!(run(command, &bytes).output(), expected, "{bytes:?}");
        }
    }
    for bytes in saved_forms("S = \"é\" T ;\nT = \"b\" ;\n") {
        let grammar = file(bytes);
        assert_eq!(
            run_with("parse --format sexp", &[path(&grammar)], "é b").output(),
            "(S é (T b))\n"
        );
    }
    let utf32: Vec<_> = "\u{feff}1 + 2".chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
    assert_eq!(run("eval arith", utf32).output(), "3\n");
}

#[test]
fn windows_1252_is_read_with_a_note() {
    assert_eq!(
        run("eval basic", b"1 PRINT \"caf\xe9 \x80\"").says(0, "Windows-1252").stdout,
        "café €\n"
    );
    assert_eq!(run("repl basic", b"PRINT \"\xe9\"").says(0, "Windows-1252").stdout, "é\n");
}

#[test]
fn gbk_is_read_and_named() {
    let grammar = file(b"S\xa1\xfaa S|\xa6\xc5\r\n");
    let parsed = run_with("parse --format sexp", &[path(&grammar)], "a").says(0, "read as GBK");
    assert_eq!(parsed.stdout, "(S a (S ε))\n");
    let line = encoding_rs::GBK.encode("10 PRINT \"请输入一个整数\"\n").0.into_owned();
    for (command, bytes) in
        [("eval basic", line.clone()), ("repl basic", [&line, &b"RUN"[..]].concat())]
    {
        assert_eq!(run(command, bytes).says(0, "read as GBK").stdout, "请输入一个整数\n");
    }
}

#[test]
fn offsets_are_bytes_of_the_decoded_text_with_its_own_line_ends() {
    let run = run("parse json --format json", utf16("\u{feff}\"é\"\r\n1", u16::to_le_bytes));
    assert_eq!(run.json()["errors"][0]["at"], 6);
}

#[test]
fn what_is_no_text_gets_its_cause_named() {
    let folder = tempfile::tempdir().unwrap();
    for command in ["parse json", "parse json --jsonl", "eval basic", "tokens pl0"] {
        run_with(command, &[folder.path().to_str().unwrap()], "").says(2, "it is a folder");
        run_with(command, &["missing.txt"], "").says(2, "missing.txt: there is no such file");
        run(command, b"\x89PNG\r\n\x1a\n").says(2, "a PNG image");
        run(command, Vec::from_iter(0..=255)).says(2, "a binary file");
    }
    run("parse arith", b"\xff\xfe1\0\n\0\0\xd8")
        .says(2, "starts as UTF-16, but is damaged")
        .says(2, ":2:1");
}

#[test]
fn a_stray_byte_is_a_syntax_error_and_not_a_binary_file() {
    let inputs: [&[u8]; 8] = [
        b"123\0",
        b"1\0",
        b"[\0]",
        b"[\"a\0a\"]",
        b"[\"\\\0\"]",
        b"\xef\xbb\xbf",
        b"\xef\xbb{}",
        b"\xe5",
    ];
    for input in inputs {
        run("parse json --format none", input).says(1, "error: ");
    }
}

#[test]
fn the_size_limit_is_exact_and_can_be_set() {
    let kibibyte = format!("{:1024}", 1);
    let too_long = format!("{kibibyte} ");
    assert_eq!(run("eval arith --max-input 1K", &kibibyte).output(), "1\n");
    run("eval arith --max-input 1K", &too_long).says(2, "over the limit of 1 KiB");
    run_with("eval arith --max-input 1024 -e", &[&too_long], "").says(2, "over the limit");
    run("repl arith --max-input 1K", format!("1\n{too_long}\n"))
        .says(2, "line 2 of <stdin> is over");

    let huge = file("");
    huge.as_file().set_len((64 << 20) + 1).unwrap();
    run_with("parse json", &[path(&huge)], "").says(2, "over the limit of 64 MiB");
}

#[test]
fn an_endless_input_is_refused() {
    for command in ["parse json", "parse json --jsonl"] {
        let mut child = start(command, &["--max-input", "1M"]);
        let mut stdin = child.stdin.take().unwrap();
        while stdin.write_all(&[b' '; 4096]).is_ok() {}
        finish(child).says(2, "--max-input");
    }
}
