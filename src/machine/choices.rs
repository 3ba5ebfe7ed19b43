//! What one slot of a mutation machine may do. Products of outputs and targets are never expanded.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::{IdSet, Output, State, Time, Timeout, Transition};

/// Every one of these outputs with every one of these targets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Block {
    pub outputs: IdSet,
    pub targets: IdSet,
}

/// The choices of a state with an input. No two blocks share an output, and none is empty.
#[derive(Clone, Debug, Default)]
pub(crate) struct Choices(SmallVec<[Block; 1]>);

impl Choices {
    pub fn only(transition: Transition) -> Self {
        let mut choices = Self::default();
        choices.add(&IdSet::one(transition.output), &IdSet::one(transition.target));
        choices
    }

    /// Adds every one of `outputs` with every one of `targets`.
    pub fn add(&mut self, outputs: &IdSet, targets: &IdSet) {
        let mut fresh = outputs.clone();
        for block in std::mem::take(&mut self.0) {
            fresh = fresh.difference(&block.outputs);
            self.insert(block.outputs.intersection(outputs), block.targets.union(targets));
            self.insert(block.outputs.difference(outputs), block.targets);
        }
        self.insert(fresh, targets.clone());
    }

    fn insert(&mut self, outputs: IdSet, targets: IdSet) {
        if outputs.is_empty() || targets.is_empty() {
            return;
        }
        match self.0.iter_mut().find(|block| block.targets == targets) {
            Some(block) => block.outputs = block.outputs.union(&outputs),
            None => self.0.push(Block { outputs, targets }),
        }
    }

    pub fn blocks(&self) -> &[Block] {
        &self.0
    }

    pub fn len(&self) -> u64 {
        self.0.iter().map(|block| block.outputs.len() as u64 * block.targets.len() as u64).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The targets that may go with an output, if the output is allowed at all.
    pub fn targets(&self, output: Output) -> Option<&IdSet> {
        self.0.iter().find(|block| block.outputs.contains(output)).map(|block| &block.targets)
    }

    pub fn contains(&self, transition: Transition) -> bool {
        self.targets(transition.output).is_some_and(|targets| targets.contains(transition.target))
    }

    pub fn iter(&self) -> impl Iterator<Item = Transition> + '_ {
        self.0.iter().flat_map(|Block { outputs, targets }| {
            outputs.iter().flat_map(move |output| targets.iter().map(move |target| Transition { output, target }))
        })
    }
}

/// The choices of a state's timeout.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct TimeoutChoices {
    /// Whether `never` is a choice.
    pub never: bool,
    finite: BTreeMap<Time, IdSet>,
}

impl TimeoutChoices {
    pub fn only(timeout: Option<Timeout>) -> Self {
        let mut choices = Self { never: timeout.is_none(), ..Self::default() };
        if let Some(timeout) = timeout {
            choices.add(timeout.after, &IdSet::one(timeout.target));
        }
        choices
    }

    /// Adds a timeout, which is above zero, with every one of `targets`.
    pub fn add(&mut self, after: Time, targets: &IdSet) {
        if !targets.is_empty() {
            let known = self.finite.entry(after).or_default();
            *known = known.union(targets);
        }
    }

    /// The targets that may go with a finite timeout, if it is allowed at all.
    pub fn targets(&self, after: Time) -> Option<&IdSet> {
        self.finite.get(&after)
    }

    /// Each finite timeout with its targets, shortest first.
    pub fn finite(&self) -> impl Iterator<Item = (Time, &IdSet)> {
        self.finite.iter().map(|(&after, targets)| (after, targets))
    }

    /// The shortest finite timeout.
    pub fn earliest(&self) -> Option<Time> {
        self.finite.keys().next().copied()
    }

    /// The choices that `keep` accepts.
    pub fn filter(&self, mut keep: impl FnMut(Option<Timeout>) -> bool) -> Self {
        let mut kept = Self { never: self.never && keep(None), ..Self::default() };
        for (after, targets) in self.finite() {
            kept.add(after, &targets.iter().filter(|&target| keep(Some(Timeout { after, target }))).collect());
        }
        kept
    }

    pub fn len(&self) -> u64 {
        u64::from(self.never) + self.finite.values().map(|targets| targets.len() as u64).sum::<u64>()
    }

    pub fn contains(&self, timeout: Option<Timeout>) -> bool {
        timeout.map_or(self.never, |Timeout { after, target }| {
            self.finite.get(&after).is_some_and(|targets| targets.contains(target))
        })
    }

    /// Every choice, shortest first and `never` last.
    pub fn iter(&self) -> impl Iterator<Item = Option<Timeout>> + '_ {
        let finite = self
            .finite()
            .flat_map(|(after, targets)| targets.iter().map(move |target: State| Some(Timeout { after, target })));
        finite.chain(self.never.then_some(None))
    }
}
