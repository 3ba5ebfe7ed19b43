//! A rule with its names resolved: the choices that it adds, as sets.
//!
//! The same two methods say what a rule offers a slot when the machine is built, when a fault is traced back to
//! its rule and when a rule is summed up, so these cannot disagree.

use super::Names;
use super::context::{Context, Quota, shown};
use super::delta::{Delta, Inexact};
use crate::diagnostic::{Code, Diagnostic, Stop};
use crate::machine::{Choices, Fault, IdSet, MutationMachine, State, Time, Timeout, TimeoutChoices, Transition};
use crate::source::Span;

#[derive(Clone, Debug)]
pub(super) struct Grant {
    pub span: Span,
    pub states: IdSet,
    /// `None` keeps the base target.
    pub targets: Option<IdSet>,
    pub effect: Effect,
}

#[derive(Clone, Debug)]
pub(super) enum Effect {
    /// `giving` picks slots by their base output. `outputs` is `None` to keep the base output.
    Inputs {
        inputs: IdSet,
        giving: Option<IdSet>,
        outputs: Option<IdSet>,
    },
    Timeouts {
        times: Vec<Time>,
        deltas: Vec<Delta>,
        never: bool,
    },
}

/// The choices that a rule offers beside the base ones.
#[derive(Debug, Default)]
pub(crate) struct Added {
    pub choices: u64,
    /// How many slots get any.
    pub slots: u64,
    pub first: Vec<Fault>,
}

impl Added {
    fn slot(&mut self, count: u64, faults: impl Iterator<Item = Fault>, examples: usize) {
        self.choices += count;
        self.slots += u64::from(count > 0);
        self.first.extend(faults.take(examples - self.first.len()));
    }
}

impl Grant {
    /// The outputs and the targets that are offered to a selected input slot with this base.
    fn transitions(&self, base: Option<Transition>) -> Option<(IdSet, IdSet)> {
        let Effect::Inputs { giving, outputs, .. } = &self.effect else { return None };
        if let Some(giving) = giving
            && !giving.contains(base?.output)
        {
            return None;
        }
        let outputs = outputs.clone().or_else(|| Some(IdSet::one(base?.output)))?;
        Some((outputs, self.targets.clone().or_else(|| Some(IdSet::one(base?.target)))?))
    }

    /// The finite timeouts and the targets that are offered to a selected state with this base.
    fn timeouts(&self, state: State, base: Option<Timeout>) -> Result<(Vec<Time>, IdSet), Inexact> {
        let Effect::Timeouts { times, deltas, .. } = &self.effect else { return Ok(Default::default()) };
        let mut times = times.clone();
        for (base, delta) in base.iter().flat_map(|base| deltas.iter().map(move |delta| (base, delta))) {
            times.extend(delta.apply(base.after)?);
        }
        Ok((times, self.targets.clone().unwrap_or_else(|| IdSet::one(base.map_or(state, |base| base.target)))))
    }

    pub fn allows(&self, machine: &MutationMachine, fault: Fault) -> bool {
        let state = fault.state();
        match (fault, &self.effect) {
            _ if !self.states.contains(state) => false,
            (Fault::Input { input, choice, .. }, Effect::Inputs { inputs, .. }) if inputs.contains(input) => self
                .transitions(machine.base[machine.spec.slot(state, input)])
                .is_some_and(|(outputs, targets)| outputs.contains(choice.output) && targets.contains(choice.target)),
            (Fault::Timeout { choice: None, .. }, Effect::Timeouts { never, .. }) => *never,
            (Fault::Timeout { choice: Some(choice), .. }, Effect::Timeouts { .. }) => self
                .timeouts(state, machine.base_timeouts[state])
                .is_ok_and(|(times, targets)| times.contains(&choice.after) && targets.contains(choice.target)),
            _ => false,
        }
    }

