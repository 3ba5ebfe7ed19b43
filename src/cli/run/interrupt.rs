//! Ctrl-C and its like stop a run in good order.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use signal_hook::flag;

use crate::signals;

pub(super) struct Interrupt {
    pub stop: Arc<AtomicBool>,
    signal: Arc<AtomicUsize>,
    is_released: Arc<AtomicBool>,
}

impl Interrupt {
    /// From now on the signals only raise `stop`.
    pub fn catch() -> Self {
        let interrupt = Self { stop: Arc::default(), signal: Arc::default(), is_released: Arc::default() };
        for signal in signals::endings() {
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
