//! A machine as a `.tfsm` file that a person would write.

use std::fmt::Write;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::labels::Dialect;
use super::mealy::Mealy;
use crate::formats::dot::{Graph, Label};
use crate::lower::Names;
use crate::machine::{Input, State, Transition};
use crate::source::is_descriptor;
use crate::syntax::format::format;
use crate::syntax::print;
use crate::syntax::scan::is_identifier;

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
    text += "\n";
    for state in 0..mealy.states.len() {
        let initial = if state == mealy.machine.initial { "initial " } else { "" };
        let _ = writeln!(text, "{initial}state {} {{\n{}}}", print::name(&mealy.states[state]), body(mealy, state));
    }
    let timed = mealy.machine.timeouts.iter().any(Option::is_some);
    let _ = write!(
        text,
        "}}

        // A start: any transition may give any output and go to any state. `output` or `transfer` in place
        // of `chaos` makes a suite smaller, and `extra X` allows for one more state.
        faults {} for {} {{\nchaos\n{}}}",
        if name == "Chaos" { "Likely" } else { "Chaos" },
        print::name(name),
        if timed { "timeout to never // or, say, `timeout shift -10%, +10%`\n" } else { "" },
    );
    format(&text).expect("what we print has no syntax error")
}

fn list(names: &Names, ids: impl Iterator<Item = usize>) -> String {
    ids.map(|id| print::name(&names[id])).collect::<Vec<_>>().join(", ")
}

/// Inputs that do the same share a statement, and the largest such group is the `else`.
fn body(Mealy { states, inputs, outputs, machine, units }: &Mealy, state: State) -> String {
    let mut groups = FxHashMap::<Transition, Vec<Input>>::default();
    (0..inputs.len()).for_each(|input| groups.entry(machine.transition(state, input)).or_default().push(input));
    let mut groups: Vec<_> = groups.into_iter().collect();
    groups.sort_by_key(|(_, inputs)| inputs[0]);
    let largest = (0..groups.len()).max_by_key(|&index| groups[index].1.len());
    let otherwise = largest.filter(|&index| groups[index].1.len() > 1).map(|index| groups.remove(index).0);

    let named =
        groups.into_iter().map(|(transition, ids)| (format!("on {}", list(inputs, ids.into_iter())), transition));
    let mut text = String::new();
    for (head, Transition { output, target }) in named.chain(otherwise.map(|transition| ("else".into(), transition))) {
        let arrow = if target == state { String::new() } else { format!(" -> {}", print::name(&states[target])) };
        let _ = writeln!(text, "{head} / {}{arrow}", print::name(&outputs[output]));
    }
    if let Some(timeout) = machine.timeouts[state] {
        let _ =
            writeln!(text, "after {} -> {}", print::time(timeout.after, *units), print::name(&states[timeout.target]));
    }
    text
}
