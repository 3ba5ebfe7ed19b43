//! The limits at which the default engine changes its method. They bear on speed and on a suite's size, and never on
//! a verdict. Tests run with these values, and with ones so low that tiny models pass them.

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// The hanging prefixes below which the solver is quicker than splitting into cases.
    pub few_hanging: usize,
    /// The timeout choices that defining one wait may visit, before its end is left for the solver to learn.
    pub max_wait_recursion: usize,
    /// With timers that run on: how many states may have the same timers, before their real names only hinder.
    pub few_alike: usize,
    /// How many steps may come after a wait, before it pays to prove where passing mutants are after it.
    pub few_steps: usize,
    /// The zones that coverage follows to learn which transitions the spec can take. Beyond them, any may be.
    pub max_zones: usize,
    /// Up to so many slots, the check of each is chosen for itself, and compared with every state.
    pub few_slots: usize,
    /// The effort on making a suite cheaper: about half a second, after which little more is gained.
    pub improving_effort: u64,
    /// The steps that the quickest `minimize` may read without a gain: a second or two.
    pub steps_to_read: u64,
    pub effort: Effort,
}

/// How hard [`generate`](crate::generate) tries to make a suite cheap. It is counted in work and not in seconds, so a
/// suite is the same on every machine. Every level gives a complete suite, and a higher one never a dearer suite.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Effort {
    /// The first suite that is found.
    Quick,
    /// Polishes it for about a second, or for a time in proportion to a large suite.
    #[default]
    Normal,
    /// Polishes it up to some twenty times as long.
    Thorough,
}

impl Effort {
    /// The one of these that goes with this level.
    pub(crate) fn pick<T>(self, quick: T, normal: T, thorough: T) -> T {
        match self {
            Self::Quick => quick,
            Self::Normal => normal,
            Self::Thorough => thorough,
        }
    }
}

impl Tuning {
    pub const SHIPPED: Self = Self {
        few_hanging: 60,
        max_wait_recursion: 4000,
        few_alike: 3,
        few_steps: 16,
        max_zones: 20_000,
        few_slots: 256,
        improving_effort: 500_000,
        steps_to_read: 5_000_000,
        effort: Effort::Normal,
    };

    #[cfg(test)]
    pub const TINY: Self = Self {
        few_hanging: 3,
        max_wait_recursion: 12,
        few_alike: 1,
        few_steps: 1,
        max_zones: 6,
        few_slots: 6,
        improving_effort: 5_000,
        steps_to_read: 10,
        effort: Effort::Normal,
    };

    /// Mostly [`Self::TINY`], which reaches more code in less time.
    #[cfg(test)]
    pub fn any(rng: &mut fastrand::Rng) -> Self {
        if rng.u8(..8) == 0 { Self::SHIPPED } else { Self::TINY }
    }

    /// How many times the usual polishing there is.
    pub fn polish(self) -> u64 {
        self.effort.pick(0, 1, 24)
    }
}
