//! The rules of a `faults` block, each turned into [`Grant`]s.

use std::collections::BTreeMap;

use super::Names;
use super::context::{Context, Quota};
use super::delta::Delta;
use super::grant::{Deviation, Effect, Grant, NewTimes, Outcomes, Outputs};
use super::response::Response;
use super::scope::{Scope, empty_output};
use super::sites::Sites;
use super::tolerance::of_a_mutant;
use crate::diagnostic::Stop;
use crate::machine::{Expiry, IdSet, State};
use crate::source::Span;
use crate::syntax::tree::{Block, Change, FaultRule, Kind, Mishap, Name, Set, Slots, Statement, Times, Trigger};

pub(super) struct Rules<'a, 'c> {
    pub scope: &'a mut Scope,
    /// With the extra states.
    pub states: &'a Names,
    pub context: &'a mut Context<'c>,
}

impl Rules<'_, '_> {
    pub fn rule(&mut self, span: Span, rule: &FaultRule) -> Result<Vec<Grant>, Stop> {
        let outcomes =
            |sites, outputs, targets| Grant { span, sites, effect: Effect::Outcomes(Outcomes { outputs, targets }) };
        let timeouts = |states, times, targets| {
            let effect = Effect::Timeouts(times, Outcomes { outputs: None, targets });
            Grant { span, sites: Sites::timeouts(states), effect }
        };
        Ok(match rule {
            FaultRule::Output { slots, to } => vec![outcomes(self.sites(slots)?, Some(self.outputs(to, slots)?), None)],
            FaultRule::Transfer { slots, to } => vec![outcomes(self.sites(slots)?, None, Some(self.states(to)?))],
            FaultRule::Chaos { slots, timeouts: list } => {
                let (sites, targets) = (self.sites(slots)?, Some(IdSet::all(self.states.len())));
                let mut grants = vec![outcomes(sites.clone(), Some(self.outputs(&None, slots)?), targets.clone())];
                if let Some(list) = list {
                    let times = self.scope.clock.timeouts(list, self.context)?;
                    grants.push(timeouts(sites.states, NewTimes { times, deltas: base_time(), never: true }, targets));
                }
                grants
            }
            FaultRule::Timeout { states, change, targets } => {
                let (states, times) = (self.states(states)?, self.times(change, "timeout")?);
                vec![timeouts(states, times, targets.is_some().then(|| self.states(targets)).transpose()?)]
            }
            FaultRule::Timer { timers, slots, mishap } => {
                let (timers, sites) = (self.timers(timers)?, self.sites(slots)?);
                let deviation = match mishap {
                    Mishap::Time(change) => Deviation::Retimed(self.times(change, "timer")?),
                    Mishap::Missed => Deviation::Missed,
                    Mishap::Restarted => {
                        Deviation::Restarted(self.scope.declared_timers.iter().filter_map(|it| it.usual_time).collect())
                    }
                    Mishap::Stopped => Deviation::Stopped,
                    Mishap::Lingers => return self.lingers(span, &timers, &sites.states),
                };
                vec![Grant { span, sites, effect: Effect::Actions(timers, deviation) }]
            }
        })
    }

    /// For each timer and each output of its `when`s, one grant for those that leave their state and one for the rest.
    fn lingers(&mut self, span: Span, timers: &IdSet, states: &IdSet) -> Result<Vec<Grant>, Stop> {
        let Some(spec) = &self.scope.machine else { return Ok(Vec::new()) };
        let mut grants = Vec::new();
        for timer in timers.iter() {
            self.context.spend(Quota::Work, spec.states(), span)?;
            let mut kinds = BTreeMap::<_, Vec<State>>::new();
            for state in 0..spec.states() {
                let Some(Expiry { output, target }) = spec.timers.when(state, timer) else { continue };
                kinds.entry((output, target != state)).or_default().push(target);
            }
            /// The steps that keeping a grant counts as, so that a few short rules cannot fill the memory.
            const KEEPING: usize = 32;
            self.context.spend(Quota::Work, kinds.len().saturating_mul(KEEPING + states.runs()), span)?;
            let whens = IdSet::one(timer);
            let sites = Sites { states: states.clone(), whens, base_has_when: Some(false), ..Sites::default() };
            grants.extend(kinds.into_iter().map(|((output, leaves), targets)| {
                let (outputs, targets) = (Some(Outputs::only(output)), leaves.then(|| targets.into_iter().collect()));
                Grant { span, sites: sites.clone(), effect: Effect::Outcomes(Outcomes { outputs, targets }) }
            }));
        }
        Ok(grants)
    }

