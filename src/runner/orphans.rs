//! Processes that left an adapter's group, as a daemon does. Linux can hand them to us when their parents are gone.

#[cfg(target_os = "linux")]
pub(super) use linux::Orphans;

#[cfg(not(target_os = "linux"))]
pub(super) struct Orphans;

#[cfg(not(target_os = "linux"))]
impl Orphans {
    pub fn adopt() -> Self {
        Self
    }

    pub fn spare(&mut self, _: u32) {}

    pub fn bury(&self) {}
}

#[cfg(target_os = "linux")]
mod linux {
    use std::time::Duration;
    use std::{fs, mem, ptr};

    use libc::pid_t;

    use crate::runner::process::within;

    /// How long they have to end when asked, and again when killed.
    const GRACE: Duration = Duration::from_millis(500);

    /// Dropping it ends them all.
    pub(crate) struct Orphans {
        /// Children that we had before the run, from a shell that became us.
        inherited: Vec<pid_t>,
        adapters: Vec<pid_t>,
    }

    impl Orphans {
        pub fn adopt() -> Self {
            // SAFETY: this touches no memory.
            unsafe { libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1 as libc::c_ulong) };
            Self { inherited: children(), adapters: Vec::new() }
        }

        /// An adapter's own thread wants its exit status.
        pub fn spare(&mut self, adapter: u32) {
            self.adapters.push(adapter as pid_t);
        }

        /// Collects those that have exited, as `init` would.
        pub fn bury(&self) {
            while let Some(child) = exited_child().filter(|child| !self.adapters.contains(child)) {
                // SAFETY: a null status is allowed.
                unsafe { libc::waitpid(child, ptr::null_mut(), libc::WNOHANG) };
            }
        }
    }

    impl Drop for Orphans {
        /// The end of one may bring us its children, so this goes on until there are none.
        fn drop(&mut self) {
            self.adapters.clear();
            for signal in [libc::SIGTERM, libc::SIGKILL] {
                let mut told = Vec::new();
                within(GRACE, || {
                    self.bury();
                    let left: Vec<_> = children().into_iter().filter(|child| !self.inherited.contains(child)).collect();
                    for &child in left.iter().filter(|child| !told.contains(*child)) {
                        // SAFETY: this touches no memory, and a child's number is not reused before we collect it.
                        unsafe { libc::kill(child, signal) };
                    }
                    told = left;
                    told.is_empty()
                });
            }
        }
    }

    /// One that has exited, which stays to be collected.
    fn exited_child() -> Option<pid_t> {
        // SAFETY: zeros are a valid `siginfo_t`, and its process stays zero if no child has exited.
        unsafe {
            let mut info: libc::siginfo_t = mem::zeroed();
            libc::waitid(libc::P_ALL, 0, &mut info, libc::WEXITED | libc::WNOHANG | libc::WNOWAIT);
            Some(info.si_pid()).filter(|&child| child != 0)
        }
    }

    fn children() -> Vec<pid_t> {
        let is_ours = |process: &pid_t| {
            let stat = fs::read(format!("/proc/{process}/stat")).unwrap_or_default();
            let stat = String::from_utf8_lossy(&stat);
            // The name, in brackets, is followed by the state and the parent.
            let parent = stat.rsplit_once(')').and_then(|(_, rest)| rest.split_whitespace().nth(1)?.parse().ok());
            parent == Some(std::process::id())
        };
        let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
        entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok()).filter(is_ours).collect()
    }
}
