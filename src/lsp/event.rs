//! What the other threads send to the main one.

use lsp_server::{Message, RequestId};

use super::transport::Malformed;
use crate::diagnostic::Diagnostic;

pub(super) enum Event {
    Frame(Result<Message, Malformed>),
    EndOfInput,
    Verdict { job: u64, verdict: Verdict },
    Completed { job: u64, request: RequestId, completion: Completion },
}

/// The `test` statements that complete a suite, or why there are none.
pub(super) type Completion = Result<Vec<String>, Box<Diagnostic>>;

/// What there is to say about a suite that is not known to be complete.
pub(super) struct Verdict {
    /// An index into the program's suites.
    pub suite: usize,
    pub diagnostic: Diagnostic,
    /// The tests that complete it, if they were quick to find.
    pub completion: Option<Vec<String>>,
}
