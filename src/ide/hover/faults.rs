//! Hovers in a `faults` block: its mutants, and the choices that one rule adds.

use super::markdown::{MAX_LINES, listing};
use super::statements::Statements;
use super::subject::Subject;
use crate::lower::{Faults, Program, Spec};
use crate::machine::{Action, Event, Fault, Machine};
use crate::report::counted;
use crate::source::Span;
use crate::syntax::print;
use crate::syntax::sketch::Item;

impl Subject<'_> {
    pub(super) fn mutants(&self, item: Item) -> String {
        self.describe(item, |faults, _| {
            let (machine, extras) = (&faults.machine, faults.machine.states() - faults.machine.spec.states());
            let mut sizes = vec![
                counted(machine.mutants(), "mutant"),
                counted(machine.mutated_transitions(), "mutated transition"),
            ];
            sizes.extend((extras > 0).then(|| counted(extras, "extra state")));
            sizes.join(", ")
        })
    }

    pub(super) fn rule(&self, item: Item, rule: Span) -> String {
        if self.errors(item).any(|error| error.start <= rule.end && rule.start < error.end) {
            return "This rule has an error, so its choices are not known.".into();
        }
        self.describe(item, |faults, spec| {
            let added = faults.added_by(rule, MAX_LINES);
            if added.choices == 0 {
                return "This rule adds no choice beyond those of the spec and the rules above.".into();
            }
            let mut base = faults.machine.base_mutant();
            let line = |&fault: &Fault| changed_statement(fault, &mut base, faults, spec);
            let (choices, slots) = (counted(added.choices, "choice"), counted(added.slots, "slot"));
            format!("Adds **{choices}** in {slots}:\n\n{}", listing(added.first.iter().map(line), added.choices))
        })
    }

    /// What `say` makes of a block's machine, or why there is none.
    fn describe(&self, item: Item, say: impl Fn(&Faults, &Spec) -> String) -> String {
        let said = |program: &Program| {
            let faults = program.faults.iter().find(|faults| Some(faults.span) == self.index.title(item))?;
            Some(say(faults, &program.specs[faults.spec]))
        };
        if self.spec(item).is_none() {
            return "The mutants are not known while the spec is missing or has an error.".into();
        }
        said(self.program)
            .or_else(|| Some(said(&self.without_errors(item)?)? + "\n\nRules with errors are left out."))
            .unwrap_or_else(|| "The mutants are not known while this block has an error.".into())
    }
}

/// The statement that a mutant with this one fault has. `base` is left as it was.
fn changed_statement(fault: Fault, base: &mut Machine, faults: &Faults, spec: &Spec) -> String {
    let replaced = fault.as_in(&*base);
    fault.apply(base);
    let text = Statements { machine: base, states: &faults.states, spec }.in_state((fault.state(), fault.event()));
    replaced.apply(base);
    // An action that is missed leaves nothing to see.
    match (fault, replaced) {
        (Fault::Action { timer, event, choice: Action::Leave, .. }, Fault::Action { choice: missed, .. }) => {
            let action = print::action(&print::name(&spec.timers[timer]), missed, spec.usual_times[timer], spec.units);
            let entry = if event == Event::Entry { "entry " } else { "" };
            format!("{text} // without {entry}{}", action.unwrap_or_default())
        }
        _ => text,
    }
}
