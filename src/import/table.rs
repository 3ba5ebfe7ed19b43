//! The statements that the arrows give each state, and the machine that they make.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::arrow::{Arrow, clash};
use super::timing::Timing;
use crate::diagnostic::{Code, Diagnostic, Log};
use crate::lower::Names;
use crate::machine::{Event, Expiry, Input, Machine, Output, State, Time, Timeout, Timer, Timers, Transition};
use crate::report::{counted, quoted};
use crate::source::Span;

/// The most missing inputs that are named for one state.
const MAX_NAMED: usize = 40;

/// What to do where a state lacks an input.
#[derive(Clone, Copy)]
pub(super) struct Gaps<'a> {
    /// The output of the loop that fills a gap. Without one, a gap is an error.
    pub filler: Option<&'a str>,
    /// The caller drops the states that nothing reaches, so their gaps do not matter.
    pub only_reachable: bool,
}

/// The statements so far, each with the arrow that gave it.
pub(super) struct Table<'a> {
    states: &'a Names,
    pub inputs: Names,
    pub outputs: Names,
    transitions: Slots<'a, (State, Input), Transition>,
    timeouts: Slots<'a, State, Timeout>,
    whens: Slots<'a, (State, Timer), Expiry>,
}

type Slots<'a, Slot, Choice> = FxHashMap<Slot, (Choice, &'a Arrow)>;

/// Fails with the place of another statement that has the slot.
fn fill<'a, S: Hash + Eq, C: Copy + Eq>(
    slots: &mut Slots<'a, S, C>,
    slot: S,
    choice: C,
    arrow: &'a Arrow,
) -> Result<(), Span> {
    let (known, first) = *slots.entry(slot).or_insert((choice, arrow));
    if known == choice && first.actions == arrow.actions { Ok(()) } else { Err(first.span) }
}

fn id(names: &mut Names, name: &str, span: Span) -> usize {
    names.declare(name, span).unwrap_or_else(|earlier| earlier)
}

impl<'a> Table<'a> {
    pub fn new(states: &'a Names) -> Self {
        let (inputs, outputs, transitions, timeouts, whens) = Default::default();
        Self { states, inputs, outputs, transitions, timeouts, whens }
    }

    pub fn add_transition(&mut self, arrow: &'a Arrow, input: &str, output: &str) -> Result<(), Box<Diagnostic>> {
        let slot = (arrow.from, id(&mut self.inputs, input, arrow.span));
        let transition = Transition { output: id(&mut self.outputs, output, arrow.span), target: arrow.to };
        fill(&mut self.transitions, slot, transition, arrow)
            .map_err(|first| self.clash(arrow, &format!("transitions on {}", quoted(input)), first))
    }

    pub fn add_timeout(&mut self, arrow: &'a Arrow, after: Time, output: Option<&str>) -> Result<(), Box<Diagnostic>> {
        let timeout = Timeout { after, output: self.unasked(output, arrow.span)?, target: arrow.to };
        fill(&mut self.timeouts, arrow.from, timeout, arrow).map_err(|first| self.clash(arrow, "timeouts", first))
    }

    pub fn add_when(
        &mut self,
        arrow: &'a Arrow,
        timer: Timer,
        timers: &Names,
        output: Option<&str>,
    ) -> Result<(), Box<Diagnostic>> {
        let expiry = Expiry { output: self.unasked(output, arrow.span)?, target: arrow.to };
        fill(&mut self.whens, (arrow.from, timer), expiry, arrow)
            .map_err(|first| self.clash(arrow, &format!("expiries of {}", quoted(&timers[timer])), first))
    }

    /// The output of an expiry.
    fn unasked(&mut self, output: Option<&str>, span: Span) -> Result<Option<Output>, Box<Diagnostic>> {
        if output == Some("") {
            return Err(Diagnostic::new(Code::EmptyOutput, "the output of an expiry needs a name")
                .label(span, "nothing follows the `/`")
                .help("name it; for no output, write `after 3s` without a `/`, or `to[a] / void`")
                .into());
        }
        Ok(output.map(|output| id(&mut self.outputs, output, span)))
    }

    fn clash(&self, arrow: &Arrow, what: &str, first: Span) -> Box<Diagnostic> {
        clash(&self.states[arrow.from], what, arrow.span, first).into()
    }

    /// The machine is of no use if this adds an error.
    pub fn complete(&mut self, initial: State, timing: &Timing, gaps: Gaps, log: &mut Log) -> Machine {
        let states = self.states;
        let (mut transitions, mut missing) = (Vec::new(), vec![Vec::new(); states.len()]);
        for (state, missing) in missing.iter_mut().enumerate() {
            for input in 0..self.inputs.len() {
                transitions.push(match (self.transitions.get(&(state, input)), gaps.filler) {
                    (Some(&(transition, _)), _) => transition,
                    (None, Some(filler)) => {
                        Transition { output: id(&mut self.outputs, filler, states.span(state)), target: state }
                    }
                    (None, None) => {
                        missing.push(&self.inputs[input]);
                        // Never printed: the state is refused or dropped.
                        Transition { output: 0, target: state }
                    }
                });
            }
        }
        let timeouts = (0..states.len()).map(|state| self.timeouts.get(&state).map(|known| known.0)).collect();
        let machine =
            Machine { initial, inputs: self.inputs.len(), transitions, timeouts, timers: self.timers(timing) };
        for (state, is_reached) in machine.reachable().into_iter().enumerate() {
            if !missing[state].is_empty() && (is_reached || !gaps.only_reachable) {
                log.add(partial(&states[state], states.span(state), &missing[state]));
            }
        }
        machine
    }

    fn timers(&self, timing: &Timing) -> Timers {
        let mut timers = Timers::new(timing.timers.names.len(), self.states.len(), self.inputs.len());
        for (&(state, timer), &(expiry, _)) in &self.whens {
            let slot = timers.when_slot(state, timer);
            timers.whens[slot] = Some(expiry);
        }
        let entries = timing.entries.iter().map(|(state, actions)| (*state, Event::Entry, actions));
        let inputs = self.transitions.iter().map(|(&(state, input), it)| (state, Event::Input(input), &it.1.actions));
        let whens = self.whens.iter().map(|(&(state, timer), it)| (state, Event::When(timer), &it.1.actions));
        let timeouts = self.timeouts.iter().map(|(&state, it)| (state, Event::After, &it.1.actions));
        for (state, event, actions) in entries.chain(inputs).chain(whens).chain(timeouts) {
            for &(timer, action) in actions {
                let slot = timers.action_slot(state, event, timer);
                timers.actions[slot] = action;
            }
        }
        timers
    }
}

fn partial(state: &str, span: Span, missing: &[&str]) -> Diagnostic {
    let mut names: Vec<_> = missing.iter().take(MAX_NAMED).map(|input| quoted(input)).collect();
    names.extend((missing.len() > MAX_NAMED).then(|| counted(missing.len() - MAX_NAMED, "other")));
    let message = format!("this machine is partial: {} has no transition on {}", quoted(state), names.join(", "));
    Diagnostic::new(Code::IncompleteState, message)
        .label(span, "the state is first named here")
        .help("add the edges, or pass `--complete-with OUTPUT` to answer OUTPUT there and stay in the state")
}
