//! Several transitions on one line, as textbooks have them: `a/x, b/y`.
//!
//! `x, b/y` may also be one output. It is none if `b` is an input, and the state has no other transition on it.

use rustc_hash::FxHashSet;

use super::arrow::{Arrow, Saying};
use super::input_lists::{plain_entries, smallest_parts};
use super::labels::Dialect;
use crate::diagnostic::{Code, Diagnostic, Log, quoted};

pub(super) fn separate(arrows: Vec<Arrow>, states: usize, dialect: Dialect, log: &mut Log) -> Vec<Arrow> {
    let parts: Vec<_> = arrows.iter().map(|arrow| parts(&arrow.saying, dialect)).collect();
    if dialect.quotes || parts.iter().all(Option::is_none) {
        return arrows;
    }
    let (mut known, mut slots) = (FxHashSet::default(), FxHashSet::default());
    for arrow in &arrows {
        if let Saying::Exchange { inputs, .. } = &arrow.saying {
            for input in plain_entries(inputs, dialect).into_iter().chain(smallest_parts(inputs, dialect)) {
                known.insert(input.to_owned());
                slots.insert((arrow.from, input.to_owned()));
            }
        }
    }
    let (mut separated, mut doubts) = (Vec::new(), Vec::new());
    for (arrow, parts) in arrows.into_iter().zip(parts) {
        let further: Vec<_> = parts.iter().flatten().skip(1).flat_map(|part| plain_entries(&part.0, dialect)).collect();
        let are_free = further.iter().all(|&input| !slots.contains(&(arrow.from, input.to_owned())));
        let is_known = further.iter().flat_map(|input| smallest_parts(input, dialect)).any(|it| known.contains(it));
        match parts.filter(|_| are_free) {
            Some(parts) if is_known => separated.extend(parts.into_iter().map(|(inputs, output)| Arrow {
                saying: Saying::Exchange { inputs, output },
                actions: Vec::new(),
                ..arrow
            })),
            doubtful => {
                doubts.extend(doubtful.map(|parts| (arrow.from, arrow.span, parts)));
                separated.push(arrow);
            }
        }
    }
    // An input that never stands first would be in such a label in every state.
    if doubts.iter().map(|doubt| doubt.0).collect::<FxHashSet<_>>().len() == states {
        let (_, span, parts) = &doubts[0];
        log.add(
            Diagnostic::new(Code::DoubtfulLabel, format!("{} was read as part of an output", quoted(&parts[1].0)))
                .label(*span, "this could be one transition, or several")
                .help(r"if that is wrong, give each transition a line, as in `a/x\nb/y`"),
        );
    }
    separated
}

/// The inputs and the output of each transition, if there may be several.
fn parts(saying: &Saying, dialect: Dialect) -> Option<Vec<(String, String)>> {
    let Saying::Exchange { inputs, output } = saying else { return None };
    let mut pieces = dialect.pieces(output, &[',', ';']);
    let mut parts = vec![(inputs.clone(), pieces.next()?.into())];
    for piece in pieces {
        let at = dialect.outermost(piece, &['/']).next().filter(|&at| at > 0)?;
        parts.push((piece[..at].trim().into(), piece[at + 1..].trim().into()));
    }
    (parts.len() > 1).then_some(parts)
}
