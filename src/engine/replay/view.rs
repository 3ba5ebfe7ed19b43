//! The search, with the mutant's states named in one way.
//!
//! In a broad domain like states make a pigeonhole problem. Then the domain is [relaxed](crate::engine::naming::relax),
//! so that states may be named as we like, and they are named in the order in which a spanning tree of the spec reaches
//! them. While the earlier edges of that tree are as in the spec, the next leads to a state that is named already or to
//! one that is not; swapping the latter with the spec's target changes no earlier edge. So every mutant has a renaming
//! in which it leads to a named state or to the spec's target. [Roles](super::roles) tie the relaxed domain back to the
//! real one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::agenda::Agenda;
use super::features::Value;
use super::paths::Paths;
use super::roles;
use super::witnesses::{Halt, Witnesses};
use crate::budget::Limit;
use crate::engine::problem::Problem;
use crate::engine::search::Outcome;
use crate::engine::shortcut_log::Shortcut;
use crate::machine::{Fault, Hop, Machine, State, Step, Test, Traced, representatives};

pub(crate) struct View<'a> {
    problem: &'a Problem<'a>,
    witnesses: Witnesses<'a>,
    agenda: Agenda,
    paths: Paths,
}

impl<'a> View<'a> {
    /// A search in the problem's own domain.
    pub fn named(problem: &'a Problem) -> Result<Self, Limit> {
        let witnesses = Witnesses::new(&problem.domain, problem.budget)?;
        Ok(Self { problem, witnesses, agenda: Agenda::default(), paths: Paths::default() })
    }

    /// A search in the relaxed domain, with a spanning tree that suits these tests. It does not require them yet.
    pub fn renamed(problem: &'a Problem, tests: &[Test]) -> Result<Self, Limit> {
        let mut witnesses = Witnesses::new(problem.relaxed.as_ref().ok_or(Limit::Memory)?, problem.budget)?;
        let (solver, spec) = (&mut witnesses.solver, &problem.domain.spec);
        solver.add_roles(&problem.domain, roles::by_timers(&problem.domain))?;
        let (mut edges, mut named, mut unplanned) = (Vec::new(), vec![spec.initial], Vec::new());
        for hop in spanning_tree(spec, tests)? {
            named.push(hop.to);
            let target = *edges.push_mut(solver.features.target(hop.from, hop.event));
            let goes = |state| solver.features.is(target, Value::Goes(state));
            let clause = unplanned.iter().copied().chain(named.iter().copied().map(goes)).collect();
            unplanned.push(!goes(hop.to));
            solver.require(vec![clause]);
        }
        Ok(Self { problem, witnesses, agenda: Agenda::beginning_with(edges), paths: Paths::default() })
    }

    pub fn effort(&self) -> u64 {
        self.witnesses.solver.effort()
    }

    /// Requires for good that mutants pass a test.
    pub fn require(&mut self, test: &[Step]) -> Result<(), Limit> {
        self.witnesses.solver.add_test(test)
    }

    /// A survivor of the real domain, until the effort of all calls has passed the bound.
    pub fn survivor(&mut self, max_effort: u64) -> Result<Outcome, Limit> {
        let real = &self.problem.domain;
        loop {
            let (mutant, values) = match self.explore(max_effort) {
                Err(Halt::Survivor(mutant, values)) => (*mutant, values),
                other => return outcome(other),
            };
            let Some(parts) = self.witnesses.solver.parts(&values) else { return Ok(Outcome::Survivor(mutant)) };
            let renamed = rename(&mutant, &parts);
            if real.contains(&renamed) {
                return Ok(Outcome::Survivor(renamed));
            }
            Shortcut::ExactRoles.taken();
            self.witnesses.solver.add_roles(real, (0..real.states()).collect())?;
            self.witnesses.forget();
            self.paths = Paths::default();
        }
    }

    /// As [`survivor`](Self::survivor), but it may lie outside the real domain.
    pub fn suspect(&mut self, max_effort: u64) -> Result<Outcome, Limit> {
        outcome(self.explore(max_effort))
    }

    fn explore(&mut self, max_effort: u64) -> Result<(), Halt> {
        self.witnesses.max_effort = max_effort;
        self.agenda.work_through(&mut self.witnesses, self.problem.tuning)?;
        self.paths.all_conform(&mut self.witnesses, self.problem.budget)
    }
}

fn outcome(ending: Result<(), Halt>) -> Result<Outcome, Limit> {
    match ending {
        Ok(()) => Ok(Outcome::NoSurvivor),
        Err(Halt::Survivor(mutant, _)) => Ok(Outcome::Survivor(*mutant)),
        Err(Halt::GaveUp) => Ok(Outcome::GaveUp),
        Err(Halt::Limit(limit)) => Err(limit),
    }
}

/// Transitions that the tests take, each from a state that an earlier one reaches to a new one, and each with as many
/// steps after it as can be. A state that is like an earlier one is left out: a conforming mutant need not have it, so
/// its edge could never be proved.
fn spanning_tree(spec: &Machine, tests: &[Test]) -> Result<Vec<Hop>, Limit> {
    let mut weights = vec![Vec::<(Hop, usize)>::new(); spec.states()];
    for test in tests {
        let (mut traced, mut run) = (Traced::new(spec), spec.start());
        test.iter().try_for_each(|&step| run.observe(&mut traced, step).map(drop))?;
        let mut reached = FxHashSet::from_iter([spec.initial]);
        for (later, &hop) in traced.hops.iter().rev().enumerate().rev().filter(|it| reached.insert(it.1.to)) {
            match weights[hop.from].iter_mut().find(|known| known.0 == hop) {
                Some(known) => known.1 += later,
                None => weights[hop.from].push((hop, later)),
            }
        }
    }
    let (class, mut tree, mut is_named) = (representatives(spec), Vec::new(), vec![false; spec.states()]);
    let (mut ways_on, mut next) = (BinaryHeap::new(), spec.initial);
    loop {
        is_named[class[next]] = true;
        ways_on.extend(weights[next].iter().enumerate().map(|(index, way)| (way.1, Reverse((next, index)))));
        let mut ways = std::iter::from_fn(|| ways_on.pop()).map(|(_, Reverse((state, index)))| weights[state][index].0);
        let Some(hop) = ways.find(|hop| !is_named[class[hop.to]]) else { return Ok(tree) };
        next = tree.push_mut(hop).to;
    }
}

/// The mutant with each state under a name from its part. A state keeps its name if it can.
fn rename(mutant: &Machine, parts: &[Vec<State>]) -> Machine {
    let keeps = |state: State| parts[state].contains(&state);
    let mut is_free: Vec<bool> = (0..parts.len()).map(|state| !keeps(state)).collect();
    let name = |state: State| {
        let mut candidates = parts[state].iter().copied().filter(|_| !keeps(state));
        candidates.find(|&name| std::mem::take(&mut is_free[name])).unwrap_or(state)
    };
    let (names, mut renamed): (Vec<_>, _) = ((0..parts.len()).map(name).collect(), mutant.clone());
    for choice in (0..mutant.states()).flat_map(|state| Fault::all_in(mutant, state)) {
        choice.renamed(|state| names[state]).apply(&mut renamed);
    }
    renamed
}
