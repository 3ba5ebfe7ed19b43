//! The commands that the tables are made of.

use std::fs::{self, File};
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

use crate::process::Run;

/// A run that is quicker than this is made three times, and the median counts.
const QUICK_SECONDS: f64 = 0.5;

pub struct Runner {
    scratch: TempDir,
    limit: f64,
    only: String,
    /// How many tests of a suite are removed in turn, unless all are.
    pub sample: Option<u32>,
}

/// A suite generated, and then checked from its text.
pub struct Trial {
    pub generate: Run,
    /// `None` if no suite came out, as are the others.
    pub check: Option<Run>,
    pub cost: Option<u64>,
    pub wait: Option<String>,
}

impl Trial {
    pub const COLUMNS: [&str; 4] = ["generate", "memory", "cost", "check"];

    pub fn cells(&self) -> Vec<String> {
        let check = self.check.map(Run::time).unwrap_or_default();
        vec![self.generate.time(), self.generate.memory(), crate::table::optional(self.cost), check]
    }
}

impl Runner {
    pub fn new(limit: f64, only: String, sample: Option<u32>) -> Self {
        Self { scratch: tempfile::tempdir().expect("a temporary folder"), limit, only, sample }
    }

    pub fn wants(&self, row: &str) -> bool {
        row.contains(&self.only)
    }

    pub fn scratch(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    fn once(&self, command: &str, file: &Path, flags: &[&str], limit: f64) -> Run {
        let [output, log] = ["output", "log"].map(|name| File::create(self.scratch(name)).expect("a scratch file"));
        let mut program = Command::new(env!("CARGO_BIN_EXE_tfsmc"));
        program.arg(command).arg(file).args(flags).args(["--time-limit", &limit.to_string()]);
        Run::of(program.stdout(output).stderr(log))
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

    /// A run of `coverage`, and its JSON entry for the first suite.
    pub fn coverage(&self, file: &Path) -> (Run, Value) {
        let run = self.median("coverage", file, &[], self.limit);
        self.once("coverage", file, &["--json", "--limit", "0"], self.limit);
        (run, self.report()["suites"][0].take())
    }

    /// The JSON report on a file, without waiting long for its verdicts.
    pub fn describe(&self, file: &Path) -> Value {
        self.once("check", file, &["--json"], 1.0);
        self.report()
    }

    fn report(&self) -> Value {
        let report = BufReader::new(File::open(self.scratch("output")).expect("the output is there"));
        serde_json::from_reader(report).expect("the command prints JSON")
    }

    pub fn trial(&self, model: &Path, faults: &str) -> Trial {
        self.trial_with(model, faults, &[])
    }

    pub fn trial_with(&self, model: &Path, faults: &str, flags: &[&str]) -> Trial {
        self.trial_within(model, faults, flags, self.limit)
    }

    /// The default engine checks the suite, whichever wrote it.
    pub fn trial_within(&self, model: &Path, faults: &str, flags: &[&str], limit: f64) -> Trial {
        let generate = self.median("generate", model, &[&["--faults", faults], flags].concat(), limit);
        if !generate.status.success() {
            return Trial { generate, check: None, cost: None, wait: None };
        }
        let (suite, (cost, wait)) = (self.suite(), price(&self.scratch("log")));
        let mut block = File::open(self.scratch("output")).expect("the output is there");
        fs::write(&suite, import(model)).expect("a scratch file");
        let mut file = File::options().append(true).open(&suite).expect("a scratch file");
        std::io::copy(&mut block, &mut file).expect("room for the suite");
        Trial { generate, cost: Some(cost), wait, check: Some(self.check(&suite)) }
    }

    /// The file with the suite of the last trial.
    pub fn suite(&self) -> PathBuf {
        self.scratch("suite.tfsm")
    }

    /// The model that `import` makes of a DOT file.
    pub fn imported(&self, dot: &Path) -> PathBuf {
        let model = self.scratch("imported.tfsm");
        let mut program = Command::new(env!("CARGO_BIN_EXE_tfsmc"));
        program.arg("import").arg(dot).stdout(File::create(&model).expect("a scratch file"));
        assert!(program.status().is_ok_and(|status| status.success()), "cannot import {}", dot.display());
        model
    }
}

/// Inputs plus tests, and the total wait, from the last line of `generate`: `…: 3 tests, 26 inputs, total wait 18s`.
fn price(log: &Path) -> (u64, Option<String>) {
    let log = fs::read_to_string(log).expect("the log is there");
    let (_, figures) = log.trim_end().rsplit_once(": ").expect("generate sums its suite up");
    let count = |figure: &str| figure.split(' ').next()?.replace(',', "").parse::<u64>().ok();
    let wait = figures.split_once("total wait ").map(|(_, wait)| wait.to_owned());
    (figures.split(", ").take(2).map(|figure| count(figure).expect("a count")).sum(), wait)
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
    files_in(folder, "tfsm")
}

pub fn files_in(folder: &Path, kind: &str) -> Vec<(String, PathBuf)> {
    let entries = fs::read_dir(folder).unwrap_or_else(|error| panic!("cannot read {}: {error}", folder.display()));
    let paths = entries.map(|entry| entry.expect("a folder's entry").path());
    let mut models: Vec<_> = paths
        .filter(|path| path.extension().is_some_and(|extension| extension == kind))
        .map(|path| (path.file_stem().unwrap_or_default().to_string_lossy().into_owned(), path))
        .collect();
    models.sort();
    models
}
