//! A bug in one answer must not end the server.

use std::panic::{self, AssertUnwindSafe};

use lsp_server::{ErrorCode, ResponseError};

use super::transport;

/// Turns a panic into an error. Its own message has gone to standard error by then.
pub(super) fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, ResponseError> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|_| {
        transport::error(ErrorCode::InternalError, "this is a bug in tfsmc; please report it, with the model")
    })
}
