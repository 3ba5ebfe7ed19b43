//! Random rules of every kind, each over one slot, some slots or all of them.

use fastrand::Rng;

use super::{Shape, duration, pick, timers};
use crate::machine::{Action, Event, Fault, IdSet, MutationMachine, State, Time, Timeout, Timer};

/// A rule on trial, which works on a copy of the domain.
pub(super) struct Rule<'a> {
    pub rng: &'a mut Rng,
    pub everywhere: bool,
    pub domain: MutationMachine,
}

impl Rule<'_> {
    pub fn mutate(&mut self, shape: &Shape) {
        let Some(unit) = shape.unit else { return self.mutate_transitions() };
        match (shape.timers, self.rng.u8(..if shape.timers.is_some() { 12 } else { 5 })) {
            (_, 0..2) => self.mutate_timeouts(unit),
            (_, 2..5) => self.mutate_transitions(),
            (_, 5) | (Some(0), _) => self.mutate_timeout_outputs(unit),
            (_, 6..9) => self.mutate_whens(),
            _ => self.mutate_actions(unit),
        }
    }

    /// Some of the indices below `count`, and at least one.
    fn some(&mut self, count: usize) -> IdSet {
        let one = self.rng.usize(..count);
        match if self.everywhere { 0 } else { self.rng.u8(..4) } {
            0 => IdSet::all(count),
            1 => (0..count).filter(|&id| id == one || self.rng.bool()).collect(),
            _ => IdSet::one(one),
        }
    }

    /// `output`, `transfer`, `chaos`, or the choices of a `state` block.
    fn mutate_transitions(&mut self) {
        let (states, inputs) = (self.some(self.domain.states()), self.some(self.domain.spec.inputs));
        let (outputs, targets) = (self.some(self.domain.outputs), self.some(self.domain.states()));
        let (all_outputs, all_targets) = (IdSet::all(self.domain.outputs), IdSet::all(self.domain.states()));
        let kind = self.rng.u8(..6);
        for (state, input) in states.iter().flat_map(|state| inputs.iter().map(move |input| (state, input))) {
            let slot = self.domain.spec.slot(state, input);
            let choices = &mut self.domain.choices[slot];
            match (kind, self.domain.base[slot]) {
                (0 | 1, Some(base)) => choices.add(&outputs, &IdSet::one(base.target)),
                (2 | 3, Some(base)) => choices.add(&IdSet::one(base.output), &targets),
                (4, _) => choices.add(&all_outputs, &all_targets),
                (5, _) => choices.add(&outputs, &targets),
                _ => {}
            }
        }
    }

    /// `timeout` with `to`, `to never`, `shift` or `->`, or the `timeouts` of `chaos`.
    fn mutate_timeouts(&mut self, unit: Time) {
        let (states, targets) = (self.some(self.domain.states()), self.some(self.domain.states()));
        let (kind, time) = (self.rng.u8(..8), duration(self.rng, unit));
        let shift = pick(self.rng, &[unit, unit, Time(unit.0 / 2)]);
        for state in states.iter() {
            let base = self.domain.base_timeouts[state];
            let base_target = IdSet::one(base.map_or(state, |base| base.target));
            let (choices, output) = (&mut self.domain.timeouts[state], base.and_then(|base| base.output));
            match (kind, base) {
                (0, _) => choices.add_giving(time, output, &base_target),
                (1 | 2, _) => choices.add_giving(time, output, &targets),
                (3, _) => choices.never = true,
                (4, Some(base)) => choices.add_giving(base.after + shift, output, &base_target),
                (5, Some(base)) if base.after > shift => choices.add_giving(base.after - shift, output, &base_target),
                (6, Some(base)) => choices.add_giving(base.after, output, &targets),
                (7, _) => {
                    choices.never = true;
                    choices.add_giving(time, output, &targets);
                    base.inspect(|base| choices.add_giving(base.after, output, &targets));
                }
                _ => {}
            }
        }
    }

    /// An output or none, for some `after`s or as new ones.
    fn mutate_timeout_outputs(&mut self, unit: Time) {
        let (output, time) = (timers::output(self.rng, self.domain.outputs), duration(self.rng, unit));
        for state in self.some(self.domain.states()).iter() {
            let Timeout { after, target, .. } =
                self.domain.base_timeouts[state].unwrap_or(Timeout::silent(time, state));
            self.domain.timeouts[state].add_giving(after, output, &IdSet::one(target));
        }
    }

    /// Some states, each with some timers.
    fn some_timers(&mut self) -> Vec<(State, Timer)> {
        let (states, timers) = (self.some(self.domain.states()), self.some(self.domain.spec.timers.count));
        states.iter().flat_map(|state| timers.iter().map(move |timer| (state, timer))).collect()
    }

    /// `output`, `transfer`, `chaos`, `lingers`, the `when`s of a `state` block, or a `when` that is lost.
    fn mutate_whens(&mut self) {
        let (kind, output) = (self.rng.u8(..9), timers::output(self.rng, self.domain.outputs));
        let (targets, all_targets) = (self.some(self.domain.states()), IdSet::all(self.domain.states()));
        for (state, timer) in self.some_timers() {
            let MutationMachine { spec, outputs, base_timers, whens, .. } = &mut self.domain;
            let choices = &mut whens[base_timers.when_slot(state, timer)];
            match (kind, base_timers.when(state, timer)) {
                (0, Some(base)) => choices.add(output, &IdSet::one(base.target)),
                (1 | 2, Some(base)) => choices.add(base.output, &targets),
                (3, Some(_)) => (0..*outputs).map(Some).chain([None]).for_each(|it| choices.add(it, &all_targets)),
                (4..7, None) => {
                    for (from, when) in (0..spec.states()).filter_map(|it| Some((it, spec.timers.when(it, timer)?))) {
                        choices.add(when.output, &IdSet::one(if when.target == from { state } else { when.target }));
                    }
                }
                (7, _) => choices.add(output, &targets),
                (8, _) => choices.absent = true,
                _ => {}
            }
        }
    }

    /// `timer` with `shift`, `to`, `missed`, `restarted` or `stopped`, or the actions of a `state` block.
    fn mutate_actions(&mut self, unit: Time) {
        let (kind, time) = (self.rng.u8(..10), timers::duration(self.rng, unit));
        let (events, shift) =
            (Vec::from_iter(self.domain.spec.events()), pick(self.rng, &[unit, unit, Time(unit.0 / 2)]));
        let (one, any) = (pick(self.rng, &events), pick(self.rng, &[Action::Stop, Action::Start(time)]));
        let is_everywhere = self.everywhere || self.rng.bool();
        for (state, timer) in self.some_timers() {
            for &event in events.iter().filter(|&&event| event == one || (is_everywhere && kind < 8)) {
                let timers = &self.domain.base_timers;
                let is_heeded = matches!(event, Event::Input(_)) && timers.when(state, timer).is_some();
                let choice = match (kind, timers.action(state, event, timer)) {
                    (0, Action::Start(base)) => Action::Start(base + shift),
                    (1, Action::Start(base)) if base > shift => Action::Start(base - shift),
                    (2, Action::Start(_)) | (8.., _) => any,
                    (3 | 4, _) => Action::Leave,
                    (5 | 6, Action::Leave) if is_heeded => Action::Start(time),
                    (7, Action::Leave) if is_heeded => Action::Stop,
                    _ => continue,
                };
                allow(&mut self.domain, Fault::Action { state, event, timer, choice });
            }
        }
    }
}

/// Adds one choice to its slot.
pub(super) fn allow(domain: &mut MutationMachine, fault: Fault) {
    let timers = &domain.base_timers;
    match fault {
        Fault::Input { state, input, choice } => {
            domain.choices[domain.spec.slot(state, input)].add(&IdSet::one(choice.output), &IdSet::one(choice.target));
        }
        Fault::Timeout { state, choice: Some(Timeout { after, output, target }) } => {
            domain.timeouts[state].add_giving(after, output, &IdSet::one(target));
        }
        Fault::Timeout { state, choice: None } => domain.timeouts[state].never = true,
        Fault::When { state, timer, choice: Some(choice) } => {
            domain.whens[timers.when_slot(state, timer)].add(choice.output, &IdSet::one(choice.target));
        }
        Fault::When { state, timer, choice: None } => domain.whens[timers.when_slot(state, timer)].absent = true,
        Fault::Action { state, event, timer, choice } => {
            domain.actions[timers.action_slot(state, event, timer)].add([choice]);
        }
    }
}
