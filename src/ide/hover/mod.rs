//! What the thing under the cursor means, in Markdown.

mod declaration;
mod faults;
mod markdown;
mod mending;
mod replay;
mod shorthand;
mod statements;
mod step;
mod subject;
mod tolerance;

pub(crate) use markdown::Hover;
use subject::Subject;

use crate::ide::sketched::Sketched;
use crate::source::{FileId, Span};
use crate::syntax::Place;
use crate::syntax::role::SymbolKind;

pub(crate) fn hover(model: &Sketched, file: FileId, offset: usize) -> Option<Hover> {
    let subject = Subject::new(model);
    subject.hover_past_spec_errors(file, offset).or_else(|| subject.hover(file, offset))
}

impl Subject<'_> {
    fn hover(&self, file: FileId, offset: usize) -> Option<Hover> {
        let statement = self.index.statement_at(file, offset)?;
        let (item, name) = (statement.item?, self.index.name_at(file, offset));
        if let Some((span, declared)) = name.and_then(|(span, declared)| Some((span, declared?)))
            && matches!(declared.kind, SymbolKind::Constant | SymbolKind::Parameter)
        {
            return Some(Hover { span, markdown: self.value(declared) });
        }
        let is_rule = matches!(statement.home, Place::Faults | Place::State) && self.index.is(item, SymbolKind::Faults);
        match statement.defines {
            Some(SymbolKind::Test) => self
                .step(item, statement, offset)
                .or_else(|| Some(Hover { span: statement.head(), markdown: self.test(item, statement) })),
            None if is_rule => Some(Hover { span: statement.head(), markdown: self.rule(item, statement.head()) }),
            Some(SymbolKind::Constant) if name.is_none() => None,
            _ if name.is_none() && statement.opens_item() => {
                Some(Hover { span: statement.head(), markdown: self.item(item) })
            }
            _ => match name {
                Some((span, declared)) => Some(Hover { span, markdown: self.named(statement, span, declared?) }),
                None => self.tolerance(item, Span::new(file, offset..offset)),
            },
        }
    }

    /// The hover in a faults block or suite whose spec has errors, if the spec is whole without those statements.
    fn hover_past_spec_errors(&self, file: FileId, offset: usize) -> Option<Hover> {
        let item = self.index.statement_at(file, offset)?.item.filter(|&item| self.spec(item).is_none())?;
        let spec = self.index.scopes(item).skip(1).find(|&scope| self.index.is(scope, SymbolKind::Spec))?;
        let model = Sketched::new(self.without_errors(spec)?);
        let mended = Subject::new(&model);
        mended.spec(mended.index.statement_at(file, offset)?.item?)?;
        let Hover { span, markdown } = mended.hover(file, offset)?;
        Some(Hover { span, markdown: markdown + "\n\nThe spec's statements with errors are left out." })
    }
}
