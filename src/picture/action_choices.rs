//! What a mutant may do to the timers in one state. That is independent of where it goes, so it is on no edge.

use super::{grouped, words};
use crate::lower::Spec;
use crate::machine::{Action, Event, MutationMachine, State, Timer};

/// Lines such as `on a, b: start t for 2s or 3s, or stop it`.
pub(super) fn lines(spec: &Spec, domain: &MutationMachine, state: State) -> Vec<String> {
    let (timers, mut choices) = (&domain.base_timers, Vec::new());
    for (event, timer) in timers.action_slots() {
        let slot = timers.action_slot(state, event, timer);
        let others: Vec<_> = domain.actions[slot].iter().filter(|&it| it != timers.actions[slot]).collect();
        // Inputs share a line, and every other site has its own.
        let (site, input) = if let Event::Input(input) = event { (None, Some(input)) } else { (Some(event), None) };
        choices.extend((!others.is_empty()).then_some(((site, timer, others), input)));
    }
    let mut lines = Vec::new();
    for ((site, timer, others), inputs) in grouped(choices) {
        let tail = format!(": {}", alternatives(spec, timer, &others));
        let inputs: Vec<_> = inputs.into_iter().flatten().collect();
        match site {
            Some(Event::When(due)) => lines.push(words::when(spec, due) + &tail),
            Some(Event::Entry) => lines.push(format!("entry{tail}")),
            Some(_) => lines.push(format!("after{tail}")),
            None if inputs.len() > 2 && inputs.len() == spec.inputs.len() => lines.push(format!("on any input{tail}")),
            None => lines.extend(words::exchange(&spec.inputs, inputs, &tail).iter().map(|it| format!("on {it}"))),
        }
    }
    lines
}

fn alternatives(spec: &Spec, timer: Timer, actions: &[Action]) -> String {
    let times: Vec<_> = actions.iter().filter_map(|action| action.time()).collect();
    let length = match times[..] {
        [time] if time == spec.usual_times[timer] => String::new(),
        _ => format!(" for {}", words::either(&times, "values", |time| spec.print_time(time))),
    };
    let phrases = [
        (!times.is_empty()).then_some(("start", &*length)),
        actions.contains(&Action::Stop).then_some(("stop", "")),
        actions.contains(&Action::Leave).then_some(("leave", " alone")),
    ];
    let objects = [words::name(&spec.timers[timer]), "it".into(), "it".into()];
    let phrases = phrases.into_iter().flatten().zip(objects).map(|((verb, rest), it)| format!("{verb} {it}{rest}"));
    phrases.collect::<Vec<_>>().join(", or ")
}
