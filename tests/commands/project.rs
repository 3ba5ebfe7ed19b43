//! A temporary folder to run the program in.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

/// A spec and two fault domains, each with one mutant.
pub const LAMP: &str = "\
spec Lamp {
    inputs press
    outputs lit, dark
    initial state Off { on press / lit -> On }
    state On {
        on press / dark -> Off
        after 3s -> Off
    }
}
faults Early for Lamp { timeout in On shift -1s }
faults Stuck for Lamp { output in On }
";

pub const GOOD: &str = "suite Good for Stuck { test twice: press, press }\n";
pub const GOOD_LINE: &str = "suite `Good` is complete for `Stuck` (1 mutant): 1 test, 2 inputs, no waiting\n";
pub const WEAK: &str = "suite Weak for Stuck { test once: press }\n";

pub struct Project(TempDir);

impl Project {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// `lamp.tfsm`, with more text after [`LAMP`].
    pub fn lamp(more: &str) -> Self {
        Self::new().file("lamp.tfsm", format!("{LAMP}{more}"))
    }

    /// A copy of `examples/`.
    pub fn examples() -> Self {
        let entries = walkdir::WalkDir::new(repository("examples")).into_iter().map(|entry| entry.unwrap().into_path());
        entries.filter(|path| path.is_file()).fold(Self::new(), |project, path| {
            project.file(path.strip_prefix(repository("")).unwrap().to_str().unwrap(), fs::read(&path).unwrap())
        })
    }

    pub fn file(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Opens a file as `>>` does.
    pub fn appending(&self, name: &str) -> fs::File {
        fs::File::options().create(true).append(true).open(self.path(name)).unwrap()
    }

    /// The program with these arguments, split as a shell would.
    pub fn command(&self, arguments: &str) -> Command {
        self.program(env!("CARGO_BIN_EXE_tfsmc"), arguments)
    }

    pub fn program(&self, program: &str, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command.args(shlex::split(arguments).unwrap()).current_dir(self.0.path()).env("TERM", "xterm");
        for variable in ["NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE"] {
            command.env_remove(variable);
        }
        command
    }

    pub fn run(&self, arguments: &str) -> Outcome {
        Outcome::of(&mut self.command(arguments))
    }
}

pub fn repository(path: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(path)
}

#[derive(Debug)]
pub struct Outcome {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let outcome = Self { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) };
        // A panic exits as "undecided", which some tests expect for a better reason.
        assert!(!outcome.stderr.contains("panicked"), "{}", outcome.stderr);
        outcome
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "\n{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn prints(self, stdout: &str) -> Self {
        assert_eq!(self.stdout, stdout);
        self
    }

    #[track_caller]
    pub fn says(self, stderr: &str) -> Self {
        assert_eq!(self.stderr, stderr);
        self
    }

    /// The one object that `--json` prints, with nothing beside it.
    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.says("").stdout).unwrap()
    }
}

/// Gives the program a resource limit, as `ulimit` does.
#[cfg(target_os = "linux")]
pub fn limited(mut command: Command, resource: impl Into<i64>, amount: libc::rlim_t) -> Outcome {
    use std::os::unix::process::CommandExt;
    let (resource, limit) = (resource.into(), libc::rlimit { rlim_cur: amount, rlim_max: amount });
    // SAFETY: `setrlimit` may be called between `fork` and `exec`.
    unsafe {
        command.pre_exec(move || match libc::setrlimit(resource as _, &limit) {
            0 => Ok(()),
            _ => Err(std::io::Error::last_os_error()),
        })
    };
    Outcome::of(&mut command)
}
