//! The five-way comparison, on raw text.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| quartet_fuzz::compare(text));
