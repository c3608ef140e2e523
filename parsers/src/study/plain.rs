//! The source of the plain parsers in examples/.

/// A parser in one file, written as its library's guide teaches, which builds when it is copied.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PlainFile {
    /// The language's id.
    pub language: &'static str,
    /// `hand`, or the name of a crate.
    pub library: &'static str,
    /// Where it is in this package, such as `examples/arith_nom.rs`.
    pub path: &'static str,
    /// All of it.
    pub source: &'static str,
}

macro_rules! files {
    ($($language:literal: $($library:literal)*;)*) => {
        &[$($(PlainFile {
            language: $language,
            library: $library,
            path: concat!("examples/", $language, "_", $library, ".rs"),
            source: include_str!(concat!("../../examples/", $language, "_", $library, ".rs")),
        },)*)*]
    };
}

/// Every plain parser.
pub fn plain_files() -> &'static [PlainFile] {
    files! {
        "prefix": "hand" "nom" "chumsky" "pest";
        "variadic": "hand" "nom" "chumsky" "pest";
        "boolean": "hand" "nom" "chumsky" "pest";
        "arith": "hand" "nom" "chumsky" "pest" "winnow";
        "tuple": "hand" "nom" "chumsky" "pest";
        "relation": "hand" "nom" "chumsky" "pest";
        "pl0": "hand" "nom" "chumsky" "pest";
        "precedence": "hand" "nom" "chumsky" "pest";
        "basic": "hand" "nom" "chumsky" "pest";
        "json": "hand" "nom" "chumsky" "pest" "winnow";
    }
}
