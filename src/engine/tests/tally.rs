//! What the random cases were like. A property proves nothing about a kind of case that never came up.

use std::collections::BTreeMap;

use crate::engine::oracle::ticks;
use crate::engine::shortcut_log::TAKEN;
use crate::machine::{Machine, MutationMachine, State};

/// The kinds of model that [`Tally::note_domain`] tells apart.
pub(super) const MODELS: &[&str] = &[
    "no timeouts",
    "equivalent states",
    "an unreachable state",
    "a state entered only by a timeout",
    "a timeout to a state with the same transitions",
    "a timeout to its own state",
    "a cycle of timeouts",
    "an extra state with a base",
    "an extra state without a base",
    "output faults",
    "transfer faults",
    "chaos in every slot",
    "a timeout that may change its time",
    "a timeout that may change its target",
    "a timeout that may be lost",
    "a timeout that may appear",
];

#[derive(Debug, Default)]
pub(super) struct Tally(BTreeMap<String, u64>);

impl Tally {
    pub fn note(&mut self, kind: &str, occurs: bool) {
        *self.0.entry(kind.into()).or_default() += u64::from(occurs);
    }

    /// Does the work, and notes each shortcut that it takes under the shortcut's name.
    pub fn note_shortcuts<T>(&mut self, work: impl FnOnce() -> T) -> T {
        TAKEN.take();
        let result = work();
        TAKEN.take().keys().for_each(|shortcut| self.note(&format!("{shortcut:?}"), true));
        result
    }

    /// Panics unless each kind occurred at least once in a hundred cases.
    pub fn assert_common(&self, kinds: &[&str], cases: u64) {
        for &kind in kinds {
            assert!(self.0.get(kind).is_some_and(|count| count * 100 >= cases), "too seldom: {kind}; {self:#?}");
        }
    }

    fn note_spec(&mut self, spec: &Machine) {
        let reachable = spec.reachable();
        let any = |holds: &dyn Fn(State) -> bool| (0..spec.states()).any(|state| reachable[state] && holds(state));
        let next = |state: State| spec.timeouts[state].map(|timeout| timeout.target);
        let row = |state: State| &spec.transitions[state * spec.inputs..][..spec.inputs];
        let twin = |a| (0..a).any(|b| reachable[b] && ticks::equivalent(spec, a, spec, b));
        let by_input = |state| state == spec.initial || spec.transitions.iter().any(|t| t.target == state);
        self.note("no timeouts", !any(&|state| next(state).is_some()));
        self.note("equivalent states", any(&twin));
        self.note("an unreachable state", reachable.contains(&false));
        self.note("a state entered only by a timeout", any(&|state| !by_input(state)));
        let silent = |state| next(state).is_some_and(|target| target != state && row(target) == row(state));
        self.note("a timeout to a state with the same transitions", any(&silent));
        self.note("a timeout to its own state", any(&|state| next(state) == Some(state)));
        let cycle = |state| next(state).is_some_and(|target| target != state && next(target) == Some(state));
        self.note("a cycle of timeouts", any(&cycle));
    }

    pub fn note_domain(&mut self, domain: &MutationMachine) {
        self.note_spec(&domain.spec);
        let extra = &domain.base[domain.spec.transitions.len()..];
        self.note("an extra state with a base", extra.iter().any(Option::is_some));
        self.note("an extra state without a base", extra.iter().any(Option::is_none));

        let blocks = || domain.choices.iter().flat_map(|choices| choices.blocks());
        let everything = (domain.outputs * domain.states()) as u64;
        self.note("output faults", blocks().any(|block| block.outputs.len() > 1));
        self.note("transfer faults", blocks().any(|block| block.targets.len() > 1));
        self.note("chaos in every slot", domain.states() > 1 && domain.choices.iter().all(|c| c.len() == everything));

        let slots = || domain.timeouts.iter().zip(&domain.base_timeouts);
        let mut finite = domain.timeouts.iter().flat_map(|choices| choices.finite());
        self.note("a timeout that may change its time", slots().any(|(choices, _)| choices.finite().count() > 1));
        self.note("a timeout that may change its target", finite.any(|(_, targets)| targets.len() > 1));
        self.note("a timeout that may be lost", slots().any(|(choices, base)| choices.never && base.is_some()));
        self.note("a timeout that may appear", slots().any(|(choices, base)| choices.len() > 1 && base.is_none()));
    }
}
