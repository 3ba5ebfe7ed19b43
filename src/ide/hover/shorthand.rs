//! Hovers on constants, parameters, families and their members.

use super::markdown::{MAX_LINES, code, name};
use super::subject::Subject;
use crate::ide::index::Declaration;
use crate::report::counted;
use crate::source::Span;
use crate::syntax::print;
use crate::syntax::role::SymbolKind;
use crate::syntax::sketch::Statement;

impl Subject<'_> {
    /// For a constant or a parameter.
    pub(super) fn value(&self, declaration @ Declaration { kind, span, item }: Declaration) -> String {
        let title = format!("**{}** {}", kind.noun(), name(&self.index.name(span)));
        if kind == SymbolKind::Constant {
            return match self.program.constant(span) {
                Some(value) => format!("{title} = {}", code(&value)),
                None => format!("{title}\n\nIts value is not known while it has an error."),
            };
        }
        let mut tied: Vec<_> = self.index.tied_to(declaration).into_iter().collect();
        tied.sort();
        let family = |parameter: Span| {
            let header = self.index.statement_at(parameter.file, parameter.start as usize)?;
            let (kind, title) = header.names().next()?;
            let written = self.index.sources.text(header.indexed(title, self.index.sources)?);
            let members = self.members(Declaration { kind, span: title.span, item }).unwrap_or_default();
            Some(format!("{}{members}", code(&written.split_whitespace().collect::<Vec<_>>().join(" "))))
        };
        let families: Vec<_> = tied.into_iter().take(MAX_LINES).filter_map(family).collect();
        format!("{title} of {}", families.join("\n\nAnd of "))
    }

    /// For any other name, at `span` in a statement. With plain indexes, that of a family stands for one member.
    pub(super) fn named(&self, statement: &Statement, span: Span, declaration: Declaration) -> String {
        let (Declaration { kind, item, .. }, sources) = (declaration, self.index.sources);
        let declared = self.index.name(declaration.span);
        let family = self.index.statement_at(declaration.span.file, declaration.span.start as usize);
        let indexed = |statement: &Statement, span| {
            statement.indexed(*statement.words.iter().find(|word| word.span == span)?, sources)
        };
        if family.and_then(|family| indexed(family, declaration.span)).is_none() {
            return self.declaration(declaration, &declared);
        }
        let written = indexed(statement, span).map_or(self.index.name(span), |span| sources.text(span).into());
        if self.names(item, kind).is_some_and(|names| names.id(&written).is_some()) {
            return self.declaration(declaration, &written);
        }
        let members = self.members(declaration);
        let members = members.unwrap_or("\n\nIts members are not known while its block has an error.".into());
        format!("**family of {}s** {}{members}", kind.noun(), name(&declared))
    }

    /// A paragraph that lists the first members of a family, and its last.
    fn members(&self, Declaration { kind, span, item }: Declaration) -> Option<String> {
        let family = self.index.name(span);
        let members = self.names(item, kind)?.iter().filter(|member| print::family_of(member) == Some(&family));
        let members: Vec<_> = members.collect();
        let shown = match members[..] {
            [] => return Some("\n\nIt has no member.".into()),
            [.., last] if members.len() > MAX_LINES => {
                members[..MAX_LINES - 1].iter().map(|it| name(it)).chain(["…".into(), name(last)]).collect()
            }
            _ => members.iter().map(|it| name(it)).collect::<Vec<_>>(),
        };
        Some(format!("\n\n{}: {}", counted(members.len(), "member"), shown.join(", ")))
    }
}
