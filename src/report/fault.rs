//! A fault in a sentence, beside the choice that it replaces.
//!
//! With one clock a slot is a whole statement, so we quote the two. With timers it is a part of one, and we say what
//! that statement does differently.

use super::choice::{head, statement};
use super::quoted;
use crate::diagnostic::{self, listed};
use crate::lower::{Faults, Spec};
use crate::machine::{Action, Event, Expiry, Fault, Output, State, Timeout, Timer, Transition};

pub(super) fn describe(fault: Fault, faults: &Faults, spec: &Spec) -> String {
    let (domain, place) = (&faults.machine, Place { state: fault.state(), faults, spec });
    if !faults.hears {
        return place.quote(fault);
    }
    match fault {
        Fault::Input { state, input, choice } => {
            let outcome = |Transition { output, target }| Expiry { output: Some(output), target };
            let changes =
                place.changes("answers", outcome(choice), domain.base[domain.spec.slot(state, input)].map(outcome));
            sentence(place.site(fault.event()), changes)
        }
        Fault::Timeout { state, choice } => place.timeout(choice, domain.base_timeouts[state]),
        Fault::When { state, timer, choice } => place.when(timer, choice, domain.base_timers.when(state, timer)),
        Fault::Action { state, event, timer, choice } => {
            place.action(event, timer, choice, domain.base_timers.action(state, event, timer))
        }
    }
}

fn sentence(subject: String, clauses: Vec<String>) -> String {
    format!("{subject} {}", listed(clauses.into_iter(), "and"))
}

/// The state that has the fault.
struct Place<'a> {
    state: State,
    faults: &'a Faults,
    spec: &'a Spec,
}

impl Place<'_> {
    fn is_extra(&self) -> bool {
        self.state >= self.spec.machine.states()
    }

    fn name(&self, state: State) -> String {
        quoted(&self.faults.states[state])
    }

    fn title(&self) -> String {
        format!("{}{}", if self.is_extra() { "extra state " } else { "" }, self.name(self.state))
    }

    fn quote(&self, fault: Fault) -> String {
        let written = |choice| statement(choice, &self.faults.states, self.spec);
        let instead = self.faults.machine.base_of(fault).map(|base| format!(" instead of `{}`", written(base)));
        let kind = if self.is_extra() { "" } else { "state " };
        format!("{kind}{} has `{}`{}", self.title(), written(fault), instead.unwrap_or_default())
    }

    /// One of its statements, as the subject of a sentence.
    fn site(&self, event: Event) -> String {
        match event {
            Event::Entry => format!("`entry` of {}", self.title()),
            Event::Input(input) => format!("{} in {}", quoted(&self.spec.inputs[input]), self.title()),
            _ => format!("{} in {}", diagnostic::quoted(&head(event, self.spec)), self.title()),
        }
    }

    fn output(&self, output: Option<Output>) -> String {
        output.map_or("nothing".into(), |output| quoted(&self.spec.outputs[output]))
    }

    /// A clause for the output and one for the target, where they are not the base's.
    fn changes(&self, verb: &str, own: Expiry, base: Option<Expiry>) -> Vec<String> {
        let output = match base {
            None => own.output.map(|_| format!("{verb} {}", self.output(own.output))),
            Some(base) if base.output == own.output => None,
            Some(base) => Some(format!("{verb} {} instead of {}", self.output(own.output), self.output(base.output))),
        };
        let goes = format!("goes to {}", self.name(own.target));
        let target = match base.map(|base| base.target) {
            base if base.unwrap_or(self.state) == own.target => None,
            None => Some(goes),
            Some(base) if base == self.state => Some(format!("{goes} instead of staying")),
            Some(base) if own.target == self.state => Some(format!("stays instead of going to {}", self.name(base))),
            Some(base) => Some(format!("{goes} instead of {}", self.name(base))),
        };
        output.into_iter().chain(target).collect()
    }

    fn timeout(&self, own: Option<Timeout>, base: Option<Timeout>) -> String {
        let Some(own) = own else { return format!("{} never times out", self.title()) };
        let outcome = |Timeout { output, target, .. }| Expiry { output, target };
        let (changes, after) =
            (self.changes("gives", outcome(own), base.map(outcome)), self.spec.print_time(own.after));
        let times_out = match base {
            Some(base) if base.after == own.after => return sentence(self.site(Event::After), changes),
            Some(base) => format!("times out after {after} instead of {}", self.spec.print_time(base.after)),
            None => format!("times out after {after}"),
        };
        sentence(self.title(), [times_out].into_iter().chain(changes).collect())
    }

    fn when(&self, timer: Timer, own: Option<Expiry>, base: Option<Expiry>) -> String {
        let (name, title) = (quoted(&self.spec.timers[timer]), self.title());
        let Some(own) = own else { return format!("{name} is cancelled in {title}") };
        if base.is_some() {
            return sentence(self.site(Event::When(timer)), self.changes("gives", own, base));
        }
        let (output, target) = (self.output(own.output), self.name(own.target));
        let expiry = match (own.output, own.target == self.state) {
            (Some(_), true) => format!("and gives {output} there"),
            (Some(_), false) => format!("where it gives {output} and leads to {target}"),
            (None, true) => "and runs out there".into(),
            (None, false) => format!("where it leads to {target}"),
        };
        format!("{name} is not cancelled in {title}, {expiry}")
    }

    fn action(&self, event: Event, timer: Timer, own: Action, base: Action) -> String {
        let (name, time) = (quoted(&self.spec.timers[timer]), |time| self.spec.print_time(time));
        let is_awaited = self.faults.machine.base_timers.when(self.state, timer).is_some();
        let may_be_running = is_awaited && event != Event::Entry && event != Event::When(timer);
        let start = if may_be_running { "restart" } else { "start" };
        let starts = |own| match own == self.spec.usual_times[timer] {
            true => format!("{start}s {name}"),
            false => format!("{start}s {name} for {}", time(own)),
        };
        let deed = match (own, base) {
            (Action::Leave, Action::Start(_)) => format!("does not {start} {name}"),
            (Action::Leave, _) => format!("does not stop {name}"),
            (Action::Stop, Action::Start(_)) => format!("stops {name} instead of {start}ing it"),
            (Action::Stop, _) => format!("stops {name}"),
            (Action::Start(own), Action::Leave) => starts(own),
            (Action::Start(own), Action::Stop) => format!("{} instead of stopping it", starts(own)),
            (Action::Start(own), Action::Start(base)) => {
                format!("{start}s {name} for {} instead of {}", time(own), time(base))
            }
        };
        format!("{} {deed}", self.site(event))
    }
}
