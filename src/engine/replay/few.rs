//! The exact search for a survivor among mutants with only a few faults: it adds one fault at a time.
//!
//! Soundness. Take a mutant, and a survivor that has its faults and more. If the mutant fails a test, the survivor
//! differs from it in a slot that the failing run has read, and so for every such run. If it passes and conforms, the
//! survivor differs from it in a state that it can reach. Those slots are tried in turn, with each of their choices.
//! Once a slot has been tried it is *closed*: the survivors with a fault there have been looked for. More tests only
//! make more runs fail, so the search can go on where it was when the suite has grown.
//!
//! A mutant is the spec until a transition reads one of its faults, and again whenever it is back in step with the
//! spec. So only those stretches of a test are simulated.

use smallvec::SmallVec;

use crate::budget::{Budget, Limit};
use crate::engine::search::Outcome;
use crate::engine::shortcut_log::Shortcut;
use crate::machine::{
    Action, Behaviour, Clock, Event, Expiry, Fault, Hop, Input, Machine, MutationMachine, Observation, Run, State,
    Step, Time, Transition, distinguish,
};

/// The steps that can be simulated, and the slots that can be compared with the spec's, for one unit of effort.
const STEPS_PER_EFFORT: u64 = 16;
const COMPARISON_STEPS: u64 = 4;
/// The most failing runs of one mutant that narrow down where its next fault must be.
const MAX_FAILURES: usize = 4;
/// A new test may go on from one of so many before it.
const RECENT_TESTS: usize = 1000;

/// A statement of a state. A state's `entry` stands for every transition that ends in it.
type Site = usize;

fn site(machine: &Machine, state: State, event: Event) -> Site {
    let (inputs, timers) = (machine.inputs, machine.timers.count);
    state * (inputs + timers + 2) + event.index(inputs, timers)
}

/// A machine that notes the sites that it reads.
struct Reading<'a> {
    machine: &'a Machine,
    read: &'a mut Vec<Site>,
}

impl Behaviour for Reading<'_> {
    type Stall = Limit;

    fn timers(&self) -> usize {
        self.machine.timers.count
    }

    fn transition(&mut self, state: State, input: Input) -> Result<Transition, Limit> {
        self.read.push(site(self.machine, state, Event::Input(input)));
        Ok(Machine::transition(self.machine, state, input))
    }

    fn expiry(&mut self, state: State, clock: Clock) -> Result<Expiry, Limit> {
        self.read.push(site(self.machine, state, Event::expiry(clock, self.machine.timers.count)));
        self.machine.expiry(state, clock)
    }

    fn effect(&mut self, hop: Hop, clock: Clock, is_running: bool) -> Result<Action, Limit> {
        self.read.extend((clock == 0).then(|| site(self.machine, hop.to, Event::Entry)));
        self.machine.effect(hop, clock, is_running)
    }
}

/// A slot with more than its base choice.
struct Slot {
    base: Fault,
    /// The sites that read it: its own, and for what a state waits for also the state's `entry`.
    sites: [Site; 2],
    is_closed: bool,
}

/// A test with the spec on its way. The reset counts as step 0, and `runs` has the spec after each step.
#[derive(Default)]
struct Trail {
    steps: Vec<Step>,
    seen: Vec<Observation>,
    runs: Vec<Run>,
    /// Each site that the spec reads, with the step in which it first does, in that order.
    firsts: Vec<(usize, Site)>,
}

/// The slots that are tried for one fault. The one at `at` has the last of `choices`.
struct Level {
    slots: Vec<usize>,
    at: usize,
    choices: Vec<Fault>,
}

pub(crate) struct Few<'a> {
    domain: &'a MutationMachine,
    budget: &'a Budget,
    slots: Vec<Slot>,
    /// For each site, its slots, and each test and step that reads it, ascending.
    slots_at: Vec<Vec<usize>>,
    visits: Vec<Vec<(usize, usize)>>,
    trails: Vec<Trail>,
    /// The mutant to look at next, with a level for each of its faults. None is left when all have been.
    mutant: Option<Machine>,
    levels: Vec<Level>,
    work: u64,
}

