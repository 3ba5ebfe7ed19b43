//! A choice as a spec would write it.

use crate::lower::{Names, Spec};
use crate::machine::{Action, Event, Fault, Output, State};
use crate::syntax::print;

/// The part of a statement that is one slot's. The language says "no `when`" and "leave it" by silence, so those two
/// are not source text.
pub(crate) fn statement(choice: Fault, states: &Names, spec: &Spec) -> String {
    let outcome = |output: Option<Output>, target: State| {
        let output = output.map(|output| format!(" / {}", print::mention(&spec.outputs[output])));
        format!("{} -> {}", output.unwrap_or_default(), print::mention(&states[target]))
    };
    let head = head(choice.event(), spec);
    match choice {
        Fault::Input { choice, .. } => head + &outcome(Some(choice.output), choice.target),
        Fault::Timeout { choice: Some(timeout), .. } => {
            format!("{head} {}{}", spec.print_time(timeout.after), outcome(timeout.output, timeout.target))
        }
        Fault::Timeout { choice: None, .. } => format!("{head} never"),
        Fault::When { choice: Some(expiry), .. } => head + &outcome(expiry.output, expiry.target),
        Fault::When { choice: None, .. } => format!("no {head}"),
        Fault::Action { event, timer, choice, .. } => {
            let comma = if event == Event::Entry { "" } else { "," };
            let time = choice.time().filter(|&time| time != spec.usual_times[timer]);
            let time = time.map(|time| format!(" for {}", spec.print_time(time))).unwrap_or_default();
            format!("{head}{comma} {} {}{time}", verb(choice), print::name(&spec.timers[timer]))
        }
    }
}

/// How a statement begins: `on status`, `when hold`, `after` or `entry`.
pub(crate) fn head(event: Event, spec: &Spec) -> String {
    match event {
        Event::Entry => "entry".into(),
        Event::Input(input) => format!("on {}", print::mention(&spec.inputs[input])),
        Event::When(timer) => format!("when {}", print::name(&spec.timers[timer])),
        Event::After => "after".into(),
    }
}

fn verb(action: Action) -> &'static str {
    match action {
        Action::Leave => "leave",
        Action::Stop => "stop",
        Action::Start(_) => "start",
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;
    use crate::budget::Budget;
    use crate::machine::{Expiry, Time, Timeout};
    use crate::source::Overlay;

    #[test]
    fn every_kind_of_slot_is_written() {
        let text = "spec S { inputs a; outputs x; timer t = 2s; initial state A { on a / x, start t; when t } }";
        let program = crate::lower::compile(Path::new("m"), &Overlay::default().with("m", text), &Budget::default());
        let spec = &program.unwrap().specs[0];
        let action = |event, choice| Fault::Action { state: 0, event, timer: 0, choice };
        let when = |choice| Fault::When { state: 0, timer: 0, choice };
        let timeout = Timeout { after: Time::ONE, output: Some(0), target: 0 };
        for (choice, written) in [
            (Fault::Timeout { state: 0, choice: Some(timeout) }, "after 1s / x -> A"),
            (when(Some(Expiry { output: Some(0), target: 0 })), "when t / x -> A"),
            (when(Some(Expiry { output: None, target: 0 })), "when t -> A"),
            (when(None), "no when t"),
            (action(Event::Entry, Action::Start(Time::ONE)), "entry start t for 1s"),
            (action(Event::When(0), Action::Start(Time::whole(2))), "when t, start t"),
            (action(Event::After, Action::Stop), "after, stop t"),
            (action(Event::Input(0), Action::Leave), "on a, leave t"),
        ] {
            assert_eq!(statement(choice, &spec.states, spec), written);
        }
    }
}
