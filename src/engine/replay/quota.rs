//! Holds the solver's mutants to [so many faults](MutationMachine::max_faults).
//!
//! A slot has a fault when its base value of some feature is ruled out; the target of a statement that is absent in the
//! base is no such feature, since it means nothing until the label has changed. When as many slots have a fault as may,
//! all others keep their base values, and those faults are the reason.

use super::features::{Feature, Features, Value};
use super::learner::{Conflict, Learner, Lit};
use crate::machine::{Event, MutationMachine};

pub(super) struct Quota {
    most: usize,
    /// For each feature that counts, its base value and the first feature of its slot.
    counted: Vec<Option<(Lit, Feature)>>,
    /// For each slot with a fault: where the trail shows that, the literal there, and the slot.
    faults: Vec<(usize, Lit, Feature)>,
    /// How much of the learner's trail has been looked at.
    seen: usize,
}

impl Quota {
    /// Nothing may be ruled out yet.
    pub fn new(domain: &MutationMachine, features: &Features, learner: &Learner) -> Option<Self> {
        let base = |feature| features.guess(feature, learner);
        let counted = |feature| match features.is_target(feature) {
            _ if features.values(feature).nth(1).is_none() => None,
            true => (features.value(base(feature - 1)) != Value::Absent).then(|| (base(feature), feature - 1)),
            false => Some((base(feature), feature)),
        };
        let most = domain.max_faults?;
        Some(Self {
            most,
            counted: (0..features.label(features.states, Event::Entry)).map(counted).collect(),
            faults: Vec::new(),
            seen: 0,
        })
    }

    pub fn back(&mut self, trail: usize) {
        self.seen = self.seen.min(trail);
        self.faults.retain(|fault| fault.0 < self.seen);
    }

    pub fn count(&mut self, learner: &mut Learner) -> Result<(), Conflict> {
        while let Some(&lit) = learner.trail().get(self.seen) {
            self.seen += 1;
            let counted = learner.group_of(lit).and_then(|feature| *self.counted.get(feature)?);
            let Some((_, slot)) = counted.filter(|&(base, slot)| lit == !base && !self.has_fault(slot)) else {
                continue;
            };
            self.faults.push((self.seen - 1, lit, slot));
            if self.faults.len() == self.most {
                let because = learner.because(&Vec::from_iter(self.faults.iter().map(|fault| fault.1)));
                let mut others = self.counted.iter().flatten().filter(|(_, slot)| !self.has_fault(*slot));
                others.try_for_each(|&(base, _)| learner.imply(base, because))?;
            }
        }
        Ok(())
    }

    fn has_fault(&self, slot: Feature) -> bool {
        self.faults.iter().any(|fault| fault.2 == slot)
    }
}
