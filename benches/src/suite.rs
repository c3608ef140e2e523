//! Makes a language's workloads, and checks them before any timing.

use quartet_grammars::{Grammar, MAX_DEPTH, Outcome, Reference, Span, bundled};
use quartet_harness::{Generator, Style};
use quartet_parsers::{Engine, Language};

use crate::{Contender, Shape, Workload, workload::LATE_ERROR};

const SEED: u64 = 1;

/// How many bytes lie between the mistakes of [`Shape::Recovery`], on average.
const BYTES_PER_MISTAKE: usize = 400;

/// How a language nests: the text before, an opener, the core, a closer, and the text after.
const NESTS: [(&str, [&str; 5]); 10] = [
    ("prefix", ["", "add(1, ", "2", ")", ""]),
    ("variadic", ["", "add(1, 2.5, ", "3", ")", ""]),
    ("boolean", ["", "(T AND ", "F", ")", ""]),
    ("arith", ["", "1 + (", "2", ")", ""]),
    ("tuple", ["", "(a, ", "a", ")", ""]),
    ("relation", ["x < ", "1 + (", "y", ")", ""]),
    ("pl0", ["begin ", "while x < 9 do ", "x := x + 1", "", " end"]),
    ("precedence", ["x = ", "1 + (", "y", ")", ""]),
    ("basic", ["10 PRINT ", "1 + (", "y", ")", "\n"]),
    ("json", ["", "[1, ", "null", "]", ""]),
];

/// A workload that must not be timed, since the parsers would not be doing the same work.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{language}/{workload}: {fault}")]
pub struct Mismatch {
    language: &'static str,
    workload: String,
    fault: String,
}

/// Makes and checks the workloads of one language.
#[derive(Debug)]
pub struct Suite {
    language: &'static Language,
    generator: Generator,
}

impl Suite {
    /// Reads the language's grammar.
    pub fn new(language: &'static Language) -> Self {
        let text = bundled(language.id()).expect("a language has a grammar");
        let generator = Grammar::read(text).and_then(|grammar| Generator::new(&grammar));
        Self { language, generator: generator.expect("a bundled grammar is sound") }
    }

    fn reference(&self) -> &Reference {
        self.generator.reference()
    }

    /// The same inputs every time, or `None` if the language has no workload of this shape. A long
    /// input has about `bytes` bytes, and there is a tiny one for every thousand.
    pub fn workload(&self, shape: Shape, bytes: usize) -> Option<Workload> {
        let large = || self.generator.sized(SEED, bytes, Style::Tidy);
        let inputs = match shape {
            _ if shape.recovers() && !self.language.recovers() => return None,
            Shape::Large => vec![large()?],
            Shape::Tiny => (0..bytes.div_ceil(1000) as u64)
                .map(|seed| self.generator.sentence(seed, Style::Tidy))
                .collect::<Option<_>>()?,
            Shape::Deep => {
                let (_, nest) = NESTS.iter().find(|(id, _)| *id == self.language.id())?;
                let ([before, opener, core, closer, after], levels) = (*nest, MAX_DEPTH - 6);
                vec![[before, &opener.repeat(levels), core, &closer.repeat(levels), after].concat()]
            }
            Shape::LateError => vec![large()? + LATE_ERROR],
            Shape::Recovery => vec![self.with_mistakes(&large()?)],
            Shape::Junk => vec![self.junk(&large()?)],
        };
        Some(Workload { language: self.language, name: shape.name().to_owned(), shape, inputs })
    }

    fn token_spans<'s>(&'s self, text: &'s str) -> impl Iterator<Item = Span> {
        let pieces = self.reference().lexer().tokens(text);
        pieces.filter(|piece| piece.terminal().is_some()).map(|token| token.span)
    }

    /// Replaces or drops an operator or an operand here and there. Keywords are spared: without
    /// its `begin`, the rest of a program would be skipped rather than parsed.
    fn with_mistakes(&self, text: &str) -> String {
        let mut rng = fastrand::Rng::with_seed(SEED);
        let (mut damaged, mut copied, mut next) = (String::new(), 0, 0);
        for span in self.token_spans(text) {
            let is_word = text[span.range()].starts_with(char::is_alphabetic);
            if span.start() >= next && !is_word && &text[span.range()] != ";" {
                damaged += &text[copied..span.start()];
                damaged += [" ", " * ", " = ", " 1 ", " @ "][rng.usize(..5)];
                (copied, next) = (span.end(), span.end() + rng.usize(..2 * BYTES_PER_MISTAKE));
            }
        }
        damaged + &text[copied..]
    }

    /// The tokens of `text` in a new order, with a stray character for every tenth. They stand in
    /// one `begin` that never ends, since all after a finished program is skipped in one step.
    fn junk(&self, text: &str) -> String {
        let tokens = self.token_spans(text).map(|span| &text[span.range()]);
        let mut words: Vec<_> = tokens.filter(|word| !["begin", "end"].contains(word)).collect();
        words.iter_mut().step_by(10).for_each(|word| *word = "@");
        fastrand::Rng::with_seed(SEED).shuffle(&mut words);
        format!("begin {}", words.join(" "))
    }

    /// Holds every engine's tree, spans and errors to the reference's, and those to the shape.
    pub fn check(&self, workload: &Workload) -> Result<(), Mismatch> {
        let language = self.language;
        let mismatch = |fault: String| {
            Err(Mismatch { language: language.id(), workload: workload.name.clone(), fault })
        };
        let recovers = workload.shape.recovers();
        for input in &workload.inputs {
            let mut expected = self.by_reference(input, recovers);
            expected.tree = expected.tree.map(|concrete| language.abstract_tree(&concrete));
            match expected.errors.first() {
                Some(error) if workload.shape.is_valid() => return mismatch(error.to_string()),
                None if !workload.shape.is_valid() => return mismatch("no error".to_owned()),
                Some(error) if !recovers && error.at + 1 < input.len() => {
                    return mismatch(format!("the error comes early, {error}"));
                }
                _ => {}
            }
            for &engine in Engine::ALL {
                let recovered = recovers.then(|| language.recover(engine, input)).flatten();
                if recovered.unwrap_or_else(|| language.parse(engine, input).into()) != expected {
                    return mismatch(format!("{} differs from the reference", engine.name()));
                }
            }
        }
        Ok(())
    }

    fn by_reference(&self, text: &str, recovers: bool) -> Outcome {
        let recovered = recovers.then(|| self.reference().recover(text)).flatten();
        recovered.unwrap_or_else(|| self.reference().parse(text).into())
    }

    /// The engines, then the yardsticks: the reference as `table`, a `scan` that looks at each byte
    /// once, and for JSON `serde_json`, unless it would give up before the engines do.
    pub fn contenders(&self, workload: &Workload) -> Vec<Contender<'_>> {
        let recovers = workload.shape.recovers();
        let mut all: Vec<_> =
            Engine::ALL.iter().map(|&engine| workload.contender(engine)).collect();
        all.push(Contender::new("table", move |text| self.by_reference(text, recovers)));
        all.push(Contender::new("scan", scan));
        if self.language.id() == "json" {
            let parse = |text: &str| serde_json::from_str::<serde_json::Value>(text);
            all.extend(Contender::if_it_reads(workload, "serde_json", parse));
        }
        all
    }
}

/// Each step needs the one before, so the compiler cannot take many bytes at once.
fn scan(text: &str) -> u64 {
    text.bytes().fold(0, |sum, byte| sum.rotate_left(1) ^ u64::from(byte))
}
