//! A child process that takes its own children with it when it is dropped.

use std::{
    ffi::OsString,
    io::{self, Read},
    process::{Child, Command, ExitStatus},
    sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError},
    thread,
    time::{Duration, Instant},
};

/// How much of the end of a program's messages is kept.
const TAIL_LENGTH: usize = 2048;

/// The ids of the live processes, each of which leads a process group.
static LIVE: Mutex<Vec<u32>> = Mutex::new(Vec::new());

pub(super) struct Process(pub(super) Child);

impl Process {
    /// Starts `words` with the streams that `connect` gives it.
    pub(super) fn start(
        words: &[OsString],
        connect: impl FnOnce(&mut Command),
    ) -> io::Result<Self> {
        let mut command = Command::new(&words[0]);
        connect(command.args(&words[1..]));
        // A group of its own also keeps our Ctrl-C from it, which would look like a crash.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut live = lock(&LIVE);
        let child = command.spawn()?;
        live.push(child.id());
        Ok(Self(child))
    }

    /// The exit status, unless `deadline` comes first or `give_up` says so.
    pub(super) fn wait(
        &mut self,
        deadline: Instant,
        give_up: impl Fn() -> bool,
    ) -> Option<ExitStatus> {
        let start = Instant::now();
        loop {
            let is_over = Instant::now() >= deadline || give_up();
            match self.0.try_wait() {
                Ok(None) if !is_over => {}
                status => return status.ok().flatten(),
            }
            // Looking less often as time goes by adds at most a sixteenth to the wait.
            let pause = start.elapsed() / 16;
            thread::sleep(pause.clamp(Duration::from_micros(100), Duration::from_millis(10)));
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        end_group(self.0.id());
        // These fail only if the process is already gone.
        let _ = self.0.kill();
        let _ = self.0.wait();
        lock(&LIVE).retain(|&id| id != self.0.id());
    }
}

/// For a program that is about to exit without dropping anything.
pub(super) fn end_all() {
    let live = lock(&LIVE);
    live.iter().copied().for_each(end_group);
    // With the lock held for good, no thread can start another.
    std::mem::forget(live);
}

#[cfg(unix)]
fn end_group(leader: u32) {
    use rustix::process::{Pid, Signal, kill_process_group};
    if let Some(group) = Pid::from_raw(leader.cast_signed()) {
        let _ = kill_process_group(group, Signal::KILL);
    }
}

#[cfg(not(unix))]
fn end_group(_: u32) {}

/// Reads a stream of messages, so that its writer never blocks, and keeps only the end.
pub(super) struct Drain(Arc<(Mutex<Drained>, Condvar)>);

#[derive(Default)]
struct Drained {
    bytes: usize,
    tail: Vec<u8>,
    is_closed: bool,
}

impl Drain {
    pub(super) fn new(mut stream: impl Read + Send + 'static) -> io::Result<Self> {
        let shared = Arc::new((Mutex::<Drained>::default(), Condvar::new()));
        let drain = Self(shared.clone());
        thread::Builder::new().spawn(move || {
            let mut buffer = [0; 16 << 10];
            while let Ok(count @ 1..) = stream.read(&mut buffer) {
                let mut drained = lock(&shared.0);
                drained.bytes = drained.bytes.saturating_add(count);
                drained.tail.extend(&buffer[..count]);
                let excess = drained.tail.len().saturating_sub(TAIL_LENGTH);
                drained.tail.drain(..excess);
            }
            lock(&shared.0).is_closed = true;
            shared.1.notify_all();
        })?;
        Ok(drain)
    }

    /// How many bytes have come since the last [`Drain::clear`].
    pub(super) fn bytes(&self) -> usize {
        lock(&self.0.0).bytes
    }

    pub(super) fn clear(&self) {
        let mut drained = lock(&self.0.0);
        drained.bytes = 0;
        drained.tail.clear();
    }

    /// The line that best says what went wrong, from a process that has ended.
    pub(super) fn last_words(&self) -> Option<String> {
        let (drained, closed) = (lock(&self.0.0), &self.0.1);
        let waited =
            closed.wait_timeout_while(drained, Duration::from_millis(200), |d| !d.is_closed);
        let drained = waited.unwrap_or_else(PoisonError::into_inner).0;
        let text = String::from_utf8_lossy(&drained.tail);
        // A Rust panic has its place on one line and its message on the next, and then advice.
        if let Some(at) = text.rfind("panicked at ") {
            return Some(text[at..].lines().take(2).collect::<Vec<_>>().join(" "));
        }
        let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
        let complaint =
            lines.clone().rfind(|line| line.contains("Error") || line.contains("error"));
        complaint.or_else(|| lines.next_back()).map(str::to_owned)
    }
}

/// How a process ended, with its last words.
pub(super) fn obituary(status: ExitStatus, messages: &Drain) -> String {
    match messages.last_words() {
        Some(words) => format!("{words} ({status})"),
        None => status.to_string(),
    }
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
