//! Why there is no answer, and what may bring one.

use super::{counted, quoted};
use crate::budget::{Limit, Obstacle};
use crate::diagnostic::{Code, Diagnostic};
use crate::lower::Spec;
use crate::machine::{State, representatives};

/// The most states that are named in one list.
const MAX_NAMED: usize = 8;

pub(crate) fn undecided(limit: Limit, obstacle: Option<&Obstacle>) -> Diagnostic {
    let diagnostic = Diagnostic::new(Code::Undecided, limit.to_string());
    match (limit, obstacle) {
        (Limit::Time | Limit::Memory, Some(Obstacle { cause, cure })) => diagnostic.note(cause).help(cure),
        (Limit::Time, None) => diagnostic.help("raise `--time-limit`, or allow fewer faults"),
        (Limit::Memory, None) => diagnostic.help("allow fewer faults; `extra` states and `chaos` cost the most"),
        (Limit::Expiries, _) => diagnostic.help("a short period runs beside a far longer timer or wait; bring their times closer, or leave the short timer out"),
        (Limit::Wait, _) => {
            diagnostic.help("write the model's times in a larger unit, or leave out its longest timeouts")
        }
    }
}

/// The spec's unreachable states, and those that are equivalent to an earlier one, if it has any.
pub(crate) fn redundant_states(spec: &Spec) -> Option<Obstacle> {
    let (reachable, mut firsts) = (spec.machine.reachable(), vec![None; spec.states.len()]);
    let (mut unreachable, mut copies) = (Vec::new(), Vec::new());
    let name = |state: State| quoted(&spec.states[state]);
    for (state, class) in representatives(&spec.machine).into_iter().enumerate() {
        if !reachable[state] {
            unreachable.push(name(state));
        } else if let first = *firsts[class].get_or_insert(state)
            && first != state
        {
            copies.push(format!("{} (to {})", name(state), name(first)));
        }
    }
    let cure = match (copies.is_empty(), unreachable.is_empty()) {
        (true, true) => return None,
        (false, true) => "merge the equivalent states",
        (true, false) => "remove the unreachable states",
        (false, false) => "merge the equivalent states and remove the unreachable ones",
    };
    let count = counted(copies.len() + unreachable.len(), "redundant state");
    let cause = format!(
        "spec {} has {count}; a mutant may use such a state for anything, so each costs as much as an `extra` one{}{}",
        quoted(&spec.name),
        list("equivalent", &copies),
        list("unreachable", &unreachable),
    );
    Some(Obstacle { cause, cure: format!("{cure}; for a model from a DOT file, `tfsmc import --reduce` does that") })
}

fn list(title: &str, names: &[String]) -> String {
    match names.len() {
        0 => String::new(),
        1..=MAX_NAMED => format!("\n{title}: {}", names.join(", ")),
        count => format!("\n{title}: {} and {} more", names[..MAX_NAMED].join(", "), count - MAX_NAMED),
    }
}
