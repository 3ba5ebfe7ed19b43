//! A spec whose every expiry may come anywhere within its tolerance, as far as requests and answers have shown it.
//!
//! It is a set of *places*: a state, the outputs that were given and not polled yet, and a [zone](super::zone) of the
//! instants at which the running clocks will really expire. A start adds a variable that ranges over the clock's
//! tolerance, so errors add up along a chain. A request takes effect at an unknown instant of its interval.
//!
//! Clocks without a tolerance keep the order of one instant. A tie that any other clock is in may go either way.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::pair::bits;
use super::zone::Zone;
use super::{Action, Behaviour, Clock, Event, Hop, Input, Machine, Output, State, Time, Tolerances};

/// The most places that one request may pass through.
const MAX_PLACES: usize = 20_000;
/// A new place is compared with so many earlier ones. The laps of a periodic timer need not be compared at all.
const LOOK_BACK: usize = 32;

/// The zone's variables: the start of the test, the last event, and then the clocks that run.
const ORIGIN: usize = 0;
const NOW: usize = 1;

/// Something happened no earlier than `from` and no later than `to`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Interval {
    pub from: Time,
    pub to: Time,
}

impl Interval {
    pub fn at(time: Time) -> Self {
        Self { from: time, to: time }
    }

    pub fn length(self) -> Time {
        self.to - self.from
    }

    fn with(self, other: Self) -> Self {
        Self { from: self.from.min(other.from), to: self.to.max(other.to) }
    }
}

type Unreported = SmallVec<[Output; 2]>;

#[derive(Clone)]
struct Place {
    state: State,
    /// The clocks that run, as bits.
    running: u64,
    unreported: Unreported,
    zone: Zone,
}

impl Place {
    /// Each clock that runs, with its variable.
    fn clocks(&self) -> impl Iterator<Item = (Clock, usize)> + use<> {
        bits(self.running).zip(NOW + 1..)
    }

    fn span(&self, earlier: usize, later: usize) -> Interval {
        let (from, to) = self.zone.span(earlier, later);
        Interval { from, to }
    }
}

/// Places, of which few are held by an earlier one.
#[derive(Default)]
struct Places {
    all: Vec<Place>,
    alike: FxHashMap<(State, u64, Unreported), Vec<usize>>,
}

impl Places {
    fn add(&mut self, place: Place) {
        let alike = self.alike.entry((place.state, place.running, place.unreported.clone())).or_default();
        if !alike.iter().rev().take(LOOK_BACK).any(|&known| self.all[known].zone.holds(&place.zone)) {
            alike.push(self.all.len());
            self.all.push(place);
        }
    }
}

#[derive(Clone)]
pub(crate) struct Sloppy<'a> {
    spec: &'a Machine,
    tolerances: &'a Tolerances,
    places: Vec<Place>,
}

impl<'a> Sloppy<'a> {
    /// Just after a reset.
    pub fn start(spec: &'a Machine, tolerances: &'a Tolerances, reset: Interval) -> Self {
        let mut zone = Zone::idle().map(&[(ORIGIN, reset.from)]);
        zone.stretch(NOW, reset.length());
        let place = Place { state: spec.initial, running: 0, unreported: smallvec![], zone };
        let before = Self { spec, tolerances, places: Vec::new() };
        before.with(vec![before.hop(&place, Event::Entry, spec.initial, NOW)])
    }

    fn with(&self, places: Vec<Place>) -> Self {
        Self { spec: self.spec, tolerances: self.tolerances, places }
    }

    /// Each answer that it may give to an input, or else to a poll, with what it is then. `None` among them is the
    /// empty line. There is no result if there are too many expiries to follow.
    pub fn answers(&self, input: Option<Input>, during: Interval) -> Option<BTreeMap<Option<Output>, Self>> {
        let mut answers = BTreeMap::<_, Places>::new();
        for mut place in self.reached(during.to, input.is_some())? {
            let (answer, next) = if let Some(input) = input {
                let transition = self.spec.transition(place.state, input);
                let hop = |place| self.hop(&place, Event::Input(input), transition.target, NOW);
                (Some(transition.output), self.idle(place, during).map(hop))
            } else if place.unreported.is_empty() {
                (None, self.idle(place, during))
            } else {
                (Some(place.unreported.remove(0)), Some(place))
            };
            next.into_iter().for_each(|next| answers.entry(answer).or_default().add(next));
        }
        Some(answers.into_iter().map(|(answer, places)| (answer, self.with(places.all))).collect())
    }

