//! Named timers and outputs on expiry, for a random spec. Times are few and short, so that timers are often due together.

use fastrand::Rng;

use super::{Shape, pick};
use crate::engine::oracle::regions;
use crate::machine::{Action, Event, Expiry, Fault, Machine, Output, State, Time, Timer, Timers};

/// The most steps that it may take to visit every region of a machine.
const MAX_STEPS: usize = 1500;

/// Whether the oracle can afford to visit all its regions, as it does for each conforming mutant.
pub(super) fn has_few_regions(machine: &Machine) -> bool {
    machine.has_one_clock() || regions::steps(machine, MAX_STEPS).is_some()
}

pub(super) fn duration(rng: &mut Rng, unit: Time) -> Time {
    Time(unit.0 * pick(rng, &[1, 1, 2, 2, 3]))
}

/// What an expiry gives.
pub(super) fn output(rng: &mut Rng, outputs: usize) -> Option<Output> {
    (rng.u8(..3) > 0).then(|| rng.usize(..outputs))
}

pub(super) fn add(rng: &mut Rng, shape: &Shape, plain: Machine) -> Machine {
    // Timers that nobody can notice make nearly every mutant conform, each in its own way. That is slow, and dull.
    let unnoticed = usize::from(rng.u8(..4) == 0);
    let mut specs = std::iter::repeat_with(|| attempt(rng, shape, plain.clone())).filter(has_few_regions);
    specs.find(|spec| (0..spec.timers.count).filter(|&it| fires_unnoticed(spec, it)).count() <= unnoticed).unwrap()
}

fn fires_unnoticed(spec: &Machine, timer: Timer) -> bool {
    let mut without = spec.clone();
    (0..spec.states()).for_each(|state| Fault::When { state, timer, choice: None }.apply(&mut without));
    regions::distinguish(spec, &without).is_none()
        && regions::steps(spec, usize::MAX).iter().flatten().flatten().any(|taken| taken.event == Event::When(timer))
}

fn attempt(rng: &mut Rng, shape: &Shape, mut spec: Machine) -> Machine {
    let (count, unit, states) = (shape.timers.unwrap(), shape.unit.unwrap(), shape.states);
    // In a quiet spec only inputs show what the timers have done.
    let quiet = rng.u8(..5) == 0;
    for timeout in &mut spec.timeouts {
        *timeout = timeout.filter(|_| count == 0 || rng.bool());
        timeout.iter_mut().filter(|_| !quiet).for_each(|timeout| timeout.output = output(rng, shape.outputs));
    }
    spec.timers = Timers::new(count, states, spec.inputs);
    for slot in (0..states * count).filter(|_| rng.u8(..3) > 0).collect::<Vec<_>>() {
        let target = if rng.bool() { slot / count } else { rng.usize(..states) };
        spec.timers.whens[slot] = Some(Expiry { output: output(rng, shape.outputs).filter(|_| !quiet), target });
    }
    let usual: Vec<Time> = (0..count).map(|_| duration(rng, unit)).collect();
    for state in 0..states {
        for (event, timer) in spec.timers.action_slots() {
            let starts = if event == Event::Entry || event == Event::When(timer) { 7 } else { 2 };
            let choice = match rng.u8(..12) {
                _ if spec.outcome(state, event).is_none() => Action::Leave,
                0 => Action::Start(duration(rng, unit)),
                roll if roll <= starts => Action::Start(usual[timer]),
                11 => Action::Stop,
                _ => Action::Leave,
            };
            Fault::Action { state, event, timer, choice }.apply(&mut spec);
        }
    }
    let (a, b) = (rng.usize(..states), rng.usize(..states));
    match rng.u8(..6) {
        // Twins.
        0 => copy_state(&mut spec, a, b),
        // Retries: states that are alike, but that a timer leads through.
        1 if count > 0 => {
            for state in 0..states.saturating_sub(1) {
                copy_state(&mut spec, 0, state);
                let choice = Some(Expiry { output: (!quiet).then_some(0), target: state + 1 });
                Fault::When { state, timer: 0, choice }.apply(&mut spec);
                Fault::Action { state, event: Event::Entry, timer: 0, choice: Action::Start(usual[0]) }
                    .apply(&mut spec);
            }
        }
        _ => {}
    }
    spec
}

/// A statement that stays, stays.
fn copy_state(spec: &mut Machine, from: State, to: State) {
    for choice in Vec::from_iter(Fault::all_in(spec, from)) {
        choice.renamed(|state| if state == from { to } else { state }).apply(spec);
    }
}
