//! Names a mutant's states by what the tests show of them, where the domain is too broad for their own names to help.
//!
//! [`relax`] widens the domain until it treats all states alike. [`basis`] finds prefixes that must end in different
//! states, [`pinned`] names the states after those and folds again, and [`names`] relates them to the real domain.

pub(super) mod basis;
pub(super) mod clashes;
pub(super) mod names;
pub(super) mod pinned;
pub(super) mod relax;
