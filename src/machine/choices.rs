//! What one slot of a mutation machine may do. Products of outputs and targets are never expanded.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::{Action, Expiry, IdSet, Output, Time, Timeout, Transition};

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
    finite: BTreeMap<(Time, Option<Output>), IdSet>,
}

impl TimeoutChoices {
    pub fn only(timeout: Option<Timeout>) -> Self {
        let mut choices = Self { never: timeout.is_none(), ..Self::default() };
        if let Some(timeout) = timeout {
            choices.add_giving(timeout.after, timeout.output, &IdSet::one(timeout.target));
        }
        choices
    }

    /// Adds a silent timeout, which is above zero, with every one of `targets`.
    pub fn add(&mut self, after: Time, targets: &IdSet) {
        self.add_giving(after, None, targets);
    }

    pub fn add_giving(&mut self, after: Time, output: Option<Output>, targets: &IdSet) {
        if !targets.is_empty() {
            let known = self.finite.entry((after, output)).or_default();
            *known = known.union(targets);
        }
    }

    /// The targets that may go with a silent timeout, if it is allowed at all.
    pub fn targets(&self, after: Time) -> Option<&IdSet> {
        self.targets_giving(after, None)
    }

    pub fn targets_giving(&self, after: Time, output: Option<Output>) -> Option<&IdSet> {
        self.finite.get(&(after, output))
    }

    /// Each finite timeout with its targets, shortest first. A time comes once for each of its outputs.
    pub fn finite(&self) -> impl Iterator<Item = (Time, &IdSet)> {
        self.giving().map(|(after, _, targets)| (after, targets))
    }

    /// As [`finite`](Self::finite), with the outputs.
    pub fn giving(&self) -> impl Iterator<Item = (Time, Option<Output>, &IdSet)> {
        self.finite.iter().map(|(&(after, output), targets)| (after, output, targets))
    }

    /// The shortest finite timeout.
    pub fn earliest(&self) -> Option<Time> {
        self.finite.keys().next().map(|&(after, _)| after)
    }

    /// The choices that `keep` accepts.
    pub fn filter(&self, mut keep: impl FnMut(Option<Timeout>) -> bool) -> Self {
        let mut kept = Self { never: self.never && keep(None), ..Self::default() };
        for (after, output, targets) in self.giving() {
            let targets = targets.iter().filter(|&target| keep(Some(Timeout { after, output, target })));
            kept.add_giving(after, output, &targets.collect());
        }
        kept
    }

    pub fn len(&self) -> u64 {
        u64::from(self.never) + self.finite.values().map(|targets| targets.len() as u64).sum::<u64>()
    }

    pub fn contains(&self, timeout: Option<Timeout>) -> bool {
        timeout.map_or(self.never, |Timeout { after, output, target }| {
            self.targets_giving(after, output).is_some_and(|targets| targets.contains(target))
        })
    }

    /// Every choice, shortest first and `never` last.
    pub fn iter(&self) -> impl Iterator<Item = Option<Timeout>> + '_ {
        let finite = self.giving().flat_map(|(after, output, targets)| {
            targets.iter().map(move |target| Some(Timeout { after, output, target }))
        });
        finite.chain(self.never.then_some(None))
    }
}

/// The choices of a state with a named timer.
#[derive(Clone, Debug, Default)]
pub(crate) struct WhenChoices {
    /// Whether having no `when` is a choice.
    pub absent: bool,
    /// The targets that go with no output.
    pub silent: IdSet,
    pub giving: Choices,
}

impl WhenChoices {
    pub fn only(choice: Option<Expiry>) -> Self {
        let mut choices = Self { absent: choice.is_none(), ..Self::default() };
        choice.into_iter().for_each(|expiry| choices.add(expiry.output, &IdSet::one(expiry.target)));
        choices
    }

    /// Adds an output, or none, with every one of `targets`.
    pub fn add(&mut self, output: Option<Output>, targets: &IdSet) {
        match output {
            Some(output) => self.giving.add(&IdSet::one(output), targets),
            None => self.silent = self.silent.union(targets),
        }
    }

    pub fn len(&self) -> u64 {
        u64::from(self.absent) + self.silent.len() as u64 + self.giving.len()
    }

    pub fn contains(&self, choice: Option<Expiry>) -> bool {
        choice.map_or(self.absent, |Expiry { output, target }| match output {
            Some(output) => self.giving.contains(Transition { output, target }),
            None => self.silent.contains(target),
        })
    }

    /// Every choice, with no `when` last.
    pub fn iter(&self) -> impl Iterator<Item = Option<Expiry>> + '_ {
        let silent = self.silent.iter().map(|target| Expiry { output: None, target });
        let giving = self.giving.iter().map(|Transition { output, target }| Expiry { output: Some(output), target });
        silent.chain(giving).map(Some).chain(self.absent.then_some(None))
    }
}

/// The choices of a site with a timer, ascending.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ActionChoices(SmallVec<[Action; 1]>);

impl ActionChoices {
    pub fn only(action: Action) -> Self {
        Self(smallvec::smallvec![action])
    }

    /// Adds choices, and says whether any was new.
    pub fn add(&mut self, actions: impl IntoIterator<Item = Action>) -> bool {
        let before = self.0.len();
        self.0.extend(actions);
        self.0.sort();
        self.0.dedup();
        self.0.len() > before
    }

    pub fn len(&self) -> u64 {
        self.0.len() as u64
    }

    pub fn contains(&self, action: Action) -> bool {
        self.0.binary_search(&action).is_ok()
    }

    pub fn iter(&self) -> impl Iterator<Item = Action> + '_ {
        self.0.iter().copied()
    }
}
