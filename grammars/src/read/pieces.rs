//! What became of each part of a grammar file.

use crate::Span;

/// A part of a grammar file, and what it was taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Piece {
    /// Where it is. It neither starts nor ends with white space.
    pub span: Span,
    /// What it was taken for.
    pub kind: PieceKind,
}

/// A part of the grammar, or the reason why some text is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PieceKind {
    /// The name that a rule defines.
    Head,
    /// A use of a rule, or of a token that has a definition.
    Name,
    /// A terminal.
    Terminal,
    /// An arrow, a bar, a bracket, ε or the end of a rule.
    Notation,
    /// A directive, or a line that names the start rule.
    Directive,
    /// A comment or an underline.
    Comment,
    /// LaTeX or Markdown.
    Markup,
    /// The number, bullet or label of a rule or of an item.
    Label,
    /// A title or a sentence.
    Prose,
    /// A line that lists the grammar's symbols.
    Header,
    /// A derivation, or a set such as FIRST.
    Working,
    /// A block of code.
    Program,
    /// An alternative that the file has given before.
    Repeat,
    /// What a translator is to do.
    Action,
    /// Text for which none of these reasons was found. It always has a warning.
    Unread,
}

impl Piece {
    pub(super) const fn new(kind: PieceKind, span: Span) -> Self {
        Self { span, kind }
    }
}

impl PieceKind {
    /// Its name in JSON, such as `comment`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Head => "head",
            Self::Name => "name",
            Self::Terminal => "terminal",
            Self::Notation => "notation",
            Self::Directive => "directive",
            Self::Comment => "comment",
            Self::Markup => "markup",
            Self::Label => "label",
            Self::Prose => "prose",
            Self::Header => "header",
            Self::Working => "working",
            Self::Program => "program",
            Self::Repeat => "repeat",
            Self::Action => "action",
            Self::Unread => "unread",
        }
    }

    /// Whether such a piece is a part of the grammar. Any other is passed over.
    pub const fn is_read(self) -> bool {
        matches!(self, Self::Head | Self::Name | Self::Terminal | Self::Notation | Self::Directive)
    }
}
