//! From a graph to a deterministic, complete machine, or to the reasons why it is none.

use rustc_hash::FxHashMap;

use super::labels::{Dialect, Saying};
use super::states::States;
use super::{lists, other_kinds, shared};
use crate::diagnostic::{Code, Diagnostic, Log};
use crate::formats::dot::{Graph, INPUTS, Label, MAX_EDGES, OUTPUTS};
use crate::lower::Names;
use crate::machine::{Input, Machine, State, Time, Timeout, Transition};
use crate::report::{counted, quoted};
use crate::source::{FileId, Span};
use crate::syntax::literal::{self, Unit};

/// The most missing inputs that are named for one state.
const MAX_NAMED: usize = 40;

pub(super) struct Mealy {
    pub states: Names,
    pub inputs: Names,
    pub outputs: Names,
    pub machine: Machine,
    pub units: bool,
}

/// One thing that an edge says.
pub(super) struct Arrow {
    pub from: State,
    pub to: State,
    pub saying: Saying,
    pub span: Span,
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
pub(super) fn read(graph: &Graph, filler: Option<&str>, log: &mut Log) -> Result<Option<Mealy>, Box<Diagnostic>> {
    let (dialect, mut table) = (Dialect::of(graph), Table::default());
    let states = States::new(graph, dialect);
    let arrows = arrows(graph, &states, dialect, log)?;
    let initial = states.initial(graph, log);

    for (attribute, names) in [(INPUTS, &mut table.inputs), (OUTPUTS, &mut table.outputs)] {
        if let Some(list) = graph.attributes.get(attribute).filter(|list| !list.text.is_empty()) {
            lists::split(&Label::read(list, &[]).flat(), dialect)
                .iter()
                .for_each(|name| _ = names.declare(name, list.span));
        }
    }
    let uses = arrows.iter().filter_map(|arrow| match &arrow.saying {
        Saying::Exchange { inputs, .. } => Some((arrow.from, inputs.as_str(), arrow.span)),
        Saying::Timeout(_) => None,
    });
    let lists = lists::resolve(uses, states.names.len(), dialect, log);
    let mut room = MAX_EDGES;
    for arrow in &arrows {
        match &arrow.saying {
            Saying::Exchange { inputs, output } => {
                let inputs = &lists[inputs.as_str()];
                room = room.checked_sub(inputs.len()).ok_or_else(too_large)?;
                inputs.iter().for_each(|input| table.add_transition(arrow, input, output, &states.names, log));
            }
            Saying::Timeout(time) => {
                table.add_timeout(arrow, time, &states.names).unwrap_or_else(|error| log.add(*error))
            }
        }
    }
    if states.names.len() * table.inputs.len() > MAX_EDGES {
        return Err(too_large());
    }
    Ok(if log.errors() == 0 { table.complete(states.names, initial, filler, log) } else { None })
}

fn too_large() -> Box<Diagnostic> {
    let message = format!("this machine has more than {MAX_EDGES} transitions");
    Diagnostic::new(Code::LimitExceeded, message).help("check that the labels are `input/output`").into()
}

fn arrows(graph: &Graph, states: &States, dialect: Dialect, log: &mut Log) -> Result<Vec<Arrow>, Box<Diagnostic>> {
    let edges = graph.edges.iter().filter_map(|edge| Some((edge, states.ends(edge)?, Label::of_edge(edge, graph))));
    let edges: Vec<_> = edges.collect();
    if states.names.len() == 0 || (edges.is_empty() && !dialect.quotes) {
        let start = graph.name.as_ref().map_or(Span::new(FileId::ROOT, 0..0), |name| name.span);
        let diagnostic =
            Diagnostic::new(Code::NotMealy, "this graph has no transitions").label(start, "no edge joins two states");
        return Err(diagnostic.help(r#"write each as an edge, such as `s0 -> s1 [label="input/output"]`"#).into());
    }
    let labels: Vec<_> = edges.iter().filter_map(|(_, _, label)| label.as_ref()).collect();
    let dialect = dialect.learn(&labels, log);
    if let Some(refusal) = other_kinds::refusal(graph, &labels, dialect) {
        return Err(refusal.into());
    }
    let mut arrows = Vec::new();
    for &(edge, (from, to), ref label) in &edges {
        if from != to && ["back", "both"].contains(&edge.attributes.text("dir")) {
            log.warn(|| {
                Diagnostic::new(Code::DoubtfulLabel, "this edge was read as it is written, not as `dir` draws it")
                    .label(edge.span, "its arrow points back")
                    .help("write each transition from its source to its target, without `dir`")
            });
        }
        let span = label.as_ref().map_or(edge.span, |label| label.span);
        match label.as_ref().and_then(|label| dialect.read(label)) {
            Some(sayings) => arrows.extend(sayings.into_iter().map(|saying| Arrow { from, to, saying, span })),
            None => log.add(
                Diagnostic::new(Code::BadLabel, "this edge is not a transition")
                    .label(span, if label.is_some() { "this is not an input and an output" } else { "it has no label" })
                    .help(r#"write `[label="input/output"]`, or `[label="after 3s"]` for a timeout"#),
            ),
        }
        if arrows.len() > MAX_EDGES {
            return Err(too_large());
        }
    }
    Ok(shared::separate(arrows, states.names.len(), dialect, log))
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
        let timeout = Timeout { after: Time(quantity.value as u128), target: arrow.to };
        let (known, first) = *self.timeouts.entry(arrow.from).or_insert((timeout, span));
        if known == timeout { Ok(()) } else { Err(clash(&states[arrow.from], "timeouts", span, first).into()) }
    }

    fn complete(mut self, states: Names, initial: State, filler: Option<&str>, log: &mut Log) -> Option<Mealy> {
        let mut transitions = Vec::new();
        for state in 0..states.len() {
            let mut missing = Vec::new();
            for input in 0..self.inputs.len() {
                match (self.transitions.get(&(state, input)), filler) {
                    (Some(&(transition, _)), _) => transitions.push(transition),
                    (None, Some(filler)) => {
                        let output = id(&mut self.outputs, filler, states.span(state));
                        transitions.push(Transition { output, target: state });
                    }
                    (None, None) => missing.push(&self.inputs[input]),
                }
            }
            if !missing.is_empty() {
                log.add(partial(&states[state], states.span(state), &missing));
            }
        }
        let timeouts = (0..states.len()).map(|state| self.timeouts.get(&state).map(|known| known.0)).collect();
        let machine = Machine { initial, inputs: self.inputs.len(), transitions, timeouts };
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
