//! A `suite` block as tests, with every expected output held against the spec.

use super::context::{Context, shown};
use super::hearing::{self, Hearing};
use super::position::Position;
use super::scope::Scope;
use super::suite_test::Written;
use super::{Names, SuiteTest, lints};
use crate::diagnostic::{Code, Diagnostic, Stop, quoted};
use crate::machine::{self, Event, Output, Time};
use crate::source::Span;
use crate::syntax::tree::{Block, Kind, Name, Number, Step};
use crate::syntax::{PlainTests, print};

/// The tests that have no error. With `hears`, the suite's block makes each wait an observation.
pub(super) fn lower(
    body: &Block,
    hears: bool,
    scope: &mut Scope,
    context: &mut Context,
) -> Result<Vec<SuiteTest>, Stop> {
    let (mut tests, mut names) = (Vec::with_capacity(body.statements.len()), Names::default());
    let (sources, mut plain) = (context.sources, PlainTests::default());
    for statement in &body.statements {
        let (name, steps) = match &statement.kind {
            Kind::Test { name, steps } => (*name, steps),
            Kind::PlainTest => (None, &plain.steps(&sources[statement.span.file].text, statement.span)),
            _ => continue,
        };
        let before = context.problems();
        let name = name.map(|name| {
            context.declare(&mut names, name.into(), "test");
            context.text(name).into_owned()
        });
        let run = Run::through(statement.span, steps, scope, context)?;
        if !hears {
            lints::trailing_wait(steps, context);
        }
        if context.problems() == before {
            tests.push(SuiteTest::new(name, statement.span, &run.steps, hears));
        }
    }
    lints::prefixes(&tests, context);
    Ok(tests)
}

/// A test, as far as it has been read.
pub(super) struct Run {
    span: Span,
    /// Each wait is an observation. The input that follows a wait at once is in the same step.
    pub steps: Vec<Written>,
    /// The time since the test began.
    now: Time,
    /// The time since the last input.
    idle: Time,
    /// The last step that let time pass.
    moved: Option<Span>,
    /// Where the spec is, unless an error has made that unknown.
    position: Option<Position>,
}

impl Run {
    /// Reads all the steps of the statement at `span`.
    pub fn through(span: Span, steps: &[Step], scope: &mut Scope, context: &mut Context) -> Result<Self, Stop> {
        let mut run = Self {
            span,
            steps: Vec::with_capacity(steps.len()),
            now: Time::ZERO,
            idle: Time::ZERO,
            moved: None,
            position: scope.machine.as_ref().map(|machine| Position::start(machine, !scope.hears)),
        };
        run.follow(steps, scope, context)?;
        Ok(run)
    }

    fn follow(&mut self, mut steps: &[Step], scope: &mut Scope, context: &mut Context) -> Result<(), Stop> {
        while let Some(step) = steps.split_off_first() {
            context.log.tick()?;
            match *step {
                Step::Wait { time, ref heard, .. } => {
                    let (time, mut heard) = (scope.clock.duration(time, context), heard.as_deref());
                    if let Some((error, taken)) =
                        heard.and_then(|it| hearing::without_brackets(it, steps, scope, context))
                    {
                        context.log.add(error);
                        (steps, heard) = (&steps[taken..], None);
                    }
                    let hearing = heard.and_then(|heard| Hearing::expecting(heard, scope, context));
                    self.wait(time, step.span(), hearing, scope, context)?;
                }
                Step::Input { input, at, output } => {
                    if let Some(at) = at {
                        self.wait_until(at, scope, context)?;
                    }
                    self.input(input, output, step.span(), scope, context);
                }
            }
        }
        Ok(())
    }

    fn input(&mut self, input: Name, expected: Option<Name>, span: Span, scope: &Scope, context: &mut Context) {
        let input = context.resolve(&scope.inputs, input, "input");
        let expected = expected.and_then(|name| Some((name, context.resolve(&scope.outputs, name, "output")?)));
        self.idle = Time::ZERO;
        let Some(input) = input else { return self.position = None };
        let pause = self.steps.pop_if(|last| last.step.input.is_none());
        let step = machine::Step::new(pause.map_or(Time::ZERO, |pause| pause.step.wait), input);
        self.steps.push(Written { step, span, wait_span: pause.map(|pause| pause.span) });

        let Some((machine, position)) = scope.machine.as_ref().zip(self.position.as_mut()) else { return };
        let state = position.apply(machine, input);
        let given = machine.transition(state, input).output;
        if let Some((name, output)) = expected.filter(|&(_, output)| output != given)
            && let Some(statement) = scope.places.statement(state, Event::Input(input))
        {
            let situation = format!("here the spec is in {}", shown(&scope.states[state]));
            context.log.add(wrong_output(name, [output, given], situation, statement, scope));
        }
    }

    fn wait_until(&mut self, at: Number, scope: &mut Scope, context: &mut Context) -> Result<(), Stop> {
        let time = scope.clock.duration(at, context);
        if time.is_some_and(|time| time < self.now) {
            context.log.add(self.passed(at.span, scope));
        }
        self.wait(time.filter(|&time| time >= self.now).map(|time| time - self.now), at.span, None, scope, context)
    }

    /// Lets time pass. `None` is a time with an error.
    fn wait(
        &mut self,
        time: Option<Time>,
        span: Span,
        mut hearing: Option<Hearing>,
        scope: &Scope,
        context: &mut Context,
    ) -> Result<(), Stop> {
        // Some block for a spec with one clock may merge the waits.
        let is_too_long = time.is_some_and(|time| !scope.hears && self.idle + time > Time::MAX);
        if is_too_long {
            context.log.add(
                Diagnostic::new(Code::LimitExceeded, "these waits add up to a time with too many digits")
                    .label(span, "the limit is passed here")
                    .help(format!("keep the time between two inputs to {} digits before the point", Time::DIGITS)),
            );
        }
        let Some(time) = time.filter(|_| !is_too_long) else {
            self.position = None;
            return Ok(());
        };
        if time > Time::ZERO {
            (self.now, self.idle, self.moved) = (self.now + time, self.idle + time, Some(span));
            self.steps.push(Written { step: machine::Step::pause(time), span, wait_span: None });
        }

        let Some((machine, position)) = scope.machine.as_ref().zip(self.position.as_mut()) else { return Ok(()) };
        if !position.wait(machine, (time, span), context, |sound| hearing.iter_mut().for_each(|it| it.hear(sound)))? {
            self.position = None;
        } else if let Some(error) = hearing.and_then(|hearing| hearing.mismatch(scope, || position.state(machine))) {
            context.log.add(error);
        }
        Ok(())
    }

    fn passed(&self, at: Span, scope: &Scope) -> Diagnostic {
        let now = quoted(&scope.clock.print(self.now));
        Diagnostic::new(Code::TimePassed, "this time has already passed")
            .label(at, "`@` counts from the start of the test")
            .label(self.moved.unwrap_or(self.span), format!("this brings the test to {now}"))
            .help(format!("write {now} or later, or use `wait` to count from the step before"))
    }
}

fn wrong_output(name: Name, outputs: [Output; 2], situation: String, statement: Span, scope: &Scope) -> Diagnostic {
    let [expected, given] = outputs.map(|output| shown(&scope.outputs[output]));
    Diagnostic::new(Code::WrongOutput, format!("the test expects {expected}, but the spec answers {given}"))
        .label(name.span, situation)
        .label(statement, "this is the spec's transition")
        .replace(name.span, &print::mention(&scope.outputs[outputs[1]]))
        .help(format!("expect {given}, or correct the steps before this one"))
}
