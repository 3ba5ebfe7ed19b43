//! What a suite makes of a single fault, and how many faults fare each way.

use std::iter::Sum;
use std::ops::AddAssign;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fate {
    /// It fails a test.
    Caught,
    /// It passes every test, and does not conform.
    Missed,
    /// It conforms.
    Harmless,
    /// A limit was reached before any of these was shown.
    Undecided,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Counts {
    pub caught: u64,
    pub missed: u64,
    pub harmless: u64,
    pub undecided: u64,
}

impl Counts {
    pub fn add(&mut self, fate: Fate, faults: u64) {
        *match fate {
            Fate::Caught => &mut self.caught,
            Fate::Missed => &mut self.missed,
            Fate::Harmless => &mut self.harmless,
            Fate::Undecided => &mut self.undecided,
        } += faults;
    }

    /// The faults that the score is about.
    pub fn harmful(self) -> u64 {
        self.caught + self.missed
    }

    /// The percentage of the harmful faults that are caught, if there are any.
    pub fn score(self) -> Option<f64> {
        (self.harmful() > 0).then(|| self.caught as f64 * 100.0 / self.harmful() as f64)
    }

    /// Whether the score is lower, even if every undecided fault is caught.
    pub fn is_below(self, percent: f64) -> bool {
        Self { caught: self.caught + self.undecided, ..self }.score().is_some_and(|score| score < percent)
    }
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        self.caught += other.caught;
        self.missed += other.missed;
        self.harmless += other.harmless;
        self.undecided += other.undecided;
    }
}

impl Sum for Counts {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        let mut total = Self::default();
        parts.for_each(|part| total += part);
        total
    }
}
