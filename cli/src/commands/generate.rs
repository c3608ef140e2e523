//! `quartet generate`: inputs made from a grammar.

use std::io::Write;

use quartet_grammars::{Reference, TokenKind};
use quartet_harness::{Generator, Style};

use crate::{
    system::{
        input::parse_size,
        memory,
        output::Output,
        status::{Error, Result, Status},
    },
    text::{Message, escape, size},
    work::{examples::Examples, lang::Lang, notation::Notation},
};

/// The largest `--size`.
const LARGEST: usize = 1 << 30;

/// The memory that each byte of `--size` takes: for the text, an earlier try and a damaged copy.
const BYTES_PER_BYTE: usize = 3;

/// The same where the text has to be parsed, and the grammar has no LL(1) table.
const BYTES_PER_PARSED_BYTE: usize = 500;

/// What the generator's own stack can take, whatever the size.
const BYTES_OF_STACK: usize = 384 << 20;

/// A longer text is not parsed to see whether it may end in a line end. Only its tokens are read.
const LONGEST_PARSED: usize = 16 << 10;

/// Make random inputs from a grammar
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  quartet generate arith --count 5 --seed 1
  quartet generate json --size 1M > large.json
  quartet generate pl0 --count 100 --invalid --jsonl | quartet parse pl0 --jsonl")]
pub(crate) struct Args {
    /// A language's id, or a grammar file
    lang: String,

    /// How many inputs to make
    #[arg(long, value_name = "N", default_value_t = 1)]
    count: u64,

    /// The same seed gives the same inputs [default: a random one]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,

    /// Damage each input, so that it has an error
    #[arg(long)]
    invalid: bool,

    /// Make each input about this long (bytes, or a number with K, M or G)
    #[arg(long, value_name = "BYTES", value_parser = parse_size)]
    size: Option<usize>,

    /// Refuse a size that may need more memory [default: 3.5G]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    max_memory: Option<usize>,

    /// Use any spacing and spelling that the grammar allows, as `fuzz` does
    #[arg(long)]
    wild: bool,

    /// Write each input as a JSON string on one line, as `parse --jsonl` reads it
    #[arg(long)]
    jsonl: bool,

    #[command(flatten)]
    notation: Notation,
}

pub(crate) fn run(args: &Args, out: &mut Output) -> Result {
    let lang = Lang::resolve(&args.lang)?.read_as(&args.notation)?;
    let generator = Generator::new(lang.grammar()?).map_err(|error| lang.grammar_error(&error))?;
    args.check_size(generator.reference())?;
    let style = if args.wild { Style::Wild } else { Style::Tidy };
    let mut examples = Examples::new(&generator, style, args.seed.unwrap_or(fastrand::u64(..)));
    let (mut follows_many_lines, mut has_warned) = (false, false);
    for number in 0..args.count {
        let text = args.input(&mut examples, &lang)?;
        if !has_warned && args.size.is_some_and(|size| text.len() < size / 2) {
            has_warned = true;
            Message::warning(format!("found no sentence of {} that long", lang.name())).report();
        }
        if args.jsonl {
            writeln!(out, "{}", escape::json_ascii(&text))?;
            continue;
        }
        // A blank line sets apart an input of several lines.
        if number > 0 && (follows_many_lines || text.contains('\n')) {
            writeln!(out)?;
        }
        follows_many_lines = text.contains('\n');
        out.write_text(&text)?;
        // A lone input is a file, so it ends in a line end only if that keeps its verdict.
        if args.count > 1 || line_end_is_harmless(text, generator.reference()) {
            writeln!(out)?;
        }
    }
    if examples.has_repeated() {
        out.flush()?;
        Message::note("some of these repeat, as no others were found").report();
    }
    Ok(Status::Done)
}

impl Args {
    fn check_size(&self, reference: &Reference) -> Result<()> {
        let wanted = self.size.unwrap_or(0);
        if wanted > LARGEST {
            return Err(Error::new("`--size` can be 1 GiB at most"));
        }
        let is_parsed =
            !reference.grammar().caveats().is_empty() || self.invalid && !reference.sets().is_ll1();
        let per_byte = if is_parsed { BYTES_PER_PARSED_BYTE } else { BYTES_PER_BYTE };
        let stack = BYTES_OF_STACK.min(wanted.saturating_mul(64));
        let need = wanted.saturating_mul(per_byte).saturating_add(stack);
        let allowed = memory::allowed(self.max_memory, memory::USUAL);
        if need <= allowed {
            return Ok(());
        }
        let (need, allowed) = (size(need), size(allowed));
        let title = format!("this `--size` may need {need} of memory, and {allowed} is allowed");
        let help =
            "ask for less, or if the machine has that much, allow it with `--max-memory SIZE`";
        Err(Message::error(title).help(help).into())
    }

    fn input(&self, examples: &mut Examples<'_>, lang: &Lang) -> Result<String> {
        let accepts_all = || Error::new(format!("found no text that {} rejects", lang.name()));
        match self.invalid {
            true => examples.mistake(self.size).ok_or_else(accepts_all),
            false => examples.sentence(self.size).ok_or_else(|| no_sentence(lang)),
        }
    }
}

/// Whether a line end after `text` is known to keep its verdict.
fn line_end_is_harmless(mut text: String, reference: &Reference) -> bool {
    text.reserve_exact(1);
    text.push('\n');
    let (with, without) = (text.as_str(), &text[..text.len() - 1]);
    if text.len() <= LONGEST_PARSED {
        return reference.check(with).is_ok() == reference.check(without).is_ok();
    }
    let tokens = |text| {
        let kinds = reference.lexer().tokens(text).map(|token| token.kind);
        kinds.filter(|&kind| kind != TokenKind::Skipped)
    };
    tokens(with).eq(tokens(without))
}

fn no_sentence(lang: &Lang) -> Error {
    let title = format!("found no sentence of {}", lang.name());
    Message::error(title).help("`quartet grammar` shows the rules that derive no text").into()
}
