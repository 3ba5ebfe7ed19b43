//! Hovers in a test: the spec is run up to the step, so neither a later error nor a wrong expectation is in the way.

use super::markdown::{Hover, name};
use super::subject::Subject;
use crate::lower::Spec;
use crate::machine::{State, Time};
use crate::report::counted;
use crate::syntax::literal::{self, Unit};
use crate::syntax::role::{Role, SymbolKind};
use crate::syntax::sketch::{Item, Statement, Word};

/// The spec, part of the way through a test.
#[derive(Clone, Copy)]
struct Moment {
    state: State,
    /// The time since the last transition.
    clock: Time,
    /// The time since the test began.
    now: Time,
}

/// What one step does.
struct Move {
    before: Moment,
    /// After the step's wait, and before its input.
    waited: Moment,
    after: Moment,
    /// The input and the spec's output.
    exchange: Option<(usize, usize)>,
}

impl Subject<'_> {
    pub(super) fn step(&self, item: Item, test: &Statement, offset: usize) -> Option<Hover> {
        let steps = test.entries();
        let last = steps.iter().rposition(|step| step[0].span.start as usize <= offset)?;
        let span = steps[last][0].span.to(steps[last].last()?.span);
        let markdown = match self.spec(item) {
            None => "What this step does is not known while the spec is missing or has an error.".into(),
            Some(spec) => {
                match self.run(spec, &steps[..=last]).filter(|_| test.stray.is_none_or(|at| at >= span.end)) {
                    Some(step) => describe(&step, spec),
                    None => "What this step does is not known, since the test has an error here or earlier.".into(),
                }
            }
        };
        Some(Hover { span, markdown })
    }

    pub(super) fn test(&self, item: Item, test: &Statement) -> String {
        let steps = test.entries();
        let title = test.names().find(|name| name.0 == SymbolKind::Test);
        let title = title.map(|(_, word)| format!(" {}", name(&self.index.name(word.span))));
        let end = self.spec(item).filter(|_| test.stray.is_none()).and_then(|spec| {
            let Moment { state, now, .. } = self.run(spec, &steps)?.after;
            Some(format!("; ends in {} at time {}", name(&spec.states[state]), spec.print_time(now)))
        });
        format!("**test**{}\n\n{}{}", title.unwrap_or_default(), counted(steps.len(), "step"), end.unwrap_or_default())
    }

    /// The last of these steps, unless one has an error.
    fn run(&self, spec: &Spec, steps: &[&[Word]]) -> Option<Move> {
        let (last, earlier) = steps.split_last()?;
        let start = Moment { state: spec.machine.initial, clock: Time::ZERO, now: Time::ZERO };
        let before = earlier.iter().try_fold(start, |moment, step| Some(self.take(spec, moment, step)?.after))?;
        self.take(spec, before, last)
    }

    fn take(&self, spec: &Spec, before: Moment, step: &[Word]) -> Option<Move> {
        let is_wait = step[0].role == Role::Keyword;
        let wait = match step.iter().find(|word| word.role == Role::Time) {
            Some(word) if is_wait => self.time(word)?,
            Some(word) => Time(self.time(word)?.0.checked_sub(before.now.0)?),
            None => Time::ZERO,
        };
        let (state, clock) = spec.machine.wait(before.state, before.clock + wait);
        let waited = Moment { state, clock, now: before.now + wait };
        if is_wait {
            return Some(Move { before, waited, after: waited, exchange: None });
        }
        let input = spec.inputs.id(&self.index.name(step[0].span))?;
        let transition = spec.machine.transition(state, input);
        let after = Moment { state: transition.target, clock: Time::ZERO, ..waited };
        Some(Move { before, waited, after, exchange: Some((input, transition.output)) })
    }

    fn time(&self, word: &Word) -> Option<Time> {
        let quantity = literal::quantity(self.program.sources.text(word.span), word.span).ok()?;
        u128::try_from(quantity.value).ok().filter(|_| quantity.unit != Unit::Percent).map(Time)
    }
}

fn describe(&Move { before, waited, after, exchange }: &Move, spec: &Spec) -> String {
    let state = |moment: Moment| name(&spec.states[moment.state]);
    let mut text = format!("At time **{}** the spec is in {}", spec.print_time(waited.now), state(waited));
    if waited.clock != before.clock + (waited.now - before.now) {
        text += &format!(", after timing out of {}", state(before));
    }
    let next = match (exchange, spec.machine.timeouts[waited.state]) {
        (Some((input, output)), _) => {
            let moves = if after.state == waited.state { "stays in" } else { "goes to" };
            let (input, output) = (name(&spec.inputs[input]), name(&spec.outputs[output]));
            format!("On {input} it answers {output} and {moves} {}", state(after))
        }
        (None, Some(timeout)) => {
            let left = spec.print_time(timeout.after - waited.clock);
            format!("After another {left} it times out to {}", name(&spec.states[timeout.target]))
        }
        (None, None) => "That state never times out".into(),
    };
    format!("{text}.\n\n{next}.")
}
