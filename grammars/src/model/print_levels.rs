//! A grammar's levels of precedence, written in our notation.

use std::fmt::{self, Formatter};

use super::{
    ids::{Id, LevelId, Per},
    print,
};
use crate::{Grammar, Symbol};

impl Grammar {
    /// What follows `%prec` for a level.
    pub(super) fn display_level(&self, level: LevelId) -> String {
        let name = self.precedence.levels[level].name.as_deref().map(print::name);
        let token = || self.tokens_of_level(level).next();
        name.or_else(token).unwrap_or_else(|| format!("<level {}>", level.index() + 1))
    }

    fn tokens_of_level(&self, level: LevelId) -> impl Iterator<Item = String> {
        let all = 0..self.terminals.len();
        let own = all.filter(move |&index| self.terminals[index].level == Some(level));
        own.map(|index| self.display_symbol(Symbol::Terminal(index)))
    }

    pub(super) fn write_levels(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut is_named = Per::filled(false, self.precedence.levels.values().len());
        for &level in self.rules.iter().flat_map(|rule| &rule.levels).flatten() {
            is_named[level] = true;
        }
        for (id, level) in self.precedence.levels.iter() {
            let mut words: Vec<String> = self.tokens_of_level(id).collect();
            if is_named[id] && (level.name.is_some() || words.is_empty()) {
                words.push(self.display_level(id));
            }
            if !words.is_empty() {
                writeln!(f, "%{} {} ;", level.directive(), words.join(" "))?;
            }
        }
        if self.precedence.as_yacc && self.has_precedence() {
            writeln!(f, "%yacc ;")
        } else {
            Ok(())
        }
    }
}
