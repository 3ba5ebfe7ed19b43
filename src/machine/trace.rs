//! Everything that a machine does in a test, for a person to read.
//!
//! A wait may hold billions of expiries. Each `when` and `after` is listed only its first few times in a wait, so a
//! rare expiry still shows beside a busy timer.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{Clock, Fired, Input, Machine, Output, Run, Step, Time, Timer};
use crate::budget::Limit;

/// How often one wait lists the same statement.
const MAX_REPEATS: usize = 10;
/// The most expiries that one wait lists.
const MAX_LISTED: usize = 200;

pub(crate) enum Entry {
    /// Something happened, and left the machine here.
    Event(Cause, Run),
    /// These clocks expired, any number of times.
    Unlisted(BTreeSet<Clock>),
}

pub(crate) enum Cause {
    Start,
    Input(Input, Output),
    When(Timer, Option<Output>),
    After(Time, Option<Output>),
    /// The end of a wait, with all its outputs, each with how often it comes in a row.
    Waited(Time, Vec<(Output, usize)>),
}

pub(crate) fn trace(mut machine: &Machine, test: &[Step]) -> Result<Vec<Entry>, Limit> {
    let mut run = machine.start();
    let mut entries = vec![Entry::Event(Cause::Start, run.clone())];
    for &Step { wait, input } in test {
        if wait > Time::ZERO {
            list_expiries(machine, run.clone(), wait, &mut entries)?;
            let heard = run.observe(&mut machine, Step::pause(wait))?.heard;
            entries.push(Entry::Event(Cause::Waited(wait, heard), run.clone()));
        }
        if let Some(input) = input {
            let output = run.apply(&mut machine, input)?;
            entries.push(Entry::Event(Cause::Input(input, output), run.clone()));
        }
    }
    Ok(entries)
}

fn list_expiries(mut machine: &Machine, mut run: Run, wait: Time, entries: &mut Vec<Entry>) -> Result<(), Limit> {
    let (until, mut repeats, mut listed) = (run.now + wait, FxHashMap::default(), 0);
    let mut unlisted = BTreeSet::new();
    loop {
        let mut is_listed = false;
        let fired = run.pass(&mut machine, until, |Fired { state, clock, output }| {
            let count = repeats.entry((state, clock)).or_insert(0);
            *count += 1;
            is_listed = *count <= MAX_REPEATS && listed < MAX_LISTED;
            unlisted.extend((!is_listed).then_some(clock));
            // The limit on expiries in a row is for silent ones.
            is_listed || output.is_some()
        })?;
        if (is_listed || fired.is_none()) && !unlisted.is_empty() {
            entries.push(Entry::Unlisted(std::mem::take(&mut unlisted)));
        }
        let Some(Fired { state, clock, output }) = fired else { return Ok(()) };
        if is_listed {
            let timeout = machine.timeouts[state].filter(|_| clock == machine.timers.count);
            let cause = timeout.map_or(Cause::When(clock, output), |timeout| Cause::After(timeout.after, output));
            entries.push(Entry::Event(cause, run.clone()));
            listed += 1;
        }
    }
}
