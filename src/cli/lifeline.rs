//! Ends a program, and all that it started, when we end in any way.
//!
//! No handler of ours runs on SIGKILL, but the system does close our pipes. So a shell leads the program's process
//! group, waits for the end of a pipe that only we hold, and then kills the group.

use std::process::{Child, Command};

/// Dropping it kills the group too.
pub(super) struct Lifeline(Option<Child>);

impl Lifeline {
    /// Ties a program that is about to be started. Without a Unix shell, it runs untied.
    pub fn tie(program: &mut Command) -> Self {
        Self(watch(program))
    }
}

impl Drop for Lifeline {
    fn drop(&mut self) {
        // This closes the pipe first.
        let _ = self.0.as_mut().map(Child::wait);
    }
}

#[cfg(unix)]
fn watch(program: &mut Command) -> Option<Child> {
    use std::os::unix::process::CommandExt;
    use std::process::Stdio;

    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", "read line; kill -s KILL 0"]).env_clear().process_group(0);
    let shell = shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().ok()?;
    program.process_group(shell.id() as i32);
    Some(shell)
}

#[cfg(not(unix))]
fn watch(_: &mut Command) -> Option<Child> {
    None
}
