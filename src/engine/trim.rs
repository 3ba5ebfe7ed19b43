//! Drops the tests and tails that a complete suite does not need.
//!
//! A suite only loses power as it shrinks, so a step that is needed once stays needed, and one pass is enough.

use crate::budget::Limit;
use crate::machine::Test;

/// Shortens the tests in the given order, some of them to nothing, for as long as `suffices` accepts the suite. It is
/// told which test was cut.
pub(super) fn trim(
    tests: &mut [Test],
    order: impl IntoIterator<Item = usize>,
    mut suffices: impl FnMut(&[Test], usize) -> Result<bool, Limit>,
) -> Result<(), Limit> {
    for index in order {
        let whole = tests[index].clone();
        // The shortest length that suffices is in this range. Most tests need their last step, and most others go.
        let (mut low, mut high) = (0, whole.len());
        let mut guesses = [whole.len().saturating_sub(1), 0].into_iter();
        while low < high {
            let length = guesses.next().unwrap_or((low + high) / 2);
            tests[index] = whole[..length].to_vec();
            if suffices(tests, index)? { high = length } else { low = length + 1 }
        }
        tests[index] = whole[..high].to_vec();
    }
    Ok(())
}
