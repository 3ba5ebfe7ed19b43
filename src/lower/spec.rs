//! A `spec` block as a deterministic, complete machine.

use super::Names;
use super::context::{Context, Quota};
use super::places::Places;
use super::row::Row;
use super::scope::{DeclaredTimer, Scope};
use super::tolerance::Stated;
use crate::diagnostic::{Code, Diagnostic, Stop};
use crate::machine::{Machine, Timers};
use crate::source::Span;
use crate::syntax::tree::{Block, Guess, Kind, Name, Statement};

/// `strays` tells that the file has broken statements outside any block, which may belong to this one.
pub(super) fn lower(
    name: Option<Span>,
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
            &Kind::Timer { name, time, ref tolerance } => {
                let usual_time = scope.clock.timer(time, context);
                let timer = DeclaredTimer {
                    statement: statement.span,
                    usual_time,
                    is_started: false,
                    has_when: false,
                    is_named: false,
                };
                let own = tolerance.as_ref().and_then(|written| Stated::read(written, &mut scope.clock, context));
                if context.declare(&mut scope.timers, name, "timer").is_some() {
                    scope.declared_timers.push(timer);
                    scope.tolerances.timers.push(own);
                }
            }
            Kind::Tolerance(written) => {
                if let Some(stated) = Stated::read(written, &mut scope.clock, context) {
                    scope.tolerances.add_general(stated, context);
                }
            }
            Kind::State { initial, name, which, body } => {
                context.log.concern(which);
                let id = name.and_then(|name| context.declare(&mut scope.states, name, "state"));
                initials.extend(initial.map(|keyword| (keyword, id)));
                context.log.concern(&None);
                // What a fix added to a family would go to all its members.
                scope.closes.extend(id.map(|_| body.close.filter(|_| which.is_none())));
                states.push((id, which, body));
            }
            _ => {}
        }
    }
    let (inputs, timers) = (scope.inputs.len(), scope.timers.len());
    if timers > Timers::MAX {
        return Err(context.log.refuse(too_many_timers(&scope.timers)));
    }
    context.spend(Quota::Slots, scope.slots(states.len()), header)?;
    scope.used_outputs = vec![false; scope.outputs.len()];
    (scope.hears, scope.places) = (timers > 0, Places::new(inputs, timers));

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

    let timers = Timers::new(timers, 0, inputs);
    let mut machine = Machine { initial: 0, inputs, transitions: Vec::new(), timeouts: Vec::new(), timers };
    for (id, which, body) in states {
        let row = Row::read(id, body, &mut scope, context)?;
        // An unknown input was probably meant to be the missing one.
        let doubtful = hidden || body.may_hide(Guess::Transition) || row.misspelt;
        if let Some(state) = id.filter(|_| !doubtful) {
            context.log.concern(which);
            row.check_complete(state, (body, which), &scope, context);
        }
        context.log.concern(&None);
        scope.places.members.push(which.clone());
        row.add_to(&mut machine, &mut scope);
    }
    if let [(_, Some(initial))] = initials[..]
        && name.is_some()
        && context.problems() == before
        && body.is_whole()
    {
        scope.machine = Some(Machine { initial, ..machine });
    }
    Ok(scope)
}

fn too_many_timers(timers: &Names) -> Diagnostic {
    Diagnostic::new(Code::LimitExceeded, format!("this spec has more than {} timers", Timers::MAX))
        .label(timers.span(Timers::MAX), "the limit is passed here")
        .help("let timers that never run together share a name, and give each its time with `start TIMER for TIME`")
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
