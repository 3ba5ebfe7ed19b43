//! Running, comparing and exploring machines with timers, against the simulator and against regions.

use fastrand::Rng;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Tally, for_seeds};
use crate::budget::Budget;
use crate::engine::oracle::random::{self, Shape};
use crate::engine::oracle::simulator::{self, Moment, Taken};
use crate::engine::oracle::{self, regions, ticks};
use crate::machine::{
    Action, Event, Fault, Hop, Machine, OFF, Outset, Patched, Reach, Run, Step, Time, distinguish, distinguish_from,
    representatives,
};

/// A spec, one of its mutants, and the shape of both.
fn machines(rng: &mut Rng) -> (Shape, Machine, Machine) {
    let shape = Shape { max_mutants: None, ..Shape::with_timers(rng) };
    let domain = random::domain(rng, &shape);
    let mutant = random::mutant(rng, &domain);
    (shape, domain.spec, mutant)
}

#[track_caller]
fn assert_same_place(run: &Run, moment: &Moment, machine: &Machine) {
    let left = Vec::from_iter(run.due.iter().map(|&due| (due != OFF).then(|| due - run.now)));
    assert_eq!((run.state, &left[..]), (moment.state, &moment.left[..]), "{machine:?}");
}

/// Holds a run against the simulator step by step, and returns the expiries of each wait.
fn assert_runs(mut machine: &Machine, test: &[Step]) -> Vec<Vec<Taken>> {
    let (mut run, mut moment, mut waits) = (machine.start(), Moment::start(machine), Vec::new());
    for &step in test {
        assert_same_place(&run, &moment, machine);
        waits.push(moment.clone().wait(step.wait));
        let seen = run.observe(&mut machine, step).unwrap();
        assert_eq!((seen.each_heard().collect(), seen.output), moment.show(step), "{test:?} for {machine:?}");
        assert!(seen.heard.windows(2).all(|pair| pair[0].0 != pair[1].0), "{seen:?}");
    }
    assert_same_place(&run, &moment, machine);
    waits
}

#[test]
fn both_oracles_agree_where_there_is_one_clock() {
    for_seeds(1000, &["conforms", "does not conform"], |rng, tally| {
        let shape = Shape { max_mutants: None, ..Shape::small(rng) };
        let domain = random::domain(rng, &shape);
        let (mutant, test) = (random::mutant(rng, &domain), random::walks(rng, &shape, 1, 8).remove(0));
        let by_ticks = ticks::outputs(&mutant, &test).into_iter().map(|output| (Vec::new(), Some(output)));
        assert_eq!(simulator::shown(&mutant, &test), Vec::from_iter(by_ticks), "{test:?} for {mutant:?}");
        let found = regions::distinguish(&domain.spec, &mutant);
        assert_eq!(found.is_some(), ticks::distinguish(&domain.spec, &mutant).is_some(), "{mutant:?} of {domain:?}");
        tally.note(if found.is_some() { "does not conform" } else { "conforms" }, true);
    });
}

/// A random test knows nothing of regions, so it would catch two moments that they wrongly take for alike.
#[test]
fn no_test_tells_apart_what_regions_do_not() {
    for_seeds(1000, &["conforms", "does not conform"], |rng, tally| {
        let (shape, spec, mutant) = machines(rng);
        let found = regions::distinguish(&spec, &mutant);
        match &found {
            Some(test) => oracle::assert_last_step_differs(&spec, &mutant, test),
            None => assert!(oracle::passes(&spec, &mutant, &random::walks(rng, &shape, 30, 10)), "{spec:?} {mutant:?}"),
        }
        tally.note(if found.is_some() { "does not conform" } else { "conforms" }, true);
    });
}

#[test]
fn a_run_is_where_the_simulator_is() {
    for_seeds(2000, &["agrees", "disagrees"], |rng, tally| {
        let (shape, spec, mutant) = machines(rng);
        let test = random::walks(rng, &shape, 1, 8).remove(0);
        assert_runs(&mutant, &test);
        let agrees = simulator::first_difference(&spec, &mutant, &test).is_none();
        assert_eq!(spec.agrees(&mutant, &test), Ok(agrees), "{test:?} for {spec:?} and {mutant:?}");
        tally.note(if agrees { "agrees" } else { "disagrees" }, true);
    });
}

#[test]
fn a_patched_machine_runs_as_the_mutant_does() {
    for_seeds(1000, &["the fault shows"], |rng, tally| {
        let shape = Shape { max_mutants: None, ..Shape::with_timers(rng) };
        let domain = random::domain(rng, &shape);
        let Some(fault) = rng.choice(random::faults(&domain)) else { return };
        let (base, mutant) = (domain.base_mutant(), random::with_fault(&domain, fault));
        let test = random::walks(rng, &shape, 1, 8);
        let mut patched = Patched(&base, &fault);
        let mut run = Run::start(&mut patched, base.initial).unwrap();
        for (&step, expected) in test[0].iter().zip(simulator::shown(&mutant, &test[0])) {
            let seen = run.observe(&mut patched, step).unwrap();
            assert_eq!((seen.each_heard().collect(), seen.output), expected, "{fault:?} in {base:?}");
        }
        tally.note("the fault shows", !oracle::passes(&base, &mutant, &test));
    });
}

