//! A machine as a `.tfsm` file that a person would write.

use std::fmt::Write;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::labels::Dialect;
use super::mealy::Mealy;
use crate::formats::dot::{Graph, Label};
use crate::lower::Names;
use crate::machine::{Action, Event, Input, Output, State, Time, Tolerance, Transition};
use crate::source::is_descriptor;
use crate::syntax::format::format;
use crate::syntax::print;
use crate::syntax::scan::is_identifier;

const CHAOS: &str = "\
// A start: any transition may give any output and go to any state. `output` or `transfer` in place
// of `chaos` makes a suite smaller, and `extra X` allows for one more state.";
const LIKELY: &str = "\
// A start: the usual slips with timers, and a wrong output or a wrong target anywhere. A suite is
// smaller without `output` and `transfer`.";

/// The graph's name if it says something, and otherwise the file's: `tls-server.dot` gives `TlsServer`.
pub(super) fn spec_name(graph: &Graph, path: &Path) -> String {
    let dialect = Dialect::of(graph);
    let own = graph.name.as_ref().map(|name| dialect.name(&Label::of_id(name).flat()));
    own.filter(|name| dialect.quotes || (is_identifier(name) && name.len() > 1)).unwrap_or_else(|| {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let words = stem.split(|c: char| !c.is_alphanumeric()).map(str::chars);
        let name: String =
            words.flat_map(|mut word| word.next().into_iter().flat_map(char::to_uppercase).chain(word)).collect();
        if is_identifier(&name) && !is_descriptor(path) { name } else { "Imported".into() }
    })
}

pub(super) fn file(mealy: &Mealy, name: &str) -> String {
    let mut text = format!("spec {} {{\n", print::name(name));
    for (keyword, names) in [("inputs", &mealy.inputs), ("outputs", &mealy.outputs)] {
        if names.len() > 0 {
            let _ = writeln!(text, "{keyword} {}", list(names, 0..names.len()));
        }
    }
    for ((timer, &time), &own) in mealy.timers.names.iter().zip(&mealy.timers.times).zip(&mealy.tolerances.timers) {
        let (timer, time) = (print::name(timer), print::time(time, mealy.units));
        let _ = writeln!(text, "timer {timer} = {time}{}", tolerance(mealy, own));
    }
    if mealy.tolerances.general.is_some() {
        let _ = writeln!(text, "{}", tolerance(mealy, mealy.tolerances.general));
    }
    text += "\n";
    for state in 0..mealy.states.len() {
        let initial = if state == mealy.machine.initial { "initial " } else { "" };
        let _ = writeln!(text, "{initial}state {} {{\n{}}}", print::name(&mealy.states[state]), body(mealy, state));
    }
    format(&format!("{text}}}\n\n{}", starter(mealy, name))).expect("what we print has no syntax error")
}

/// A faults block to start from.
fn starter(Mealy { machine, .. }: &Mealy, spec: &str) -> String {
    let (comment, names, mut rules) = match machine.timers.count {
        0 => (CHAOS, ["Chaos", "Likely"], String::from("chaos\n")),
        _ => (LIKELY, ["Likely", "Faults"], String::new()),
    };
    if machine.timers.count > 0 {
        // A time with all its digits in use has no exact tenth, or no room for one more.
        let can_shift = |time: Time| time.0.is_multiple_of(10) && time.0 / 10 * 11 <= Time::MAX.0;
        if machine.timers.actions.iter().filter_map(|action| action.time()).all(can_shift) {
            rules += "timer * shift -10%, +10%\n";
        }
        rules += "timer * missed\ntimer * restarted\ntimer * stopped\ntimer * lingers\noutput\ntransfer\n";
    }
    if machine.timeouts.iter().any(Option::is_some) {
        rules += "timeout to never // or, say, `timeout shift -10%, +10%`\n";
    }
    format!("{comment}\nfaults {} for {} {{\n{rules}}}", names[usize::from(spec == names[0])], print::name(spec))
}

/// ` tolerance 5%`, or nothing.
fn tolerance(mealy: &Mealy, stated: Option<Tolerance>) -> String {
    stated.map(|it| format!(" tolerance {}", print::tolerance(it, mealy.units))).unwrap_or_default()
}

fn list(names: &Names, ids: impl Iterator<Item = usize>) -> String {
    ids.map(|id| print::name(&names[id])).collect::<Vec<_>>().join(", ")
}

/// Inputs that do the same share a statement, and the largest such group is the `else`.
fn body(mealy: &Mealy, state: State) -> String {
    let Mealy { inputs, timers, machine, units, .. } = mealy;
    let mut groups = FxHashMap::<(Transition, &[Action]), Vec<Input>>::default();
    for input in 0..inputs.len() {
        let actions = machine.timers.actions_at(state, Event::Input(input));
        groups.entry((machine.transition(state, input), actions)).or_default().push(input);
    }
    let mut groups: Vec<_> = groups.into_values().collect();
    groups.sort_by_key(|inputs| inputs[0]);
    let largest = (0..groups.len()).max_by_key(|&index| groups[index].len());
    let otherwise = largest.filter(|&index| groups[index].len() > 1).map(|index| groups.remove(index));

    let named = groups.iter().map(|ids| (format!("on {}", list(inputs, ids.iter().copied())), Event::Input(ids[0])));
    let otherwise = otherwise.map(|ids| ("else".into(), Event::Input(ids[0])));
    let whens = timers.names.iter().zip(0..).map(|(name, id)| (format!("when {}", print::name(name)), Event::When(id)));
    let after = machine.timeouts[state].map(|it| (format!("after {}", print::time(it.after, *units)), Event::After));

    let entry = actions(mealy, state, Event::Entry);
    let mut text = if entry.is_empty() { String::new() } else { format!("entry {}\n", entry.join(", ")) };
    for (head, event) in named.chain(otherwise).chain(whens).chain(after) {
        if let Some(outcome) = machine.outcome(state, event) {
            let own = mealy.tolerances.timeouts[state].filter(|_| event == Event::After);
            let _ = writeln!(text, "{head}{}{}", tail(mealy, state, event, outcome), tolerance(mealy, own));
        }
    }
    text
}

/// ` / x -> T, start t`, without the parts that go without saying. An `after` needs one of them.
fn tail(mealy: &Mealy, state: State, event: Event, (output, target): (Option<Output>, State)) -> String {
    let actions = actions(mealy, state, event);
    let mut text = output.map(|output| format!(" / {}", print::name(&mealy.outputs[output]))).unwrap_or_default();
    if target != state || (event == Event::After && output.is_none() && actions.is_empty()) {
        let _ = write!(text, " -> {}", print::name(&mealy.states[target]));
    }
    actions.iter().fold(text, |text, action| text + ", " + action)
}

fn actions(Mealy { timers, machine, units, .. }: &Mealy, state: State, event: Event) -> Vec<String> {
    let text =
        |(timer, &action)| print::action(&print::name(&timers.names[timer]), action, timers.times[timer], *units);
    machine.timers.actions_at(state, event).iter().enumerate().filter_map(text).collect()
}
