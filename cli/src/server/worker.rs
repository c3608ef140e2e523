//! A worker process: it reads a question on each line, and writes a line to answer it.

use std::{
    io::{self, Write},
    panic, process,
    sync::mpsc,
    thread,
};

use super::questions::{Answer, Question};
use crate::{
    system::{
        output::Output,
        status::{Error, Result, Status, cause},
    },
    text::Message,
};

/// As much as a main thread has, so that all that the commands can do, a worker can.
const STACK: usize = 8 << 20;

/// A browser would stall on more bytes than this.
const LONGEST_ANSWER: usize = 8 << 20;

pub(crate) fn run(memory: usize, out: &mut Output) -> Result {
    confine(memory).map_err(|error| Error::new(format!("cannot set limits: {}", cause(&error))))?;
    let (sender, questions) = mpsc::channel();
    thread::scope(|scope| {
        thread::Builder::new().stack_size(STACK).spawn_scoped(scope, || {
            // An empty line says that it is ready.
            let answers = questions.into_iter().map(|question: String| answer(&question));
            let mut lines = std::iter::once(String::new()).chain(answers);
            lines.try_for_each(|line| writeln!(out, "{line}").and_then(|()| out.flush()))
        })?;
        let _ =
            io::stdin().lines().map_while(io::Result::ok).try_for_each(|line| sender.send(line));
        // The server has gone, so an answer that is under way is not waited for.
        process::exit(Status::Done as i32)
    })
}

fn answer(question: &str) -> String {
    let answered = panic::catch_unwind(|| {
        serde_json::from_str::<Question>(question).ok().map(|question| question.answer().to_line())
    });
    let failure = match answered {
        Ok(Some(line)) if line.len() <= LONGEST_ANSWER => return line,
        Ok(Some(_)) => Message::error("the answer is too large for a page")
            .help("the commands have no such limit"),
        // Some libraries panic when they are refused memory, where others end the process.
        Ok(None) | Err(_) => Message::error("this ran out of memory, or met a bug in Quartet")
            .help("`quartet serve --max-memory SIZE` allows more memory"),
    };
    Answer::failure(failure).to_line()
}

/// From here on the system refuses this process more memory, any file or socket, and a core dump.
#[cfg(unix)]
fn confine(memory: usize) -> io::Result<()> {
    use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

    let lower = |resource, most: u64| {
        let most = Some(getrlimit(resource).maximum.map_or(most, |already| already.min(most)));
        setrlimit(resource, Rlimit { current: most, maximum: most })
    };
    // Other systems do not count what an allocator maps.
    if cfg!(target_os = "linux") {
        lower(Resource::Data, memory as u64)?;
    }
    lower(Resource::Core, 0)?;
    Ok(lower(Resource::Nofile, 0)?)
}

#[cfg(not(unix))]
fn confine(_memory: usize) -> io::Result<()> {
    Ok(())
}
