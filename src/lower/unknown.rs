//! The error for a name that is not declared, with what was probably meant.

use super::Names;
use crate::diagnostic::{Code, Diagnostic, closest, listed, quoted};
use crate::source::Span;
use crate::syntax::{formula, print, scan};

pub(super) struct Unknown<'a> {
    pub names: &'a Names,
    /// A noun such as "state".
    pub what: &'a str,
    /// The name, and the text at `span` that stands for it.
    pub text: &'a str,
    pub written: &'a str,
    pub span: Span,
}

impl<'a> Unknown<'a> {
    /// `candidates` are the names that it may be a misspelling of.
    pub fn explain(&self, candidates: impl Iterator<Item = &'a str>) -> Diagnostic {
        let &Self { names, what, text, written, span } = self;
        let error = Diagnostic::new(Code::UnknownName, format!("there is no {what} {}", shown(text)));
        let family = print::family_of(text);
        if let Some((first, last)) = names.ends(family.unwrap_or(text)) {
            return self.beside_family(error, first, last);
        }
        let (error, indexed) = (error.label(span, "not declared"), family.filter(|_| formula::is_indexed(written)));
        if let Some(family) = indexed {
            let stem = Span { end: span.start + scan::token(written, 0).end() as u32, ..span };
            if let Some(id) = names.id(family) {
                return error.label(names.span(id), "this is no family").replace(span, &print::name(family));
            } else if let Some(meant) = closest(family, candidates.filter_map(print::family_of)) {
                return error.did_you_mean(stem, &print::name(meant));
            }
        } else if let Some(meant) =
            closest(text, candidates.map(|name| print::family_of(name).filter(|_| family.is_none()).unwrap_or(name)))
        {
            return error.did_you_mean(span, &print::name(meant));
        }
        if (what, written) == ("input", "wait") {
            return error.help("to let time pass in a test, say how long, as in `wait 3s`; for an input, add `inputs wait` to the spec");
        }
        let written = indexed.map_or(written.to_owned(), |family| format!("{}[…]", print::name(family)));
        let declaration = match what {
            "input" | "output" => format!("add {} to the spec", quoted(&format!("{what}s {written}"))),
            "timer" => format!("add {} to the spec", quoted(&format!("timer {written} = TIME"))),
            "state" => format!("add {} to the spec", quoted(&format!("state {written} {{ … }}"))),
            "constant" => format!("add {} outside all blocks", quoted(&format!("const {written} = VALUE"))),
            _ => "declare it, or import the file that does".to_owned(),
        };
        match names.len() {
            0 => error.help(declaration),
            _ => error.help(format!("use {}, or {declaration}", listed(names.iter().map(shown), "or"))),
        }
    }

    /// The name is that of a family, or of a member that it lacks.
    fn beside_family(&self, error: Diagnostic, first: usize, last: usize) -> Diagnostic {
        let [from, to] = [first, last].map(|id| shown(&self.names[id]));
        let indexes = |name: &str| print::family_of(name).map(|family| name[family.len()..].split(',').count());
        let (label, help) = if print::family_of(self.text).is_none() {
            ("this is a whole family", format!("name one member, as in {from}"))
        } else if indexes(self.text) != indexes(&self.names[first]) {
            ("this has the wrong number of indexes", format!("write as many as in {from}"))
        } else if print::is_bare_member(self.written) || !formula::is_indexed(self.written) {
            ("outside the family", "name a member that there is, or widen the family".to_owned())
        } else {
            ("outside the family", "correct the index, widen the family, or leave that case out with `if`".to_owned())
        };
        let members = if first == last { format!("it has only {from}") } else { format!("it has {from} to {to}") };
        error.label(self.span, label).label(self.names.span(first), members).help(help)
    }
}

/// A name as a message shows it.
pub(super) fn shown(name: &str) -> String {
    quoted(&print::mention(name))
}
