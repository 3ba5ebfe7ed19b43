//! Asks whether a machine whose states are named by a basis is, under other names, a mutant of the real domain.
//!
//! Variables give each state a different real name. "If this state has that name, each of its choices is one that the
//! real domain allows there" holds for every renamed mutant; it is added only for the pairs that a model gets wrong.

use rustc_hash::FxHashSet;

use super::slots::{OneOf, Slots};
use crate::budget::Limit;
use crate::engine::sat::Lit;
use crate::engine::shortcut_log::Shortcut;
use crate::machine::{IdSet, Machine, MutationMachine, State, Timeout, Transition};

pub(super) struct Renaming {
    possible: Vec<IdSet>,
    /// Empty until a model is outside the domain as it stands.
    names: Vec<OneOf<State>>,
    told: FxHashSet<(State, State)>,
}

impl Renaming {
    pub fn new(possible: Vec<IdSet>) -> Self {
        Self { possible, names: Vec::new(), told: FxHashSet::default() }
    }

    /// The last model's machine as a mutant of `real`, or `None` after adding clauses that the model breaks.
    pub fn apply(
        &mut self,
        slots: &mut Slots,
        real: &MutationMachine,
        found: &Machine,
    ) -> Result<Option<Machine>, Limit> {
        let mut names: Vec<State> = (0..found.states()).collect();
        names.swap(found.initial, real.spec.initial);
        let plain = rename(found, &names);
        if real.contains(&plain) {
            return Ok(Some(plain));
        }
        Shortcut::Renaming.taken();
        if self.names.is_empty() {
            self.declare(slots)?;
            return Ok(None);
        }
        let names: Vec<State> = self.names.iter().filter_map(|name| name.value(&slots.solver)).collect();
        let renamed = rename(found, &names);
        if real.contains(&renamed) {
            return Ok(Some(renamed));
        }
        for (state, &name) in names.iter().enumerate() {
            let mut inputs = (0..found.inputs).map(|input| found.slot(name, input));
            let fits = inputs.all(|slot| real.choices[slot].contains(renamed.transitions[slot]))
                && real.timeouts[name].contains(renamed.timeouts[name]);
            if !fits && self.told.insert((state, name)) {
                slots.solver.check()?;
                self.tell(slots, real, state, name);
            }
        }
        Ok(None)
    }

    fn declare(&mut self, slots: &mut Slots) -> Result<(), Limit> {
        for (state, possible) in self.possible.iter().enumerate() {
            slots.solver.check()?;
            if possible.is_empty() {
                slots.solver.add_clause([]);
            }
            self.names.push(OneOf::new(&mut slots.solver, possible.iter(), state));
        }
        for name in 0..self.names.len() {
            let bearers: Vec<Lit> =
                self.names.iter().map(|names| names.is(name)).filter(|&l| l != Lit::FALSE).collect();
            slots.solver.exactly_one(&bearers);
        }
        Ok(())
    }

    /// Requires that `state`, if it has this name, takes choices that the real domain has for that name.
    fn tell(&self, slots: &mut Slots, real: &MutationMachine, state: State, name: State) {
        let named = self.names[state].is(name);
        for input in 0..real.spec.inputs {
            let (variables, choices) =
                (slots.input(real.spec.slot(state, input)), &real.choices[real.spec.slot(name, input)]);
            for &(output, gives) in &variables.label.0 {
                self.restrict(slots, [named, gives], &variables.target, choices.targets(output));
            }
        }
        let (timer, choices) = (slots.timer(state), &real.timeouts[name]);
        for &(after, lasts) in &timer.label.0 {
            match after {
                Some(after) => self.restrict(slots, [named, lasts], &timer.target, choices.targets(after)),
                None if choices.never => {}
                None => slots.solver.add_clause([!named, !lasts]),
            }
        }
    }

    /// When both literals hold, the target has one of the allowed names.
    fn restrict(&self, slots: &mut Slots, [a, b]: [Lit; 2], target: &OneOf<State>, allowed: Option<&IdSet>) {
        let Some(allowed) = allowed else { return slots.solver.add_clause([!a, !b]) };
        for &(state, goes) in &target.0 {
            if !self.possible[state].difference(allowed).is_empty() {
                let names = self.names[state].outside(|name| !allowed.contains(name));
                slots.solver.add_clause(names.into_iter().chain([!a, !b, !goes]));
            }
        }
    }
}

fn rename(machine: &Machine, names: &[State]) -> Machine {
    let mut renamed = Machine { initial: names[machine.initial], ..machine.clone() };
    for (state, &name) in names.iter().enumerate() {
        for input in 0..machine.inputs {
            let Transition { output, target } = machine.transition(state, input);
            renamed.transitions[machine.slot(name, input)] = Transition { output, target: names[target] };
        }
        renamed.timeouts[name] = machine.timeouts[state].map(|t| Timeout { target: names[t.target], ..t });
    }
    renamed
}
