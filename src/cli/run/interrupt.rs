//! Ctrl-C and its like stop a run in good order.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use signal_hook::consts::TERM_SIGNALS;
use signal_hook::flag;

pub(super) struct Interrupt {
    pub stop: Arc<AtomicBool>,
    signal: Arc<AtomicUsize>,
    is_released: Arc<AtomicBool>,
}

impl Interrupt {
    /// From now on the signals only raise `stop`.
    pub fn catch() -> Self {
        let interrupt = Self { stop: Arc::default(), signal: Arc::default(), is_released: Arc::default() };
        for signal in TERM_SIGNALS.iter().copied().chain(hangup()) {
            let _ = flag::register_conditional_default(signal, interrupt.is_released.clone());
            let _ = flag::register_usize(signal, interrupt.signal.clone(), signal as usize);
            let _ = flag::register(signal, interrupt.stop.clone());
        }
        interrupt
    }

    /// From now on they end us at once.
    pub fn release(&self) {
        self.is_released.store(true, Ordering::SeqCst);
    }

    pub fn signal(&self) -> Option<i32> {
        Some(self.signal.load(Ordering::Relaxed) as i32).filter(|&signal| signal != 0)
    }
}

/// Unless it is ignored, as under `nohup`.
#[cfg(unix)]
fn hangup() -> Option<i32> {
    // SAFETY: zeros are a valid `sigaction`, and without a new one the call only reads.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGHUP, std::ptr::null(), &mut action);
        (action.sa_sigaction != libc::SIG_IGN).then_some(libc::SIGHUP)
    }
}

#[cfg(not(unix))]
fn hangup() -> Option<i32> {
    None
}
