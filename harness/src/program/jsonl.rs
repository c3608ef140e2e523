//! One process that answers a line for each line.

use std::{
    ffi::OsString,
    io::{self, BufRead, BufReader, PipeReader, PipeWriter, Read, Write},
    sync::mpsc::{self, Receiver, RecvTimeoutError, Sender},
    thread,
    time::{Duration, Instant},
};

use super::{
    output_limit,
    process::{Drain, Process, obituary},
    reply,
};
use crate::{Reply, clock::Clock, text::json_string};

/// How often a wait looks for a flood of messages, or a death that left the pipes open.
const TICK: Duration = Duration::from_millis(20);

/// How long a parser has to end by itself, and write its coverage data say, once its input ends.
const FAREWELL: Duration = Duration::from_millis(200);

/// Room to read the most deeply nested value.
const STACK_SIZE: usize = 16 << 20;

pub(super) struct Session {
    /// To the thread that does the blocking reads and writes, while the process is in good order.
    inputs: Option<Sender<String>>,
    replies: Receiver<Reply>,
    last_input: String,
    messages: Drain,
    process: Process,
}

impl Session {
    pub(super) fn start(words: &[OsString], values: bool) -> io::Result<Self> {
        let ((stdin, mut to), (from, stdout)) = (io::pipe()?, io::pipe()?);
        let (messages, stderr) = io::pipe()?;
        let process = Process::start(words, |command| {
            command.stdin(stdin).stdout(stdout).stderr(stderr);
        })?;
        let ((inputs, asked), (answer, replies)) = (mpsc::channel::<String>(), mpsc::channel());
        thread::Builder::new().stack_size(STACK_SIZE).spawn(move || {
            let mut from = BufReader::new(from);
            for input in &asked {
                answer.send(exchange(&input, values, &mut to, &mut from)?).ok()?;
            }
            // With its input closed, a process that has kept in step has no reply left to give.
            drop(to);
            let mut line = Vec::new();
            let _ = from.take(output_limit("") as u64).read_until(b'\n', &mut line);
            answer.send(reply::read(&line, false)).ok()
        })?;
        let messages = Drain::new(messages)?;
        Ok(Self { inputs: Some(inputs), replies, last_input: String::new(), messages, process })
    }

    /// After a fault of the process, the session is of no more use.
    pub(super) fn is_in_order(&self) -> bool {
        self.inputs.is_some()
    }

    pub(super) fn ask(&mut self, input: &str, timeout: Duration, clock: Clock<'_>) -> Reply {
        let inputs = self.inputs.take().filter(|inputs| inputs.send(input.to_owned()).is_ok());
        let reply = self.wait(Instant::now() + timeout, output_limit(input), clock);
        if is_answer(&reply) {
            self.inputs = inputs;
            self.messages.clear();
            input.clone_into(&mut self.last_input);
        }
        reply
    }

    /// Lets the process end. If it has answered more often than it was asked, gives its last input.
    pub(super) fn end(mut self) -> Option<String> {
        self.inputs = None;
        let deadline = Instant::now() + FAREWELL;
        let surplus = self.replies.recv_timeout(FAREWELL).ok().filter(is_answer);
        self.process.wait(deadline, || false);
        surplus.map(|_| std::mem::take(&mut self.last_input))
    }

    fn wait(&mut self, deadline: Instant, limit: usize, clock: Clock<'_>) -> Reply {
        let mut status = None;
        loop {
            let is_late = Instant::now() >= deadline || clock.is_late();
            match (self.replies.recv_timeout(TICK), status) {
                (Ok(reply), _) => return reply,
                _ if self.messages.bytes() > limit => return Reply::Flooded,
                (_, Some(status)) => return Reply::Crashed(obituary(status, &self.messages)),
                _ if is_late => return Reply::Hung,
                (Err(why), None) => {
                    let more = if why == RecvTimeoutError::Timeout { Duration::ZERO } else { TICK };
                    status = self.process.wait(Instant::now() + more, || false);
                }
            }
        }
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        if self.inputs.take().is_some() {
            self.process.wait(Instant::now() + FAREWELL, || false);
        }
    }
}

fn is_answer(reply: &Reply) -> bool {
    matches!(reply, Reply::Parsed { .. } | Reply::Value(_) | Reply::Skipped)
}

/// Writes one line and reads one. `None` if the process has closed its output.
fn exchange(
    input: &str,
    values: bool,
    to: &mut PipeWriter,
    from: &mut BufReader<PipeReader>,
) -> Option<Reply> {
    // No reader's encoding or idea of a line end can spoil printable ASCII.
    let is_plain = |c| matches!(c, ' '..='~');
    // If the process has gone, what it wrote before is still worth reading.
    let _ = to.write_all(format!("{}\n", json_string(input, is_plain)).as_bytes());
    let (mut line, limit) = (Vec::new(), output_limit(input));
    match from.take(limit as u64).read_until(b'\n', &mut line).ok()? {
        0 => None,
        length if length == limit => Some(Reply::Flooded),
        _ => Some(match reply::read(&line, values) {
            reply if is_answer(&reply) && !from.buffer().is_empty() => {
                Reply::Malformed("more than one line".to_owned())
            }
            reply => reply,
        }),
    }
}
