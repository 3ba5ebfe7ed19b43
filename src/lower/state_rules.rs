//! [`Faults::rule_allowing`] for every fault of one state, where there may be millions.

use rustc_hash::FxHashMap;

use super::grant::Slot;
use super::offer::Offer;
use super::program::Faults;
use crate::machine::{Choices, Event, Fault, IdSet, Input, Output, State};
use crate::source::Span;

/// For each slot, what each rule offers it, in the order of the text. Times and actions are sorted.
pub(crate) struct StateRules(FxHashMap<Slot, Vec<(Span, Offer)>>);

impl StateRules {
    pub fn new(faults: &Faults, state: State) -> Self {
        let mut slots = FxHashMap::<_, Vec<_>>::default();
        for grant in faults.grants.iter().filter(|grant| grant.sites.states.contains(state)) {
            for mut offer in grant.offers(&faults.machine, state) {
                let slot = match &mut offer {
                    Offer::Input { input, .. } => (Event::Input(*input), None),
                    Offer::When { timer, .. } => (Event::When(*timer), None),
                    Offer::Timeout { times, .. } => {
                        times.sort_unstable();
                        (Event::After, None)
                    }
                    Offer::Action { event, timer, actions } => {
                        actions.sort_unstable();
                        (*event, Some(*timer))
                    }
                };
                slots.entry(slot).or_default().push((grant.span, offer));
            }
        }
        Self(slots)
    }

    fn offers(&self, slot: Slot) -> impl Iterator<Item = &(Span, Offer)> {
        self.0.get(&slot).into_iter().flatten()
    }

    /// The first rule that allows a fault of this state.
    pub fn allowing(&self, fault: Fault) -> Option<Span> {
        let timer = if let Fault::Action { timer, .. } = fault { Some(timer) } else { None };
        let holds = |offer: &Offer| match (offer, fault) {
            (Offer::Timeout { times, expiries, .. }, Fault::Timeout { choice: Some(it), .. }) => {
                expiries.contains(it.output, it.target) && times.binary_search(&it.after).is_ok()
            }
            (Offer::Action { actions, .. }, Fault::Action { choice, .. }) => actions.binary_search(&choice).is_ok(),
            _ => offer.contains(fault),
        };
        self.offers((fault.event(), timer)).find(|(_, offer)| holds(offer)).map(|&(rule, _)| rule)
    }

    /// How many of an input's choices with another output than `right` each rule is the first to allow.
    pub fn wrong_outputs(&self, input: Input, right: Output) -> Vec<(Span, u64)> {
        let (mut allowed, mut shares) = (Choices::default(), Vec::new());
        for (rule, offer) in self.offers((Event::Input(input), None)) {
            if let Offer::Input { outputs, targets, .. } = offer {
                let before = allowed.len();
                allowed.add(&outputs.difference(&IdSet::one(right)), targets);
                shares.extend((allowed.len() > before).then(|| (*rule, allowed.len() - before)));
            }
        }
        shares
    }
}
