//! What signals do to us and to the programs that we start. A process inherits the signals that its parent ignored.

pub(crate) use system::*;

#[cfg(unix)]
mod system {
    use std::os::unix::process::CommandExt;
    use std::process::Command;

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

    pub fn endings() -> Vec<i32> {
        signal_hook::consts::TERM_SIGNALS.into()
    }
}
