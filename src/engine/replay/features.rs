//! A fault domain as *features*, each with its values, so that products of choices are never expanded.
//!
//! A statement has a feature for its *label* (its output; for `after` also its time; or that it is absent), one for its
//! target, and one for each timer's action. A clause for each label lists the targets that go with it. Feature `f` is
//! group `f` of the learner.

use std::ops::Range;

use super::learner::{Learner, Lit};
use crate::budget::Limit;
use crate::machine::{
    Action, Choices, Event, Expiry, Fault, IdSet, Input, Machine, MutationMachine, Output, State, Tables, Time,
    Timeout, Timer, Transition,
};

pub(super) type Feature = usize;

/// The most values that all features may have together. Each takes about 130 bytes.
const MAX_VALUES: usize = 6_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Value {
    /// No `when`, or `after never`.
    Absent,
    /// The time is that of an `after`, and otherwise zero.
    Gives(Time, Option<Output>),
    Goes(State),
    Does(Action),
    /// Which part of a [partition](super::roles) a state is in.
    Part(usize),
}

pub(super) struct Features {
    pub states: usize,
    pub inputs: usize,
    pub timers: usize,
    variables: Vec<Range<usize>>,
    /// For each feature, the variable that the search tries first.
    likely: Vec<usize>,
    /// For each variable up to the last feature's.
    values: Vec<Value>,
}

/// Each label of a statement with the targets that go with it.
pub(super) fn labels(domain: &MutationMachine, state: State, event: Event) -> Vec<(Value, IdSet)> {
    let giving = |choices: &Choices| -> Vec<_> {
        let each = choices.blocks().iter().flat_map(|block| block.outputs.iter().map(move |output| (output, block)));
        each.map(|(output, block)| (Value::Gives(Time::ZERO, Some(output)), block.targets.clone())).collect()
    };
    let (absent, mut labels) = match event {
        Event::Entry => (true, Vec::new()),
        Event::Input(input) => (false, giving(&domain.choices[domain.spec.slot(state, input)])),
        Event::When(timer) => {
            let choices = &domain.whens[domain.base_timers.when_slot(state, timer)];
            let silent = (!choices.silent.is_empty()).then(|| (Value::Gives(Time::ZERO, None), choices.silent.clone()));
            (choices.absent, silent.into_iter().chain(giving(&choices.giving)).collect())
        }
        Event::After => {
            let finite = domain.timeouts[state].giving();
            (
                domain.timeouts[state].never,
                finite.map(|(time, out, to)| (Value::Gives(time, out), to.clone())).collect(),
            )
        }
    };
    labels.extend(absent.then(|| (Value::Absent, IdSet::default())));
    labels.sort_by_key(|label| label.0);
    labels
}

/// The label and the target of a machine's statement.
fn statement(machine: &Machine, state: State, event: Event) -> (Value, State) {
    let time = machine.timeouts[state].filter(|_| event == Event::After).map_or(Time::ZERO, |timeout| timeout.after);
    let outcome = machine.outcome(state, event).filter(|_| event != Event::Entry);
    outcome.map_or((Value::Absent, state), |(output, target)| (Value::Gives(time, output), target))
}

impl Features {
    /// The features of a domain, and the clauses that tie labels to targets.
    pub fn new(domain: &MutationMachine, learner: &mut Learner) -> Result<(Self, Vec<Vec<Lit>>), Limit> {
        let (states, inputs, timers) = (domain.states(), domain.spec.inputs, domain.spec.timers.count);
        let mut features =
            Self { states, inputs, timers, variables: Vec::new(), likely: Vec::new(), values: Vec::new() };
        let (base, mut clauses) = (domain.base_mutant(), Vec::new());
        for (state, event) in (0..states).flat_map(|state| base.events().map(move |event| (state, event))) {
            let (labels, likely) = (labels(domain, state, event), statement(&base, state, event));
            let mut targets = labels.iter().fold(IdSet::default(), |all, label| all.union(&label.1));
            if targets.is_empty() {
                targets = IdSet::one(state);
            }
            let label = features.add(learner, labels.iter().map(|label| label.0).collect(), likely.0)?;
            let target = features.add(learner, targets.iter().map(Value::Goes).collect(), Value::Goes(likely.1))?;
            for (value, allowed) in labels.iter().filter(|label| !label.1.is_empty() && label.1 != targets) {
                let goes = allowed.iter().map(|state| features.is(target, Value::Goes(state)));
                clauses.push(goes.chain([!features.is(label, *value)]).collect());
            }
            for timer in 0..timers {
                let actions = domain.actions[base.timers.action_slot(state, event, timer)].iter().map(Value::Does);
                features.add(learner, actions.collect(), Value::Does(base.timers.action(state, event, timer)))?;
            }
        }
        Ok((features, clauses))
    }

    /// Adds a feature. Its values are sorted.
    pub fn add(&mut self, learner: &mut Learner, values: Vec<Value>, likely: Value) -> Result<Feature, Limit> {
        if learner.variables() + values.len() > MAX_VALUES {
            return Err(Limit::Memory);
        }
        let variables = learner.add_group(values.len());
        self.likely.push(variables.start + values.binary_search(&likely).unwrap_or(0));
        self.values.resize(variables.start, Value::Absent);
        self.values.extend(values);
        self.variables.push(variables);
        Ok(self.variables.len() - 1)
    }

