//! The `const` statements of all files, each worked out after those that it uses.

use super::constants::Constants;
use super::evaluator::{Evaluator, settled};
use crate::diagnostic::{Code, Diagnostic, Stop, listed};
use crate::lower::context::{Context, shown};
use crate::lower::files::File;
use crate::source::Span;
use crate::syntax::formula::{Formula, Node};
use crate::syntax::tree::Kind;

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Untouched,
    /// It is at this depth of the search.
    Open(usize),
    Done,
}

pub(super) fn constants(files: &[File], context: &mut Context) -> Result<Constants, Stop> {
    let (mut constants, mut definitions) = (Constants::default(), Vec::new());
    for (file, statement) in files.iter().flat_map(|file| file.tree.statements.iter().map(move |it| (file, it))) {
        let Kind::Constant { name, value } = statement.kind else { continue };
        context.log.tick()?;
        if constants.items.declare(Some(name), definitions.len(), context).is_some() {
            definitions.push((file, Formula::amount(value, context.sources)));
        }
    }
    constants.values = vec![None; definitions.len()];

    // A search in depth, with a stack of its own: each constant on the way, and the nodes that it has yet to look at.
    let mut progress = vec![Progress::Untouched; definitions.len()];
    for root in 0..definitions.len() {
        let mut way = Vec::new();
        if progress[root] == Progress::Untouched {
            progress[root] = Progress::Open(0);
            way.push((root, definitions[root].1.nodes.iter()));
        }
        while let Some((id, nodes)) = way.last_mut() {
            context.log.tick()?;
            let Some(&(_, mention)) = nodes.find(|(node, _)| matches!(node, Node::Name)) else {
                let (file, formula) = &definitions[*id];
                let value = Evaluator::new(file, &constants, context).constant(formula);
                (constants.values[*id], progress[*id]) = (settled(value)?, Progress::Done);
                way.pop();
                continue;
            };
            let Some(used) = constants.items.names.id(&context.text(mention)) else { continue };
            match progress[used] {
                Progress::Untouched => {
                    progress[used] = Progress::Open(way.len());
                    way.push((used, definitions[used].1.nodes.iter()));
                }
                Progress::Open(depth) => {
                    context.log.add(cycle(way[depth..].iter().map(|it| it.0), mention, &constants))
                }
                Progress::Done => {}
            }
        }
    }
    Ok(constants)
}

/// `ring` are the constants of which each uses the next. The last uses the first at `mention`.
fn cycle(mut ring: impl ExactSizeIterator<Item = usize>, mention: Span, constants: &Constants) -> Diagnostic {
    let (names, first) = (&constants.items.names, ring.next().unwrap_or_default());
    let mut message = format!("the constant {} depends on itself", shown(&names[first]));
    if ring.len() > 0 {
        message += &format!(", through {}", listed(ring.map(|id| shown(&names[id])), "and"));
    }
    Diagnostic::new(Code::ConstantCycle, message)
        .label(mention, "this closes the cycle")
        .label(names.span(first), "the cycle starts here")
        .help("give one constant of the cycle a value that does not use the others")
}
