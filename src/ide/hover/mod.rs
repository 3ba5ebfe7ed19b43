//! What the thing under the cursor means, in Markdown. A user's names appear only as code, so they stay text.

mod declaration;
mod faults;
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
    let subject = Subject { program, index: Index::new(&program.sources) };
    let statement = subject.index.statement_at(file, offset)?;
    let (item, name) = (statement.item?, subject.index.name_at(file, offset));
    let rule = || Some(Hover { span: statement.head(), markdown: subject.rule(item, statement.head()) });
    match statement.keyword {
        "test" => subject
            .step(item, statement, offset)
            .or_else(|| Some(Hover { span: statement.head(), markdown: subject.test(item, statement) })),
        "output" | "transfer" | "chaos" | "timeout" | "on" | "else" | "after"
            if subject.index.header(item).keyword == "faults" =>
        {
            rule()
        }
        _ if name.is_none() && statement.opens_item() => {
            Some(Hover { span: statement.head(), markdown: subject.item(item) })
        }
        _ => name.and_then(|(span, declared)| Some(Hover { span, markdown: subject.declaration(declared?) })),
    }
}

/// The program that is asked about.
struct Subject<'a> {
    program: &'a Program,
    index: Index<'a>,
}

impl Subject<'_> {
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
