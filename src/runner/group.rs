//! Each adapter leads a process group, so that what it starts can be ended with it. Only Unix has these.

pub(super) use system::*;

#[cfg(unix)]
mod system {
    use std::os::unix::process::CommandExt;
    use std::process::Command;

    pub fn isolate(command: &mut Command) {
        command.process_group(0);
        #[cfg(target_os = "linux")]
        die_with_us(command);
    }

    /// If we are killed outright, so is the adapter.
    #[cfg(target_os = "linux")]
    fn die_with_us(command: &mut Command) {
        let us = std::process::id();
        let arrange = move || {
            // SAFETY: this touches no memory.
            unsafe { libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong) };
            // That came too late if we are gone already.
            if std::os::unix::process::parent_id() == us { Ok(()) } else { Err(std::io::ErrorKind::Other.into()) }
        };
        // SAFETY: both calls may be made between `fork` and `exec`, and nothing is allocated.
        unsafe { command.pre_exec(arrange) };
    }

    pub fn ask_to_end(group: u32) {
        signal(group, libc::SIGTERM);
    }

    pub fn kill(group: u32) {
        signal(group, libc::SIGKILL);
    }

    pub fn is_gone(group: u32) -> bool {
        !signal(group, 0)
    }

    fn signal(group: u32, signal: libc::c_int) -> bool {
        // SAFETY: this touches no memory.
        unsafe { libc::killpg(group as libc::pid_t, signal) == 0 }
    }
}

#[cfg(not(unix))]
mod system {
    pub fn isolate(_: &mut std::process::Command) {}

    pub fn ask_to_end(_: u32) {}

    pub fn kill(_: u32) {}

    pub fn is_gone(_: u32) -> bool {
        true
    }
}
