//! The command line: a file for each command, and what they share.

mod check;
mod completions;
mod console;
mod destination;
mod explain;
mod fmt;
mod generate;
mod lsp;
mod memory;
mod minimize;
mod new_suite;
mod one_file;
mod options;
mod status;
mod supervisor;

use std::ffi::OsString;
use std::sync::atomic::AtomicBool;

use clap::{Parser, Subcommand};

use console::{Colour, Console};
use status::Status;

/// Proves that a test suite catches every faulty implementation of a state machine with timeouts, or writes one that
/// does.
#[derive(Parser)]
#[command(name = "tfsmc", version, after_help = status::HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// When to use colour
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    color: Colour,
}

#[derive(Subcommand)]
enum Command {
    /// Report mistakes in models, and verify that their suites are complete
    Check(check::Arguments),
    /// Write a complete suite
    Generate(generate::Arguments),
    /// Write a complete suite without the tests and tails that it does not need
    Minimize(minimize::Arguments),
    /// Show what the spec does in one test, and which combinations of faults the test catches
    Explain(explain::Arguments),
    /// Rewrite files in the standard layout
    Fmt(fmt::Arguments),
    /// Serve an editor by the Language Server Protocol, on standard input and output
    Lsp(lsp::Arguments),
    /// Print a completion script for a shell
    Completions(completions::Arguments),
}

/// Runs the command that the process was given, and exits without freeing anything.
pub(crate) fn main(out_of_memory: &'static AtomicBool) -> ! {
    // Past `ulimit -f` a write should fail as on a full disk, and not kill us beside a half-written draft.
    #[cfg(unix)]
    // SAFETY: ignoring a signal installs no handler.
    unsafe {
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN)
    };
    let words: Vec<OsString> = std::env::args_os().collect();
    let parsed = Arguments::try_parse_from(&words);
    let colour = parsed.as_ref().map_or_else(|_| Colour::among(&words), |arguments| arguments.color);
    let console = Console::new(colour, out_of_memory);
    let status = match parsed.map(|arguments| arguments.command) {
        Ok(Command::Check(arguments)) => check::run(arguments, &console),
        Ok(Command::Generate(arguments)) => generate::run(arguments, &console),
        Ok(Command::Minimize(arguments)) => minimize::run(arguments, &console),
        Ok(Command::Explain(arguments)) => explain::run(arguments, &console),
        Ok(Command::Fmt(arguments)) => fmt::run(arguments, &console),
        Ok(Command::Lsp(_)) => lsp::run(&console),
        Ok(Command::Completions(arguments)) => completions::run(&arguments, &console),
        Err(error) => answer_unparsed(&error, &words, &console),
    };
    std::process::exit(console.finish(status) as i32)
}

/// Prints the help, the version, or what is wrong with the arguments.
fn answer_unparsed(error: &clap::Error, words: &[OsString], console: &Console) -> Status {
    if !error.use_stderr() {
        console.out(&error.render().ansi().to_string());
        return Status::Success;
    }
    let has = |wanted: &str| words.iter().take_while(|&word| word != "--").any(|word| word == wanted);
    if has("check") && has("--json") {
        check::refuse_as_json(&error.render().to_string(), console);
    } else {
        console.err(&error.render().ansi().to_string());
    }
    Status::Invalid
}
