//! `tfsmc expand`: the flat model that a file's shorthand stands for.

use std::path::PathBuf;

use clap::ValueHint;

use super::destination::{Delivery, Destination};
use super::model_command::{self, Failure};
use super::{Console, Status};
use crate::diagnostic::{Code, Diagnostic, Stop};
use crate::lower::flat_model;
use crate::source::MAX_FILE_BYTES;
use crate::syntax::format::format;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The model
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// Write a file, instead of printing
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
}

pub(super) fn run(Arguments { file, output }: Arguments, console: &Console) -> Status {
    let answer = model_command::answer(console, file, None, move |program, budget| {
        let destination = Destination::optional(output.as_deref(), &program.sources)?;
        let text = match flat_model(program, budget) {
            Err(Stop::Budget(limit)) => return Err(limit.into()),
            text => text.ok(),
        };
        let fits = |text: &String| text.len() <= MAX_FILE_BYTES;
        let text = text.filter(fits).and_then(|text| format(&text)).filter(fits).ok_or_else(too_large)?;
        Ok(Delivery { bytes: text.into(), destination })
    });
    answer.map_or_else(|status| status, |delivery| delivery.make(console))
}

fn too_large() -> Failure {
    let help =
        format!("a file may hold {} MiB; use smaller families, or check the model as it is", MAX_FILE_BYTES >> 20);
    Failure::Refused(
        Diagnostic::new(Code::LimitExceeded, "the flat model is too large to be read back").help(help).into(),
    )
}
