//! A `faults` block as a mutation machine.

use super::context::{Context, Quota, shown};
use super::grant::Grant;
use super::rule::Rules;
use super::scope::Scope;
use super::{Names, at_most, idle};
use crate::diagnostic::{Code, Diagnostic, Stop, listed, quoted};
use crate::machine::{MutationMachine, State};
use crate::source::Span;
use crate::syntax::print;
use crate::syntax::tree::{Block, Kind, Name, Statement};

/// The parts of [`Faults`](super::Faults) that come from the block's body.
pub(super) struct Domain {
    pub machine: MutationMachine,
    pub at_most: Option<Span>,
    pub hears: bool,
    pub states: Names,
    pub origins: Vec<Option<State>>,
    pub grants: Vec<Grant>,
}

/// Gives nothing if the block or its spec has an error.
pub(super) fn lower(
    header: Span,
    body: &Block,
    scope: &mut Scope,
    context: &mut Context,
) -> Result<Option<Domain>, Stop> {
    let before = context.problems();
    let extras = body.statements.iter().filter(|statement| matches!(statement.kind, Kind::Extra { .. })).count();
    context.spend(Quota::Slots, scope.slots(scope.states.len() + extras), header)?;

    let mut states = scope.states.clone();
    let mut origins: Vec<_> = (0..states.len()).map(Some).collect();
    let mut likes = Vec::new();
    for statement in &body.statements {
        let Kind::Extra { name, like, ref which } = statement.kind else { continue };
        context.log.tick()?;
        context.log.concern(which);
        likes.push((context.declare(&mut states, name, "state"), like, which));
    }
    for (declared, like, which) in likes {
        context.log.tick()?;
        context.log.concern(which);
        let origin = like.and_then(|like| origin(like, &states, scope, context));
        origins.extend(declared.map(|_| origin));
    }

    let mut rules = Rules { scope, states: &states, context };
    let mut resolved = Vec::<(&Statement, Vec<Grant>)>::new();
    for statement in &body.statements {
        rules.context.log.tick()?;
        match &statement.kind {
            Kind::Rule(rule) => {
                rules.context.log.concern(&None);
                resolved.push((statement, rules.rule(statement.span, rule)?));
            }
            Kind::State { name, which, body, .. } => {
                rules.context.log.concern(which);
                let grants = rules.state(*name, body)?;
                // The members of a family are one rule.
                match resolved.last_mut().filter(|(last, _)| last.span == statement.span) {
                    Some((_, earlier)) => earlier.extend(grants),
                    None => resolved.push((statement, grants)),
                }
            }
            _ => {}
        }
    }
    context.log.concern(&None);
    let most = at_most::lower(body, context);
    let Some(spec) = scope.machine.as_ref().filter(|_| context.problems() == before && body.is_whole()) else {
        return Ok(None);
    };

    let mut machine = MutationMachine::new(spec.clone(), scope.outputs.len());
    machine.tolerances = scope.tolerances.resolve(spec);
    for &origin in &origins[spec.states()..] {
        machine.add_state(origin);
    }
    let mut grants = Vec::new();
    for (statement, rule) in resolved {
        let mut added = false;
        for grant in &rule {
            added |= grant.apply(&mut machine, &states, context)?;
        }
        // A rule that adds nothing is never the first to allow a fault.
        if added {
            grants.extend(rule);
        } else {
            context.log.warn(|| idle::warning(statement, &rule, &machine, context.sources));
        }
    }
    for state in spec.states()..states.len() {
        context.log.tick()?;
        let missing = (0..spec.inputs).filter(|&input| machine.choices[spec.slot(state, input)].is_empty());
        let missing: Vec<_> = missing.map(|input| &scope.inputs[input]).collect();
        if !missing.is_empty() {
            context.log.add(incomplete(&print::mention(&states[state]), states.span(state), &missing));
        }
    }
    most.into_iter().for_each(|(most, _)| machine.limit_faults(most));
    let hears = !(machine.has_one_clock() && scope.tolerances.is_empty());
    Ok(Some(Domain { machine, at_most: most.map(|(_, span)| span), hears, states, origins, grants }))
}

/// The spec state that `like` names.
fn origin(like: Name, states: &Names, scope: &Scope, context: &mut Context) -> Option<State> {
    let text = context.text(like);
    let Some(extra) = states.id(&text).filter(|&state| state >= scope.states.len()) else {
        return context.resolve(&scope.states, like, "state");
    };
    context.log.add(
        Diagnostic::new(Code::UnknownName, format!("{} is not a state of the spec", shown(&text)))
            .label(like.span, "`like` takes a state of the spec")
            .label(states.span(extra), "this is an extra state")
            .help("name the spec state whose transitions this one starts with"),
    );
    None
}

fn incomplete(name: &str, span: Span, missing: &[&str]) -> Diagnostic {
    let [chaos, like] = [format!("chaos in {name}"), format!("extra {name} like STATE")].map(|text| quoted(&text));
    Diagnostic::new(Code::IncompleteExtra, format!("the extra state {} does not answer every input", quoted(name)))
        .label(span, format!("no choice on {}", listed(missing.iter().map(|input| shown(input)), "or")))
        .help(format!("add {chaos} or a `state` block for it, or write {like}"))
}
