//! "Is mine the same?": the workbench's grammar, held to a key in a second box.

use quartet_grammars::{Grammar, GrammarError, Reference};
use quartet_harness::Key;

use super::pasted;
use crate::{
    system::status::{Error, Result},
    text::{Message, Source},
    views::{
        compare::{Results, Row, html},
        html::message,
    },
    work::notation::default_options,
};

const NO_KEY: &str = "<p>Put a second grammar in the box, such as the exercise that you started \
    from. Quartet then proves that yours accepts the same inputs, or looks for a shortest input \
    that only one of the two accepts.</p>\n";

pub(super) fn draw(mine: &Grammar, key: &str, with_trees: bool) -> Result<String> {
    if key.trim().is_empty() {
        return Ok(NO_KEY.into());
    }
    let source = Source::new("key", key);
    let in_key = |error: GrammarError| {
        Error::located(&Message::error(error.message).label(error.span.range(), ""), &source)
    };
    let (mut options, main) = (default_options(), pasted::split(key));
    options.imports = main.1;
    let reading = Grammar::read_with(&main.0, &options).map_err(in_key)?;
    Reference::new(&reading.grammar).map_err(in_key)?;
    let key = Key::new(&reading.grammar);
    let key = if with_trees { key.with_trees() } else { key };
    let comparison = key.compare(mine).map_err(|error| Error::new(error.message))?;
    let results = Results { key: "the key", with_trees, required: Vec::new(), rows: Vec::new() };
    let warnings = reading.warnings.iter();
    let warnings = warnings.map(|it| Message::warning(&it.message).label(it.span.range(), ""));
    Ok(html::one(&results, &Row::new("your grammar".into(), comparison))
        + &message::draw(warnings, &source))
}
