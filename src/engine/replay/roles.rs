//! Ties a mutant of the [relaxed](crate::engine::naming::relax) domain to the real one.
//!
//! Take any partition of the real states. In a renamed real mutant, each state is in the part of its real name. Then
//! each part has as many states as it has real ones, and each state takes only choices that some real state of its part
//! has, as far as that can be said without names: its labels, whether it stays or leaves with them, and its actions.
//! So these conditions lose no real mutant. With one real state in each part they are exact, and the parts are
//! the names. A coarser partition spares the solver from telling like states apart, which is a pigeonhole problem.

use std::collections::BTreeSet;

use super::features::{Feature, Features, Value, labels};
use super::learner::{Conflict, Learner, Lit};
use crate::budget::Limit;
use crate::machine::{Event, MutationMachine, State};

pub(super) struct Roles<'a> {
    real: &'a MutationMachine,
    /// For each part, its real states.
    pub members: Vec<Vec<State>>,
    /// The feature for the part of state 0. The other states' follow.
    first: Feature,
    /// How much of the learner's trail has been looked at.
    seen: usize,
}

/// For each state, its part when states with the same `entry` and the same timers to wait for are put together.
pub(super) fn by_timers(real: &MutationMachine) -> Vec<usize> {
    let (timers, mut known) = (&real.base_timers, Vec::new());
    let part = |state| {
        let entry = (0..timers.count).map(|timer| &real.actions[timers.action_slot(state, Event::Entry, timer)]);
        let waits = (0..timers.count).map(|timer| timers.when(state, timer).is_some());
        let idle = real.base_timeouts[state].map(|timeout| timeout.after);
        let key = (state == real.spec.initial, entry.collect::<Vec<_>>(), waits.collect::<Vec<_>>(), idle);
        known.iter().position(|other| *other == key).unwrap_or_else(|| {
            known.push(key);
            known.len() - 1
        })
    };
    (0..real.states()).map(part).collect()
}

/// The most states in one part [`by_timers`].
pub(super) fn most_alike(real: &MutationMachine) -> usize {
    let mut parts = by_timers(real);
    parts.sort_unstable();
    parts.chunk_by(PartialEq::eq).map(<[_]>::len).max().unwrap_or(0)
}

/// A feature, by its place among those of its state, a value for it, and for a label perhaps whether the statement stays.
type Trait = (usize, Value, Option<bool>);

/// All that a real state allows.
fn allowed(real: &MutationMachine, features: &Features, state: State) -> Vec<Trait> {
    let mut all = Vec::new();
    for event in real.spec.events() {
        for (label, targets) in labels(real, state, event) {
            let stays = targets.contains(state);
            let ways =
                [Some(None), stays.then_some(Some(true)), (targets.len() > usize::from(stays)).then_some(Some(false))];
            all.extend(ways.into_iter().flatten().map(|stays| (features.label(0, event), label, stays)));
        }
        for timer in 0..features.timers {
            let actions = real.actions[real.base_timers.action_slot(state, event, timer)].iter();
            all.extend(actions.map(|action| (features.action(0, event, timer), Value::Does(action), None)));
        }
    }
    all
}

