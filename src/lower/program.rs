//! A file and its imports as machines, with the names and places that messages need.

use super::Names;
use super::grant::{Added, Grant};
use crate::diagnostic::Diagnostic;
use crate::machine::{Fault, Machine, MutationMachine, State, Step, Test, Time};
use crate::source::{FileId, Sources, Span};
use crate::syntax::print;

/// Only items without errors are listed, imported ones first. An item's file is its `span.file`.
#[derive(Debug, Default)]
pub(crate) struct Program {
    pub sources: Sources,
    /// In the order of their places.
    pub diagnostics: Vec<Diagnostic>,
    /// The path in each `import` that could be read, and the file that it names.
    pub imports: Vec<(Span, FileId)>,
    pub specs: Vec<Spec>,
    pub faults: Vec<Faults>,
    pub suites: Vec<Suite>,
}

impl Program {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Spec {
    pub name: String,
    pub states: Names,
    pub inputs: Names,
    pub outputs: Names,
    pub machine: Machine,
    /// Whether the spec, its faults or its suites write times with units.
    pub units: bool,
    /// The `on` or `else` statement behind each [`Machine::slot`].
    pub transition_spans: Vec<Span>,
    /// Each state's `after` statement, if it has one.
    pub timeout_spans: Vec<Option<Span>>,
}

impl Spec {
    /// A time as this spec writes it.
    pub fn print_time(&self, time: Time) -> String {
        print::time(time, self.units)
    }

    /// The steps of a test with the outputs that this spec gives: `wait 3s`, `a / x`.
    pub fn step_texts(&self, test: &[Step]) -> Vec<String> {
        let mut texts = Vec::new();
        for (step, transition) in test.iter().zip(self.machine.run(test)) {
            if step.wait != Time::ZERO {
                texts.push(format!("wait {}", self.print_time(step.wait)));
            }
            let (input, output) = (&self.inputs[step.applied()], &self.outputs[transition.output]);
            texts.push(format!("{} / {}", print::name(input), print::name(output)));
        }
        texts
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Faults {
    pub name: String,
    /// The name in the declaration.
    pub span: Span,
    /// An index into [`Program::specs`].
    pub spec: usize,
    pub machine: MutationMachine,
    /// The spec's states, then the extra ones.
    pub states: Names,
    /// For each state, the spec state that gives it its base choices: itself, the one it is `like`, or none.
    pub origins: Vec<Option<State>>,
    /// What each rule adds, in the order of the text.
    pub(super) grants: Vec<Grant>,
}

impl Faults {
    /// The first rule, or statement of a `state` block, that allows a fault.
    pub fn rule_allowing(&self, fault: Fault) -> Option<Span> {
        self.grants.iter().find(|grant| grant.allows(&self.machine, fault)).map(|grant| grant.span)
    }

    /// What a rule, or a statement of a `state` block, adds to the base choices, with `examples` of them at most.
    /// A rule that only repeats those above it adds nothing.
    pub fn added_by(&self, rule: Span, examples: usize) -> Added {
        let mut added = Added::default();
        for grant in self.grants.iter().filter(|grant| rule.holds(grant.span)) {
            grant.tally(&self.machine, examples, &mut added);
        }
        added
    }

    /// The spec's statement that a fault replaces. There is none for an implied `never` or a plain `extra` state.
    pub fn replaced(&self, spec: &Spec, fault: Fault) -> Option<Span> {
        match fault {
            Fault::When { .. } | Fault::Action { .. } => todo!(),
            Fault::Input { state, input, .. } => {
                Some(spec.transition_spans[spec.machine.slot(self.origins[state]?, input)])
            }
            Fault::Timeout { state, .. } => spec.timeout_spans[self.origins[state]?],
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Suite {
    pub name: String,
    /// The name in the declaration.
    pub span: Span,
    /// The `}` that ends the block.
    pub close: Span,
    /// An index into [`Program::faults`].
    pub faults: usize,
    pub tests: Vec<SuiteTest>,
}

impl Suite {
    /// Whether the compiled file declares it, and not one that it imports.
    pub fn is_own(&self) -> bool {
        self.span.file == FileId::ROOT
    }

    /// The tests as the engine takes them.
    pub fn steps(&self) -> Vec<Test> {
        self.tests.iter().map(|test| test.steps.clone()).collect()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct SuiteTest {
    pub name: Option<String>,
    /// The whole statement.
    pub span: Span,
    /// Empty if the test only waits.
    pub steps: Test,
    /// For each of `steps`, the text that applies the input.
    pub step_spans: Vec<Span>,
    /// The time waited after the last input.
    pub trailing_wait: Time,
}
