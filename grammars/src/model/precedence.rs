//! Levels of precedence, as a grammar declares them. `analysis::levels` works out what they mean.

use super::ids::{LevelId, Per};
use crate::Grammar;

/// A terminal knows its own level, and a rule those that its alternatives name.
#[derive(Clone, Debug, Default)]
pub(crate) struct Precedence {
    pub(crate) levels: Per<LevelId, Level>,
    /// `%yacc`: an alternative has the level of its very last token, and `%prec` leaves the level
    /// of its operator alone. Of two trees that are left, the one that groups to the right comes first.
    pub(crate) as_yacc: bool,
}

/// One line such as `%left "+" "-" ;`.
#[derive(Clone, Debug)]
pub(crate) struct Level {
    /// How two operators of this level group. `%precedence` does not say.
    pub(crate) grouping: Option<Grouping>,
    /// A name that is no token, and is there for `%prec`.
    pub(crate) name: Option<String>,
}

/// Which of two operators takes the operand between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Grouping {
    /// The first: `(a - b) - c`.
    Left,
    /// The second: `a ^ (b ^ c)`.
    Right,
    /// Neither, so that `a < b < c` is an error.
    Neither,
}

/// The directives that declare a level.
const DIRECTIVES: [(&str, Option<Grouping>); 4] = [
    ("left", Some(Grouping::Left)),
    ("right", Some(Grouping::Right)),
    ("nonassoc", Some(Grouping::Neither)),
    ("precedence", None),
];

impl Grouping {
    /// Its name in JSON, such as `left`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Neither => "neither",
        }
    }
}

impl Level {
    /// The level that a directive such as `left` declares, if it declares one.
    pub(crate) fn of_directive(word: &str) -> Option<Self> {
        let found = DIRECTIVES.iter().find(|(name, _)| *name == word);
        found.map(|&(_, grouping)| Self { grouping, name: None })
    }

    pub(super) fn directive(&self) -> &'static str {
        DIRECTIVES.iter().find(|(_, grouping)| *grouping == self.grouping).map_or("", |it| it.0)
    }
}

impl Precedence {
    /// Which operator takes the operand between one of level `first` and one of level `second`.
    pub(crate) fn grouping(&self, first: LevelId, second: LevelId) -> Option<Grouping> {
        match first.cmp(&second) {
            std::cmp::Ordering::Greater => Some(Grouping::Left),
            std::cmp::Ordering::Less => Some(Grouping::Right),
            std::cmp::Ordering::Equal => self.levels[first].grouping,
        }
    }
}

impl Grammar {
    /// Whether the grammar declares any precedence. Its rules alone then give more trees than it
    /// has, until [`Transformation::WriteLevels`](crate::Transformation::WriteLevels) rewrites them.
    pub fn has_precedence(&self) -> bool {
        !self.precedence.levels.values().is_empty()
    }

    pub(crate) fn forget_precedence(&mut self) {
        self.precedence = Precedence::default();
        self.terminals.iter_mut().for_each(|terminal| terminal.level = None);
        self.rules.iter_mut().for_each(|rule| rule.levels.clear());
    }
}
