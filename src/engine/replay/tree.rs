//! The tests, replayed as far as the mutant is known.
//!
//! Each prefix whose parent is replayed is either replayed, or waits for a feature. It is tried again when that feature
//! loses a value, and every change is undone with the decision that led to it. While nothing is decided all prefixes
//! take part, since what they show then holds for good. After that only those *in focus* do.
//!
//! Conforming mutants may reach one position in several ways, so that a wait depends on an open feature for good. Once
//! the solver has [shown](Claim) that all passing mutants are then where the spec is, the replay goes on from there.
//!
//! Inputs see no clock. So a prefix cannot lead to a state if some inputs after it give other outputs than they are
//! certain to give in that state, whatever states they pass on the way.

use std::collections::VecDeque;

use smallvec::{SmallVec, smallvec};

use super::features::{Feature, Features, Value};
use super::learner::{Conflict, Learner, Lit};
use super::prefixes::{Edge, Prefixes};
use super::step::{Facts, Place, Position, Replayer, Stall, Taken};
use crate::budget::Limit;
use crate::engine::shortcut_log::Shortcut;
use crate::machine::{Event, Hop, Machine, Observation, State, Step, Time};

/// Replaying a step takes about as long as assigning so many literals.
const INPUT_WORK: u64 = 4;
const WAIT_WORK: u64 = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Unreached,
    Waiting(Feature),
    Replayed,
}

/// What is said of the position after a wait.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Claim {
    None,
    /// If the literal holds, it is not the spec's.
    Astray(Lit),
    /// It is the spec's.
    InStep,
}

#[derive(Clone)]
struct Progress {
    status: Status,
    claim: Claim,
    /// The last time that it was in focus.
    focus: u32,
    /// Where the mutant is, if the prefix is replayed. After a wait that includes its clocks.
    place: Place,
    position: Option<Box<Position>>,
}

impl Progress {
    fn new(place: Place) -> Self {
        Self { status: Status::Unreached, claim: Claim::None, focus: 0, place, position: None }
    }

    /// Whether the steps after it can be replayed.
    fn is_placed(&self) -> bool {
        self.status == Status::Replayed || self.claim == Claim::InStep
    }
}

pub(super) struct Tree {
    pub prefixes: Prefixes,
    /// For each prefix.
    progress: Vec<Progress>,
    facts: Vec<Facts>,
    /// Prefixes with this mark are in focus, and if it is zero all are.
    focus: u32,
    last_focus: u32,
    queue: VecDeque<usize>,
    /// For each feature, the prefixes that have waited for it.
    waiting: Vec<Vec<usize>>,
    /// Each change of a status, with the level at which it was made and the status before.
    changes: Vec<(usize, usize, Status)>,
    /// How much of the learner's trail has been looked at.
    seen: usize,
    before_reset: Position,
    /// Room for a step to work in.
    reasons: Vec<Lit>,
    /// Features that have come to be waited for. The owner empties this.
    pub wanted: Vec<Feature>,
}

impl Tree {
    pub fn new(spec: &Machine, features: &Features) -> Self {
        let before_reset = Position::before_reset(spec.initial, spec.timers.count + 1);
        Self {
            prefixes: Prefixes::new(spec, features),
            progress: vec![Progress::new(before_reset.place())],
            facts: vec![Facts::default()],
            focus: 0,
            last_focus: 0,
            queue: VecDeque::from([0]),
            waiting: vec![Vec::new(); features.len()],
            changes: Vec::new(),
            seen: 0,
            before_reset,
            reasons: Vec::new(),
            wanted: Vec::new(),
        }
    }

    /// As [`Prefixes::add`]. Nothing may be decided.
    pub fn add<'t>(
        &mut self,
        spec: &Machine,
        features: &Features,
        test: impl Iterator<Item = (Step, Option<&'t Observation>)>,
    ) -> Result<bool, Limit> {
        let added = self.prefixes.add(spec, features, test);
        for (node, new) in self.prefixes.nodes.iter().enumerate().skip(self.progress.len()) {
            self.progress.push(Progress::new(self.before_reset.place()));
            self.facts.push(Facts::default());
            self.queue.extend(self.progress[new.parent].is_placed().then_some(node));
        }
        added
    }

    /// Puts all prefixes in focus, or none. Nothing may be decided.
    pub fn refocus(&mut self, on_all: bool) {
        self.last_focus += 1;
        self.focus = if on_all { 0 } else { self.last_focus };
        self.wanted.clear();
    }

