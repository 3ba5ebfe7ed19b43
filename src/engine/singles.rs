//! The single faults that no test has caught yet, among machines whose timers run on across inputs.
//!
//! A mutant with one fault is the spec until it takes a transition that the fault bears on, and again whenever it is
//! back in step with the spec. So only those stretches of a test are simulated. Nothing here is trusted: a fault that
//! is left is checked in full before it counts as a survivor, and one that is dropped is still the solver's to find.

use rustc_hash::{FxHashMap, FxHashSet};

use super::problem::Problem;
use super::shortcut_log::Shortcut;
use super::witness::survives;
use crate::budget::Limit;
use crate::machine::{Action, Event, Fault, Hop, Machine, MutationMachine, Patched, Run, Step, Test, Traced};

/// The most faults that are kept, which take 64 bytes each.
const MAX_FAULTS: usize = 3_000_000;

#[derive(Clone)]
pub(super) struct Singles<'a> {
    spec: &'a Machine,
    /// The mutant without faults.
    pub base: Machine,
    /// For each site, its faults. Those that show as a state is entered, or stayed in, are at its `entry`.
    open: Vec<Vec<Fault>>,
}

/// Whether a fault changes just one of a statement's output, target and time. Those that change more are caught with it.
fn is_plain(fault: Fault, base: Fault) -> bool {
    match (fault, base) {
        (Fault::Input { choice, .. }, Fault::Input { choice: base, .. }) => {
            (choice.output == base.output) != (choice.target == base.target)
        }
        (Fault::When { choice: Some(choice), .. }, Fault::When { choice: Some(base), .. }) => {
            (choice.output == base.output) != (choice.target == base.target)
        }
        _ => fault != base,
    }
}

/// The site at which a fault first makes a difference.
pub(super) fn first_shows(fault: Fault, base: Fault) -> Event {
    match (fault, base) {
        (Fault::When { choice, .. }, Fault::When { choice: base, .. }) if choice.is_some() != base.is_some() => {
            Event::Entry
        }
        (Fault::Timeout { choice, .. }, Fault::Timeout { choice: base, .. })
            if choice.map(|it| it.after) != base.map(|it| it.after) =>
        {
            Event::Entry
        }
        _ => fault.event(),
    }
}

impl<'a> Singles<'a> {
    pub fn new(domain: &'a MutationMachine) -> Self {
        let (spec, mut count) = (&domain.spec, 0);
        let open = vec![Vec::new(); spec.states() * spec.events().count()];
        let mut singles = Self { spec, base: domain.base_mutant(), open };
        for (state, event) in spec.reachable_states().flat_map(|state| spec.events().map(move |event| (state, event))) {
            for fault in if count < MAX_FAULTS { domain.choices_at(state, event) } else { Vec::new() } {
                let base = fault.as_in(spec);
                if is_plain(fault, base) {
                    let site = singles.site(state, first_shows(fault, base));
                    singles.open[site].push(fault);
                    count += 1;
                }
            }
        }
        // A timer that lingers in a state is hidden by stopping it on the way in, and a start that an `entry` misses by
        // starting it there. So each such way needs a test.
        for (from, event) in spec.reachable_states().flat_map(|state| spec.events().map(move |event| (state, event))) {
            let Some((_, to)) = spec.outcome(from, event).filter(|&(_, to)| to != from) else { continue };
            let actions = |timer| domain.actions[spec.timers.action_slot(from, event, timer)].iter();
            let may_be_hidden = |fault: &&Fault| match **fault {
                Fault::When { timer, .. } => actions(timer).any(|action| action == Action::Stop),
                Fault::Action { timer, choice: Action::Leave, .. } => {
                    actions(timer).any(|action| action == spec.timers.action(to, Event::Entry, timer))
                }
                _ => false,
            };
            let hidden: Vec<_> =
                singles.open[singles.site(to, Event::Entry)].iter().filter(may_be_hidden).copied().collect();
            let site = singles.site(from, event);
            singles.open[site].extend(hidden);
        }
        singles
    }

