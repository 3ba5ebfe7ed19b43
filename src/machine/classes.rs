//! Which states of a machine are equivalent.
//!
//! Two states are in one *row* when they give the same output for every input and go on to equivalent states. From
//! clock 0 a state keeps its row for some time, its *span*, and then a timeout enters a state of another row, again
//! at clock 0. So two states are equivalent exactly when they share a row and a span and go on to equivalent states.
//!
//! Rows and classes depend on each other. We start with one class and refine in turns. Spans taken from rows that
//! are still too coarse are equal for equivalent states too, so no turn parts them; when a turn parts nothing, the
//! classes are a bisimulation.
//!
//! With named timers, what a state does depends on the timers that it is entered with. There we ask for more than
//! equivalence needs: every statement gives the same output, has the same effect on each clock, and leads to states
//! that are alike in turn. Such states are equivalent whatever is running.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{Action, Behaviour, Event, Hop, Machine, State, Timeout, Timers, Transition};

/// For each state, the first state that answers every timed input sequence as it does. With named timers, the first
/// that plainly does.
pub(crate) fn representatives(machine: &Machine) -> Vec<State> {
    if machine.has_one_clock() { analyse(machine).0 } else { alike_if(machine, |_| ()) }
}

/// For each state, the first that plainly does as it does, where only states with one key count as alike.
pub(crate) fn alike_if<K: Hash + Eq>(machine: &Machine, key: impl Fn(State) -> K) -> Vec<State> {
    let (states, mut tables) = (machine.states(), machine);
    let clocks = 0..=machine.timers.count;
    let mut targets = vec![Vec::new(); states];
    let rows: Vec<Vec<_>> = (0..states)
        .map(|from| {
            let mut row = Vec::new();
            for event in machine.events().filter(|&event| event != Event::Entry) {
                let hop = machine.outcome(from, event).map(|(output, to)| (output, Hop { from, event, to }));
                targets[from].push(hop.map_or(from, |(_, hop)| hop.to));
                row.push(hop.map(|(output, hop)| {
                    let effect = |clock| {
                        let waits = Event::expiry(clock, machine.timers.count);
                        let is_off = event == waits || machine.outcome(from, waits).is_none();
                        tables
                            .effect(hop, clock, !is_off)
                            .ok()
                            .filter(|&action| !(is_off && action == Action::Stop))
                            .unwrap_or_default()
                    };
                    (output, clocks.clone().map(effect).collect::<Vec<_>>())
                }));
            }
            row
        })
        .collect();
    refine(&targets, group(states, |state| (&rows[state], key(state))))
}

/// Of a machine with one clock, one with the same states and the same behaviour in each, in which every target is a representative and
/// every timeout changes the row. The states that it reaches are pairwise distinguishable.
pub(crate) fn reduce(machine: &Machine) -> Machine {
    let (first, spans) = analyse(machine);
    Machine {
        initial: first[machine.initial],
        inputs: machine.inputs,
        timers: Timers::default(),
        transitions: machine.transitions.iter().map(|t| Transition { target: first[t.target], ..*t }).collect(),
        timeouts: spans.iter().map(|span| span.map(|t| Timeout { target: first[t.target], ..t })).collect(),
    }
}

fn analyse(machine: &Machine) -> (Vec<State>, Vec<Option<Timeout>>) {
    let mut class = vec![0; machine.states()];
    loop {
        let rows = group(machine.states(), |state| {
            let row = (0..machine.inputs).map(|input| machine.transition(state, input));
            row.map(|transition| (transition.output, class[transition.target])).collect::<Vec<_>>()
        });
        let spans = spans(machine, &rows);
        let seeds = group(machine.states(), |state| (class[state], rows[state], spans[state].map(|span| span.after)));
        let targets = |state| {
            let inputs = (0..machine.inputs).map(|input| machine.transition(state, input).target);
            inputs.chain(spans[state].map(|span: Timeout| span.target)).collect()
        };
        let stable = refine(&(0..machine.states()).map(targets).collect::<Vec<_>>(), seeds);
        if stable == class {
            return (class, spans);
        }
        class = stable;
    }
}

/// For each state, the first state with the same key.
fn group<K: Hash + Eq>(states: usize, key: impl Fn(State) -> K) -> Vec<State> {
    let mut first = FxHashMap::default();
    (0..states).map(|state| *first.entry(key(state)).or_insert(state)).collect()
}

/// For each state, when and where waiting first leaves its row.
fn spans(machine: &Machine, rows: &[State]) -> Vec<Option<Timeout>> {
    let mut spans: Vec<Option<Timeout>> = vec![None; rows.len()];
    let mut seen = vec![false; rows.len()];
    for start in 0..rows.len() {
        let mut chain = Vec::new();
        let mut next = Some(start);
        while let Some(state) = next.filter(|&state| !seen[state] && rows[state] == rows[start]) {
            seen[state] = true;
            chain.push(state);
            next = machine.timeouts[state].map(|timeout| timeout.target);
        }
        // A chain that runs into itself finds `None` there, rightly: it never leaves its row.
        for state in chain.into_iter().rev() {
            spans[state] = machine.timeouts[state].and_then(|timeout| match rows[timeout.target] == rows[state] {
                true => spans[timeout.target].map(|rest| Timeout { after: timeout.after + rest.after, ..rest }),
                false => Some(timeout),
            });
        }
    }
    spans
}

/// Hopcroft's algorithm: the coarsest refinement of `class` in which the states of a class have targets of one class.
fn refine(targets: &[Vec<State>], mut class: Vec<usize>) -> Vec<State> {
    let states = targets.len();
    let mut incoming = vec![Vec::new(); states];
    let mut members = vec![Vec::new(); states];
    let mut place = vec![0; states];
    for state in 0..states {
        for (label, &target) in targets[state].iter().enumerate() {
            incoming[target].push((label, state));
        }
        place[state] = members[class[state]].len();
        members[class[state]].push(state);
    }
    let mut splitters: Vec<usize> = (0..states).collect();
    while let Some(splitter) = splitters.pop() {
        let mut edges: Vec<_> = members[splitter].iter().flat_map(|&state| &incoming[state]).copied().collect();
        edges.sort_unstable();
        for edges in edges.chunk_by(|a, b| a.0 == b.0) {
            let mut sources: Vec<_> = edges.iter().map(|&(_, source)| (class[source], source)).collect();
            sources.sort_unstable();
            for hit in sources.chunk_by(|a, b| a.0 == b.0) {
                let old = hit[0].0;
                if hit.len() == members[old].len() {
                    continue;
                }
                let mut parted = Vec::new();
                for &(_, state) in hit {
                    members[old].swap_remove(place[state]);
                    if let Some(&moved) = members[old].get(place[state]) {
                        place[moved] = place[state];
                    }
                    place[state] = parted.len();
                    parted.push(state);
                }
                // The smaller half takes the new number, which bounds the work by n log n.
                if parted.len() > members[old].len() {
                    std::mem::swap(&mut parted, &mut members[old]);
                }
                parted.iter().for_each(|&state| class[state] = members.len());
                splitters.push(members.len());
                members.push(parted);
            }
        }
    }
    group(states, |state| class[state])
}
