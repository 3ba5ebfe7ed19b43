//! A Mealy machine in DOT, as a `.tfsm` file. `docs/dot.md` says which conventions are read.

mod labels;
mod lists;
mod mealy;
mod other_kinds;
mod print;
mod shared;
mod states;

use std::path::Path;

use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic, Log};
use crate::formats::dot;
use crate::lower;
use crate::source::{FileId, Loader, Origin, Overlay, Sources};

/// In MiB. A default label counts for each node or edge that has it.
const MAX_LABELS: usize = 64;

pub(crate) struct Import {
    pub sources: Sources,
    pub diagnostics: Vec<Diagnostic>,
    /// `None` if there is an error.
    pub text: Option<String>,
}

/// `filler` is the output of the loops that complete a partial machine.
pub(crate) fn import(path: &Path, loader: &dyn Loader, filler: Option<&str>) -> Import {
    let (mut sources, mut log) = (Sources::default(), Log::new(&Budget::default()));
    let text = convert(path, loader, filler, &mut sources, &mut log).unwrap_or_else(|error| {
        log.add(*error);
        None
    });
    Import { sources, diagnostics: log.finish(), text }
}

fn convert(
    path: &Path,
    loader: &dyn Loader,
    filler: Option<&str>,
    sources: &mut Sources,
    log: &mut Log,
) -> Result<Option<String>, Box<Diagnostic>> {
    lower::read_text((path, Origin::User), loader, &mut 0, sources, log)?;
    let graph = dot::parse(&sources[FileId::ROOT].text, log)?;
    if graph.label_bytes() > MAX_LABELS << 20 {
        let message = format!("the labels of this graph come to more than {MAX_LABELS} MiB");
        return Err(Diagnostic::new(Code::LimitExceeded, message).help("shorten the default labels").into());
    }
    let Some(mealy) = mealy::read(&graph, filler, log)? else { return Ok(None) };
    let text = print::file(&mealy, &print::spec_name(&graph, path));

    let files = Overlay::default().with(path, text.as_str());
    let program = lower::compile(path, &files, &Budget::default()).expect("the default budget never runs out");
    match program.diagnostics.into_iter().find(Diagnostic::is_error) {
        None => Ok(Some(text)),
        Some(error) => {
            let refusal = Diagnostic::new(Code::LimitExceeded, "this machine does not fit in a `.tfsm` file");
            Err(Diagnostic { help: error.help, ..refusal }.into())
        }
    }
}
