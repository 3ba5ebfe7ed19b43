//! The method of Nguena Timo, Prestat and Avellaneda, "Fault Detection for Timed FSM with Timeouts by Constraint
//! Solving", as published. It is the baseline and a second opinion, so it shares no shortcut with the default engine.
//!
//! | the paper | here |
//! | --- | --- |
//! | a transition of the mutation machine M; suspicious | [`edge`] |
//! | the distinguishing automaton D, rules R1 to R7 | [`distinguishing`] |
//! | Rev_α(M), the deterministic α-revealing combs | [`revealing`] |
//! | φ_M, φ_α and φ_P | [`formula`] |
//! | an accepted comb of D_P | [`accepted`] |
//! | Algorithms 1 and 2 | this file |
//!
//! A test detects a mutant exactly when the mutant holds one of the test's revealing combs. So the solutions of
//! φ_M ∧ ¬φ_α ∧ … are the mutants that pass, and a suite is complete when each of them conforms.

mod accepted;
mod distinguishing;
mod edge;
mod formula;
mod revealing;
#[cfg(test)]
mod tests;

pub(crate) use distinguishing::{Clock, Move, Node, Side};
pub(crate) use edge::Edge;
pub(crate) use revealing::{Comb, RevealingCombs};

use crate::budget::{Budget, Limit};
use crate::machine::{Machine, MutationMachine, Test, Time};
use formula::Formula;

/// A mutant that passes the tests and does not conform, or `None` if they are complete.
pub(crate) fn survivor(domain: &MutationMachine, tests: &[Test], budget: &Budget) -> Result<Option<Machine>, Limit> {
    let mut formula = Formula::of_mutants(domain, budget)?;
    Ok(verify_completeness(&mut formula, tests, &domain.spec, budget)?.map(|(mutant, _)| mutant))
}

/// Algorithm 2: the tests that make `kept` complete, in the order found. Some may be prefixes of others.
pub(crate) fn generate(domain: &MutationMachine, kept: &[Test], budget: &Budget) -> Result<Vec<Test>, Limit> {
    let mut formula = Formula::of_mutants(domain, budget)?;
    let mut added = Vec::new();
    let mut current = kept;
    while let Some((_, test)) = verify_completeness(&mut formula, current, &domain.spec, budget)? {
        if test.iter().any(|step| step.wait > Time::MAX) {
            return Err(Limit::Wait);
        }
        added.push(test);
        current = &added[added.len() - 1..];
    }
    Ok(added)
}

/// Algorithm 1: narrows the formula to the mutants that pass the tests, then takes them one at a time until one does
/// not conform. That one comes with a test that detects it.
fn verify_completeness(
    formula: &mut Formula,
    tests: &[Test],
    spec: &Machine,
    budget: &Budget,
) -> Result<Option<(Machine, Test)>, Limit> {
    for (done, test) in tests.iter().enumerate() {
        budget.report("encoding revealing combs", done, tests.len());
        formula.exclude_detected_by(test)?;
    }
    let mut conforming = 0;
    while let Some(mutant) = formula.determine_a_submachine()? {
        if let Some(test) = accepted::test(spec, &mutant, budget)? {
            return Ok(Some((mutant, test)));
        }
        formula.exclude_mutant(&mutant);
        conforming += 1;
        budget.report("excluding conforming mutants", conforming, 0);
    }
    Ok(None)
}
