//! `tfsmc completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Console, Status};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The shell that will read the script
    shell: Shell,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Status {
    // clap_complete panics on a failed write, so it gets a buffer and not a pipe.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut super::Arguments::command(), "tfsmc", &mut script);
    console.data(|out| out.write_all(&script));
    Status::Success
}
