//! The specs, faults blocks and suites of all files, and how they refer to each other.

use super::context::{Context, shown};
use super::files::File;
use super::{Faults, Names, Program, Suite, faults, lints, spec, suite};
use crate::diagnostic::{Code, Diagnostic, Stop, quoted};
use crate::syntax::tree::{Kind, Name, Statement};

/// The items of one kind by name, each with a value.
struct Items<T> {
    what: &'static str,
    names: Names,
    values: Vec<T>,
}

impl<T: Copy> Items<T> {
    fn new(what: &'static str) -> Self {
        Self { what, names: Names::default(), values: Vec::new() }
    }

    /// Gives the name back if it is a new one.
    fn declare(&mut self, name: Option<Name>, value: T, context: &mut Context) -> Option<Name> {
        context.declare(&mut self.names, name?, self.what)?;
        self.values.push(value);
        name
    }

    fn has(&self, name: Name, context: &Context) -> bool {
        self.names.id(&context.text(name)).is_some()
    }

    fn resolve(&self, name: Option<Name>, file: &File, context: &mut Context) -> Option<T> {
        let name = name?;
        let text = context.text(name);
        let visible = |id: usize| file.visible.contains(self.names.span(id).file.0 as usize);
        if file.partial && !self.names.id(&text).is_some_and(visible) {
            return None;
        }
        let id = context.resolve(&self.names, name, self.what)?;
        if !visible(id) {
            context.log.add(
                Diagnostic::new(Code::UnknownName, format!("the {} {} is not imported here", self.what, shown(&text)))
                    .label(name, "not declared in this file or its imports")
                    .label(self.names.span(id), "declared here")
                    .help("add an `import` of the file that declares it"),
            );
        }
        Some(self.values[id])
    }
}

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
        if let Some((span, (faults::Domain { machine, hears, states, origins, grants }, spec))) = name.zip(lowered) {
            program.faults.push(Faults {
                name: context.text(span).into(),
                span,
                spec,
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

fn suite_for_a_spec(spec: Name, context: &Context) -> Diagnostic {
    let example = quoted(&format!("faults Likely for {} {{ output; transfer }}", context.sources.text(spec)));
    Diagnostic::new(Code::UnknownName, format!("{} is a spec, not a faults block", shown(&context.text(spec))))
        .label(spec, "a suite is for the faults that it should catch")
        .help(format!("name a faults block here; you can declare one as {example}"))
}
