//! Rev_α(M): the deterministic combs of the mutation machine that a test α reveals.
//!
//! The search walks D as the test guides it. While the test waits, it passes each timeout move that is due. The first
//! that is not due is a tooth of the comb: the input comes while that timeout is pending, so a mutant must have that
//! timeout too. The walk forks where it first meets a suspicious slot, and keeps to its choice when it meets the slot
//! again, which is what makes the comb deterministic.
//!
//! The paper searches breadth-first. Depth-first finds the same combs and holds only one at a time.

use rustc_hash::FxHashMap;

use super::distinguishing::{MAX_NODES, Move, Node};
use super::edge::{Edge, Edges, Slot};
use crate::budget::{Budget, Limit};
use crate::machine::{MutationMachine, Output, Step, Time};

/// A turn is far quicker than a look at the clock.
const TURNS_BETWEEN_CHECKS: usize = 1024;

/// A deterministic revealing comb, without the edges that every mutant has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Comb {
    /// Susp_π, in the order of first use. The test detects every mutant that has them all.
    pub suspicious: Vec<Edge>,
    /// The index of the first step that such a mutant answers wrongly.
    pub step: usize,
    /// Its answer to that step.
    pub output: Output,
}

/// How far a walk has come.
#[derive(Clone, Copy)]
struct Position {
    node: Node,
    step: usize,
    /// How many of the edges chosen so far are faults.
    faults: usize,
    /// `None` once the step's wait is over and its input is next.
    wait: Option<Wait>,
}

/// A wait in progress. It skips whole laps of a cycle of D, found by Brent's method: every edge of a lap has been
/// chosen by the time the lap closes, so further laps would add nothing to the comb.
#[derive(Clone, Copy)]
struct Wait {
    left: Time,
    moves: usize,
    /// A node passed earlier, with the time that was left then.
    mark: (Node, Time),
}

/// A suspicious slot on the walk, with the edges that are still to be tried.
struct Fork<'a> {
    at: Position,
    untried: Edges<'a>,
}

/// Yields each comb once. After an error it yields nothing more.
pub(crate) struct RevealingCombs<'a> {
    domain: &'a MutationMachine,
    test: &'a [Step],
    budget: &'a Budget,
    /// Where the walk goes on; `None` when it must go back to a fork.
    position: Option<Position>,
    forks: Vec<Fork<'a>>,
    /// The edge taken at each fork.
    chosen: FxHashMap<Slot, Edge>,
    /// Walks with more faults than this are left out, and `pruned` records that there was one.
    max_faults: usize,
    pruned: bool,
    turns: usize,
}

impl Position {
    /// At the start of a step, if the test has that many.
    fn before(step: usize, test: &[Step], node: Node, faults: usize) -> Option<Self> {
        let left = test.get(step)?.wait;
        Some(Self { node, step, faults, wait: Some(Wait { left, moves: 0, mark: (node, left) }) })
    }

    /// The slot whose edge defines the next move.
    fn slot(&self, test: &[Step]) -> Slot {
        match self.wait {
            Some(_) => Slot::Timeout(self.node.mutant.state),
            None => Slot::Input(self.node.mutant.state, test[self.step].applied()),
        }
    }
}

impl Wait {
    fn after(self, delay: Time, to: Node) -> Result<Self, Limit> {
        let (mut left, moves) = (self.left - delay, self.moves + 1);
        if to == self.mark.0 {
            left = left % (self.mark.1 - left);
        }
        let mark = if to == self.mark.0 || moves.is_power_of_two() { (to, left) } else { self.mark };
        if moves > MAX_NODES { Err(Limit::Memory) } else { Ok(Self { left, moves, mark }) }
    }
}

impl<'a> RevealingCombs<'a> {
    pub fn new(domain: &'a MutationMachine, test: &'a [Step], budget: &'a Budget) -> Self {
        let position = Position::before(0, test, Node::initial(&domain.spec), 0);
        let (forks, chosen) = Default::default();
        Self { domain, test, budget, position, forks, chosen, max_faults: usize::MAX, pruned: false, turns: 0 }
    }

    /// The same combs for a person to read: those of one fault, then those of two, and so on.
    pub fn fewest_faults_first(mut self) -> impl Iterator<Item = Result<Comb, Limit>> {
        self.max_faults = 1;
        std::iter::from_fn(move || {
            loop {
                let (domain, max_faults) = (self.domain, self.max_faults);
                let faults = |comb: &Comb| comb.suspicious.iter().filter_map(|edge| edge.fault(domain)).count();
                match self.next() {
                    Some(Ok(comb)) if faults(&comb) < max_faults => {}
                    None if self.pruned => {
                        self = Self { max_faults: max_faults + 1, ..Self::new(domain, self.test, self.budget) }
                    }
                    found => return found,
                }
            }
        })
    }

    fn search(&mut self) -> Result<Option<Comb>, Limit> {
        while let Some((here, edge)) = self.go_on().or_else(|| self.go_back()) {
            if self.turns.is_multiple_of(TURNS_BETWEEN_CHECKS) {
                self.budget.check()?;
            }
            self.turns += 1;
            if here.faults > self.max_faults {
                self.pruned = true;
                continue;
            }
            self.position = match (here.node.follow(&self.domain.spec, edge), here.wait, edge) {
                (Some(Move::Reveal { .. }), _, Edge::Input { choice, .. }) => {
                    let suspicious = self.forks.iter().map(|fork| self.chosen[&fork.at.slot(self.test)]).collect();
                    return Ok(Some(Comb { suspicious, step: here.step, output: choice.output }));
                }
                (Some(Move::Agree { to, .. }), ..) => Position::before(here.step + 1, self.test, to, here.faults),
                (Some(Move::Expire { delay, to }), Some(wait), _) if delay <= wait.left => {
                    Some(Position { node: to, wait: Some(wait.after(delay, to)?), ..here })
                }
                (Some(Move::Expire { .. } | Move::Rest), ..) => Some(Position { wait: None, ..here }),
                _ => None,
            };
        }
        Ok(None)
    }

    /// The edge that the walk must take next. Where it has a choice, it opens a fork for `go_back` to take instead.
    fn go_on(&mut self) -> Option<(Position, Edge)> {
        let here = self.position.take()?;
        let slot = here.slot(self.test);
        if !slot.is_suspicious(self.domain) {
            return Some((here, slot.edges(self.domain).next()?));
        }
        if let Some(&edge) = self.chosen.get(&slot) {
            return Some((here, edge));
        }
        self.forks.push(Fork { at: here, untried: slot.edges(self.domain) });
        None
    }

    /// The next edge of the latest fork that has one left.
    fn go_back(&mut self) -> Option<(Position, Edge)> {
        loop {
            let fork = self.forks.last_mut()?;
            let slot = fork.at.slot(self.test);
            if let Some(edge) = fork.untried.next() {
                self.chosen.insert(slot, edge);
                let faults = fork.at.faults + usize::from(edge.fault(self.domain).is_some());
                return Some((Position { faults, ..fork.at }, edge));
            }
            self.chosen.remove(&slot);
            self.forks.pop();
        }
    }
}

impl Iterator for RevealingCombs<'_> {
    type Item = Result<Comb, Limit>;

    fn next(&mut self) -> Option<Self::Item> {
        self.search().inspect_err(|_| (self.forks, self.pruned) = (Vec::new(), false)).transpose()
    }
}
