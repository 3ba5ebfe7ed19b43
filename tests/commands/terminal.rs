//! Colour, progress, completions, and output that cannot be delivered.

use crate::project::{GOOD, Outcome, Project, WEAK};

#[test]
fn colour_is_off_in_a_pipe_unless_asked_for() {
    let project = Project::lamp(WEAK);
    for arguments in ["check lamp.tfsm", "check missing.tfsm", "check --unknown", "--help"] {
        let has_colour = |flags: &str| {
            let outcome = project.run(&format!("{flags} {arguments}"));
            (outcome.stdout + &outcome.stderr).contains("\x1b[")
        };
        assert_eq!(["", "--color never", "--color=always"].map(has_colour), [false, false, true], "{arguments}");
    }
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        assert!(Project::new().run(&format!("completions {shell}")).exits(0).stdout.contains("time-limit"));
    }
}

#[test]
fn no_command_is_a_usage_error_that_shows_the_help() {
    assert!(Project::new().run("").exits(2).prints("").stderr.contains("Exit codes:"));
}

#[test]
fn a_closed_pipe_changes_no_exit_code() {
    let project = Project::lamp(&format!("{GOOD}{WEAK}"));
    for (arguments, code) in [
        ("check lamp.tfsm", 1),
        ("check lamp.tfsm --json", 1),
        ("check missing.tfsm", 2),
        ("generate lamp.tfsm --faults Early", 0),
        ("completions bash", 0),
        ("--help", 0),
    ] {
        let closed = || std::io::pipe().unwrap().1;
        Outcome::of(project.command(arguments).stdout(closed()).stderr(closed())).exits(code);
    }
}

#[cfg(target_os = "linux")]
pub mod linux {
    use std::fs::File;
    use std::io::Read;
    use std::os::fd::FromRawFd;
    use std::process::Command;
    use std::ptr::{null, null_mut};

    use super::*;

    #[test]
    fn a_full_disk_is_an_error() {
        let project = Project::lamp(GOOD);
        for arguments in ["check lamp.tfsm", "check lamp.tfsm --json", "generate lamp.tfsm --faults Early"] {
            let full = File::options().write(true).open("/dev/full").unwrap();
            let outcome = Outcome::of(project.command(arguments).stdout(full)).exits(2);
            assert!(outcome.stderr.starts_with("error[unwritable]: cannot write to standard output: "));
        }
    }

    /// What a terminal on standard error is sent.
    pub fn on_terminal(mut command: Command) -> String {
        let (mut screen, mut device) = (0, 0);
        let size = libc::winsize { ws_row: 24, ws_col: 80, ws_xpixel: 0, ws_ypixel: 0 };
        // SAFETY: the pointers are valid or null, and nothing else owns the two new descriptors.
        let (mut screen, device) = unsafe {
            assert_eq!(libc::openpty(&mut screen, &mut device, null_mut(), null(), &size), 0);
            (File::from_raw_fd(screen), File::from_raw_fd(device))
        };
        // A copy is closed when another test starts a program, and the original would not be.
        command.stderr(device.try_clone().unwrap());
        drop(device);
        let mut child = command.spawn().unwrap();
        drop(command);
        let mut shown = Vec::new();
        // A terminal with no writer left gives an error in place of an end.
        let _ = screen.read_to_end(&mut shown);
        child.wait().unwrap();
        String::from_utf8(shown).unwrap()
    }

    #[test]
    fn a_terminal_gets_colour_unless_told_otherwise() {
        let project = Project::new();
        let mut plain = project.command("check missing.tfsm");
        plain.env("NO_COLOR", "1");
        let commands = [project.command("check missing.tfsm"), plain, project.command("check x --color never")];
        assert_eq!(commands.map(|command| on_terminal(command).contains("\x1b[")), [true, false, false]);
    }

    #[test]
    fn a_long_run_shows_progress_and_then_clears_it() {
        let project = Project::new().file("m.tfsm", crate::limits::hopeless());
        let shown = on_terminal(project.command("generate m.tfsm --engine combs --time-limit 1.8 --color never"));
        assert!(shown.contains("[1s] ") && !shown.contains("[0s] "), "{shown:?}");
        assert!(shown.contains("\x1b[2Kwarning[undecided]"), "{shown:?}");
    }
}
