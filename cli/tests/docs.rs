//! Holds every `console` block of the README and the docs to the output that it shows.
//!
//! `TRYCMD=overwrite cargo test --test docs` writes the present output into the pages.

use std::{env, path::Path};

#[test]
fn documented_commands_print_what_is_shown() {
    // trycmd runs a page's commands in the current folder, and this file has no other test to disturb.
    env::set_current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("..")).unwrap();
    trycmd::TestCases::new()
        .register_bin("quartet", Path::new(env!("CARGO_BIN_EXE_quartet")))
        .case("README*.md")
        .case("docs/*.md");
}
