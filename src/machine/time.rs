//! Exact time.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Rem, Sub, SubAssign};

use num_integer::Integer;

/// A length of time, counted in 10⁻¹⁵ of a second, or of the bare unit in a model without units.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Time(pub u128);

impl Time {
    /// The digits that a time may have on each side of the point.
    pub const DIGITS: u32 = 15;
    pub const ZERO: Self = Self(0);
    /// One second, or the bare time `1`.
    pub const ONE: Self = Self(10u128.pow(Self::DIGITS));
    /// The longest time that a model may hold. 300 million of them add up without overflow.
    pub const MAX: Self = Self(10u128.pow(2 * Self::DIGITS) - 1);

    /// The longest time of which both are multiples.
    pub fn gcd(self, other: Self) -> Self {
        Self(self.0.gcd(&other.0))
    }

    /// Ever shorter times that are as round as this one: itself, a half, a tenth, a twentieth and so on, above zero.
    pub fn round_parts(self) -> impl Iterator<Item = Self> {
        let tenths = std::iter::successors(Some(self.0.max(1)), |&part| (part > 1).then(|| (part / 10).max(1)));
        tenths.flat_map(|part| [Self(part), Self((part / 2).max(1))])
    }

    /// A whole number of seconds or bare units.
    #[cfg(test)]
    pub const fn whole(units: u128) -> Self {
        Self(units * Self::ONE.0)
    }
}

/// A plain decimal with no unit and no trailing zero: `3`, `0.25`.
impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (whole, fraction) = (self.0 / Self::ONE.0, self.0 % Self::ONE.0);
        if fraction == 0 {
            return write!(f, "{whole}");
        }
        let digits = format!("{fraction:0width$}", width = Self::DIGITS as usize);
        write!(f, "{whole}.{}", digits.trim_end_matches('0'))
    }
}

impl Add for Time {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Time {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Rem for Time {
    type Output = Self;
    fn rem(self, other: Self) -> Self {
        Self(self.0 % other.0)
    }
}

impl AddAssign for Time {
    fn add_assign(&mut self, other: Self) {
        self.0 += other.0;
    }
}

impl SubAssign for Time {
    fn sub_assign(&mut self, other: Self) {
        self.0 -= other.0;
    }
}

impl Sum for Time {
    fn sum<I: Iterator<Item = Self>>(times: I) -> Self {
        times.fold(Self::ZERO, Add::add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prints_as_a_short_decimal() {
        assert_eq!(Time::whole(30).to_string(), "30");
        assert_eq!(Time(Time::ONE.0 / 20).to_string(), "0.05");
        assert_eq!(Time::MAX.to_string(), "999999999999999.999999999999999");
    }
}
