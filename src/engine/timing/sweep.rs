//! The windows of a test, for mutants whose timers run on across inputs.
//!
//! Soundness. Every deadline is the time of some move, its *anchor*, plus a constant. A mutant's run depends on the
//! times only through comparisons: of a deadline with a move, and of the first deadline with the others. We follow all
//! mutants at once through time. For each state and each number of outputs given in this wait, we keep for each clock
//! every deadline that it may have. That forgets which deadlines go together, and lets a slot take another choice each
//! time, so it holds every mutant that has shown the given outputs, and more. Each comparison that one of them may make
//! becomes a [bound](super::bounds). Under any times that keep the bounds, a mutant so runs as it does under these, up
//! to and with the first move at which it shows something else.

use std::collections::BTreeMap;

use super::bounds::{Bounds, signed};
use crate::machine::{Action, Clock, Event, Hop, IdSet, Input, MutationMachine, OFF, Output, State, Time};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Deadline {
    at: Time,
    anchor: usize,
}

const STOPPED: Deadline = Deadline { at: OFF, anchor: 0 };

/// For each clock, the deadlines that it may have, ascending. None of these lists is empty.
type Clocks = Vec<Vec<Deadline>>;

#[derive(Clone)]
pub(super) struct Sweep<'a> {
    domain: &'a MutationMachine,
    /// Of the moves so far. The first is the reset.
    times: Vec<Time>,
    /// By the outputs that were given in this wait, and the state.
    places: BTreeMap<(usize, State), Clocks>,
    /// Whether a mutant may have given an output since the move before the last.
    pub may_have_spoken: bool,
    work_left: usize,
}

impl<'a> Sweep<'a> {
    /// Just after a reset at time 0.
    pub fn new(domain: &'a MutationMachine, max_work: usize) -> Self {
        let (times, initial) = (vec![Time::ZERO], domain.spec.initial);
        let mut sweep = Self { domain, times, places: BTreeMap::new(), may_have_spoken: false, work_left: max_work };
        let idle = vec![vec![STOPPED]; domain.spec.timers.count + 1];
        let now = Deadline { at: Time::ZERO, anchor: 0 };
        sweep.enter(0, Hop { from: initial, event: Event::Entry, to: initial }, &idle, &[now]);
        sweep
    }

    /// Whether no mutant shows what was given.
    pub fn is_empty(&self) -> bool {
        self.places.is_empty()
    }

    /// Makes a move, by which these outputs are heard. `None` if the work has run out, which spoils the sweep.
    pub fn take(
        &mut self,
        at: Time,
        heard: &[Output],
        exchange: Option<(Input, Output)>,
        bounds: &mut Bounds,
    ) -> Option<()> {
        let (index, clocks) = (self.times.len(), self.domain.spec.timers.count + 1);
        self.times.push(at);
        self.may_have_spoken = false;
        while let Some((due, clock)) = self.first_due().filter(|&(due, _)| due <= at) {
            self.work_left = self.work_left.checked_sub(self.places.len() * clocks)?;
            self.expire(due, clock, heard, bounds);
        }
        for deadline in self.places.values().flatten().flatten().filter(|&&it| it != STOPPED) {
            bounds.add(index, deadline.anchor, -self.offset(deadline), true);
            self.work_left = self.work_left.checked_sub(1)?;
        }
        for ((_, from), clocks) in std::mem::take(&mut self.places).into_iter().filter(|it| it.0.0 == heard.len()) {
            let Some((input, output)) = exchange else {
                self.places.insert((0, from), clocks);
                continue;
            };
            let targets = self.domain.choices[self.domain.spec.slot(from, input)].targets(output);
            for to in targets.into_iter().flat_map(IdSet::iter) {
                self.enter(0, Hop { from, event: Event::Input(input), to }, &clocks, &[Deadline { at, anchor: index }]);
            }
        }
        Some(())
    }

    fn offset(&self, deadline: &Deadline) -> i128 {
        signed(deadline.at - self.times[deadline.anchor])
    }

    fn first_due(&self) -> Option<(Time, Clock)> {
        self.places.values().flat_map(|clocks| clocks.iter().map(|deadlines| deadlines[0].at).zip(0..)).min()
    }

