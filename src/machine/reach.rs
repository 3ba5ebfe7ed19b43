//! The transitions that a machine can really take, given its timers.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::pair::{Pair, PairSet};
use super::{Action, Behaviour, Clock, Expiry, Hop, Input, Machine, Run, State, Transition};
use crate::budget::Limit;

/// A machine that notes the transitions that it takes, each once.
pub(crate) struct Traced<'a> {
    machine: &'a Machine,
    pub hops: Vec<Hop>,
}

impl<'a> Traced<'a> {
    pub fn new(machine: &'a Machine) -> Self {
        Self { machine, hops: Vec::new() }
    }
}

impl Behaviour for Traced<'_> {
    type Stall = Limit;

    fn timers(&self) -> usize {
        self.machine.timers.count
    }

    fn transition(&mut self, state: State, input: Input) -> Result<Transition, Limit> {
        Ok(Machine::transition(self.machine, state, input))
    }

    fn expiry(&mut self, state: State, clock: Clock) -> Result<Expiry, Limit> {
        self.machine.expiry(state, clock)
    }

    fn effect(&mut self, hop: Hop, clock: Clock, is_running: bool) -> Result<Action, Limit> {
        if clock == 0 && !self.hops.contains(&hop) {
            self.hops.push(hop);
        }
        self.machine.effect(hop, clock, is_running)
    }
}

pub(crate) struct Reach {
    /// Each once, those after the fewest events first.
    pub hops: Vec<Hop>,
    /// Whether there are no others.
    pub is_whole: bool,
}

impl Reach {
    /// Follows the machine over dense time, through so many zones at most.
    pub fn of(machine: &Machine, max_zones: usize) -> Self {
        let mut traced = Traced::new(machine);
        let start = Run::start(&mut traced, machine.initial).expect("only a wait can be too long");
        let (mut queue, mut done) = (VecDeque::from([Pair::of(&start, &start)]), PairSet::default());
        let (mut hops, mut seen, mut zones) = (Vec::new(), FxHashSet::default(), 0);
        while let Some(pair) = queue.pop_front().filter(|_| zones <= max_zones) {
            if !done.holds(&pair) {
                for event in pair.events(machine.inputs).iter() {
                    queue.extend(pair.after(machine, &mut traced, event).ok().flatten().filter(|it| !pair.holds(it)));
                    hops.extend(traced.hops.drain(..).filter(|&hop| seen.insert(hop)));
                }
                done.insert(pair);
                zones += 1;
            }
        }
        Self { hops, is_whole: zones <= max_zones }
    }
}