    /// Puts a prefix in focus, until the next call of [`Self::refocus`]. Nothing may be decided, though some literals may
    /// be assumed.
    pub fn focus_on(&mut self, mut node: usize) {
        loop {
            let parent = self.prefixes.nodes[node].parent;
            self.progress[node].focus = self.focus;
            if self.progress[node].status != Status::Replayed && self.progress[parent].is_placed() {
                self.queue.push_back(node);
            }
            if std::mem::replace(&mut node, parent) == 0 {
                return;
            }
        }
    }

    /// The waits that wait for such a feature, and that more than so many steps follow. Nothing may be decided.
    pub fn held_up_by(&self, is_such: impl Fn(Feature) -> bool, few: usize) -> Vec<usize> {
        let is_held_up = |&node: &usize| {
            let (Progress { status, claim, .. }, prefix) = (&self.progress[node], &self.prefixes.nodes[node]);
            let is_wait = matches!(prefix.edge, Edge::Wait(..));
            is_wait && *claim == Claim::None && matches!(*status, Status::Waiting(feature) if is_such(feature))
        };
        let mut sizes = vec![1; self.progress.len()];
        (1..sizes.len()).rev().for_each(|node| sizes[self.prefixes.nodes[node].parent] += sizes[node]);
        (0..sizes.len()).filter(|&node| sizes[node] > few).filter(is_held_up).collect()
    }

    /// Nothing may be decided.
    pub fn claim(&mut self, node: usize, claim: Claim) {
        let (progress, prefix) = (&mut self.progress[node], &self.prefixes.nodes[node]);
        progress.claim = claim;
        if claim == Claim::InStep && progress.status != Status::Replayed {
            let position = Position::certain(prefix.spec.clone());
            (progress.place, progress.position) = (position.place(), Some(position.into()));
            self.queue.extend(&prefix.children);
        }
    }

    fn is_in_focus(&self, node: usize) -> bool {
        self.progress[node].focus >= self.focus
    }

    /// Whether some prefix in focus waits for the feature.
    pub fn waits_for(&self, feature: Feature) -> bool {
        let waits = |&node: &usize| self.progress[node].status == Status::Waiting(feature) && self.is_in_focus(node);
        self.waiting.get(feature).is_some_and(|waiting| waiting.iter().rev().any(waits))
    }

    /// Replays one prefix that may get further than before, and says whether there was one.
    pub fn advance(&mut self, features: &Features, learner: &mut Learner) -> Result<bool, Stall> {
        let (mut last, focus) = (None, if learner.level() == 0 { 0 } else { self.focus });
        for &lit in &learner.trail()[self.seen..] {
            if let Some(feature) = learner.group_of(lit).filter(|&group| last.replace(group) != Some(group)) {
                let wakes = |it: &Progress| it.status == Status::Waiting(feature) && it.focus >= focus;
                let waiting = self.waiting.get(feature).into_iter().flatten();
                self.queue.extend(waiting.filter(|&&node| wakes(&self.progress[node])));
            }
        }
        self.seen = learner.trail().len();
        let Some(node) = self.queue.pop_front() else { return Ok(false) };
        let status = self.progress[node].status;
        if status == Status::Replayed {
            return Ok(true);
        }
        match self.replay(node, features, learner) {
            Ok(()) => {
                let children = self.prefixes.nodes[node].children.iter();
                self.queue.extend(children.filter(|&&child| self.progress[child].focus >= focus));
                self.change(node, Status::Replayed, learner.level());
            }
            Err(Stall::Open(feature)) => {
                self.wanted.push(feature);
                if status != Status::Waiting(feature) {
                    self.waiting[feature].push(node);
                    self.change(node, Status::Waiting(feature), learner.level());
                }
            }
            Err(stall) => {
                self.queue.push_front(node);
                return if matches!(stall, Stall::Again) { Ok(true) } else { Err(stall) };
            }
        }
        Ok(true)
    }

