//! The specs, faults blocks and suites of all files, and how they refer to each other.

use super::context::{Context, shown};
use super::files::File;
use super::visible::Items;
use super::{Faults, Program, Suite, faults, lints, spec, suite};
use crate::diagnostic::{Code, Diagnostic, Stop, quoted};
use crate::source::Span;
use crate::syntax::tree::{Kind, Statement};

/// A program that holds the items alone.
pub(super) fn lower(files: &[File], context: &mut Context) -> Result<Program, Stop> {
    let statements = || files.iter().flat_map(|file| file.tree.statements.iter().map(move |item| (file, item)));
    let mut program = Program::default();

    // Each spec's scope, and the index that it has in the program if it is sound.
    let (mut scopes, mut specs, mut sound) = (Vec::new(), Items::new("spec"), 0..);
    for (file, Statement { span, kind }) in statements() {
        let Kind::Spec { name, body } = kind else { continue };
        let name = specs.declare(*name, scopes.len(), context);
        let scope = spec::lower(name, *span, body, file.strays, context)?;
        let index = scope.machine.as_ref().and_then(|_| sound.next());
        scopes.push((scope, index));
    }

    let mut blocks = Items::new("faults block");
    for (file, Statement { span, kind }) in statements() {
        let Kind::Faults { name, spec, body } = kind else { continue };
        let (before, spec) = (context.problems(), specs.resolve(*spec, file, context));
        let mut lowered = None;
        if let Some((scope, index)) = spec.map(|spec| &mut scopes[spec]) {
            lowered = faults::lower(*span, body, scope, context)?.zip(*index).filter(|_| context.problems() == before);
        }
        let name = blocks.declare(*name, (spec, lowered.as_ref().map(|_| program.faults.len())), context);
        if let Some((span, (faults::Domain { machine, at_most, hears, states, origins, grants }, spec))) =
            name.zip(lowered)
        {
            program.faults.push(Faults {
                name: context.text(span).into(),
                span,
                spec,
                at_most,
                hears,
                machine,
                states,
                origins,
                grants,
            });
        }
    }

    let mut suites = Items::new("suite");
    for (file, statement) in statements() {
        let Kind::Suite { name, faults, body } = &statement.kind else { continue };
        let (before, name) = (context.problems(), suites.declare(*name, (), context));
        if let Some(spec) = faults.filter(|&name| specs.has(name, context) && !blocks.has(name, context))
            && !(file.partial || context.is_excused(spec))
        {
            context.log.add(suite_for_a_spec(spec, context));
            continue;
        }
        let Some((Some(spec), faults)) = blocks.resolve(*faults, file, context) else { continue };
        let scope = &mut scopes[spec].0;
        let hears = faults.map_or(scope.hears || !scope.tolerances.is_empty(), |faults| program.faults[faults].hears);
        let tests = suite::lower(body, hears, scope, context)?;
        if let (Some(span), Some(faults), Some(close)) = (name, faults, body.close)
            && context.problems() == before
            && body.is_whole()
        {
            program.suites.push(Suite { name: context.text(span).into(), span, close, faults, tests });
        }
    }

    for (scope, _) in scopes {
        lints::spec(&scope, context)?;
        program.specs.extend(scope.into_spec(context));
    }
    Ok(program)
}

fn suite_for_a_spec(spec: Span, context: &Context) -> Diagnostic {
    let example = quoted(&format!("faults Likely for {} {{ output; transfer }}", context.sources.text(spec)));
    Diagnostic::new(Code::UnknownName, format!("{} is a spec, not a faults block", shown(&context.text(spec))))
        .label(spec, "a suite is for the faults that it should catch")
        .help(format!("name a faults block here; you can declare one as {example}"))
}
