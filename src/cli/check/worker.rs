//! The work of `check`: read every file, name every suite, and only then verify, so that a limit loses the least.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::arguments::Arguments;
use crate::budget::Limit;
use crate::cli::supervisor::{Job, Stop};
use crate::diagnostic::{Diagnostic, printable, render, render_all};
use crate::formats::json::{
    self,
    check::{self, Verdict},
};
use crate::lower::{Faults, Program, Suite};
use crate::machine::Test;
use crate::report::{self, NextSteps, Size};
use crate::source::{Disk, FileId, Loader, Sources, Span};
use crate::{engine, selection};

/// Texts are empty under `--json`. Faults and suites are numbered in the order in which they are sent.
pub(super) enum Event {
    Diagnostics { has_errors: bool, text: String, objects: Vec<json::Diagnostic> },
    Faults(check::Faults),
    Mutants { faults: usize, count: String },
    Suite { object: check::Suite, if_undecided: String },
    Verdict { suite: usize, verdict: Verdict, text: String },
    Undecided(Stop),
    Line(String),
}

/// A suite to hold against a fault domain.
struct Task {
    program: &'static Program,
    suite: &'static Suite,
    faults: &'static Faults,
    tests: Vec<Test>,
}

struct Worker<'a> {
    arguments: &'a Arguments,
    job: &'a Job<Event>,
    /// What has been said of each place, since several files may import the same one.
    said: FxHashSet<(PathBuf, Option<u32>, String)>,
}

pub(super) fn run(arguments: &Arguments, job: &Job<Event>) {
    let mut worker = Worker { arguments, job, said: FxHashSet::default() };
    let mut seen = FxHashSet::default();
    let files = arguments.files.iter().filter(|file| seen.insert(Disk.identity(file)));
    let programs: Vec<_> = files.map(|file| worker.read(file)).collect();
    let tasks = worker.plan(&programs);
    if arguments.json {
        worker.count(&programs);
    } else if arguments.suite.is_none() {
        programs.iter().for_each(|program| worker.describe_if_idle(program));
    }
    for (index, task) in tasks.iter().enumerate() {
        job.send(match worker.verify(task) {
            Ok((verdict, text)) => Event::Verdict { suite: index, verdict, text },
            Err(limit) => Event::Undecided(job.stop(limit)),
        });
    }
}

fn own_suites(program: &Program) -> impl Iterator<Item = &Suite> {
    program.suites.iter().filter(|suite| suite.is_own())
}

