//! What each engine shares with itself across the languages. No kit uses another.

#[cfg(feature = "chumsky")]
pub(crate) mod chumsky;
#[cfg(feature = "hand")]
pub(crate) mod hand;
#[cfg(feature = "hand")]
pub(crate) mod lanes;
#[cfg(feature = "nom")]
pub(crate) mod nom;
#[cfg(feature = "pest")]
pub(crate) mod pest;
pub(crate) mod recovering;
