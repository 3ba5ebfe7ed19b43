//! Why a rule adds nothing.

use super::edits::removed;
use super::grant::Grant;
use super::offer::Offer;
use crate::diagnostic::{Code, Diagnostic};
use crate::machine::{Event, MutationMachine};
use crate::source::Sources;
use crate::syntax::tree::{Change, FaultRule, Kind, Mishap, Slots, Statement};

/// A label and a help.
type Reason = (&'static str, &'static str);

const NOTHING_NEW: Reason =
    ("it allows no choice beyond those of the spec and the rules above", "remove it, or check what it selects");

/// For a rule, or a `state` block.
pub(super) fn warning(
    statement: &Statement,
    grants: &[Grant],
    machine: &MutationMachine,
    sources: &Sources,
) -> Diagnostic {
    let (mut head, mut whole, mut why) = (statement.span, statement.span, None);
    match &statement.kind {
        Kind::Rule(rule) => why = reason(rule, grants, machine),
        Kind::State { name, body, .. } => {
            (head, whole) = (head.to(name.map_or(head, |name| name.span)), whole.to(body.close.unwrap_or(whole)))
        }
        _ => {}
    }
    let (label, help) = why.unwrap_or(NOTHING_NEW);
    let diagnostic = Diagnostic::new(Code::IdleRule, "this rule adds nothing").label(head, label).help(help);
    diagnostic.fix("remove the rule", removed(whole, sources), "")
}

fn reason(rule: &FaultRule, grants: &[Grant], machine: &MutationMachine) -> Option<Reason> {
    match rule {
        FaultRule::Output { slots, .. } | FaultRule::Transfer { slots, .. } | FaultRule::Chaos { slots, .. } => {
            selects_nothing(slots, &grants[0], machine)
        }
        FaultRule::Timeout { change, .. } => timeout(change, &grants[0], machine),
        FaultRule::Timer { .. } if machine.spec.timers.count == 0 => {
            Some(("the spec declares no timer", "remove it; the time of an `after` is changed by a `timeout` rule"))
        }
        FaultRule::Timer { mishap: Mishap::Lingers, .. } => lingers(grants, machine),
        FaultRule::Timer { slots, mishap, .. } => {
            selects_nothing(slots, &grants[0], machine).or_else(|| timer(mishap, &grants[0], machine))
        }
    }
}

fn selects_nothing(slots: &Slots, grant: &Grant, machine: &MutationMachine) -> Option<Reason> {
    if grant.sites.iter(machine).next().is_some() {
        None
    } else if slots.giving.is_some() {
        Some(("nothing that it selects gives one of the outputs after `giving`", "remove it, or check what it selects"))
    } else {
        let help = "remove it, or add the `when` with `timer TIMERS lingers` or a `state` block";
        slots.whens.as_ref().map(|_| ("none of its states has such a `when`", help))
    }
}

fn timeout(change: &Change, grant: &Grant, machine: &MutationMachine) -> Option<Reason> {
    let has_none = grant.sites.states.iter().all(|state| machine.base_timeouts[state].is_none());
    let help = match machine.spec.timers.count {
        0 => "remove it, or give them one with `to TIMES`",
        _ => "remove it, or give them one with `to TIMES`; a named timer's time is changed by a `timer` rule",
    };
    (has_none && !matches!(change, Change::To(_))).then_some(("none of its states has a timeout", help))
}

fn lingers(grants: &[Grant], machine: &MutationMachine) -> Option<Reason> {
    if grants.is_empty() {
        return Some(("the spec has no `when` for these timers", "remove it, or name a timer that has one"));
    }
    let help = "remove it: a timer can linger only in a state that should cancel it";
    (grants.iter().all(|grant| grant.sites.iter(machine).next().is_none()))
        .then_some(("each of its states has a `when` for these timers already", help))
}

fn timer(mishap: &Mishap, grant: &Grant, machine: &MutationMachine) -> Option<Reason> {
    let mut offers = grant.sites.states.iter().flat_map(|state| grant.offers(machine, state)).peekable();
    if offers.peek().is_some() {
        let help = "remove it, or shift by less";
        return (offers.all(|offer| matches!(offer, Offer::Action { actions, .. } if actions.is_empty())))
            .then_some(("every shifted time is zero or less", help));
    }
    let help = "remove it, or select the statement that has the action; `on`, `when` and `giving` leave out `entry`";
    let mut inputs = grant.sites.iter(machine).filter(|(_, event)| matches!(event, Event::Input(_))).peekable();
    let is_awaited =
        |state| grant.timers().is_some_and(|it| it.iter().any(|t| machine.base_timers.when(state, t).is_some()));
    Some(match mishap {
        Mishap::Time(_) => ("nothing that it selects starts these timers", help),
        Mishap::Missed => ("nothing that it selects starts or stops these timers", help),
        _ if inputs.peek().is_none() => {
            ("it selects no input", "remove it, or name inputs with `on`: only an input restarts or stops a timer here")
        }
        _ if !inputs.any(|(state, _)| is_awaited(state)) => {
            ("none of its states has a `when` for these timers", "remove it, or name a state in which they run")
        }
        _ => ("each input that it selects starts or stops these timers already", "remove it, or write `missed`"),
    })
}
