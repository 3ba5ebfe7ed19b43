//! A short test that tells two machines apart, when each has one clock.
//!
//! The search is over pairs of states with both clocks at 0, and needs no clock values. From a pair it tries the inputs
//! at once, and at each moment when waiting takes either machine to a state for the first time, until both clocks are
//! at 0 again, which is a new pair. That is enough however two cycles of timeouts drift against each other. Say that a
//! machine *changes* when a timeout alters its answers to words of `k` inputs. Its first change is at such a moment.
//! Before the first change of either, nothing is new; at it, either the machines differ, or both change and so both
//! clocks are at 0.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::{Input, Machine, State, Step, Test, Time};

/// A pair of states to search from, both at clock 0, and what it costs to get there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Start {
    pub goal: State,
    pub other: State,
    pub cost: usize,
}

/// A test whose last step alone the machines answer differently, or `None` if they are equivalent.
pub(crate) fn difference(goal: &Machine, other: &Machine) -> Option<Test> {
    nearest_difference(goal, other, &[Start { goal: goal.initial, other: other.initial, cost: 0 }]).map(|found| found.1)
}

/// The start and the steps from it that show a difference for the least cost, and then the least waiting.
pub(crate) fn nearest_difference(goal: &Machine, other: &Machine, starts: &[Start]) -> Option<(usize, Test)> {
    let mut search = PairQueue::default();
    for start in starts {
        search.push((start.cost, Time::ZERO), Visit { pair: Some((start.goal, start.other)), from: None });
    }
    while let Some(Reverse((cost, waited, index))) = search.queue.pop() {
        let Some((ours, theirs)) = search.visits[index].pair else { return Some(search.trace(index)) };
        if !search.done.insert((ours, theirs)) {
            continue;
        }
        let (moments, next) = moments(goal, other, ours, theirs);
        for (wait, ours, theirs) in moments {
            for input in 0..goal.inputs {
                let (expected, answer) = (goal.transition(ours, input), other.transition(theirs, input));
                let pair = (expected.output == answer.output).then_some((expected.target, answer.target));
                search.push((cost + 1, waited + wait), Visit { pair, from: Some((index, wait, Some(input))) });
            }
        }
        if let Some((wait, ours, theirs)) = next {
            search.push((cost, waited + wait), Visit { pair: Some((ours, theirs)), from: Some((index, wait, None)) });
        }
    }
    None
}

/// After this wait, the goal and the other machine are in these states.
type Moment = (Time, State, State);

/// The moments at which to try the inputs, and the one, if any, from which the search starts afresh.
fn moments(goal: &Machine, other: &Machine, ours: State, theirs: State) -> (Vec<Moment>, Option<Moment>) {
    let mut moments = vec![(Time::ZERO, ours, theirs)];
    let (mut a, mut b) = (first_visits(goal, ours).peekable(), first_visits(other, theirs).peekable());
    while let Some(&now) = a.peek().into_iter().chain(b.peek()).min() {
        a.next_if_eq(&now);
        b.next_if_eq(&now);
        let ((ours, our_clock), (theirs, their_clock)) = (goal.wait(ours, now), other.wait(theirs, now));
        // The clock of a state without a timeout makes no difference.
        let is_fresh =
            |machine: &Machine, state: State, clock| clock == Time::ZERO || machine.timeouts[state].is_none();
        if is_fresh(goal, ours, our_clock) && is_fresh(other, theirs, their_clock) {
            return (moments, Some((now, ours, theirs)));
        }
        moments.push((now, ours, theirs));
    }
    (moments, None)
}

/// The times at which waiting from `start` reaches each further state for the first time.
fn first_visits(machine: &Machine, start: State) -> impl Iterator<Item = Time> + '_ {
    let mut passed = FxHashSet::default();
    let hops = std::iter::successors(machine.timeouts[start], |hop| machine.timeouts[hop.target]);
    hops.take_while(move |hop| hop.target != start && passed.insert(hop.target)).scan(Time::ZERO, |now, hop| {
        *now += hop.after;
        Some(*now)
    })
}

struct Visit {
    /// `None` once the outputs have differed.
    pair: Option<(State, State)>,
    from: Option<(usize, Time, Option<Input>)>,
}

/// Dijkstra's algorithm. The first visits are the starts, in order.
#[derive(Default)]
struct PairQueue {
    visits: Vec<Visit>,
    queue: BinaryHeap<Reverse<(usize, Time, usize)>>,
    done: FxHashSet<(State, State)>,
}

impl PairQueue {
    fn push(&mut self, (cost, waited): (usize, Time), visit: Visit) {
        if !visit.pair.is_some_and(|pair| self.done.contains(&pair)) {
            self.queue.push(Reverse((cost, waited, self.visits.len())));
            self.visits.push(visit);
        }
    }

    fn trace(&self, mut index: usize) -> (usize, Test) {
        let mut steps = Test::new();
        while let Some((earlier, wait, input)) = self.visits[index].from {
            steps.extend(input.map(Step::now));
            steps.last_mut().expect("a difference ends in an input").wait += wait;
            index = earlier;
        }
        steps.reverse();
        (index, steps)
    }
}
