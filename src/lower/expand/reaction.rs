//! The statements of a state, as one member has them.

use super::evaluator::{Evaluator, Flop, settled};
use super::families::Families;
use crate::diagnostic::Stop;
use crate::syntax::tree::{Action, Block, Guess, Kind, Reaction, Statement, Tolerance, Trigger, Verb, Which};

/// The steps that one copy of a block costs.
pub(super) fn cost(body: &Block) -> usize {
    1 + body.statements.iter().map(|statement| 4 + statement.span.range().len() / 8).sum::<usize>()
}

/// What is left of a statement once others have replaced parts of it. It gives `false` if that is nothing.
pub(super) type Trim<'t> = &'t mut dyn FnMut(&mut Reaction, &Evaluator) -> bool;

impl Evaluator<'_, '_> {
    /// Adds the flat form of some statements. Of one that is dropped, no more is worked out than shows that it is.
    pub(super) fn reactions<'s>(
        &mut self,
        (statements, which): (impl Iterator<Item = &'s Statement>, &Which),
        inputs: &Families,
        trim: Trim,
        flat: &mut Vec<Statement>,
    ) -> Result<(), Stop> {
        for &Statement { span, ref kind } in statements {
            self.context.log.tick()?;
            let kind = match kind {
                Kind::Reaction(written) => match settled(self.reaction(written, which, inputs, trim))? {
                    Some(reaction) => reaction.map(Kind::Reaction),
                    None if matches!(written.trigger, Trigger::On(_) | Trigger::Else) => {
                        Some(Kind::Broken(Guess::Transition))
                    }
                    None => Some(Kind::Broken(Guess::Use)),
                },
                Kind::Broken(guess) => Some(Kind::Broken(*guess)),
                _ => None,
            };
            flat.extend(kind.map(|kind| Statement { span, kind }));
        }
        Ok(())
    }

    fn reaction(
        &mut self,
        written: &Reaction,
        which: &Which,
        inputs: &Families,
        trim: Trim,
    ) -> Result<Option<Reaction>, Flop> {
        if !written.condition.map_or(Ok(true), |condition| self.holds(condition))? {
            return Ok(None);
        }
        let trigger = match written.trigger {
            Trigger::On(ref list) => Trigger::On(inputs.list(list, self)?),
            ref other => other.clone(),
        };
        let (actions, which) = (written.actions.clone(), which.clone());
        let mut flat = Reaction { trigger, actions, which, tolerance: None, condition: None, ..*written };
        if !trim(&mut flat, self) || matches!(&flat.trigger, Trigger::On(names) if names.is_empty()) {
            return Ok(None);
        }
        if let Trigger::After(Some(time)) = &mut flat.trigger {
            *time = self.time(*time)?;
        }
        for name in flat.output.iter_mut().chain(&mut flat.target) {
            *name = self.member(*name)?;
        }
        for Action { verb, .. } in &mut flat.actions {
            if let Verb::Start(Some(time)) = verb {
                *time = self.time(*time)?;
            }
        }
        flat.tolerance = written.tolerance.clone();
        flat.tolerance.iter_mut().try_for_each(|tolerance| self.tolerance(tolerance))?;
        Ok(Some(flat))
    }

    pub(super) fn tolerance(&mut self, Tolerance { first, second, .. }: &mut Tolerance) -> Result<(), Flop> {
        for amount in [first].into_iter().chain(second) {
            *amount = self.signed(*amount)?;
        }
        Ok(())
    }
}
