//! Which states can be made one, and what their statements then are.

use super::tolerances::Tolerances;
use crate::machine::{Action, Event, Machine, State, alike_if, reduce, representatives};

/// For each state the first of its class, and a machine whose every target is such a first one. It behaves the same
/// once each class is a single state, with the statements of any of its members.
pub(super) fn merged(machine: &Machine, tolerances: &Tolerances) -> (Vec<State>, Machine) {
    // Errors add up along a chain of timeouts, so with a tolerance one longer timeout is not the same.
    if machine.has_one_clock() && tolerances.is_empty() {
        return (representatives(machine), reduce(machine));
    }
    // States that go on alike must also be entered alike. And a `when` between two of them restarts `after`, which
    // no loop can do, so its state stays by itself.
    let (timers, coarse) = (&machine.timers, representatives(machine));
    let classes = alike_if(machine, |state| {
        let after = machine.timeouts[state].map(|timeout| timeout.after);
        let mut whens = (0..timers.count).filter_map(|timer| timers.when(state, timer));
        let is_apart = after.is_some() && whens.any(|it| it.target != state && coarse[it.target] == coarse[state]);
        (timers.actions_at(state, Event::Entry), after, tolerances.timeouts[state], is_apart.then_some(state))
    });

    let mut merged = Machine { initial: classes[machine.initial], ..machine.clone() };
    merged.transitions.iter_mut().for_each(|it| it.target = classes[it.target]);
    merged.timeouts.iter_mut().flatten().for_each(|it| it.target = classes[it.target]);
    merged.timers.whens.iter_mut().flatten().for_each(|it| it.target = classes[it.target]);
    // A transition within a class becomes a loop, and so has to do the `entry` by itself.
    for state in 0..machine.states() {
        for (event, timer) in timers.action_slots() {
            let entry = timers.action(state, Event::Entry, timer);
            let target = machine.outcome(state, event).map_or(state, |(_, target)| target);
            if entry != Action::Leave && target != state && classes[target] == classes[state] {
                merged.timers.actions[timers.action_slot(state, event, timer)] = entry;
            }
        }
    }
    (classes, merged)
}
