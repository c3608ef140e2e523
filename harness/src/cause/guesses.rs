//! Whether a fault may be Quartet's own: the grammar left a token's spelling open, and it guessed.

use quartet_grammars::{Token, TokenKind};

use super::{diagnosis::Diagnosis, samples::Samples, witness::Witness};
use crate::{
    Fault,
    symbols::{Id, Symbol, TokenId, terminal_of},
};

/// The guessed token that the fault rests on, if there is one.
pub(super) fn token(
    witness: &mut Witness<'_>,
    samples: &Samples<'_>,
    diagnosis: &Diagnosis,
) -> Option<TokenId> {
    let (model, text) = (witness.model(), diagnosis.input());
    let (terminals, vocabulary) = (model.reference.grammar().terminals(), &model.vocabulary);
    let guessed =
        |token: &Token| terminal_of(*token).filter(|&it| terminals[it.index()].is_guessed());
    let read = |text| {
        let tokens = model.reference.lexer().tokens(text);
        tokens.filter(|token| token.kind != TokenKind::Skipped).collect::<Vec<_>>()
    };
    let is_about_input = !diagnosis.symptom.fault.is_of_process() && !witness.harness.compares;
    (is_about_input && diagnosis.may_be_spelling() && terminals.iter().any(|it| it.is_guessed()))
        .then_some(())?;
    let tokens = read(text);
    let plain = tokens.iter().map(|&token| terminal_of(token)).collect::<Option<Vec<_>>>();
    if plain.is_some_and(|plain| witness.shows(&vocabulary.plainly(&plain))) {
        // The plainest spelling may be the wrong guess, if the parser takes it nowhere.
        let is_never_taken = |&token: &TokenId| {
            let (word, places) =
                (&vocabulary.words[token], samples.places(Symbol::Terminal(token)));
            !places.iter().any(|(a, b)| witness.passes(&vocabulary.join(&[a, &word.shortest, b])))
        };
        let is_refusal = diagnosis.symptom.fault == Fault::RejectsValid;
        return tokens.iter().filter_map(guessed).filter(|_| is_refusal).find(is_never_taken);
    }
    // The fault needs some spelling, as `1.5` does where a `num` was taken to be digits.
    match diagnosis.hole.as_ref().zip(diagnosis.control.as_ref()) {
        Some(((hole, _), _)) if text[hole.clone()].starts_with(char::is_whitespace) => None,
        Some(((_, filled), control)) => {
            let touches =
                |it: &&Token| it.span.start() <= filled.end && filled.start <= it.span.end();
            read(control).iter().filter(touches).find_map(guessed)
        }
        None => tokens.iter().find_map(|token| {
            guessed(token).filter(|&it| vocabulary.words[it].shortest != text[token.span.range()])
        }),
    }
}
