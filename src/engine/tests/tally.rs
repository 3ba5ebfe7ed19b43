//! What the random cases were like. A property proves nothing about a kind of case that never came up.

use std::collections::{BTreeMap, BTreeSet};

use crate::engine::naming::relax::is_broad;
use crate::engine::oracle::simulator::Taken;
use crate::engine::oracle::{random, regions, ticks};
use crate::engine::shortcut_log::TAKEN;
use crate::machine::{Action, Event, Fault, Machine, MutationMachine, State, Test, Time};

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

/// The same for domains that do not have one clock.
pub(super) const TIMER_MODELS: &[&str] = &[
    "0 named timers",
    "1 named timers",
    "2 named timers",
    "3 named timers",
    "one clock in the spec alone",
    "a silent when",
    "a spoken when",
    "a when that stays",
    "a when that leaves",
    "a silent after",
    "a spoken after",
    "an after with actions",
    "an entry that is done again",
    "timers due together",
    "an extra state with a base",
    "an extra state without a base",
    "output faults",
    "transfer faults",
    "a broad domain",
    "a timeout that may change its time",
    "a timeout that may change its output",
    "a timeout that may be lost",
    "a timeout that may appear",
    "a when that may change its output",
    "a when that may change its target",
    "a when that may appear",
    "a start that may change its time",
    "an action that may be missed",
    "a start that may appear",
    "a stop that may appear",
];

/// The kinds of suite that [`Tally::note_waits`] tells apart.
pub(super) const WAITS: &[&str] = &["waits in a row", "a last wait", "a wait off the grid"];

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

    /// What the spec can really do.
    fn note_timers(&mut self, spec: &Machine) {
        let steps = regions::steps(spec, usize::MAX).unwrap();
        let any = |holds: &dyn Fn(&Taken) -> bool| steps.iter().flatten().any(holds);
        let acts =
            |state, event| (0..spec.timers.count).any(|it| spec.timers.action(state, event, it) != Action::Leave);
        let is_when = |taken: &Taken| matches!(taken.event, Event::When(_));
        self.note(&format!("{} named timers", spec.timers.count), true);
        self.note("one clock in the spec alone", spec.has_one_clock());
        self.note("a silent when", any(&|it| is_when(it) && it.output.is_none()));
        self.note("a spoken when", any(&|it| is_when(it) && it.output.is_some()));
        self.note("a when that stays", any(&|it| is_when(it) && it.from == it.to));
        self.note("a when that leaves", any(&|it| is_when(it) && it.from != it.to));
        self.note("a silent after", any(&|it| it.event == Event::After && it.output.is_none()));
        self.note("a spoken after", any(&|it| it.event == Event::After && it.output.is_some()));
        self.note("an after with actions", any(&|it| it.event == Event::After && acts(it.from, it.event)));
        self.note("an entry that is done again", any(&|it| it.from != it.to && acts(it.to, Event::Entry)));
        self.note("timers due together", steps.iter().any(|step| step.len() > 1));
    }

    fn note_timer_faults(&mut self, domain: &MutationMachine) {
        let (base, faults) = (domain.base_mutant(), random::faults(domain));
        let kind = |&fault: &Fault| match (fault.as_in(&base), fault) {
            (base, _) if base == fault => None,
            (Fault::Timeout { choice: Some(base), .. }, Fault::Timeout { choice: Some(choice), .. }) => {
                (base.output != choice.output).then_some("a timeout that may change its output")
            }
            (Fault::When { choice: base, .. }, Fault::When { choice: Some(choice), .. }) => Some(match base {
                None => "a when that may appear",
                Some(base) if base.output == choice.output => "a when that may change its target",
                Some(_) => "a when that may change its output",
            }),
            (Fault::Action { choice: base, .. }, Fault::Action { choice, .. }) => Some(match (base, choice) {
                (Action::Start(_), Action::Start(_)) => "a start that may change its time",
                (_, Action::Start(_)) => "a start that may appear",
                (_, Action::Stop) => "a stop that may appear",
                (_, Action::Leave) => "an action that may be missed",
            }),
            _ => None,
        };
        BTreeSet::from_iter(faults.iter().filter_map(kind)).into_iter().for_each(|kind| self.note(kind, true));
        self.note("a broad domain", domain.states() > 2 && is_broad(domain));
    }

    pub fn note_waits(&mut self, tests: &[Test], unit: Time) {
        let mut pairs = tests.iter().flat_map(|test| test.windows(2));
        self.note("waits in a row", pairs.any(|pair| pair[0].input.is_none() && pair[1].wait > Time::ZERO));
        self.note("a last wait", tests.iter().filter_map(|test| test.last()).any(|step| step.input.is_none()));
        self.note("a wait off the grid", tests.iter().flatten().any(|step| step.wait % unit != Time::ZERO));
    }

    pub fn note_domain(&mut self, domain: &MutationMachine) {
        if domain.has_one_clock() {
            self.note_spec(&domain.spec);
        } else {
            self.note_timers(&domain.spec);
            self.note_timer_faults(domain);
        }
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
