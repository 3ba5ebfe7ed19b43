//! The amounts by which `shift` moves a timeout, applied exactly.

use num_integer::Integer;

use crate::machine::Time;

/// A change to a timeout, in the steps of [`Time`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Delta {
    By(i128),
    Percent(i128),
}

/// A shifted timeout is too long, or has too many digits after the point, to be a [`Time`].
pub(super) struct Inexact;

impl Delta {
    /// The same amount in the other direction.
    pub fn opposite(self) -> Self {
        match self {
            Self::By(delta) => Self::By(-delta),
            Self::Percent(percent) => Self::Percent(-percent),
        }
    }

    /// The moved timeout, or `None` if it is zero or less.
    pub fn apply(self, base: Time) -> Result<Option<Time>, Inexact> {
        let base = base.0 as i128;
        let moved = match self {
            Self::By(delta) => base + delta,
            Self::Percent(percent) => {
                let whole = 100 * Time::ONE.0 as i128;
                let factor = (whole + percent).max(0);
                let common = factor.gcd(&whole);
                let (parts, remainder) = base.div_rem(&(whole / common));
                parts.checked_mul(factor / common).filter(|_| remainder == 0).ok_or(Inexact)?
            }
        };
        if moved > Time::MAX.0 as i128 { Err(Inexact) } else { Ok((moved > 0).then_some(Time(moved as u128))) }
    }
}
