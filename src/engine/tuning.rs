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
    /// The effort on making a suite cheaper: about half a second, after which little more is gained.
    pub improving_effort: u64,
}

impl Tuning {
    pub const SHIPPED: Self = Self {
        few_hanging: 60,
        max_wait_recursion: 4000,
        few_alike: 3,
        few_steps: 16,
        max_zones: 20_000,
        improving_effort: 500_000,
    };

    #[cfg(test)]
    pub const TINY: Self = Self {
        few_hanging: 3,
        max_wait_recursion: 12,
        few_alike: 1,
        few_steps: 1,
        max_zones: 6,
        improving_effort: 5_000,
    };

    /// Mostly [`Self::TINY`], which reaches more code in less time.
    #[cfg(test)]
    pub fn any(rng: &mut fastrand::Rng) -> Self {
        if rng.u8(..8) == 0 { Self::SHIPPED } else { Self::TINY }
    }
}
