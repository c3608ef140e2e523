//! What the results were measured on.

use std::{collections::BTreeMap, env::consts, fs, process::Command, thread, time::Duration};

use anyhow::Result;
use quartet_benches::Machine;

use crate::{output, read, root};

const MEASURED: [&str; 7] =
    ["quartet-parsers", "nom", "chumsky", "pest", "winnow", "serde_json", "sonic-rs"];

pub(crate) fn describe() -> Result<Machine> {
    let mut machine = Machine::default();
    machine.cpu = proc_field("/proc/cpuinfo", "model name").unwrap_or("unknown processor".into());
    machine.cores = thread::available_parallelism()?.get();
    machine.system = format!("{} {}", consts::OS, consts::ARCH);
    let version = output(Command::new("rustc").arg("--version"))?;
    machine.rustc = version.split(" (").next().unwrap_or_default().trim().to_owned();
    Ok(machine)
}

/// From the lock file, which lists a crate's versions in rising order.
pub(crate) fn versions() -> Result<BTreeMap<String, String>> {
    let lock = read(&root().join("Cargo.lock"))?;
    let version = |name: &str| {
        let (_, rest) = lock.rsplit_once(&format!("name = \"{name}\"\nversion = \""))?;
        Some((name.to_owned(), rest.split('"').next()?.to_owned()))
    };
    Ok(MEASURED.into_iter().filter_map(version).collect())
}

/// The processor time that this program has used, with that of the programs it has waited for.
/// Unlike the time that passes, it leaves out the turns that other programs get.
#[cfg(unix)]
pub(crate) fn processor_time() -> Duration {
    use nix::sys::{
        resource::{UsageWho, getrusage},
        time::TimeValLike,
    };
    let micros = |who| {
        let usage = getrusage(who).expect("a process may ask about itself");
        (usage.user_time() + usage.system_time()).num_microseconds().unsigned_abs()
    };
    Duration::from_micros(micros(UsageWho::RUSAGE_SELF) + micros(UsageWho::RUSAGE_CHILDREN))
}

/// Elsewhere, the time that passes has to do.
#[cfg(not(unix))]
pub(crate) fn processor_time() -> Duration {
    std::time::UNIX_EPOCH.elapsed().unwrap_or_default()
}

/// The processor time that `work` takes, in seconds to the millisecond.
pub(crate) fn seconds_for<T>(work: impl FnOnce() -> Result<T>) -> Result<f64> {
    let start = processor_time();
    work()?;
    Ok((processor_time() - start).as_millis() as f64 / 1e3)
}

/// The value of a `name: value` line in one of Linux's files about itself.
pub(crate) fn proc_field(path: &str, name: &str) -> Option<String> {
    let text = fs::read_to_string(path).ok()?;
    let (_, value) = text.lines().find(|line| line.starts_with(name))?.split_once(':')?;
    Some(value.trim().to_owned())
}
