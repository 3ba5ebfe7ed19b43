//! A `spec` block as a deterministic, complete machine.

use super::context::{Context, Quota, shown};
use super::times::Clock;
use super::{Names, Spec};
use crate::diagnostic::{Code, Diagnostic, Stop, listed, quoted};
use crate::machine::{Machine, State, Timeout, Transition};
use crate::source::{Span, line_end};
use crate::syntax::print;
use crate::syntax::tree::{Block, Guess, Kind, Name, Reaction, Statement, Trigger};

/// What a spec's faults and suites need from it. The names are there even if it has errors.
#[derive(Default)]
pub(super) struct Scope {
    pub name: Option<Name>,
    pub states: Names,
    pub inputs: Names,
    pub outputs: Names,
    /// For each output, whether a transition gives it or a rule names it.
    pub used_outputs: Vec<bool>,
    pub clock: Clock,
    /// `None` if the spec has an error.
    pub machine: Option<Machine>,
    pub transition_spans: Vec<Span>,
    pub timeout_spans: Vec<Option<Span>>,
}

/// One state's slots: the statement that fills each, and its choice unless that has an error.
struct Row {
    transitions: Vec<Option<(Span, Option<Transition>)>>,
    timeout: Option<(Span, Option<Timeout>)>,
    /// Whether the state names an unknown input.
    misspelt: bool,
}

/// `strays` tells that the file has broken statements outside any block, which may belong to this one.
pub(super) fn lower(
    name: Option<Name>,
    header: Span,
    body: &Block,
    strays: bool,
    context: &mut Context,
) -> Result<Scope, Stop> {
    let before = context.problems();
    let mut scope = Scope { name, ..Scope::default() };
    let (mut states, mut initials) = (Vec::new(), Vec::new());
    for statement in &body.statements {
        context.log.tick()?;
        let mut declare = |names: &mut Names, list: &[Name], what| {
            list.iter().try_for_each(|&name| {
                context.declare(names, name, what);
                context.log.tick()
            })
        };
        match &statement.kind {
            Kind::Inputs(list) => declare(&mut scope.inputs, list, "input")?,
            Kind::Outputs(list) => declare(&mut scope.outputs, list, "output")?,
            Kind::State { initial, name, body } => {
                let id = name.and_then(|name| context.declare(&mut scope.states, name, "state"));
                initials.extend(initial.map(|keyword| (keyword, id)));
                states.push((id, body));
            }
            _ => {}
        }
    }
    scope.used_outputs = vec![false; scope.outputs.len()];
    context.spend(Quota::Slots, states.len().saturating_mul(scope.inputs.len() + 1), header)?;

    let hidden = body.may_hide(Guess::Unknown);
    let nameless = body.statements.iter().any(|statement| matches!(statement.kind, Kind::State { name: None, .. }));
    if let [(first, _), (second, _), ..] = initials[..] {
        context.log.add(
            Diagnostic::new(Code::InitialState, "a spec has more than one initial state")
                .label(second, "a second one")
                .label(first, "the first one")
                .help("remove `initial` from all but one state"),
        );
    } else if initials.is_empty() && !(hidden || strays || nameless) {
        context.log.add(no_initial_state(name.unwrap_or(header), body));
    }

    let (mut transitions, mut timeouts) = (Vec::new(), Vec::new());
    for (id, body) in states {
        let row = scope.row(id, body, context)?;
        // An unknown input was probably meant to be the missing one.
        let doubtful = hidden || body.may_hide(Guess::Transition) || row.misspelt;
        if let Some(state) = id.filter(|_| !doubtful) {
            scope.check_complete(state, &row, body, context);
        }
        let filled = row.transitions.into_iter().flatten();
        for (span, transition) in filled.filter_map(|(span, transition)| Some((span, transition?))) {
            scope.transition_spans.push(span);
            transitions.push(transition);
        }
        scope.timeout_spans.push(row.timeout.map(|(span, _)| span));
        timeouts.push(row.timeout.and_then(|(_, timeout)| timeout));
    }
    if let [(_, Some(initial))] = initials[..]
        && name.is_some()
        && context.problems() == before
        && body.is_whole()
    {
        scope.machine =
            Some(Machine { initial, inputs: scope.inputs.len(), transitions, timeouts, timers: Default::default() });
    }
    Ok(scope)
}

