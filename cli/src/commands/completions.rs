//! `quartet completions`: a script that teaches a shell our commands and options.

use std::io::Write;

use clap::CommandFactory;
use clap_complete::Shell;
use quartet_grammars::bundled_ids;

use super::Cli;
use crate::system::{
    output::Output,
    status::{Result, Status},
};

/// Print a completion script for a shell
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  source <(quartet completions bash)
  quartet completions zsh > ~/.zfunc/_quartet
  quartet completions fish > ~/.config/fish/completions/quartet.fish")]
pub(crate) struct Args {
    /// The shell that will read the script
    shell: Shell,
}

pub(crate) fn run(args: &Args, out: &mut Output) -> Result {
    let program = Cli::command();
    // The generator would offer hidden commands too.
    let offered = program.get_subcommands().filter(|subcommand| !subcommand.is_hide_set());
    // LANG may be any path, so only the script is told of the ids.
    let offered = offered.cloned().map(|subcommand| {
        subcommand.mut_args(|arg| match arg.get_id().as_str() {
            "lang" | "langs" => arg.value_parser(bundled_ids().collect::<Vec<_>>()),
            _ => arg,
        })
    });
    let mut command =
        clap::Command::new("quartet").version(env!("CARGO_PKG_VERSION")).subcommands(offered);
    // The generator panics if it cannot write, so it gets a writer that cannot fail.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "quartet", &mut script);
    out.write_all(&script)?;
    Ok(Status::Done)
}
