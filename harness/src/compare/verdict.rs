//! What comes of comparing two grammars.

use quartet_grammars::{SyntaxError, Tree};

/// A verdict, and what it takes for granted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// Whether the grammars are the same.
    pub verdict: Verdict,
    /// What one grammar leaves to a course's conventions and the other says, so that both were
    /// read in that way. Each is a sentence for a person.
    pub assumptions: Vec<String>,
}

/// Whether two grammars accept the same inputs. No program can always tell.
#[derive(Clone, Debug)]
pub enum Verdict {
    /// They are proved to.
    Same,
    /// There is no proof, and no difference was found.
    #[non_exhaustive]
    Undecided {
        /// They agree on all sentences of up to this many tokens, and on some random longer ones.
        up_to: usize,
        /// Whether that holds for every way to spell and space the tokens. If the grammars cut
        /// texts into tokens differently, or one has caveats, only some ways were tried.
        in_every_spelling: bool,
    },
    /// They do not.
    Different(Box<Difference>),
}

/// An input on which two grammars disagree.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Difference {
    /// Its text.
    pub input: String,
    /// Its tokens, as a grammar that accepts it counts them.
    pub tokens: usize,
    /// Whether it is certain that no input with fewer tokens shows a difference of this kind.
    pub is_shortest: bool,
    /// What each grammar makes of it.
    pub kind: Disagreement,
}

/// How two grammars disagree on an input.
#[derive(Clone, Debug)]
pub enum Disagreement {
    /// Only one accepts it.
    Only {
        /// The one that does.
        side: Side,
        /// Its tree.
        tree: Tree,
        /// The other's error.
        error: SyntaxError,
    },
    /// Both accept it, and group it differently.
    Grouping {
        /// The key's tree, and the other's.
        trees: [Tree; 2],
    },
}

/// One of the two grammars.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The one that others are held to.
    Key,
    /// The one that is held to it.
    Other,
}

impl Difference {
    /// The only grammar that accepts the input. `None` if both do.
    pub fn accepted_by(&self) -> Option<Side> {
        match self.kind {
            Disagreement::Only { side, .. } => Some(side),
            Disagreement::Grouping { .. } => None,
        }
    }
}
