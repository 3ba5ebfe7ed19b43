//! The cheapest way, from the end of a test or from a reset, to a step in which a fault makes a difference.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::pace::Pace;
use super::trial::Trial;
use crate::engine::singles::Singles;
use crate::machine::{Event, Fault, Hop, Machine, OFF, Patched, Run, State, Step, Test, Time, Traced};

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

pub(super) fn nearest(singles: &Singles, pace: &Pace, ends: Vec<(usize, Run)>) -> Option<Approach> {
    let spec = pace.spec;
    let latest_first = ends.into_iter().rev().map(|(test, run)| Stop { run, test: Some(test), from: None });
    let mut stops: Vec<Stop> = latest_first.chain([Stop { run: spec.start(), test: None, from: None }]).collect();
    let reset = stops.len() - 1;
    let mut queue: BinaryHeap<_> =
        (0..stops.len()).map(|at| Reverse((usize::from(at == reset), Time::ZERO, at))).collect();
    if let Some(approach) = at_reset(singles, &stops[reset].run) {
        return Some(approach);
    }
    let mut seen = FxHashSet::default();
    while let Some(Reverse((cost, waited, index))) = queue.pop() {
        let (run, test) = (stops[index].run.clone(), stops[index].test);
        if !seen.insert(likeness(&run)) {
            continue;
        }
        let mut found: Option<((bool, bool), Trial, Vec<Hop>)> = None;
        for step in moves(spec, &run) {
            let (mut traced, mut next) = (Traced::new(spec), run.clone());
            if next.observe(&mut traced, step).is_err() {
                continue;
            }
            let hops = traced.hops;
            if let Some(trial) = best_trial(singles, pace, &run, step, &hops) {
                // Loops go first, and the ways out last, so that there is less to come back for.
                let rank = (next.state != run.state, step.input.is_none());
                found = found.filter(|found| found.0 <= rank).or(Some((rank, trial, hops)));
            } else {
                let is_doubtful = singles.near(&hops).any(|fault| misleads(fault, spec));
                let cost = cost + usize::from(step.input.is_some()) + if is_doubtful { DOUBT } else { 0 };
                queue.push(Reverse((cost, waited + step.wait, stops.len())));
                stops.push(Stop { run: next, test, from: Some((index, step)) });
            }
        }
        if let Some((_, mut trial, hops)) = found {
            join_loops(singles, &mut trial, &hops);
            let back = std::iter::successors(stops[index].from, |&(earlier, _)| stops[earlier].from);
            let mut way: Test = back.map(|(_, step)| step).collect();
            way.reverse();
            return Some(Approach { test, way, trial, hops });
        }
    }
    None
}

/// Runs with the same clocks, of which the same is due first, are taken as one. What that misses, zones find.
pub(super) fn likeness(run: &Run) -> (State, Vec<(bool, bool)>) {
    (run.state, run.due.iter().map(|&due| (due != OFF, due == run.next_due())).collect())
}

/// Each input, and the wait for each deadline.
pub(super) fn moves(spec: &Machine, run: &Run) -> impl Iterator<Item = Step> + use<> {
    let mut deadlines: Vec<_> = run.due.iter().filter(|&&due| due != OFF).map(|&due| due - run.now).collect();
    deadlines.sort_unstable();
    deadlines.dedup();
    (0..spec.inputs).map(Step::now).chain(deadlines.into_iter().map(Step::pause))
}

/// Whether a fault leads to a wrong state.
fn misleads(fault: Fault, spec: &Machine) -> bool {
    let target = match fault {
        Fault::Input { choice, .. } => Some(choice.target),
        Fault::When { choice, .. } => choice.map(|expiry| expiry.target),
        Fault::Timeout { choice, .. } => choice.map(|timeout| timeout.target),
        Fault::Action { .. } => None,
    };
    target.zip(spec.outcome(fault.state(), fault.event())).is_some_and(|(target, (_, right))| target != right)
}

/// The faults that are out of step with the spec after this step, and have shown nothing.
pub(super) fn astray(singles: &Singles, from: &Run, step: Step) -> Option<Trial> {
    let mut traced = Traced::new(&singles.base);
    from.clone().observe(&mut traced, step).ok()?;
    let mut trial = Trial::at(from);
    trial
        .take_with(&singles.base, step, singles.near(&traced.hops))
        .then(|| Trial { rivals: trial.rivals, ..Trial::at(&trial.spec) })
}

/// The faults that make a difference at time 0, if there are any.
fn at_reset(singles: &Singles, start: &Run) -> Option<Approach> {
    let hops = vec![Hop { from: start.state, event: Event::Entry, to: start.state }];
    let started = |fault: Fault| Some((fault, Run::start(&mut Patched(&singles.base, &fault), start.state).ok()?));
    let rivals: Vec<_> = singles.near(&hops).filter_map(started).filter(|it| it.1 != *start).collect();
    let trial = Trial { rivals, ..Trial::at(start) };
    (trial.size() > 0).then_some(Approach { test: None, way: Test::new(), trial, hops })
}

/// The step, or the same a moment later, whichever more faults make a difference in. `None` if none does.
fn best_trial(singles: &Singles, pace: &Pace, run: &Run, step: Step, hops: &[Hop]) -> Option<Trial> {
    singles.near(hops).next()?;
    let waits = step.input.map(|_| [pace.nudge(run), pace.shove(run)]).unwrap_or_default();
    let later = waits.into_iter().flatten().map(|wait| Step { wait, ..step });
    let attempt = |step| {
        let mut trial = Trial::at(run);
        trial.take_with(&singles.base, step, singles.near(hops)).then_some(trial)
    };
    later.chain([step]).filter_map(attempt).max_by_key(Trial::size).filter(|best| best.size() > 0)
}

/// Where only timers are in doubt, adds the state's other inputs that leave them alone: one wait then shows them all.
fn join_loops(singles: &Singles, trial: &mut Trial, hops: &[Hop]) {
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
        let (mut longer, more) = (trial.clone(), singles.near(&stay).filter(|it| !known.contains(it)));
        let is_idle = longer.take_with(&singles.base, Step::now(input), more) && longer.spec == trial.spec;
        if is_idle && longer.size() > trial.size() && known.iter().all(|fault| longer.faults().contains(fault)) {
            *trial = longer;
        }
    }
}
