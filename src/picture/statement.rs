//! A state's statements as edges. A label is the statement without its target, which the edge shows.

use super::{Edge, Kind, Picture, Role, grouped, words};
use crate::lower::{Names, Spec};
use crate::machine::{Action, Event, Machine, MutationMachine, Output, State, Time};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Statement<'a> {
    /// The time of an `after`.
    after: Option<Time>,
    output: Option<Output>,
    pub target: State,
    actions: &'a [Action],
}

impl<'a> Statement<'a> {
    /// `None` for a `when` or an `after` that the state lacks.
    pub fn of(machine: &'a Machine, state: State, event: Event) -> Option<Self> {
        let (output, target) = machine.outcome(state, event)?;
        let after = machine.timeouts[state].filter(|_| event == Event::After).map(|timeout| timeout.after);
        Some(Self { after, output, target, actions: machine.timers.actions_at(state, event) })
    }

    pub fn going_to(self, target: usize) -> Self {
        Self { target, ..self }
    }

    /// ` / x, start t`.
    fn tail(self, spec: &Spec) -> String {
        let output = self.output.map(|output| format!(" / {}", words::name(&spec.outputs[output])));
        words::actions(spec, self.actions).fold(output.unwrap_or_default(), |text, action| text + ", " + &action)
    }
}

/// The events of a state's edges.
pub(super) fn events(machine: &Machine) -> impl Iterator<Item = Event> + use<> {
    machine.events().filter(|&event| event != Event::Entry)
}

/// Only the inputs of a plain `extra` state have no base choice.
pub(super) fn has_base(domain: &MutationMachine, state: State, event: Event) -> bool {
    !matches!(event, Event::Input(input) if domain.base[domain.spec.slot(state, input)].is_none())
}

impl Picture {
    /// A state with the lines of its `entry`.
    pub(super) fn add_state(&mut self, spec: &Spec, states: &Names, state: State, entry: Vec<String>) -> usize {
        let kind = if state < spec.states.len() { Kind::State } else { Kind::Extra };
        let node = self.add_node(words::name(&states[state]), kind);
        self.nodes[node].entry = entry;
        node
    }

    /// A target is a node here. The want of an `after` is drawn, as a loop, only where it is a mistake.
    pub(super) fn add_statements<'a>(
        &mut self,
        spec: &Spec,
        from: usize,
        statements: impl Iterator<Item = (Event, Option<Statement<'a>>, Role)>,
    ) {
        let (mut inputs, mut expiries) = (Vec::new(), Vec::new());
        for (event, statement, role) in statements {
            let (to, tail) = statement.map_or((from, String::new()), |it| (it.target, it.tail(spec)));
            let head = match (event, statement.map(|it| it.after)) {
                (Event::Input(input), _) => {
                    inputs.push(((Edge::input(from, to, role), tail), input));
                    continue;
                }
                (Event::When(timer), Some(_)) => words::when(spec, timer),
                (Event::After, Some(Some(time))) => format!("after {}", spec.print_time(time)),
                (Event::After, None) if matches!(role, Role::Mutated | Role::Fault) => "after never".into(),
                _ => continue,
            };
            expiries.push((Edge::timeout(from, to, role), head + &tail));
        }
        for ((edge, tail), inputs) in grouped(inputs) {
            self.add_edge(edge, words::exchange(&spec.inputs, inputs, &tail));
        }
        expiries.into_iter().for_each(|(edge, line)| self.add_edge(edge, [line]));
    }
}
