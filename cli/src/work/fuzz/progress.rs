//! What happens beside a run: the progress line, and signals.

use std::{
    env,
    io::{self, IsTerminal},
    process,
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicBool, Ordering::Relaxed},
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::{Duration, Instant},
};

use quartet_harness::{Monitor, Program};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::{
    system::{
        output::to_stderr,
        status::{Error, Result, cause},
    },
    text::{escape, grouped},
};

const TICK: Duration = Duration::from_millis(80);
const BAR_WIDTH: usize = 20;
const CLEAR_LINE: &str = "\r\x1b[K";

/// By convention, the status of a program that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

pub(crate) struct Progress<'p> {
    monitor: &'p Monitor,
    start: Instant,
    time: Option<Duration>,
    cases: Option<u64>,
    language: Mutex<String>,
}

/// Does `work` while showing its progress. A first Ctrl-C stops `monitor`, and a second the program.
pub(crate) fn watching<T>(
    cases: Option<u64>,
    time: Option<Duration>,
    monitor: &Monitor,
    work: impl FnOnce(&Progress<'_>) -> T,
) -> Result<T> {
    let [signalled, hung_up] = [(); 2].map(|()| Arc::new(AtomicBool::new(false)));
    let signals = [(SIGINT, &signalled), (SIGTERM, &signalled)];
    for (signal, flag) in signals.into_iter().chain(hangup().map(|signal| (signal, &hung_up))) {
        signal_hook::flag::register(signal, flag.clone())
            .map_err(|error| Error::new(format!("cannot watch for Ctrl-C: {}", cause(&error))))?;
    }
    let start = Instant::now();
    let progress = Progress { monitor, start, time, cases, language: Mutex::default() };
    let (working, done) = mpsc::channel::<()>();
    Ok(thread::scope(|scope| {
        scope.spawn(|| progress.show_until(done, &signalled, &hung_up));
        let _until_the_end = working;
        work(&progress)
    }))
}

/// SIGHUP, unless the program was started to ignore it, as under `nohup`.
#[cfg(unix)]
fn hangup() -> Option<i32> {
    let signal = signal_hook::consts::SIGHUP;
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let is_heeded = match ignored.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()) {
        Some(mask) => mask >> (signal - 1) & 1 == 0,
        // Only Linux tells. Elsewhere, `nohup` is known by its taking the terminal away.
        None => io::stderr().is_terminal(),
    };
    is_heeded.then_some(signal)
}

#[cfg(not(unix))]
fn hangup() -> Option<i32> {
    None
}

impl Progress<'_> {
    pub(crate) fn start(&self, language: &str) {
        let name = escape::line(escape::shortened(language, 16)).to_string();
        *self.language.lock().unwrap_or_else(PoisonError::into_inner) = name;
    }

    fn show_until(&self, done: mpsc::Receiver<()>, signalled: &AtomicBool, hung_up: &AtomicBool) {
        let is_dumb = env::var_os("TERM").is_some_and(|term| term == "dumb");
        let draw = |line: &str| {
            if io::stderr().is_terminal() && !is_dumb {
                to_stderr(&format!("{CLEAR_LINE}{line}"));
            }
        };
        while done.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
            // A terminal that closes may send its signal twice, and the results must still be saved.
            if hung_up.load(Relaxed) {
                self.monitor.stop();
            }
            match (signalled.swap(false, Relaxed), self.monitor.is_stopped()) {
                (true, true) => {
                    draw("");
                    Program::end_all();
                    process::exit(INTERRUPTED);
                }
                (true, false) => self.monitor.stop(),
                (false, true) => draw("stopping; Ctrl-C again ends at once"),
                (false, false) => draw(&self.line()),
            }
        }
        draw("");
    }

    fn line(&self) -> String {
        let (cases, elapsed) = (self.monitor.cases(), self.start.elapsed());
        let by_time = self.time.map(|time| elapsed.div_duration_f64(time));
        let share = by_time.or(self.cases.map(|all| cases as f64 / all.max(1) as f64));
        let bar = share.map(|share| {
            let filled = "#".repeat((share.min(1.0) * BAR_WIDTH as f64) as usize);
            format!("[{filled:BAR_WIDTH$}] ")
        });
        format!(
            "{}{}s {}: {} cases, {} failing",
            bar.unwrap_or_default(),
            elapsed.as_secs(),
            self.language.lock().unwrap_or_else(PoisonError::into_inner),
            grouped(cases),
            grouped(self.monitor.failures()),
        )
    }
}
