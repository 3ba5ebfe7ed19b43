//! A `suite` block as tests, with every expected output held against the spec.

use super::context::{Context, shown};
use super::spec::Scope;
use super::{Names, SuiteTest, lints};
use crate::diagnostic::{Code, Diagnostic, Stop, quoted};
use crate::machine::{self, Output, State, Time};
use crate::source::Span;
use crate::syntax::print;
use crate::syntax::tree::{Block, Kind, Name, Step};

/// The tests that have no error.
pub(super) fn lower(body: &Block, scope: &mut Scope, context: &mut Context) -> Result<Vec<SuiteTest>, Stop> {
    let (mut tests, mut names) = (Vec::new(), Names::default());
    for statement in &body.statements {
        let Kind::Test { name, steps } = &statement.kind else { continue };
        let before = context.problems();
        let name = name.map(|name| {
            context.declare(&mut names, name, "test");
            context.text(name).into_owned()
        });
        let test = SuiteTest {
            name,
            span: statement.span,
            steps: Vec::with_capacity(steps.len()),
            step_spans: Vec::with_capacity(steps.len()),
            trailing_wait: Time::ZERO,
        };
        let state = scope.machine.as_ref().map(|machine| machine.initial);
        let mut run = Run { test, now: Time::ZERO, moved: None, state };
        for step in steps {
            context.log.tick()?;
            run.step(step, scope, context);
        }
        lints::trailing_wait(steps, context);
        if context.problems() == before {
            tests.push(run.test);
        }
    }
    lints::prefixes(&tests, context);
    Ok(tests)
}

/// A test, as far as it has been read. Its `trailing_wait` is the time since the last input.
struct Run {
    test: SuiteTest,
    /// The time since the test began.
    now: Time,
    /// The last step that let time pass.
    moved: Option<Span>,
    /// The spec's state after the last input, unless an error has made that unknown.
    state: Option<State>,
}

impl Run {
    fn step(&mut self, step: &Step, scope: &mut Scope, context: &mut Context) {
        let (input, at, expected) = match *step {
            Step::Wait { time, .. } => return self.wait(scope.clock.duration(time, context), step.span(), context),
            Step::Input { input, at, output } => (input, at, output),
        };
        let input = context.resolve(&scope.inputs, input, "input");
        if let Some(at) = at {
            let time = scope.clock.duration(at, context);
            if time.is_some_and(|time| time < self.now) {
                context.log.add(self.passed(at, scope));
            }
            self.wait(time.filter(|&time| time >= self.now).map(|time| time - self.now), at, context);
        }
        let expected = expected.and_then(|name| Some((name, context.resolve(&scope.outputs, name, "output")?)));
        let wait = std::mem::take(&mut self.test.trailing_wait);
        let Some(input) = input else { return self.state = None };
        self.test.steps.push(machine::Step::new(wait, input));
        self.test.step_spans.push(step.span());

        let Some((machine, state)) = scope.machine.as_ref().zip(self.state) else { return };
        let state = machine.wait(state, wait).0;
        let transition = machine.transition(state, input);
        self.state = Some(transition.target);
        if let Some((name, output)) = expected.filter(|&(_, output)| output != transition.output) {
            let statement = scope.transition_spans[machine.slot(state, input)];
            let situation = format!("here the spec is in {}", shown(&scope.states[state]));
            context.log.add(wrong_output(name, [output, transition.output], situation, statement, scope));
        }
    }

    /// Lets time pass. `None` is a time with an error.
    fn wait(&mut self, time: Option<Time>, span: Span, context: &mut Context) {
        let Some(time) = time else { return self.state = None };
        if self.test.trailing_wait + time > Time::MAX {
            self.state = None;
            return context.log.add(
                Diagnostic::new(Code::LimitExceeded, "these waits add up to a time with too many digits")
                    .label(span, "the limit is passed here")
                    .help(format!("keep the time between two inputs to {} digits before the point", Time::DIGITS)),
            );
        }
        self.test.trailing_wait += time;
        self.now += time;
        self.moved = if time > Time::ZERO { Some(span) } else { self.moved };
    }

    fn passed(&self, at: Span, scope: &Scope) -> Diagnostic {
        let now = quoted(&scope.clock.print(self.now));
        Diagnostic::new(Code::TimePassed, "this time has already passed")
            .label(at, "`@` counts from the start of the test")
            .label(self.moved.unwrap_or(self.test.span), format!("this brings the test to {now}"))
            .help(format!("write {now} or later, or use `wait` to count from the step before"))
    }
}

fn wrong_output(name: Name, outputs: [Output; 2], situation: String, statement: Span, scope: &Scope) -> Diagnostic {
    let [expected, given] = outputs.map(|output| shown(&scope.outputs[output]));
    Diagnostic::new(Code::WrongOutput, format!("the test expects {expected}, but the spec answers {given}"))
        .label(name, situation)
        .label(statement, "this is the spec's transition")
        .replace(name, &print::name(&scope.outputs[outputs[1]]))
        .help(format!("expect {given}, or correct the steps before this one"))
}
