//! A reader's input, by their own grammar.

use quartet_grammars::{Accepted, Notation};
use quartet_harness::{Generator, Style};

use super::{advice, trace};
use crate::{
    system::status::Result,
    text::{
        Message, Source,
        escape::{self, xml},
    },
    views::html::{message, trees},
    work::{examples::Examples, lang::Lang, tracer::Tracer},
};

/// How many examples are offered, how many they are chosen from, and their most characters.
const EXAMPLES: usize = 6;
const CANDIDATES: usize = 40;
const LONGEST_EXAMPLE: usize = 2000;
const LONGEST_LABEL: usize = 48;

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
        Err(_) => message::draw(lang.mistakes(input)?, &source),
    };
    html += "<h2>Step by step</h2>\n";
    let no_trace = if lang.check_table("").is_ok() {
        return Ok(html + &trace::draw(lang, Tracer::Table, input).unwrap_or_else(advice));
    } else if lang.reading()?.notation == Notation::Pest {
        "pest tries alternatives in order and has no table, so there are no steps to show."
    } else if reference.sets().is_ll1() {
        "This grammar is not parsed by a table, so there are no steps to show."
    } else {
        "The table-driven parser needs an LL(1) grammar. Repair this one, and you can step through \
         the parse here."
    };
    Ok(format!("{html}<p>{no_trace}</p>\n"))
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
    let mut examples = Examples::new(generator, Style::Tidy, round.into());
    let mut sentences: Vec<_> = (0..CANDIDATES).map_while(|_| examples.sentence(None)).collect();
    sentences.retain(|sentence| !sentence.trim().is_empty() && sentence.len() <= LONGEST_EXAMPLE);
    // The shortest, but no two with the same number of tokens.
    let lexer = generator.reference().lexer();
    let length = |text: &String| lexer.tokens(text).filter_map(|token| token.terminal()).count();
    sentences.sort_by_cached_key(length);
    sentences.dedup_by_key(|sentence| length(sentence));
    sentences.truncate(EXAMPLES);
    let damaged = |text: &String| generator.damaged(round.into(), text, Style::Tidy);
    let mistake = sentences.iter().rev().filter_map(damaged).find(|text| !text.trim().is_empty());
    let button = |class: &str, text: &str| {
        let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let label = escape::shortened(&words, LONGEST_LABEL);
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
