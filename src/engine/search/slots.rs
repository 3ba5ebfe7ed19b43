//! The variables that say which choice a mutant takes in each slot.
//!
//! A slot has one group of variables for its output (or its timeout's length) and one for its target, so `chaos`
//! takes outputs plus targets, not their product. Exactly one of each group holds, and one clause for each output
//! lists the targets that go with it. A slot gets variables when a clause first needs them; until then any choice
//! will do.

use std::rc::Rc;

use crate::budget::Budget;
use crate::engine::sat::{Lit, Solver};
use crate::machine::{IdSet, Machine, MutationMachine, Output, State, Time, Timeout, Transition};

/// Literals of which exactly one holds, sorted by the value that each stands for.
pub(super) struct OneOf<T>(pub Vec<(T, Lit)>);

impl<T: Copy + Ord> OneOf<T> {
    pub fn new(solver: &mut Solver, values: impl IntoIterator<Item = T>, likely: T) -> Self {
        let values: Vec<T> = values.into_iter().collect();
        let lits: Vec<Lit> = match values[..] {
            [_] => vec![Lit::TRUE],
            [first, _] => Some(solver.new_lit(first == likely)).into_iter().flat_map(|lit| [lit, !lit]).collect(),
            _ => values.iter().map(|&value| solver.new_lit(value == likely)).collect(),
        };
        if lits.len() > 2 {
            solver.exactly_one(&lits);
        }
        Self(values.into_iter().zip(lits).collect())
    }

    pub fn is(&self, value: T) -> Lit {
        self.0.binary_search_by_key(&value, |&(value, _)| value).map_or(Lit::FALSE, |index| self.0[index].1)
    }

    /// Literals of which one holds exactly when the value is not one that `allowed` accepts.
    pub fn outside(&self, allowed: impl Fn(T) -> bool) -> Vec<Lit> {
        let (inside, outside): (Vec<_>, Vec<_>) = self.0.iter().partition(|(value, _)| allowed(*value));
        match inside[..] {
            [&(_, lit)] => vec![!lit],
            _ => outside.into_iter().map(|&(_, lit)| lit).collect(),
        }
    }

    /// The value in the last model.
    pub fn value(&self, solver: &Solver) -> Option<T> {
        self.0.iter().find(|&&(_, lit)| solver.value(lit)).map(|&(value, _)| value)
    }
}

/// A slot's variables. The label is an output, or a timeout's length with `None` for `never`.
pub(super) struct Slot<T> {
    pub label: OneOf<T>,
    pub target: OneOf<State>,
}

impl<T: Copy + Ord> Slot<T> {
    fn new(solver: &mut Solver, mut choices: Vec<(T, &IdSet)>, likely: (T, State)) -> Rc<Self> {
        choices.sort_by_key(|&(label, _)| label);
        let targets = choices.iter().fold(IdSet::default(), |all, (_, targets)| all.union(targets));
        let label = OneOf::new(solver, choices.iter().map(|&(label, _)| label), likely.0);
        let target = OneOf::new(solver, targets.iter(), likely.1);
        for (value, allowed) in choices {
            // `never` has no targets, and leaves the target's variables free.
            if !allowed.is_empty() && *allowed != targets {
                solver.add_clause(allowed.iter().map(|state| target.is(state)).chain([!label.is(value)]));
            }
        }
        Rc::new(Self { label, target })
    }
}

pub(super) struct Slots {
    pub solver: Solver,
    pub domain: MutationMachine,
    /// The mutant that the solver tries first, and that fills the slots without variables.
    pub likely: Machine,
    inputs: Vec<Option<Rc<Slot<Output>>>>,
    timers: Vec<Option<Rc<Slot<Option<Time>>>>>,
}

impl Slots {
    /// Every slot of the domain must have a choice. Mutants start in `wish`'s initial state.
    pub fn new(domain: MutationMachine, wish: &Machine, budget: &Budget) -> Self {
        let transitions = domain.choices.iter().enumerate().map(|(slot, choices)| {
            let wished = wish.transitions.get(slot).copied().or(domain.base[slot]);
            wished.into_iter().chain(choices.iter()).find(|&choice| choices.contains(choice))
        });
        let timeouts = domain.timeouts.iter().enumerate().map(|(state, choices)| {
            let wished = wish.timeouts.get(state).copied().unwrap_or(domain.base_timeouts[state]);
            [wished].into_iter().chain(choices.iter()).find(|&choice| choices.contains(choice))
        });
        let likely = Machine {
            initial: wish.initial,
            inputs: wish.inputs,
            transitions: transitions.collect::<Option<_>>().expect("every slot has a choice"),
            timeouts: timeouts.collect::<Option<_>>().expect("every slot has a choice"),
            timers: wish.timers.clone(),
        };
        let (inputs, timers) = (vec![None; domain.choices.len()], vec![None; domain.states()]);
        Self { solver: Solver::new(budget), domain, likely, inputs, timers }
    }

    pub fn input(&mut self, slot: usize) -> Rc<Slot<Output>> {
        let variables = self.inputs[slot].get_or_insert_with(|| {
            let blocks = self.domain.choices[slot].blocks().iter();
            let choices = blocks.flat_map(|block| block.outputs.iter().map(|output| (output, &block.targets)));
            let likely = self.likely.transitions[slot];
            Slot::new(&mut self.solver, choices.collect(), (likely.output, likely.target))
        });
        Rc::clone(variables)
    }

    pub fn timer(&mut self, state: State) -> Rc<Slot<Option<Time>>> {
        let variables = self.timers[state].get_or_insert_with(|| {
            let (choices, nowhere) = (&self.domain.timeouts[state], IdSet::default());
            let finite = choices.finite().map(|(after, targets)| (Some(after), targets));
            let likely = self.likely.timeouts[state].map_or((None, state), |t| (Some(t.after), t.target));
            Slot::new(&mut self.solver, finite.chain(choices.never.then_some((None, &nowhere))).collect(), likely)
        });
        Rc::clone(variables)
    }

    /// Two literals that both hold exactly when the state has this timeout.
    pub fn has_timeout(&mut self, state: State, timeout: Option<Timeout>) -> [Lit; 2] {
        let timer = self.timer(state);
        [timer.label.is(timeout.map(|t| t.after)), timeout.map_or(Lit::TRUE, |t| timer.target.is(t.target))]
    }

    /// The mutant in the last model. No slot may have got its variables since.
    pub fn mutant(&self) -> Machine {
        let mut mutant = self.likely.clone();
        let solver = &self.solver;
        for (choice, slot) in mutant.transitions.iter_mut().zip(&self.inputs) {
            if let Some((output, target)) =
                slot.as_ref().and_then(|s| s.label.value(solver).zip(s.target.value(solver)))
            {
                *choice = Transition { output, target };
            }
        }
        for (choice, slot) in mutant.timeouts.iter_mut().zip(&self.timers) {
            if let Some(slot) = slot {
                let parts = slot.label.value(solver).flatten().zip(slot.target.value(solver));
                *choice = parts.map(|(after, target)| Timeout::silent(after, target));
            }
        }
        mutant
    }
}
