//! `at most K faults`.

use super::context::Context;
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::source::Span;
use crate::syntax::tree::{Block, Kind};

/// The largest bound. Counting the mutants takes time with its square.
const MAX_FAULTS: usize = 10_000;

/// The bound of a `faults` block and its statement, if it has one that is right.
pub(super) fn lower(body: &Block, context: &mut Context) -> Option<(usize, Span)> {
    let mut bounds = body
        .statements
        .iter()
        .filter_map(|it| if let Kind::AtMost(count) = it.kind { Some((count, it.span)) } else { None });
    let (count, span) = bounds.next()?;
    for (_, again) in bounds {
        let error = Diagnostic::new(Code::BadBound, "this block has two `at most` statements");
        context.log.add(error.label(again, "the second").label(span, "the first").help("keep one of them"));
    }
    // The members of a family share their statement.
    for statement in body.statements.chunk_by(|one, next| one.span == next.span).map(|members| &members[0]) {
        let Kind::Extra { name, like: None, .. } = statement.kind else { continue };
        let like = quoted(&format!("extra {} like STATE", context.sources.text(name.span)));
        context.log.add(
            Diagnostic::new(Code::BadBound, "faults cannot be counted in an extra state that is `like` no other")
                .label(statement.span, "its slots have no base to differ from")
                .label(span, "this counts the slots that differ from the base")
                .help(format!("write {like}, which makes it a copy of a state of the spec")),
        );
    }
    let most = context.literal(count).parse().ok().filter(|most| (1..=MAX_FAULTS).contains(most));
    if most.is_none() {
        context.log.add(
            Diagnostic::new(Code::BadBound, "the number of faults must be a whole number from 1 to 10,000")
                .label(count.span, "this is not")
                .help("for any number of faults, leave the statement out"),
        );
    }
    Some((most?, span))
}
