//! The smallest domain that holds a given one and treats all states alike.
//!
//! In it every slot may take every output and target, and every state any timeout, `when` or action that some state had. So renaming the
//! states of a mutant gives a mutant, and we may name them as we like: by the prefixes of a [basis](super::basis). A
//! suite that is complete here is complete for the given domain, and a survivor here counts if it has a renaming there.

use std::collections::BTreeSet;

use crate::machine::{ActionChoices, Choices, IdSet, MutationMachine, TimeoutChoices, WhenChoices};

/// A basis takes time and memory in the square of its size.
const MAX_STATES: usize = 10_000;
/// The entries that the relaxed timeouts may take.
const MAX_TIMEOUTS: usize = 2_000_000;
/// A domain is broad if a slot may, on average, lead to one state in so many.
const BROAD_SHARE: usize = 4;

/// The relaxed domain if `targets` has all states. `None` if it would be too large to be of use.
pub(crate) fn relax(domain: &MutationMachine, targets: &IdSet) -> Option<MutationMachine> {
    let lengths: BTreeSet<_> =
        domain.timeouts.iter().flat_map(TimeoutChoices::giving).map(|(after, output, _)| (after, output)).collect();
    if domain.states() > MAX_STATES || lengths.len().saturating_mul(domain.states()) > MAX_TIMEOUTS {
        return None;
    }
    let mut relaxed = domain.clone();
    let mut anything = Choices::default();
    anything.add(&IdSet::all(domain.outputs), targets);
    relaxed.choices.fill(anything);
    let has_one_clock = domain.has_one_clock();
    let never = domain.timeouts.iter().any(|choices| choices.never);
    for (state, choices) in relaxed.timeouts.iter_mut().enumerate() {
        // With one clock, a timeout to its own state is `never`.
        let allowed = if has_one_clock { targets.difference(&IdSet::one(state)) } else { targets.clone() };
        *choices = TimeoutChoices::default();
        choices.never = never;
        lengths.iter().for_each(|&(after, output)| choices.add_giving(after, output, &allowed));
    }
    let (timers, states) = (&domain.base_timers, 0..domain.states());
    for timer in 0..timers.count {
        let mut any = WhenChoices::default();
        for choices in states.clone().map(|state| &domain.whens[timers.when_slot(state, timer)]) {
            any.absent |= choices.absent;
            choices.giving.blocks().iter().for_each(|block| any.giving.add(&block.outputs, targets));
            any.silent = if choices.silent.is_empty() { any.silent } else { targets.clone() };
        }
        states.clone().for_each(|state| relaxed.whens[timers.when_slot(state, timer)] = any.clone());
    }
    for (event, timer) in timers.action_slots() {
        let (slots, mut any) =
            (states.clone().map(|state| timers.action_slot(state, event, timer)), ActionChoices::default());
        any.add(slots.clone().flat_map(|slot| domain.actions[slot].iter()));
        slots.for_each(|slot| relaxed.actions[slot] = any.clone());
    }
    Some(relaxed)
}

/// Whether the inputs, or the `when`s, may lead to so many states that their names say little.
pub(crate) fn is_broad(domain: &MutationMachine) -> bool {
    let others = |choices: &Choices| choices.blocks().iter().map(|block| block.targets.len() - 1).max().unwrap_or(0);
    let are_broad = |others: Vec<usize>| BROAD_SHARE * others.iter().sum::<usize>() >= others.len() * domain.states();
    let whens = domain.whens.iter().filter(|when| !when.absent);
    let whens: Vec<_> = whens.map(|when| others(&when.giving).max(when.silent.len().saturating_sub(1))).collect();
    are_broad(domain.choices.iter().map(others).collect()) || (!whens.is_empty() && are_broad(whens))
}

/// The number of bits that it takes to write down a mutant: how much a solver has to decide.
pub(crate) fn bits(domain: &MutationMachine) -> u64 {
    domain.slot_sizes().map(|size| u64::from(size.next_power_of_two().ilog2())).sum()
}
