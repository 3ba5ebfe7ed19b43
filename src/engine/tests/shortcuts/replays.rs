//! Each search for mutants whose timers run on gives the right verdict without the others.

use fastrand::Rng;

use super::samples::Sample;
use crate::budget::{Budget, Limit};
use crate::engine::naming::relax::relax;
use crate::engine::oracle::random::{self, Shape};
use crate::engine::problem::Problem;
use crate::engine::replay::View;
use crate::engine::search::Outcome;
use crate::engine::tests::{Tally, for_seeds};
use crate::engine::tuning::Tuning;
use crate::engine::{oracle, singles};
use crate::machine::{Fault, IdSet, Machine, Test};

/// Enough for nearly all samples, and keeps the few hard ones short.
const EFFORT: u64 = 20_000;

#[derive(Clone, Copy, Debug)]
enum Naming {
    Real,
    /// By a spanning tree, in the relaxed domain, however narrow the real one is.
    Tree,
}

fn require(search: &mut View, tests: &[Test]) -> Result<(), Limit> {
    tests.iter().try_for_each(|test| search.require(test))
}

/// Whether the search finds the suite complete, if it decides. The tests come in two lots, with a short turn between.
fn verdict(rng: &mut Rng, sample: &Sample, naming: Naming) -> Result<Option<bool>, Limit> {
    let (Sample { domain, tests, .. }, budget) = (sample, Budget::default());
    let mut problem = Problem::new(domain, Tuning::any(rng), &budget);
    problem.relaxed = relax(&problem.domain, &IdSet::all(domain.states()));
    let mut search = match naming {
        Naming::Real => View::named(&problem)?,
        Naming::Tree => View::renamed(&problem, tests)?,
    };
    let (early, late) = tests.split_at(rng.usize(..=tests.len()));
    require(&mut search, early)?;
    if rng.bool()
        && let Outcome::Survivor(survivor) = search.survivor(rng.u64(..300))?
    {
        oracle::assert_survivor(domain, early, &survivor);
    }
    require(&mut search, late)?;
    Ok(match search.survivor(EFFORT)? {
        Outcome::Survivor(survivor) => {
            oracle::assert_survivor(domain, tests, &survivor);
            Some(false)
        }
        Outcome::NoSurvivor => Some(true),
        Outcome::GaveUp => None,
    })
}

/// Holds both namings against what is known of the sample, and against each other.
fn assert_exact(rng: &mut Rng, tally: &mut Tally, sample: &Sample) {
    let (has_survivor, mut verdicts) = (sample.has_known_survivor(), Vec::new());
    for naming in [Naming::Real, Naming::Tree] {
        let Some(complete) = tally.note_shortcuts(|| verdict(rng, sample, naming)).unwrap() else { continue };
        assert!(!(complete && has_survivor), "{naming:?} on {sample:?}");
        tally.note(&format!("{} by {naming:?}", if complete { "complete" } else { "incomplete" }), true);
        verdicts.push(complete);
    }
    assert!(verdicts.first() == verdicts.last(), "{sample:?}");
    tally.note("both decide", verdicts.len() == 2);
}

const KINDS: &[&str] = &[
    "both decide",
    "complete by Real",
    "incomplete by Real",
    "complete by Tree",
    "incomplete by Tree",
    "Apart",
    "Branch",
    "ExactRoles",
];

#[test]
fn both_namings_with_timers() {
    for_seeds(600, &[KINDS, &["Placed"]].concat(), |rng, tally| {
        let sample = Sample::with_timers(rng);
        assert_exact(rng, tally, &sample);
    });
}

#[test]
fn both_namings_with_one_clock() {
    for_seeds(500, KINDS, |rng, tally| {
        let sample = Sample::new(rng);
        assert_exact(rng, tally, &sample);
    });
}

/// The solver tries the base value first, so here it meets no survivor unless the paths lead it to one.
#[test]
fn paths_lead_to_faults_that_do_harm_only_together() {
    for_seeds(500, &[KINDS, &["Uncovered"]].concat(), |rng, tally| {
        let shape = Shape { max_mutants: Some(200), ..Shape::with_timers(rng) };
        let domain = random::harmless_domain(rng, &shape);
        let sample = Sample::close_call(rng, domain);
        assert_exact(rng, tally, &sample);
    });
}

/// Whether the fault changes just one of a statement's output, target and time, or adds or drops one.
fn changes_one_thing(fault: Fault, base: &Machine) -> bool {
    let changes = match (fault, fault.as_in(base)) {
        (Fault::Input { choice: a, .. }, Fault::Input { choice: b, .. }) => {
            vec![a.output != b.output, a.target != b.target]
        }
        (Fault::When { choice: Some(a), .. }, Fault::When { choice: Some(b), .. }) => {
            vec![a.output != b.output, a.target != b.target]
        }
        (Fault::Timeout { choice: Some(a), .. }, Fault::Timeout { choice: Some(b), .. }) => {
            vec![a.output != b.output, a.target != b.target, a.after != b.after]
        }
        (fault, base) => vec![fault != base],
    };
    changes.into_iter().filter(|&changes| changes).count() == 1
}

#[test]
fn simulation_finds_a_survivor_with_one_plain_fault_if_there_is_any() {
    for_seeds(1000, &["Neighbour", "none"], |rng, tally| {
        let shape = Shape { max_mutants: Some(random::LARGE), ..Shape::with_timers(rng) };
        let (domain, budget) = (random::domain(rng, &shape), Budget::default());
        let (spec, base, mut tests) = (&domain.spec, domain.base_mutant(), random::walks(rng, &shape, 3, 10));
        let plain = random::faults(&domain).into_iter().filter(|&fault| changes_one_thing(fault, &base));
        let mutants = Vec::from_iter(plain.map(|fault| random::with_fault(&domain, fault)));
        random::catch(rng, spec, mutants.clone(), &mut tests);
        rng.choice(&mutants).inspect(|mutant| random::spare(spec, mutant, &mut tests));
        let problem = Problem::new(&domain, Tuning::any(rng), &budget);
        match tally.note_shortcuts(|| singles::survivor(&problem, &tests)).unwrap() {
            Some(survivor) => oracle::assert_survivor(&domain, &tests, &survivor),
            None => {
                let missed = mutants.iter().find(|mutant| oracle::survives(spec, mutant, &tests));
                assert_eq!(missed, None, "{tests:?} for {domain:?}");
                tally.note("none", true);
            }
        }
    });
}
