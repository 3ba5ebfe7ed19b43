//! The command line: a file for each command, and what they share.

mod check;
mod completions;
mod console;
mod coverage;
mod descriptor;
mod destination;
mod draw;
mod expand;
mod explain;
mod export;
mod fmt;
mod generate;
mod graphviz;
mod import;
mod lifeline;
mod lsp;
mod memory;
mod minimize;
mod model_command;
mod new_suite;
mod options;
mod run;
mod simulate;
mod status;
mod supervisor;

use std::ffi::OsString;
use std::sync::atomic::AtomicBool;

use clap::{Parser, Subcommand};

use crate::diagnostic::{Code, Diagnostic};
use crate::formats::json;
use crate::signals;
use crate::source::Sources;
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
    /// Score suites by the single faults that they catch, and list those that they miss
    Coverage(coverage::Arguments),
    /// Write a complete suite
    Generate(generate::Arguments),
    /// Write a complete suite without the tests and tails that it does not need
    Minimize(minimize::Arguments),
    /// Show what the spec does in one test, and which combinations of faults the test catches
    Explain(explain::Arguments),
    /// Show what a spec does in some steps: its states, its timers and its outputs
    Simulate(simulate::Arguments),
    /// Turn a Mealy machine in Graphviz's DOT into a model
    Import(import::Arguments),
    /// Draw a spec, its faults, or a mutant that gets through a suite
    Draw(draw::Arguments),
    /// Write suites as JSON or CSV, for another harness
    Export(export::Arguments),
    /// Run suites against a real system, through an adapter
    Run(run::Arguments),
    /// Print the flat model that constants, families and shared statements stand for
    Expand(expand::Arguments),
    /// Rewrite files in the standard layout
    Fmt(fmt::Arguments),
    /// Serve an editor by the Language Server Protocol, on standard input and output
    Lsp(lsp::Arguments),
    /// Print a completion script for a shell
    Completions(completions::Arguments),
}

/// Runs the command that the process was given, and exits without freeing anything.
pub(crate) fn main(out_of_memory: &'static AtomicBool) -> ! {
    signals::prepare();
    let words: Vec<OsString> = std::env::args_os().collect();
    let parsed = Arguments::try_parse_from(&words);
    let colour = parsed.as_ref().map_or_else(|_| Colour::among(&words), |arguments| arguments.color);
    let console = Console::new(colour, out_of_memory);
    let status = match parsed.map(|arguments| arguments.command) {
        Ok(Command::Check(arguments)) => check::run(arguments, &console),
        Ok(Command::Coverage(arguments)) => coverage::run(arguments, &console),
        Ok(Command::Generate(arguments)) => generate::run(arguments, &console),
        Ok(Command::Minimize(arguments)) => minimize::run(arguments, &console),
        Ok(Command::Explain(arguments)) => explain::run(arguments, &console),
        Ok(Command::Simulate(arguments)) => simulate::run(arguments, &console),
        Ok(Command::Import(arguments)) => import::run(arguments, &console),
        Ok(Command::Draw(arguments)) => draw::run(arguments, &console),
        Ok(Command::Export(arguments)) => export::run(arguments, &console),
        Ok(Command::Run(arguments)) => run::run(arguments, &console),
        Ok(Command::Expand(arguments)) => expand::run(arguments, &console),
        Ok(Command::Fmt(arguments)) => fmt::run(arguments, &console),
        Ok(Command::Lsp(_)) => lsp::run(&console),
        Ok(Command::Completions(arguments)) => {
            completions::run(&arguments, <Arguments as clap::CommandFactory>::command(), &console)
        }
        Err(error) => answer_unparsed(&error, &words, &console),
    };
    std::process::exit(console.finish(status).code())
}

/// Prints the help, the version, or what is wrong with the arguments.
fn answer_unparsed(error: &clap::Error, words: &[OsString], console: &Console) -> Status {
    if !error.use_stderr() {
        console.out(&error.render().ansi().to_string());
        return Status::Success;
    }
    let has = |wanted: &str| words.iter().take_while(|&word| word != "--").any(|word| word == wanted);
    let as_json = || vec![json::Diagnostic::new(&usage(&error.render().to_string()), &Sources::default())];
    let prints_json = |word: &&OsString| ["check", "coverage", "run", "simulate"].iter().any(|name| *word == name);
    match words.iter().find(prints_json).filter(|_| has("--json")) {
        None => console.err(&error.render().ansi().to_string()),
        Some(command) if command == "check" => check::refuse_as_json(as_json(), console),
        Some(command) if command == "coverage" => coverage::refuse_as_json(as_json(), console),
        Some(command) if command == "simulate" => simulate::refuse_as_json(as_json(), console),
        Some(_) => run::refuse_as_json(as_json(), console),
    }
    Status::Invalid
}

/// `complaint` is clap's text.
fn usage(complaint: &str) -> Diagnostic {
    let first_paragraph = complaint.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
    let message = first_paragraph.lines().map(str::trim).collect::<Vec<_>>().join(" ");
    Diagnostic::new(Code::Usage, message).help("`--help` lists the command's arguments")
}
