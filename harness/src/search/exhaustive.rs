//! Every viable sequence of tokens of a given length, in memory that grows only with the length.

use quartet_grammars::ErrorKind;

use crate::generate::Model;

/// A depth-first walk over the sequences of `length` tokens that some sentence starts with.
pub(crate) struct Viable<'m> {
    model: &'m Model,
    length: usize,
    /// Viable texts still to be visited, each with its number of tokens.
    pending: Vec<(String, usize)>,
}

impl<'m> Viable<'m> {
    pub(crate) fn new(model: &'m Model, length: usize) -> Self {
        Self { model, length, pending: vec![(String::new(), 0)] }
    }

    fn is_viable(&self, text: &str) -> bool {
        let error = self.model.reference.parse(text).err();
        error.is_none_or(|error| error.at == text.len() && error.kind == ErrorKind::Unexpected)
    }
}

impl Iterator for Viable<'_> {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        loop {
            let (text, tokens) = self.pending.pop()?;
            if tokens == self.length {
                return Some(text);
            }
            let longer = extensions(self.model, &text).filter(|text| self.is_viable(text));
            let longer: Vec<_> = longer.map(|text| (text, tokens + 1)).collect();
            self.pending.extend(longer.into_iter().rev());
        }
    }
}

/// `text` followed by each token, in its shortest spelling.
pub(crate) fn extensions(model: &Model, text: &str) -> impl Iterator<Item = String> {
    let vocabulary = &model.vocabulary;
    let words = vocabulary.spellable.iter().map(|&t| &vocabulary.words[t]);
    words.map(move |word| vocabulary.join(&[text, &word.shortest]))
}