impl<'a> Few<'a> {
    pub fn new(domain: &'a MutationMachine, budget: &'a Budget) -> Self {
        let base = domain.base_mutant();
        let (mut slots, mut slots_at) = (Vec::new(), vec![Vec::new(); site(&base, base.states(), Event::Entry)]);
        for choice in
            (0..base.states()).flat_map(|state| Fault::all_in(&base, state)).filter(|&it| domain.size_of(it) > 1)
        {
            let arrival = if matches!(choice, Fault::When { .. } | Fault::Timeout { .. }) {
                Event::Entry
            } else {
                choice.event()
            };
            let sites = [choice.event(), arrival].map(|event| site(&base, choice.state(), event));
            sites.iter().for_each(|&site| slots_at[site].push(slots.len()));
            slots.push(Slot { base: choice, sites, is_closed: false });
        }
        let (visits, trails, levels) = (vec![Vec::new(); slots_at.len()], Vec::new(), Vec::new());
        Self { domain, budget, slots, slots_at, visits, trails, mutant: Some(base), levels, work: 0 }
    }

    pub fn effort(&self) -> u64 {
        self.work / STEPS_PER_EFFORT
    }

    /// Requires for good that mutants pass a test. If it goes on from an earlier one, it takes that one's place.
    pub fn require(&mut self, test: &[Step]) -> Result<(), Limit> {
        let recent = self.trails.len().saturating_sub(RECENT_TESTS);
        let known =
            self.trails[recent..].iter().rposition(|trail| test.starts_with(&trail.steps)).map(|at| recent + at);
        let index = known.unwrap_or(self.trails.len());
        self.trails.resize_with(self.trails.len().max(index + 1), Trail::default);
        let (spec, trail, mut read) = (&self.domain.spec, &mut self.trails[index], Vec::new());
        while trail.runs.len() <= test.len() {
            let (step, mut reading) = (trail.runs.len(), Reading { machine: spec, read: &mut read });
            let mut run = trail.runs.last().cloned().map_or_else(|| Run::start(&mut reading, spec.initial), Ok)?;
            if let Some(&next) = step.checked_sub(1).map(|before| &test[before]) {
                trail.seen.push(run.observe(&mut reading, next)?);
                trail.steps.push(next);
            }
            trail.runs.push(run);
            for site in read.drain(..) {
                let visits = &mut self.visits[site];
                if let Err(at) = visits.binary_search(&(index, step)) {
                    trail.firsts.extend(visits[..at].last().is_none_or(|last| last.0 != index).then_some((step, site)));
                    visits.insert(at, (index, step));
                }
            }
        }
        Ok(())
    }

    /// A survivor, until the effort of all calls has passed the bound.
    pub fn survivor(&mut self, max_effort: u64) -> Result<Outcome, Limit> {
        for round in 0usize.. {
            let Some(mut mutant) = self.mutant.take() else { break };
            let found = self.look_at(&mutant, max_effort, round);
            let goes_on = !matches!(found, Ok(None)) || self.advance(&mut mutant);
            self.mutant = goes_on.then_some(mutant);
            if let Some(outcome) = found? {
                return Ok(outcome);
            }
        }
        Ok(Outcome::NoSurvivor)
    }

    /// Unless the search has to stop at this mutant, opens a level for its next fault, if it may have one.
    fn look_at(&mut self, mutant: &Machine, max_effort: u64, round: usize) -> Result<Option<Outcome>, Limit> {
        if self.effort() > max_effort {
            return Ok(Some(Outcome::GaveUp));
        } else if round.is_multiple_of(256) {
            self.budget.check()?;
        }
        let may_grow = self.domain.max_faults.is_none_or(|most| self.levels.len() < most);
        let slots = match self.ways_out(mutant, may_grow)? {
            Some(slots) => slots,
            None => {
                self.work += COMPARISON_STEPS * (mutant.transitions.len() + 64 * mutant.timers.whens.len()) as u64;
                if distinguish(&self.domain.spec, mutant, self.budget)?.is_some() {
                    Shortcut::FewFaults.taken();
                    return Ok(Some(Outcome::Survivor(mutant.clone())));
                }
                if may_grow { self.within_reach(mutant) } else { Vec::new() }
            }
        };
        if let Some(&first) = slots.first() {
            let choices = self.open(first);
            self.levels.push(Level { slots, at: 0, choices });
        } else if let Some(level) = self.levels.last_mut() {
            level.choices.pop();
        }
        Ok(None)
    }

    /// Closes a slot for the levels below, and gives its faults.
    fn open(&mut self, slot: usize) -> Vec<Fault> {
        self.slots[slot].is_closed = true;
        let base = self.slots[slot].base;
        let mut faults = self.domain.choices_like(base);
        faults.retain(|&fault| fault != base);
        faults
    }

