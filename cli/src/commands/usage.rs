//! Reading the command line, and what is said when it asks for help or is wrong.

use std::{env, ffi::OsString, io, io::Write};

use clap::{
    CommandFactory, FromArgMatches,
    builder::Styles,
    error::{ContextKind, ContextValue, ErrorKind},
};

use super::Cli;
use crate::{
    system::{
        output::{self, Output},
        status::{Result, Status},
    },
    text::escape,
};

/// Does what the program's arguments say.
pub(crate) fn obey(out: &mut Output) -> Result {
    let words: Vec<OsString> = env::args_os().collect();
    let has_controls =
        words.iter().any(|word| word.to_string_lossy().contains(escape::is_unprintable));
    // clap quotes an argument as it is. With no colours of its own, every control is the user's.
    let styles = if has_controls { Styles::plain() } else { Styles::default() };
    let matches = Cli::command().styles(styles).try_get_matches_from(&words);
    let mut error = match matches.and_then(|matches| Cli::from_arg_matches(&matches)) {
        Ok(cli) => return cli.run(out),
        Err(error) => error,
    };
    if !error.use_stderr() {
        return Status::Done.despite(error.print().and_then(|()| io::stdout().flush()));
    }
    if is_unquoted_input(&error, &words) {
        let tip = "to give the input itself, put it in quotes after -e, as in -e '1 + 2'";
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    if has_controls {
        output::to_stderr(&escape::lines(error.render().ansi()).to_string());
    } else {
        // If standard error is broken, there is nowhere left to say so.
        let _ = error.print();
    }
    Ok(Status::Misuse)
}

/// Whether a command that has `-e` got a stray word that is no misspelt option, as in
/// `quartet parse arith 1 + 2`.
fn is_unquoted_input(error: &clap::Error, words: &[OsString]) -> bool {
    let Some(ContextValue::String(stray)) = error.get(ContextKind::InvalidArg) else {
        return false;
    };
    let is_option = stray.starts_with('-') && stray.contains(char::is_alphabetic);
    let program = Cli::command();
    let command = words.get(1).and_then(|name| program.find_subcommand(name));
    let mut options = command.into_iter().flat_map(clap::Command::get_arguments);
    error.kind() == ErrorKind::UnknownArgument
        && !is_option
        && options.any(|option| option.get_short() == Some('e'))
}
