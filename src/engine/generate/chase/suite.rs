//! The tests so far, and the single faults that they have not caught.

use super::approach::{self, Approach};
use super::pace::Pace;
use super::probe;
use crate::budget::Limit;
use crate::engine::generate::distances::Distances;
use crate::engine::problem::Problem;
use crate::engine::singles::Singles;
use crate::machine::{
    Machine, Outset, Run, Step, Test, Time, distinguish, distinguish_from, with_pauses_joined, without_prefixes,
};

/// With a tolerance, a test stops growing when it has waited for the longest timer so many times, or is back at the
/// start. On a real clock, short tests run side by side and are cheap to try again.
const BENCH_LENGTH: u128 = 3;

/// Which tests may grow to catch a mutant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Growth {
    Any,
    /// Those at whose end it is out of step with the spec.
    Astray,
}

#[derive(Clone)]
pub(super) struct Suite<'a> {
    problem: &'a Problem<'a>,
    pub singles: Singles<'a>,
    pub pace: Pace<'a>,
    distances: Distances,
    /// The tests that were added, each step a wait or an input.
    tests: Vec<Test>,
    /// For each test, where it ends, and by how many more inputs it may grow.
    ends: Vec<(Run, usize)>,
    /// By how many inputs a test may grow after it was begun.
    room: usize,
}

impl<'a> Suite<'a> {
    pub fn new(problem: &'a Problem, kept: &[Test], room: usize) -> Result<Self, Limit> {
        let mut singles = Singles::new(&problem.domain);
        for test in kept {
            problem.budget.check()?;
            singles.strike(None, test)?;
        }
        let (pace, distances) = (Pace::new(&problem.domain), Distances::new(&problem.goal));
        Ok(Self { problem, singles, pace, distances, tests: Vec::new(), ends: Vec::new(), room })
    }

    pub fn tests(&self) -> &[Test] {
        &self.tests
    }

    /// The tests as a file has them.
    pub fn written(&self) -> Vec<Test> {
        without_prefixes(self.tests.iter().map(|test| with_pauses_joined(test)).collect())
    }

    /// Catches the single faults that can be reached, the nearest first.
    pub fn catch_singles(&mut self) -> Result<(), Limit> {
        loop {
            self.problem.budget.check()?;
            let open = self.ends.iter().enumerate().filter(|(_, end)| end.1 > 0);
            let ends = open.map(|(test, end)| (test, end.0.clone())).collect();
            let Some(Approach { test, way, trial, hops }) = approach::nearest(&self.singles, &self.pace, ends) else {
                return Ok(());
            };
            let (faults, source) = (trial.faults(), hops.first().map_or(self.problem.goal.initial, |hop| hop.from));
            if let Some(best) = probe::cheapest(&self.singles.base, Some(&self.pace), trial, self.distances.to(source))
            {
                best.caught.into_iter().for_each(|fault| self.singles.remove(&hops, fault));
                self.append(test, &[way, best.steps].concat())?;
                continue;
            }
            // They are harmless, or take steps that only zones find. One test may well catch the rest.
            for fault in faults {
                self.singles.remove(&hops, fault);
                let mutant = self.singles.mutant(fault);
                if distinguish(&self.problem.goal, &mutant, self.problem.budget)?.is_some()
                    && self.catch(&mutant, Growth::Any)?.is_some()
                {
                    break;
                }
            }
        }
    }

    /// Adds the cheapest steps that catch a mutant that does not conform, and returns their test, unless it is caught.
    pub fn catch(&mut self, mut mutant: &Machine, growth: Growth) -> Result<Option<usize>, Limit> {
        let (spec, mut outsets, mut open) = (&self.problem.goal, Vec::new(), Vec::new());
        self.problem.budget.check()?;
        for (index, test) in self.tests.iter().enumerate().rev() {
            let (mut goal, mut other) = (spec.start(), mutant.start());
            for &step in test {
                if !other.shows(&mut mutant, step, &goal.observe(&mut &*spec, step)?)? {
                    return Ok(None);
                }
            }
            if self.ends[index].1 > 0 && (growth == Growth::Any || goal != other) {
                outsets.push(Outset { goal, other, cost: 0 });
                open.push(index);
            }
        }
        outsets.push(Outset { goal: spec.start(), other: mutant.start(), cost: 1 });
        let found = distinguish_from(spec, mutant, &outsets, self.problem.budget)?;
        let (index, steps) = found.expect("it does not conform");
        self.append(open.get(index).copied(), &steps).map(Some)
    }

    /// Adds steps to a test, or as a new one, and returns which test that is.
    pub fn append(&mut self, test: Option<usize>, steps: &[Step]) -> Result<usize, Limit> {
        let (index, from) = (test.unwrap_or(self.tests.len()), test.map(|index| self.ends[index].0.clone()));
        if test.is_none() {
            self.tests.push(Test::new());
            self.ends.push((self.problem.goal.start(), self.room));
        }
        let (end, room) = &mut self.ends[index];
        let steps = self.pace.pinned(end, steps)?;
        *room =
            room.saturating_sub(test.map_or(0, |_| steps.iter().filter(|step| step.input.is_some()).count().max(1)));
        let is_back = || end.now > Time::ZERO && *end == self.problem.goal.start().at(end.now);
        if !self.problem.domain.tolerances.are_exact() && (end.now.0 / BENCH_LENGTH >= self.pace.longest.0 || is_back())
        {
            *room = 0;
        }
        self.singles.strike(from.as_ref(), &steps)?;
        self.tests[index].extend(steps);
        Ok(index)
    }
}