    /// What it may be at some instant of an interval, whatever it has given by then.
    pub fn at(&self, during: Interval) -> Option<Self> {
        let reached = self.reached(during.to, true)?.into_iter();
        Some(self.with(reached.filter_map(|place| self.idle(place, during)).collect()))
    }

    /// When its last event may have been.
    pub fn last_event(&self) -> Option<Interval> {
        self.places.iter().map(|place| place.span(ORIGIN, NOW)).reduce(Interval::with)
    }

    /// The states that it may be in, ascending.
    pub fn states(&self) -> Vec<State> {
        let mut states: Vec<_> = self.places.iter().map(|place| place.state).collect();
        states.sort_unstable();
        states.dedup();
        states
    }

    /// The clocks that may be running, each with the time that it has left.
    pub fn clocks(&self) -> BTreeMap<Clock, Interval> {
        let mut clocks = BTreeMap::<_, Interval>::new();
        for place in &self.places {
            for (clock, left) in place.clocks().map(|(clock, variable)| (clock, place.span(NOW, variable))) {
                clocks.entry(clock).and_modify(|known| *known = known.with(left)).or_insert(left);
            }
        }
        clocks
    }

    /// Where expiries may lead by some time. They stop at an output that is not reported, unless they are to go on.
    fn reached(&self, until: Time, goes_on: bool) -> Option<Vec<Place>> {
        let mut reached = Places::default();
        self.places.iter().for_each(|place| reached.add(place.clone()));
        for index in 0..MAX_PLACES {
            let Some(place) = reached.all.get(index) else { return Some(reached.all) };
            if goes_on || place.unreported.is_empty() {
                let next: Vec<_> = place.clocks().filter_map(|clock| self.expire(place, clock, until)).collect();
                next.into_iter().for_each(|next| reached.add(next));
            }
        }
        None
    }

    fn is_exact(&self, place: &Place, clock: Clock) -> bool {
        self.tolerances.of(place.state, clock).span(Time::ONE) == (Time::ONE, Time::ONE)
    }

    /// Where the place leads if this clock is the next to expire, and does so by then.
    fn expire(&self, place: &Place, (clock, due): (Clock, usize), until: Time) -> Option<Place> {
        let mut zone = place.zone.clone().ordered(due, ORIGIN, -(until.0 as i128), false)?;
        for (other, later) in place.clocks().filter(|&(other, _)| other != clock) {
            let wins_ties = other < clock && self.is_exact(place, other) && self.is_exact(place, clock);
            zone = zone.ordered(due, later, 0, wins_ties)?;
        }
        let expiry = { self.spec }.expiry(place.state, clock).ok()?;
        let mut fired = Place { zone, unreported: place.unreported.clone(), ..*place };
        fired.unreported.extend(expiry.output);
        Some(self.hop(&fired, Event::expiry(clock, self.spec.timers.count), expiry.target, due))
    }

    /// The place at an instant of the interval, if nothing need expire before that.
    fn idle(&self, mut place: Place, during: Interval) -> Option<Place> {
        place.zone.stretch(NOW, during.to);
        place.zone = place.zone.ordered(ORIGIN, NOW, during.from.0 as i128, false)?;
        place.zone = place.zone.ordered(NOW, ORIGIN, -(during.to.0 as i128), false)?;
        for (clock, due) in place.clocks() {
            let is_strict = self.is_exact(&place, clock);
            place.zone = place.zone.ordered(NOW, due, 0, is_strict)?;
        }
        Some(place)
    }

    /// Takes a transition at the instant of a variable. If that is a clock's, the clock has stopped.
    fn hop(&self, place: &Place, event: Event, to: State, instant: usize) -> Place {
        let (hop, mut running) = (Hop { from: place.state, event, to }, 0);
        let (mut variables, mut leeways) = (vec![(instant, Time::ZERO)], Vec::new());
        for clock in 0..=self.spec.timers.count {
            let old = place.clocks().find(|&(it, variable)| it == clock && variable != instant).map(|it| it.1);
            match ({ self.spec }.effect(hop, clock, old.is_some()), old) {
                (Ok(Action::Start(time)), _) => {
                    let (least, most) = self.tolerances.of(to, clock).span(time);
                    variables.push((instant, least));
                    leeways.push((variables.len(), most - least));
                }
                (Ok(Action::Leave), Some(old)) => variables.push((old, Time::ZERO)),
                _ => continue,
            }
            running |= 1 << clock;
        }
        let mut zone = place.zone.map(&variables);
        leeways.into_iter().for_each(|(variable, leeway)| zone.stretch(variable, leeway));
        Place { state: to, running, unreported: place.unreported.clone(), zone }
    }
}
