//! Reading a key and its answers, and comparing each on as many threads as there are cores.

use std::{
    path::Path,
    sync::{
        atomic::{AtomicUsize, Ordering},
        mpsc,
    },
    thread,
};

use quartet_grammars::{Grammar, GrammarError, Reading, Reference};
use quartet_harness::{Key, Property};

use crate::{
    system::{
        progress::Progress,
        report,
        status::{Error, Result},
    },
    text::{Line, Message, Source, escape},
    views::compare::Row,
    work::{lang::Lang, notation::Notation},
};

const BAR_WIDTH: usize = 30;

/// That of the main thread, for which the limits on a grammar are set.
const STACK: usize = 8 << 20;

/// A grammar file, read with those of the `--rule`s that fit it.
struct File {
    lang: Lang,
    reading: Reading,
    /// For each `--rule`, why it is left out, if it is.
    misfits: Vec<Option<GrammarError>>,
}

/// A row for each of `others`. Only a fault of the key or of the call is an error.
pub(crate) fn rows(
    key: &str,
    others: &[String],
    notation: &Notation,
    with_trees: bool,
    required: &[Property],
) -> Result<Vec<Row>> {
    let overlays = notation.overlays()?;
    let key = File::read(key, notation, &overlays)?;
    let warnings = key.reading.warnings.iter();
    let warnings = warnings.map(|it| Message::warning(&it.message).label(it.span.range(), ""));
    report::briefly(warnings, key.lang.source());
    let files = Vec::from_iter(others.iter().map(|name| File::read(name, notation, &overlays)));
    for (index, misfit) in key.misfits.iter().enumerate() {
        if let Some(error) = misfit {
            if files.iter().flatten().all(|file| file.misfits[index].is_some()) {
                let message = Message::error(&error.message).label(error.span.range(), "");
                return Err(Error::located(&message, &overlays[index]));
            }
            Message::note(format!("{}: {}", key.lang.name(), left_out(&overlays[index]))).report();
        }
    }
    let key = Key::new(&key.reading.grammar);
    let key = if with_trees { key.with_trees() } else { key };
    Ok(in_parallel(others.len(), |index| {
        let name = others[index].clone();
        match &files[index] {
            Ok(file) => file.compare(name, &key, required, &overlays),
            Err(error) => Row::unreadable(name, in_one_line(error)),
        }
    }))
}

impl File {
    fn read(name: &str, notation: &Notation, overlays: &[Source]) -> Result<Self> {
        let lang = Lang::resolve_for("parse", name, true)?;
        let mut options = notation.options_for_file(Path::new(name), &lang.source().text)?;
        let mut misfits = vec![None; overlays.len()];
        loop {
            let fitting = Vec::from_iter((0..overlays.len()).filter(|&it| misfits[it].is_none()));
            options.rules = fitting.iter().map(|&index| overlays[index].text.clone()).collect();
            let reading = Grammar::read_with(&lang.source().text, &options);
            match reading.and_then(|it| Reference::new(&it.grammar).map(|_| it)) {
                Ok(reading) => return Ok(Self { lang, reading, misfits }),
                Err(error) => match error.in_rules {
                    Some(index) => misfits[fitting[index]] = Some(error),
                    None => return Err(lang.grammar_error(&error)),
                },
            }
        }
    }

    fn compare(&self, name: String, key: &Key, required: &[Property], overlays: &[Source]) -> Row {
        let grammar = &self.reading.grammar;
        let comparison = match key.compare(grammar) {
            Ok(comparison) => comparison,
            Err(error) => return Row::unreadable(name, error.message),
        };
        let warnings = self.reading.warnings.iter().map(|it| {
            let message = Message::warning(&it.message).label(it.span.range(), "");
            in_one_line(&Error::located(&message, self.lang.source()))
        });
        let misfits = overlays.iter().zip(&self.misfits).filter(|(_, misfit)| misfit.is_some());
        Row {
            properties: required.iter().map(|property| property.holds(grammar)).collect(),
            warnings: warnings.chain(misfits.map(|(overlay, _)| left_out(overlay))).collect(),
            ..Row::new(name, comparison)
        }
    }
}

fn left_out(overlay: &Source) -> String {
    format!("`{}` does not fit, and is left out", escape::shortened(overlay.text.trim(), 60))
}

fn in_one_line(error: &Error) -> String {
    match error {
        Error::Message(placed) => match &placed.lines()[..] {
            [Line::Title(title), Line::Place(place), ..] => format!("{place}: {title}"),
            [Line::Title(title), ..] => title.clone(),
            _ => String::new(),
        },
        Error::Output(error) => error.to_string(),
    }
}

/// `work` for each index in order, with a progress bar on a terminal.
fn in_parallel(count: usize, work: impl Fn(usize) -> Row + Sync) -> Vec<Row> {
    let (next, progress) = (AtomicUsize::new(0), Progress::new(0));
    let (sender, receiver) = mpsc::channel();
    let take_turns = |sender: mpsc::Sender<(usize, Row)>| {
        let turns = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        turns.take_while(|&index| index < count).for_each(|it| _ = sender.send((it, work(it))));
    };
    let show = |done: usize| {
        let filled = BAR_WIDTH * done / count;
        let bar = "#".repeat(filled) + &"-".repeat(BAR_WIDTH - filled);
        progress.show(&format!("[{bar}] {done} of {count} compared"));
    };
    let mut rows = Vec::new();
    thread::scope(|scope| {
        show(0);
        let start = |_: &usize| {
            let sender = sender.clone();
            thread::Builder::new()
                .stack_size(STACK)
                .spawn_scoped(scope, || take_turns(sender))
                .is_ok()
        };
        let cores = thread::available_parallelism().map_or(1, usize::from);
        match (0..cores.min(count)).filter(start).count() {
            0 => take_turns(sender),
            _ => drop(sender),
        }
        for row in receiver {
            rows.push(row);
            show(rows.len());
        }
    });
    progress.clear();
    rows.sort_by_key(|&(index, _)| index);
    rows.into_iter().map(|(_, row)| row).collect()
}
