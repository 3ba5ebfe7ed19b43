//! `in SET { … }`: the states that get a block's statements, and what their own statements leave of them.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::brackets::Declared;
use super::evaluator::{Bindings, Evaluator, Flop};
use super::families::Families;
use super::reaction;
use crate::diagnostic::Stop;
use crate::lower::Names;
use crate::lower::context::shown;
use crate::machine::IdSet;
use crate::source::Span;
use crate::syntax::tree::{Block, Kind, Name, Reaction, Set, Statement, Trigger, Which};

/// The shared blocks of one spec.
pub(super) struct Sharing<'a, 'c> {
    states: Names,
    /// For each state, its declaration and the indexes of its blocks.
    received: Vec<(&'a Declared<'c>, Vec<usize>)>,
    /// Each with the parameters that only some of its states have.
    blocks: Vec<(&'a Block, Rc<FxHashSet<Cow<'c, str>>>)>,
    inputs: FxHashSet<Cow<'c, str>>,
}

impl<'a, 'c> Sharing<'a, 'c> {
    pub fn new(
        states: impl Iterator<Item = &'a Declared<'c>>,
        inputs: impl Iterator<Item = Name>,
        evaluator: &Evaluator<'_, 'c>,
    ) -> Self {
        let (mut names, mut received) = (Names::default(), Vec::new());
        for (declared, member) in states.flat_map(|it| it.members.iter().map(move |member| (it, member))) {
            if names.declare(&evaluator.context.text(member.name), member.name.span).is_ok() {
                received.push((declared, Vec::new()));
            }
        }
        let inputs = inputs.map(|name| evaluator.context.text(name)).collect();
        Self { states: names, received, blocks: Vec::new(), inputs }
    }

    pub fn add(
        &mut self,
        (header, set, body): (Span, &Set, &'a Block),
        families: &Families,
        evaluator: &mut Evaluator<'_, 'c>,
    ) -> Result<(), Flop> {
        let list = families.list(&set.names, evaluator)?;
        let named: Vec<_> =
            list.into_iter().map(|name| evaluator.context.resolve(&self.states, name, "state")).collect();
        let named: IdSet = named.into_iter().collect::<Option<_>>().ok_or(Flop::Reported)?;
        let states = if set.star { IdSet::all(self.states.len()).difference(&named) } else { named };
        evaluator.spend(states.len().saturating_mul(reaction::cost(body)), header)?;

        let mut having = FxHashMap::<&Cow<str>, usize>::default();
        for state in states.iter() {
            let (declared, blocks) = &mut self.received[state];
            declared.parameters.iter().for_each(|(name, _)| *having.entry(name).or_default() += 1);
            blocks.push(self.blocks.len());
        }
        let all = states.len();
        let partial = having.into_iter().filter(|&(_, count)| count < all).map(|(name, _)| name.clone()).collect();
        self.blocks.push((body, Rc::new(partial)));
        Ok(())
    }

    /// Adds the shared statements to a state's own, which are flat.
    pub fn give(
        &self,
        (state, bindings, which): (Name, &Bindings<'c>, &Which),
        flat: &mut Vec<Statement>,
        inputs: &Families,
        evaluator: &mut Evaluator<'_, 'c>,
    ) -> Result<(), Stop> {
        let name = evaluator.context.text(state);
        let blocks = self.states.id(&name).map_or(&[][..], |state| &self.received[state].1);
        if blocks.is_empty() {
            return Ok(());
        }
        let values = which.iter().filter(|_| !bindings.is_empty()).map(|which| format!(", {which}"));
        let which = Some(format!("in {}{}", shown(&name), values.collect::<String>()).into());
        let own = Own::of(flat, evaluator);
        // An `else` is for the inputs that no `on` names, so it comes last.
        for is_else in [false, true] {
            if is_else && (own.has_else || self.inputs.is_subset(&Own::of(flat, evaluator).inputs)) {
                break;
            }
            for (body, partial) in blocks.iter().map(|&block| &self.blocks[block]) {
                evaluator.partial = partial.clone();
                evaluator.enter(bindings.iter().filter(|it| !partial.contains(&it.0)).cloned().collect(), &which);
                let is_due =
                    |kind: &Kind| matches!(kind, Kind::Reaction(Reaction { trigger: Trigger::Else, .. })) == is_else;
                let statements = body.statements.iter().filter(|statement| is_due(&statement.kind));
                evaluator.reactions((statements, &which), inputs, &mut |shared, it| own.trim(shared, it), flat)?;
            }
        }
        evaluator.partial = Rc::default();
        Ok(())
    }
}

/// The slots that some statements fill.
#[derive(Default)]
struct Own<'c> {
    inputs: FxHashSet<Cow<'c, str>>,
    whens: FxHashSet<Cow<'c, str>>,
    /// The timers that have an action on entry.
    entries: FxHashSet<Cow<'c, str>>,
    has_else: bool,
    has_after: bool,
}

impl<'c> Own<'c> {
    fn of(statements: &[Statement], evaluator: &Evaluator<'_, 'c>) -> Self {
        let (mut own, text) = (Self::default(), |name: &Name| evaluator.context.text(*name));
        for statement in statements {
            let Kind::Reaction(Reaction { trigger, actions, .. }) = &statement.kind else { continue };
            match trigger {
                Trigger::On(inputs) => own.inputs.extend(inputs.iter().map(text)),
                Trigger::Else => own.has_else = true,
                Trigger::After(_) => own.has_after = true,
                Trigger::When(timer) => _ = own.whens.insert(text(timer)),
                Trigger::Entry => own.entries.extend(actions.iter().map(|action| text(&action.timer))),
            }
        }
        own
    }

    /// Takes from a shared statement what these replace, and tells whether anything is left.
    fn trim(&self, shared: &mut Reaction, evaluator: &Evaluator) -> bool {
        let is_free = |taken: &FxHashSet<Cow<str>>, name: Name| !taken.contains(&*evaluator.context.text(name));
        match &mut shared.trigger {
            Trigger::On(inputs) => {
                inputs.retain(|&input| is_free(&self.inputs, input));
                !inputs.is_empty()
            }
            Trigger::Else => !self.has_else,
            Trigger::After(_) => !self.has_after,
            Trigger::When(timer) => is_free(&self.whens, *timer),
            Trigger::Entry => {
                shared.actions = shared.actions.iter().copied().filter(|it| is_free(&self.entries, it.timer)).collect();
                !shared.actions.is_empty()
            }
        }
    }
}
