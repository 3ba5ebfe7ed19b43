//! The commands that the tables are made of.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

use crate::process::Run;

/// A run that is quicker than this is made three times, and the median counts.
const QUICK_SECONDS: f64 = 0.5;

pub struct Runner {
    scratch: TempDir,
    limit: f64,
    only: String,
}

/// A suite generated, and then checked from its text.
pub struct Trial {
    pub generate: Run,
    /// `None` if no suite came out, as is `cost`.
    pub check: Option<Run>,
    pub cost: Option<u64>,
}

impl Trial {
    pub const COLUMNS: [&str; 4] = ["generate", "memory", "cost", "check"];

    pub fn cells(&self) -> Vec<String> {
        let check = self.check.map(Run::time).unwrap_or_default();
        vec![self.generate.time(), self.generate.memory(), crate::table::optional(self.cost), check]
    }
}

impl Runner {
    pub fn new(limit: f64, only: String) -> Self {
        Self { scratch: tempfile::tempdir().expect("a temporary folder"), limit, only }
    }

    pub fn wants(&self, row: &str) -> bool {
        row.contains(&self.only)
    }

    pub fn scratch(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    fn once(&self, command: &str, file: &Path, flags: &[&str], limit: f64) -> Run {
        let output = File::create(self.scratch("output")).expect("a scratch file");
        let mut program = Command::new(env!("CARGO_BIN_EXE_tfsmc"));
        program.arg(command).arg(file).args(flags).args(["--time-limit", &limit.to_string()]);
        Run::of(program.stdout(output).stderr(Stdio::null()))
    }

    fn median(&self, command: &str, file: &Path, flags: &[&str], limit: f64) -> Run {
        let mut runs = vec![self.once(command, file, flags, limit)];
        if runs[0].seconds < QUICK_SECONDS && runs[0].is_decided() {
            runs.extend((0..2).map(|_| self.once(command, file, flags, limit)));
        }
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        runs[runs.len() / 2]
    }

    pub fn check(&self, file: &Path) -> Run {
        self.median("check", file, &[], self.limit)
    }

    pub fn check_once(&self, file: &Path, faults: &str) -> Run {
        self.once("check", file, &["--faults", faults], self.limit)
    }

    /// The JSON report on a file, without waiting long for its verdicts.
    pub fn describe(&self, file: &Path) -> Value {
        self.once("check", file, &["--json"], 1.0);
        let report = BufReader::new(File::open(self.scratch("output")).expect("the output is there"));
        serde_json::from_reader(report).expect("check prints JSON")
    }

    pub fn trial(&self, model: &Path, faults: &str) -> Trial {
        self.trial_of(model, faults, "tree", self.limit)
    }

    /// The default engine checks the suite, whichever wrote it.
    pub fn trial_of(&self, model: &Path, faults: &str, engine: &str, limit: f64) -> Trial {
        let generate = self.median("generate", model, &["--faults", faults, "--engine", engine], limit);
        if !generate.status.success() {
            return Trial { generate, check: None, cost: None };
        }
        let suite = self.scratch("suite.tfsm");
        let mut block = File::open(self.scratch("output")).expect("the output is there");
        fs::write(&suite, import(model)).expect("a scratch file");
        let mut file = File::options().append(true).open(&suite).expect("a scratch file");
        std::io::copy(&mut block, &mut file).expect("room for the suite");
        Trial { generate, cost: Some(cost(&suite)), check: Some(self.check(&suite)) }
    }
}

/// Inputs plus tests, in a generated suite: each input is written with `/` and its output.
fn cost(suite: &Path) -> u64 {
    let lines = BufReader::new(File::open(suite).expect("the suite is there")).lines();
    let tests = unwrapped(lines.map(|line| line.expect("a suite is UTF-8"))).filter(|line| is_test(line));
    tests.map(|test| 1 + slashes_outside_quotes(&test)).sum()
}

/// Joins each line that ends in `,` or `:` to the next, where its statement goes on.
pub fn unwrapped(mut lines: impl Iterator<Item = String>) -> impl Iterator<Item = String> {
    std::iter::from_fn(move || {
        let mut statement = lines.next()?;
        while statement.ends_with([',', ':'])
            && let Some(more) = lines.next()
        {
            statement.extend(["\n", &more]);
        }
        Some(statement)
    })
}

fn slashes_outside_quotes(line: &str) -> u64 {
    let plain = line.replace("\\\\", "").replace("\\\"", "");
    plain.split('"').step_by(2).map(|outside| outside.matches('/').count() as u64).sum()
}

pub fn is_test(line: &str) -> bool {
    line.trim_start().strip_prefix("test").is_some_and(|rest| rest.starts_with([':', ' ']))
}

/// An `import` of a file, from anywhere.
pub fn import(file: &Path) -> String {
    let path = std::path::absolute(file).expect("the file has a path");
    format!("import \"{}\"\n", path.to_string_lossy().replace('\\', "\\\\").replace('"', "\\\""))
}

/// One of the models that come with the benchmark.
pub fn bundled(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/models").join(name)
}

/// The `.tfsm` files of a folder, each with its name, in order.
pub fn models_in(folder: &Path) -> Vec<(String, PathBuf)> {
    let entries = fs::read_dir(folder).unwrap_or_else(|error| panic!("cannot read {}: {error}", folder.display()));
    let paths = entries.map(|entry| entry.expect("a folder's entry").path());
    let mut models: Vec<_> = paths
        .filter(|path| path.extension().is_some_and(|extension| extension == "tfsm"))
        .map(|path| (path.file_stem().unwrap_or_default().to_string_lossy().into_owned(), path))
        .collect();
    models.sort();
    models
}