    pub fn len(&self) -> usize {
        self.variables.len()
    }

    /// The features of one state.
    pub fn of_state(&self, state: State) -> Range<Feature> {
        self.label(state, Event::Entry)..self.label(state + 1, Event::Entry)
    }

    pub fn label(&self, state: State, event: Event) -> Feature {
        (state * (self.inputs + self.timers + 2) + event.index(self.inputs, self.timers)) * (self.timers + 2)
    }

    pub fn target(&self, state: State, event: Event) -> Feature {
        self.label(state, event) + 1
    }

    /// The site that a feature belongs to.
    pub fn site(&self, feature: Feature) -> (State, Event) {
        let (site, sites) = (feature / (self.timers + 2), self.inputs + self.timers + 2);
        (site / sites, Event::all(self.inputs, self.timers).nth(site % sites).expect("it is one of them"))
    }

    /// The number of the site that a feature belongs to.
    pub fn site_of(&self, feature: Feature) -> usize {
        feature / (self.timers + 2)
    }

    pub fn is_label(&self, feature: Feature) -> bool {
        feature.is_multiple_of(self.timers + 2)
    }

    pub fn is_target(&self, feature: Feature) -> bool {
        feature % (self.timers + 2) == 1
    }

    pub fn action(&self, state: State, event: Event, timer: Timer) -> Feature {
        self.label(state, event) + 2 + timer
    }

    /// Each value of a feature, with the literal that says that the feature has it.
    pub fn values(&self, feature: Feature) -> impl Iterator<Item = (Value, Lit)> + Clone + '_ {
        self.variables[feature].clone().map(|variable| (self.values[variable], Lit::of(variable)))
    }

    pub fn value(&self, lit: Lit) -> Value {
        self.values[lit.variable()]
    }

    pub fn is(&self, feature: Feature, value: Value) -> Lit {
        let (variables, likely) = (self.variables[feature].clone(), self.likely[feature]);
        if self.values[likely] == value {
            return Lit::of(likely);
        }
        self.values[variables.clone()].binary_search(&value).map_or(!Lit::TRUE, |at| Lit::of(variables.start + at))
    }

    /// The value to try first, of those that are not ruled out.
    pub fn guess(&self, feature: Feature, learner: &Learner) -> Lit {
        let mut all = [self.likely[feature]].into_iter().chain(self.variables[feature].clone()).map(Lit::of);
        all.find(|&lit| !learner.holds(!lit)).expect("a feature without a value is a conflict")
    }
}

/// A mutant with a value for every feature.
#[derive(Clone, Copy)]
pub(super) struct Whole<'a> {
    pub features: &'a Features,
    pub values: &'a [Lit],
}

impl Whole<'_> {
    fn value(self, feature: Feature) -> Value {
        self.features.value(self.values[feature])
    }

    fn statement(self, state: State, event: Event) -> Option<Timeout> {
        let label = self.features.label(state, event);
        match (self.value(label), self.value(label + 1)) {
            (Value::Gives(after, output), Value::Goes(target)) => Some(Timeout { after, output, target }),
            _ => None,
        }
    }

    /// For each site, whether it differs from the base mutant's. What a state waits for counts for its `entry` too.
    pub fn changed_sites(self) -> Vec<bool> {
        let (features, all) = (self.features, self.features.label(self.features.states, Event::Entry));
        let mut is_changed = vec![false; features.site_of(all)];
        for feature in (0..all).filter(|&it| self.values[it].variable() != features.likely[it]) {
            let (state, event) = features.site(feature);
            is_changed[features.site_of(feature)] = true;
            if !matches!(event, Event::Input(_)) && feature == features.label(state, event) {
                is_changed[features.site_of(features.label(state, Event::Entry))] = true;
            }
        }
        is_changed
    }

    /// `like` is any mutant.
    pub fn machine(self, like: &Machine) -> Machine {
        let mut machine = like.clone();
        for slot in (0..like.states()).flat_map(|state| Fault::all_in(like, state)) {
            slot.as_in(self).apply(&mut machine);
        }
        machine
    }
}

impl Tables for Whole<'_> {
    fn timer_count(&self) -> usize {
        self.features.timers
    }

    fn on(&self, state: State, input: Input) -> Transition {
        let statement = self.statement(state, Event::Input(input));
        let whole = |Timeout { output, target, .. }| Some(Transition { output: output?, target });
        statement.and_then(whole).expect("an input has an output")
    }

    fn after(&self, state: State) -> Option<Timeout> {
        self.statement(state, Event::After)
    }

    fn when(&self, state: State, timer: Timer) -> Option<Expiry> {
        self.statement(state, Event::When(timer)).map(|Timeout { output, target, .. }| Expiry { output, target })
    }

    fn action(&self, state: State, event: Event, timer: Timer) -> Action {
        let Value::Does(action) = self.value(self.features.action(state, event, timer)) else {
            unreachable!("it is one")
        };
        action
    }
}
