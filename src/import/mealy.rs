//! From a graph to a deterministic, complete machine, or to the reasons why it is none.

use rustc_hash::FxHashMap;

use super::arrow::{Arrow, Saying, too_many};
use super::labels::Dialect;
use super::states::States;
use super::{edges, input_lists};
use crate::diagnostic::{Code, Diagnostic, Log};
use crate::formats::dot::{Graph, INPUTS, Label, MAX_EDGES, OUTPUTS};
use crate::lower::Names;
use crate::machine::{Input, Machine, State, Time, Timeout, Transition};
use crate::report::{counted, quoted};
use crate::source::Span;
use crate::syntax::literal::{self, Unit};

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

pub(super) struct Mealy {
    pub states: Names,
    pub inputs: Names,
    pub outputs: Names,
    pub machine: Machine,
    pub units: bool,
}

/// The transitions so far, each with the label that gave it.
#[derive(Default)]
struct Table {
    inputs: Names,
    outputs: Names,
    transitions: FxHashMap<(State, Input), (Transition, Span)>,
    timeouts: FxHashMap<State, (Timeout, Span)>,
    /// Whether the first timeout has a unit, and where it is.
    units: Option<(bool, Span)>,
}

/// `None` if the log has errors.
pub(super) fn read(graph: &Graph, gaps: Gaps, log: &mut Log) -> Result<Option<Mealy>, Box<Diagnostic>> {
    let (dialect, mut table) = (Dialect::of(graph), Table::default());
    let states = States::new(graph, dialect);
    let arrows = edges::arrows(graph, &states, dialect, log)?;
    let initial = states.initial(graph, log);

    for (attribute, names) in [(INPUTS, &mut table.inputs), (OUTPUTS, &mut table.outputs)] {
        if let Some(list) = graph.attributes.get(attribute).filter(|list| !list.text.is_empty()) {
            for name in input_lists::smallest_parts(&Label::of_id(list).flat(), dialect) {
                id(names, &dialect.name(name), list.span);
            }
        }
    }
    for entry in input_lists::resolve(&arrows, states.names.len(), dialect, log)? {
        table.add_transition(entry.arrow, &dialect.name(entry.text), entry.output, &states.names, log);
    }
    for arrow in &arrows {
        if let Saying::Timeout(time) = &arrow.saying {
            table.add_timeout(arrow, time, &states.names).unwrap_or_else(|error| log.add(*error));
        }
    }
    if states.names.len() * table.inputs.len() > MAX_EDGES {
        return Err(too_many());
    }
    Ok(if log.errors() == 0 { table.complete(states.names, initial, gaps, log) } else { None })
}

fn id(names: &mut Names, name: &str, span: Span) -> usize {
    names.declare(name, span).unwrap_or_else(|earlier| earlier)
}

fn clash(state: &str, what: &str, second: Span, first: Span) -> Diagnostic {
    Diagnostic::new(
        Code::Nondeterministic,
        format!("this machine is nondeterministic: {} has two {what}", quoted(state)),
    )
    .label(second, "the second")
    .label(first, "the first")
    .help("a spec allows one behaviour; keep one of the two, and let the other be a fault")
}

impl Table {
    fn add_transition(&mut self, arrow: &Arrow, input: &str, output: &str, states: &Names, log: &mut Log) {
        let slot = (arrow.from, id(&mut self.inputs, input, arrow.span));
        let transition = Transition { output: id(&mut self.outputs, output, arrow.span), target: arrow.to };
        let (known, first) = *self.transitions.entry(slot).or_insert((transition, arrow.span));
        if known != transition {
            log.add(clash(&states[arrow.from], &format!("transitions on {}", quoted(input)), arrow.span, first));
        }
    }

    fn add_timeout(&mut self, arrow: &Arrow, written: &str, states: &Names) -> Result<(), Box<Diagnostic>> {
        let (quantity, span) = (literal::quantity(written, arrow.span)?, arrow.span);
        if quantity.value <= 0 || quantity.unit == Unit::Percent {
            let diagnostic =
                Diagnostic::new(Code::BadTime, "a timeout is a time above zero").label(span, "this is not");
            return Err(diagnostic.help("write one such as `after 3s`").into());
        }
        let has_unit = quantity.unit != Unit::Bare;
        let (units, first) = *self.units.get_or_insert((has_unit, span));
        if units != has_unit {
            let diagnostic = Diagnostic::new(Code::MixedUnits, "one timeout has a unit, and another has none");
            return Err(diagnostic
                .label(span, "this one")
                .label(first, "the first timeout")
                .help("give every timeout a unit")
                .into());
        }
        let timeout = Timeout::silent(Time(quantity.value as u128), arrow.to);
        let (known, first) = *self.timeouts.entry(arrow.from).or_insert((timeout, span));
        if known == timeout { Ok(()) } else { Err(clash(&states[arrow.from], "timeouts", span, first).into()) }
    }

    fn complete(mut self, states: Names, initial: State, gaps: Gaps, log: &mut Log) -> Option<Mealy> {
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
        let machine = Machine { initial, inputs: self.inputs.len(), transitions, timeouts, timers: Default::default() };
        for (state, is_reached) in machine.reachable().into_iter().enumerate() {
            if !missing[state].is_empty() && (is_reached || !gaps.only_reachable) {
                log.add(partial(&states[state], states.span(state), &missing[state]));
            }
        }
        let units = self.units.is_some_and(|(units, _)| units);
        (log.errors() == 0).then_some(Mealy { states, inputs: self.inputs, outputs: self.outputs, machine, units })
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
