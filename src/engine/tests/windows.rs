//! Whatever times a real clock gives a test within its windows, each mutant runs as it does at the test's own.

use fastrand::Rng;

use super::for_seeds;
use crate::engine::oracle::random::{self, Shape};
use crate::engine::oracle::system::System;
use crate::engine::oracle::{machines, simulator};
use crate::engine::timing::{Clock, Ending, Planner, Play, Script};
use crate::machine::{Interval, Machine, Step, Test, Time, Tolerances};

pub(super) const REAL: Clock = Clock::Real { second: Time::ONE };

fn at_times(script: &Script, times: &[Time]) -> Test {
    let step = |index: usize| Step { wait: times[index] - times[index - 1], input: script.moves[index].act.input() };
    (1..times.len()).map(step).collect()
}

/// The test that a script stands for, with a step for each move.
fn reference(script: &Script, test: &[Step]) -> Test {
    let written = |index: usize| test[..=script.moves[index].step].iter().map(|step| step.wait).sum();
    let times: Vec<_> = [Time::ZERO].into_iter().chain((1..script.moves.len()).map(written)).collect();
    script.skewed.clone().unwrap_or_else(|| at_times(script, &times))
}

/// Times that keep the bounds, after many random moves, of which some end right at a bound.
fn wander(rng: &mut Rng, script: &Script, unit: Time) -> Vec<Time> {
    let mut times: Vec<_> = script.moves.iter().zip(0..).map(|(it, index)| it.at + Time(1000 * index)).collect();
    for _ in (0..60).filter(|_| script.moves.len() > 1) {
        let (start, mut moved) = (rng.usize(1..times.len()), times.clone());
        let mut shift = (unit.0 / 8) as i128 * rng.i128(-24..=24);
        if let Some(bound) = rng.choice(script.bounds_at(start)).filter(|_| rng.bool()) {
            let slack = times[bound.second].0 as i128 - times[bound.first].0 as i128 - bound.gap - 1;
            shift = if bound.second == start { -slack } else { slack };
        }
        let end = if rng.bool() { times.len() } else { start + 1 };
        moved[start..end].iter_mut().for_each(|time| time.0 = time.0.saturating_add_signed(shift));
        let made: Vec<_> = moved.iter().copied().map(Interval::at).collect();
        if moved.is_sorted_by(|a, b| a < b) && script.bounds.iter().all(|bound| bound.holds(&made)) {
            times = moved;
        }
    }
    times
}

/// What a mutant shows up to and with its first step that is not the spec's.
fn until_wrong(spec: &Machine, mutant: &Machine, test: &[Step]) -> (Vec<simulator::Shown>, bool) {
    let wrong = simulator::first_difference(spec, mutant, test);
    (simulator::shown(mutant, &test[..wrong.unwrap_or(test.len())]), wrong.is_some())
}

#[test]
fn no_mutant_tells_two_timings_of_a_window_apart() {
    for_seeds(400, &["skewed", "not skewed", "by the grain", "moved far"], |rng, tally| {
        let shape = Shape::with_timers(rng);
        let (domain, unit) = (random::domain(rng, &shape), shape.unit.unwrap());
        let (mut planner, is_coarse) = (Planner::new(&domain, REAL), rng.u8(..4) == 0);
        if is_coarse {
            planner.max_sweep_work = 2;
        }
        for test in random::walks(rng, &shape, 3, 7).into_iter().filter(|_| !domain.has_one_clock()) {
            let script = planner.script(&test).unwrap();
            let (reference, times) = (reference(&script, &test), wander(rng, &script, unit));
            let moved = at_times(&script, &times);
            tally.note(if script.skewed.is_some() { "skewed" } else { "not skewed" }, true);
            tally.note("by the grain", is_coarse);
            tally.note("moved far", moved.iter().zip(&reference).any(|(a, b)| a.wait > b.wait + unit));
            for mutant in machines(&domain) {
                let [ours, theirs] = [&moved, &reference].map(|test| until_wrong(&domain.spec, &mutant, test));
                assert_eq!(ours, theirs, "{mutant:?} in {moved:?} for {reference:?}");
            }
        }
    });
}

#[test]
fn a_slow_adapter_makes_a_test_late_and_never_wrong() {
    for_seeds(300, &["passed", "failed", "late"], |rng, tally| {
        let shape = Shape::with_timers(rng);
        let (domain, exact) = (random::domain(rng, &shape), Tolerances::default());
        let mutants: Vec<_> = machines(&domain).collect();
        for test in random::walks(rng, &shape, 3, 7) {
            let script = Planner::new(&domain, REAL).script(&test).unwrap();
            let reference = reference(&script, &test);
            for _ in 0..20 {
                let (mutant, parts) = (rng.choice(&mutants).unwrap(), [2, 10, 50, 1_000_000][rng.usize(..4)]);
                let mut play = Play::new(&domain, &script);
                let Ok(ending) =
                    play.through(&mut System::new(mutant, &exact, Time(shape.unit.unwrap().0 / parts), rng));
                let wrong = simulator::first_difference(&domain.spec, mutant, &reference).map(|step| step + 1);
                match ending {
                    Ending::Passed(strayed) => assert_eq!((wrong, strayed), (None, None)),
                    Ending::Failed(_) => assert_eq!(wrong, Some(play.index)),
                    _ => assert!(parts < 1_000_000 && wrong.is_none_or(|wrong| wrong >= play.index), "{script:?}"),
                }
                tally.note("passed", ending == Ending::Passed(None));
                tally.note("failed", matches!(ending, Ending::Failed(_)));
                tally.note("late", matches!(ending, Ending::Late(_)));
            }
        }
    });
}
