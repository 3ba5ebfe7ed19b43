//! The editor's process. When it dies our input need not end, since a child of its own may still hold the pipe.

pub(super) struct Parent(i32);

impl Parent {
    /// `None` for a process that cannot be seen even now, as from inside a container. The editor has just spoken, so
    /// that is no reason to end.
    pub fn find(id: i64) -> Option<Self> {
        i32::try_from(id).ok().filter(|&id| id > 0 && exists(id)).map(Self)
    }

    pub fn has_ended(&self) -> bool {
        !exists(self.0) || (cfg!(target_os = "linux") && is_zombie(self.0))
    }
}

#[cfg(unix)]
fn exists(id: i32) -> bool {
    // SAFETY: signal 0 is not sent, and the call touches no memory.
    let is_ours = unsafe { libc::kill(id, 0) } == 0;
    is_ours || std::io::Error::last_os_error().raw_os_error() == Some(libc::EPERM)
}

/// Elsewhere no process is watched.
#[cfg(not(unix))]
fn exists(_: i32) -> bool {
    false
}

/// Whether a process has ended, and is only waiting for its own parent to notice. The state is that of its first
/// thread, which others may outlive.
fn is_zombie(id: i32) -> bool {
    let status = std::fs::read(format!("/proc/{id}/status")).unwrap_or_default();
    let status = String::from_utf8_lossy(&status);
    status.contains("\nState:\tZ") && status.contains("\nThreads:\t1\n")
}
