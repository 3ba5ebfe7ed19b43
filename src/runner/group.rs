//! Each adapter leads a process group, so that what it starts can be ended with it. Only Unix has these.

pub(super) use system::*;

#[cfg(unix)]
mod system {
    use std::os::unix::process::CommandExt;
    use std::process::Command;

    pub fn isolate(command: &mut Command) {
        // SAFETY: both calls may be made between `fork` and `exec`.
        let prepare = || unsafe {
            // We ignore this signal, and the adapter would inherit that.
            libc::signal(libc::SIGXFSZ, libc::SIG_DFL);
            // If we are killed outright, so is the adapter.
            #[cfg(target_os = "linux")]
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong);
            Ok(())
        };
        // SAFETY: see above.
        unsafe { command.process_group(0).pre_exec(prepare) };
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
