//! Tests and steps that show nothing new.

use crate::diagnostic::{Code, Diagnostic};
use crate::lower::SuiteTest;
use crate::lower::context::Context;
use crate::machine::is_prefix;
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

pub(in crate::lower) fn prefixes(tests: &[SuiteTest], context: &mut Context) {
    // In sorted order a prefix stands just before a test that it starts. Of equal tests, the first comes last.
    let mut sorted: Vec<_> = tests.iter().rev().filter_map(|test| Some((test.each_step().next()?, test))).collect();
    sorted.sort_by(|a, b| a.0.cmp(&b.0).then_with(|| a.1.each_step().cmp(b.1.each_step())));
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
