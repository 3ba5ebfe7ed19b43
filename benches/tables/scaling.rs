//! What should not matter: the size of the times, and all but linearly the size of the file.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::runner::{Runner, Trial, bundled};
use crate::{growth, table};

/// Models whose times are all whole numbers.
const TIMED: [(&str, &str); 4] =
    [("tftp-3", "Chaos"), ("tftp-15", "Paper"), ("timed-40", "Timers"), ("random/states15-mutants1e18", "F")];

pub fn times(runner: &Runner) {
    table::heading("Every time multiplied by 1000", &[&["case"], &Trial::COLUMNS]);
    for (name, faults) in TIMED.into_iter().filter(|(name, faults)| runner.wants(&format!("{name} {faults}"))) {
        let (model, slow) = (bundled(&format!("{name}.tfsm")), runner.scratch("slow.tfsm"));
        let text = fs::read_to_string(&model).expect("the model is there");
        fs::write(&slow, text.split_inclusive(char::is_whitespace).map(thousandfold).collect::<String>())
            .expect("a scratch file");
        table::row(&format!("{name} {faults}"), runner.trial(&model, faults).cells());
        table::row("the same × 1000", runner.trial(&slow, faults).cells());
    }
}

/// A word of a model with the space after it, multiplied if it is a time or a range.
pub fn thousandfold(word: &str) -> String {
    let unit = word.trim_start_matches(|c: char| c.is_ascii_digit());
    if unit.len() == word.len() {
        return word.into();
    }
    match word.split_once("..") {
        Some((low, high)) => {
            let step = thousandfold(&format!("1{}", low.trim_start_matches(|c: char| c.is_ascii_digit())));
            format!("{}..{} step {step}\n", thousandfold(low), thousandfold(high.trim_end()))
        }
        None => format!("{}000{unit}", &word[..word.len() - unit.len()]),
    }
}

type Writer = fn(&Path, usize) -> io::Result<()>;

pub fn reading(runner: &Runner) {
    table::heading("Reading", &[&["file", "size", "check", "memory", "per MB"]]);
    let kinds: [(&str, Writer); 2] = [("one large spec", large_spec), ("one large suite", large_suite)];
    for (name, write) in kinds.into_iter().filter(|(name, _)| runner.wants(name)) {
        for megabytes in [1, 10] {
            let (large, root) = (runner.scratch("large.tfsm"), runner.scratch("root.tfsm"));
            write(&large, megabytes).expect("room for the file");
            // An imported suite is read and not verified.
            fs::write(&root, crate::runner::import(&large)).expect("a scratch file");
            let (size, run) = (fs::metadata(&large).expect("just written").len() as f64 / 1e6, runner.check(&root));
            table::row(name, [format!("{size:.1} MB"), run.time(), run.memory(), table::seconds(run.seconds / size)]);
        }
    }
}

fn large_spec(path: &Path, megabytes: usize) -> io::Result<()> {
    let mut out = BufWriter::new(File::create(path)?);
    growth::write_spec(&mut out, 3_300 * megabytes, true)?;
    out.flush()
}

fn large_suite(path: &Path, megabytes: usize) -> io::Result<()> {
    let (mut out, mut random) = (BufWriter::new(File::create(path)?), fastrand::Rng::with_seed(1));
    growth::write_spec(&mut out, 60, true)?;
    writeln!(out, "faults F for S {{ output }}\nsuite Large for F {{")?;
    for _ in 0..8_100 * megabytes {
        let steps: Vec<_> = (0..10).map(|_| format!("wait {}, i{}", random.u8(1..6), random.u8(..10))).collect();
        writeln!(out, "    test: {}", steps.join(", "))?;
    }
    writeln!(out, "}}")?;
    out.flush()
}