    /// Makes the mutant the next one to look at, if there is one.
    fn advance(&mut self, mutant: &mut Machine) -> bool {
        while let Some(mut level) = self.levels.pop() {
            if let Some(fault) = level.choices.last() {
                fault.apply(mutant);
                self.levels.push(level);
                return true;
            }
            self.slots[level.slots[level.at]].base.apply(mutant);
            level.at += 1;
            if let Some(&slot) = level.slots.get(level.at) {
                level.choices = self.open(slot);
                self.levels.push(level);
            } else {
                level.slots.into_iter().for_each(|slot| self.slots[slot].is_closed = false);
                self.levels.last_mut().and_then(|level| level.choices.pop());
            }
        }
        false
    }

    /// The open slots of the states that a mutant can reach. Those that the tests read first come first, so that few
    /// slots are still open in a run that fails.
    fn within_reach(&mut self, mutant: &Machine) -> Vec<usize> {
        let (reached, slots) = (mutant.reachable(), &self.slots);
        let mut open: Vec<_> =
            (0..slots.len()).filter(|&it| !slots[it].is_closed && reached[slots[it].base.state()]).collect();
        open.sort_by_cached_key(|&slot| {
            self.visits[slots[slot].sites[1]].iter().map(|visit| visit.1).min().unwrap_or(usize::MAX)
        });
        self.work += slots.len() as u64;
        open
    }

    /// `None` if the mutant passes. Otherwise, if they are wanted, the open slots that its failing runs all read.
    fn ways_out(&mut self, mutant: &Machine, are_wanted: bool) -> Result<Option<Vec<usize>>, Limit> {
        let slots = self.levels.iter().rev().map(|level| &self.slots[level.slots[level.at]]);
        let mut sites: SmallVec<[Site; 8]> = slots.flat_map(|slot| slot.sites).collect();
        sites.dedup();
        let (mut common, mut failures, mut read) = (None::<Vec<usize>>, 0, Vec::new());
        for (rank, &site) in sites.iter().enumerate() {
            let mut next = 0;
            while let Some((test, _)) = self.visit_from(site, (next, 0)) {
                next = test + 1;
                read.clear();
                let is_done =
                    sites[..rank].iter().any(|&it| self.visit_from(it, (test, 0)).is_some_and(|at| at.0 == test));
                let Some(step) =
                    (!is_done).then(|| self.failure(mutant, test, &sites, &mut read)).transpose()?.flatten()
                else {
                    continue;
                };
                if !are_wanted {
                    return Ok(Some(Vec::new()));
                }
                read.extend(self.trails[test].firsts.iter().take_while(|first| first.0 <= step).map(|first| first.1));
                self.work += read.len() as u64 / 4;
                let slots = read.iter().flat_map(|&site| &self.slots_at[site]).copied();
                let mut open: Vec<_> = slots.filter(|&slot| !self.slots[slot].is_closed).collect();
                open.sort_unstable();
                open.dedup();
                open.retain(|slot| common.as_ref().is_none_or(|common| common.binary_search(slot).is_ok()));
                failures += 1;
                if open.is_empty() || failures == MAX_FAILURES {
                    return Ok(Some(open));
                }
                common = Some(open);
            }
        }
        Ok(common)
    }

    fn visit_from(&self, site: Site, from: (usize, usize)) -> Option<(usize, usize)> {
        self.visits[site].get(self.visits[site].partition_point(|&visit| visit < from)).copied()
    }

    /// The step at which a mutant whose faults are at these sites fails a test. What it reads out of step is noted.
    fn failure(
        &mut self,
        mutant: &Machine,
        test: usize,
        sites: &[Site],
        read: &mut Vec<Site>,
    ) -> Result<Option<usize>, Limit> {
        let (trail, mut reading, mut step) = (&self.trails[test], Reading { machine: mutant, read }, 0);
        while let Some(visit) =
            sites.iter().filter_map(|&site| self.visit_from(site, (test, step))).min().filter(|it| it.0 == test)
        {
            let mut run =
                if visit.1 == 0 { Run::start(&mut reading, mutant.initial)? } else { trail.runs[visit.1 - 1].clone() };
            step = visit.1.max(1);
            while step < trail.runs.len() && (step == visit.1 || run != trail.runs[step - 1]) {
                self.work += 1 + 4 * u64::from(trail.steps[step - 1].wait > Time::ZERO);
                if !run.shows(&mut reading, trail.steps[step - 1], &trail.seen[step - 1])? {
                    return Ok(Some(step));
                }
                step += 1;
            }
            self.work += 2;
        }
        Ok(None)
    }
}
