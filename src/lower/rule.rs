//! The rules of a `faults` block, each turned into [`Grant`]s.

use super::Names;
use super::context::{Context, Quota};
use super::delta::Delta;
use super::grant::{Effect, Grant};
use super::spec::Scope;
use crate::diagnostic::Stop;
use crate::machine::{IdSet, State};
use crate::source::Span;
use crate::syntax::tree::{Block, Change, FaultRule, Kind, Name, Reaction, Set, Slots, Statement, Times, Trigger};

pub(super) struct Rules<'a, 'c> {
    pub scope: &'a mut Scope,
    /// With the extra states.
    pub states: &'a Names,
    pub context: &'a mut Context<'c>,
}

impl Rules<'_, '_> {
    pub fn rule(&mut self, span: Span, rule: &FaultRule) -> Result<Vec<Grant>, Stop> {
        let base_time = || vec![Delta::By(0)];
        Ok(match rule {
            FaultRule::Output { slots, to } => {
                let outputs = set(to, &self.scope.outputs, "output", self.context)?;
                if to.as_ref().is_some_and(|set| !set.star) {
                    outputs.iter().for_each(|output| self.scope.used_outputs[output] = true);
                }
                vec![self.slots(span, slots, Some(outputs), None)?]
            }
            FaultRule::Transfer { slots, to } => {
                let targets = self.states(to)?;
                vec![self.slots(span, slots, None, Some(targets))?]
            }
            FaultRule::Chaos { slots, timeouts } => {
                let (outputs, targets) = (IdSet::all(self.scope.outputs.len()), IdSet::all(self.states.len()));
                let mut grants = vec![self.slots(span, slots, Some(outputs), Some(targets))?];
                if let Some(list) = timeouts {
                    let times = self.scope.clock.timeouts(list, self.context)?;
                    let effect = Effect::Timeouts { times, deltas: base_time(), never: true };
                    grants.push(Grant { effect, ..grants[0].clone() });
                }
                grants
            }
            FaultRule::Timer { .. } => Vec::new(),
            FaultRule::Timeout { states, change, targets } => {
                let states = self.states(states)?;
                let (times, deltas, never) = match change {
                    Change::To(list) => {
                        let never = list.iter().any(|entry| matches!(entry, Times::Never));
                        (self.scope.clock.timeouts(list, self.context)?, Vec::new(), never)
                    }
                    Change::Shift(list) => (Vec::new(), self.scope.clock.deltas(list, self.context)?, false),
                    Change::Keep => (Vec::new(), base_time(), false),
                };
                let targets = targets.is_some().then(|| self.states(targets)).transpose()?;
                vec![Grant { span, states, targets, effect: Effect::Timeouts { times, deltas, never } }]
            }
        })
    }

    /// A `state` block: one grant for each statement.
    pub fn state(&mut self, name: Option<Name>, body: &Block) -> Result<Vec<Grant>, Stop> {
        let state = name.and_then(|name| self.context.resolve(self.states, name, "state"));
        let (mut grants, mut named, mut otherwise) = (Vec::new(), Vec::new(), Vec::new());
        for &Statement { span, ref kind } in &body.statements {
            self.context.log.tick()?;
            let (target, effect) = match kind {
                Kind::Reaction(Reaction {
                    trigger: trigger @ (Trigger::On(_) | Trigger::Else),
                    output: Some(output),
                    target,
                    ..
                }) => {
                    let inputs = if let Trigger::On(inputs) = trigger { Some(&inputs[..]) } else { None };
                    otherwise.extend(inputs.is_none().then_some(grants.len()));
                    let inputs = listed(inputs.unwrap_or_default(), &self.scope.inputs, "input", self.context)?;
                    named.extend(inputs.iter());
                    let outputs = Some(self.scope.output(*output, self.context).into_iter().collect());
                    (target, Effect::Inputs { inputs, giving: None, outputs })
                }
                Kind::Reaction(Reaction { trigger: Trigger::After(time), target, .. }) => {
                    let times =
                        time.and_then(|time| self.scope.clock.timeout(time, self.context)).into_iter().collect();
                    (target, Effect::Timeouts { times, deltas: Vec::new(), never: time.is_none() })
                }
                _ => continue,
            };
            let target: Option<State> = target.map_or(state, |name| self.context.resolve(self.states, name, "state"));
            let (states, targets) = (state.into_iter().collect(), Some(target.into_iter().collect()));
            grants.push(Grant { span, states, targets, effect });
        }
        let rest = IdSet::all(self.scope.inputs.len()).difference(&named.into_iter().collect());
        for index in otherwise {
            self.context.spend(Quota::Work, rest.runs(), grants[index].span)?;
            if let Effect::Inputs { inputs, .. } = &mut grants[index].effect {
                inputs.clone_from(&rest);
            }
        }
        Ok(grants)
    }

    fn states(&mut self, written: &Option<Set>) -> Result<IdSet, Stop> {
        set(written, self.states, "state", self.context)
    }

    fn slots(
        &mut self,
        span: Span,
        slots: &Slots,
        outputs: Option<IdSet>,
        targets: Option<IdSet>,
    ) -> Result<Grant, Stop> {
        let states = self.states(&slots.states)?;
        let inputs = set(&slots.inputs, &self.scope.inputs, "input", self.context)?;
        let giving = set(&slots.giving, &self.scope.outputs, "output", self.context)?;
        let effect = Effect::Inputs { inputs, giving: slots.giving.is_some().then_some(giving), outputs };
        Ok(Grant { span, states, targets, effect })
    }
}

/// A set that is left out holds everything.
fn set(written: &Option<Set>, names: &Names, what: &str, context: &mut Context) -> Result<IdSet, Stop> {
    let all = IdSet::all(names.len());
    let Some(set) = written else { return Ok(all) };
    let named = listed(&set.names, names, what, context)?;
    Ok(if set.star { all.difference(&named) } else { named })
}

fn listed(list: &[Name], names: &Names, what: &str, context: &mut Context) -> Result<IdSet, Stop> {
    list.iter()
        .filter_map(|&name| context.log.tick().map(|()| context.resolve(names, name, what)).transpose())
        .collect()
}
