//! The workers, as the server sees them. Each has a thread that keeps it running.
//!
//! A thread cannot be stopped, nor held to a share of memory, but a process can. Workers are
//! started before there is a question for them, and no question has a say in what is started.

use std::{
    env,
    io::{self, BufRead, BufReader, Write},
    process::{Child, Command, Stdio},
    sync::{
        Arc, Mutex, PoisonError,
        mpsc::{self, Receiver, RecvTimeoutError, Sender},
    },
    thread,
    time::{Duration, Instant},
};

use super::questions::{Answer, Question};
use crate::{
    system::status::{Error, Result, cause},
    text::{Message, counted},
};

/// A page has up to two questions out at a time. So a third worker is free while both are hard.
const WORKERS: usize = 3;

/// How long a new worker has to say that it is ready.
const TIME_TO_START: Duration = Duration::from_secs(30);

/// How long to wait, after a worker could not be started, before trying again.
const PAUSE: Duration = Duration::from_secs(1);

/// What one answer may take.
#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    pub(crate) time: Duration,
    /// In bytes.
    pub(crate) memory: usize,
}

pub(super) struct Pool {
    jobs: Sender<Job>,
    bounds: Bounds,
}

struct Job {
    question: String,
    /// When the server stops waiting for a worker to be free.
    expires: Instant,
    answer: Sender<String>,
}

struct Worker {
    process: Child,
    lines: Receiver<String>,
}

impl Pool {
    pub(super) fn start(bounds: Bounds) -> Result<Self> {
        let (jobs, queue) = mpsc::channel();
        let queue = Arc::new(Mutex::new(queue));
        for _ in 0..WORKERS {
            let worker = Worker::start(bounds)
                .map_err(|error| Error::new(format!("cannot start a worker: {}", cause(&error))))?;
            let queue = queue.clone();
            thread::spawn(move || keep(worker, &queue, bounds));
        }
        Ok(Self { jobs, bounds })
    }

    /// The answer as JSON. If there is none within the bounds, it says so.
    pub(super) fn ask(&self, question: &Question) -> String {
        let (answer, answered) = mpsc::channel();
        // Those ahead of it may all use up their time.
        let wait = self.bounds.time + PAUSE;
        let job = Job { question: question.to_line(), expires: Instant::now() + wait, answer };
        let answer = self.jobs.send(job).ok().and_then(|()| answered.recv_timeout(2 * wait).ok());
        answer.unwrap_or_else(|| {
            Answer::failure(Message::error("the server is too busy to answer")).to_line()
        })
    }
}

/// Gives jobs to `worker`, and replaces it whenever one is too much for it.
fn keep(mut worker: Worker, queue: &Mutex<Receiver<Job>>, bounds: Bounds) {
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).recv().ok();
    for job in std::iter::from_fn(next).filter(|job| Instant::now() < job.expires) {
        let answer = worker.ask(&job.question, bounds.time);
        let is_lost = answer.is_err();
        // The connection may have given up.
        let _ = job.answer.send(answer.unwrap_or_else(|error| failure(error, bounds)));
        if is_lost {
            drop(worker);
            worker = loop {
                match Worker::start(bounds) {
                    Ok(worker) => break worker,
                    Err(_) => thread::sleep(PAUSE),
                }
            };
        }
    }
}

fn failure(error: RecvTimeoutError, bounds: Bounds) -> String {
    let message = match error {
        RecvTimeoutError::Timeout => {
            let time = counted(bounds.time.as_secs() as usize, "second");
            Message::error(format!("this was stopped, as it took more than {time}"))
                .help("`quartet serve --max-seconds N` allows more")
        }
        RecvTimeoutError::Disconnected => {
            let memory = bounds.memory >> 20;
            Message::error(format!(
                "this was stopped, most likely for needing over {memory} MiB of memory"
            ))
            .help("`quartet serve --max-memory SIZE` allows more")
        }
    };
    Answer::failure(message).to_line()
}

impl Worker {
    fn start(bounds: Bounds) -> io::Result<Self> {
        let mut process = this_program()?
            .args(["serve-worker", &bounds.memory.to_string()])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?;
        let output = BufReader::new(process.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?);
        let (sender, lines) = mpsc::channel();
        let worker = Self { process, lines };
        thread::Builder::new().spawn(move || {
            output.lines().map_while(io::Result::ok).try_for_each(|line| sender.send(line))
        })?;
        match worker.lines.recv_timeout(TIME_TO_START) {
            Ok(_ready) => Ok(worker),
            Err(_) => Err(io::Error::other("it ended at once; `--max-memory` may be too low")),
        }
    }

    fn ask(
        &mut self,
        question: &str,
        time: Duration,
    ) -> std::result::Result<String, RecvTimeoutError> {
        let sent = self.process.stdin.as_mut().map(|input| writeln!(input, "{question}"));
        sent.and_then(io::Result::ok).ok_or(RecvTimeoutError::Disconnected)?;
        self.lines.recv_timeout(time)
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // Either fails only if it has ended already.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

fn this_program() -> io::Result<Command> {
    // This link leads to the running program even once a new build has replaced its file.
    #[cfg(target_os = "linux")]
    if std::path::Path::new("/proc/self/exe").exists() {
        let mut command = Command::new("/proc/self/exe");
        std::os::unix::process::CommandExt::arg0(&mut command, "quartet");
        return Ok(command);
    }
    Ok(Command::new(env::current_exe()?))
}
