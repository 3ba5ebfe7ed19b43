//! What a mutant does, where only some values of its features are ruled out.
//!
//! An answer comes with literals that hold, and is the answer of every mutant in which they do. It uses as few features
//! as it can, so that those which make no difference are never asked about: nothing else matters to a timer that the
//! target has no `when` for, and a timer that is off stays off unless something starts it.

use super::features::{Feature, Features, Value};
use super::learner::{Learner, Lit};
use crate::machine::{Action, Clock, Event, Hop, Output, State, Time};

/// What has to be known before there is an answer.
#[derive(Clone, Copy, Debug)]
pub(super) struct Open {
    pub feature: Feature,
    /// If it is enough to know this of the feature.
    pub whether: Option<Lit>,
}

pub(super) trait Knowledge {
    fn holds(&self, lit: Lit) -> bool;
    /// The literal of the feature's value, if only one is left.
    fn value(&self, feature: Feature) -> Option<Lit>;
}

impl Knowledge for Learner {
    fn holds(&self, lit: Lit) -> bool {
        self.holds(lit)
    }

    fn value(&self, feature: Feature) -> Option<Lit> {
        self.chosen(feature).map(Lit::of)
    }
}

pub(super) struct Partial<'a, K> {
    pub features: &'a Features,
    pub known: &'a K,
    /// Where the literals that answers rest on are put.
    pub reasons: &'a mut Vec<Lit>,
}

impl<K: Knowledge> Partial<'_, K> {
    pub fn value(&mut self, feature: Feature) -> Result<Value, Open> {
        let lit = self.known.value(feature).ok_or(Open { feature, whether: None })?;
        self.reasons.push(lit);
        Ok(self.features.value(lit))
    }

    pub fn target(&mut self, state: State, event: Event) -> Result<State, Open> {
        let Value::Goes(target) = self.value(self.features.target(state, event))? else {
            unreachable!("it is a target")
        };
        Ok(target)
    }

    /// The time and the output of a statement, unless it is absent.
    pub fn label(&mut self, state: State, event: Event) -> Result<Option<(Time, Option<Output>)>, Open> {
        Ok(match self.value(self.features.label(state, event))? {
            Value::Gives(time, output) => Some((time, output)),
            _ => None,
        })
    }

    /// Whether none of these features can start its timer.
    fn never_starts(&mut self, sites: &[Feature]) -> bool {
        let values = sites.iter().flat_map(|&feature| self.features.values(feature));
        let starts = values.filter(|value| matches!(value.0, Value::Does(Action::Start(_)))).map(|value| !value.1);
        let never = starts.clone().all(|lit| self.known.holds(lit));
        self.reasons.extend(starts.filter(|_| never));
        never
    }

    /// As [`Behaviour::effect`](crate::machine::Behaviour::effect).
    pub fn effect(&mut self, hop: Hop, clock: Clock, is_running: bool) -> Result<Action, Open> {
        let features = self.features;
        if clock == features.timers {
            let idle = |label: Option<(Time, _)>| label.map_or(Action::Stop, |(time, _)| Action::Start(time));
            return if hop.restarts_idle() { self.label(hop.to, Event::After).map(idle) } else { Ok(Action::Leave) };
        }
        let when = features.label(hop.to, Event::When(clock));
        let sites = [features.action(hop.to, Event::Entry, clock), features.action(hop.from, hop.event, clock)];
        let (sites, absent) = (&sites[usize::from(!hop.enters())..], features.is(when, Value::Absent));
        if !is_running && self.never_starts(sites) {
            return Ok(Action::Leave);
        } else if self.known.holds(absent) {
            self.reasons.push(absent);
            return Ok(Action::Stop);
        } else if !self.known.holds(!absent) {
            return Err(Open { feature: when, whether: Some(absent) });
        }
        self.reasons.push(!absent);
        for &site in sites {
            if let Value::Does(action @ (Action::Stop | Action::Start(_))) = self.value(site)? {
                return Ok(action);
            }
        }
        Ok(Action::Leave)
    }
}