    /// A `state` block: one grant for each statement, and one for each action.
    pub fn state(&mut self, name: Option<Name>, body: &Block) -> Result<Vec<Grant>, Stop> {
        let state = name.and_then(|name| self.context.resolve(self.states, name, "state"));
        let (mut grants, mut named, mut otherwise) = (Vec::new(), Vec::new(), Vec::new());
        for &Statement { span, ref kind } in &body.statements {
            self.context.log.tick()?;
            let Kind::Reaction(reaction) = kind else { continue };
            let Response { output, target, actions } =
                Response::read(reaction, state, Some(self.states), self.scope, self.context)?;
            let outcomes =
                Outcomes { outputs: Some(Outputs::only(output)), targets: Some(target.into_iter().collect()) };
            let mut sites = Sites { states: state.into_iter().collect(), ..Sites::default() };
            let mut times = None;
            match reaction.trigger {
                Trigger::On(ref inputs) => {
                    sites.inputs = listed(inputs, self.context, |name, context| self.scope.input(name, context))?;
                    named.extend(sites.inputs.iter());
                }
                Trigger::Else => otherwise.extend(grants.len()..=grants.len() + actions.len()),
                Trigger::After(time) => {
                    let after = time.and_then(|time| self.scope.clock.timeout(time, self.context));
                    times = Some(NewTimes { times: Vec::from_iter(after), deltas: Vec::new(), never: time.is_none() });
                    sites.after = true;
                    reaction.tolerance.iter().for_each(|written| self.context.log.add(of_a_mutant(written)));
                }
                Trigger::When(name) => sites.whens = self.scope.awaited(name, self.context).into_iter().collect(),
                Trigger::Entry => sites.entry = true,
            }
            let effect = match times {
                Some(times) => Effect::Timeouts(times, outcomes),
                None => Effect::Outcomes(outcomes),
            };
            let acts = actions.iter().map(|act| Effect::Actions(IdSet::one(act.timer), Deviation::Exactly(act.action)));
            grants.extend([effect].into_iter().chain(acts).map(|effect| Grant { span, sites: sites.clone(), effect }));
        }
        let rest = IdSet::all(self.scope.inputs.len()).difference(&named.into_iter().collect());
        for index in otherwise {
            self.context.spend(Quota::Work, rest.runs(), grants[index].span)?;
            grants[index].sites.inputs.clone_from(&rest);
        }
        Ok(grants)
    }

    fn states(&mut self, written: &Option<Set>) -> Result<IdSet, Stop> {
        set(written, self.states, "state", self.context)
    }

    fn timers(&mut self, set: &Set) -> Result<IdSet, Stop> {
        let named = listed(&set.names, self.context, |name, context| self.scope.timer(name, context))?;
        Ok(chosen(set, named, &self.scope.timers))
    }

    fn sites(&mut self, Slots { states, inputs, whens, giving }: &Slots) -> Result<Sites, Stop> {
        let (states, everything) = (self.states(states)?, inputs.is_none() && whens.is_none());
        let unnamed = |names: &Names| IdSet::all(if everything { names.len() } else { 0 });
        let inputs = inputs.as_ref().map(|set| members(set, &self.scope.inputs, "input", self.context)).transpose()?;
        let whens = whens.as_ref().map(|set| self.timers(set)).transpose()?;
        let inputs = inputs.unwrap_or_else(|| unnamed(&self.scope.inputs));
        let whens = whens.unwrap_or_else(|| unnamed(&self.scope.timers));
        let giving =
            giving.as_ref().map(|set| members(set, &self.scope.outputs, "output", self.context)).transpose()?;
        Ok(Sites { states, entry: everything, inputs, whens, after: everything, giving, base_has_when: Some(true) })
    }

    /// The outputs after a rule's `to`. A `*` includes none at all.
    fn outputs(&mut self, to: &Option<Set>, slots: &Slots) -> Result<Outputs, Stop> {
        let of_inputs = set(to, &self.scope.outputs, "output", self.context)?;
        let named = to.as_ref().filter(|set| !set.star);
        if let Some(set) = named {
            of_inputs.iter().for_each(|output| self.scope.used_outputs[output] = true);
            let empty = set.names.iter().find(|&&name| self.context.text(name).is_empty());
            if let Some(&name) = empty.filter(|_| slots.whens.is_some() && slots.inputs.is_none()) {
                self.context.log.add(empty_output(name));
            }
        }
        let of_expiries = of_inputs.difference(&self.scope.outputs.id("").into_iter().collect());
        Ok(Outputs { of_inputs, of_expiries, silent: named.is_none() })
    }

    /// `what` is "timeout" or "timer".
    fn times(&mut self, change: &Change, what: &str) -> Result<NewTimes, Stop> {
        let (clock, none) = (&mut self.scope.clock, NewTimes::default());
        Ok(match change {
            Change::To(list) => {
                let never = list.iter().any(|entry| matches!(entry, Times::Never));
                NewTimes { times: clock.timeouts(list, self.context)?, never, ..none }
            }
            Change::Shift(list) => NewTimes { deltas: clock.deltas(list, what, self.context)?, ..none },
            Change::Keep => NewTimes { deltas: base_time(), ..none },
        })
    }
}

fn base_time() -> Vec<Delta> {
    vec![Delta::By(0)]
}

/// A set that is left out holds everything.
fn set(written: &Option<Set>, names: &Names, what: &str, context: &mut Context) -> Result<IdSet, Stop> {
    written.as_ref().map_or(Ok(IdSet::all(names.len())), |set| members(set, names, what, context))
}

fn members(set: &Set, names: &Names, what: &str, context: &mut Context) -> Result<IdSet, Stop> {
    let named = listed(&set.names, context, |name, context| context.resolve(names, name, what))?;
    Ok(chosen(set, named, names))
}

/// The members of a set, given those that it names.
fn chosen(set: &Set, named: IdSet, names: &Names) -> IdSet {
    if set.star { IdSet::all(names.len()).difference(&named) } else { named }
}

fn listed(
    list: &[Name],
    context: &mut Context,
    mut resolve: impl FnMut(Name, &mut Context) -> Option<usize>,
) -> Result<IdSet, Stop> {
    list.iter().filter_map(|&name| context.log.tick().map(|()| resolve(name, context)).transpose()).collect()
}