/// A machine whose expiries are silent, but perhaps for one, and whose timers have unlike periods.
fn quiet_machine(rng: &mut Rng, longest: u128) -> (Shape, Machine) {
    let (shape, _, mut machine) = machines(rng);
    let (unit, loud) = (shape.unit.unwrap().0, rng.usize(..3 * machine.states()));
    let periods = [(); 3].map(|()| Time(unit * if rng.bool() { rng.u128(1..8) } else { rng.u128(1..=longest) }));
    for state in 0..machine.states() {
        for mut choice in Vec::from_iter(Fault::all_in(&machine, state)) {
            match &mut choice {
                Fault::When { choice: Some(when), .. } if state != loud => when.output = None,
                Fault::Timeout { choice: Some(after), .. } if state != loud => after.output = None,
                Fault::Action { timer, choice: Action::Start(time), .. } if rng.u8(..8) > 0 => *time = periods[*timer],
                _ => {}
            }
            choice.apply(&mut machine);
        }
    }
    (shape, machine)
}

fn note_laps(tally: &mut Tally, waits: &[Vec<Taken>]) {
    let long = || waits.iter().flat_map(|fired| fired.split(|it| it.output.is_some())).filter(|it| it.len() > 40);
    tally.note("laps", long().next().is_some());
    tally.note("laps through several states", long().any(|lap| lap[30..].iter().any(|it| it.from != it.to)));
    let is_late = |lap: &[Taken]| lap[30..].iter().any(|late| lap[..30].iter().all(|it| it.event != late.event));
    tally.note("laps that a longer timer interrupts", long().any(is_late));
}

#[test]
fn skipping_laps_changes_nothing() {
    let kinds = ["laps", "laps through several states", "laps that a longer timer interrupts"];
    for_seeds(3000, &kinds, |rng, tally| {
        let (shape, machine) = quiet_machine(rng, 200);
        let mut test = random::walks(rng, &shape, 1, 4).remove(0);
        test.iter_mut().for_each(|step| step.wait += Time(shape.unit.unwrap().0 * rng.u128(..700)));
        note_laps(tally, &assert_runs(&machine, &test));
    });
}

/// Left alone, a machine comes back to a moment that it has been in, so the simulator need only go round once.
#[test]
fn a_silent_wait_may_be_of_any_length() {
    for_seeds(1000, &["goes round"], |rng, tally| {
        let (_, machine) = quiet_machine(rng, 12);
        let (tick, mut moments, mut first) = (regions::tick_of(&[&machine]), Vec::new(), FxHashMap::default());
        let mut moment = Moment::start(&machine);
        let lap_start = loop {
            if let Some(earlier) = first.insert((moment.state, moment.left.clone()), moments.len()) {
                break earlier;
            }
            moments.push(moment.clone());
            if moment.wait(tick).iter().any(|taken| taken.output.is_some()) {
                return;
            }
        };
        let (lap, ticks) = (&moments[lap_start..], rng.usize(1_000_000_000..2_000_000_000));
        let run = machine.run_through(&[Step::pause(Time(tick.0 * ticks as u128))]);
        assert!(run.is_ok(), "{machine:?}");
        assert_same_place(&run.unwrap(), &lap[(ticks - lap_start) % lap.len()], &machine);
        tally.note("goes round", lap.len() > 1);
    });
}

#[test]
fn zones_tell_apart_what_regions_do() {
    let kinds = ["conforms with other timers", "several inputs", "ends with a wait", "only off the grid"];
    for_seeds(4000, &kinds, |rng, tally| {
        let shape = Shape { max_mutants: None, timers: Some(rng.usize(1..=3)), ..Shape::with_timers(rng) };
        let domain = random::domain(rng, &shape);
        // Wrong outputs show at once. Faults in the timing are the close calls.
        let (mut faults, mut mutant) = (random::faults(&domain), domain.base_mutant());
        faults.retain(|fault| matches!(fault, Fault::Action { .. }) || rng.u8(..10) == 0);
        let (spec, count) = (&domain.spec, rng.usize(1..4));
        random::mutate(rng, &faults, count, &mut mutant);
        if rng.u8(..3) == 0 {
            // An input that restarts a timer of one tick changes nothing if it comes on the grid.
            let (state, event) = (rng.usize(..shape.states), Event::Input(rng.usize(..shape.inputs)));
            let (timer, choice) = (rng.usize(..spec.timers.count), Action::Start(shape.unit.unwrap()));
            mutant = random::with_fault(&domain, Fault::Action { state, event, timer, choice });
        }
        let (found, expected) = (distinguish(spec, &mutant, &Budget::default()), regions::distinguish(spec, &mutant));
        assert_eq!(found.as_ref().map(Option::is_some), Ok(expected.is_some()), "{spec:?} and {mutant:?}");
        tally.note("conforms with other timers", expected.is_none() && mutant.timers != domain.base_timers);
        let (Ok(Some(test)), Some(expected)) = (found, expected) else { return };
        oracle::assert_last_step_differs(spec, &mutant, &test);
        let inputs = |test: &[Step]| test.iter().filter(|step| step.input.is_some()).count();
        assert!(mutant.has_one_clock() || inputs(&test) <= inputs(&expected), "{test:?} for {spec:?} and {mutant:?}");
        tally.note("several inputs", inputs(&test) > 1);
        tally.note("ends with a wait", test.last().unwrap().input.is_none());
        tally.note("only off the grid", regions::differ_only_off_the_grid(spec, &mutant));
    });
}

