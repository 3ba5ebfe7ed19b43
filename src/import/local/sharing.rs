//! Which declared timer serves each local one.
//!
//! `timer * restarted` starts a timer for its usual time, so that fault is as a state would have it only if timers of
//! different times are kept apart. But under `lingers` they may all run at once, and each multiplies the work. So only
//! equal times share while a few timers are enough for that, and otherwise there are as few as there can be.

use std::cmp::Reverse;

use super::dialect::LocalTimer;
use crate::import::timing::TimerList;
use crate::machine::{State, Time, Timer};
use crate::syntax::print;

/// The most timers that are declared where fewer would do.
const FEW: usize = 4;
/// The most local names that the name of a declared timer spells out.
const MAX_JOINED: usize = 3;

/// A declared timer.
struct Shared<'a> {
    /// It gives the usual time.
    first: &'a LocalTimer,
    /// Of those that it serves, each once, and one more at most than are spelt out.
    names: Vec<&'a str>,
    /// Each a state, and a place among that state's timers.
    users: Vec<(State, usize)>,
}

/// The declared timers, and for each state those that serve its own. They keep the order in which it has them.
pub(super) fn share(states: &[Vec<LocalTimer>], units: bool) -> (TimerList, Vec<Vec<Timer>>) {
    let least = states.iter().map(Vec::len).max().unwrap_or(0);
    let has_one_time = |it: &Shared| it.users.iter().all(|&(state, place)| states[state][place].time == it.first.time);
    let roomy = Some(fit(states, least.max(FEW))).filter(|shared| shared.iter().all(has_one_time));
    let shared = roomy.unwrap_or_else(|| fit(states, least));

    let mut places: Vec<_> = states.iter().map(|timers| vec![0; timers.len()]).collect();
    let (mut list, names) = (TimerList::default(), shared.iter().map(Shared::name).collect::<Vec<_>>());
    for (timer, Shared { first, users, .. }) in shared.iter().enumerate() {
        let mut name = names[timer].clone();
        if names.iter().filter(|&other| *other == name).count() > 1 {
            name = format!("{name}_{}", print::time(first.time, units));
        }
        while list.names.declare(&name, first.span).is_err() {
            name.push('_');
        }
        list.times.push(first.time);
        users.iter().for_each(|&(state, place)| places[state][place] = timer);
    }
    (list, places)
}

/// So many declared timers at most, which is no fewer than any state has. The fullest states choose first.
fn fit(states: &[Vec<LocalTimer>], room: usize) -> Vec<Shared<'_>> {
    let (mut shared, mut order) = (Vec::<Shared>::new(), (0..states.len()).collect::<Vec<_>>());
    order.sort_by_key(|&state| Reverse(states[state].len()));
    for state in order {
        let mut next = 0;
        for (place, timer) in states[state].iter().enumerate() {
            let later = &states[state][place + 1..];
            // Each later timer needs a declared one after this one's.
            let last = (room - later.len() - 1).min(shared.len());
            let likeness =
                |&at: &usize| (shared[at].first.time == timer.time, shared[at].names.contains(&&*timer.name));
            let best = (next..shared.len().min(last + 1)).rev().max_by_key(likeness);
            let at = best.filter(|at| likeness(at).0 || shared.len() == room).unwrap_or_else(|| {
                let is_wanted = |time: Time| later.iter().any(|timer| timer.time == time);
                let at = (next..last).find(|&at| is_wanted(shared[at].first.time)).unwrap_or(last);
                shared.insert(at, Shared { first: timer, names: Vec::new(), users: Vec::new() });
                at
            });
            shared[at].serve(timer, (state, place));
            next = at + 1;
        }
    }
    shared
}

impl<'a> Shared<'a> {
    fn serve(&mut self, timer: &'a LocalTimer, user: (State, usize)) {
        if self.names.len() <= MAX_JOINED && !self.names.contains(&&*timer.name) {
            self.names.push(&timer.name);
        }
        self.users.push(user);
    }

    fn name(&self) -> String {
        if self.names.len() > MAX_JOINED { format!("{}_or_others", self.names[0]) } else { self.names.join("_or_") }
    }
}
