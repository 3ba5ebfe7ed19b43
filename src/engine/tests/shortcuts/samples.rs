//! Suites together with mutants that are known to pass them.

use fastrand::Rng;

use crate::budget::Budget;
use crate::engine::oracle::random::{self, Shape};
use crate::engine::oracle::{self, ticks};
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
            let mutant = mutant(rng, &domain);
            spare_from(&domain.spec, &mutant, &mut tests);
            vec![mutant, domain.base_mutant()]
        };
        Self { tests: problem.round(&tests), domain, passing, is_enumerated }
    }

    pub fn has_known_survivor(&self) -> bool {
        self.passing.iter().any(|mutant| !oracle::conforms(&self.domain.spec, mutant))
    }
}

/// A mutant with a few faults, or with many.
fn mutant(rng: &mut Rng, domain: &MutationMachine) -> Machine {
    let mut mutant = domain.base_mutant();
    let faults = if rng.bool() { rng.usize(1..5) } else { rng.usize(5..30) };
    for _ in 0..faults {
        let (slot, state) = (rng.usize(..domain.choices.len()), rng.usize(..domain.states()));
        match rng.u8(..3) {
            0 => mutant.timeouts[state] = rng.choice(Vec::from_iter(domain.timeouts[state].iter())).unwrap(),
            _ => mutant.transitions[slot] = rng.choice(Vec::from_iter(domain.choices[slot].iter())).unwrap(),
        }
    }
    mutant
}

/// Cuts each test before the first step that the mutant fails.
pub(super) fn spare_from(spec: &Machine, mutant: &Machine, tests: &mut [Test]) {
    for test in tests {
        let answers = ticks::outputs(spec, test).into_iter().zip(ticks::outputs(mutant, test));
        test.truncate(answers.take_while(|(expected, answer)| expected == answer).count());
    }
}