    /// Fires a clock wherever it may be due at this time.
    fn expire(&mut self, due: Time, clock: Clock, heard: &[Output], bounds: &mut Bounds) {
        let mut firing = Vec::new();
        self.places.retain(|&key, clocks| {
            let count = clocks[clock].partition_point(|deadline| deadline.at == due);
            if count > 0 {
                let (mut after, fired) = (clocks.clone(), clocks[clock].drain(..count).collect::<Vec<_>>());
                after[clock] = vec![STOPPED];
                firing.push((key, after, fired));
            }
            !clocks[clock].is_empty()
        });
        for ((given, from), clocks, fired) in firing {
            for deadline in &fired {
                bounds.add(deadline.anchor, self.times.len() - 1, self.offset(deadline), false);
                for other in clocks.iter().flatten().filter(|&&it| it != STOPPED) {
                    bounds.add(
                        deadline.anchor,
                        other.anchor,
                        self.offset(deadline) - self.offset(other),
                        other.at > due,
                    );
                    self.work_left = self.work_left.saturating_sub(1);
                }
            }
            let event = Event::expiry(clock, self.domain.spec.timers.count);
            for (given, targets) in [given, given + 1].into_iter().zip(self.targets(from, event, heard.get(given))) {
                targets.iter().for_each(|to| self.enter(given, Hop { from, event, to }, &clocks, &fired));
            }
        }
    }

    /// Where an expiry may lead without an output, and with this one.
    fn targets(&mut self, from: State, event: Event, output: Option<&Output>) -> [IdSet; 2] {
        let (domain, mut targets) = (self.domain, [IdSet::default(), IdSet::default()]);
        if let Event::When(timer) = event {
            let choices = &domain.whens[domain.base_timers.when_slot(from, timer)];
            self.may_have_spoken |= !choices.giving.is_empty();
            let giving = output.and_then(|&output| choices.giving.targets(output));
            return [choices.silent.clone(), giving.cloned().unwrap_or_default()];
        }
        for (_, given, more) in domain.timeouts[from].giving() {
            self.may_have_spoken |= given.is_some();
            if given.is_none() || given.as_ref() == output {
                targets[usize::from(given.is_some())] = targets[usize::from(given.is_some())].union(more);
            }
        }
        targets
    }

    /// Takes a transition at an instant, which may have several anchors.
    fn enter(&mut self, given: usize, hop: Hop, before: &Clocks, now: &[Deadline]) {
        let place = self.places.entry((given, hop.to)).or_insert_with(|| vec![Vec::new(); before.len()]);
        for (clock, deadlines) in place.iter_mut().enumerate() {
            for action in effects(self.domain, hop, clock) {
                match action {
                    Action::Leave => deadlines.extend(&before[clock]),
                    Action::Stop => deadlines.push(STOPPED),
                    Action::Start(time) => deadlines.extend(now.iter().map(|&it| Deadline { at: it.at + time, ..it })),
                }
            }
            self.work_left = self.work_left.saturating_sub(deadlines.len());
            deadlines.sort();
            deadlines.dedup();
        }
    }
}

/// All that a transition may do to a clock, as [`Behaviour::effect`](crate::machine::Behaviour::effect) says of one.
fn effects(domain: &MutationMachine, hop: Hop, clock: Clock) -> Vec<Action> {
    let timers = &domain.base_timers;
    if clock == timers.count {
        let choices = &domain.timeouts[hop.to];
        let starts = choices.finite().map(|(after, _)| Action::Start(after));
        let restarted = starts.chain(choices.never.then_some(Action::Stop));
        return if hop.restarts_idle() { restarted.collect() } else { vec![Action::Leave] };
    }
    let (when, mut all) = (&domain.whens[timers.when_slot(hop.to, clock)], Vec::new());
    if when.len() > u64::from(when.absent) {
        let actions = |state, event| domain.actions[timers.action_slot(state, event, clock)].iter();
        all = if hop.enters() { actions(hop.to, Event::Entry).collect() } else { vec![Action::Leave] };
        if all.extract_if(.., |action| *action == Action::Leave).count() > 0 {
            all.extend(actions(hop.from, hop.event));
        }
    }
    all.extend(when.absent.then_some(Action::Stop));
    all
}
