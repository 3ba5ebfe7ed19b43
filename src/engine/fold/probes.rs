//! Folding for timeouts.
//!
//! A wait edge at a state is a *probe*: it shows the state that a mutant is in that long after entering it. A timeout
//! is ruled out when, with it and with what is known of the other timeouts, the wait would end in a state that is
//! apart from the probe. Where the end depends on a timeout that is still open, nothing is ruled out. A probe shorter
//! than every possible timeout is the state itself, and once the timeout is known a longer probe moves on to its
//! target, less the time that has passed.

use super::graph::Touched;
use super::{Fold, Node};
use crate::engine::shortcut_log::Shortcut;
use crate::machine::{IdSet, State, Time, Timeout};

impl Fold<'_> {
    /// The node after a wait, which is made if need be.
    pub(super) fn grow_wait(&mut self, node: Node, wait: Time) -> Node {
        if !self.graph.is_state(node) {
            return if wait == Time::ZERO { node } else { self.graph.grow_wait(node, wait) };
        }
        let (state, Some(left)) = self.timers.settle(node, wait) else { return self.timers.settle(node, wait).0 };
        self.graph.touched.push(Touched::Timer(state));
        self.graph.grow_wait(state, left)
    }

    /// The state that a wait in `state` ends in if it has this timeout, when that is known.
    pub fn outcome(&self, state: State, timeout: Option<Timeout>, wait: Time) -> Option<State> {
        match timeout.filter(|timeout| timeout.after <= wait) {
            Some(fired) => self.after_wait(fired.target, wait - fired.after).filter(|&end| self.graph.is_state(end)),
            None => Some(state),
        }
    }

    /// Keeps only those of a state's timeouts that `keep` accepts, and says whether any went.
    pub fn restrict_timer(&mut self, state: State, keep: impl Fn(&Self, Option<Timeout>) -> bool) -> bool {
        let keeps = |timeout| {
            self.count_questions(1);
            keep(self, timeout)
        };
        if self.timers.choices()[state].iter().all(keeps) {
            return false;
        }
        let kept = self.timers.choices()[state].filter(keeps);
        self.graph.contradicted |= kept.len() == 0;
        self.timers.set(state, kept);
        self.graph.touched.push(Touched::Timer(state));
        true
    }

    /// Rules out timeouts of one state, and says whether anything was learnt.
    pub fn review_timer(&mut self, state: State) -> bool {
        let mut changed = self.pass_on_probes(state);
        for (wait, probe) in self.graph.waits(state).collect::<Vec<_>>() {
            let probe = self.graph.find(probe);
            let possible = self.possible(state, wait, probe);
            self.graph.contradicted |= possible.is_empty();
            if let Some(only) = possible.single().filter(|&only| only != probe) {
                self.graph.merge(probe, only);
                changed = true;
            }
            let fits =
                |fold: &Self, timeout| fold.outcome(state, timeout, wait).is_none_or(|end| possible.contains(end));
            if self.restrict_timer(state, fits) {
                Shortcut::FoldTimer.taken();
                changed = true;
            }
            self.timers.probes.insert((state, wait), possible);
        }
        changed
    }

    /// The states that a probe may be in.
    fn possible(&self, state: State, wait: Time, probe: Node) -> IdSet {
        if self.graph.is_state(probe) {
            return IdSet::one(probe);
        }
        let outcomes = self.timers.choices()[state].iter().map(|timeout| self.outcome(state, timeout, wait));
        let mut possible = outcomes.collect::<Option<IdSet>>().unwrap_or_else(|| IdSet::all(self.domain.states()));
        if let Some(before) = self.timers.probes.get(&(state, wait)) {
            possible = possible.intersection(before);
        }
        possible.iter().filter(|&end| !self.apart(probe, end)).collect()
    }

    /// Moves each probe that no longer depends on this state's timeout to where it belongs.
    fn pass_on_probes(&mut self, state: State) -> bool {
        let stays = |wait| self.timers.settle(state, wait) == (state, Some(wait));
        if self.graph.waits(state).all(|(wait, _)| stays(wait)) {
            return false;
        }
        Shortcut::FoldProbe.taken();
        for (wait, probe) in self.graph.take_waits(state) {
            let same = match self.timers.settle(state, wait) {
                (end, None) => Some(end),
                (next, Some(left)) => {
                    self.graph.touched.push(Touched::Timer(next));
                    self.graph.link_wait(next, left, probe)
                }
            };
            same.into_iter().for_each(|same| self.graph.merge(probe, same));
        }
        true
    }
}