impl Scope {
    fn row(&mut self, state: Option<State>, body: &Block, context: &mut Context) -> Result<Row, Stop> {
        let mut row = Row { transitions: vec![None; self.inputs.len()], timeout: None, misspelt: false };
        let mut otherwise = None;
        for &Statement { span, ref kind } in &body.statements {
            context.log.tick()?;
            match kind {
                Kind::Reaction(Reaction {
                    trigger: trigger @ (Trigger::On(_) | Trigger::Else),
                    output: Some(output),
                    target,
                    ..
                }) => {
                    let inputs = if let Trigger::On(inputs) = trigger { Some(inputs) } else { None };
                    let output = self.output(*output, context);
                    let target = target.map_or(state, |name| context.resolve(&self.states, name, "state"));
                    let entry = (span, output.zip(target).map(|(output, target)| Transition { output, target }));
                    if inputs.is_none() {
                        fill(&mut otherwise, entry, span, context, || "two `else` statements".to_owned());
                    }
                    for &name in inputs.into_iter().flatten() {
                        context.log.tick()?;
                        let Some(input) = context.resolve(&self.inputs, name, "input") else {
                            row.misspelt = true;
                            continue;
                        };
                        let what = || format!("two transitions on {}", shown(&self.inputs[input]));
                        fill(&mut row.transitions[input], entry, name, context, what);
                    }
                }
                Kind::Reaction(Reaction { trigger: Trigger::After(time), target, .. }) => {
                    let after = time.and_then(|time| self.clock.timeout(time, context));
                    let target = target.and_then(|name| context.resolve(&self.states, name, "state"));
                    let entry = (span, after.zip(target).map(|(after, target)| Timeout::silent(after, target)));
                    fill(&mut row.timeout, entry, span, context, || "two timeouts".to_owned());
                }
                _ => {}
            }
        }
        row.transitions.iter_mut().for_each(|slot| *slot = slot.or(otherwise));
        Ok(row)
    }

    /// Looks an output up, and notes that it is used.
    pub fn output(&mut self, name: Name, context: &mut Context) -> Option<usize> {
        context.resolve(&self.outputs, name, "output").inspect(|&output| self.used_outputs[output] = true)
    }

    fn check_complete(&self, state: State, row: &Row, body: &Block, context: &mut Context) {
        /// The characters that fit on a line in a state. A longer list of inputs becomes `else`.
        const ROOM: usize = 92;
        let missing = self.inputs.iter().zip(&row.transitions).filter(|(_, slot)| slot.is_none());
        let missing: Vec<_> = missing.map(|(name, _)| name).collect();
        if missing.is_empty() {
            return;
        }
        let list = listed(missing.iter().map(|name| shown(name)), "or");
        let output = self.outputs.iter().next().map_or("OUTPUT".into(), print::name);
        let otherwise = format!("else / {output}");
        let message = format!("the state {} does not answer every input", shown(&self.states[state]));
        let mut diagnostic = Diagnostic::new(Code::IncompleteState, message)
            .label(self.states.span(state), format!("no transition on {list}"))
            .help(format!("add an `on` statement for each, or cover them all with one such as {}", quoted(&otherwise)));
        if let Some(close) = body.close {
            let names: Vec<_> = missing.iter().take(ROOM).map(|name| print::name(name)).collect();
            let named = format!("on {} / {output}", names.join(", "));
            let statement = if named.chars().count() > ROOM { otherwise } else { named };
            let (span, text) = appended(&statement, close, context);
            diagnostic = diagnostic.fix("add the missing inputs", span, text);
        }
        context.log.add(diagnostic);
    }

    pub fn into_spec(self, context: &Context) -> Option<Spec> {
        let Self { name, states, inputs, outputs, clock, machine, transition_spans, timeout_spans, .. } = self;
        let (span, machine, units) = (name?, machine?, clock.has_units());
        let name = context.text(span).into();
        Some(Spec { name, states, inputs, outputs, machine, units, transition_spans, timeout_spans })
    }
}

/// Puts a statement's choice in a slot, or reports that an earlier one is there.
fn fill<T>(slot: &mut Option<(Span, T)>, entry: (Span, T), at: Span, context: &mut Context, what: impl Fn() -> String) {
    let Some((earlier, _)) = slot else { return *slot = Some(entry) };
    context.log.add(
        Diagnostic::new(Code::Nondeterministic, format!("a state has {}", what()))
            .label(at, "the second")
            .label(*earlier, "the first")
            .help("keep one: a spec is deterministic, and alternatives belong in a `faults` block"),
    );
}

fn no_initial_state(spec: Span, body: &Block) -> Diagnostic {
    let diagnostic = Diagnostic::new(Code::InitialState, "this spec has no initial state").label(spec, "it needs one");
    match body.statements.iter().find(|statement| matches!(statement.kind, Kind::State { .. })) {
        Some(&Statement { span, .. }) => diagnostic
            .help("write `initial` before the `state` in which every test starts")
            .fix("make the first state initial", Span { end: span.start, ..span }, "initial "),
        None => diagnostic.help("add `initial state NAME { … }`"),
    }
}

/// The edit that makes a statement the last one before the `}` at `close`.
fn appended(statement: &str, close: Span, context: &Context) -> (Span, String) {
    let text = &context.sources[close.file].text;
    let before = &text[..close.start as usize];
    let code = before.trim_end_matches([' ', '\t']);
    let gap = Span::new(close.file, code.len()..before.len());
    if code.ends_with(['\n', '\r']) {
        let (indent, line_end) = (&before[code.len()..], line_end(text));
        (gap, format!("{indent}    {statement}{line_end}{indent}"))
    } else {
        (gap, format!("{} {statement} ", if code.ends_with(['{', ';']) { "" } else { ";" }))
    }
}
