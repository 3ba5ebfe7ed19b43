//! `tfsmc completions`.

use clap_complete::Shell;

use super::{Console, Status};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The shell that will read the script
    shell: Shell,
}

pub(super) fn run(arguments: &Arguments, mut program: clap::Command, console: &Console) -> Status {
    // clap_complete panics on a failed write, so it gets a buffer and not a pipe.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut program, "tfsmc", &mut script);
    console.data(|out| out.write_all(&script));
    Status::Success
}
