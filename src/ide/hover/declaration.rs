//! Hovers on declared names: specs, suites, states, inputs and outputs.

use super::markdown::{listing, name};
use super::subject::Subject;
use crate::ide::index::Declaration;
use crate::lower::Spec;
use crate::machine::{Fault, Input, State, Transition};
use crate::report::{Size, choice_statement, counted};
use crate::syntax::print;
use crate::syntax::role::SymbolKind;
use crate::syntax::sketch::Item;

impl Subject<'_> {
    pub(super) fn declaration(&self, declaration: Declaration) -> String {
        let Declaration { kind, span, item } = declaration;
        if kind.is_item() {
            return self.item(item);
        }
        let text = self.index.name(span);
        let spec = self.spec(item);
        let state = spec.and_then(|spec| spec.states.id(&text)).filter(|_| kind == SymbolKind::State);
        let noun = match kind {
            SymbolKind::State if self.index.is(item, SymbolKind::Faults) => "extra state",
            _ if spec.is_some_and(|spec| state == Some(spec.machine.initial)) => "initial state",
            _ => kind.noun(),
        };
        let owner = self.index.title(item).map(|title| format!(" of {}", name(&self.index.name(title))));
        let details = spec.and_then(|spec| match kind {
            SymbolKind::State => state.map(|state| behaviour(spec, state)),
            SymbolKind::Input => spec.inputs.id(&text).map(|id| transitions(spec, |input, _| input == id)),
            SymbolKind::Output => spec.outputs.id(&text).map(|id| transitions(spec, |_, it| it.output == id)),
            _ => None,
        });
        let details = details.map(|details| format!("\n\n{details}"));
        format!("**{noun}** {}{}{}", name(&text), owner.unwrap_or_default(), details.unwrap_or_default())
    }

    pub(super) fn item(&self, item: Item) -> String {
        let details = match self.index.header(item).defines {
            Some(SymbolKind::Spec) => self.spec_size(item),
            Some(SymbolKind::Faults) => self.mutants(item),
            _ => self.suite_size(item),
        };
        format!("{}\n\n{details}", self.heading(item))
    }

    fn spec_size(&self, item: Item) -> String {
        let count = |kind: SymbolKind| {
            counted(self.index.declarations.iter().filter(|it| it.item == item && it.kind == kind).count(), kind.noun())
        };
        let sizes = [SymbolKind::State, SymbolKind::Input, SymbolKind::Output].map(count).join(", ");
        let Some(spec) = self.spec(item) else { return sizes };
        let timeouts = counted(spec.machine.timeouts.iter().flatten().count(), "timeout");
        format!("{sizes}, {timeouts}; starts in {}", name(&spec.states[spec.machine.initial]))
    }

    fn suite_size(&self, item: Item) -> String {
        let suite = self.program.suites.iter().find(|suite| Some(suite.span) == self.index.title(item));
        let Some((suite, spec)) = suite.zip(self.spec(item)) else {
            let tests = self.index.body(item).filter(|statement| statement.defines == Some(SymbolKind::Test));
            return counted(tests.count(), "test");
        };
        Size::of(&suite.steps(&self.program.faults[suite.faults])).describe(spec)
    }
}

fn transition(spec: &Spec, state: State, input: Input) -> String {
    choice_statement(Fault::Input { state, input, choice: spec.machine.transition(state, input) }, &spec.states, spec)
}

/// A state's timeout, and its answer to each input.
fn behaviour(spec: &Spec, state: State) -> String {
    let timeout = choice_statement(Fault::Timeout { state, choice: spec.machine.timeouts[state] }, &spec.states, spec);
    let answers = (0..spec.inputs.len()).map(|input| transition(spec, state, input));
    listing([timeout].into_iter().chain(answers), spec.inputs.len() as u64 + 1)
}

/// The transitions that `wanted` accepts, each with its state.
fn transitions(spec: &Spec, wanted: impl Fn(Input, Transition) -> bool) -> String {
    let slots = (0..spec.states.len()).flat_map(|state| (0..spec.inputs.len()).map(move |input| (state, input)));
    let slots = slots.filter(|&(state, input)| wanted(input, spec.machine.transition(state, input)));
    let line =
        |(state, input)| format!("state {} {{ {} }}", print::name(&spec.states[state]), transition(spec, state, input));
    match slots.clone().count() {
        0 => "No transition of the spec has it.".into(),
        total => listing(slots.map(line), total as u64),
    }
}
