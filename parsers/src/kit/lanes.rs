//! Runs of bytes for the scanners by hand, found eight bytes at a time as the lanes of a `u64`.
//!
//! A loop over single bytes ends where the processor cannot foresee, and each wrong guess costs as
//! much as a few dozen instructions. These take the same steps for any run of under eight bytes.

/// The length of `[0-9]*`.
#[inline]
pub(crate) fn digits(text: &[u8]) -> usize {
    run_until(text, |word| above(word ^ lanes(b'0'), 9))
}

/// The length of `[A-Za-z]*`.
#[inline]
pub(crate) fn letters(text: &[u8]) -> usize {
    run_until(text, |word| {
        // A letter of either case becomes its place in the alphabet, from 1.
        let place = (word | lanes(0x20)) ^ lanes(0x60);
        below(place, 1) | above(place, 26)
    })
}

/// The length of `[ ]*`.
#[inline]
pub(crate) fn spaces(text: &[u8]) -> usize {
    run_until(text, |word| word ^ lanes(b' '))
}

/// The length of `[^"\\\x00-\x1f]*`.
#[inline]
pub(crate) fn plain_text(text: &[u8]) -> usize {
    // Flipping one bit moves the quote next to the control characters, and keeps those together.
    run_until(text, |word| below(word ^ lanes(0x02), 0x21) | below(word ^ lanes(b'\\'), 1))
}

/// How many bytes come before the first in whose lane `stops` sets a bit.
#[inline(always)]
fn run_until(text: &[u8], stops: impl Fn(u64) -> u64) -> usize {
    let mut rest = text;
    let found = loop {
        let Some((word, after)) = rest.split_first_chunk() else {
            break stops(last_word(rest));
        };
        match stops(u64::from_le_bytes(*word)) {
            0 => rest = after,
            found => break found,
        }
    };
    text.len() - rest.len() + found.trailing_zeros() as usize / 8
}

/// Fewer than eight bytes, filled up with zero bytes, which stop every run.
#[cold]
#[inline(never)]
fn last_word(rest: &[u8]) -> u64 {
    rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
}

const fn lanes(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// Marks the first lane under `limit`. A borrow may mark later lanes too, which does no harm.
const fn below(word: u64, limit: u8) -> u64 {
    word.wrapping_sub(lanes(limit)) & !word & lanes(0x80)
}

/// Marks the first lane over `limit`, likewise.
const fn above(word: u64, limit: u8) -> u64 {
    (word.wrapping_add(lanes(0x7f - limit)) | word) & lanes(0x80)
}
