//! A reader's input, by their own grammar.

use quartet_grammars::Accepted;
use quartet_harness::{Generator, Style};

use super::{shown, trace};
use crate::{
    system::status::Result,
    text::{
        Message, Source,
        escape::{self, xml},
    },
    views::html::{message, trees},
    work::{lang::Lang, tracer::Tracer},
};

/// How many examples are offered, how many seeds are tried for them, and their most characters.
const EXAMPLES: usize = 6;
const ATTEMPTS: u64 = 40;
const LONGEST_EXAMPLE: usize = 2000;
const LONGEST_LABEL: usize = 48;

const NO_TRACE: &str = "<p>The table-driven parser needs an LL(1) grammar. Repair this one, and \
    you can step through the parse here.</p>\n";

/// Examples to try, which differ from one `round` to the next, and then what comes of `input`.
pub(super) fn draw(lang: &Lang, input: &str, round: u32) -> Result<String> {
    let generator = Generator::new(lang.grammar()?).map_err(|error| lang.grammar_error(&error))?;
    let (reference, source) = (generator.reference(), Source::new("input", input));
    let mut html = examples(&generator, round);
    html += &match reference.accept(input) {
        Ok(accepted) => sentence(accepted, &source),
        Err(_) if input.is_empty() => {
            return Ok(html + "<p>Type an input, or choose one of the examples.</p>\n");
        }
        Err(error) => message::draw([lang.explain(&error, input)], &source),
    };
    html += "<h2>Step by step</h2>\n";
    html += &match reference.sets().is_ll1() {
        true => trace::draw(lang, Tracer::Table, input).unwrap_or_else(shown),
        false => NO_TRACE.to_owned(),
    };
    Ok(html)
}

fn sentence(accepted: Accepted<'_>, source: &Source) -> String {
    let verdict = "<p class=\"verdict good\">The input is a sentence of the grammar.</p>\n";
    let Some((part, second)) = accepted.ambiguous_part().zip(accepted.second_tree()) else {
        return format!("{verdict}{}", trees::example(&accepted.into_tree(), None));
    };
    let note = Message::warning("it is ambiguous").label(part.range(), "this part has two trees");
    let both = trees::both(&[accepted.into_tree(), second]);
    format!("{verdict}{}{both}", message::draw([note], source))
}

/// Buttons that each put a sentence, or the last a text with a mistake, in the input.
fn examples(generator: &Generator, round: u32) -> String {
    let seeds = (0..ATTEMPTS).map(|attempt| u64::from(round) * ATTEMPTS + attempt);
    let mut sentences: Vec<_> =
        seeds.filter_map(|seed| generator.sentence(seed, Style::Tidy)).collect();
    sentences.retain(|sentence| sentence.len() <= LONGEST_EXAMPLE);
    // The shortest, but no two with the same number of tokens.
    let lexer = generator.reference().lexer();
    let length = |text: &String| lexer.tokens(text).filter_map(|token| token.terminal()).count();
    sentences.sort_by_cached_key(length);
    sentences.dedup_by_key(|sentence| length(sentence));
    sentences.truncate(EXAMPLES);
    let mistake =
        sentences.last().and_then(|last| generator.damaged(round.into(), last, Style::Tidy));
    let button = |class: &str, text: &str| {
        let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let label = escape::shortened(if text.is_empty() { "ε" } else { &words }, LONGEST_LABEL);
        let json = xml(escape::json_ascii(text));
        format!(
            "<button type=\"button\" class=\"{class}\" data-input=\"{json}\">{}</button>",
            xml(label)
        )
    };
    let buttons = sentences.iter().map(|sentence| button("sentence", sentence));
    let buttons: String = buttons.chain(mistake.map(|text| button("mistake", &text))).collect();
    format!("<div class=\"examples\" role=\"group\" aria-label=\"Examples\">{buttons}</div>\n")
}