impl Worker<'_> {
    fn read(&mut self, file: &Path) -> &'static Program {
        let program = self.job.compile(file);
        self.report(&program.diagnostics, &program.sources);
        program
    }

    fn report(&mut self, diagnostics: &[Diagnostic], sources: &Sources) {
        let fresh = self.unsaid(diagnostics, sources, |diagnostic| (diagnostic.span(), diagnostic.message.clone()));
        let fresh: Vec<_> = fresh.into_iter().cloned().collect();
        let (text, objects) = match self.arguments.json {
            true => (String::new(), fresh.iter().map(|found| json::Diagnostic::new(found, sources)).collect()),
            false => (render_all(&fresh, sources, true), Vec::new()),
        };
        self.job.send(Event::Diagnostics { has_errors: fresh.iter().any(Diagnostic::is_error), text, objects });
    }

    /// The items that no earlier call has given, by their place and subject.
    fn unsaid<'i, T>(
        &mut self,
        items: impl IntoIterator<Item = &'i T>,
        sources: &Sources,
        key: impl Fn(&T) -> (Option<Span>, String),
    ) -> Vec<&'i T> {
        let files: Vec<_> = sources.files().iter().map(|file| Disk.identity(&file.path)).collect();
        let is_new = |item: &&T| {
            let (span, subject) = key(item);
            let file = files.get(span.map_or(0, |span| span.file.0 as usize)).cloned().unwrap_or_default();
            self.said.insert((file, span.map(|span| span.start), subject))
        };
        items.into_iter().filter(is_new).collect()
    }

    fn plan(&mut self, programs: &[&'static Program]) -> Vec<Task> {
        let mut tasks = Vec::new();
        for (program, suite) in self.choose_suites(programs) {
            let faults = selection::faults_of(program, suite, self.arguments.faults.as_deref());
            match faults.and_then(|faults| selection::for_engine(program, faults, self.arguments.solving.engine())) {
                Ok(faults) => {
                    let tests = suite.steps(faults);
                    let size = Size::of(&tests);
                    let line = report::undecided_suite(&suite.name, size, faults, &program.specs[faults.spec]);
                    let object = check::Suite::undecided(program, suite, faults, size);
                    self.job.send(Event::Suite { object, if_undecided: self.line(program, &line) });
                    tasks.push(Task { program, suite, faults, tests });
                }
                Err(refusal) => self.report(&[*refusal], &program.sources),
            }
        }
        tasks
    }

    /// The suites that the files declare. `--suite` picks among them, or failing that among the imported ones.
    fn choose_suites(&mut self, programs: &[&'static Program]) -> Vec<(&'static Program, &'static Suite)> {
        let valid: Vec<_> = programs.iter().copied().filter(|program| !program.has_errors()).collect();
        let mut chosen: Vec<_> = valid.iter().flat_map(|&p| own_suites(p).map(move |suite| (p, suite))).collect();
        let mut missing = None;
        if let Some(name) = &self.arguments.suite {
            chosen.retain(|(_, suite)| suite.name == *name);
            if chosen.is_empty() {
                for &program in &valid {
                    let imported = selection::suite(program, name);
                    let fresh = self.unsaid(imported, &program.sources, |suite| (Some(suite.span), String::new()));
                    chosen.extend(fresh.into_iter().map(|suite| (program, suite)));
                }
            }
            let known = valid.iter().flat_map(|program| &program.suites).map(|suite| &*suite.name);
            missing = chosen.is_empty().then(|| selection::unknown("suite", name, known));
        } else if let Some(name) = self.arguments.faults.as_ref().filter(|_| chosen.is_empty()) {
            let known = || valid.iter().flat_map(|program| &program.faults).map(|faults| &*faults.name);
            missing = known().all(|known| known != name).then(|| selection::unknown("faults block", name, known()));
        }
        // A name that is missing may be in a file with errors.
        if let Some(refusal) = missing.filter(|_| valid.len() == programs.len()) {
            self.report(&[*refusal], &programs[0].sources);
        }
        chosen
    }

    /// Lists every fault domain before counting any, since a count can have millions of digits.
    fn count(&mut self, programs: &[&'static Program]) {
        let mut all = Vec::new();
        for &program in programs {
            for faults in self.unsaid(&program.faults, &program.sources, |faults| (Some(faults.span), String::new())) {
                self.job.send(Event::Faults(check::Faults::uncounted(program, faults)));
                all.push(faults);
            }
        }
        for (index, faults) in all.iter().enumerate() {
            self.job.budget.report("counting mutants", index, all.len());
            self.job.send(Event::Mutants { faults: index, count: faults.machine.mutants().to_string() });
        }
    }

    /// A valid file without suites should not pass in silence.
    fn describe_if_idle(&self, program: &Program) {
        if program.has_errors() || own_suites(program).next().is_some() {
            return;
        }
        let wanted = |faults: &&Faults| self.arguments.faults.as_ref().is_none_or(|name| faults.name == *name);
        if self.arguments.faults.is_some() && !program.faults.iter().any(|faults| wanted(&faults)) {
            return;
        }
        for faults in program.faults.iter().filter(wanted) {
            self.job.send(Event::Line(self.line(program, &report::domain(faults, &program.specs[faults.spec]))));
        }
        let verdict = match program.specs.is_empty() {
            true => "the file declares no spec, so there is nothing to verify",
            false => "the model is valid, and has no suite to verify",
        };
        self.job.send(Event::Line(self.line(program, verdict)));
    }

    fn verify(&self, Task { program, suite, faults, tests }: &Task) -> Result<(Verdict, String), Limit> {
        let (budget, spec) = (&self.job.budget, &program.specs[faults.spec]);
        budget.blame(report::redundant_states(spec));
        budget.check()?;
        budget.report("verifying", 0, 0);
        let witness = engine::check(&faults.machine, tests, self.arguments.solving.engine(), budget)?;
        let text = match &witness {
            _ if self.arguments.json => String::new(),
            Some(witness) => {
                let incomplete = report::incomplete(program, suite, faults, witness);
                render(&NextSteps { program, suite, faults }.offered_in(incomplete), &program.sources, true) + "\n"
            }
            None => self.line(program, &report::complete(&suite.name, Size::of(tests), faults, spec)),
        };
        Ok((witness.map_or(Ok(Verdict::Complete), |witness| Verdict::incomplete(&witness, faults, spec))?, text))
    }

    /// A line about a file, which names it if there are several.
    fn line(&self, program: &Program, text: &str) -> String {
        match self.arguments.files.len() {
            1 => format!("{text}\n"),
            _ => format!("{}: {text}\n", printable(&program.sources[FileId::ROOT].path.to_string_lossy())),
        }
    }
}
