//! The states that a machine could do without. Under `chaos` each costs as much as an `extra` one.

use std::collections::BTreeMap;

use super::mealy::Mealy;
use super::merging::merged;
use super::timing::TimerList;
use crate::diagnostic::{Code, Diagnostic, Log, listed};
use crate::lower::Names;
use crate::machine::{Event, Expiry, Machine, State, Timeout, Timer, Timers, Transition};
use crate::report::{counted, quoted};

/// The most classes of equivalent states that a message names.
const MAX_CLASSES: usize = 8;
const WHY: &str = "under `chaos` each such state costs as much as an `extra` one, so `generate` may take very long";

pub(super) struct Redundancy {
    /// The same behaviour, in which every target is the first of its class.
    reduced: Machine,
    /// For each state, the first of its class.
    classes: Vec<State>,
    unreachable: Vec<State>,
    /// The reachable states of each class that has any, under the one that gives it its name and its place: the
    /// initial state, or else the first.
    others: BTreeMap<State, Vec<State>>,
    /// Those keys of `others` that `reduced` still reaches. The rest were reached only by timeouts that change no
    /// answer, and `reduced` waits through them in one.
    kept: Vec<State>,
}

impl Redundancy {
    pub fn of(Mealy { machine, tolerances, .. }: &Mealy) -> Self {
        let ((classes, reduced), is_reached) = (merged(machine, tolerances), machine.reachable());
        let (reachable, unreachable): (Vec<_>, _) = (0..machine.states()).partition(|&state| is_reached[state]);
        let (mut leaders, mut others) = (vec![None; machine.states()], BTreeMap::<_, Vec<_>>::new());
        leaders[classes[machine.initial]] = Some(machine.initial);
        for state in reachable {
            let leader = *leaders[classes[state]].get_or_insert(state);
            others.entry(leader).or_default().extend((state != leader).then_some(state));
        }
        let is_needed = reduced.reachable();
        let kept = others.keys().copied().filter(|&leader| is_needed[classes[leader]]).collect();
        Self { reduced, classes, unreachable, others, kept }
    }

    pub fn warn(&self, states: &Names, log: &mut Log) {
        if let Some(&first) = self.unreachable.first() {
            let verb = if self.unreachable.len() == 1 { "is" } else { "are" };
            log.add(
                Diagnostic::new(
                    Code::UnreachableState,
                    format!("{} {verb} unreachable", list(&self.unreachable, states)),
                )
                .label(states.span(first), "no path from the initial state leads here")
                .note(WHY)
                .help("check the initial state, or pass `--reduce` to drop what is unreachable"),
            );
        }
        if let Some((leader, others)) = self.merged().next() {
            let count: usize = self.others.values().map(Vec::len).sum();
            let verb = if count == 1 { "is equivalent to another" } else { "are equivalent to others" };
            log.add(
                Diagnostic::new(Code::EquivalentStates, format!("{} {verb}", counted(count, "state")))
                    .label(
                        states.span(others[0]),
                        format!("no test can tell this state from {}", quoted(&states[leader])),
                    )
                    .note(self.classes_as(states, |others, leader| format!("like {leader}: {others}")).join("\n"))
                    .note(WHY)
                    .help("pass `--reduce` to merge them"),
            );
        }
    }

    /// What [`remove`](Self::remove) does, in whole lines. Empty if it leaves every state.
    pub fn account(&self, states: &Names) -> String {
        if self.kept.len() == states.len() {
            return String::new();
        }
        let mut lines = self.classes_as(states, |others, leader| format!("merged {others} into {leader}"));
        let passed: Vec<_> = self.others.keys().copied().filter(|it| self.kept.binary_search(it).is_err()).collect();
        for (dropped, why) in [(&self.unreachable, "nothing reaches"), (&passed, "a longer timeout replaces")] {
            if !dropped.is_empty() {
                lines.push(format!("dropped {}, which {why}", list(dropped, states)));
            }
        }
        let (before, after) = (counted(states.len(), "state"), counted(self.kept.len(), "state"));
        lines.push(format!(
            "reduced {before} to {after}: `chaos` covers no implementation with more, unless `extra` adds them"
        ));
        lines.join("\n") + "\n"
    }

