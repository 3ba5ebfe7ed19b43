//! Tests and steps that show nothing new.

use crate::diagnostic::{Code, Diagnostic};
use crate::lower::SuiteTest;
use crate::lower::context::Context;
use crate::machine::{Time, is_prefix};
use crate::syntax::tree::Step;

/// For a block with one clock.
pub(in crate::lower) fn trailing_wait(steps: &[Step], context: &mut Context) {
    let waits = steps.iter().rev().take_while(|step| matches!(step, Step::Wait { .. }));
    if let Some(span) = waits.map(|step| step.span()).reduce(|later, earlier| earlier.to(later)) {
        context.log.warn(|| {
            Diagnostic::new(Code::TrailingWait, "nothing observes this wait")
                .label(span, "no input follows, and a timeout gives no output")
                .help("add an input after it, or remove it")
        });
    }
}

/// A test's first steps as numbers that sort as they do, and zeros after its end. They settle most comparisons.
fn opening(test: &SuiteTest) -> [u128; 3] {
    const INPUT_BITS: u32 = Time::MAX.0.leading_zeros();
    let mut numbers =
        test.each_step().map(|step| step.wait.0 << INPUT_BITS | step.input.map_or(1, |it| it as u128 + 2));
    [(); 3].map(|()| numbers.next().unwrap_or(0))
}

pub(in crate::lower) fn prefixes(tests: &[SuiteTest], context: &mut Context) {
    // In sorted order a prefix stands just before a test that it starts. Of equal tests, the first comes last.
    let mut sorted: Vec<_> = tests.iter().map(|test| (opening(test), test)).filter(|it| it.0[0] > 0).collect();
    sorted.sort_unstable_by(|(one, a), (other, b)| {
        one.cmp(other).then_with(|| a.each_step().cmp(b.each_step())).then(b.span.start.cmp(&a.span.start))
    });
    let mut last = None;
    for (_, long) in sorted {
        let Some((short, start)) = last.replace((long, long.steps())) else { continue };
        let Some((_, steps)) = last.as_ref().filter(|(_, steps)| is_prefix(&start, steps)) else { continue };
        context.log.warn(|| {
            let same = start == *steps;
            let listens = start.iter().any(|step| step.input.is_none());
            let spans = long.step_spans();
            let message = if same { "this test repeats another" } else { "this test is a prefix of another" };
            Diagnostic::new(Code::PrefixTest, message)
                .label(short.span, "it catches nothing that the other does not")
                .label(
                    spans[0].to(spans[start.len() - 1]),
                    if listens { "the same waits and inputs" } else { "the same inputs at the same times" },
                )
                .help("remove it")
        });
    }
}
