//! A Mealy machine in DOT, as a `.tfsm` file. `docs/dot.md` says which conventions are read.

mod arrow;
mod drawn;
mod edges;
mod file;
mod input_lists;
mod labels;
mod local;
mod mealy;
mod merging;
mod not_mealy;
mod print;
mod redundancy;
mod states;
mod table;
mod timing;
mod tolerances;
mod transition_lists;

use std::path::Path;

use self::labels::Dialect;
use self::redundancy::Redundancy;
use self::table::Gaps;
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic, Log};
use crate::lower;
use crate::source::{Loader, Overlay, Sources};

#[derive(Clone, Copy)]
pub(crate) struct Options<'a> {
    /// The output of the loops that complete a partial machine.
    pub filler: Option<&'a str>,
    /// Whether to merge equivalent states and drop unreachable ones.
    pub reduce: bool,
}

#[derive(Default)]
pub(crate) struct Import {
    pub sources: Sources,
    pub diagnostics: Vec<Diagnostic>,
    /// `None` if there is an error.
    pub text: Option<String>,
    /// Lines that say which states were merged or dropped.
    pub reduction: String,
}

pub(crate) fn import(path: &Path, loader: &dyn Loader, options: Options) -> Import {
    let (mut import, mut log) = (Import::default(), Log::new(&Budget::default()));
    import.convert(path, loader, options, &mut log).unwrap_or_else(|error| log.add(*error));
    Import { diagnostics: log.finish(), ..import }
}

impl Import {
    fn convert(
        &mut self,
        path: &Path,
        loader: &dyn Loader,
        options: Options,
        log: &mut Log,
    ) -> Result<(), Box<Diagnostic>> {
        let graph = file::read(path, loader, &mut self.sources, log)?;
        let gaps = Gaps { filler: options.filler, only_reachable: options.reduce };
        let Some(mut mealy) = mealy::read(&graph, gaps, log)? else { return Ok(()) };
        if options.reduce {
            let redundancy = Redundancy::of(&mealy);
            self.reduction = redundancy.account(&mealy.states);
            mealy = redundancy.remove(mealy);
        } else if !Dialect::of(&graph).quotes {
            // A spec that we drew has had these warnings.
            Redundancy::of(&mealy).warn(&mealy.states, log);
        }
        let text = print::file(&mealy, &print::spec_name(&graph, path));

        let files = Overlay::default().with(path, text.as_str());
        let program = lower::compile(path, &files, &Budget::default()).expect("the default budget never runs out");
        if let Some(error) = program.diagnostics.into_iter().find(Diagnostic::is_error) {
            let refusal = Diagnostic::new(Code::LimitExceeded, "this machine does not fit in a `.tfsm` file");
            return Err(Diagnostic { help: error.help, ..refusal }.into());
        }
        self.text = Some(text);
        Ok(())
    }
}