    /// The alphabets stay whole: a faulty implementation may still give an output that only a dropped state gave.
    /// A timer goes with the last state that waits for it.
    pub fn remove(self, mealy: Mealy) -> Mealy {
        let Self { reduced, classes, kept, .. } = self;
        let (mut states, mut places) = (Names::default(), vec![0; classes.len()]);
        for &state in &kept {
            places[classes[state]] = states.len();
            let _ = states.declare(&mealy.states[state], mealy.states.span(state));
        }
        let slots = kept.iter().flat_map(|&state| (0..reduced.inputs).map(move |input| (state, input)));
        let transitions = slots.map(|(state, input)| reduced.transition(state, input));
        let timeouts = kept.iter().map(|&state| reduced.timeouts[state]);
        let waits = |timer, state| reduced.timers.when(state, timer).is_some();
        let is_left = |&timer: &Timer| {
            kept.iter().any(|&state| waits(timer, state)) || !(0..classes.len()).any(|state| waits(timer, state))
        };
        let (left, mut timers): (Vec<_>, _) =
            ((0..reduced.timers.count).filter(is_left).collect(), TimerList::default());
        for &timer in &left {
            let _ = timers.names.declare(&mealy.timers.names[timer], mealy.timers.names.span(timer));
            timers.times.push(mealy.timers.times[timer]);
        }
        let machine = Machine {
            timers: part_of(&reduced, &kept, &left, &places),
            initial: places[reduced.initial],
            inputs: reduced.inputs,
            transitions: transitions.map(|it| Transition { target: places[it.target], ..it }).collect(),
            timeouts: timeouts.map(|it| it.map(|it| Timeout { target: places[it.target], ..it })).collect(),
        };
        Mealy { states, timers, tolerances: mealy.tolerances.part(&kept, &left), machine, ..mealy }
    }

    fn merged(&self) -> impl Iterator<Item = (State, &[State])> {
        self.others.iter().map(|(&leader, others)| (leader, &others[..])).filter(|(_, others)| !others.is_empty())
    }

    /// A line for each class of several states, made from the names of the others and of the one that leads it.
    fn classes_as(&self, states: &Names, line: impl Fn(String, String) -> String) -> Vec<String> {
        let mut merged = self.merged();
        let shown = merged.by_ref().take(MAX_CLASSES);
        let mut lines: Vec<_> =
            shown.map(|(leader, others)| line(list(others, states), quoted(&states[leader]))).collect();
        let more: usize = merged.map(|(_, others)| others.len()).sum();
        lines.extend((more > 0).then(|| line(counted(more, "more state"), "others".into())));
        lines
    }
}

/// The `when`s and the actions of some states for some timers. `places` has the new number of each target.
fn part_of(machine: &Machine, states: &[State], timers: &[Timer], places: &[State]) -> Timers {
    let (whole, mut part) = (&machine.timers, Timers::new(timers.len(), states.len(), machine.inputs));
    let whens = states.iter().flat_map(|&state| timers.iter().map(move |&timer| whole.when(state, timer)));
    part.whens = whens.map(|when| when.map(|it| Expiry { target: places[it.target], ..it })).collect();
    let action = |state, (event, timer): (Event, Timer)| {
        whole.action(state, if let Event::When(due) = event { Event::When(timers[due]) } else { event }, timers[timer])
    };
    part.actions = states.iter().flat_map(|&state| part.action_slots().map(move |slot| action(state, slot))).collect();
    part
}

fn list(states: &[State], names: &Names) -> String {
    listed(states.iter().map(|&state| quoted(&names[state])), "and")
}
