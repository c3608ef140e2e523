//! Makes a copy of each raced plain parser that has its library's cheapest error type.
//!
//! A plain parser names its error type in one line, and reads an error in one function. Changing
//! those here keeps generics out of the files, and the two columns of a race share all their rules.

use std::{env, fs, io, path::Path};

const EXAMPLES: &str = "../parsers/examples";
const RACED: [&str; 3] = ["arith", "json", "pl0"];

/// The library, the start of its line for good messages, and the line that takes its place.
const CHEAPEST: [(&str, &str, &str); 4] = [
    ("nom", "type Problem", "type Problem<'a> = ();"),
    ("chumsky", "type Problem", "type Problem<'a> = EmptyErr;"),
    ("winnow", "type Problem", "type Problem = winnow::error::EmptyError;"),
    ("pest", "    pest::set_error_detail(true);", ""),
];

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed={EXAMPLES}");
    let out = env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR");
    for language in RACED {
        for (library, costly, cheap) in CHEAPEST {
            let name = format!("{language}_{library}.rs");
            let path = Path::new(EXAMPLES).join(&name);
            if path.exists() {
                let copy = cheapened(&fs::read_to_string(path)?, costly, cheap);
                fs::write(Path::new(&out).join(name), copy)?;
            }
        }
    }
    Ok(())
}

/// The parser without its program and tests, as text that `include!` can take.
fn cheapened(source: &str, costly: &str, cheap: &str) -> String {
    let (parser, program) = source.split_once("// ---- The program").expect("it has a program");
    assert!(parser.lines().any(|line| line.starts_with(costly)), "no line starts `{costly}`");
    let lines = parser.lines().filter(|line| !line.starts_with("//!") && !line.starts_with("#!["));
    let mut lines: Vec<_> =
        lines.map(|line| if line.starts_with(costly) { cheap } else { line }).collect();
    let describe = program.lines().find(|line| line.starts_with("fn describe("));
    lines.push(describe.expect("it describes its errors"));
    lines.push("SyntaxError { offset: 0, message: String::new() } }");
    lines.join("\n")
}
