//! Lists the grammar files, so that adding one needs no other change to this crate.

use std::{env, fs, io, path::PathBuf};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=languages");
    let mut entries = Vec::new();
    for entry in fs::read_dir("languages")? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        if let Some(id) = name.strip_suffix(".ebnf") {
            entries.push(format!(
                r#"("{id}", include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/languages/{name}")))"#
            ));
        }
    }
    entries.sort();
    let out: PathBuf = env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR").into();
    fs::write(out.join("files.rs"), format!("&[{}]", entries.join(",\n")))
}
