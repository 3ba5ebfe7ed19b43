//! The cheapest way, from the end of a test or from a reset, to a step in which a fault makes a difference.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::pace::Pace;
use super::trial::Trial;
use crate::engine::singles::Singles;
use crate::machine::{Event, Fault, Hop, OFF, Patched, Run, Step, Test, Time, Traced};

pub(super) struct Approach {
    /// The test to go on with, unless it takes a new one.
    pub test: Option<usize>,
    pub way: Test,
    /// It has taken the step after the way.
    pub trial: Trial,
    /// The spec's transitions in that step.
    pub hops: Vec<Hop>,
}

struct Stop {
    run: Run,
    test: Option<usize>,
    from: Option<(usize, Step)>,
}

/// What a step costs, in inputs, over a transition that may still be wrong: more than any detour.
const DOUBT: usize = 1000;

pub(super) fn nearest(
    singles: &Singles,
    pace: &Pace,
    ends: &[Run],
    wanted: impl Fn(Fault) -> bool,
) -> Option<Approach> {
    let spec = pace.spec;
    let latest_first =
        ends.iter().enumerate().rev().map(|(test, run)| Stop { run: run.clone(), test: Some(test), from: None });
    let mut stops: Vec<Stop> = latest_first.chain([Stop { run: spec.start(), test: None, from: None }]).collect();
    let mut queue: BinaryHeap<_> =
        (0..stops.len()).map(|at| Reverse((usize::from(at == ends.len()), Time::ZERO, at))).collect();
    if let Some(approach) = at_reset(singles, &stops[ends.len()].run, &wanted) {
        return Some(approach);
    }
    // Runs with the same clocks, of which the same is due first, are taken as one. What that misses, zones find.
    let mut seen = FxHashSet::default();
    while let Some(Reverse((cost, waited, index))) = queue.pop() {
        let (run, test) = (stops[index].run.clone(), stops[index].test);
        let clocks: Vec<_> = run.due.iter().map(|&due| (due != OFF, due == run.next_due())).collect();
        if !seen.insert((run.state, clocks)) {
            continue;
        }
        let mut deadlines: Vec<_> = run.due.iter().filter(|&&due| due != OFF).map(|&due| due - run.now).collect();
        deadlines.sort_unstable();
        deadlines.dedup();
        let mut found: Option<((bool, bool), Trial, Vec<Hop>)> = None;
        for step in (0..spec.inputs).map(Step::now).chain(deadlines.into_iter().map(Step::pause)) {
            let (mut traced, mut next) = (Traced::new(spec), run.clone());
            if next.observe(&mut traced, step).is_err() {
                continue;
            }
            let hops = traced.hops;
            if let Some(trial) = best_trial(singles, pace, &run, step, &hops, &wanted) {
                // Loops go first, and the ways out last, so that there is less to come back for.
                let rank = (next.state != run.state, step.input.is_none());
                found = found.filter(|found| found.0 <= rank).or(Some((rank, trial, hops)));
            } else {
                let is_doubtful = singles.near(&hops).any(|fault| super::misleads(fault, spec));
                let cost = cost + usize::from(step.input.is_some()) + if is_doubtful { DOUBT } else { 0 };
                queue.push(Reverse((cost, waited + step.wait, stops.len())));
                stops.push(Stop { run: next, test, from: Some((index, step)) });
            }
        }
        if let Some((_, mut trial, hops)) = found {
            join_loops(singles, &mut trial, &hops, &wanted);
            let back = std::iter::successors(stops[index].from, |&(earlier, _)| stops[earlier].from);
            let mut way: Test = back.map(|(_, step)| step).collect();
            way.reverse();
            return Some(Approach { test, way, trial, hops });
        }
    }
    None
}

/// The faults that make a difference at time 0, if there are any.
fn at_reset(singles: &Singles, start: &Run, wanted: &impl Fn(Fault) -> bool) -> Option<Approach> {
    let hops = vec![Hop { from: start.state, event: Event::Entry, to: start.state }];
    let started = |fault: Fault| Some((fault, Run::start(&mut Patched(&singles.base, &fault), start.state).ok()?));
    let rivals: Vec<_> =
        singles.near(&hops).filter(|&it| wanted(it)).filter_map(started).filter(|it| it.1 != *start).collect();
    let trial = Trial { steps: Test::new(), spec: start.clone(), rivals, caught: Vec::new() };
    (trial.size() > 0).then_some(Approach { test: None, way: Test::new(), trial, hops })
}

/// The step, or the same a moment later, whichever more faults make a difference in. `None` if no wanted one does.
fn best_trial(
    singles: &Singles,
    pace: &Pace,
    run: &Run,
    step: Step,
    hops: &[Hop],
    wanted: &impl Fn(Fault) -> bool,
) -> Option<Trial> {
    singles.near(hops).find(|&fault| wanted(fault))?;
    let later = step.input.zip(pace.nudge(run)).map(|(input, wait)| Step::new(wait, input));
    let attempt = |step| {
        let mut trial = Trial { steps: Test::new(), spec: run.clone(), rivals: Vec::new(), caught: Vec::new() };
        trial.take_with(&singles.base, step, singles.near(hops)).then_some(trial)
    };
    let best = later.into_iter().chain([step]).filter_map(attempt).max_by_key(Trial::size)?;
    best.faults().into_iter().any(wanted).then_some(best)
}

/// Where only timers are in doubt, adds the state's other inputs that leave them alone: one wait then shows them all.
fn join_loops(singles: &Singles, trial: &mut Trial, hops: &[Hop], wanted: &impl Fn(Fault) -> bool) {
    let is_timing = |fault: &Fault| matches!(fault, Fault::Action { .. });
    let state = trial.spec.state;
    for input in 0..singles.base.inputs {
        let hop = Hop { from: state, event: Event::Input(input), to: state };
        let known = trial.faults();
        if hops.contains(&hop)
            || !known.iter().all(is_timing)
            || !singles.near(&[hop]).all(|fault| is_timing(&fault) || fault.event() != hop.event)
        {
            continue;
        }
        let stay = [hop];
        let (mut longer, more) = (trial.clone(), singles.near(&stay).filter(|it| wanted(*it) && !known.contains(it)));
        let is_idle = longer.take_with(&singles.base, Step::now(input), more) && longer.spec == trial.spec;
        if is_idle && longer.size() > trial.size() && known.iter().all(|fault| longer.faults().contains(fault)) {
            *trial = longer;
        }
    }
}
