//! Sets of characters, and the classes that overlapping sets split the alphabet into.

use std::{
    collections::{BTreeSet, HashMap},
    fmt::{self, Display, Formatter, Write},
};

/// A set of characters, as sorted ranges that do not touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[doc(hidden)]
pub struct CharSet(Vec<(char, char)>);

#[doc(hidden)]
impl CharSet {
    pub fn new(ranges: impl IntoIterator<Item = (char, char)>) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().filter(|(low, high)| low <= high).collect();
        ranges.sort_unstable();
        ranges.dedup_by(|later, earlier| {
            let touches = after(earlier.1).is_none_or(|next| later.0 <= next);
            if touches {
                earlier.1 = earlier.1.max(later.1);
            }
            touches
        });
        Self(ranges)
    }

    pub fn one(character: char) -> Self {
        Self(vec![(character, character)])
    }

    pub fn any() -> Self {
        Self(vec![('\0', char::MAX)])
    }

    /// What a keyword cannot be followed by.
    pub fn word() -> Self {
        Self(vec![('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')])
    }

    /// The characters among these code points. Surrogates are none, and no text holds them.
    pub(crate) fn of_code_points(low: u32, high: u32) -> Self {
        let parts = [(low, high.min(0xD7FF)), (low.max(0xE000), high.min(char::MAX.into()))];
        let range = |(low, high)| Some((char::from_u32(low)?, char::from_u32(high)?));
        Self::new(parts.into_iter().filter_map(range))
    }

    /// An ASCII letter in both cases, or any other character alone.
    pub fn either_case(character: char) -> Self {
        Self::new([character.to_ascii_lowercase(), character.to_ascii_uppercase()].map(|c| (c, c)))
    }

    pub fn union<'s>(sets: impl IntoIterator<Item = &'s Self>) -> Self {
        Self::new(sets.into_iter().flat_map(|set| set.0.iter().copied()))
    }

    pub fn add(&mut self, other: &Self) {
        *self = Self::union([&*self, other]);
    }

    pub fn complement(&self) -> Self {
        let starts = [Some('\0')].into_iter().chain(self.0.iter().map(|range| after(range.1)));
        let ends = self.0.iter().map(|range| before(range.0)).chain([Some(char::MAX)]);
        Self::new(starts.zip(ends).filter_map(|(low, high)| low.zip(high)))
    }

    pub fn minus(&self, other: &Self) -> Self {
        Self::union([&self.complement(), other]).complement()
    }

    pub fn within(&self, other: &Self) -> Self {
        self.minus(&other.complement())
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.minus(other) != *self
    }

    pub fn contains(&self, character: char) -> bool {
        let index = self.0.partition_point(|&(_, high)| high < character);
        self.0.get(index).is_some_and(|&(low, _)| low <= character)
    }

    pub fn ranges(&self) -> &[(char, char)] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_all(&self) -> bool {
        self.0 == [('\0', char::MAX)]
    }

    pub fn first(&self) -> Option<char> {
        self.0.first().map(|&(low, _)| low)
    }

    /// The member of a set that has just one.
    pub fn only(&self) -> Option<char> {
        match self.0[..] {
            [(low, high)] if low == high => Some(low),
            _ => None,
        }
    }

    /// A name for each range, such as `[a-z]`. A few characters are named one by one, also where
    /// they only happen to stand next to the letters or the digits, as `[` does.
    pub(crate) fn range_names(&self) -> Vec<String> {
        const FEW: usize = 4;
        let alphanumeric = Self::new([('0', '9'), ('A', 'Z'), ('a', 'z')]);
        let mut names = Vec::new();
        for &range in &self.0 {
            let whole = Self(vec![range]);
            let marks = whole.minus(&alphanumeric);
            let few: Vec<char> =
                marks.0.iter().flat_map(|&(low, high)| low..=high).take(FEW + 1).collect();
            let (few, rest) =
                if few.len() > FEW { (Vec::new(), whole) } else { (few, whole.minus(&marks)) };
            names.extend(few.into_iter().map(String::from));
            names.extend(rest.0.iter().flat_map(|&(low, high)| match (low..=high).nth(2) {
                Some(_) => vec![format!("[{}]", ranges(&[(low, high)]))],
                None => (low..=high).map(String::from).collect(),
            }));
        }
        names
    }

    /// The set as a regular expression, cut short if it has many ranges.
    pub(crate) fn name(&self) -> String {
        const MOST_RANGES: usize = 8;
        match self.0.len() {
            ..=MOST_RANGES => self.to_string(),
            _ => format!("[{}…]", ranges(&self.0[..MOST_RANGES])),
        }
    }
}

