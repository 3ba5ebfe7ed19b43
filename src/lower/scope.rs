//! What a spec's states, faults and suites need from it: its names, and what has been done with them.

use rustc_hash::FxHashSet;

use super::context::{Context, shown};
use super::places::Places;
use super::times::Clock;
use super::tolerance::StatedTolerances;
use super::{Names, Spec};
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::machine::{Input, Machine, Output, State, Time, Timer};
use crate::source::Span;
use crate::syntax::tree::{Name, Which};

/// The names are there even if the spec has errors.
#[derive(Default)]
pub(super) struct Scope {
    pub name: Option<Span>,
    pub states: Names,
    pub inputs: Names,
    pub outputs: Names,
    pub timers: Names,
    /// For each output, whether a transition gives it or a rule names it.
    pub used_outputs: Vec<bool>,
    /// Indexed by timer.
    pub declared_timers: Vec<DeclaredTimer>,
    /// Whether it has a timer, or an `after` with an output.
    pub hears: bool,
    pub clock: Clock,
    pub tolerances: StatedTolerances,
    /// `None` if the spec has an error.
    pub machine: Option<Machine>,
    pub places: Places,
    /// The statements of families and of shared blocks.
    pub copied: FxHashSet<Span>,
    /// For each state that is no member of a family, the `}` that ends it.
    pub closes: Vec<Option<Span>>,
    pub starts: Vec<Start>,
}

/// A `timer` statement, and what the states of the spec and of its faults do with the timer.
pub(super) struct DeclaredTimer {
    pub statement: Span,
    /// `None` if it has an error.
    pub usual_time: Option<Time>,
    pub is_started: bool,
    pub has_when: bool,
    /// Whether an action or a rule names it.
    pub is_named: bool,
}

/// A `start` in the spec.
pub(super) struct Start {
    pub span: Span,
    pub which: Which,
    /// The text to delete if it should go, unless other states have it too.
    pub cut: Option<Span>,
    pub timer: Timer,
    /// The state that its statement ends in.
    pub target: State,
    /// Whether the target's `entry` is done after it.
    pub is_before_entry: bool,
}

impl Scope {
    /// Looks an output up, and notes that it is used.
    pub fn output(&mut self, name: Name, context: &mut Context) -> Option<Output> {
        context.resolve(&self.outputs, name, "output").inspect(|&output| self.used_outputs[output] = true)
    }

    /// Looks a timer up, and notes that it is named.
    pub fn timer(&mut self, name: Name, context: &mut Context) -> Option<Timer> {
        context.resolve(&self.timers, name, "timer").inspect(|&timer| self.declared_timers[timer].is_named = true)
    }

    /// Looks up the name after `on`.
    pub fn input(&self, name: Name, context: &mut Context) -> Option<Input> {
        resolve_trigger(name, (&self.inputs, "input"), (&self.timers, "a timer", "when"), context)
    }

    /// Looks up the name after `when`.
    pub fn awaited(&mut self, name: Name, context: &mut Context) -> Option<Timer> {
        let timer = resolve_trigger(name, (&self.timers, "timer"), (&self.inputs, "an input", "on"), context);
        timer.inspect(|&timer| self.declared_timers[timer].has_when = true)
    }

    /// How many slots so many states have.
    pub fn slots(&self, states: usize) -> usize {
        let (inputs, timers) = (self.inputs.len(), self.timers.len());
        let actions = (inputs + timers + 2) * timers;
        states.saturating_mul(inputs + 1 + timers + actions)
    }

    pub fn into_spec(self, context: &Context) -> Option<Spec> {
        let Self { name, states, inputs, outputs, timers, declared_timers, clock, machine, places, .. } = self;
        let stated_tolerances = self.tolerances;
        let (name, machine, units) = (context.text(name?).into(), machine?, clock.has_units());
        let usual_times = declared_timers.iter().map(|timer| timer.usual_time).collect::<Option<_>>()?;
        let tolerances = stated_tolerances.resolve(&machine);
        Some(Spec {
            name,
            states,
            inputs,
            outputs,
            timers,
            usual_times,
            tolerances,
            stated_tolerances,
            machine,
            units,
            clock,
            places,
        })
    }
}

/// Looks up an input or a timer, and says so if the name is one of the other kind, which has another keyword.
fn resolve_trigger(
    name: Name,
    (names, what): (&Names, &str),
    (others, other, keyword): (&Names, &str, &str),
    context: &mut Context,
) -> Option<usize> {
    let text = context.text(name);
    if let Some(id) = names.id(&text) {
        return Some(id);
    }
    let Some(id) = others.id(&text).filter(|_| !context.is_excused(name)) else {
        return context.resolve(names, name, what);
    };
    let statement = quoted(&format!("{keyword} {}", context.sources.text(name.span)));
    context.log.add(
        Diagnostic::new(Code::UnknownName, format!("there is no {what} {}", shown(&text)))
            .label(name.span, format!("this is {other}"))
            .label(others.span(id), "declared here")
            .help(format!("write {statement}: `on` is for inputs, and `when` for timers")),
    );
    None
}

/// The error for naming the empty output where an expiry would give it.
pub(super) fn empty_output(name: Name) -> Diagnostic {
    Diagnostic::new(Code::EmptyOutput, "an expiry cannot give the output with the empty name")
        .label(name.span, "an adapter could not tell this from silence")
        .help("leave the output out, or give it a name")
}
