//! `quartet compare`: whether grammars accept the same inputs as a key.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use quartet_harness::Property;

use crate::{
    system::{
        output::Output,
        status::{Result, Status},
    },
    views::compare::{Results, Row, data, text},
    work::{compare::rows, notation::Notation},
};

/// Compare grammars with a key: prove them the same, or find an input that only one accepts
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  quartet compare arith-draft arith
  quartet compare key.txt mine.txt --trees
  quartet compare key.txt answers/* --require no-left-recursion --csv > marks.csv
  quartet compare toml.abnf toml.pest

The options for grammar files apply to all the grammars, and a --rule to those that it fits.
The status is 1 if any grammar is different or unreadable, or lacks a required property.")]
pub(crate) struct Args {
    /// The grammar to hold the others to: a language's id, a file, or `-` for standard input
    key: String,

    /// The grammars to compare with it
    #[arg(required = true, value_name = "OTHER")]
    others: Vec<String>,

    #[command(flatten)]
    notation: Notation,

    /// Also compare how inputs are grouped, whatever the rules are called
    #[arg(long)]
    trees: bool,

    /// Each OTHER must have this property too
    #[arg(long, value_name = "PROPERTY", value_delimiter = ',', value_parser = property_names())]
    require: Vec<Property>,

    /// Print the results as JSON
    #[arg(long)]
    json: bool,

    /// Print the results as CSV, for a spreadsheet
    #[arg(long, conflicts_with = "json")]
    csv: bool,
}

fn property_names() -> impl TypedValueParser<Value = Property> {
    PossibleValuesParser::new(Property::ALL.iter().map(|property| property.name())).try_map(
        |name| {
            Property::ALL.iter().copied().find(|property| property.name() == name).ok_or("unknown")
        },
    )
}

pub(crate) fn run(args: &Args, out: &mut Output) -> Result {
    let required =
        Vec::from_iter(Property::ALL.iter().copied().filter(|it| args.require.contains(it)));
    let rows = rows(&args.key, &args.others, &args.notation, args.trees, &required)?;
    let status = if rows.iter().any(Row::fails) { Status::Rejected } else { Status::Done };
    let results = Results { key: &args.key, with_trees: args.trees, required, rows };
    status.despite(match &results.rows[..] {
        _ if args.json => out.write_json(&data::json(&results)),
        _ if args.csv => out.write_text(data::csv(&results)),
        [row] => out.write_text(text::one(&results, row, out.colour())),
        _ => out.write_text(text::table(&results, out.colour())),
    })
}