impl<'a> Roles<'a> {
    /// `parts` has each real state's part, and the initial state is alone in its own. The clauses are for the labels
    /// and the actions.
    pub fn new(
        real: &'a MutationMachine,
        parts: Vec<usize>,
        features: &mut Features,
        learner: &mut Learner,
    ) -> Result<(Self, Vec<Vec<Lit>>), Limit> {
        let mut members = vec![Vec::new(); parts.iter().max().map_or(0, |last| last + 1)];
        parts.iter().enumerate().for_each(|(state, &part)| members[part].push(state));
        let roles = Self { real, members, first: features.len(), seen: 0 };
        for &part in &parts {
            features.add(learner, (0..roles.members.len()).map(Value::Part).collect(), Value::Part(part))?;
        }
        let features = &*features;
        let of_part = |members: &Vec<State>| members.iter().flat_map(|&state| allowed(real, features, state)).collect();
        let allowed: Vec<BTreeSet<_>> = roles.members.iter().map(of_part).collect();
        let (states, all_parts) = (0..real.states(), 0..roles.members.len());
        let mut clauses = vec![vec![roles.is(features, real.spec.initial, parts[real.spec.initial])]];
        clauses.extend(all_parts.clone().map(|part| states.clone().map(|it| roles.is(features, it, part)).collect()));
        for state in states {
            for (place, feature) in features.of_state(state).enumerate().filter(|it| !features.is_target(it.1)) {
                for (value, lit) in features.values(feature) {
                    let fitting = |stays| {
                        let parts = all_parts.clone().filter(|&part| allowed[part].contains(&(place, value, stays)));
                        Vec::from_iter(parts.map(|part| roles.is(features, state, part)).chain([!lit]))
                    };
                    let any = fitting(None);
                    for stays in [true, false].into_iter().filter(|_| matches!(value, Value::Gives(..))) {
                        let (mut clause, loops) = (fitting(Some(stays)), features.is(feature + 1, Value::Goes(state)));
                        if clause.len() < any.len() {
                            clause.push(if stays { !loops } else { loops });
                            clauses.push(clause);
                        }
                    }
                    clauses.extend((any.len() <= all_parts.len()).then_some(any));
                }
            }
        }
        Ok((roles, clauses))
    }

    fn is(&self, features: &Features, state: State, part: usize) -> Lit {
        features.is(self.first + state, Value::Part(part))
    }

    pub fn parts(&self, features: &Features, mutant: &[Lit]) -> Vec<usize> {
        let part = |&lit: &Lit| if let Value::Part(part) = features.value(lit) { Some(part) } else { None };
        mutant[self.first..][..features.states].iter().filter_map(part).collect()
    }

    pub fn back(&mut self, trail: usize) {
        self.seen = self.seen.min(trail);
    }

    /// Keeps the other states out of each part that has become full.
    pub fn count(&mut self, features: &Features, learner: &mut Learner) -> Result<(), Conflict> {
        while let Some(&lit) = learner.trail().get(self.seen) {
            self.seen += 1;
            let is_ours =
                learner.group_of(lit).is_some_and(|it| (self.first..self.first + features.states).contains(&it));
            let Some(Value::Part(part)) = (lit.is_positive() && is_ours).then(|| features.value(lit)) else { continue };
            let all = (0..features.states).map(|state| self.is(features, state, part));
            let inside: Vec<_> = all.clone().filter(|&lit| learner.holds(lit)).take(self.members[part].len()).collect();
            if inside.len() == self.members[part].len() {
                let because = learner.because(&inside);
                all.filter(|lit| !inside.contains(lit)).try_for_each(|lit| learner.imply(!lit, because))?;
            }
        }
        Ok(())
    }

    /// If the parts are names, clauses that every renamed real mutant satisfies and that this mutant does not: those
    /// that say which targets go with a label. There are too many to give them all.
    pub fn broken(&self, features: &Features, mutant: &[Lit]) -> Vec<Vec<Lit>> {
        let (names, mut clauses) = (self.parts(features, mutant), Vec::new());
        for (state, &name) in names.iter().enumerate().filter(|_| self.members.len() == features.states) {
            for event in self.real.spec.events() {
                let (label, target) = (mutant[features.label(state, event)], mutant[features.target(state, event)]);
                let real = labels(self.real, self.members[name][0], event);
                let allowed = real.iter().find(|it| it.0 == features.value(label) && it.0 != Value::Absent);
                let (Some((_, allowed)), Value::Goes(to)) = (allowed, features.value(target)) else { continue };
                let fits = |part: &usize| allowed.contains(self.members[*part][0]);
                if !fits(&names[to]) {
                    let ways_out = (0..features.states).filter(fits).map(|part| self.is(features, to, part));
                    clauses.push(ways_out.chain([!self.is(features, state, name), !label, !target]).collect());
                }
            }
        }
        clauses
    }
}
