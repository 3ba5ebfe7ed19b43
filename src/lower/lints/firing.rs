//! Where a spec's timers may run and fire.
//!
//! Every answer errs towards "may", so a warning that rests on a "never" is true. The transitions that can be taken
//! are known exactly if a short search over dense time finds them all. Otherwise each is supposed to be possible,
//! but for a `when` whose timer no path brings to it.

use rustc_hash::FxHashSet;

use crate::diagnostic::{Log, Stop};
use crate::machine::{Action, Behaviour, Event, Hop, Machine, Reach, State, Timer};

/// The most zones that the search follows, and the most bounds that it may have to compute for them.
const MAX_ZONES: usize = 1000;
const MAX_BOUNDS: usize = 4_000_000;

/// Timers as bits.
type TimerSet = u32;

/// A transition, with the timers that it starts and those that it lets run on.
struct Edge {
    hop: Hop,
    started: TimerSet,
    kept: TimerSet,
}

impl Edge {
    fn of(mut machine: &Machine, hop: Hop) -> Self {
        let mut edge = Self { hop, started: 0, kept: 0 };
        for timer in 0..machine.timers.count {
            match machine.effect(hop, timer, true) {
                Ok(Action::Start(_)) => edge.started |= 1 << timer,
                Ok(Action::Leave) if hop.event != Event::When(timer) => edge.kept |= 1 << timer,
                _ => {}
            }
        }
        edge
    }

    /// The timer whose expiry it is, if there is one.
    fn fired(&self) -> TimerSet {
        if let Event::When(timer) = self.hop.event { 1 << timer } else { 0 }
    }

    fn is_possible(&self, running: TimerSet) -> bool {
        self.fired() & !running == 0
    }
}

/// Indexed by state.
pub(super) struct Firing {
    /// `None` if no run gets to the state.
    running: Vec<Option<TimerSet>>,
    /// The timers that fire in the state, or that run on through it to a state where they do.
    needed: Vec<TimerSet>,
}

impl Firing {
    pub fn of(machine: &Machine, log: &mut Log) -> Result<Self, Stop> {
        let taken = taken(machine);
        let edges_from = |from| {
            let events =
                machine.events().skip(1).filter(|&event| taken.as_ref().is_none_or(|it| it.contains(&(from, event))));
            let hops = events.filter_map(|event| Some(Hop { from, event, to: machine.outcome(from, event)?.1 }));
            hops.map(|hop| Edge::of(machine, hop)).collect::<Vec<_>>()
        };
        let edges =
            (0..machine.states()).map(|state| log.tick().map(|()| edges_from(state))).collect::<Result<Vec<_>, _>>()?;
        let running = running(machine, &edges);
        let is_possible = |edge: &&Edge| running[edge.hop.from].is_some_and(|timers| edge.is_possible(timers));
        let needed = needed(edges.iter().flatten().filter(is_possible), &running);
        Ok(Self { running, needed })
    }

    pub fn reaches(&self, state: State) -> bool {
        self.running[state].is_some()
    }

    pub fn may_run(&self, state: State, timer: Timer) -> bool {
        self.running[state].is_some_and(|timers| timers >> timer & 1 == 1)
    }

    /// Whether the state's `when` may make a difference, if only by keeping the timer running.
    pub fn needs(&self, state: State, timer: Timer) -> bool {
        self.needed[state] >> timer & 1 == 1
    }
}

/// The statements that some run takes, if a short search can tell.
fn taken(machine: &Machine) -> Option<FxHashSet<(State, Event)>> {
    let timers = &machine.timers;
    let clocks = 1 + timers.whens.chunks(timers.count).map(|whens| whens.iter().flatten().count()).max()?;
    // Any set of clocks may be due together, and a zone has each clock twice.
    let events = machine.inputs.saturating_add(1 << clocks);
    let zones = MAX_ZONES.min(MAX_BOUNDS / events / ((2 * clocks + 1).pow(2) + timers.count));
    let reach = (zones > 0).then(|| Reach::of(machine, zones)).filter(|reach| reach.is_whole)?;
    Some(reach.hops.into_iter().map(|hop| (hop.from, hop.event)).collect())
}

fn running(machine: &Machine, edges: &[Vec<Edge>]) -> Vec<Option<TimerSet>> {
    let start = Edge::of(machine, Hop { from: machine.initial, event: Event::Entry, to: machine.initial });
    let (mut running, mut todo) = (vec![None; machine.states()], vec![machine.initial]);
    running[machine.initial] = Some(start.started);
    while let Some(state) = todo.pop() {
        let before = running[state].unwrap_or_default();
        for edge in edges[state].iter().filter(|edge| edge.is_possible(before)) {
            let known = &mut running[edge.hop.to];
            let after = known.unwrap_or_default() | edge.started | (before & edge.kept);
            if known.replace(after) != Some(after) {
                todo.push(edge.hop.to);
            }
        }
    }
    running
}

fn needed<'a>(edges: impl Iterator<Item = &'a Edge>, running: &[Option<TimerSet>]) -> Vec<TimerSet> {
    let (mut needed, mut carried_to) = (vec![0; running.len()], vec![Vec::new(); running.len()]);
    for edge in edges {
        let Hop { from, to, .. } = edge.hop;
        needed[from] |= edge.fired();
        carried_to[to].push((from, edge.kept & running[from].unwrap_or_default()));
    }
    let mut todo: Vec<State> = (0..needed.len()).collect();
    while let Some(state) = todo.pop() {
        for &(from, carried) in &carried_to[state] {
            let more = needed[state] & carried & !needed[from];
            needed[from] |= more;
            todo.extend((more != 0).then_some(from));
        }
    }
    needed
}
