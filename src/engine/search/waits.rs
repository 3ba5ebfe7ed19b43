//! Where waiting leads, defined once for each state and delay and shared by all prefixes.
//!
//! Waiting `d` in `s` stays in `s` if its timeout is longer, and otherwise is waiting the rest of `d` in the timeout's
//! target. Round a cycle of timeouts that recursion can have billions of steps. Then we leave the end of the wait
//! free, which only admits more models, and correct the solver when a model needs it: "with these timeouts along the
//! chain, the wait ends there", which is true because those timeouts are all that the wait depends on.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::position::{Position, join};
use super::slots::{OneOf, Slots};
use crate::budget::Limit;
use crate::engine::sat::Lit;
use crate::engine::shortcut_log::Shortcut;
use crate::machine::{Machine, State, Step, Time};

pub(super) struct Waits {
    /// The timeout choices that the recursion for one wait may visit.
    max_recursion: usize,
    defined: FxHashMap<(Time, State), Position>,
    free: FxHashMap<(Time, State), OneOf<State>>,
}

impl Waits {
    pub fn new(max_recursion: usize) -> Self {
        Self { max_recursion, defined: FxHashMap::default(), free: FxHashMap::default() }
    }

    /// The states that the wait can end in.
    pub fn after(&mut self, slots: &mut Slots, state: State, wait: Time) -> Result<Position, Limit> {
        if !self.free.contains_key(&(wait, state))
            && let Some(needed) = self.needed(slots, state, wait)
        {
            for (wait, state) in needed {
                slots.solver.check()?;
                self.define(slots, state, wait);
            }
            return Ok(self.defined[&(wait, state)].clone());
        }
        let ends = self.free.entry((wait, state)).or_insert_with(|| {
            let (ends, likely) = (timeout_closure(slots, state), slots.likely.wait(state, wait).0);
            OneOf::new(&mut slots.solver, ends, likely)
        });
        Ok(ends.0.as_slice().into())
    }

    /// The waits that this one is defined by and that are not defined yet, shortest first. `None` if too many.
    fn needed(&self, slots: &Slots, state: State, wait: Time) -> Option<BTreeSet<(Time, State)>> {
        let (mut needed, mut todo, mut visited) = (BTreeSet::new(), vec![(wait, state)], 0);
        while let Some((wait, state)) = todo.pop() {
            if self.defined.contains_key(&(wait, state)) || !needed.insert((wait, state)) {
                continue;
            }
            for (after, targets) in slots.domain.timeouts[state].finite().take_while(|&(after, _)| after <= wait) {
                visited += targets.len();
                todo.extend(targets.iter().map(|target| (wait - after, target)));
            }
            if visited > self.max_recursion {
                return None;
            }
        }
        Some(needed)
    }

    fn define(&mut self, slots: &mut Slots, state: State, wait: Time) {
        let mut branches = Vec::new();
        if slots.domain.timeouts[state].earliest().is_none_or(|earliest| wait < earliest) {
            branches.push((state, [Lit::TRUE; 3]));
        } else {
            let (timer, choices) = (slots.timer(state), &slots.domain.timeouts[state]);
            let pending = timer.label.0.iter().filter(|(after, _)| after.is_none_or(|after| wait < after));
            branches.extend(pending.map(|&(_, lit)| (state, [lit, Lit::TRUE, Lit::TRUE])));
            for (after, targets) in choices.finite().take_while(|&(after, _)| after <= wait) {
                for target in targets.iter() {
                    let (length, goes) = (timer.label.is(Some(after)), timer.target.is(target));
                    let ends = self.defined[&(wait - after, target)].iter();
                    branches.extend(ends.map(|&(end, there)| (end, [length, goes, there])));
                }
            }
        }
        let likely = slots.likely.wait(state, wait).0;
        self.defined.insert((wait, state), join(&mut slots.solver, branches, likely));
    }

    /// Tells the solver where this mutant's timeouts take it in each free wait of the test.
    pub fn explain(&self, slots: &mut Slots, mutant: &Machine, test: &[Step]) {
        let mut state = mutant.initial;
        for &step in test {
            self.explain_wait(slots, mutant, state, step.wait);
            state = mutant.step(state, step).target;
        }
    }

    fn explain_wait(&self, slots: &mut Slots, mutant: &Machine, start: State, wait: Time) {
        let Some(ends) = self.free.get(&(wait, start)) else { return };
        Shortcut::LongWait.taken();
        let mut clause = vec![ends.is(mutant.wait(start, wait).0)];
        let (mut state, mut left, mut passed) = (start, wait, FxHashSet::default());
        while passed.insert(state) {
            let Some(timeout) = mutant.timeouts[state].filter(|timeout| timeout.after <= left) else {
                clause.extend(slots.timer(state).label.outside(|after| after.is_none_or(|after| left < after)));
                break;
            };
            clause.extend(slots.has_timeout(state, Some(timeout)).map(|lit| !lit));
            (state, left) = (timeout.target, left - timeout.after);
        }
        slots.solver.add_clause(clause);
    }
}

/// The state, and all that some chain of timeouts leads to from it.
fn timeout_closure(slots: &Slots, state: State) -> BTreeSet<State> {
    let (mut reached, mut todo) = (BTreeSet::from([state]), vec![state]);
    while let Some(state) = todo.pop().filter(|_| reached.len() < slots.domain.states()) {
        for (_, targets) in slots.domain.timeouts[state].finite() {
            todo.extend(targets.iter().filter(|&target| reached.insert(target)));
        }
    }
    reached
}
