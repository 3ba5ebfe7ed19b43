//! The three rules of tolerance, held against sloppy systems and against every exact mutant.

use fastrand::Rng;

use super::for_seeds;
use super::windows::REAL;
use crate::budget::Budget;
use crate::engine::oracle::random::{self, Shape};
use crate::engine::oracle::system::System;
use crate::engine::oracle::{conforms, is_complete, machines, passes};
use crate::engine::timing::{Act, Bench, Clock, Ending, Exchange, Flaws, Planner, Play, Script, may_be_mutant};
use crate::engine::{Engine, generate};
use crate::machine::{Fault, Leeway, Machine, MutationMachine, Test, Time, Tolerance, Tolerances, with_waits_merged};

/// A domain whose tolerances range from next to nothing to more than its shifts.
fn sloppy_domain(rng: &mut Rng) -> (Shape, MutationMachine) {
    let shape =
        if rng.u8(..5) == 0 { Shape { unit: Some(Time::ONE), ..Shape::small(rng) } } else { Shape::with_timers(rng) };
    let (mut domain, unit) = (random::domain(rng, &shape), shape.unit.unwrap());
    let leeway = |rng: &mut Rng| match rng.u8(..6) {
        0 => Leeway::By(Time::ZERO),
        1 => Leeway::By(Time(unit.0 / [2, 4, 10][rng.usize(..3)])),
        _ => Leeway::Percent(Time::whole([1, 2, 2, 10, 25, 50][rng.usize(..6)])),
    };
    let tolerance = |rng: &mut Rng| Tolerance { early: leeway(rng), late: leeway(rng) };
    let shared = tolerance(rng);
    let mut some = |count| {
        Vec::from_iter((0..count).map(|_| [Tolerance::NONE, tolerance(rng), shared, shared, shared][rng.usize(..5)]))
    };
    domain.tolerances = Tolerances::new(some(domain.spec.timers.count), some(domain.spec.states()));
    (shape, domain)
}

/// A clock, and how slow the adapter is on it.
fn bench(rng: &mut Rng, shape: &Shape) -> (Clock, Time) {
    if rng.u8(..3) > 0 {
        (Clock::Virtual, Time::ZERO)
    } else {
        (REAL, Time(shape.unit.unwrap().0 / [30, 3000][rng.usize(..2)]))
    }
}

fn generated(domain: &MutationMachine) -> Vec<Test> {
    generate(domain, &[], Engine::Tree, &Budget::default()).unwrap()
}

fn play_all(domain: &MutationMachine, scripts: &[Script], system: &mut System) -> (Vec<Ending>, Vec<Vec<Exchange>>) {
    let play = |script| {
        let mut play = Play::new(domain, script);
        let Ok(ending) = play.through(system);
        (ending, play.trace)
    };
    scripts.iter().map(play).unzip()
}

fn is_suspect(domain: &MutationMachine, traces: &[Vec<Exchange>]) -> bool {
    may_be_mutant(domain, &Vec::from_iter(traces.iter().map(Vec::as_slice)), &Budget::default())
}

fn has_strayed(endings: &[Ending]) -> bool {
    endings.iter().any(|ending| matches!(ending, Ending::Passed(Some(_))))
}

fn all_passed(endings: &[Ending]) -> bool {
    endings.iter().all(|ending| matches!(ending, Ending::Passed(_)))
}

/// Whether a machine with exact timers gives every answer of a trace of the virtual clock.
fn gives(machine: &Machine, trace: &[Exchange]) -> bool {
    let exact = Tolerances::default();
    let mut system = System::new(machine, &exact, Time::ZERO, &mut Rng::with_seed(0));
    trace.iter().filter(|it| it.act != Act::Reset).all(|it| {
        let Ok(()) = system.idle(it.during.from);
        system.ask(it.act.input()) == Ok((it.during, it.answer))
    })
}