    fn replay(&mut self, node: usize, features: &Features, learner: &mut Learner) -> Result<(), Stall> {
        let parent = self.prefixes.nodes[node].parent;
        match &self.prefixes.nodes[node].edge {
            Edge::Reset => {}
            &Edge::Input(input, output) => {
                learner.work += INPUT_WORK;
                let replayer = Replayer::new(features, learner, &mut self.facts[node], &mut self.reasons);
                self.progress[node].place = replayer.input(self.progress[parent].place, input, output)?;
            }
            Edge::Wait(time, heard) => {
                let (last_wait, taken) = self.since_last_wait(parent);
                learner.work += WAIT_WORK + INPUT_WORK * taken.len() as u64;
                let start = self.progress[last_wait].position.as_deref().unwrap_or(&self.before_reset);
                let replayer = Replayer::new(features, learner, &mut self.facts[parent], &mut self.reasons);
                let from = replayer.catch_up(start, &taken)?;
                let replayer = Replayer::new(features, learner, &mut self.facts[node], &mut self.reasons);
                let to = replayer.wait(&from, *time, heard)?;
                match (self.progress[node].claim, to.is(&self.prefixes.nodes[node].spec)) {
                    (Claim::InStep, true) => return Ok(()),
                    (Claim::InStep, false) => return Err(Conflict(to.facts().collect()).into()),
                    (Claim::Astray(lit), true) if learner.holds(lit) => {
                        return Err(Conflict(to.facts().chain([lit]).collect()).into());
                    }
                    _ => self.progress[node].place = to.place(),
                }
                match &mut self.progress[node].position {
                    Some(position) => **position = to,
                    none => *none = Some(to.into()),
                }
            }
        }
        let Place { state, at } = self.progress[node].place;
        if !learner.is_certain(at) && self.is_apart(node, state, features, learner) {
            Shortcut::Apart.taken();
            return Err(Conflict(vec![at]).into());
        }
        Ok(())
    }

    /// The last wait of a replayed prefix, or else the empty prefix, and the transitions since.
    fn since_last_wait(&self, mut node: usize) -> (usize, SmallVec<[Taken; 4]>) {
        let mut taken = SmallVec::new();
        loop {
            let parent = self.prefixes.nodes[node].parent;
            let (from, to) = (self.progress[parent].place, self.progress[node].place);
            let event = match self.prefixes.nodes[node].edge {
                Edge::Wait(..) => break,
                Edge::Input(input, _) => Event::Input(input),
                Edge::Reset => Event::Entry,
            };
            taken.push(Taken { hop: Hop { from: from.state, event, to: to.state }, at: [from.at, to.at] });
            if std::mem::replace(&mut node, parent) == 0 {
                break;
            }
        }
        taken.reverse();
        (node, taken)
    }

    /// Whether some inputs give other outputs after the prefix than the state is certain to give.
    fn is_apart(&self, node: usize, state: State, features: &Features, learner: &Learner) -> bool {
        let certain = |feature| learner.chosen(feature).map(Lit::of).filter(|&lit| learner.is_certain(lit));
        let is_certain = |node: usize| learner.is_certain(self.progress[node].place.at);
        let mut todo: SmallVec<[_; 16]> = smallvec![(node, state)];
        while let Some((node, state)) = todo.pop() {
            for (input, output, child) in self.prefixes.inputs_after(node) {
                let (event, gives) = (Event::Input(input), Value::Gives(Time::ZERO, Some(output)));
                let target = features.target(state, event);
                if certain(features.label(state, event)).is_some_and(|lit| features.value(lit) != gives) {
                    return true;
                } else if self.prefixes.nodes[child].children.is_empty() {
                    continue;
                } else if let Some(Value::Goes(next)) = certain(target).map(|lit| features.value(lit)) {
                    todo.push((child, next));
                    continue;
                }
                let mut same =
                    self.waiting[target].iter().take_while(|&&it| is_certain(self.prefixes.nodes[it].parent));
                if same.any(|&other| self.prefixes.are_apart(child, other)) {
                    return true;
                }
            }
        }
        false
    }

    fn change(&mut self, node: usize, status: Status, level: usize) {
        let before = std::mem::replace(&mut self.progress[node].status, status);
        self.changes.extend((level > 0).then_some((level, node, before)));
    }

    /// Follows the learner back to a level at which nothing was left to replay. Its trail is as it was then, but for
    /// so many literals at the end.
    pub fn back(&mut self, learner: &Learner, news: usize) {
        while let Some((_, node, before)) = self.changes.pop_if(|change| change.0 > learner.level()) {
            if let Status::Waiting(feature) = std::mem::replace(&mut self.progress[node].status, before) {
                self.waiting[feature].pop();
            }
            if let Status::Waiting(feature) = before {
                self.wanted.push(feature);
            }
        }
        self.queue.clear();
        self.seen = learner.trail().len() - news;
    }
}
