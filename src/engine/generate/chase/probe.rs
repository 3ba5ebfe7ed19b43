//! The steps that catch most of a trial's rivals for their price: a beam search, in which waits are nearly free.

use std::hash::{BuildHasher, Hash, Hasher};

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::pace::Pace;
use super::trial::Trial;
use crate::machine::{Machine, OFF, Run, Step, Time};

/// The trials that are kept after each input, and the most inputs.
const BEAM_WIDTH: usize = 6;
const MAX_INPUTS: usize = 16;
/// About what one more visit costs, apart from the way back.
const VISIT_COST: f32 = 3.0;
/// What waiting for the longest timer costs, in inputs.
const WAIT_COST: f32 = 0.25;
/// A rival that is still out of step counts nearly as much as one that is caught.
const HOPE_WEIGHT: f32 = 0.8;
/// The deadlines that one wait passes at which nothing is caught, and from which inputs are tried all the same.
const IDLE_STOPS: usize = 3;

/// `toll` has, for each state, the inputs that it takes to get back. Without a pace there are no waits. `None` if
/// nothing is caught.
pub(super) fn cheapest(base: &Machine, pace: Option<&Pace>, start: Trial, toll: &[u32]) -> Option<Trial> {
    let (total, began) = (start.size() as f32, start.spec.now);
    let again = VISIT_COST + toll.iter().copied().filter(|&toll| toll < u32::MAX).max().unwrap_or(0) as f32;
    let waiting =
        |trial: &Trial| pace.map_or(0.0, |pace| WAIT_COST * (trial.spec.now - began).0 as f32 / pace.longest.0 as f32);
    let price = |trial: &Trial, inputs: usize| {
        let left = 1.0 - trial.caught.len() as f32 / total;
        let more = if left > 0.0 { again * (1.0 + left.sqrt()) } else { 0.0 };
        inputs as f32 + (toll[trial.spec.state] as f32).min(again) + waiting(trial) + more
    };
    let promise = |trial: &Trial| trial.caught.len() as f32 + HOPE_WEIGHT * trial.rivals.len() as f32 - waiting(trial);
    let (mut level, mut seen, mut best) = (vec![start], FxHashSet::default(), None::<(f32, Trial)>);
    for inputs in 0..=MAX_INPUTS {
        let waited: Vec<Trial> =
            level.iter().take(BEAM_WIDTH).filter(|_| pace.is_some()).flat_map(|trial| listen(base, trial)).collect();
        level.extend(waited);
        for trial in level.iter().filter(|trial| !trial.caught.is_empty()) {
            if best.as_ref().is_none_or(|best| price(trial, inputs) < best.0) {
                best = Some((price(trial, inputs), trial.clone()));
            }
        }
        let bound = best.as_ref().map_or(f32::INFINITY, |best| best.0);
        let least = |trial: &Trial| {
            inputs as f32 + 1.0 + waiting(trial) + if (trial.size() as f32) < total { again } else { 0.0 }
        };
        level.retain(|trial| !trial.rivals.is_empty() && least(trial) < bound);
        level.sort_by(|a, b| promise(b).total_cmp(&promise(a)));
        let kept = level.iter().filter(|trial| seen.insert(likeness(trial))).take(BEAM_WIDTH);
        let longer = |(trial, input): (&Trial, _)| {
            let mut longer = trial.clone();
            longer.take(base, Step::now(input)).then_some(longer)
        };
        level = kept.flat_map(|trial| (0..base.inputs).map(move |input| (trial, input))).filter_map(longer).collect();
        level.sort_by(|a, b| promise(b).total_cmp(&promise(a)));
    }
    best.map(|best| best.1)
}

fn runs(trial: &Trial) -> impl Iterator<Item = &Run> {
    trial.rivals.iter().map(|rival| &rival.1).chain([&trial.spec])
}

/// The same for trials that go on alike.
fn likeness(trial: &Trial) -> u64 {
    let mut hasher = FxBuildHasher.build_hasher();
    for run in runs(trial) {
        run.state.hash(&mut hasher);
        run.due.iter().for_each(|&due| (due != OFF).then(|| due - run.now).hash(&mut hasher));
    }
    hasher.finish()
}

/// Waits from deadline to deadline, and returns the trial at those that are worth going on from.
fn listen(base: &Machine, start: &Trial) -> Vec<Trial> {
    let mut pending: Vec<Time> =
        runs(start).flat_map(|run| run.due.iter().copied()).filter(|&due| due != OFF).collect();
    pending.sort_unstable();
    let (mut trial, mut stops, mut idle, mut is_open) = (start.clone(), Vec::new(), 0, false);
    for round in 0.. {
        // After as many deadlines as there are states, short timers only go round, and it is the turn of the long ones.
        let next = match idle <= base.states() {
            true => runs(&trial).map(Run::next_due).min().filter(|&due| due != OFF),
            false => pending.iter().copied().find(|&due| due > trial.spec.now),
        };
        let (Some(next), caught) = (next.filter(|_| !trial.rivals.is_empty()), trial.caught.len()) else { break };
        if !trial.take(base, Step::pause(next - trial.spec.now)) {
            break;
        }
        if is_open
            && let Some(last) = trial.steps.pop()
            && let Some(earlier) = trial.steps.last_mut()
        {
            earlier.wait += last.wait;
        }
        is_open = trial.caught.len() == caught;
        idle = if is_open { idle + 1 } else { 0 };
        stops.extend((!is_open || round < IDLE_STOPS).then(|| trial.clone()));
    }
    stops
}
