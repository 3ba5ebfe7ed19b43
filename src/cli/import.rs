//! `tfsmc import`: a Mealy machine in DOT, as a model.

use std::path::PathBuf;

use clap::ValueHint;

use super::destination::{Delivery, Destination};
use super::supervisor::{Job, supervise};
use super::{Console, Status};
use crate::diagnostic::render_all;
use crate::import::{Import, import};
use crate::source::Disk;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A graph whose edges are labelled `input/output`
    #[arg(value_name = "FILE.dot", value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// Where a state lacks an input, answer this and stay in the state
    #[arg(long, value_name = "OUTPUT", allow_hyphen_values = true)]
    complete_with: Option<String>,
    /// Write a file, instead of printing
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
}

pub(super) fn run(Arguments { file, complete_with, output }: Arguments, console: &Console) -> Status {
    let work = move |job: &Job<Import>| {
        job.budget.report("reading", 0, 0);
        job.send(import(&file, &Disk, complete_with.as_deref()));
    };
    let mut found = None;
    if let Err(stop) = supervise(console, None, work, |import| found = Some(import)) {
        console.complain(&stop.diagnostic());
    }
    let Some(Import { sources, diagnostics, text }) = found else { return Status::Undecided };
    console.err(&render_all(&diagnostics, &sources, true));
    let Some(text) = text else { return Status::Invalid };
    match Destination::optional(output.as_deref(), &sources) {
        Ok(destination) => Delivery { bytes: text.into(), destination }.make(console),
        Err(refusal) => {
            console.complain(&refusal);
            Status::Invalid
        }
    }
}
