//! What becomes of each single fault under a suite.
//!
//! A *single fault* is a choice, in a slot that has a base, other than that base. Its mutant is the
//! [base mutant](MutationMachine::base_mutant) with this one choice, so a slot without a base keeps its first choice.
//! Faults come in [batches](batch). A batch is first held against the [plain signs](signs) of conforming, then run
//! where the [tests meet it](recording), and only if it passes them all is it [compared with the spec](examiner).

mod batch;
mod examiner;
mod fate;
mod recording;
mod signs;
mod ways;

use super::tuning::Tuning;
use crate::budget::{Budget, Limit};
use crate::machine::{Event, Fault, Machine, MutationMachine, State, Test};
pub(crate) use batch::Batch;
pub(crate) use examiner::Examiner;
pub(crate) use fate::{Counts, Fate};
use recording::Recording;
use signs::Signs;

/// How many batches are judged between two looks at the clock.
const BETWEEN_CHECKS: usize = 64;

#[derive(Debug)]
pub(crate) struct Coverage {
    /// Those that have a single fault, state by state.
    pub sites: Vec<Site>,
    /// The tests that catch no single fault that the others do not, ascending.
    pub redundant: Vec<usize>,
    /// What left a fault undecided, if anything did.
    pub limit: Option<Limit>,
}

/// The single faults in one statement of one state, or in the place of a statement that the state lacks.
#[derive(Debug)]
pub(crate) struct Site {
    pub state: State,
    pub event: Event,
    pub counts: Counts,
    /// Whether it is an input that no test applies in this state.
    pub is_untried: bool,
    /// The fates of its batches, each with how many in a row have it.
    fates: Vec<(Fate, usize)>,
}

impl Site {
    pub fn batches<'a>(&'a self, domain: &'a MutationMachine) -> impl Iterator<Item = (Batch, Fate)> + 'a {
        let fates = self.fates.iter().flat_map(|&(fate, count)| std::iter::repeat_n(fate, count));
        Batch::all_at(domain, self.state, self.event).zip(fates)
    }

    pub fn faults<'a>(&'a self, domain: &'a MutationMachine, wanted: Fate) -> impl Iterator<Item = Fault> + 'a {
        self.batches(domain).filter(move |&(_, fate)| fate == wanted).flat_map(|(batch, _)| batch.faults(domain))
    }

    fn push(&mut self, batch: Batch, fate: Fate) {
        self.counts.add(fate, batch.size);
        match self.fates.last_mut() {
            Some((last, count)) if *last == fate => *count += 1,
            _ => self.fates.push((fate, 1)),
        }
    }
}

/// Fails when time runs out. Any other limit leaves only the faults that reach it undecided.
pub(crate) fn coverage(domain: &MutationMachine, tests: &[Test], budget: &Budget) -> Result<Coverage, Limit> {
    tuned(domain, tests, Tuning::SHIPPED, budget)
}

pub(super) fn tuned(
    domain: &MutationMachine,
    tests: &[Test],
    tuning: Tuning,
    budget: &Budget,
) -> Result<Coverage, Limit> {
    budget.check()?;
    let (base, has_one_clock) = (domain.base_mutant(), domain.has_one_clock());
    let mut judge = Judge {
        signs: Signs::new(&base, has_one_clock, tuning.max_zones),
        recording: Recording::new(&base, has_one_clock, tests, budget)?,
        examiner: Examiner::new(domain, budget),
        is_needed: vec![false; tests.len()],
    };
    let (mut mutant, mut sites, mut limit) = (base.clone(), Vec::new(), None);
    for (state, event) in (0..base.states()).flat_map(|state| base.events().map(move |event| (state, event))) {
        let is_untried = matches!(event, Event::Input(_)) && !judge.recording.meets(state, event);
        let mut site = Site { state, event, counts: Counts::default(), is_untried, fates: Vec::new() };
        for (index, batch) in Batch::all_at(domain, state, event).enumerate() {
            if index % BETWEEN_CHECKS == 0 {
                budget.check()?;
                budget.report("trying the faults of each state", state, base.states());
            }
            batch.first.apply(&mut mutant);
            let fate = judge.fate(batch.first, &mutant).or_else(|reached| {
                limit.get_or_insert(reached);
                if reached == Limit::Time { Err(reached) } else { Ok(Fate::Undecided) }
            })?;
            batch.first.as_in(&base).apply(&mut mutant);
            site.push(batch, fate);
        }
        sites.extend((!site.fates.is_empty()).then_some(site));
    }
    Ok(Coverage { sites, redundant: (0..tests.len()).filter(|&test| !judge.is_needed[test]).collect(), limit })
}

struct Judge<'a> {
    signs: Signs<'a>,
    recording: Recording<'a>,
    examiner: Examiner<'a>,
    /// For each test, whether there is a fault that it may be alone in catching.
    is_needed: Vec<bool>,
}

impl Judge<'_> {
    fn fate(&mut self, fault: Fault, mutant: &Machine) -> Result<Fate, Limit> {
        let conforms = self.signs.conforms(fault, mutant);
        if conforms == Some(true) {
            return Ok(Fate::Harmless);
        }
        let (mut catcher, mut stalled) = (None, Vec::new());
        for (test, passes) in self.recording.verdicts(fault, mutant) {
            match passes {
                Ok(true) => {}
                // Further catchers would change nothing: no test is newly shown to be needed by this fault.
                Ok(false) if self.is_needed[test] || catcher.is_some() => return Ok(Fate::Caught),
                Ok(false) => catcher = Some(test),
                Err(limit) => stalled.push((test, limit)),
            }
        }
        if let Some(test) = catcher {
            self.is_needed[test] = true;
            return Ok(Fate::Caught);
        }
        let conforms = conforms.map_or_else(|| self.examiner.conforms(fault), Ok);
        if conforms == Ok(true) {
            return Ok(Fate::Harmless);
        }
        stalled.iter().for_each(|&(test, _)| self.is_needed[test] = true);
        conforms.and(stalled.first().map_or(Ok(Fate::Missed), |&(_, limit)| Err(limit)))
    }
}
