//! A line of `commands.txt`.

use std::fs::File;
use std::path::Path;
use std::process::Command;

/// What a command prints or writes, which decides how far it may change.
#[derive(Clone, Copy)]
pub enum Output {
    Exact,
    Json,
    Suite,
    Model,
    Picture,
    Junit,
    Prose,
}

pub struct Case {
    pub line: String,
    pub words: Vec<String>,
}

impl Case {
    pub fn new(line: &str) -> Self {
        Self { line: line.to_owned(), words: shlex::split(line).unwrap() }
    }

    fn has(&self, flag: &str) -> bool {
        self.words.iter().any(|word| word == flag)
    }

    /// The word after a flag.
    pub fn value(&self, flag: &str) -> Option<&str> {
        self.words.windows(2).find(|pair| pair[0] == flag).map(|pair| pair[1].as_str())
    }

    pub fn output(&self) -> Output {
        match self.words[0].as_str() {
            _ if self.has("--json") => Output::Json,
            "export" if self.words.iter().any(|word| word.ends_with("csv")) => Output::Exact,
            "export" => Output::Json,
            "generate" | "minimize" => Output::Suite,
            "import" => Output::Model,
            "draw" => Output::Picture,
            "fmt" if !self.has("--check") => Output::Exact,
            _ => Output::Prose,
        }
    }

    /// The file that the command writes.
    pub fn written(&self) -> Option<(&str, Output)> {
        let own = ["-o", "--output", ">"].into_iter().find_map(|flag| self.value(flag));
        own.map(|file| (file, self.output())).or(self.value("--junit").map(|file| (file, Output::Junit)))
    }

    pub fn command(&self, program: &Path, folder: &Path, adapter: &Path) -> Command {
        let (mut command, mut words) = (Command::new(program), self.words.iter());
        command.current_dir(folder).env_remove("CLICOLOR_FORCE");
        while let Some(word) = words.next() {
            match word.as_str() {
                "<" => command.stdin(File::open(folder.join(words.next().unwrap())).unwrap()),
                ">" => command.stdout(File::create(folder.join(words.next().unwrap())).unwrap()),
                "ADAPTER" => command.arg(adapter),
                _ => command.arg(word),
            };
        }
        command
    }
}
