//! Hovers in a test: where the spec is at a step, what it gives, and what will expire next.

use super::markdown::{Hover, MAX_LINES, code, name};
use super::replay::{Move, Unknown};
use super::subject::Subject;
use crate::diagnostic::listed;
use crate::lower::Spec;
use crate::machine::{Action, Behaviour, Event, Hop, Input, OFF, Output, Run};
use crate::report::counted;
use crate::syntax::role::SymbolKind;
use crate::syntax::sketch::{Item, Statement};

impl Subject<'_> {
    pub(super) fn step(&self, item: Item, test: &Statement, offset: usize) -> Option<Hover> {
        let steps = test.entries();
        let last = steps.iter().rposition(|step| step[0].span.start as usize <= offset)?;
        let span = steps[last][0].span.to(steps[last].last()?.span);
        let Some(spec) = self.spec(item) else {
            let markdown = "What this step does is not known while the spec is missing or has an error.".into();
            return Some(Hover { span, markdown });
        };
        let has_stray = test.stray.is_some_and(|at| at < span.end);
        let unknown = |why| format!("What this step does is not known, since {why} here or earlier.");
        let markdown = match if has_stray { Err(Unknown::Error) } else { self.replay(spec, &steps[..=last]) } {
            Ok(step) if spec.machine.has_one_clock() => with_one_clock(&step, spec),
            Ok(step) => with_timers(&step, spec),
            Err(Unknown::Error) => unknown("the test has an error"),
            Err(Unknown::Expiries) => unknown("there are too many expiries to follow"),
        };
        Some(Hover { span, markdown })
    }

    pub(super) fn test(&self, item: Item, test: &Statement) -> String {
        let steps = test.entries();
        let title = test.names().find(|name| name.0 == SymbolKind::Test);
        let title = title.map(|(_, word)| format!(" {}", name(&self.index.name(word.span))));
        let end = self.spec(item).filter(|_| test.stray.is_none()).and_then(|spec| {
            let Run { state, now, .. } = self.replay(spec, &steps).ok()?.after;
            Some(format!("; ends in {} at time {}", name(&spec.states[state]), spec.print_time(now)))
        });
        format!("**test**{}\n\n{}{}", title.unwrap_or_default(), counted(steps.len(), "step"), end.unwrap_or_default())
    }
}

fn with_one_clock(step @ Move { before, waited, .. }: &Move, spec: &Spec) -> String {
    let next = match (step.exchange, spec.machine.timeouts[waited.state]) {
        (Some(exchange), _) => answer(step, exchange, spec),
        (None, Some(timeout)) => {
            let left = spec.print_time(waited.next_due() - waited.now);
            format!("After another {left} it times out to {}.", name(&spec.states[timeout.target]))
        }
        (None, None) => "That state never times out.".into(),
    };
    format!("{}\n\n{next}", whereabouts(step, waited.due != before.due, spec))
}

fn with_timers(step @ Move { before, waited, .. }: &Move, spec: &Spec) -> String {
    let mut parts = vec![whereabouts(step, waited.state != before.state, spec)];
    parts.extend((waited.now > before.now).then(|| heard(&step.heard, spec)));
    parts.extend(step.exchange.map(|exchange| answer(step, exchange, spec) + &effects(step, exchange.0, spec)));
    parts.push(running(&step.after, spec));
    parts.join("\n\n")
}

fn whereabouts(Move { before, waited, .. }: &Move, has_timed_out: bool, spec: &Spec) -> String {
    let (now, state) = (spec.print_time(waited.now), name(&spec.states[waited.state]));
    let from = has_timed_out.then(|| format!(", after timing out of {}", name(&spec.states[before.state])));
    format!("At time **{now}** the spec is in {state}{}.", from.unwrap_or_default())
}

fn heard(heard: &[(Output, usize)], spec: &Spec) -> String {
    let (shown, rest) = heard.split_at(heard.len().min(MAX_LINES));
    let outputs = if heard.is_empty() { "nothing".into() } else { code(&spec.print_heard(shown)) };
    match rest.iter().map(|&(_, count)| count).sum::<usize>() {
        0 => format!("During the wait it gives {outputs}."),
        more => format!("During the wait it gives {outputs} and then {}.", counted(more, "more output")),
    }
}

fn answer(Move { waited, after, .. }: &Move, (input, output): (Input, Output), spec: &Spec) -> String {
    let moves = if after.state == waited.state { "stays in" } else { "goes to" };
    let (input, output) = (name(&spec.inputs[input]), name(&spec.outputs[output]));
    format!("On {input} it answers {output} and {moves} {}.", name(&spec.states[after.state]))
}

/// What an input does to the named timers, by its own actions or through its target, as one more sentence.
fn effects(Move { waited, after, .. }: &Move, input: Input, spec: &Spec) -> String {
    let hop = Hop { from: waited.state, event: Event::Input(input), to: after.state };
    let effect = |timer: usize| {
        let is_running = waited.due[timer] != OFF;
        let verb = match ((&spec.machine).effect(hop, timer, is_running).ok()?, is_running) {
            (Action::Start(_), true) => "restarts",
            (Action::Start(_), false) => "starts",
            (Action::Stop, true) => "stops",
            (Action::Stop, false) | (Action::Leave, _) => return None,
        };
        Some(format!("{verb} {}", name(&spec.timers[timer])))
    };
    let effects: Vec<_> = (0..spec.timers.len()).filter_map(effect).collect();
    if effects.is_empty() { String::new() } else { format!(" That {}.", listed(effects.into_iter(), "and")) }
}

/// The timers that are running, in the order in which they will expire.
fn running(run: &Run, spec: &Spec) -> String {
    let clocks = run.running();
    let line = |&(left, clock): &(_, usize)| {
        let title = if clock < spec.timers.len() { name(&spec.timers[clock]) } else { "the state's `after`".into() };
        format!("\n- {title} expires in {}, at {}", spec.print_time(left), spec.print_time(run.now + left))
    };
    match clocks.is_empty() {
        true => "No timer is running then.".into(),
        false => format!("Running then:\n{}", clocks.iter().map(line).collect::<String>()),
    }
}
