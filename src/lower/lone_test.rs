//! The steps of a test that is in no file, for a spec that is compiled already.

use super::context::Context;
use super::expand::{Constants, Evaluator};
use super::scope::Scope;
use super::suite::Run;
use super::{Program, Spec};
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic, Log};
use crate::machine::Test;
use crate::source::{FileId, Sources};
use crate::syntax::tree::{Kind, Statement};
use crate::syntax::{parse_test, scan};

/// What messages call the text.
const NAME: &str = "STEPS";

pub(crate) struct LoneTest {
    /// The program's, and the text.
    pub sources: Sources,
    pub diagnostics: Vec<Diagnostic>,
    /// Each wait is an observation. `None` if there is an error other than a wrong expectation.
    pub steps: Option<Test>,
    /// With units if only the steps have any time, and they have units.
    pub spec: Spec,
}

impl LoneTest {
    /// The text may start as its statement does, with `test:` or `test NAME:`.
    pub fn read(text: &str, spec: &Spec, program: &Program) -> Self {
        let head = if has_head(text) { "" } else { "test: " };
        let with = |text: String| {
            let mut sources = program.sources.clone();
            (sources.add(NAME.into(), text), sources)
        };
        let (file, sources) = with(format!("{head}{text}"));
        let (mut scope, mut log) = (scope_of(spec), Log::new(&Budget::default()));
        let steps = lower(file, &program.constants, &mut scope, &mut Context::new(&sources, &[], &mut log));

        let mut diagnostics = log.finish();
        for Diagnostic { labels, fixes, .. } in &mut diagnostics {
            let spans = labels.iter_mut().map(|it| &mut it.span).chain(fixes.iter_mut().map(|it| &mut it.span));
            for span in spans.filter(|span| span.file == file) {
                [span.start, span.end] = [span.start, span.end].map(|at| at.saturating_sub(head.len() as u32));
            }
        }
        let is_sound = diagnostics.iter().all(|it| !it.is_error() || it.code == Code::WrongOutput);
        let spec = Spec { units: scope.clock.has_units(), ..spec.clone() };
        Self { sources: with(text.into()).1, diagnostics, steps: steps.filter(|_| is_sound), spec }
    }
}

fn has_head(text: &str) -> bool {
    let words: Vec<_> = scan::tokens(text, 0).map(|token| token.text).take(3).collect();
    matches!(words[..], ["test", ":", ..] | ["test", _, ":"])
}

/// As much as a test needs. Every wait is followed expiry by expiry, so one that is too long for that is an error.
fn scope_of(spec: &Spec) -> Scope {
    let Spec { states, inputs, outputs, machine, clock, places, .. } = spec.clone();
    Scope { states, inputs, outputs, machine: Some(machine), clock, places, hears: true, ..Scope::default() }
}

/// If it gives nothing, the log says why.
fn lower(file: FileId, constants: &Constants, scope: &mut Scope, context: &mut Context) -> Option<Test> {
    let Statement { span, kind } = parse_test(file, &context.sources[file].text, context.log).ok()??;
    let Kind::Test { mut steps, .. } = kind else { return None };
    Evaluator::alone(file, constants, context).steps(&mut steps).ok()?;
    Some(Run::through(span, &steps, scope, context).ok()?.steps.iter().map(|written| written.step).collect())
}
