//! What a suite cannot catch once it is played, although it catches it as written.
//!
//! This is a service: it names the faults before anything is run. What the tolerance hides of mutants with several
//! faults is found [afterwards](super::suspicion).

use rustc_hash::{FxHashMap, FxHashSet};

use super::planner::{Clock, Planner};
use super::play::{Ending, Play};
use super::rehearsal::Rehearsal;
use super::script::{Script, steps};
use crate::budget::{Budget, Limit};
use crate::engine::problem::Problem;
use crate::engine::search::Outcome;
use crate::engine::singles::Singles;
use crate::engine::tuning::Tuning;
use crate::engine::verify;
use crate::engine::witness::Witness;
use crate::machine::{Fault, Machine, MutationMachine, Patched, Run, Step, Test, Traced};

/// The most requests that are rehearsed for one suite.
const MAX_REQUESTS: usize = 5_000_000;
/// The solver's effort on a skewed suite.
const SKEWED_EFFORT: u64 = 1_000_000;

/// No test tells the mutant with this fault from a system within the tolerance. This is the last test in which it
/// differs from the spec, and so that test cannot pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Flaw {
    pub test: usize,
    pub step: usize,
    pub fault: Fault,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Flaws {
    /// In the order of their tests.
    pub tolerated: Vec<Flaw>,
    /// The faults of a mutant that is caught only while two deadlines fall on one instant, if one was found.
    pub tied: Option<Vec<Fault>>,
}

impl Flaws {
    /// Those of a whole suite.
    pub fn new(planner: &mut Planner, tests: &[Test], budget: &Budget) -> Result<Self, Limit> {
        let (domain, is_exact) = (planner.domain, planner.domain.tolerances.are_exact());
        if tests.is_empty() || (is_exact && planner.clock == Clock::Virtual) {
            return Ok(Self::default());
        }
        let scripts = planner.scripts(tests, budget)?;
        let tolerated = if is_exact { Vec::new() } else { tolerated(domain, &scripts, budget)? };
        Ok(Self { tolerated, tied: tied(domain, tests, &scripts, budget) })
    }
}

/// How a script ends for the mutant with one fault, if that can be followed, and how many requests that takes.
pub(in crate::engine) fn rehearse(
    domain: &MutationMachine,
    base: &Machine,
    fault: Fault,
    script: &Script,
) -> (Option<Ending>, usize) {
    let mut play = Play::new(domain, script);
    let ending = Rehearsal::new(Patched(base, &fault), base.initial).and_then(|mut bench| play.through(&mut bench));
    (ending.ok(), play.trace.len())
}

pub(in crate::engine) fn tolerated(
    domain: &MutationMachine,
    scripts: &[Script],
    budget: &Budget,
) -> Result<Vec<Flaw>, Limit> {
    let (singles, mut requests) = (Singles::new(domain), 0);
    let (mut caught, mut order, mut shown) = (FxHashSet::default(), Vec::new(), FxHashMap::default());
    for (test, script) in scripts.iter().enumerate() {
        let (mut traced, test_steps) = (Traced::new(&domain.spec), steps(&script.moves));
        let mut run = Run::start(&mut traced, domain.spec.initial)?;
        test_steps.iter().try_for_each(|&step| run.observe(&mut traced, step).map(drop))?;
        let mut tried = FxHashSet::default();
        for fault in singles.near(&traced.hops).filter(|&fault| tried.insert(fault)) {
            budget.check()?;
            if caught.contains(&fault) || !differs(&singles.base, fault, script) {
                continue;
            }
            let (ending, made) = rehearse(domain, &singles.base, fault, script);
            requests += made;
            match ending {
                _ if requests > MAX_REQUESTS => return Ok(Vec::new()),
                Some(Ending::Passed(Some(index))) => {
                    let earlier = shown.insert(fault, (test, script.moves[index].step));
                    order.extend(earlier.is_none().then_some(fault));
                }
                Some(Ending::Failed(_)) => _ = caught.insert(fault),
                _ => {}
            }
        }
    }
    let flaw = |fault| Flaw { test: shown[&fault].0, step: shown[&fault].1, fault };
    let mut flaws: Vec<_> = order.into_iter().filter(|fault| !caught.contains(fault)).map(flaw).collect();
    flaws.sort_by_key(|flaw| flaw.test);
    Ok(flaws)
}

/// Whether the mutant with one fault shows anything but the spec's at the script's moves.
fn differs(base: &Machine, fault: Fault, script: &Script) -> bool {
    let mut mutant = Patched(base, &fault);
    let Ok(mut run) = Run::start(&mut mutant, base.initial) else { return false };
    script.moves[1..].iter().any(|it| {
        let step = Step { wait: it.at - run.now, input: it.act.input() };
        run.shows(&mut mutant, step, &it.expected) == Ok(false)
    })
}

/// The faults of a mutant that survives the skewed suite alone.
fn tied(domain: &MutationMachine, tests: &[Test], scripts: &[Script], budget: &Budget) -> Option<Vec<Fault>> {
    scripts.iter().find(|script| script.skewed.is_some())?;
    let played = |(test, script): (&Test, &Script)| script.skewed.as_ref().unwrap_or(test).clone();
    let skewed: Vec<_> = tests.iter().zip(scripts).map(played).collect();
    let problem = Problem::new(domain, Tuning::SHIPPED, budget);
    let Ok(Outcome::Survivor(mutant)) = verify::decide(&problem, &skewed, SKEWED_EFFORT) else { return None };
    let is_caught = |mutant: &Machine| tests.iter().any(|test| domain.spec.agrees(mutant, test) == Ok(false));
    let simplest = Witness::new(domain, &skewed, mutant.clone(), budget).ok()?.survivor;
    [simplest, mutant].into_iter().find(is_caught).map(|mutant| domain.faults(&mutant))
}
