//! The grammar reader, and the reference parsers of what it reads.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| quartet_fuzz::grammar(text));
