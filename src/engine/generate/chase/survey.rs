//! The first tests for a broad domain: they tell the states apart, and show where each transition leads.
//!
//! They do so without waits wherever inputs can. Inputs see no clock, so no fault with a timer can hide what they show,
//! and the solver proves it with next to no search.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::suite::Suite;
use super::trial::Trial;
use super::{approach, probe};
use crate::budget::{Budget, Limit};
use crate::machine::{
    Machine, Outset, Run, State, Test, Time, Timers, difference, distinguish_from, representatives, without_prefixes,
};

/// A word that takes more inputs than this to rule out a state is applied in that state too. Without that, the solver
/// would have to try every state that it may pass on the way.
const SHORT_WORD: usize = 2;

struct Survey<'a> {
    spec: &'a Machine,
    /// The spec without its clocks, and for each state the first that inputs alone cannot tell from it.
    untimed: Machine,
    class: Vec<State>,
    /// A cheapest way to each state that is plain to reach, and where it ends.
    basis: Vec<(Test, Run)>,
    place: FxHashMap<State, usize>,
    tests: Vec<Test>,
}

pub(super) fn survey(suite: &mut Suite, budget: &Budget) -> Result<(), Limit> {
    let spec = suite.pace.spec;
    let untimed = Machine { timers: Timers::default(), timeouts: vec![None; spec.states()], ..spec.clone() };
    let (basis, class) = (basis(spec), representatives(&untimed));
    let place = basis.iter().enumerate().map(|(place, (_, run))| (run.state, place)).collect();
    let mut survey = Survey { spec, untimed, class, basis, place, tests: Vec::new() };
    survey.tell_states_apart(budget)?;
    let ways: FxHashSet<_> = survey.basis.iter().map(|(way, _)| way.clone()).collect();
    for (way, run) in survey.basis.clone() {
        for step in approach::moves(spec, &run) {
            budget.check()?;
            let way = [&way[..], &[step]].concat();
            if let Some(trial) = approach::astray(&suite.singles, &run, step).filter(|_| !ways.contains(&way)) {
                survey.confirm(&suite.singles.base, &way, trial);
            }
            survey.tests.push(way);
        }
    }
    let pinned = |test: &Test| suite.pace.pinned(&mut spec.start(), test);
    let tests = without_prefixes(survey.tests.iter().map(pinned).collect::<Result<_, _>>()?);
    tests.iter().try_for_each(|test| budget.check().and_then(|()| suite.append(None, test).map(drop)))
}

impl Survey<'_> {
    /// Every input is applied in every state anyway, so this is for the states that no one input tells apart.
    fn tell_states_apart(&mut self, budget: &Budget) -> Result<(), Limit> {
        let (spec, mut rows) = (self.spec, FxHashMap::<Vec<_>, Vec<_>>::default());
        for (way, run) in &self.basis {
            let alike =
                rows.entry((0..spec.inputs).map(|it| spec.transition(run.state, it).output).collect()).or_default();
            for &(other_way, other) in alike.iter() {
                budget.check()?;
                let word = self.word_between(run, other, budget)?;
                self.tests.extend(word.iter().flat_map(|word| [way, other_way].map(|way| [&way[..], word].concat())));
            }
            alike.push((way, run));
        }
        Ok(())
    }

    fn word_between(&self, one: &Run, other: &Run, budget: &Budget) -> Result<Option<Test>, Limit> {
        if self.class[one.state] != self.class[other.state] {
            let from = |run: &Run| Machine { initial: run.state, ..self.untimed.clone() };
            return Ok(difference(&from(one), &from(other)));
        }
        let outset = Outset { goal: one.clone(), other: other.at(one.now), cost: 0 };
        Ok(distinguish_from(self.spec, self.spec, &[outset], budget)?.map(|found| found.1))
    }

    /// Adds words after the way that rule out each state that its rivals are in, if inputs can.
    fn confirm(&mut self, base: &Machine, way: &Test, mut trial: Trial) {
        trial.rivals.retain(|rival| self.class.get(rival.1.state) != self.class.get(trial.spec.state));
        while let Some(best) = probe::cheapest(base, None, trial.clone(), &vec![0; base.states()]) {
            for (_, run) in trial.rivals.extract_if(.., |rival| best.caught.contains(&rival.0)) {
                let (mut states, mut word) = ([trial.spec.state, run.state], best.steps.iter());
                let parts = word.position(|step| {
                    let [ours, theirs] = states.map(|state| base.transition(state, step.applied()));
                    states = [ours.target, theirs.target];
                    ours.output != theirs.output
                });
                if let Some((last, &place)) = parts.filter(|&last| last >= SHORT_WORD).zip(self.place.get(&run.state)) {
                    self.tests.push([&self.basis[place].0[..], &best.steps[..=last]].concat());
                }
            }
            self.tests.push([&way[..], &best.steps].concat());
        }
    }
}

fn basis(mut spec: &Machine) -> Vec<(Test, Run)> {
    let (mut stops, mut queue) = (vec![(Test::new(), spec.start())], BinaryHeap::from([Reverse((0, Time::ZERO, 0))]));
    let (mut basis, mut seen, mut states) = (Vec::new(), FxHashSet::default(), FxHashSet::default());
    while let Some(Reverse((inputs, _, index))) = queue.pop() {
        let (way, run) = stops[index].clone();
        if !seen.insert(approach::likeness(&run)) {
            continue;
        }
        for step in approach::moves(spec, &run) {
            let mut next = run.clone();
            if next.observe(&mut spec, step).is_ok() {
                queue.push(Reverse((inputs + usize::from(step.input.is_some()), next.now, stops.len())));
                stops.push(([&way[..], &[step]].concat(), next));
            }
        }
        basis.extend(states.insert(run.state).then_some((way, run)));
    }
    basis
}
