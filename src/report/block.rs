//! A generated suite as `.tfsm` text.

use rustc_hash::FxHashSet;

use super::flaw::too_close;
use super::{Size, redundant_states};
use crate::budget::{Budget, Limit};
use crate::diagnostic::Diagnostic;
use crate::engine::timing::{Clock, Flaws, Planner};
use crate::engine::{self, Method, both};
use crate::lower::{Faults, Program, Spec, Suite, SuiteTest};
use crate::machine::{Step, Test, Time, Transition};
use crate::source::FileId;
use crate::syntax::{format, print};

/// The most bytes of a wait with its outputs that a message shows.
const MAX_SHOWN_WAIT: usize = 200;

/// The tests whose text is made at one time, so that a large suite is never held twice.
const BATCH: usize = 8192;

/// What comes before a test that cannot pass.
const TOO_CLOSE: &str = "// Inconclusive in a run: its fault lies too close to the tolerance.\n    ";

/// A complete suite that is in no file yet.
#[derive(Clone, Debug)]
pub(crate) struct Generated {
    /// No item of the program has this name.
    pub name: String,
    pub size: Size,
    /// The `suite` block, as `tfsmc fmt` lays it out.
    pub block: String,
    /// If a tolerance leaves some of its tests inconclusive.
    pub warning: Option<Diagnostic>,
    /// Whether the program's file ends in the middle of a line, which may be a comment.
    after_open_line: bool,
}

impl Generated {
    /// Keeps every test of `kept`, and adds what completes them.
    pub fn new(
        program: &Program,
        faults: &Faults,
        kept: Option<&Suite>,
        method: Method,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let spec = &program.specs[faults.spec];
        budget.blame(redundant_states(spec));
        let mut tests = kept.map(|suite| suite.steps(faults)).unwrap_or_default();
        let added = engine::generate(&faults.machine, &tests, method, budget)?;

        let old = kept.into_iter().flat_map(|suite| &suite.tests).map(|test| {
            let steps = &test.steps_for(faults.hears);
            // A last wait that the block does not hear is in no step, but the text is the user's.
            let rest = test.waited() - waited(steps);
            let mut parts = spec.step_texts(steps, faults.hears);
            parts.extend((rest > Time::ZERO).then(|| bare_wait(spec, rest)));
            statement(spec, test.name.as_deref(), parts)
        });
        let first_added = tests.len();
        tests.extend(added);
        let flaws = Flaws::new(&mut Planner::new(&faults.machine, Clock::Virtual), &tests, budget)?.tolerated;
        let flawed: FxHashSet<_> = flaws.iter().map(|flaw| flaw.test).collect();
        let statements = old.chain(test_statements(spec, faults, &tests[first_added..])).enumerate();
        let statements =
            statements.map(|(test, text)| if flawed.contains(&test) { TOO_CLOSE.to_owned() + &text } else { text });
        let suite = Self::of(program, &format!("{}Suite", faults.name), faults, statements, Size::of(&tests));
        Ok(Self { warning: too_close(&flaws, faults, spec), ..suite })
    }

    /// The first so many steps of each test of a suite, as the engine takes them. A test that keeps none is left out.
    pub fn shortened(program: &Program, faults: &Faults, suite: &Suite, lengths: &[usize]) -> Self {
        let spec = &program.specs[faults.spec];
        let shorten = |((test, mut steps), &length): ((&SuiteTest, Test), &usize)| {
            steps.truncate(length);
            (statement(spec, test.name.as_deref(), spec.step_texts(&steps, faults.hears)), steps)
        };
        let kept = suite.tests.iter().zip(suite.steps(faults)).zip(lengths).filter(|&(_, &length)| length > 0);
        let (statements, tests): (Vec<_>, Vec<_>) = kept.map(shorten).unzip();
        Self::of(program, &format!("{}Minimized", suite.name), faults, statements, Size::of(&tests))
    }

    fn of(
        program: &Program,
        stem: &str,
        faults: &Faults,
        statements: impl IntoIterator<Item = String>,
        size: Size,
    ) -> Self {
        let name = fresh_name(program, stem);
        let mut block = format!("suite {} for {} {{\n", print::name(&name), print::name(&faults.name));
        statements.into_iter().for_each(|statement| block.extend(["    ", &statement, "\n"]));
        block += "}\n";
        let after_open_line = !program.sources[FileId::ROOT].text.ends_with('\n');
        Self { name, size, block, warning: None, after_open_line }
    }

