//! One state of a spec: the statement that fills each of its slots.

use super::context::{Context, shown};
use super::edits::appended;
use super::response::{Act, Response};
use super::scope::{Scope, Start};
use super::tolerance::Stated;
use crate::diagnostic::{Code, Diagnostic, Stop, listed, quoted};
use crate::machine::{Event, Expiry, Fault, Machine, State, Time, Timeout, Transition};
use crate::source::Span;
use crate::syntax::print;
use crate::syntax::tree::{Block, Kind, Reaction, Statement, Trigger, Which};

/// A statement, and its index in [`Row::responses`].
type Filled = Option<(Span, usize)>;

pub(super) struct Row {
    responses: Vec<Response>,
    inputs: Vec<Filled>,
    whens: Vec<Filled>,
    timeout: Filled,
    /// The time of `after`, unless it is `never` or has an error.
    after: Option<Time>,
    /// The one at the end of `after`.
    tolerance: Option<Stated>,
    first_entry: Option<Span>,
    /// For each timer, its action on entry and the statement that has it.
    entry: Vec<Option<(Span, Act)>>,
    /// Whether the state names an unknown input.
    pub misspelt: bool,
}

impl Row {
    pub fn read(state: Option<State>, body: &Block, scope: &mut Scope, context: &mut Context) -> Result<Self, Stop> {
        let mut row = Self {
            responses: Vec::with_capacity(body.statements.len()),
            inputs: vec![None; scope.inputs.len()],
            whens: vec![None; scope.timers.len()],
            timeout: None,
            after: None,
            tolerance: None,
            first_entry: None,
            entry: vec![None; scope.timers.len()],
            misspelt: false,
        };
        let mut otherwise = None;
        for &Statement { span, ref kind } in &body.statements {
            context.log.tick()?;
            let Kind::Reaction(reaction) = kind else { continue };
            context.log.concern(&reaction.which);
            scope.copied.extend(reaction.which.is_some().then_some(span));
            let response = Response::read(reaction, state, None, scope, context)?;
            let filled = (span, row.responses.len());
            match reaction.trigger {
                Trigger::On(ref names) => {
                    for &name in names {
                        context.log.tick()?;
                        let Some(input) = scope.input(name, context) else {
                            row.misspelt = true;
                            continue;
                        };
                        let what = || format!("two transitions on {}", shown(&scope.inputs[input]));
                        fill(&mut row.inputs[input], filled, name.span, context, what);
                    }
                }
                Trigger::Else => fill(&mut otherwise, filled, span, context, || "two `else` statements".to_owned()),
                Trigger::After(time) => {
                    row.after = time.and_then(|time| scope.clock.timeout(time, context));
                    let written = reaction.tolerance.as_ref();
                    row.tolerance = written.and_then(|written| Stated::read(written, &mut scope.clock, context));
                    scope.hears |= reaction.output.is_some();
                    fill(&mut row.timeout, filled, span, context, || "two timeouts".to_owned());
                }
                Trigger::When(name) => {
                    if let Some(timer) = scope.awaited(name, context) {
                        let what = || format!("two `when` statements for {}", shown(&scope.timers[timer]));
                        fill(&mut row.whens[timer], filled, span, context, what);
                    }
                }
                Trigger::Entry => row.enter(span, &response, scope, context),
            }
            scope.starts.extend(starts(span, reaction, &response, state));
            row.responses.push(response);
        }
        row.inputs.iter_mut().for_each(|slot| *slot = slot.or(otherwise));
        Ok(row)
    }

    fn enter(&mut self, statement: Span, response: &Response, scope: &Scope, context: &mut Context) {
        self.first_entry.get_or_insert(statement);
        for &act in &response.actions {
            match &mut self.entry[act.timer] {
                Some((_, earlier)) => context.log.add(act.repeats(earlier, "a state's `entry`", scope)),
                free => *free = Some((statement, act)),
            }
        }
    }

