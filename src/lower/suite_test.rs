//! A test of a suite. There may be millions of steps, so each is packed into a few bytes.

use crate::machine::{Step, Test, Time, with_waits_merged};
use crate::source::Span;

/// The flags of a step, below its input.
const WAITS: u128 = 1;
const HAS_WAIT_SPAN: u128 = 2;
const IS_ROUND: u128 = 4;
const FLAG_BITS: u32 = 3;
/// Most waits are whole multiples of this, and take less room as such.
const ROUND: u128 = Time::ONE.0 / 100;

#[derive(Clone, Debug)]
pub(crate) struct SuiteTest {
    pub name: Option<String>,
    /// The whole statement.
    pub span: Span,
    /// Whether its suite's own block makes each wait an observation.
    hears: bool,
    length: u32,
    /// Numbers of seven bits to a byte. A step is its input and flags, its wait, and the start and length of each span.
    packed: Box<[u8]>,
}

/// A step as it is written, where each wait is an observation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Written {
    pub step: Step,
    /// The text that applies its input, or else that of its wait.
    pub span: Span,
    /// The text of its wait, if it has an input too.
    pub wait_span: Option<Span>,
}

fn put(bytes: &mut Vec<u8>, mut number: u128) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

#[inline]
fn take(bytes: &mut &[u8]) -> Option<u128> {
    let mut byte = *bytes.split_off_first()?;
    let (mut number, mut shift) = (u128::from(byte & 0x7f), 0);
    while byte >= 0x80 {
        (byte, shift) = (*bytes.split_off_first()?, shift + 7);
        number |= u128::from(byte & 0x7f) << shift;
    }
    Some(number)
}

impl SuiteTest {
    /// The steps lie in the file of the statement.
    pub(super) fn new(name: Option<String>, span: Span, steps: &[Written], hears: bool) -> Self {
        let (mut bytes, mut at) = (Vec::with_capacity(16 * steps.len()), span.start);
        for &Written { step, span, wait_span } in steps {
            let (waits, wait_span) = (step.wait > Time::ZERO, wait_span.filter(|_| hears));
            let is_round = waits && step.wait.0.is_multiple_of(ROUND);
            let flags = u128::from(waits) * WAITS
                + u128::from(is_round) * IS_ROUND
                + u128::from(wait_span.is_some()) * HAS_WAIT_SPAN;
            put(&mut bytes, step.input.map_or(0, |input| input as u128 + 1) << FLAG_BITS | flags);
            if waits {
                put(&mut bytes, if is_round { step.wait.0 / ROUND } else { step.wait.0 });
            }
            for Span { start, end, .. } in wait_span.into_iter().chain([span]) {
                put(&mut bytes, start.wrapping_sub(std::mem::replace(&mut at, start)).into());
                put(&mut bytes, (end - start).into());
            }
        }
        Self { name, span, hears, length: steps.len() as u32, packed: bytes.as_slice().into() }
    }

    fn written(&self) -> impl Iterator<Item = Written> + '_ {
        let (mut bytes, mut at) = (&*self.packed, self.span.start);
        std::iter::from_fn(move || {
            let head = take(&mut bytes)?;
            let count = if head & WAITS == 0 { 0 } else { take(&mut bytes)? };
            let wait = Time(if head & IS_ROUND == 0 { count } else { count * ROUND });
            let mut span = || {
                at = at.wrapping_add(take(&mut bytes)? as u32);
                Some(Span { start: at, end: at + take(&mut bytes)? as u32, ..self.span })
            };
            let wait_span = if head & HAS_WAIT_SPAN == 0 { None } else { span() };
            let input = ((head >> FLAG_BITS) as usize).checked_sub(1);
            Some(Written { step: Step { wait, input }, span: span()?, wait_span })
        })
    }

    /// The steps as its own block sees them. Unless that hears, each has an input, so a test that only waits has none.
    pub(super) fn each_step(&self) -> impl Iterator<Item = Step> + '_ {
        let mut waited = Time::ZERO;
        self.written().filter_map(move |Written { step, .. }| {
            waited += step.wait;
            (self.hears || step.input.is_some()).then(|| Step { wait: std::mem::take(&mut waited), ..step })
        })
    }

    /// [Those steps](Self::each_step).
    pub fn steps(&self) -> Test {
        self.steps_for(self.hears)
    }

    /// For each of those, the text that applies its input, or else that of its wait.
    pub fn step_spans(&self) -> Vec<Span> {
        self.written().filter(|it| self.hears || it.step.input.is_some()).map(|it| it.span).collect()
    }

    /// If its block hears, the text of the wait in a step that has an input too.
    pub fn wait_span(&self, step: usize) -> Option<Span> {
        self.written().nth(step)?.wait_span
    }

    /// All the time that it waits, after its last input too.
    pub fn waited(&self) -> Time {
        self.written().map(|written| written.step.wait).sum()
    }

    /// The steps as a block of the same spec sees them that `hears`, or does not.
    pub fn steps_for(&self, hears: bool) -> Test {
        let mut steps = Test::with_capacity(self.length as usize);
        steps.extend(self.written().map(|written| written.step));
        if hears || steps.iter().all(|step| step.input.is_some()) { steps } else { with_waits_merged(&steps) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::FileId;

    #[test]
    fn steps_come_back_as_they_were_packed() {
        let mut rng = fastrand::Rng::with_seed(0);
        let mut number = move |bits: u32| rng.u128(..) >> (128 - bits) >> rng.u32(..bits);
        let span = |start: u128, length: u128| Span::new(FileId::ROOT, start as usize..(start + length) as usize);
        let mut written = || Written {
            step: Step {
                wait: Time(number(60) * [1, ROUND][number(1) as usize]),
                input: (number(20) as usize).checked_sub(1),
            },
            span: span(number(29), number(12)),
            wait_span: (number(2) > 0).then(|| span(number(29), number(12))),
        };
        let steps: Vec<_> = (0..2000).map(|_| written()).collect();
        assert_eq!(Vec::from_iter(SuiteTest::new(None, span(7, 1), &steps, true).written()), steps);
    }
}
