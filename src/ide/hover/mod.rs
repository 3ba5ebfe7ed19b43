//! What the thing under the cursor means, in Markdown. A user's names appear only as code, so they stay text.

mod declaration;
mod faults;
mod mending;
mod step;

use super::index::Index;
use super::outline::Item;
use crate::lower::{Program, Spec};
use crate::source::{FileId, Span};
use crate::syntax::print;

/// The most lines that a listing shows.
const MAX_LINES: usize = 12;

pub(crate) struct Hover {
    pub span: Span,
    pub markdown: String,
}

pub(crate) fn hover(program: &Program, file: FileId, offset: usize) -> Option<Hover> {
    let subject = Subject::new(program);
    subject.hover_past_spec_errors(file, offset).or_else(|| subject.hover(file, offset))
}

/// The program that is asked about.
struct Subject<'a> {
    program: &'a Program,
    index: Index<'a>,
}

impl<'a> Subject<'a> {
    fn new(program: &'a Program) -> Self {
        Self { program, index: Index::new(&program.sources) }
    }

    fn hover(&self, file: FileId, offset: usize) -> Option<Hover> {
        let statement = self.index.statement_at(file, offset)?;
        let (item, name) = (statement.item?, self.index.name_at(file, offset));
        let rule = || Some(Hover { span: statement.head(), markdown: self.rule(item, statement.head()) });
        match statement.keyword {
            "test" => self
                .step(item, statement, offset)
                .or_else(|| Some(Hover { span: statement.head(), markdown: self.test(item, statement) })),
            "output" | "transfer" | "chaos" | "timeout" | "on" | "else" | "after"
                if self.index.header(item).keyword == "faults" =>
            {
                rule()
            }
            _ if name.is_none() && statement.opens_item() => {
                Some(Hover { span: statement.head(), markdown: self.item(item) })
            }
            _ => name.and_then(|(span, declared)| Some(Hover { span, markdown: self.declaration(declared?) })),
        }
    }

    /// The hover in a faults block or suite whose spec has errors, if the spec is whole without those statements.
    fn hover_past_spec_errors(&self, file: FileId, offset: usize) -> Option<Hover> {
        let item = self.index.statement_at(file, offset)?.item.filter(|&item| self.spec(item).is_none())?;
        let spec = self.index.scopes(item).skip(1).find(|&scope| self.index.header(scope).keyword == "spec")?;
        let program = self.without_errors(spec)?;
        let mended = Subject::new(&program);
        mended.spec(mended.index.statement_at(file, offset)?.item?)?;
        let Hover { span, markdown } = mended.hover(file, offset)?;
        Some(Hover { span, markdown: markdown + "\n\nThe spec's statements with errors are left out." })
    }

    /// The spec that an item is, or is for, unless it has an error.
    fn spec(&self, item: Item) -> Option<&Spec> {
        let block = self.index.header(self.index.scopes(item).last()?).span;
        self.program.specs.iter().find(|spec| block.holds(spec.states.span(spec.machine.initial)))
    }

    /// An item's first words, as in "**suite** `Smoke` for `Likely`".
    fn heading(&self, item: Item) -> String {
        let header = self.index.header(item);
        let names: Vec<_> = header.names().map(|(_, word)| name(&self.index.name(word.span))).collect();
        format!("**{}** {}", header.keyword, names.join(" for "))
    }
}

/// A name as inline code, fenced by more backticks than it holds in a row.
fn name(name: &str) -> String {
    let text = print::name(name);
    let fence = "`".repeat(text.split(|c| c != '`').map(str::len).max().unwrap_or(0) + 1);
    format!("{fence}{text}{fence}")
}

/// The first few of `total` lines as a block of code. Each starts with a keyword, so none can end the block.
fn listing(lines: impl Iterator<Item = String>, total: u64) -> String {
    let mut lines: Vec<_> = lines.take(MAX_LINES).collect();
    let more = total.saturating_sub(lines.len() as u64);
    lines.extend((more > 0).then(|| format!("// and {}", crate::report::counted(more, "other"))));
    format!("```tfsm\n{}\n```", lines.join("\n"))
}
