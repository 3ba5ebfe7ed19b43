//! One run of the program, measured from outside.

use std::process::{Child, Command, ExitStatus};
use std::time::Instant;

#[derive(Clone, Copy)]
pub struct Run {
    pub status: ExitStatus,
    pub seconds: f64,
    /// The peak resident set, where the system tells it.
    pub megabytes: Option<f64>,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let start = Instant::now();
        let (status, megabytes) = wait(command.spawn().expect("tfsmc starts"));
        Self { status, seconds: start.elapsed().as_secs_f64(), megabytes }
    }

    pub fn is_decided(self) -> bool {
        matches!(self.status.code(), Some(0 | 1))
    }

    /// The time, and what went wrong if anything did.
    pub fn time(self) -> String {
        let time = crate::table::seconds(self.seconds);
        match self.status.code() {
            Some(0) => time,
            Some(1) => format!("{time}, INCOMPLETE"),
            Some(3) => format!("> {time}"),
            _ => format!("FAILED, {}", self.status),
        }
    }

    pub fn memory(self) -> String {
        self.megabytes.map_or(String::new(), |megabytes| format!("{megabytes:.0} MB"))
    }
}

/// A child's peak starts from its parent's, so the benchmark itself holds nothing large.
#[cfg(unix)]
fn wait(child: Child) -> (ExitStatus, Option<f64>) {
    use std::os::unix::process::ExitStatusExt;
    // SAFETY: `rusage` is plain numbers, for which zero is valid.
    let (mut status, mut usage) = (0, unsafe { std::mem::zeroed::<libc::rusage>() });
    // SAFETY: both pointers are valid to write to, and nothing else waits for this child.
    let reaped = unsafe { libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage) };
    assert!(reaped > 0, "cannot wait for tfsmc: {}", std::io::Error::last_os_error());
    let unit = if cfg!(target_os = "macos") { 1.0 } else { 1024.0 };
    (ExitStatus::from_raw(status), Some(usage.ru_maxrss as f64 * unit / 1e6))
}

#[cfg(not(unix))]
fn wait(mut child: Child) -> (ExitStatus, Option<f64>) {
    (child.wait().expect("tfsmc can be waited for"), None)
}
