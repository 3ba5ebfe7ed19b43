//! Writes a suite for mutants whose timers run on across inputs, where no slot can be proved by itself.
//!
//! It goes to the nearest transition at which some single faults part from the spec ([`approach`]), and on with the
//! cheapest steps that catch most of them ([`probe`]). When none is left, the [solver](Replay) finds the survivors with
//! several faults, and each gets the steps that catch it. With states named by a spanning tree, its edges go first, and
//! each transition is proved before tests travel over it: otherwise the proof of a large model is out of reach.

mod approach;
mod pace;
mod probe;
mod trial;

use super::distances::Distances;
use crate::budget::Limit;
use crate::engine::problem::Problem;
use crate::engine::replay::Replay;
use crate::engine::search::Outcome;
use crate::engine::singles::Singles;
use crate::machine::{Event, Fault, Machine, Outset, Run, State, Step, Test, distinguish_from};
use approach::Approach;
use pace::Pace;
use trial::Trial;

/// The solver's effort on one transition, before it is left for the end.
const PROOF_EFFORT: u64 = 50_000;

pub(super) struct Chase<'a> {
    problem: &'a Problem<'a>,
    search: Replay<'a>,
    singles: Singles<'a>,
    pace: Pace<'a>,
    distances: Distances,
    /// The tests that were added, and where the spec is at the end of each.
    tests: Vec<Test>,
    ends: Vec<Run>,
}

/// Whether a fault may lead to a wrong state.
fn misleads(fault: Fault, spec: &Machine) -> bool {
    let target = match fault {
        Fault::Input { choice, .. } => Some(choice.target),
        Fault::When { choice, .. } => choice.map(|expiry| expiry.target),
        Fault::Timeout { choice, .. } => choice.map(|timeout| timeout.target),
        Fault::Action { .. } => None,
    };
    target.zip(spec.outcome(fault.state(), fault.event())).is_some_and(|(target, (_, right))| target != right)
}

impl<'a> Chase<'a> {
    pub fn new(problem: &'a Problem, mut search: Replay<'a>, kept: &[Test]) -> Result<Self, Limit> {
        let (mut singles, spec) = (Singles::new(&problem.domain), &problem.goal);
        for test in kept {
            problem.budget.check()?;
            singles.strike(None, test)?;
            search.require(test)?;
        }
        let (pace, distances) = (Pace::new(&problem.domain), Distances::new(spec));
        Ok(Self { problem, search, singles, pace, distances, tests: Vec::new(), ends: Vec::new() })
    }

    /// The tests that complete the kept ones. `None` if the solver's effort ran out first.
    pub fn write(mut self, max_effort: u64) -> Result<Option<Vec<Test>>, Limit> {
        let (spec, budget) = (&self.problem.goal, self.problem.budget);
        let is_careful = !self.search.spanning_tree.is_empty() && std::env::var("LAZY").is_err();
        for hop in self.search.spanning_tree.clone() {
            let is_on_the_edge = |fault: Fault| (fault.state(), fault.event()) == (hop.from, hop.event);
            while self.catch_nearest(|fault| is_on_the_edge(fault) && misleads(fault, spec))?.is_some() {}
            self.prove(hop.from, hop.event)?;
        }
        crate::trace!("tree: cost {} effort {}", crate::machine::cost(&self.tests), self.search.effort());
        while let Some(finished) = self.catch_nearest(|_| true)? {
            budget.report("catching single faults", 0, 0);
            for (state, event) in finished.into_iter().filter(|_| is_careful) {
                self.prove(state, event)?;
            }
        }
        crate::trace!("singles: cost {} effort {}", crate::machine::cost(&self.tests), self.search.effort());
        loop {
            budget.report("catching survivors", 0, 0);
            match self.search.suspect(max_effort)? {
                Outcome::Survivor(survivor) => drop(self.catch(&survivor)?),
                Outcome::NoSurvivor => {
                    crate::trace!("done: cost {} effort {}", crate::machine::cost(&self.tests), self.search.effort());
                    return Ok(Some(self.tests));
                }
                Outcome::GaveUp => return Ok(None),
            }
        }
    }

    /// Catches survivors until the solver knows where a statement can lead, or finds that too hard for now.
    fn prove(&mut self, state: State, event: Event) -> Result<(), Limit> {
        let max_effort = self.search.effort() + PROOF_EFFORT;
        while let Outcome::Survivor(survivor) = self.search.suspect_at(state, event, max_effort)? {
            self.catch(&survivor)?;
        }
        Ok(())
    }

    /// Deals with some of the wanted faults, if any can be reached. Returns the statements that this has rid of their
    /// last wrong target.
    fn catch_nearest(&mut self, wanted: impl Fn(Fault) -> bool) -> Result<Option<Vec<(State, Event)>>, Limit> {
        self.problem.budget.check()?;
        let spec = &self.problem.goal;
        let found = approach::nearest(&self.singles, &self.pace, &self.ends, wanted);
        let Some(Approach { test, way, trial, hops }) = found else { return Ok(None) };
        let misleading = |singles: &Singles| {
            let faults = singles.near(&hops).filter(|&fault| misleads(fault, spec));
            let mut sites: Vec<_> = faults.map(|fault| (fault.state(), fault.event())).collect();
            sites.dedup();
            sites
        };
        let (mut finished, faults) = (misleading(&self.singles), trial.faults());
        let source = hops.first().map_or(spec.initial, |hop| hop.from);
        let best = probe::cheapest(&self.singles.base, &self.pace, trial, self.distances.to(source));
        if let Some(Trial { steps, caught, .. }) = best {
            self.append(test, &[way, steps].concat())?;
            caught.into_iter().for_each(|fault| self.singles.remove(fault));
        } else {
            // They are harmless, or take steps that only zones find. One test may well catch the rest.
            for fault in faults {
                self.singles.remove(fault);
                if self.catch(&self.singles.mutant(fault))? {
                    break;
                }
            }
        }
        let left = misleading(&self.singles);
        finished.retain(|site| !left.contains(site));
        Ok(Some(finished))
    }

    /// Adds the cheapest steps that catch a mutant, and says whether it needed any.
    fn catch(&mut self, mut mutant: &Machine) -> Result<bool, Limit> {
        let (mut spec, mut outsets) = (&self.problem.goal, Vec::new());
        for test in self.tests.iter().chain([&Test::new()]) {
            let (mut goal, mut other) = (spec.start(), mutant.start());
            for &step in test {
                if !other.shows(&mut mutant, step, &goal.observe(&mut spec, step)?)? {
                    return Ok(false);
                }
            }
            outsets.push(Outset { goal, other, cost: usize::from(test.is_empty()) });
        }
        let Some((index, steps)) = distinguish_from(spec, mutant, &outsets, self.problem.budget)? else {
            return Ok(false);
        };
        crate::trace!("catch {:?} {:?}", self.problem.domain.faults(mutant).len(), steps.len());
        self.append(Some(index).filter(|&index| index < self.tests.len()), &steps).map(|()| true)
    }

    /// Adds steps to a test, or as a new one.
    fn append(&mut self, test: Option<usize>, steps: &[Step]) -> Result<(), Limit> {
        let (index, from) = (test.unwrap_or(self.tests.len()), test.map(|index| self.ends[index].clone()));
        if test.is_none() {
            self.tests.push(Test::new());
            self.ends.push(self.problem.goal.start());
        }
        let steps = self.pace.pinned(&mut self.ends[index], steps)?;
        self.singles.strike(from.as_ref(), &steps)?;
        self.tests[index].extend(steps);
        self.search.require(&self.tests[index])
    }
}