    /// What goes between the program's file and the block.
    pub fn gap(&self) -> &'static str {
        if self.after_open_line { "\n" } else { "" }
    }

    /// The text to append to the program's file.
    pub fn into_appendix(mut self) -> String {
        self.block.insert_str(0, self.gap());
        self.block
    }

    /// The text of a file of its own, from which `import` is the path to the program's file.
    pub fn into_file(mut self, import: &str) -> String {
        let path = print::name(import);
        let quote = if path.starts_with('"') { "" } else { "\"" };
        self.block.insert_str(0, &format!("import {quote}{path}{quote}\n\n"));
        self.block
    }
}

/// A test with the outputs that the spec gives: `test: wait 3s, a / x`, or `test: wait 3s / []` if the block hears.
///
/// It is laid out to follow the four spaces that start a line in a suite. A long one has several lines.
pub(crate) fn test_statement(spec: &Spec, faults: &Faults, steps: &[Step]) -> String {
    statement(spec, None, spec.step_texts(steps, faults.hears))
}

/// The same for many tests. Where no time passes, a step's text depends on its slot alone, and is made once.
fn test_statements(spec: &Spec, faults: &Faults, tests: &[Test]) -> impl Iterator<Item = String> {
    let machine = &spec.machine;
    let text = |(slot, transition): (usize, &Transition)| {
        format!(
            "{} / {}",
            print::mention(&spec.inputs[slot % machine.inputs]),
            print::mention(&spec.outputs[transition.output])
        )
    };
    let texts: Vec<String> = machine.transitions.iter().enumerate().map(text).collect();
    let statement = move |test: &Test| {
        if faults.hears || test.is_empty() || test.iter().any(|step| step.wait != Time::ZERO) {
            return test_statement(spec, faults, test);
        }
        let slots = test.iter().scan(machine.initial, |state, step| {
            let slot = machine.slot(*state, step.applied());
            *state = machine.transitions[slot].target;
            Some(slot)
        });
        format::list_statement("test:", &Vec::from_iter(slots.map(|slot| &texts[slot])))
    };
    tests.chunks(BATCH).flat_map(move |batch| {
        let half = |tests: &[Test]| Vec::from_iter(tests.iter().map(&statement));
        let (first, second) = batch.split_at(batch.len() / 2);
        <[_; 2]>::from(both(|| half(first), || half(second))).into_iter().flatten()
    })
}

/// As [`test_statement`], for a message. A wait that hears much has no expectation, which makes it no weaker.
pub(super) fn brief_test_statement(spec: &Spec, faults: &Faults, steps: &[Step]) -> String {
    let mut parts = spec.step_texts(steps, faults.hears);
    let waits = steps.iter().flat_map(|step| {
        (step.wait > Time::ZERO).then_some(Some(step.wait)).into_iter().chain(step.input.map(|_| None))
    });
    for (part, wait) in parts.iter_mut().zip(waits) {
        if let Some(wait) = wait.filter(|_| part.len() > MAX_SHOWN_WAIT) {
            *part = bare_wait(spec, wait);
        }
    }
    statement(spec, None, parts)
}

fn statement(spec: &Spec, name: Option<&str>, mut parts: Vec<String>) -> String {
    if parts.is_empty() {
        parts.push(bare_wait(spec, Time::ZERO));
    }
    let name = name.map(|name| format!(" {}", print::name(name))).unwrap_or_default();
    format::list_statement(&format!("test{name}:"), &parts)
}

fn bare_wait(spec: &Spec, time: Time) -> String {
    format!("wait {}", spec.print_time(time))
}

fn waited(steps: &[Step]) -> Time {
    steps.iter().map(|step| step.wait).sum()
}

fn fresh_name(program: &Program, stem: &str) -> String {
    let specs = program.specs.iter().map(|spec| &spec.name);
    let faults = program.faults.iter().map(|faults| &faults.name);
    let taken: FxHashSet<_> = specs.chain(faults).chain(program.suites.iter().map(|suite| &suite.name)).collect();
    let mut names = std::iter::once(stem.to_owned()).chain((2..).map(|number| format!("{stem}{number}")));
    names.find(|name| !taken.contains(name)).expect("the numbers never end")
}
