//! From a number token to its value, and back. An engine has matched the token already, so nothing
//! here can fail, and every engine pays the same for it.
//!
//! Since the token is known to be a number, this beats the general converters. On coordinates of 17
//! digits, the crate `fast-float2` takes a quarter longer, and `str::parse` three fifths longer.

use std::fmt;

/// So many digits always fit a `u64`.
const SAFE_DIGITS: usize = 19;

const POWERS_OF_TEN: [u64; SAFE_DIGITS] = {
    let (mut powers, mut at) = ([1; SAFE_DIGITS], 1);
    while at < SAFE_DIGITS {
        powers[at] = powers[at - 1] * 10;
        at += 1;
    }
    powers
};

/// `2^scale / 10^places` in 62 bits, and that scale, for each number of places.
const RECIPROCALS: [(u64, u32); SAFE_DIGITS] = {
    let (mut all, mut places) = ([(0, 0); SAFE_DIGITS], 0);
    while places < SAFE_DIGITS {
        let scale = 62 + POWERS_OF_TEN[places].ilog2();
        all[places] = (((1 << scale) / POWERS_OF_TEN[places] as u128) as u64, scale);
        places += 1;
    }
    all
};

/// A number: an integer if it is written as one and fits 64 bits, otherwise the nearest `f64`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    /// An integer that fits an `i64`.
    Signed(i64),
    /// An integer above `i64::MAX`.
    Unsigned(u64),
    /// Any other number. `-0` is one, to keep its sign, and `1e999` is infinite.
    Float(f64),
}

impl Number {
    /// Takes a short cut for the usual numbers, which have few digits and no exponent.
    #[inline(always)]
    pub(super) fn convert(token: &str) -> Self {
        let unsigned = token.strip_prefix('-').unwrap_or(token).as_bytes();
        let sign = if unsigned.len() < token.len() { -1 } else { 1 };
        match append_digits(0, unsigned) {
            (whole, []) if unsigned.len() < SAFE_DIGITS && token != "-0" => {
                Self::Signed(sign * whole as i64)
            }
            (whole, [b'.', fraction @ ..]) if unsigned.len() <= SAFE_DIGITS + 1 => {
                match append_fraction(whole, fraction)
                    .and_then(|all| shift_point(all, fraction.len()))
                {
                    Some(size) => Self::Float(sign as f64 * size),
                    None => Self::convert_any(token),
                }
            }
            _ => Self::convert_any(token),
        }
    }

    #[cold]
    fn convert_any(token: &str) -> Self {
        match (token.parse(), token.parse()) {
            (Ok(signed), _) if token != "-0" => Self::Signed(signed),
            (_, Ok(unsigned)) => Self::Unsigned(unsigned),
            _ => Self::Float(token.parse().expect("a JSON number is a Rust float")),
        }
    }
}

/// Writes the digits at the front of `text` after those of `value`, and gives the rest of the text.
#[inline]
fn append_digits(mut value: u64, mut text: &[u8]) -> (u64, &[u8]) {
    while let [digit @ b'0'..=b'9', rest @ ..] = text {
        value = value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
        text = rest;
    }
    (value, text)
}

/// Writes the digits of `fraction` after those of `whole`, unless an exponent follows them. The
/// result must fit.
#[inline]
fn append_fraction(whole: u64, fraction: &[u8]) -> Option<u64> {
    if let (Some(first), Some(last), count @ 9..=16) =
        (fraction.first_chunk(), fraction.last_chunk(), fraction.len())
    {
        // The two words overlap, and the digits that they share count in the first.
        let front = whole * POWERS_OF_TEN[8] + eight_digits(*first, 0)?;
        return Some(front * POWERS_OF_TEN[count - 8] + eight_digits(*last, 16 - count)?);
    }
    let (all, rest) = append_digits(whole, fraction);
    rest.is_empty().then_some(all)
}

/// The value of eight bytes, if all are digits, without the first `ignored` of them.
#[inline]
fn eight_digits(bytes: [u8; 8], ignored: usize) -> Option<u64> {
    // Of the bytes that a number may hold, only digits have the bit 0x10.
    const DIGIT_BITS: u64 = 0x1010_1010_1010_1010;
    let word = u64::from_le_bytes(bytes);
    let digits = word & (0x0f0f_0f0f_0f0f_0f0f << (8 * ignored));
    // Each step joins neighbours: digits into pairs, pairs into fours, fours into one.
    let pairs = digits.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
    (word & DIGIT_BITS == DIGIT_BITS).then_some(fours.wrapping_mul(10_000 << 32 | 1) >> 32)
}

/// The `f64` nearest to `digits / 10^places`, unless that is too close to call.
#[inline]
fn shift_point(digits: u64, places: usize) -> Option<f64> {
    if digits < 1 << f64::MANTISSA_DIGITS {
        // Both sides are exact as floats, so the only rounding is the division's.
        return Some(digits as i64 as f64 / POWERS_OF_TEN[places] as i64 as f64);
    }
    // Multiplying by the reciprocal is quicker than a division of 128 bits. The reciprocal and the
    // product are both cut short, so the true value lies within 2 above `product`.
    let (reciprocal, scale) = RECIPROCALS[places];
    let spare_bits = digits.leading_zeros();
    let product = ((u128::from(digits << spare_bits) * u128::from(reciprocal)) >> 64) as i64;
    let two_to_the_minus_shift = f64::from_bits(u64::from(1023 + 64 - scale - spare_bits) << 52);
    (product as f64 == (product + 2) as f64).then_some(product as f64 * two_to_the_minus_shift)
}

/// The shortest text that reads back as the same number, and of the same kind.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Signed(value) => write!(f, "{value}"),
            Self::Unsigned(value) => write!(f, "{value}"),
            // JSON has no `inf`, but this reads back as it.
            Self::Float(f64::INFINITY) => f.write_str("1e999"),
            Self::Float(f64::NEG_INFINITY) => f.write_str("-1e999"),
            Self::Float(value) => write!(f, "{value:?}"),
        }
    }
}
