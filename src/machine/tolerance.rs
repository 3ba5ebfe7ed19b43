//! How early and how late the expiries of a real system may come.

use num_bigint::BigUint;

use super::{Clock, State, Time};

/// How far an expiry may be off in one direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Leeway {
    By(Time),
    /// Of the time that the clock was started for. [`Time::ONE`] is one percent.
    Percent(Time),
}

impl Leeway {
    /// Rounded up, and [`Time::MAX`] at most.
    fn of(self, time: Time) -> Time {
        let whole = 100 * Time::ONE.0;
        match self {
            Self::By(leeway) => leeway,
            Self::Percent(share) => {
                let exact = (BigUint::from(time.0) * share.0 + (whole - 1)) / whole;
                Time(exact.try_into().unwrap_or(u128::MAX)).min(Time::MAX)
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Tolerance {
    pub early: Leeway,
    pub late: Leeway,
}

impl Tolerance {
    pub const NONE: Self = Self { early: Leeway::By(Time::ZERO), late: Leeway::By(Time::ZERO) };

    /// The least and the most time that a clock takes, if it is started for this long.
    pub fn span(self, time: Time) -> (Time, Time) {
        (time - self.early.of(time).min(time), time + self.late.of(time))
    }
}

/// The tolerance of each clock of a spec. In the default, all are exact.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tolerances {
    /// For each named timer, unless all clocks are exact.
    timers: Vec<Tolerance>,
    /// For each state's `after`, unless all clocks are exact.
    timeouts: Vec<Tolerance>,
}

impl Tolerances {
    pub fn new(timers: Vec<Tolerance>, timeouts: Vec<Tolerance>) -> Self {
        let is_exact = |tolerance: &Tolerance| tolerance.span(Time::ONE) == (Time::ONE, Time::ONE);
        if timers.iter().chain(&timeouts).all(is_exact) { Self::default() } else { Self { timers, timeouts } }
    }

    pub fn are_exact(&self) -> bool {
        self.timeouts.is_empty()
    }

    /// That of a clock which is started on the way into this state of the spec.
    pub fn of(&self, state: State, clock: Clock) -> Tolerance {
        self.timers.get(clock).or(self.timeouts.get(state)).copied().unwrap_or(Tolerance::NONE)
    }
}
