//! A rule with its names resolved: the choices that it adds, as sets.
//!
//! The same two methods say what a rule offers a slot when the machine is built and when a fault is traced back to
//! its rule, so the two cannot disagree.

use super::Names;
use super::context::{Context, Quota, shown};
use super::delta::{Delta, Inexact};
use crate::diagnostic::{Code, Diagnostic, Stop};
use crate::machine::{Choices, Fault, IdSet, MutationMachine, State, Time, Timeout, Transition};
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
        let (Fault::Input { state, .. } | Fault::Timeout { state, .. }) = fault;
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