#[test]
fn zones_go_on_from_where_a_test_has_got_to() {
    for_seeds(1500, &["apart", "alike", "from off the grid"], |rng, tally| {
        let (shape, spec, mutant) = machines(rng);
        let mut tests = random::walks(rng, &shape, 1, 4);
        random::spare(&spec, &mutant, &mut tests);
        let (mut test, mut moments) = (tests.remove(0), [&spec, &mutant].map(Moment::start));
        moments.iter_mut().for_each(|moment| test.iter().for_each(|&step| drop(moment.show(step))));
        let tick = regions::tick_of(&[&spec, &mutant]);
        let is_off_grid = moments[0].left.iter().flatten().any(|&left| left % tick != Time::ZERO);
        let [goal, other] = [&spec, &mutant].map(|machine| machine.run_through(&test).unwrap());
        let found = distinguish_from(&spec, &mutant, &[Outset { goal, other, cost: 0 }], &Budget::default());
        let expected = regions::distinguish_from(moments).is_some();
        assert_eq!(found.as_ref().map(Option::is_some), Ok(expected), "{test:?} for {spec:?} and {mutant:?}");
        tally.note(if expected { "apart" } else { "alike" }, true);
        tally.note("from off the grid", expected && is_off_grid);
        if let Ok(Some((_, steps))) = found {
            test.extend(steps);
            oracle::assert_last_step_differs(&spec, &mutant, &test);
        }
    });
}

#[test]
fn reach_has_the_transitions_of_all_regions() {
    for_seeds(1500, &["a when that never fires", "cut short"], |rng, tally| {
        let shape = Shape::with_timers(rng);
        let spec = random::spec(rng, &shape);
        let taken = regions::steps(&spec, usize::MAX).unwrap().concat();
        let mut expected: FxHashSet<_> =
            taken.iter().map(|&Taken { from, event, to, .. }| Hop { from, event, to }).collect();
        expected.insert(Hop { from: spec.initial, event: Event::Entry, to: spec.initial });
        let Reach { hops, is_whole } = Reach::of(&spec, usize::MAX);
        assert_eq!((is_whole, hops.len(), &FxHashSet::from_iter(hops)), (true, expected.len(), &expected), "{spec:?}");

        let Reach { hops, is_whole } = Reach::of(&spec, rng.usize(..6));
        assert!(
            hops.iter().all(|hop| expected.contains(hop)) && (!is_whole || hops.len() == expected.len()),
            "{spec:?}"
        );
        let fires = |from, timer| taken.iter().any(|it| (it.from, it.event) == (from, Event::When(timer)));
        let is_dead = |state, timer| spec.timers.when(state, timer).is_some() && !fires(state, timer);
        tally.note("a when that never fires", taken.iter().any(|it| (0..spec.timers.count).any(|t| is_dead(it.to, t))));
        tally.note("cut short", hops.len() < expected.len());
    });
}

#[test]
fn a_state_and_its_representative_are_equivalent_whatever_is_running() {
    for_seeds(4000, &["alike", "alike with timers running"], |rng, tally| {
        let shape = Shape { inputs: rng.usize(1..=2), outputs: rng.usize(1..=2), ..Shape::with_timers(rng) };
        let (spec, unit) = (random::spec(rng, &shape), shape.unit.unwrap());
        let first = representatives(&spec);
        for state in (0..spec.states()).filter(|&state| first[state] != state && !spec.has_one_clock()) {
            assert!(first[state] < state && first[first[state]] == first[state], "{spec:?}");
            let mut moment = Moment::start(&spec);
            for (clock, left) in moment.left.iter_mut().enumerate() {
                let is_heeded = |state| spec.outcome(state, Event::expiry(clock, spec.timers.count)).is_some();
                assert_eq!(is_heeded(state), is_heeded(first[state]), "state {state} of {spec:?}");
                *left = (is_heeded(state) && rng.u8(..4) > 0).then(|| Time(unit.0 * rng.u128(1..5) / 2));
            }
            tally.note("alike", true);
            tally.note("alike with timers running", moment.left[..spec.timers.count].iter().any(Option::is_some));
            let mut moments = [moment.clone(), moment];
            (moments[0].state, moments[1].state) = (state, first[state]);
            assert_eq!(regions::distinguish_from(moments), None, "state {state} of {spec:?}");
        }
    });
}
