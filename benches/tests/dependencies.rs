//! A crate that depends on pest's reader or interpreter gets slower pest parsers, as the front page
//! of `quartet-pest-reader` explains. So no crate with a timed parser may.

use std::process::Command;

#[test]
fn no_timed_parser_is_compiled_with_pests_interpreter() {
    let output = Command::new(env!("CARGO"))
        .args(["tree", "--workspace", "--invert", "pest_meta", "--prefix", "none"])
        .args(["--edges", "normal,no-proc-macro"])
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let tree = String::from_utf8(output.stdout).unwrap();
    let users: Vec<_> = tree.lines().filter_map(|line| line.split(' ').next()).collect();
    assert!(users.contains(&"quartet-pest-reader"), "{tree}");
    assert!(!users.contains(&"quartet-parsers") && !users.contains(&"quartet-benches"), "{tree}");
}
