//! A file and its imports as machines, with the names and places that messages need.

use super::added::Added;
use super::expand::Constants;
use super::grant::Grant;
use super::places::Places;
use super::suite_test::SuiteTest;
use super::tolerance::StatedTolerances;
use super::{Names, times};
use crate::budget::Limit;
use crate::diagnostic::Diagnostic;
use crate::machine::{
    Clock, Event, Fault, Machine, MutationMachine, Observation, Output, State, Step, Test, Time, Tolerances, Transition,
};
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
    pub(super) constants: Constants,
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
    pub timers: Names,
    /// For each timer, the time in its declaration.
    pub usual_times: Vec<Time>,
    /// Those that hold for its clocks.
    pub tolerances: Tolerances,
    pub stated_tolerances: StatedTolerances,
    pub machine: Machine,
    /// Whether the spec, its faults or its suites write times with units.
    pub units: bool,
    pub(super) clock: times::Clock,
    pub(super) places: Places,
}

impl Spec {
    /// A time as this spec writes it.
    pub fn print_time(&self, time: Time) -> String {
        print::time(time, self.units)
    }

    /// The statement behind a site, if the state has one. Of several `entry` statements it is the first.
    pub fn statement_span(&self, state: State, event: Event) -> Option<Span> {
        self.places.statement(state, event)
    }

    /// For a member of a family, words such as "for `n` = 7".
    pub fn which(&self, state: State) -> Option<&str> {
        self.places.members[state].as_deref()
    }

    /// The `tolerance` that holds for a clock in a state, from its keyword on.
    pub fn tolerance_span(&self, state: State, clock: Clock) -> Option<Span> {
        self.stated_tolerances.of(&self.machine, state, clock).map(|stated| stated.span)
    }

    /// The outputs of a wait as a test writes them: `[]`, `x`, `[x, 3 * y]`.
    pub fn print_heard(&self, heard: &[(Output, usize)]) -> String {
        print::heard(heard.iter().map(|&(output, count)| (&self.outputs[output], count)))
    }

    /// The steps of a test with the outputs that this spec gives: `wait 3s`, `a / x`, and with
    /// [`hears`](Faults::hears) `wait 3s / [x, 3 * y]`. From a wait that is too long to follow, there are no outputs.
    pub fn step_texts(&self, test: &[Step], hears: bool) -> Vec<String> {
        let answers: Vec<_> = if hears {
            let mut run = self.machine.start();
            let seen = test.iter().map_while(|&step| run.observe(&mut &self.machine, step).ok());
            seen.map(|seen| (Some(seen.heard), seen.output)).collect()
        } else {
            self.machine.run(test).map(|transition| (None, Some(transition.output))).collect()
        };
        let with = |text: String, outputs: Option<&str>| outputs.iter().fold(text, |text, it| format!("{text} / {it}"));
        let (mut answers, mut texts) = (answers.into_iter(), Vec::new());
        for step in test {
            let (heard, output) = answers.next().unwrap_or_default();
            if step.wait != Time::ZERO {
                let heard = heard.map(|heard| self.print_heard(&heard));
                texts.push(with(format!("wait {}", self.print_time(step.wait)), heard.as_deref()));
            }
            let output = output.map(|output| print::mention(&self.outputs[output]));
            texts.extend(step.input.map(|input| with(print::mention(&self.inputs[input]).into(), output.as_deref())));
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
    /// The `at most` statement, if it has one.
    pub at_most: Option<Span>,
    /// Whether each wait of a test is an observation: the machine does not [have one clock](MutationMachine::has_one_clock),
    /// or the spec states a tolerance.
    pub hears: bool,
    /// The spec's states, then the extra ones.
    pub states: Names,
    /// For each state, the spec state that gives it its base choices: itself, the one it is `like`, or none.
    pub origins: Vec<Option<State>>,
    /// What each rule adds, in the order of the text.
    pub(super) grants: Vec<Grant>,
}

impl Faults {
    /// What each step of a test shows in the spec or in a mutant. Only a block that hears can reach a limit.
    pub fn observe(&self, machine: &Machine, test: &[Step]) -> Result<Vec<Observation>, Limit> {
        let answer = |transition: Transition| Observation { heard: Vec::new(), output: Some(transition.output) };
        if self.hears { machine.observe(test) } else { Ok(machine.run(test).map(answer).collect()) }
    }

    /// The first rule, or statement of a `state` block, that allows a fault.
    pub fn rule_allowing(&self, fault: Fault) -> Option<Span> {
        self.grants.iter().find(|grant| grant.allows(&self.machine, fault)).map(|grant| grant.span)
    }

    /// What a rule, or a statement of a `state` block, adds to the base choices, with `examples` of them at most.
    /// A rule that only repeats those above it adds nothing.
    pub fn added_by(&self, rule: Span, examples: usize) -> Added {
        let grants: Vec<_> = self.grants.iter().filter(|grant| rule.holds(grant.span)).collect();
        Added::by(&grants, &self.machine, examples)
    }

    /// The spec's statement that a fault replaces or changes. There is none where the state lacks the `after`, the
    /// `when` or the `entry`, and none for a plain `extra` state.
    pub fn replaced(&self, spec: &Spec, fault: Fault) -> Option<Span> {
        let state = self.origins[fault.state()]?;
        match fault {
            Fault::Action { event, timer, .. } => spec.places.action(state, event, timer),
            _ => spec.statement_span(state, fault.event()),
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

    /// The tests as the engine takes them, for any block of the suite's spec. With one clock every wait is silent,
    /// so they are merged even if a tolerance makes the block hear.
    pub fn steps(&self, faults: &Faults) -> Vec<Test> {
        let hears = faults.hears && !faults.machine.has_one_clock();
        self.tests.iter().map(|test| test.steps_for(hears)).collect()
    }
}
