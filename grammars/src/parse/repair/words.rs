//! The input as a list of tokens, and what an edit of its text does to that list.

use crate::{
    Lexer, Span, TokenKind,
    model::ids::{Id, TokenId},
};

/// How much text after an edit is lexed again, at first and then at most.
const WINDOWS: [usize; 2] = [1 << 10, 1 << 17];

/// The most tokens after an edit that it may change.
const MOST_CHANGED: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Word {
    /// `None` for characters that start no token. A run of them is one word, and one mistake.
    pub(super) token: Option<TokenId>,
    pub(super) span: Span,
    /// Whether lexing could start here.
    afresh: bool,
}

/// Some words, and the tokens that take their place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Splice {
    pub(super) at: usize,
    pub(super) removed: usize,
    pub(super) added: Vec<TokenId>,
}

impl Splice {
    /// The first word after those that go.
    pub(super) fn end(&self) -> usize {
        self.at + self.removed
    }
}

/// Some bytes, and the text that takes their place.
#[derive(Clone, Debug)]
pub(super) struct Rewrite {
    pub(super) span: Span,
    pub(super) text: String,
    /// The earliest word that may be read in another way afterwards.
    pub(super) first: usize,
}

pub(super) struct Words<'s> {
    pub(super) source: &'s str,
    lexer: &'s Lexer,
    /// The last is `<end>`.
    pub(super) all: Vec<Word>,
}

impl<'s> Words<'s> {
    pub(super) fn new(source: &'s str, lexer: &'s Lexer) -> Self {
        Self { source, lexer, all: lex(source, lexer).collect() }
    }

    pub(super) fn text(&self, word: usize) -> &'s str {
        &self.source[self.all[word].span.range()]
    }

    /// The index of `<end>`.
    pub(super) fn last(&self) -> usize {
        self.all.len() - 1
    }

    /// Where the word before this one ends.
    pub(super) fn end_before(&self, word: usize) -> usize {
        word.checked_sub(1).map_or(0, |before| self.all[before].span.end())
    }

    pub(super) fn starts_line(&self, word: usize) -> bool {
        self.source[self.end_before(word)..self.all[word].span.start()].contains(['\n', '\r'])
    }

    /// What a rewrite does to the tokens, and how many words were lexed to find that out. `None` if
    /// it leaves text that is no token, or changes all that follows.
    pub(super) fn after(&self, rewrite: &Rewrite, lexed: &mut usize) -> Option<Splice> {
        let before = self.all.partition_point(|word| word.span.start() < rewrite.span.start());
        let first = self.all[..before.min(rewrite.first + 1)].iter().rposition(|word| word.afresh);
        let (start, first) = first.map_or((0, 0), |word| (self.all[word].span.start(), word));
        let head = [&self.source[start..rewrite.span.start()], &rewrite.text].concat();
        for window in WINDOWS {
            let rest = &self.source[rewrite.span.end()..];
            let is_whole = rest.len() <= window;
            let text = [&head, &rest[..rest.floor_char_boundary(window)]].concat();
            let (mut new, mut matched) = (Vec::new(), false);
            for word in
                lex(&text, self.lexer).take(before - first + rewrite.text.len() + MOST_CHANGED)
            {
                *lexed += 1;
                if word.span.end() == text.len() && !is_whole {
                    break;
                }
                let moved = |at: usize| Some(at.checked_sub(head.len())? + rewrite.span.end());
                let old = moved(word.span.start()).zip(moved(word.span.end())).and_then(
                    |(start, end)| {
                        let index =
                            self.all.binary_search_by_key(&start, |old| old.span.start()).ok()?;
                        (self.all[index] == Word { span: Span::new(start, end), ..word })
                            .then_some(index)
                    },
                );
                // In another mode of the lexer, one token that agrees may be chance.
                match old {
                    Some(index) if word.afresh || matched => return self.splice(first..index, new),
                    _ => matched = old.is_some(),
                }
                new.push(word.token);
            }
            if is_whole || new.len() >= MOST_CHANGED {
                break;
            }
        }
        None
    }

    /// Without the words at the start that stay as they are.
    fn splice(&self, old: std::ops::Range<usize>, new: Vec<Option<TokenId>>) -> Option<Splice> {
        let same = self.all[old.clone()]
            .iter()
            .zip(&new)
            .take_while(|(old, new)| old.token == **new)
            .count();
        let added = new[same..].iter().copied().collect::<Option<_>>()?;
        Some(Splice { at: old.start + same, removed: old.len() - same, added })
    }

    /// Whether two splices give the same tokens.
    pub(super) fn agree(&self, one: &Splice, other: &Splice) -> bool {
        let (start, end) = (one.at.min(other.at), one.end().max(other.end()));
        let tokens = |splice: &Splice| {
            let kept =
                |range: std::ops::Range<usize>| self.all[range].iter().map(|word| word.token);
            let added = splice.added.iter().copied().map(Some);
            Vec::from_iter(kept(start..splice.at).chain(added).chain(kept(splice.end()..end)))
        };
        tokens(one) == tokens(other)
    }
}

fn lex<'t>(text: &'t str, lexer: &'t Lexer) -> impl Iterator<Item = Word> + 't {
    let mut pieces = lexer.tokens(text).peekable();
    let words = std::iter::from_fn(move || {
        let first = pieces.find(|piece| piece.kind != TokenKind::Skipped)?;
        let mut span = first.span;
        while let Some(next) =
            pieces.next_if(|next| [first.kind, next.kind] == [TokenKind::Invalid; 2])
        {
            span = span.to(next.span);
        }
        Some(Word {
            token: first.terminal().map(TokenId::new),
            span,
            afresh: first.starts_afresh(),
        })
    });
    words.chain([Word { token: Some(TokenId::END), span: Span::empty(text.len()), afresh: true }])
}
