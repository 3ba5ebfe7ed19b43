//! A rule with its names resolved: the choices that it adds, as sets.
//!
//! One method says what a rule offers a slot when the machine is built, when a fault is traced back to its rule and
//! when a rule is summed up, so these cannot disagree.

use super::Names;
use super::context::{Context, Quota, shown};
use super::delta::{Delta, Inexact};
use super::offer::{Expiries, Offer};
use super::sites::{Sites, base};
use crate::diagnostic::{Code, Diagnostic, Stop};
use crate::machine::{Action, Event, Fault, IdSet, MutationMachine, Output, State, Time, Timer};
use crate::source::Span;

#[derive(Clone, Debug)]
pub(super) struct Grant {
    pub span: Span,
    pub sites: Sites,
    pub effect: Effect,
}

#[derive(Clone, Debug)]
pub(super) enum Effect {
    /// For inputs and `when`s. An `after` that has an output takes the outputs alone.
    Outcomes(Outcomes),
    Timeouts(NewTimes, Outcomes),
    /// For each of these timers.
    Actions(IdSet, Deviation),
}

/// `None` keeps the base. An expiry that has no base is silent, and stays in its state.
#[derive(Clone, Debug, Default)]
pub(super) struct Outcomes {
    pub outputs: Option<Outputs>,
    pub targets: Option<IdSet>,
}

#[derive(Clone, Debug)]
pub(super) struct Outputs {
    pub of_inputs: IdSet,
    pub of_expiries: IdSet,
    /// Whether an expiry may also give none.
    pub silent: bool,
}

/// These times, and the base time moved by each delta.
#[derive(Clone, Debug, Default)]
pub(super) struct NewTimes {
    pub times: Vec<Time>,
    pub deltas: Vec<Delta>,
    pub never: bool,
}

/// What a site may do to a timer in place of its base action.
#[derive(Clone, Debug)]
pub(super) enum Deviation {
    Exactly(Action),
    /// In place of a start.
    Retimed(NewTimes),
    Missed,
    /// An input starts a timer that it should leave, for the time that this list has for the timer.
    Restarted(Vec<Time>),
    Stopped,
}

/// The slot of a statement's output and target, or with a timer that of its action.
pub(super) type Slot = (Event, Option<Timer>);

impl Outputs {
    pub fn only(output: Option<Output>) -> Self {
        let set: IdSet = output.into_iter().collect();
        Self { of_inputs: set.clone(), of_expiries: set, silent: output.is_none() }
    }
}

impl Outcomes {
    fn expiries(&self, (output, target): (Option<Output>, State)) -> Expiries {
        let Outputs { of_expiries, silent, .. } = self.outputs.clone().unwrap_or_else(|| Outputs::only(output));
        Expiries { outputs: of_expiries, silent, targets: self.targets.clone().unwrap_or_else(|| IdSet::one(target)) }
    }

    fn offer(&self, machine: &MutationMachine, state: State, event: Event) -> Option<Offer> {
        let base = base(machine, state, event);
        Some(match event {
            Event::Entry => return None,
            Event::Input(input) => {
                let outputs = self.outputs.as_ref().map(|outputs| outputs.of_inputs.clone());
                let outputs = outputs.or_else(|| Some(IdSet::one(base?.0?)))?;
                Offer::Input { input, outputs, targets: self.targets.clone().or_else(|| Some(IdSet::one(base?.1)))? }
            }
            Event::When(timer) => Offer::When { timer, expiries: self.expiries(base.unwrap_or((None, state))) },
            Event::After => {
                let timeout =
                    machine.base_timeouts[state].filter(|it| it.output.is_some() && self.outputs.is_some())?;
                let expiries = Expiries { targets: IdSet::one(timeout.target), ..self.expiries(base?) };
                Offer::Timeout { times: vec![timeout.after], never: false, expiries }
            }
        })
    }
}

impl NewTimes {
    fn len(&self) -> usize {
        self.times.len() + self.deltas.len()
    }

    /// The finite ones, for a slot with this base time.
    fn finite(&self, base: Option<Time>) -> Result<Vec<Time>, Inexact> {
        let mut times = self.times.clone();
        for (base, delta) in base.into_iter().flat_map(|base| self.deltas.iter().map(move |delta| (base, delta))) {
            times.extend(delta.apply(base)?);
        }
        Ok(times)
    }
}

