//! Suites together with mutants that are known to pass them.

use fastrand::Rng;

use crate::budget::Budget;
use crate::engine::oracle;
use crate::engine::oracle::random::{self, LARGE, Shape};
use crate::engine::problem::Problem;
use crate::engine::tuning::Tuning;
use crate::machine::{Machine, MutationMachine, Test};

/// The domain and the tests are in the form that a [`Problem`] gives them.
#[derive(Debug)]
pub(super) struct Sample {
    pub domain: MutationMachine,
    pub tests: Vec<Test>,
    /// Some or all of the mutants that pass.
    pub passing: Vec<Machine>,
    /// Whether that is all of them.
    pub is_enumerated: bool,
}

impl Sample {
    /// Half the domains are enumerated. The others are of any size, and get a thorough suite that is cut back until
    /// one chosen mutant passes, which makes a close call.
    pub fn new(rng: &mut Rng) -> Self {
        let (small, is_enumerated, budget) = (Shape::small(rng), rng.bool(), Budget::default());
        let shape = Shape { max_mutants: small.max_mutants.filter(|_| is_enumerated), ..small };
        let original = random::domain(rng, &shape);
        let problem = Problem::new(&original, Tuning::TINY, &budget);
        let domain = problem.domain.clone();
        let count = rng.usize(..if is_enumerated { 4 } else { 60 });
        let mut tests = random::walks(rng, &shape, count, 7);
        let passing = if is_enumerated {
            tests.extend(random::suite(rng, &shape, &domain));
            oracle::machines(&domain).filter(|mutant| oracle::passes(&domain.spec, mutant, &tests)).collect()
        } else {
            let mutant = random::mutant(rng, &domain);
            random::spare(&domain.spec, &mutant, &mut tests);
            vec![mutant, domain.base_mutant()]
        };
        Self { tests: problem.round(&tests).into_owned(), domain, passing, is_enumerated }
    }

    /// The same without one clock. Random walks seldom come near complete here, so the thorough suite also has a test for
    /// each single fault and for many mutants with several.
    pub fn with_timers(rng: &mut Rng) -> Self {
        let (small, is_enumerated) = (Shape::with_timers(rng), rng.bool());
        let shape = Shape { max_mutants: if is_enumerated { small.max_mutants } else { Some(LARGE) }, ..small };
        let domain = random::domain(rng, &shape);
        if is_enumerated {
            return Self::close_call(rng, domain);
        }
        let mut mutants = Vec::from_iter((0..50).map(|_| random::mutant(rng, &domain)));
        mutants.extend(random::faults(&domain).into_iter().map(|fault| random::with_fault(&domain, fault)));
        let mut tests = random::walks(rng, &shape, 10, 7);
        random::catch(rng, &domain.spec, mutants.clone(), &mut tests);
        // Of a few mutants, the one that leaves the most of the suite.
        let spared = |mutant: Machine| {
            let mut tests = tests.clone();
            random::spare(&domain.spec, &mutant, &mut tests);
            (tests, mutant)
        };
        let few = mutants.into_iter().take(rng.usize(1..6)).map(spared);
        let (tests, mutant) = few.max_by_key(|(tests, _)| tests.concat().len()).unwrap();
        Self { domain, tests, passing: vec![mutant], is_enumerated }
    }

    /// Enumerates the domain. The suite is complete, or is so but for the steps that catch one chosen mutant. The
    /// sample knows all that survive.
    pub fn close_call(rng: &mut Rng, domain: MutationMachine) -> Self {
        let (spec, mut wrong, mut tests) = (&domain.spec, Vec::from_iter(oracle::machines(&domain)), Vec::new());
        random::catch(rng, spec, wrong.clone(), &mut tests);
        wrong.retain(|mutant| !oracle::passes(spec, mutant, &tests));
        if let Some(chosen) = rng.choice(&wrong).filter(|_| rng.u8(..4) > 0) {
            random::spare(spec, chosen, &mut tests);
            // Other tests may catch the rest again.
            let rest = wrong.iter().filter(|mutant| oracle::passes(spec, mutant, &tests)).take(10);
            tests.extend(Vec::from_iter(rest.filter_map(|mutant| oracle::distinguish(chosen, mutant))));
            random::spare(spec, chosen, &mut tests);
        }
        wrong.retain(|mutant| oracle::passes(spec, mutant, &tests));
        Self { domain, tests, passing: wrong, is_enumerated: false }
    }

    pub fn has_known_survivor(&self) -> bool {
        self.passing.iter().any(|mutant| !oracle::conforms(&self.domain.spec, mutant))
    }
}
