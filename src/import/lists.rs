//! Several inputs on one edge: `a | b`, `a, b`, or one to a line of a table's cell.
//!
//! Without spaces, `SYN,ACK` may also be one name. If some state lacks it, it is a list. If every state has it, it is a
//! name where `SYN` or `ACK` is an input too, and a list otherwise; either way a warning says so.

use rustc_hash::{FxHashMap, FxHashSet};

use super::labels::Dialect;
use crate::diagnostic::{Code, Diagnostic, Log, quoted};
use crate::machine::State;
use crate::source::Span;

/// The names in each text that stands before a `/`.
pub(super) fn resolve<'a>(
    uses: impl Iterator<Item = (State, &'a str, Span)>,
    states: usize,
    dialect: Dialect,
    log: &mut Log,
) -> FxHashMap<&'a str, Vec<String>> {
    let mut texts = FxHashMap::<&str, (FxHashSet<State>, Span)>::default();
    for (state, text, span) in uses {
        texts.entry(text).or_insert((FxHashSet::default(), span)).0.insert(state);
    }
    let mut lists: FxHashMap<_, _> = texts.keys().map(|&text| (text, split(text, dialect))).collect();
    let mut occurrences = FxHashMap::<String, usize>::default();
    lists.values().flatten().for_each(|name| *occurrences.entry(name.clone()).or_default() += 1);

    for (&text, names) in &mut lists {
        let (users, span) = &texts[text];
        if names.len() == 1 || users.len() < states || text.contains(char::is_whitespace) {
            continue;
        }
        if names.iter().any(|name| occurrences[name] > 1) {
            *names = vec![text.into()];
        }
        let reading = if names.len() == 1 { "one input".into() } else { format!("{} inputs", names.len()) };
        log.warn(|| {
            Diagnostic::new(Code::DoubtfulLabel, format!("{} was read as {reading}", quoted(text)))
                .label(*span, "this could be one name, or a list")
                .help("if that is wrong, write a list as `a | b`, or put one name's parts in brackets")
        });
    }
    lists
}

pub(super) fn split(text: &str, dialect: Dialect) -> Vec<String> {
    let parts: Vec<_> = dialect.pieces(text, &['|', ',', '\n']).collect();
    if parts.contains(&"") {
        vec![dialect.name(text)]
    } else {
        parts.into_iter().map(|part| dialect.name(part)).collect()
    }
}
