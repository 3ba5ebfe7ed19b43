//! A spec with a state for each member of a family, and with its shared statements in their states.

use super::brackets::Declared;
use super::evaluator::{Evaluator, Flop, settled};
use super::families::Families;
use super::reaction;
use super::shared::Sharing;
use crate::diagnostic::{Code, Diagnostic, Stop};
use crate::source::Span;
use crate::syntax::tree::{Block, Guess, Kind, Name, Statement};

/// The families of a spec.
#[derive(Default)]
pub(super) struct Alphabets<'c> {
    pub states: Families<'c, 'c>,
    pub inputs: Families<'c, 'c>,
    pub outputs: Families<'c, 'c>,
}

/// A `state` statement, and what it declares unless that has an error.
pub(super) struct States<'c> {
    pub span: Span,
    pub initial: Option<Span>,
    pub declared: Option<Declared<'c>>,
    pub body: Block,
}

pub(super) fn expand<'c>(spec: &mut Block, evaluator: &mut Evaluator<'_, 'c>) -> Result<Alphabets<'c>, Stop> {
    let (mut alphabets, mut states, mut blocks) = (Alphabets::default(), Vec::new(), Vec::new());
    let timer = |it: &Statement| if let Kind::Timer { name, .. } = it.kind { Some(name) } else { None };
    evaluator.timers = spec.statements.iter().filter_map(timer).map(|name| evaluator.context.text(name)).collect();
    for Statement { span, mut kind } in std::mem::take(&mut spec.statements) {
        evaluator.context.log.tick()?;
        match kind {
            Kind::State { initial, name, mut body, .. } => {
                let declared =
                    name.map(|name| settled(alphabets.states.declare(name, "state", evaluator))).transpose()?;
                // Without its parameters, the statements of a family make no sense.
                body.statements.retain(|_| !matches!(declared, Some(None)));
                states.push(States { span, initial, declared: declared.flatten(), body });
            }
            Kind::Shared { states, body } => blocks.push((span, states, body)),
            _ => {
                let is_sound = settled(declaration(&mut kind, &mut alphabets, evaluator))?.is_some();
                // What is left of a list still declares its names.
                let is_list = matches!(kind, Kind::Inputs(_) | Kind::Outputs(_));
                spec.statements.extend((is_sound || is_list).then_some(Statement { span, kind }));
                spec.statements.extend((!is_sound).then_some(Statement { span, kind: Kind::Broken(Guess::Use) }));
            }
        }
    }

    let inputs =
        spec.statements.iter().flat_map(|it| if let Kind::Inputs(names) = &it.kind { &names[..] } else { &[] });
    let declared = states.iter().filter_map(|states| states.declared.as_ref());
    let mut sharing = (!blocks.is_empty()).then(|| Sharing::new(declared, inputs.copied(), evaluator));
    for (span, set, body) in &blocks {
        let added = match sharing.as_mut().zip(set.as_ref()) {
            Some((sharing, set)) => settled(sharing.add((*span, set, body), &alphabets.states, evaluator))?,
            None => None,
        };
        if added.is_none() || !body.is_whole() {
            spec.statements.push(Statement { span: *span, kind: Kind::Broken(Guess::Unknown) });
        }
    }
    for states in &states {
        states.expand(sharing.as_ref(), &alphabets.inputs, evaluator, &mut spec.statements)?;
    }
    spec.statements.sort_by_key(|statement| statement.span.start);
    evaluator.timers.clear();
    Ok(alphabets)
}

fn declaration<'c>(
    kind: &mut Kind,
    alphabets: &mut Alphabets<'c>,
    evaluator: &mut Evaluator<'_, 'c>,
) -> Result<(), Flop> {
    match kind {
        Kind::Inputs(list) => alphabet(list, &mut alphabets.inputs, "input", evaluator),
        Kind::Outputs(list) => alphabet(list, &mut alphabets.outputs, "output", evaluator),
        Kind::Timer { name, time, tolerance } => {
            let flat = evaluator.time(*time).and_then(|flat| {
                *time = flat;
                tolerance.iter_mut().try_for_each(|tolerance| evaluator.tolerance(tolerance))
            });
            flat.inspect_err(|_| evaluator.context.excuse_name(name.span))
        }
        Kind::Tolerance(tolerance) => evaluator.tolerance(tolerance),
        _ => Ok(()),
    }
}

fn alphabet<'c>(
    list: &mut Vec<Name>,
    families: &mut Families<'_, 'c>,
    what: &str,
    evaluator: &mut Evaluator<'_, 'c>,
) -> Result<(), Flop> {
    let mut outcome = Ok(());
    for name in std::mem::take(list) {
        evaluator.context.log.tick()?;
        match settled(families.declare(name, what, evaluator))? {
            Some(declared) => list.extend(declared.members.iter().map(|member| member.name)),
            None => outcome = Err(Flop::Reported),
        }
    }
    outcome
}

impl<'c> States<'c> {
    /// Adds a flat `state` statement for each member.
    pub fn expand(
        &self,
        sharing: Option<&Sharing<'_, 'c>>,
        inputs: &Families,
        evaluator: &mut Evaluator<'_, 'c>,
        flat: &mut Vec<Statement>,
    ) -> Result<(), Stop> {
        let &Self { span, mut initial, ref declared, ref body } = self;
        let own = |which: &_, evaluator: &mut Evaluator| {
            let mut statements = Vec::with_capacity(body.statements.len());
            evaluator.reactions((body.statements.iter(), which), inputs, &mut |_, _| true, &mut statements)?;
            Ok(Block { statements, close: body.close })
        };
        let mut add = |initial, name, which, body| {
            flat.push(Statement { span, kind: Kind::State { initial, name, which, body } })
        };
        let Some(declared) = declared else {
            add(initial, None, None, own(&None, evaluator)?);
            return Ok(());
        };
        if declared.family.is_some() {
            evaluator.spend(declared.members.len().saturating_mul(reaction::cost(body)), span)?;
        }
        for member in &declared.members {
            let (bindings, which) = (declared.bindings(member), declared.which(member, evaluator));
            evaluator.enter(bindings.clone(), &which);
            let mut body = own(&which, evaluator)?;
            match sharing {
                Some(sharing) if body.is_whole() => {
                    sharing.give((member.name, &bindings, &which), &mut body.statements, inputs, evaluator)?;
                }
                // What a broken statement would replace is not known.
                Some(_) => body.statements.push(Statement { span, kind: Kind::Broken(Guess::Transition) }),
                None => {}
            }
            add(initial.take(), Some(member.name), which, body);
        }
        evaluator.leave();
        if initial.is_some() {
            let diagnostic = Diagnostic::new(Code::InitialState, "the initial family has no member")
                .label(declared.family.unwrap_or(span), "a range of this family ends below its start");
            evaluator.context.log.add(diagnostic.help("widen the range, or make another state initial"));
            add(initial, None, None, Block { statements: Vec::new(), close: body.close });
        }
        Ok(())
    }
}