impl Deviation {
    fn actions(
        &self,
        machine: &MutationMachine,
        state: State,
        event: Event,
        timer: Timer,
    ) -> Result<Option<Vec<Action>>, Inexact> {
        let disturbs = || matches!(event, Event::Input(_)) && machine.base_timers.when(state, timer).is_some();
        Ok(Some(match (self, machine.base_timers.action(state, event, timer)) {
            (&Self::Exactly(action), _) => vec![action],
            (Self::Retimed(new), Action::Start(time)) => new
                .finite(Some(time))?
                .into_iter()
                .map(Action::Start)
                .chain(new.never.then_some(Action::Stop))
                .collect(),
            (Self::Missed, Action::Start(_) | Action::Stop) => vec![Action::Leave],
            (Self::Restarted(usual), Action::Leave) if disturbs() => vec![Action::Start(usual[timer])],
            (Self::Stopped, Action::Leave) if disturbs() => vec![Action::Stop],
            _ => return Ok(None),
        }))
    }
}

impl Grant {
    pub fn timers(&self) -> Option<&IdSet> {
        if let Effect::Actions(timers, _) = &self.effect { Some(timers) } else { None }
    }

    /// The slots of one state that it may have choices for.
    fn slots(&self) -> Vec<Slot> {
        match self.timers() {
            Some(timers) => {
                self.sites.events().flat_map(|event| timers.iter().map(move |it| (event, Some(it)))).collect()
            }
            None => self.sites.events().map(|event| (event, None)).collect(),
        }
    }

    /// What it offers to one of its [`slots`](Self::slots) in one of its states.
    fn offer(&self, machine: &MutationMachine, state: State, (event, timer): Slot) -> Result<Option<Offer>, Inexact> {
        Ok(match (&self.effect, timer) {
            _ if !self.sites.keeps(machine, state, event) => None,
            (Effect::Outcomes(outcomes), None) => outcomes.offer(machine, state, event),
            (Effect::Timeouts(new, outcomes), None) => Some(Offer::Timeout {
                times: new.finite(machine.base_timeouts[state].map(|base| base.after))?,
                never: new.never,
                expiries: outcomes.expiries(base(machine, state, event).unwrap_or((None, state))),
            }),
            (Effect::Actions(timers, deviation), Some(timer)) if timers.contains(timer) => {
                deviation.actions(machine, state, event, timer)?.map(|actions| Offer::Action { event, timer, actions })
            }
            _ => None,
        })
    }

    /// All that it offers to one of its states.
    pub fn offers(&self, machine: &MutationMachine, state: State) -> impl Iterator<Item = Offer> {
        self.slots().into_iter().filter_map(move |slot| self.offer(machine, state, slot).ok()?)
    }

    pub fn allows(&self, machine: &MutationMachine, fault: Fault) -> bool {
        let (state, event) = (fault.state(), fault.event());
        let timer = if let Fault::Action { timer, .. } = fault { Some(timer) } else { None };
        self.sites.states.contains(state)
            && self.sites.names(event)
            && matches!(self.offer(machine, state, (event, timer)), Ok(Some(offer)) if offer.contains(fault))
    }

    /// Adds the choices to the machine, and tells whether any was new.
    pub fn apply(&self, machine: &mut MutationMachine, names: &Names, context: &mut Context) -> Result<bool, Stop> {
        let Sites { states, inputs, whens, .. } = &self.sites;
        if states.is_empty() {
            return Ok(false);
        }
        let steps = (inputs.len() + whens.len()).max(1) * self.timers().map_or(1, |timers| timers.len().max(1));
        context.spend(Quota::Work, states.len().saturating_mul(steps), self.span)?;
        let mut times_of_a_slot = 0;
        match &self.effect {
            Effect::Timeouts(new, _) => {
                context.spend(Quota::Times, states.len().saturating_mul(new.len()), self.span)?
            }
            Effect::Actions(_, Deviation::Retimed(new)) => times_of_a_slot = new.len(),
            _ => {}
        }
        let (slots, mut added) = (self.slots(), false);
        for (state, slot) in states.iter().flat_map(|state| slots.iter().map(move |&slot| (state, slot))) {
            let Ok(offer) = self.offer(machine, state, slot) else {
                context.log.add(inexact(self.span, &names[state], slot));
                return Ok(true);
            };
            if let Some(offer) = offer {
                if times_of_a_slot > 0 {
                    context.spend(Quota::Times, times_of_a_slot, self.span)?;
                }
                added |= offer.add(machine, state, self.span, context)?;
            }
        }
        Ok(added)
    }
}

fn inexact(rule: Span, state: &str, (_, timer): Slot) -> Diagnostic {
    let what = if timer.is_some() { "time of a `start` in" } else { "timeout of" };
    Diagnostic::new(Code::InexactShift, format!("the shifted {what} {} has too many digits", shown(state)))
        .label(rule, format!("a time has at most {} digits on each side of the point", Time::DIGITS))
        .help("use a rounder or a smaller shift, or give the times with `to`; nothing is ever rounded")
}
