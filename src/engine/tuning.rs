//! The limits at which the default engine changes its method. They bear on speed and on a suite's size, and never on
//! a verdict. Tests run with these values, and with ones so low that tiny models pass them.

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// The hanging prefixes below which the solver is quicker than splitting into cases.
    pub few_hanging: usize,
    /// The timeout choices that defining one wait may visit, before its end is left for the solver to learn.
    pub max_wait_recursion: usize,
    /// With timers that run on: the states up to which the solver is quicker with their real names than without.
    pub few_states: usize,
    /// The effort on making a suite cheaper: about half a second, after which little more is gained.
    pub improving_effort: u64,
}

impl Tuning {
    pub const SHIPPED: Self =
        Self { few_hanging: 60, max_wait_recursion: 4000, few_states: 7, improving_effort: 500_000 };

    #[cfg(test)]
    pub const TINY: Self = Self { few_hanging: 3, max_wait_recursion: 12, few_states: 2, improving_effort: 5_000 };

    /// Mostly [`Self::TINY`], which reaches more code in less time.
    #[cfg(test)]
    pub fn any(rng: &mut fastrand::Rng) -> Self {
        if rng.u8(..8) == 0 { Self::SHIPPED } else { Self::TINY }
    }
}
