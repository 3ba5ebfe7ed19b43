//! Random machines with local timers, each run tick by tick as its file says, and held against what `import` gives.

use fastrand::Rng;

use crate::project::Project;

const INPUTS: usize = 2;
const OUTPUTS: [&str; 4] = ["void", "x", "y", "x,y|z"];

#[derive(Clone)]
struct Edge {
    output: &'static str,
    target: usize,
    /// Whether a loop names all the timers of its state.
    resets: bool,
}

#[derive(Clone)]
struct Timer {
    name: char,
    time: u32,
    expiry: Option<Edge>,
}

#[derive(Clone)]
struct Location {
    timers: Vec<Timer>,
    inputs: [Option<Edge>; INPUTS],
}

impl Edge {
    fn starts_afresh(&self, state: usize) -> bool {
        self.target != state || self.resets
    }
}

fn random(rng: &mut Rng) -> Vec<Location> {
    let (count, longest) = (rng.usize(1..5), rng.u32(2..9));
    let edge = |rng: &mut Rng, state| {
        let target = if rng.bool() { state } else { rng.usize(..count) };
        (rng.u8(..6) > 0).then(|| Edge { output: OUTPUTS[rng.usize(..4)], target, resets: rng.u8(..3) == 0 })
    };
    let mut machine = Vec::new();
    for state in 0..count {
        let mut names = ['a', 'b', 'c', 'd', 'e', 'f'];
        rng.shuffle(&mut names);
        let names = &names[..rng.usize(usize::from(state == 0)..5)];
        let timer = |&name| Timer { name, time: rng.u32(1..=longest), expiry: edge(rng, state) };
        let mut timers: Vec<_> = names.iter().map(timer).collect();
        // Timers of one time do not lead to two other states.
        let mut targets = [None; 9];
        for Timer { time, expiry, .. } in &mut timers {
            if let Some(edge) = expiry.as_mut().filter(|edge| edge.target != state) {
                edge.target = *targets[*time as usize].get_or_insert(edge.target);
            }
        }
        machine.push(Location { timers, inputs: [(); INPUTS].map(|()| edge(rng, state)) });
    }
    add_twin(&mut machine, rng);
    machine
}

/// A copy of the initial state, perhaps with slower timers, takes over some of the inputs that lead to it.
fn add_twin(machine: &mut Vec<Location>, rng: &mut Rng) {
    let (original, twin, factor) = (0, machine.len(), [1, 1, 2][rng.usize(..3)]);
    let mut copy = machine[original].clone();
    copy.timers.iter_mut().for_each(|timer| timer.time *= factor);
    let edges = copy.timers.iter_mut().map(|timer| &mut timer.expiry).chain(&mut copy.inputs).flatten();
    edges.filter(|edge| edge.target == original).for_each(|edge| edge.target = twin);
    for (state, location) in machine.iter_mut().enumerate() {
        for edge in location.inputs.iter_mut().flatten() {
            if edge.target == original && edge.starts_afresh(state) && rng.u8(..4) > 0 {
                edge.target = twin;
            }
        }
    }
    machine.push(copy);
}

fn dot(machine: &[Location], rng: &mut Rng) -> String {
    // Every input is named somewhere.
    let mut text = String::from("digraph {\n__start0 -> s0\nspare -> spare [label=\"i0 / x\\ni1 / x\"]\n");
    for (state, Location { timers, inputs }) in machine.iter().enumerate() {
        let list = |show: fn(&Timer) -> String| timers.iter().map(show).collect::<Vec<_>>().join(",");
        text += &format!("s{state} [timers=\"{}\"]\n", list(|timer| format!("{}={}", timer.name, timer.time)));
        let expiries = timers.iter().map(|timer| (format!("to[{}]", timer.name), Some(timer.name), &timer.expiry));
        let inputs = inputs.iter().enumerate().map(|(input, edge)| (format!("i{input}"), None, edge));
        let mut edges: Vec<_> = expiries.chain(inputs).collect();
        rng.shuffle(&mut edges);
        for (event, own, edge) in edges {
            let Some(Edge { output, target, resets }) = edge else { continue };
            let resets = match own {
                _ if *resets => format!("resets=\"{}\"", list(|timer| timer.name.into())),
                Some(name) if rng.bool() => format!("resets={name}"),
                _ => String::new(),
            };
            text += &format!("s{state} -> s{target} [label=\"{event} / {output}\" {resets}]\n");
        }
    }
    text + "}\n"
}

/// The steps of a random test, with what the machine gives in each.
fn walk(machine: &[Location], rng: &mut Rng) -> String {
    let (mut state, mut age, mut steps) = (0, 0, Vec::new());
    for _ in 0..12 {
        let (wait, mut heard) = (rng.u32(1..10), Vec::new());
        for _ in 0..wait {
            age += 1;
            let due = machine[state].timers.iter().filter(|timer| age % timer.time == 0);
            let mut due: Vec<_> = due.filter_map(|timer| timer.expiry.as_ref()).collect();
            due.sort_by_key(|edge| (edge.starts_afresh(state), edge.target != state));
            heard.extend(due.iter().filter(|edge| edge.output != "void").map(|edge| format!("{:?}", edge.output)));
            if let Some(edge) = due.last().filter(|edge| edge.starts_afresh(state)) {
                (state, age) = (edge.target, 0);
            }
        }
        steps.push(format!("wait {wait} / [{}]", heard.join(", ")));
        for input in (0..rng.u8(..3)).map(|_| rng.usize(..INPUTS)) {
            let edge = machine[state].inputs[input].as_ref();
            steps.push(format!("i{input} / {:?}", edge.map_or("void", |edge| edge.output)));
            if let Some(edge) = edge.filter(|edge| edge.starts_afresh(state)) {
                (state, age) = (edge.target, 0);
            }
        }
    }
    steps.join(", ")
}

#[test]
fn the_spec_behaves_as_the_file_does_reduced_or_not() {
    let mut merges = 0;
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let machine = random(rng);
        let tests: String = (0..15).map(|_| format!("test: {}\n", walk(&machine, rng))).collect();
        for flags in ["", "--reduce"] {
            let project = Project::new().file("m.dot", dot(&machine, rng));
            let imported = project.run(&format!("import m.dot {flags}")).exits(0);
            merges += usize::from(imported.stderr.contains("\nmerged ") || imported.stderr.starts_with("merged "));
            // An expectation that the spec does not meet is an error.
            let model = format!("{}faults None for M {{}}\nsuite Walks for None {{\n{tests}}}\n", imported.stdout);
            let project = project.file("m.tfsm", model);
            let outcome = project.run("draw m.tfsm");
            assert_eq!(outcome.code, Some(0), "seed {seed} {flags}\n{}{}", project.read("m.dot"), outcome.stderr);
        }
    }
    assert!(merges > 15, "{merges}");
}
