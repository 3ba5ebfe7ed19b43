//! Which of the real domain's states each basis state can be.
//!
//! The initial state is the initial state. For any other pair we suppose it and follow the proved transitions: if the
//! real slot does not allow the proved output the pair is impossible, and if it allows only one target with it, that
//! names another state. Two names for a state, or two states with a name, refute the pair. What is left includes the
//! true name of each state in every mutant that passes, so a timeout that none of a state's names allows can go.

use crate::budget::{Budget, Limit};
use crate::engine::fold::Fold;
use crate::engine::shortcut_log::Shortcut;
use crate::machine::{IdSet, MutationMachine, State, Timeout, TimeoutChoices};

/// The domain that was relaxed.
#[derive(Clone, Copy)]
pub(crate) struct Real<'a> {
    pub domain: &'a MutationMachine,
    pub is_timed: bool,
    /// Whether relaxing it added nothing.
    pub is_symmetric: bool,
    /// Whether it has many slots, no spare state, and no timeouts.
    pub is_large: bool,
    /// How many states may time out, if that leaves no timeout for a spare state.
    pub timed_states: Option<usize>,
    pub budget: &'a Budget,
}

/// The names that each state of the fold, whose domain is `real` relaxed, may have.
pub(crate) fn possible(fold: &Fold, real: &MutationMachine, budget: &Budget) -> Result<Vec<IdSet>, Limit> {
    let mut trial =
        Trial { fold, real, name: vec![None; real.states()], taken: vec![false; real.states()], trail: Vec::new() };
    if !trial.suppose(fold.spec.initial, real.spec.initial) {
        return Ok(vec![IdSet::default(); real.states()]);
    }
    let mut names = Vec::new();
    for state in 0..real.states() {
        budget.check()?;
        let possible: IdSet = (0..real.states()).filter(|&name| trial.is_possible(state, name)).collect();
        possible.single().map(|name| trial.suppose(state, name));
        names.push(possible);
    }
    Ok(names)
}

/// Rules out the timeouts that no name of a state allows, and says whether there was any.
pub(crate) fn restrict_timers(real: Real, fold: &mut Fold) -> Result<bool, Limit> {
    if !real.is_timed || real.is_symmetric {
        return Ok(false);
    }
    let (real, budget) = (real.domain, real.budget);
    let names = possible(fold, real, budget)?;
    let mut changed = false;
    for (state, own) in names.iter().enumerate() {
        budget.check()?;
        let mut allowed = TimeoutChoices::default();
        for choices in own.iter().map(|name| &real.timeouts[name]) {
            allowed.never |= choices.never;
            choices.finite().for_each(|(after, targets)| allowed.add(after, targets));
        }
        let reaches =
            |Timeout { after, target, .. }| allowed.targets(after).is_some_and(|targets| targets.meets(&names[target]));
        changed |= fold.restrict_timer(state, |_, timeout| timeout.map_or(allowed.never, reaches));
    }
    Ok(changed.then(|| Shortcut::Names.taken()).is_some())
}

struct Trial<'a> {
    fold: &'a Fold<'a>,
    real: &'a MutationMachine,
    name: Vec<Option<State>>,
    taken: Vec<bool>,
    /// The states that have a name, in the order that they got it.
    trail: Vec<State>,
}

impl Trial<'_> {
    fn is_possible(&mut self, state: State, name: State) -> bool {
        self.fold.count_questions(1);
        let before = self.trail.len();
        let possible = self.suppose(state, name);
        for state in self.trail.drain(before..) {
            self.name[state].take().into_iter().for_each(|name| self.taken[name] = false);
        }
        possible
    }

    /// Names the state, and all whose names follow from that. False if it ends in a contradiction.
    fn suppose(&mut self, state: State, name: State) -> bool {
        let mut todo = vec![(state, name)];
        while let Some((state, name)) = todo.pop() {
            match self.name[state] {
                Some(known) if known == name => continue,
                None if !self.taken[name] => (self.name[state], self.taken[name]) = (Some(name), true),
                _ => return false,
            }
            self.trail.push(state);
            for (input, output, child) in self.fold.graph.edges(state) {
                let Some(targets) = self.real.choices[self.real.spec.slot(name, input)].targets(output) else {
                    return false;
                };
                todo.extend(targets.single().filter(|_| self.fold.graph.is_state(child)).map(|target| (child, target)));
            }
        }
        true
    }
}
