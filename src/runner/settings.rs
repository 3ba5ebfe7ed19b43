//! How a run talks to its adapters.

use std::ffi::OsString;
use std::time::Duration;

/// How often a thread that waits looks up.
pub(super) const TICK: Duration = Duration::from_millis(20);

pub(crate) struct Settings {
    /// The program and its arguments.
    pub command: Vec<OsString>,
    pub jobs: usize,
    pub reply_timeout: Duration,
    /// How many more attempts a test gets when its timing slips.
    pub retries: u32,
    /// How many runs may go into making a failure shorter, if any.
    pub shrink: Option<u32>,
}