/// As a class of a regular expression, negated if that is shorter.
impl Display for CharSet {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let others = self.complement();
        match () {
            () if self.is_empty() => f.write_str(r"[^\s\S]"),
            () if others.is_empty() => f.write_str(r"[\s\S]"),
            () if others.0.len() < self.0.len() => write!(f, "[^{}]", ranges(&others.0)),
            () => write!(f, "[{}]", ranges(&self.0)),
        }
    }
}

fn ranges(ranges: &[(char, char)]) -> impl Display {
    const SPECIAL: &str = r"\[]^-/";
    fmt::from_fn(move |f| {
        ranges.iter().try_for_each(|&(low, high)| {
            escaped(low, SPECIAL).fmt(f)?;
            if low != high {
                let dash = if after(low) == Some(high) { "" } else { "-" };
                write!(f, "{dash}{}", escaped(high, SPECIAL))?;
            }
            Ok(())
        })
    })
}

/// A character as a regular expression writes it, where those in `special` have a meaning.
pub(crate) fn escaped(character: char, special: &str) -> impl Display {
    fmt::from_fn(move |f| match character {
        '\n' | '\r' | '\t' => character.escape_default().fmt(f),
        _ if special.contains(character) => write!(f, "\\{character}"),
        ' '..='~' => f.write_char(character),
        ..='\u{ff}' => write!(f, "\\x{:02X}", u32::from(character)),
        _ => write!(f, "\\x{{{:X}}}", u32::from(character)),
    })
}

fn after(character: char) -> Option<char> {
    (character..=char::MAX).nth(1)
}

fn before(character: char) -> Option<char> {
    ('\0'..=character).nth_back(1)
}

/// All characters, in classes whose members none of the given sets tells apart. `[a-z]` and
/// `[a-f0-9]` give `[0-9]`, `[a-f]`, `[g-z]` and the rest.
#[derive(Debug)]
pub(crate) struct Alphabet {
    /// Where each stretch of alike characters starts, and its class.
    stretches: Vec<(char, usize)>,
    /// In the order of their first characters.
    classes: Vec<CharSet>,
}

impl Alphabet {
    pub(crate) fn new<'s>(sets: impl IntoIterator<Item = &'s CharSet>) -> Self {
        let sets: BTreeSet<&CharSet> = sets.into_iter().collect();
        let ranges = sets.iter().flat_map(|set| &set.0);
        let edges = ranges.flat_map(|&(low, high)| [Some(low), after(high)]).flatten();
        let starts: BTreeSet<char> = edges.chain(['\0']).collect();
        let stretches = starts.into_iter().map(|start| (start, 0)).collect();
        let mut alphabet = Self { stretches, classes: Vec::new() };
        // Each set splits each class that it meets into the part inside it and the part outside.
        let mut labels = 0;
        for set in sets {
            let mut inside = HashMap::new();
            for index in Vec::from_iter(alphabet.stretches_in(set)) {
                let label = &mut alphabet.stretches[index].1;
                *label = *inside.entry(*label).or_insert_with(|| {
                    labels += 1;
                    labels
                });
            }
        }
        alphabet.number_classes();
        alphabet
    }

    fn number_classes(&mut self) {
        let mut numbers = HashMap::new();
        for index in 0..self.stretches.len() {
            let next = self.stretches.get(index + 1);
            let end = next.and_then(|next| before(next.0)).unwrap_or(char::MAX);
            let (start, label) = &mut self.stretches[index];
            *label = *numbers.entry(*label).or_insert_with(|| {
                self.classes.push(CharSet::default());
                self.classes.len() - 1
            });
            self.classes[*label].0.push((*start, end));
        }
    }

    fn stretch(&self, character: char) -> usize {
        self.stretches.partition_point(|&(start, _)| start <= character) - 1
    }

    fn stretches_in(&self, set: &CharSet) -> impl Iterator<Item = usize> {
        set.0.iter().flat_map(|&(low, high)| self.stretch(low)..=self.stretch(high))
    }

    pub(crate) fn classes(&self) -> &[CharSet] {
        &self.classes
    }

    pub(crate) fn class_of(&self, character: char) -> usize {
        self.stretches[self.stretch(character)].1
    }

    /// The classes that make up one of the sets, in order.
    pub(crate) fn classes_in(&self, set: &CharSet) -> BTreeSet<usize> {
        self.stretches_in(set).map(|index| self.stretches[index].1).collect()
    }
}
