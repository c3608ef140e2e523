//! Tells the crate whether it is being optimised, which decides how much stack a level takes. With
//! the `study` feature, it also cuts the sources into listings and makes traced copies of them.

mod listings;
mod source;
#[cfg(feature = "study")]
mod traced;

use std::{env, fs, io, path::PathBuf};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build");
    println!("cargo::rustc-check-cfg=cfg(unoptimized)");
    if env::var("OPT_LEVEL").is_ok_and(|level| level == "0") {
        println!("cargo::rustc-cfg=unoptimized");
    }
    if env::var_os("CARGO_FEATURE_STUDY").is_some() {
        println!("cargo::rerun-if-changed=src");
        write_study_material()?;
    }
    Ok(())
}

fn write_study_material() -> io::Result<()> {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    let mut listings = Vec::new();
    let mut lessons = Vec::new();
    for file in source::files("")? {
        let (folder, name) = file.path.rsplit_once('/').unwrap_or_default();
        if name == "lesson.md" {
            lessons.push((folder.to_owned(), file.text.clone()));
        }
        #[cfg(feature = "study")]
        if name == "hand.rs" && !folder.contains('/') {
            fs::write(out.join(format!("traced-{folder}.rs")), traced::copy(&file))?;
        }
        if matches!(name, "hand.rs" | "nom.rs" | "chumsky.rs" | "pest.rs") || file.is_pest() {
            listings.extend(listings::cut(&file));
        }
    }
    fs::write(out.join("listings.rs"), format!("&{listings:#?}"))?;
    fs::write(out.join("lessons.rs"), format!("&{lessons:#?}"))
}