    /// Counts the choices that are not base choices, and lists them until there are `examples`.
    pub fn tally(&self, machine: &MutationMachine, examples: usize, added: &mut Added) {
        for state in self.states.iter() {
            match &self.effect {
                Effect::Inputs { inputs, .. } => {
                    for input in inputs.iter() {
                        let base = machine.base[machine.spec.slot(state, input)];
                        let Some((outputs, targets)) = self.transitions(base) else { continue };
                        let mut offered = Choices::default();
                        offered.add(&outputs, &targets);
                        let count = offered.len() - u64::from(base.is_some_and(|base| offered.contains(base)));
                        let others = offered.iter().filter(|&choice| Some(choice) != base);
                        added.slot(count, others.map(|choice| Fault::Input { state, input, choice }), examples);
                    }
                }
                Effect::Timeouts { never, .. } => {
                    let base = machine.base_timeouts[state];
                    let (times, targets) = self.timeouts(state, base).unwrap_or_default();
                    let mut offered = TimeoutChoices::default();
                    offered.never = *never;
                    times.into_iter().for_each(|time| offered.add(time, &targets));
                    let count = offered.len() - u64::from(offered.contains(base));
                    let others = offered.iter().filter(|&choice| choice != base);
                    added.slot(count, others.map(|choice| Fault::Timeout { state, choice }), examples);
                }
            }
        }
    }

    /// Adds the choices to the machine, and tells whether any was new.
    pub fn apply(&self, machine: &mut MutationMachine, names: &Names, context: &mut Context) -> Result<bool, Stop> {
        let mut added = false;
        match &self.effect {
            Effect::Inputs { inputs, .. } => {
                context.spend(Quota::Work, self.states.len().saturating_mul(inputs.len().max(1)), self.span)?;
                for (state, input) in self.states.iter().flat_map(|state| inputs.iter().map(move |i| (state, i))) {
                    let slot = machine.spec.slot(state, input);
                    let Some((outputs, targets)) = self.transitions(machine.base[slot]) else { continue };
                    let choices = &mut machine.choices[slot];
                    context.spend(Quota::Work, surcharge(choices, &outputs, &targets), self.span)?;
                    let before = choices.len();
                    choices.add(&outputs, &targets);
                    added |= choices.len() > before;
                }
            }
            Effect::Timeouts { times, deltas, never } => {
                context.spend(Quota::Times, self.states.len().saturating_mul(times.len() + deltas.len()), self.span)?;
                for state in self.states.iter() {
                    let Ok((times, targets)) = self.timeouts(state, machine.base_timeouts[state]) else {
                        context.log.add(inexact(self.span, &names[state]));
                        return Ok(true);
                    };
                    context.spend(Quota::Work, 1, self.span)?;
                    let choices = &mut machine.timeouts[state];
                    added |= *never && !choices.never;
                    choices.never |= never;
                    for time in times {
                        let known = choices.targets(time);
                        context.spend(Quota::Work, (targets.runs() + known.map_or(0, IdSet::runs)) / 4, self.span)?;
                        added |= known.map_or(!targets.is_empty(), |known| !targets.difference(known).is_empty());
                        choices.add(time, &targets);
                    }
                }
            }
        }
        Ok(added)
    }
}

/// The steps, beyond the first, that adding to a slot takes once its sets are scattered.
fn surcharge(choices: &Choices, outputs: &IdSet, targets: &IdSet) -> usize {
    let blocks = choices.blocks();
    let runs: usize = blocks.iter().map(|block| block.outputs.runs() + block.targets.runs()).sum();
    (runs + (outputs.runs() + targets.runs()) * blocks.len().max(1)) / 8 + blocks.len().pow(2) / 32
}

fn inexact(rule: Span, state: &str) -> Diagnostic {
    Diagnostic::new(Code::InexactShift, format!("the shifted timeout of {} has too many digits", shown(state)))
        .label(rule, format!("a time has at most {} digits on each side of the point", Time::DIGITS))
        .help("use a rounder or a smaller shift, or give the times with `to`; nothing is ever rounded")
}
