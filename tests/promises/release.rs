//! A release's folder: recording its commands, and running them again.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use tempfile::TempDir;

use crate::case::{Case, Output};
use crate::folder::{Folder, TODAY};
use crate::{Kept, ensure, json, suite, survivor};

const RESULTS: &str = "results.jsonl";

/// A line of [`RESULTS`].
#[derive(Serialize, Deserialize)]
struct Record {
    command: String,
    exit: Option<i32>,
    /// An object, a text, or for text that is meant for people whether there was any.
    stdout: Value,
}

pub struct Release {
    folder: PathBuf,
    /// Where the adapter is built.
    scratch: TempDir,
}

impl Release {
    pub fn open(folder: &Path) -> Self {
        let release =
            Self { folder: folder.to_owned(), scratch: tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap() };
        let mut rustc = Command::new("rustc");
        rustc.arg("--edition=2024").arg(folder.join("adapter.rs")).arg("-o").arg(release.adapter());
        assert!(rustc.status().unwrap().success());
        release
    }

    fn adapter(&self) -> PathBuf {
        self.scratch.path().join(format!("adapter{}", std::env::consts::EXE_SUFFIX))
    }

    fn cases(&self) -> Vec<Case> {
        let text = fs::read_to_string(self.folder.join("commands.txt")).unwrap();
        text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(Case::new).collect()
    }

    pub fn is_recorded(&self) -> bool {
        self.folder.join(RESULTS).exists()
    }

    /// Runs the commands in the folder itself, so that what they write stays there.
    pub fn record(&self, program: &Path) {
        let program = program.canonicalize().unwrap();
        let line = |case: &Case| serde_json::to_string(&self.run(case, &program, &self.folder)).unwrap() + "\n";
        fs::write(self.folder.join(RESULTS), self.cases().iter().map(line).collect::<String>()).unwrap();
    }

    fn run(&self, case: &Case, program: &Path, folder: &Path) -> Record {
        let output = case.command(program, folder, &self.adapter()).output().unwrap();
        let (exit, text) = (output.status.code(), String::from_utf8_lossy(&output.stdout));
        let stdout = match case.output() {
            _ if text.is_empty() => false.into(),
            Output::Json => serde_json::from_str(&text).unwrap_or(text.into()),
            Output::Prose => true.into(),
            _ => text.into(),
        };
        Record { command: case.line.clone(), exit, stdout }
    }

    /// A paragraph for each command that today's program answers in a way that breaks a promise.
    pub fn replay(&self) -> Vec<String> {
        let results = fs::read_to_string(self.folder.join(RESULTS)).expect("the release is recorded");
        let records: Vec<Record> = results.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        let cases = self.cases();
        assert!(records.iter().map(|record| &record.command).eq(cases.iter().map(|case| &case.line)));
        let broken = |(case, old): (&Case, &Record)| {
            self.compare(case, old).err().map(|reason| format!("tfsmc {}\n{reason}", case.line))
        };
        cases.iter().zip(&records).filter_map(broken).collect()
    }

    fn compare(&self, case: &Case, old: &Record) -> Kept {
        let folder = Folder::copy_of(&self.folder);
        let written = case.written();
        written.iter().for_each(|(file, _)| fs::remove_file(folder.path(file)).unwrap());
        let new = self.run(case, Path::new(TODAY), folder.root());
        ensure(new.exit == old.exit, || format!("the exit code was {:?}, and is {:?}", old.exit, new.exit))?;
        match (&old.stdout, &new.stdout) {
            (Value::String(old), Value::String(new)) => texts(case.output(), old, new, case, &folder)?,
            (old, new) => json::keeps(old, new).and_then(|()| survivor::all_hold(old, new, &folder))?,
        }
        let Some((file, output)) = written else { return Ok(()) };
        let old = fs::read(self.folder.join(file)).unwrap();
        let new = fs::read(folder.path(file)).map_err(|error| format!("{file}: {error}"))?;
        match output {
            Output::Exact => ensure(old == new, || format!("{file} has other bytes")),
            _ => texts(output, &String::from_utf8_lossy(&old), &String::from_utf8_lossy(&new), case, &folder),
        }
    }
}

fn texts(output: Output, old: &str, new: &str, case: &Case, folder: &Folder) -> Kept {
    let same = |essence: fn(&str) -> Vec<&str>| {
        ensure(essence(old) == essence(new), || format!("the output was\n{old}\nand is\n{new}"))
    };
    match output {
        Output::Json => {
            json::keeps(&serde_json::from_str(old).unwrap(), &serde_json::from_str(new).unwrap_or_default())
        }
        Output::Exact | Output::Prose => same(|text| vec![text]),
        Output::Model => same(|text| {
            let code = text.lines().filter_map(|line| line.split(" // ").next());
            code.filter(|line| !line.trim().is_empty() && !line.starts_with("//")).collect()
        }),
        Output::Picture => same(|text| text.split_whitespace().take(1).collect()),
        Output::Junit => same(|text| text.split('<').filter_map(|tag| tag.split([' ', '>']).next()).collect()),
        Output::Suite => {
            same(|text| text.split('{').take(1).collect())?;
            [old, new].into_iter().try_for_each(|text| suite::holds(text, case, folder))
        }
    }
}
