//! Numbers in messages.

use num_bigint::BigUint;

use crate::lower::Spec;
use crate::machine::{Test, Time, inputs_in, total_wait};

/// What a suite takes on a bench.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Size {
    pub tests: usize,
    pub inputs: usize,
    pub wait: Time,
}

impl Size {
    pub fn of(tests: &[Test]) -> Self {
        Self { tests: tests.len(), inputs: inputs_in(tests), wait: total_wait(tests) }
    }

    pub fn describe(self, spec: &Spec) -> String {
        let wait = match self.wait {
            Time::ZERO => "no waiting".into(),
            wait => format!("total wait {}", spec.print_time(wait)),
        };
        format!("{}, {}, {wait}", counted(self.tests, "test"), counted(self.inputs, "input"))
    }
}

/// `1 test`, `9,438 tests`, and past 15 digits `1.7e34 tests`.
pub(crate) fn counted(count: impl Into<BigUint>, noun: &str) -> String {
    let count = count.into();
    match u64::try_from(&count) {
        Ok(1) => format!("1 {noun}"),
        Ok(small) if small < 10u64.pow(15) => format!("{} {noun}s", with_commas(small)),
        _ => format!("{} {noun}s", scientific(&count)),
    }
}

pub(crate) fn with_commas(number: u64) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", with_commas(number / 1000), number % 1000) }
}

/// Works from the leading bits, since writing out millions of digits is slow.
fn scientific(number: &BigUint) -> String {
    let dropped = number.bits().saturating_sub(64);
    let leading = u64::try_from(number >> dropped).expect("64 bits are left");
    let logarithm = (leading as f64).log10() + dropped as f64 * std::f64::consts::LOG10_2;
    let (tenths, exponent) = ((10f64.powf(logarithm.fract()) * 10.0).round() as u64, logarithm as u64);
    let (tenths, exponent) = if tenths == 100 { (10, exponent + 1) } else { (tenths, exponent) };
    format!("{}.{}e{exponent}", tenths / 10, tenths % 10)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_numbers_are_scientific() {
        let power = |exponent| BigUint::from(10u8).pow(exponent);
        assert_eq!(counted(0u8, "mutant"), "0 mutants");
        assert_eq!(counted(1u8, "mutant"), "1 mutant");
        assert_eq!(counted(1_004_928u32, "mutant"), "1,004,928 mutants");
        assert_eq!(counted(power(15) - 1u8, "mutant"), "999,999,999,999,999 mutants");
        assert_eq!(counted(power(15), "mutant"), "1.0e15 mutants");
        assert_eq!(counted(power(32) * 166u8, "mutant"), "1.7e34 mutants");
        assert_eq!(counted(power(5000) - 1u8, "mutant"), "1.0e5000 mutants");
    }
}
