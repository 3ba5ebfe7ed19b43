//! `tfsmc lsp`: the language server, with an eye on memory.

use super::memory::Gauge;
use super::{Console, Status};
use crate::lsp::{self, Ending, Memory};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Changes nothing; some editors add it
    #[arg(long)]
    stdio: bool,
}

pub(super) fn run(console: &Console) -> Status {
    let mut gauge = Gauge::default();
    let memory = || match console.out_of_memory() {
        true => Memory::Gone,
        false if gauge.is_low() => Memory::Low,
        false => Memory::Enough,
    };
    match lsp::serve(memory) {
        Ending::AfterShutdown => Status::Success,
        // The protocol asks for exit code 1.
        Ending::Abrupt => Status::Incomplete,
        Ending::OutOfMemory => {
            console.err("error: the language server ran out of memory; lower its `timeLimit` option\n");
            Status::Undecided
        }
    }
}
