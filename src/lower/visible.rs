//! The items of a program share their name spaces, but a file sees only its own and those that it imports.

use super::Names;
use super::context::{Context, shown};
use super::files::File;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

/// The items of one kind by name, each with a value.
#[derive(Clone, Debug)]
pub(super) struct Items<T> {
    what: &'static str,
    pub names: Names,
    values: Vec<T>,
}

impl<T: Copy> Items<T> {
    pub fn new(what: &'static str) -> Self {
        Self { what, names: Names::default(), values: Vec::new() }
    }

    /// Gives the name back if it is a new one.
    pub fn declare(&mut self, name: Option<Span>, value: T, context: &mut Context) -> Option<Span> {
        context.declare(&mut self.names, name?.into(), self.what)?;
        self.values.push(value);
        name
    }

    pub fn has(&self, name: Span, context: &Context) -> bool {
        self.names.id(&context.text(name)).is_some()
    }

    pub fn resolve(&self, name: Option<Span>, file: &File, context: &mut Context) -> Option<T> {
        let name = name?;
        let text = context.text(name);
        let visible = |id: usize| file.visible.contains(self.names.span(id).file.0 as usize);
        if file.partial && !self.names.id(&text).is_some_and(visible) {
            return None;
        }
        let id = context.resolve(&self.names, name.into(), self.what)?;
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
