//! The choices that a rule offers to one slot, and how they join those that the slot has.

use super::context::{Context, Quota};
use crate::diagnostic::Stop;
use crate::machine::{
    Action, Choices, Event, Fault, IdSet, Input, MutationMachine, Output, State, Time, TimeoutChoices, Timer,
    WhenChoices,
};
use crate::source::Span;

pub(super) enum Offer {
    Input { input: Input, outputs: IdSet, targets: IdSet },
    Timeout { times: Vec<Time>, never: bool, expiries: Expiries },
    When { timer: Timer, expiries: Expiries },
    Action { event: Event, timer: Timer, actions: Vec<Action> },
}

/// Every one of these outputs, and with `silent` no output too, with every one of these targets.
pub(super) struct Expiries {
    pub outputs: IdSet,
    pub silent: bool,
    pub targets: IdSet,
}

impl Expiries {
    fn each_output(&self) -> impl Iterator<Item = Option<Output>> {
        self.silent.then_some(None).into_iter().chain(self.outputs.iter().map(Some))
    }

    pub fn contains(&self, output: Option<Output>, target: State) -> bool {
        output.map_or(self.silent, |output| self.outputs.contains(output)) && self.targets.contains(target)
    }

    pub fn add_to_when(&self, choices: &mut WhenChoices) {
        choices.giving.add(&self.outputs, &self.targets);
        if self.silent {
            choices.add(None, &self.targets);
        }
    }

    pub fn add_to_timeout(&self, time: Time, choices: &mut TimeoutChoices) {
        self.each_output().for_each(|output| choices.add_giving(time, output, &self.targets));
    }
}

impl Offer {
    /// Whether it holds the choice of a fault in its slot.
    pub fn contains(&self, fault: Fault) -> bool {
        match (self, fault) {
            (Self::Input { outputs, targets, .. }, Fault::Input { choice, .. }) => {
                outputs.contains(choice.output) && targets.contains(choice.target)
            }
            (Self::Timeout { times, never, expiries }, Fault::Timeout { choice, .. }) => {
                choice.map_or(*never, |it| times.contains(&it.after) && expiries.contains(it.output, it.target))
            }
            (Self::When { expiries, .. }, Fault::When { choice, .. }) => {
                choice.is_some_and(|it| expiries.contains(it.output, it.target))
            }
            (Self::Action { actions, .. }, Fault::Action { choice, .. }) => actions.contains(&choice),
            _ => false,
        }
    }

    /// Adds the choices to their slot in a state, and tells whether any was new.
    pub fn add(
        self,
        machine: &mut MutationMachine,
        state: State,
        rule: Span,
        context: &mut Context,
    ) -> Result<bool, Stop> {
        match self {
            Self::Input { input, outputs, targets } => {
                let choices = &mut machine.choices[machine.spec.slot(state, input)];
                context.spend(Quota::Work, surcharge(choices, &outputs, &targets), rule)?;
                let before = choices.len();
                choices.add(&outputs, &targets);
                Ok(choices.len() > before)
            }
            Self::Timeout { times, never, expiries } => {
                let (choices, targets) = (&mut machine.timeouts[state], &expiries.targets);
                let more_outputs = (expiries.outputs.len() + usize::from(expiries.silent)).saturating_sub(1);
                context.spend(Quota::Times, times.len().saturating_mul(more_outputs), rule)?;
                let mut added = never && !choices.never;
                choices.never |= never;
                for time in times {
                    for known in expiries.each_output().map(|output| choices.targets_giving(time, output)) {
                        context.spend(Quota::Work, (targets.runs() + known.map_or(0, IdSet::runs)) / 4, rule)?;
                        added |= known.map_or(!targets.is_empty(), |known| !targets.difference(known).is_empty());
                    }
                    expiries.add_to_timeout(time, choices);
                }
                Ok(added)
            }
            Self::When { timer, expiries } => {
                let choices = &mut machine.whens[machine.base_timers.when_slot(state, timer)];
                let steps =
                    surcharge(&choices.giving, &expiries.outputs, &expiries.targets) + choices.silent.runs() / 8;
                context.spend(Quota::Work, steps, rule)?;
                let before = choices.len();
                expiries.add_to_when(choices);
                Ok(choices.len() > before)
            }
            Self::Action { event, timer, actions } => {
                let choices = &mut machine.actions[machine.base_timers.action_slot(state, event, timer)];
                context.spend(Quota::Work, choices.len() as usize / 8, rule)?;
                Ok(choices.add(actions))
            }
        }
    }
}

/// The steps, beyond the first, that adding to a slot takes once its sets are scattered.
fn surcharge(choices: &Choices, outputs: &IdSet, targets: &IdSet) -> usize {
    let blocks = choices.blocks();
    let runs: usize = blocks.iter().map(|block| block.outputs.runs() + block.targets.runs()).sum();
    (runs + (outputs.runs() + targets.runs()) * blocks.len().max(1)) / 8 + blocks.len().pow(2) / 32
}