    fn site(&self, state: usize, event: Event) -> usize {
        let (inputs, timers) = (self.spec.inputs, self.spec.timers.count);
        state * (inputs + timers + 2) + event.index(inputs, timers)
    }

    fn sites(&self, hops: &[Hop]) -> Vec<usize> {
        let mut sites: Vec<_> =
            hops.iter().flat_map(|hop| [self.site(hop.from, hop.event), self.site(hop.to, Event::Entry)]).collect();
        sites.sort_unstable();
        sites.dedup();
        sites
    }

    /// The faults that may make a difference in these transitions.
    pub fn near(&self, hops: &[Hop]) -> impl Iterator<Item = Fault> {
        self.sites(hops).into_iter().flat_map(|site| self.open[site].iter().copied())
    }

    pub fn mutant(&self, fault: Fault) -> Machine {
        let mut mutant = self.base.clone();
        fault.apply(&mut mutant);
        mutant
    }

    /// Gives up on a fault in these transitions.
    pub fn remove(&mut self, hops: &[Hop], fault: Fault) {
        self.sites(hops).into_iter().for_each(|site| self.open[site].retain(|&other| other != fault));
    }

    /// Drops the faults that these steps catch: a whole test, or more steps of one that had got to `from`.
    pub fn strike(&mut self, from: Option<&Run>, steps: &[Step]) -> Result<(), Limit> {
        let mut traced = Traced::new(self.spec);
        let mut run = from.map_or_else(|| Run::start(&mut traced, self.spec.initial), |run| Ok(run.clone()))?;
        // For each site, the steps that meet it. The reset counts as step 0, and `runs` has the spec after each.
        let (mut visits, mut runs, mut seen) = (FxHashMap::<usize, Vec<usize>>::default(), Vec::new(), Vec::new());
        for index in 0..=steps.len() {
            self.sites(&std::mem::take(&mut traced.hops))
                .into_iter()
                .for_each(|site| visits.entry(site).or_default().push(index));
            runs.push(run.clone());
            seen.extend(steps.get(index).map(|&step| run.observe(&mut traced, step)).transpose()?);
        }
        let base = &self.base;
        let passes = |fault: &Fault, visits: &[usize]| {
            let (mut mutant, mut done) = (Patched(base, fault), 0);
            for &visit in visits {
                if visit <= done && done > 0 {
                    continue;
                }
                done = visit.saturating_sub(1);
                let start = if visit == 0 { Run::start(&mut mutant, base.initial) } else { Ok(runs[done].clone()) };
                let Some(mut run) = start.ok().filter(|run| !fault.rules_out(run)) else { return true };
                while done < steps.len() && (done < visit || run != runs[done]) {
                    if run.shows(&mut mutant, steps[done], &seen[done]) != Ok(true) {
                        return false;
                    }
                    done += 1;
                }
            }
            true
        };
        visits.into_iter().for_each(|(site, visits)| self.open[site].retain(|fault| passes(fault, &visits)));
        Ok(())
    }
}

/// A survivor with one fault. When there is none, that proves nothing.
pub(super) fn survivor(problem: &Problem, tests: &[Test]) -> Result<Option<Machine>, Limit> {
    let mut singles = Singles::new(&problem.domain);
    let mut seen = FxHashSet::default();
    for test in tests {
        problem.budget.check()?;
        singles.strike(None, test)?;
    }
    for &fault in singles.open.iter().flatten().filter(|&&fault| seen.insert(fault)) {
        let mutant = singles.mutant(fault);
        match survives(&problem.goal, &mutant, tests, problem.budget) {
            Ok(true) => return Ok(Some(mutant).inspect(|_| Shortcut::Neighbour.taken())),
            Ok(false) | Err(Limit::Expiries) => {}
            Err(limit) => return Err(limit),
        }
    }
    Ok(None)
}