    /// Makes this the machine's next state. Where the row has an error, the machine is of no use.
    pub fn add_to(&self, machine: &mut Machine, scope: &mut Scope) {
        let state = machine.states();
        let expiry = |filled: Filled| {
            let Response { output, target, .. } = self.responses[filled?.1];
            Some(Expiry { output, target: target? })
        };
        let transition = |Expiry { output, target }| Some(Transition { output: output?, target });
        machine.transitions.extend(self.inputs.iter().filter_map(|&filled| transition(expiry(filled)?)));
        let timeout = |(after, Expiry { output, target })| Timeout { after, output, target };
        machine.timeouts.push(self.after.zip(expiry(self.timeout)).map(timeout));
        scope.tolerances.timeouts.push(self.tolerance);
        machine.timers.add_state(None);
        for (timer, &filled) in self.whens.iter().enumerate() {
            Fault::When { state, timer, choice: expiry(filled) }.apply(machine);
        }

        let reactions = || self.inputs.iter().chain(&self.whens).chain([&self.timeout]);
        let sites = machine.events().skip(1).zip(reactions()).filter_map(|(event, filled)| Some((event, (*filled)?.1)));
        let acts = sites.flat_map(|(event, index)| self.responses[index].actions.iter().map(move |act| (event, act)));
        for (event, act) in self.entry.iter().flatten().map(|(_, act)| (Event::Entry, act)).chain(acts) {
            Fault::Action { state, event, timer: act.timer, choice: act.action }.apply(machine);
        }
        scope.places.push(
            [self.first_entry].into_iter().chain(reactions().map(|filled| filled.map(|(span, _)| span))),
            self.entry.iter().map(|entry| entry.map(|(span, _)| span)),
        );
    }

    pub fn check_complete(&self, state: State, (body, which): (&Block, &Which), scope: &Scope, context: &mut Context) {
        /// The characters that fit on a line in a state. A longer list of inputs becomes `else`.
        const ROOM: usize = 92;
        let missing = scope.inputs.iter().zip(&self.inputs).filter(|(_, slot)| slot.is_none());
        let missing: Vec<_> = missing.map(|(name, _)| name).collect();
        if missing.is_empty() {
            return;
        }
        let list = listed(missing.iter().map(|name| shown(name)), "or");
        let output = scope.outputs.iter().next().map_or("OUTPUT".into(), print::mention);
        let otherwise = format!("else / {output}");
        let message = format!("the state {} does not answer every input", shown(&scope.states[state]));
        let mut diagnostic = Diagnostic::new(Code::IncompleteState, message)
            .label(scope.states.span(state), format!("no transition on {list}"))
            .help(format!("add an `on` statement for each, or cover them all with one such as {}", quoted(&otherwise)));
        if let Some(close) = body.close {
            let names: Vec<_> = missing.iter().take(ROOM).map(|name| print::mention(name)).collect();
            let named = format!("on {} / {output}", names.join(", "));
            // Each member of a family may lack other inputs.
            let statement = if named.chars().count() > ROOM || which.is_some() { otherwise } else { named };
            let (span, text) = appended(&statement, close, context.sources);
            diagnostic = diagnostic.fix("add the missing inputs", span, text);
        }
        context.log.add(diagnostic);
    }
}

/// Puts a statement in a slot, or reports that an earlier one is there.
fn fill(slot: &mut Filled, entry: (Span, usize), at: Span, context: &mut Context, what: impl Fn() -> String) {
    let Some((earlier, _)) = slot else { return *slot = Some(entry) };
    context.log.add(
        Diagnostic::new(Code::Nondeterministic, format!("a state has {}", what()))
            .label(at, "the second")
            .label(*earlier, "the first")
            .help("keep one: a spec is deterministic, and alternatives belong in a `faults` block"),
    );
}

fn starts(
    statement: Span,
    reaction: &Reaction,
    response: &Response,
    state: Option<State>,
) -> impl Iterator<Item = Start> {
    response.actions.iter().filter_map(move |&Act { span, timer, action }| {
        let (_, target) = action.time().zip(response.target)?;
        let (which, cut) = (reaction.which.clone(), reaction.which.is_none().then(|| cut(statement, reaction, span)));
        Some(Start { span, which, cut, timer, target, is_before_entry: Some(target) != state })
    })
}

/// An action with one of the commas beside it, or the whole statement if that cannot do without it.
fn cut(statement: Span, Reaction { trigger, output, target, actions, .. }: &Reaction, action: Span) -> Span {
    let timer = if let Trigger::When(name) = trigger { Some(*name) } else { None };
    let earlier = actions.iter().map(|other| other.span).take_while(|&other| other != action).last();
    match (earlier.or(target.or(*output).or(timer).map(|name| name.span)), actions.get(1)) {
        (Some(before), _) => before.after().to(action),
        (None, Some(next)) => Span { end: next.span.start, ..action },
        (None, None) => statement,
    }
}
