//! Hovers in a `faults` block: its mutants, and the choices that one rule adds.
//!
//! The compiler gives no machine for a block with a bad rule. The other rules still mean something, so the block is
//! compiled once more with blanks for the bad ones.

use super::{MAX_LINES, Subject, listing};
use crate::budget::Budget;
use crate::ide::lexeme::lexemes;
use crate::ide::outline::Item;
use crate::lower::{self, Faults, Program, Spec};
use crate::machine::Fault;
use crate::report::{choice_statement, counted};
use crate::source::{FileId, Overlay, Span};
use crate::syntax::print;
use crate::syntax::scan::Shape;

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
            let line = |&fault: &Fault| {
                let (Fault::Input { state, .. } | Fault::Timeout { state, .. }) = fault;
                format!("state {} {{ {} }}", print::name(&faults.states[state]), choice_statement(fault, faults, spec))
            };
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
            .or_else(|| Some(said(&self.without_bad_rules(item)?)? + "\n\nRules with errors are left out."))
            .unwrap_or_else(|| "The mutants are not known while this block has an error.".into())
    }

    /// The places of the errors in a block.
    fn errors(&self, item: Item) -> impl Iterator<Item = Span> {
        let block = self.index.header(item).span;
        let errors = self.program.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        errors.filter_map(|error| error.span()).filter(move |error| block.holds(Span { end: error.start, ..*error }))
    }

    /// The program in which each statement of a block that has an error is blank, and all else is where it was.
    fn without_bad_rules(&self, item: Item) -> Option<Program> {
        let (sources, block) = (&self.program.sources, self.index.header(item).span);
        let text = &sources[item.file].text;
        let errors: Vec<_> = self.errors(item).map(|error| error.start as usize).collect();
        let mut mended = text.clone().into_bytes();
        let ends = lexemes(text, block.start as usize).filter(|token| {
            let in_list = || text[..token.start].trim_end().ends_with(',');
            matches!(token.shape, Shape::Symbol(';' | '{' | '}')) || (token.shape == Shape::LineEnd && !in_list())
        });
        let mut start = block.start as usize;
        for end in ends.take_while(|end| end.start <= block.end as usize) {
            if errors.iter().any(|error| (start..=end.start).contains(error)) {
                mended[start..end.start].fill(b' ');
            }
            start = end.end();
        }
        let files = sources.files().iter().fold(Overlay::default(), |files, it| files.with(&it.path, it.text.as_str()));
        let files = files.with(&sources[item.file].path, mended);
        lower::compile(&sources[FileId::ROOT].path, &files, &Budget::default()).ok()
    }
}
