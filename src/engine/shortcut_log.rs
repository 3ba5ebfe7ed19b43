//! A record, kept in tests only, of the shortcuts that the engine took. It shows that the property tests reach them.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Shortcut {
    /// Folding merged a slot's prefix into its one remaining target.
    FoldSlot,
    /// Folding proved a slot by the words that its target is known by.
    Identifier,
    /// Folding merged a prefix that lies deeper in the tree.
    FoldDeep,
    /// Folding ruled out some of a state's timeouts.
    FoldTimer,
    /// Folding moved a probe past a timeout that is known.
    FoldProbe,
    /// Folding proved a suite complete with the states named as in the domain.
    ProvedAsNamed,
    /// Folding proved a suite complete with the states named by a basis.
    ProvedByBasis,
    /// The names that a basis state can have ruled out some of its timeouts.
    Names,
    /// A transition was proved in spite of spare states.
    Twin,
    /// The end of a wait was proved in spite of spare states.
    TwinProbe,
    /// A state was shown to have no timeout, since as many others have one as can.
    Idle,
    /// A suite was proved complete in spite of spare states, all at once.
    Traversal,
    /// A prefix lost a state that none of its parent's states leads to.
    Places,
    /// A prefix was supposed to be in one of its possible states.
    Split,
    /// A case that was closed before a fresh start was taken away again.
    Notes,
    /// A survivor with one fault was found by simulation.
    Neighbour,
    /// A single fault's run skipped steps of a test, between two that meet the fault.
    BackInStep,
    /// A single fault was found harmless because it leads to an equivalent state.
    EquivalentTarget,
    /// A single fault was found harmless because its transitions have the spec's effect.
    SameEffect,
    /// The spec had too many zones, so each of its transitions was taken to be possible.
    AnyTransition,
    /// A single fault failed the test that was found for another.
    ReusedTest,
    /// The solver was told about a family of conforming mutants.
    Family,
    /// The solver was told about a long wait one chain of timeouts at a time.
    LongWait,
    /// The solver had to look for a renaming.
    Renaming,
    /// A step of the search by paths was taken in several ways.
    Branch,
    /// A node of that search had to be followed after all.
    Uncovered,
    /// A survivor of the relaxed domain had no plain renaming, so the solver was asked for one.
    ExactRoles,
    /// A replay ended because a prefix is apart from the state that it led to.
    Apart,
    /// The replay went on after a wait, from where the solver showed all passing mutants to be.
    Placed,
    /// A survivor was found by adding one fault at a time.
    FewFaults,
    /// A suite was proved complete for a few faults by being so for any number.
    AnyNumber,
    /// A suite for output faults was written as a tour.
    Tour,
}

#[cfg(test)]
thread_local! {
    /// How often this thread took each shortcut.
    pub(crate) static TAKEN: std::cell::RefCell<std::collections::BTreeMap<Shortcut, usize>> = Default::default();
}

impl Shortcut {
    pub fn taken(self) {
        #[cfg(test)]
        TAKEN.with_borrow_mut(|taken| *taken.entry(self).or_default() += 1);
    }
}
