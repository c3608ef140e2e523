//! Sets of characters.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Chars(ClassUnicode);

impl Default for Chars {
    fn default() -> Self {
        Self(ClassUnicode::empty())
    }
}

impl Chars {
    pub(crate) fn new(ranges: impl IntoIterator<Item = (char, char)>) -> Self {
        let range = |(low, high)| ClassUnicodeRange::new(low, high);
        Self(ClassUnicode::new(ranges.into_iter().map(range)))
    }

    pub(crate) fn one(character: char) -> Self {
        Self::new([(character, character)])
    }

    pub(crate) fn all() -> Self {
        Self::new([('\0', char::MAX)])
    }

    /// What a keyword cannot be followed by.
    pub(crate) fn word() -> Self {
        Self::new([('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')])
    }

    /// An ASCII letter in both cases, or any other character alone.
    pub(crate) fn either_case(character: char) -> Self {
        Self::new([character.to_ascii_lowercase(), character.to_ascii_uppercase()].map(|c| (c, c)))
    }

    pub(crate) fn of_class(class: &Class) -> Self {
        match class {
            Class::Unicode(class) => Self(class.clone()),
            Class::Bytes(class) => {
                Self::new(class.iter().map(|range| (range.start().into(), range.end().into())))
            }
        }
    }

    /// The characters of a pattern that is one class or one character.
    pub(crate) fn of_pattern(pattern: &Hir) -> Option<Self> {
        match pattern.kind() {
            HirKind::Class(class) => Some(Self::of_class(class)),
            HirKind::Literal(text) => str::from_utf8(&text.0).ok()?.parse().ok().map(Self::one),
            _ => None,
        }
    }

    pub(crate) fn pattern(&self) -> Hir {
        Hir::class(Class::Unicode(self.0.clone()))
    }

    pub(crate) fn ranges(&self) -> impl ExactSizeIterator<Item = (char, char)> {
        self.0.ranges().iter().map(|range| (range.start(), range.end()))
    }

    pub(crate) fn first(&self) -> Option<char> {
        self.ranges().next().map(|(low, _)| low)
    }

    /// The member of a set that has just one.
    pub(crate) fn only(&self) -> Option<char> {
        self.first().filter(|&first| *self == Self::one(first))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.first().is_none()
    }

    pub(crate) fn is_all(&self) -> bool {
        self.others().is_empty()
    }

    pub(crate) fn contains(&self, character: char) -> bool {
        let ranges = self.0.ranges();
        let index = ranges.partition_point(|range| range.end() < character);
        ranges.get(index).is_some_and(|range| range.start() <= character)
    }

    pub(crate) fn add(&mut self, other: &Self) {
        self.0.union(&other.0);
    }

    pub(crate) fn within(&self, other: &Self) -> Self {
        let mut both = self.clone();
        both.0.intersect(&other.0);
        both
    }

    pub(crate) fn without(&self, other: &Self) -> Self {
        let mut rest = self.clone();
        rest.0.difference(&other.0);
        rest
    }

    pub(crate) fn others(&self) -> Self {
        Self::all().without(self)
    }

    /// Whether the set is shorter to write as the characters that are not in it.
    pub(crate) fn is_negated(&self) -> bool {
        self.contains(char::MAX)
    }
}
