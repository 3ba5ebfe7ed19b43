//! The smallest domain that holds a given one and treats all states alike.
//!
//! In it every slot may take every output and target, and every state any timeout that some state had. So renaming the
//! states of a mutant gives a mutant, and we may name them as we like: by the prefixes of a [basis](super::basis). A
//! suite that is complete here is complete for the given domain, and a survivor here counts if it has a renaming there.

use std::collections::BTreeSet;

use crate::machine::{Choices, IdSet, MutationMachine, TimeoutChoices};

/// A basis takes time and memory in the square of its size.
const MAX_STATES: usize = 10_000;
/// The entries that the relaxed timeouts may take.
const MAX_TIMEOUTS: usize = 2_000_000;

/// The relaxed domain if `targets` has all states. `None` if it would be too large to be of use.
pub(crate) fn relax(domain: &MutationMachine, targets: &IdSet) -> Option<MutationMachine> {
    let lengths: BTreeSet<_> =
        domain.timeouts.iter().flat_map(TimeoutChoices::finite).map(|(after, _)| after).collect();
    if domain.states() > MAX_STATES || lengths.len().saturating_mul(domain.states()) > MAX_TIMEOUTS {
        return None;
    }
    let mut relaxed = domain.clone();
    let mut anything = Choices::default();
    anything.add(&IdSet::all(domain.outputs), targets);
    relaxed.choices.fill(anything);
    let never = domain.timeouts.iter().any(|choices| choices.never);
    for (state, choices) in relaxed.timeouts.iter_mut().enumerate() {
        let elsewhere = targets.difference(&IdSet::one(state));
        *choices = TimeoutChoices::default();
        choices.never = never;
        lengths.iter().for_each(|&after| choices.add(after, &elsewhere));
    }
    Some(relaxed)
}

/// The number of bits that it takes to write down a mutant: how much a solver has to decide.
pub(crate) fn bits(domain: &MutationMachine) -> u64 {
    domain.slot_sizes().map(|size| u64::from(size.next_power_of_two().ilog2())).sum()
}
