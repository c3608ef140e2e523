//! The inputs that are timed, and the parsers that are timed on them.

use std::{
    hint::black_box,
    sync::LazyLock,
    time::{Duration, Instant},
};

use quartet_parsers::{Engine, Language};

/// What makes [`Shape::LateError`] of [`Shape::Large`]. It is a token of no language.
pub(crate) const LATE_ERROR: &str = " @";

/// A kind of workload.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// One long sentence.
    Large,
    /// Many short ones, which show what it costs to start a parse.
    Tiny,
    /// A sentence nested almost to the limit.
    Deep,
    /// The long sentence, with an invalid token at its very end.
    LateError,
    /// The long sentence with many tokens dropped or replaced, parsed with recovery.
    Recovery,
    /// Tokens and stray characters in no order, parsed with recovery.
    Junk,
}

impl Shape {
    /// Every shape.
    pub const ALL: &[Self] =
        &[Self::Large, Self::Tiny, Self::Deep, Self::LateError, Self::Recovery, Self::Junk];

    /// The name of its workloads.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Large => "large",
            Self::Tiny => "tiny",
            Self::Deep => "deep",
            Self::LateError => "late-error",
            Self::Recovery => "recovery",
            Self::Junk => "junk",
        }
    }

    /// Whether the parser is to go on after an error.
    pub const fn recovers(self) -> bool {
        matches!(self, Self::Recovery | Self::Junk)
    }

    pub(crate) fn is_valid(self) -> bool {
        matches!(self, Self::Large | Self::Tiny | Self::Deep)
    }
}

/// Inputs that are timed together.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Workload {
    /// What they are written in.
    pub language: &'static Language,
    /// Its shape's name, or its file's.
    pub name: String,
    /// What kind of inputs they are.
    pub shape: Shape,
    /// The texts.
    pub inputs: Vec<String>,
}

impl Workload {
    /// One text, which is taken to be of this shape.
    pub fn of_text(language: &'static Language, name: &str, shape: Shape, text: String) -> Self {
        Self { language, name: name.to_owned(), shape, inputs: vec![text] }
    }

    /// The size of all inputs together.
    pub fn bytes(&self) -> usize {
        self.inputs.iter().map(String::len).sum()
    }

    /// An engine, doing what this workload asks for.
    pub fn contender(&self, engine: Engine) -> Contender<'static> {
        let language = self.language;
        if self.shape.recovers() {
            Contender::new(engine.name(), move |text| language.recover(engine, text))
        } else {
            Contender::new(engine.name(), move |text| language.check(engine, text))
        }
    }
}

/// A parser to be timed.
pub struct Contender<'a> {
    name: &'static str,
    parse: Box<dyn Fn(&str) + 'a>,
    clock: fn() -> Duration,
}

impl<'a> Contender<'a> {
    /// Whatever `parse` gives counts as used, and dropping it is part of the time.
    pub fn new<T>(name: &'static str, parse: impl Fn(&str) -> T + 'a) -> Self {
        let parse = Box::new(move |text: &str| drop(black_box(parse(black_box(text)))));
        Self { name, parse, clock: wall_clock }
    }

    /// Times it by `clock`, such as the processor time used so far, and not by the time that passes.
    pub fn timed_by(self, clock: fn() -> Duration) -> Self {
        Self { clock, ..self }
    }

    /// A parser from elsewhere, if it reads each input to its end. One that stops at a limit of its
    /// own would seem fast.
    pub fn if_it_reads<T, E>(
        workload: &Workload,
        name: &'static str,
        parse: impl Fn(&str) -> Result<T, E> + 'a,
    ) -> Option<Self> {
        let reads = |text: &String| parse(text.strip_suffix(LATE_ERROR).unwrap_or(text)).is_ok();
        workload.inputs.iter().all(reads).then(|| Self::new(name, parse))
    }

    /// What tables call it.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Parses each of the workload's inputs once.
    pub fn run(&self, workload: &Workload) {
        workload.inputs.iter().for_each(|input| (self.parse)(input));
    }

    pub(crate) fn time(&self, workload: &Workload, repeats: u32) -> Duration {
        let start = (self.clock)();
        (0..repeats).for_each(|_| self.run(workload));
        ((self.clock)().saturating_sub(start) / repeats).max(Duration::from_nanos(1))
    }
}

fn wall_clock() -> Duration {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    START.elapsed()
}