#[test]
fn a_system_within_its_tolerance_never_fails() {
    for_seeds(300, &["strayed", "strayed, and is no mutant", "strayed on the real clock"], |rng, tally| {
        let (shape, domain) = sloppy_domain(rng);
        let (clock, lag) = bench(rng, &shape);
        let tests = [generated(&domain), random::walks(rng, &shape, 3, 6)].concat();
        let scripts = Planner::new(&domain, clock).scripts(&tests, &Budget::default()).unwrap();
        for _ in 0..6 {
            let (endings, traces) =
                play_all(&domain, &scripts, &mut System::new(&domain.spec, &domain.tolerances, lag, rng));
            assert!(!endings.iter().any(|ending| matches!(ending, Ending::Failed(_))), "{endings:?} {traces:?}");
            tally.note("strayed", has_strayed(&endings));
            tally.note("strayed on the real clock", has_strayed(&endings) && clock == REAL);
            if has_strayed(&endings) && all_passed(&endings) && clock == Clock::Virtual {
                let is_mutant = machines(&domain).any(|mutant| traces.iter().all(|trace| gives(&mutant, trace)));
                assert_eq!(is_suspect(&domain, &traces), is_mutant);
                tally.note("strayed, and is no mutant", !is_mutant);
            }
        }
    });
}

#[test]
fn an_exact_mutant_never_passes_a_complete_suite() {
    for_seeds(200, &["failed", "only suspected", "only suspected on the real clock"], |rng, tally| {
        let (shape, domain) = sloppy_domain(rng);
        let ((clock, lag), exact) = (bench(rng, &shape), Tolerances::default());
        let mut tests = if rng.bool() { generated(&domain) } else { random::walks(rng, &shape, 2, 6) };
        random::catch(rng, &domain.spec, machines(&domain).collect(), &mut tests);
        let scripts = Planner::new(&domain, clock).scripts(&tests, &Budget::default()).unwrap();
        // A real clock cannot make a tie.
        let played: Vec<_> =
            tests.iter().zip(&scripts).map(|(test, it)| it.skewed.as_ref().unwrap_or(test).clone()).collect();
        for mutant in machines(&domain).filter(|mutant| !passes(&domain.spec, mutant, &played)) {
            let (endings, traces) = play_all(&domain, &scripts, &mut System::new(&mutant, &exact, lag, rng));
            assert!(!all_passed(&endings) || (has_strayed(&endings) && is_suspect(&domain, &traces)), "{mutant:?}");
            tally.note("failed", endings.iter().any(|ending| matches!(ending, Ending::Failed(_))));
            tally.note("only suspected", all_passed(&endings));
            tally.note("only suspected on the real clock", all_passed(&endings) && clock == REAL);
        }
    });
}

#[test]
fn a_test_is_inconclusive_only_for_a_fault_that_the_suite_tolerates() {
    for_seeds(300, &["a fault too close", "a main test beside it", "no such fault"], |rng, tally| {
        let (_, domain) = sloppy_domain(rng);
        let (tests, budget, exact) = (generated(&domain), Budget::default(), Tolerances::default());
        assert!(is_complete(&domain, &tests));
        assert!(!domain.has_one_clock() || tests.iter().all(|test| with_waits_merged(test) == *test));
        let mut planner = Planner::new(&domain, Clock::Virtual);
        let (scripts, flaws) =
            (planner.scripts(&tests, &budget).unwrap(), Flaws::new(&mut planner, &tests, &budget).unwrap().tolerated);
        for flaw in &flaws {
            let mut mutant = domain.base_mutant();
            flaw.fault.apply(&mut mutant);
            let (endings, _) = play_all(&domain, &scripts, &mut System::new(&mutant, &exact, Time::ZERO, rng));
            assert!(!conforms(&domain.spec, &mutant) && all_passed(&endings));
            assert!(matches!(endings[flaw.test], Ending::Passed(Some(_))));
        }
        // Every other fault of a time fails.
        for mutant in machines(&domain).filter(|mutant| !conforms(&domain.spec, mutant)) {
            if let [fault] = domain.faults(&mutant)[..]
                && matches!(fault, Fault::Action { .. })
            {
                let (endings, _) = play_all(&domain, &scripts, &mut System::new(&mutant, &exact, Time::ZERO, rng));
                assert_eq!(all_passed(&endings), flaws.iter().any(|flaw| flaw.fault == fault), "{fault:?}");
            }
        }
        tally.note(if flaws.is_empty() { "no such fault" } else { "a fault too close" }, true);
        tally.note("a main test beside it", flaws.first().is_some_and(|flaw| flaw.test > 0));
    });
}
