//! The parts that rules are made of, each as text and as what it stands for.

use super::Block;
use crate::machine::{Action, Event, State, Time};

/// What a `WHERE` selects.
pub(super) struct Place {
    pub text: String,
    /// Those of its `in`.
    pub states: Vec<State>,
    pub sites: Vec<(State, Event)>,
}

impl Block<'_> {
    /// `KEYWORD SET`, and the members of the set.
    pub(super) fn set(&mut self, keyword: &str, prefix: char, count: usize) -> (String, Vec<usize>) {
        let one = self.rng.usize(..count);
        let (members, others): (Vec<_>, Vec<_>) = (0..count).partition(|&id| id == one || self.rng.bool());
        let list = |ids: &[usize]| Vec::from_iter(ids.iter().map(|id| format!("{prefix}{id}"))).join(", ");
        let text = match self.rng.bool() {
            true => list(&members),
            false if others.is_empty() => "*".into(),
            false => format!("* except {}", list(&others)),
        };
        (format!(" {keyword} {text}"), members)
    }

    /// `[KEYWORD SET]`, where the default is all.
    pub(super) fn optional_set(&mut self, keyword: &str, prefix: char, count: usize) -> (String, Vec<usize>) {
        let is_written = count > 0 && self.rng.u8(..5) < 2;
        if is_written { self.set(keyword, prefix, count) } else { (String::new(), (0..count).collect()) }
    }

    pub(super) fn place(&mut self) -> Place {
        let (within, states) = self.optional_set("in", 's', self.states());
        let (on, inputs) = self.optional_set("on", 'i', self.written.spec.inputs);
        let (when, timers) = self.optional_set("when", 't', self.timers());
        let (giving, outputs) = self.optional_set("giving", 'o', self.written.outputs);
        let is_everything = on.is_empty() && when.is_empty();
        let selected = |&(state, event): &(State, Event)| {
            let base = self.base(state, event);
            let is_named = match event {
                Event::When(_) if base.is_none() => false,
                _ if is_everything => true,
                Event::Input(input) => !on.is_empty() && inputs.contains(&input),
                Event::When(timer) => !when.is_empty() && timers.contains(&timer),
                Event::Entry | Event::After => false,
            };
            let gives = base.and_then(|base| base.output).is_some_and(|output| outputs.contains(&output));
            states.contains(&state) && is_named && (giving.is_empty() || gives)
        };
        let sites = self.sites().into_iter().filter(selected).collect();
        Place { text: format!("{within}{on}{when}{giving}"), states, sites }
    }

    /// `TIMES`, as a list or a range. `None` is `never`.
    pub(super) fn times(&mut self) -> (String, Vec<Option<Time>>) {
        let (low, unit) = (self.rng.u128(1..5), self.written.unit);
        let (text, halves) = match self.rng.u8(..5) {
            0 => return (format!("{low}{unit}, never"), vec![Some(Time::whole(low)), None]),
            1 => (format!("{low}{unit}"), vec![0]),
            2 => (format!("{low}.5{unit}, {}{unit}", low + 3), vec![1, 6]),
            3 => (format!("{low}{unit}..{}{unit}", low + 2), vec![0, 2, 4]),
            _ => (format!("{low}{unit}..{}{unit} step 0.5{unit}", low + 1), vec![0, 1, 2]),
        };
        (text, halves.iter().map(|halves| Some(Time((2 * low + halves) * Time::ONE.0 / 2))).collect())
    }

    /// `DELTAS`, and what they make of a time.
    pub(super) fn deltas(&mut self) -> (String, impl Fn(Time) -> Vec<Option<Time>> + use<>) {
        let unit = self.written.unit;
        let (text, deltas, is_percent) = match self.rng.u8(..3) {
            0 => (format!("-1{unit}, +3{unit}"), vec![-1, 3], false),
            1 => (format!("-2{unit}..+2{unit}"), vec![-2, -1, 0, 1, 2], false),
            _ => ("-10%, +25%".into(), vec![-10, 25], true),
        };
        let shifted = move |base: Time| {
            let one = if is_percent { base.0 / 100 } else { Time::ONE.0 };
            let moved = deltas.iter().map(|delta| base.0 as i128 + delta * one as i128);
            moved.filter(|&time| time > 0).map(|time| Some(Time(time as u128))).collect()
        };
        (text, shifted)
    }

    /// An action for each timer, of which most are left out.
    pub(super) fn actions(&mut self) -> Vec<Action> {
        let action = |_| match self.rng.u8(..6) {
            0 => Action::Stop,
            1 => Action::Start(Time::whole(self.rng.u128(1..4))),
            _ => Action::Leave,
        };
        (0..self.written.spec.timers.count).map(action).collect()
    }
}
