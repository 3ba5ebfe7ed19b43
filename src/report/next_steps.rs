//! The commands to run next on a suite, as they can be pasted into a shell.

use crate::diagnostic::{Diagnostic, printable};
use crate::lower::{Faults, Program, Suite};
use crate::source::FileId;

/// A suite, and the block that it is held against.
#[derive(Clone, Copy)]
pub(crate) struct NextSteps<'a> {
    pub program: &'a Program,
    pub suite: &'a Suite,
    pub faults: &'a Faults,
}

impl NextSteps<'_> {
    pub fn check(self) -> String {
        self.command("check", self.choice())
    }

    fn coverage(self) -> String {
        self.command("coverage", self.choice())
    }

    pub fn extend(self) -> String {
        self.command("generate", flag("extend", &self.suite.name))
    }

    /// Starts the help for an incomplete suite with the commands, so that the missing test stays last.
    pub fn offered_in(self, incomplete: Diagnostic) -> Diagnostic {
        let (coverage, extend) = (self.coverage(), self.extend());
        let add = incomplete.help.clone().unwrap_or_default();
        incomplete
            .help(format!("`{coverage}` scores the suite, and lists what it misses\n`{extend}` completes it\nor {add}"))
    }

    /// The flag that picks the suite, if it takes one.
    fn choice(self) -> String {
        let is_only = self.suite.is_own() && self.program.suites.iter().filter(|suite| suite.is_own()).count() == 1;
        if is_only { String::new() } else { flag("suite", &self.suite.name) }
    }

    fn command(self, name: &str, suite: String) -> String {
        let is_own = self.program.faults[self.suite.faults].name == self.faults.name;
        let faults = if is_own { String::new() } else { flag("faults", &self.faults.name) };
        let file = self.program.sources[FileId::ROOT].path.to_string_lossy();
        format!("tfsmc {name} {}{suite}{faults}", word(&file))
    }
}

fn flag(name: &str, value: &str) -> String {
    format!(" --{name}{}{}", if value.starts_with('-') { '=' } else { ' ' }, word(value))
}

fn word(text: &str) -> String {
    shlex::try_quote(&printable(text)).expect("a NUL is not printable").into_owned()
}
