//! Calls the combs engine directly wherever `engine::check` and `engine::generate` have no engine behind them yet.

use crate::budget::{Budget, Limit};
use crate::engine::{self, Engine, Witness, combs, oracle};
use crate::machine::{MutationMachine, Test, without_prefixes};

pub fn check(domain: &MutationMachine, tests: &[Test], by: Engine, budget: &Budget) -> Result<Option<Witness>, Limit> {
    match engine::check(domain, tests, by, budget) {
        Err(Limit::Time) => {}
        answer => return answer,
    }
    let Some(mut survivor) = combs::survivor(domain, tests, budget)? else { return Ok(None) };
    let base = domain.base_mutant();
    for _ in 0..=domain.faults(&survivor).len() {
        for slot in 0..base.transitions.len() + base.states() {
            let mut repaired = survivor.clone();
            match slot.checked_sub(base.transitions.len()) {
                Some(state) => repaired.timeouts[state] = base.timeouts[state],
                None => repaired.transitions[slot] = base.transitions[slot],
            }
            if oracle::survives(&domain.spec, &repaired, tests) {
                survivor = repaired;
            }
        }
    }
    Ok(oracle::ticks::distinguish(&domain.spec, &survivor).map(|missing_test| Witness { survivor, missing_test }))
}

pub fn generate(domain: &MutationMachine, kept: &[Test], by: Engine, budget: &Budget) -> Result<Vec<Test>, Limit> {
    match engine::generate(domain, kept, by, budget) {
        Err(Limit::Time) => combs::generate(domain, kept, budget).map(without_prefixes),
        answer => answer,
    }
}
