//! What signals do to us and to the programs that we start. A process inherits the signals that its parent ignored.

pub(crate) use system::*;

#[cfg(unix)]
mod system {
    use std::os::unix::process::CommandExt;
    use std::process::Command;
    use std::sync::atomic::{AtomicI32, Ordering};

    /// To be called before anything is written or started.
    pub fn prepare() {
        // SAFETY: neither call installs a handler.
        unsafe {
            // Past `ulimit -f` a write should fail as on a full disk, and not kill us beside a half-written draft.
            libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
            // While this is ignored, the system discards our children's exit statuses, and a wait for one fails.
            libc::signal(libc::SIGCHLD, libc::SIG_DFL);
        }
    }

    /// Keeps a child from ignoring the signal that we ignore for our own sake, and the one that we end it with.
    pub fn restore_in(child: &mut Command) {
        let restore = || {
            for signal in [libc::SIGXFSZ, libc::SIGTERM] {
                // SAFETY: this installs no handler.
                unsafe { libc::signal(signal, libc::SIG_DFL) };
            }
            Ok(())
        };
        // SAFETY: `signal` may be called between `fork` and `exec`.
        unsafe { child.pre_exec(restore) };
    }

    /// The signals that ask us to end, but for those that our parent ignored: `nohup` does so with SIGHUP, and a shell
    /// with SIGINT and SIGQUIT for a job in the background.
    pub fn endings() -> Vec<i32> {
        [libc::SIGTERM, libc::SIGQUIT, libc::SIGINT, libc::SIGHUP].into_iter().filter(|&it| !is_ignored(it)).collect()
    }

    /// Does work that must not be left half done, and that cannot block. A signal that asks us to end acts after it.
    pub fn held_back<T>(work: impl FnOnce() -> T) -> T {
        static CAUGHT: AtomicI32 = AtomicI32::new(0);
        extern "C" fn catch(signal: i32) {
            CAUGHT.store(signal, Ordering::SeqCst);
        }
        // SAFETY: zeros are a valid `sigaction`, and the handler only stores a number.
        let swap = |signal| unsafe {
            let (mut new, mut old): (libc::sigaction, libc::sigaction) = std::mem::zeroed();
            (new.sa_sigaction, new.sa_flags) = (catch as *const () as libc::sighandler_t, libc::SA_RESTART);
            libc::sigaction(signal, &new, &mut old);
            (signal, old)
        };
        let before: Vec<_> = endings().into_iter().map(swap).collect();
        let result = work();
        for (signal, action) in before {
            // SAFETY: this puts back what was there.
            unsafe { libc::sigaction(signal, &action, std::ptr::null_mut()) };
        }
        if let caught @ 1.. = CAUGHT.swap(0, Ordering::SeqCst) {
            // SAFETY: this touches no memory.
            unsafe { libc::raise(caught) };
        }
        result
    }

    fn is_ignored(signal: i32) -> bool {
        // SAFETY: zeros are a valid `sigaction`, and without a new one the call only reads.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &mut action);
            action.sa_sigaction == libc::SIG_IGN
        }
    }
}

#[cfg(not(unix))]
mod system {
    pub fn prepare() {}

    pub fn restore_in(_: &mut std::process::Command) {}

    pub fn held_back<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    pub fn endings() -> Vec<i32> {
        signal_hook::consts::TERM_SIGNALS.into()
    }
}
