//! Writes a suite for a spec with a tolerance.
//!
//! `run` moves a test's waits out of the tolerance as far as the mutants' deadlines let it. A time that lies within the
//! tolerance would hold every wait back, so the suite is first written without those faults, with its waits already
//! moved. A single fault that is still tolerated gets a test of its own, timed for it alone. What can only be caught
//! with exact timers comes last. None of this is trusted: the suite is proved for the whole domain, and then only grows.

use super::timing::{Clock, Ending, Flaw, Planner, rehearse, tolerated};
use super::witness::writable;
use crate::budget::{Budget, Limit};
use crate::machine::{ActionChoices, MutationMachine, Test, Time, distinguish};

/// `complete` gives the tests that complete others for exact timers.
pub(super) fn generate(
    domain: &MutationMachine,
    kept: &[Test],
    complete: impl Fn(&MutationMachine, &[Test]) -> Result<Vec<Test>, Limit>,
    budget: &Budget,
) -> Result<Vec<Test>, Limit> {
    let clear = without_close_times(domain);
    let has_close_times = !clear.slot_sizes().eq(domain.slot_sizes());
    let (mut main, mut apart) = (complete(&clear, kept)?, Vec::new());
    if has_close_times {
        let mut planner = Planner::new(&clear, Clock::Virtual);
        main = main.iter().map(|test| moved(&mut planner, test)).collect::<Result<_, _>>()?;
        apart = complete(domain, &[kept, &main].concat())?;
    }

    budget.report("fitting the tests to the tolerance", 0, 0);
    for clock in [Clock::Virtual, Clock::Real { second: Time::ONE }] {
        repair(&mut Planner::new(domain, clock), kept, &mut main, &mut apart, budget)?;
    }
    main.append(&mut apart);
    Ok(main)
}

/// Adds a test for each single fault that is tolerated: to the main ones if it catches the fault, and else to those
/// that stand apart, if a main one would be inconclusive for it.
fn repair(
    planner: &mut Planner,
    kept: &[Test],
    main: &mut Vec<Test>,
    apart: &mut Vec<Test>,
    budget: &Budget,
) -> Result<(), Limit> {
    let (domain, shared) = (planner.domain, kept.len()..kept.len() + main.len());
    let (base, scripts) = (domain.base_mutant(), planner.scripts(&[kept, main, apart].concat(), budget)?);
    let (mut catching, mut showing) = (Vec::new(), Vec::new());
    for Flaw { test: blamed, fault, .. } in tolerated(domain, &scripts, budget)? {
        let ending = |script: &_| rehearse(domain, &base, fault, script).0;
        let catches = |script: &_| matches!(ending(script), Some(Ending::Failed(_)));
        let shows = |script: &_| matches!(ending(script), Some(Ending::Passed(Some(_))));
        if catching.iter().any(catches) {
            continue;
        }
        let (mut pair, mut mutant) = (MutationMachine::new(base.clone(), domain.outputs), base.clone());
        pair.tolerances = domain.tolerances.clone();
        pair.allow(fault);
        fault.apply(&mut mutant);
        let Some(test) = distinguish(&domain.spec, &mutant, budget)? else { continue };
        let test = moved(&mut Planner::new(&pair, Clock::Virtual), &test)?;
        let script = planner.script(&test)?;
        if catches(&script) {
            main.push(test);
            catching.push(script);
        } else if shared.contains(&blamed) && shows(&script) && !showing.iter().any(shows) {
            apart.push(test);
            showing.push(script);
        }
    }
    Ok(())
}

/// The test with the times that `run` would give it, if they can be written.
fn moved(planner: &mut Planner, test: &Test) -> Result<Test, Limit> {
    let moved = planner.script(test)?.as_test();
    Ok(if writable(&planner.domain.spec, std::slice::from_ref(&moved)).is_ok() { moved } else { test.clone() })
}

/// The domain without the faults that only start a clock for another time within its tolerance.
fn without_close_times(domain: &MutationMachine) -> MutationMachine {
    let mut clear = domain.clone();
    let is_close = |state, clock, base: Option<Time>, time: Option<Time>| {
        let Some((base, time)) = base.zip(time) else { return false };
        let (least, most) = domain.tolerances.of(state, clock).span(base);
        time != base && (least..=most).contains(&time)
    };
    let timers = &domain.base_timers;
    for state in 0..domain.states() {
        let after = domain.base_timeouts[state].map(|base| base.after);
        clear.timeouts[state] =
            domain.timeouts[state].filter(|choice| !is_close(state, timers.count, after, choice.map(|it| it.after)));
        for (event, timer) in timers.action_slots() {
            let (slot, base) = (timers.action_slot(state, event, timer), timers.action(state, event, timer));
            clear.actions[slot] = ActionChoices::only(base);
            clear.actions[slot]
                .add(domain.actions[slot].iter().filter(|it| !is_close(state, timer, base.time(), it.time())));
        }
    }
    clear
}
