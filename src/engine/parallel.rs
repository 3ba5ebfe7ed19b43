//! Two jobs on two cores.

use std::sync::{Mutex, PoisonError};

/// Eight times the default, for the searches that recurse once for each word of a cover.
const STACK_BYTES: usize = 16 << 20;

/// The results of both jobs. If no thread can be had they run in turn, with the same results.
pub(crate) fn both<A, B: Send>(first: impl FnOnce() -> A, second: impl FnOnce() -> B + Send) -> (A, B) {
    let second = Mutex::new(Some(second));
    let run_second = || second.lock().unwrap_or_else(PoisonError::into_inner).take().map(|job| job());
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, run_second);
        let first = first();
        let second = match thread {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => run_second(),
        };
        (first, second.expect("the second job runs once"))
    })
}
