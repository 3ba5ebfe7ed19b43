//! `tfsmc import`: a Mealy machine in DOT, as a model.

use std::path::PathBuf;

use clap::ValueHint;

use super::destination::{Delivery, Destination};
use super::supervisor::{Job, supervise};
use super::{Console, Status};
use crate::diagnostic::render_all;
use crate::import::{Import, Options, import};
use crate::source::Disk;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A graph whose edges are labelled `input/output`, with LearnLib's local timers or without
    #[arg(value_name = "FILE.dot", value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// Where a state lacks an input, answer this and stay in the state; with local timers the default is `void`
    #[arg(long, value_name = "OUTPUT", allow_hyphen_values = true)]
    complete_with: Option<String>,
    /// Merge equivalent states and drop unreachable ones. This narrows the faults that `chaos` covers, to
    /// implementations with no more states than are left
    #[arg(long)]
    reduce: bool,
    /// Write a file, instead of printing
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
}

pub(super) fn run(Arguments { file, complete_with, reduce, output }: Arguments, console: &Console) -> Status {
    let work = move |job: &Job<Import>| {
        job.budget.report("reading", 0, 0);
        job.send(import(&file, &Disk, Options { filler: complete_with.as_deref(), reduce }));
    };
    let mut found = None;
    if let Err(stop) = supervise(console, None, work, |import| found = Some(import)) {
        console.complain(&stop.diagnostic());
    }
    let Some(Import { sources, diagnostics, text, reduction }) = found else { return Status::Undecided };
    console.err(&render_all(&diagnostics, &sources, true));
    let Some(text) = text else { return Status::Invalid };
    console.err(&reduction);
    match Destination::optional(output.as_deref(), &sources) {
        Ok(destination) => Delivery { bytes: text.into(), destination }.make(console),
        Err(refusal) => {
            console.complain(&refusal);
            Status::Invalid
        }
    }
}
