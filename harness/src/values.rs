//! A set of numbers or of code points, as the findings file writes it: `0 13-99`.

use std::{fmt, ops::RangeInclusive};

/// The ranges are in order, and no two touch.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Values(Vec<RangeInclusive<u128>>);

impl Values {
    pub(crate) fn read(text: &str) -> Option<Self> {
        let range = |word: &str| {
            let (low, high) = word.split_once('-').unwrap_or((word, word));
            Some(low.parse().ok()?..=if high.is_empty() { u128::MAX } else { high.parse().ok()? })
        };
        text.split_whitespace().map(range).collect()
    }

    pub(crate) fn ranges(&self) -> impl DoubleEndedIterator<Item = (u128, u128)> + Clone {
        self.0.iter().map(|range| (*range.start(), *range.end()))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn contains(&self, value: u128) -> bool {
        self.0.iter().any(|range| range.contains(&value))
    }

    /// The least value of these that `other` lacks.
    pub(crate) fn first_outside(&self, other: &Self) -> Option<u128> {
        self.ranges().find_map(|(low, high)| {
            match other.0.iter().find(|range| range.contains(&low)) {
                Some(range) => (*range.end() < high).then(|| range.end() + 1),
                None => Some(low),
            }
        })
    }
}

impl FromIterator<RangeInclusive<u128>> for Values {
    fn from_iter<I: IntoIterator<Item = RangeInclusive<u128>>>(ranges: I) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().collect();
        ranges.sort_by_key(|range| *range.start());
        ranges.dedup_by(|next, last| {
            let touches = *next.start() <= last.end().saturating_add(1);
            if touches {
                *last = *last.start()..=*last.end().max(next.end());
            }
            touches
        });
        Self(ranges)
    }
}

impl fmt::Display for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = self.ranges().map(|range| match range {
            (low, high) if low == high => low.to_string(),
            (low, u128::MAX) => format!("{low}-"),
            (low, high) => format!("{low}-{high}"),
        });
        f.write_str(&words.collect::<Vec<_>>().join(" "))
    }
}

#[cfg(test)]
mod tests {
    use super::Values;

    #[test]
    fn a_range_that_has_grown_gives_its_first_new_value() {
        let values = |text| Values::read(text).unwrap();
        assert_eq!(values("13-20 0 21-").to_string(), "0 13-");
        for (now, first) in
            [("60-99", None), ("61-70", None), ("31-99", Some(31)), ("60-", Some(100))]
        {
            assert_eq!(values(now).first_outside(&values("60-99")), first);
        }
    }
}
