//! From a graph to a deterministic, complete machine, or to the reasons why it is none.

use super::arrow::{Saying, too_many};
use super::labels::Dialect;
use super::states::States;
use super::table::{Gaps, Table};
use super::timing::{TimerList, Timing};
use super::tolerances::Tolerances;
use super::{edges, input_lists, local};
use crate::diagnostic::{Code, Diagnostic, Log};
use crate::formats::dot::{Graph, INPUTS, Label, MAX_EDGES, OUTPUTS};
use crate::lower::Names;
use crate::machine::Machine;

pub(super) struct Mealy {
    pub states: Names,
    pub inputs: Names,
    pub outputs: Names,
    pub timers: TimerList,
    pub tolerances: Tolerances,
    pub machine: Machine,
    pub units: bool,
}

/// `None` if the log has errors.
pub(super) fn read(graph: &Graph, gaps: Gaps, log: &mut Log) -> Result<Option<Mealy>, Box<Diagnostic>> {
    let (dialect, mut timing) = (Dialect::of(graph), Timing::default());
    let states = States::new(graph, dialect);
    let arrows = edges::arrows(graph, &states, dialect, &mut timing, log)?;
    let initial = states.initial(graph, log);

    let mut table = Table::new(&states.names);
    for (attribute, names) in [(INPUTS, &mut table.inputs), (OUTPUTS, &mut table.outputs)] {
        if let Some(list) = graph.attributes.get(attribute).filter(|list| !list.text.is_empty()) {
            for name in input_lists::smallest_parts(&Label::of_id(list).flat(), dialect) {
                let _ = names.declare(&dialect.name(name), list.span);
            }
        }
    }
    for entry in input_lists::resolve(&arrows, states.names.len(), dialect, log)? {
        table.add_transition(entry.arrow, &dialect.name(entry.text), entry.output).unwrap_or_else(|it| log.add(*it));
    }
    for arrow in &arrows {
        let added = match &arrow.saying {
            Saying::Exchange { .. } => Ok(()),
            Saying::Timeout { time, output } => {
                timing.time(time, arrow.span).and_then(|after| table.add_timeout(arrow, after, output.as_deref()))
            }
            Saying::When { timer, output } => table.add_when(arrow, *timer, &timing.timers.names, output.as_deref()),
        };
        added.unwrap_or_else(|error| log.add(*error));
    }
    let tolerances = Tolerances::read(graph, &states.names, &mut timing)?;
    let (size, timers) = (states.names.len(), timing.timers.names.len());
    if size * table.inputs.len() > MAX_EDGES {
        return Err(too_many());
    } else if size * (table.inputs.len() + timers) * timers > MAX_EDGES {
        let message = format!("this machine has more than {MAX_EDGES} places where it could start or stop a timer");
        return Err(Diagnostic::new(Code::LimitExceeded, message).help("use fewer timers, states or inputs").into());
    } else if log.errors() > 0 {
        return Ok(None);
    }
    let filler = gaps.filler.or(dialect.local_timers.then_some(local::VOID));
    let machine = table.complete(initial, &timing, Gaps { filler, ..gaps }, log);
    let (Table { inputs, outputs, .. }, units) = (table, timing.has_units());
    Ok((log.errors() == 0).then_some(Mealy {
        states: states.names,
        inputs,
        outputs,
        timers: timing.timers,
        tolerances,
        machine,
        units,
    }))
}
