//! The frame of a command that writes a suite. Nothing is written until the suite is known to be complete.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use same_file::Handle;

use super::destination::{Delivery, Destination, unwritable};
use super::model_command::{self, Failure};
use super::{Console, Status, descriptor};
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::lower::Program;
use crate::report::Generated;
use crate::selection::Refusal;
use crate::source::{FileId, MAX_FILE_BYTES};
use crate::syntax::{self, print};

/// Prints the suite that `work` makes from `file`, or writes it to `output`. Its summary goes to standard error.
pub(super) fn write(
    console: &Console,
    file: PathBuf,
    output: Option<PathBuf>,
    time_limit: Option<Duration>,
    work: impl FnOnce(&Program, &Budget) -> Result<(Generated, String), Failure> + Send + 'static,
) -> Status {
    let model = file.clone();
    let work = move |program: &Program, budget: &Budget| {
        let prepared = output.map(|path| prepare(&path, program)).transpose()?;
        let (suite, summary) = work(program, budget)?;
        let (text, destination) = match prepared {
            Some((destination, import)) => (suite.into_file(&import), Some(destination)),
            None => {
                refuse_mixed_encodings(&model, &suite.block)?;
                (suite.into_appendix(), None)
            }
        };
        refuse_unreadable(&text, program)?;
        Ok((Delivery { bytes: text.into(), destination }, summary))
    };
    let (delivery, summary) = match model_command::answer(console, file, time_limit, work) {
        Ok(answer) => answer,
        Err(status) => return status,
    };
    let status = delivery.make(console);
    if status == Status::Success && console.is_writing() {
        console.err(&(summary + "\n"));
    }
    status
}

/// The destination of `-o`, and the path by which it imports the model.
fn prepare(path: &Path, program: &Program) -> Result<(Destination, String), Refusal> {
    let destination =
        Destination::beside(path, &program.sources, "name another file, or append to the model with `>>`")?;
    let model = &program.sources[FileId::ROOT].path;
    if descriptor::is_named_by(model) || !model.is_file() {
        let refusal = unwritable(path, "it would import the model, which is not a file on the disk");
        return Err(refusal.help("give the model's own path, or leave out `-o`").into());
    }
    let import = destination.import_of(model).map_err(|error| unwritable(path, error))?;
    Ok((destination, import))
}

/// A suite that is written must open again, beside its model.
fn refuse_unreadable(text: &str, program: &Program) -> Result<(), Refusal> {
    let size = text.len() + program.sources.files().iter().map(|file| file.text.len()).sum::<usize>();
    // Without a member or an escape, each test that we add is a plain one.
    let is_plain =
        || program.specs.iter().all(|spec| spec.inputs.iter().chain(spec.outputs.iter()).all(print::is_plain));
    if (size <= MAX_FILE_BYTES && is_plain()) || syntax::opens(text, size) {
        return Ok(());
    }
    let refusal = Diagnostic::new(
        Code::LimitExceeded,
        format!("the suite takes {} MiB, and could not be read again", size >> 20),
    );
    Err(refusal
        .help("allow fewer faults, merge equivalent states, or give the inputs and outputs shorter, plain names")
        .into())
}

/// We print UTF-8, which `>> FILE` must not add to a model in another encoding.
fn refuse_mixed_encodings(model: &Path, block: &str) -> Result<(), Refusal> {
    let appending = Handle::stdout().is_ok_and(|out| Handle::from_path(model).is_ok_and(|model| model == out));
    let bytes = if appending { fs::read(model).unwrap_or_default() } else { Vec::new() };
    // UTF-16 has a zero byte in every ASCII character. Windows-1252 agrees with UTF-8 on ASCII.
    if bytes.contains(&0) || (!block.is_ascii() && str::from_utf8(&bytes).is_err()) {
        let refusal = unwritable(model, "it is not in UTF-8, and the suite is");
        return Err(refusal.help("save the model as UTF-8, or give the suite a file of its own with `-o`").into());
    }
    Ok(())
}
