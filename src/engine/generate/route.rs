//! Ways to a state that use only what is proved, so that every passing mutant really is there afterwards.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::place::Place;
use crate::engine::fold::Fold;
use crate::machine::{Input, State, Step, Time};

pub(super) struct Route {
    /// Whether it starts with a reset. If not, a test ends in the way's source.
    pub is_new_test: bool,
    pub way: Place,
    pub target: State,
}

/// A state, and whether its clock is known to be 0.
type Stop = (State, bool);

#[derive(Clone, Copy)]
enum Via {
    TestEnd,
    Reset,
    Input(Stop, Input),
    Wait(Stop, Time),
}

/// The way to a wanted stop with the fewest inputs and resets, and then the least waiting.
pub(super) fn nearest(fold: &Fold, mut wanted: impl FnMut(State, bool) -> bool) -> Option<Route> {
    let states = fold.spec.states();
    let mut search = Frontier { best: vec![None; 2 * states], queue: BinaryHeap::new() };
    for state in (0..states).filter(|&state| !fold.graph.ends(state).is_empty()) {
        search.offer((state, true), (0, Time::ZERO), Via::TestEnd);
    }
    search.offer((fold.spec.initial, true), (1, Time::ZERO), Via::Reset);
    while let Some(Reverse((price, stop))) = search.queue.pop() {
        let ((cost, waited), (state, clock_known)) = (price, stop);
        if search.best[Frontier::index(stop)].is_some_and(|best| best.0 < price) {
            continue;
        }
        if wanted(state, clock_known) {
            return Some(search.trace(stop));
        }
        for (input, _, target) in fold.graph.edges(state).filter(|&(.., target)| target < states) {
            search.offer((target, true), (cost + 1, waited), Via::Input(stop, input));
        }
        if clock_known {
            let fixed = fold.timers.fixed(state).map(|timeout| (timeout.after, timeout.target, true));
            let probes = fold.graph.waits(state).map(|(wait, target)| (wait, target, false));
            for (wait, target, clock_known) in probes.chain(fixed).filter(|&(_, target, _)| target < states) {
                search.offer((target, clock_known), (cost, waited + wait), Via::Wait(stop, wait));
            }
        }
    }
    None
}

type Price = (usize, Time);

/// Dijkstra's algorithm.
struct Frontier {
    best: Vec<Option<(Price, Via)>>,
    queue: BinaryHeap<Reverse<(Price, Stop)>>,
}

impl Frontier {
    fn index((state, clock_known): Stop) -> usize {
        2 * state + usize::from(clock_known)
    }

    fn offer(&mut self, stop: Stop, price: Price, via: Via) {
        let best = &mut self.best[Self::index(stop)];
        if best.is_none_or(|best| price < best.0) {
            *best = Some((price, via));
            self.queue.push(Reverse((price, stop)));
        }
    }

    fn trace(&self, (target, clock_known): Stop) -> Route {
        let (mut way, mut stop) = (Place::at(target), (target, clock_known));
        loop {
            match self.best[Self::index(stop)].map(|best| best.1) {
                Some(Via::Input(from, input)) => {
                    way.steps.push(Step::now(input));
                    stop = from;
                }
                Some(Via::Wait(from, wait)) => {
                    *way.steps.last_mut().map_or(&mut way.wait, |step| &mut step.wait) += wait;
                    stop = from;
                }
                via => {
                    way.steps.reverse();
                    way.source = stop.0;
                    return Route { is_new_test: matches!(via, Some(Via::Reset)), way, target };
                }
            }
        }
    }
}
