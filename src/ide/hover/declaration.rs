//! Hovers on declared names: specs, suites, states, inputs, outputs and timers.

use super::markdown::{listing, name};
use super::statements::{Site, Statements};
use super::subject::Subject;
use super::tolerance::extent;
use crate::ide::index::Declaration;
use crate::lower::{Names, Spec};
use crate::machine::{Action, Event, Machine, State, Timer};
use crate::report::{Size, counted};
use crate::syntax::role::SymbolKind;
use crate::syntax::sketch::Item;

impl Subject<'_> {
    /// `text` is the declared name, or for a family that of a member.
    pub(super) fn declaration(&self, Declaration { kind, item, .. }: Declaration, text: &str) -> String {
        if kind.is_item() {
            return self.item(item);
        }
        let spec = self.spec(item);
        let state = spec.and_then(|spec| spec.states.id(text)).filter(|_| kind == SymbolKind::State);
        let noun = match kind {
            SymbolKind::State if self.index.is(item, SymbolKind::Faults) => "extra state",
            _ if spec.is_some_and(|spec| state == Some(spec.machine.initial)) => "initial state",
            _ => kind.noun(),
        };
        let owner = self.index.title(item).map(|title| format!(" of {}", name(&self.index.name(title))));
        let details = spec.and_then(|spec| match kind {
            SymbolKind::State => state.map(|state| behaviour(spec, state)),
            SymbolKind::Input => {
                spec.inputs.id(text).map(|id| transitions(spec, |(_, event)| event == Event::Input(id)))
            }
            SymbolKind::Output => spec.outputs.id(text).map(|id| {
                transitions(spec, |(state, event)| {
                    spec.machine.outcome(state, event).is_some_and(|it| it.0 == Some(id))
                })
            }),
            SymbolKind::Timer => spec.timers.id(text).map(|id| timer_uses(spec, id)),
            _ => None,
        });
        let details = details.map(|details| format!("\n\n{details}"));
        format!("**{noun}** {}{}{}", name(text), owner.unwrap_or_default(), details.unwrap_or_default())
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
        let size = |kind: SymbolKind| {
            let declared = || self.index.declarations.iter().filter(|it| it.item == item && it.kind == kind).count();
            let count = self.names(item, kind).map_or_else(declared, Names::len);
            (count > 0 || kind != SymbolKind::Timer).then(|| counted(count, kind.noun()))
        };
        let kinds = [SymbolKind::State, SymbolKind::Input, SymbolKind::Output, SymbolKind::Timer];
        let sizes = kinds.into_iter().filter_map(size).collect::<Vec<_>>().join(", ");
        let Some(spec) = self.spec(item) else { return sizes };
        let timeouts = spec.machine.timeouts.iter().flatten().count();
        let timeouts = (timeouts > 0 || spec.timers.len() == 0).then(|| format!(", {}", counted(timeouts, "timeout")));
        format!("{sizes}{}; starts in {}", timeouts.unwrap_or_default(), name(&spec.states[spec.machine.initial]))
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

/// What a state does with time, and then its answer to each input.
fn behaviour(spec: &Spec, state: State) -> String {
    let Machine { inputs, timers, timeouts, .. } = &spec.machine;
    let has_entry = (0..timers.count).any(|timer| timers.action(state, Event::Entry, timer) != Action::Leave);
    let whens = (0..timers.count).filter(|&timer| timers.when(state, timer).is_some()).map(Event::When);
    let mut events: Vec<_> = has_entry.then_some(Event::Entry).into_iter().chain(whens).collect();
    // Beside a `when`, `after never` would read as if nothing expired.
    events.extend((timeouts[state].is_some() || timers.count == 0).then_some(Event::After));
    events.extend((0..*inputs).map(Event::Input));
    listing(events.iter().map(|&event| Statements::of(spec).text((state, event))), events.len() as u64)
}

fn transitions(spec: &Spec, wanted: impl Fn(Site) -> bool) -> String {
    Statements::of(spec).listing(wanted).unwrap_or_else(|| "No transition of the spec has it.".into())
}

/// A timer's usual time, and the statements that have to do with it.
fn timer_uses(spec: &Spec, timer: Timer) -> String {
    let (statements, timers) = (Statements::of(spec), &spec.machine.timers);
    let action = |(state, event): Site| timers.action(state, event, timer);
    let started = statements.listing(|site| action(site).time().is_some());
    let awaited =
        statements.listing(|(state, event)| event == Event::When(timer) && timers.when(state, timer).is_some());
    let stopped = statements.listing(|site| action(site) == Action::Stop);
    let (state, usual) = (spec.machine.initial, spec.usual_times[timer]);
    let sloppy =
        spec.tolerance_span(state, timer).map(|_| format!(", which may take {}", extent(spec, state, timer, usual)));
    let mut parts = vec![
        format!("Its usual time is **{}**{}.", spec.print_time(usual), sloppy.unwrap_or_default()),
        started.map_or("Nothing starts it.".into(), |list| format!("Started by:\n\n{list}")),
        awaited.map_or("No state waits for it.".into(), |list| format!("Waited for by:\n\n{list}")),
    ];
    parts.extend(stopped.map(|list| format!("Stopped by:\n\n{list}")));
    parts.join("\n\n")
}
