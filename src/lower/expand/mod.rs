//! Shorthand to the flat model that it stands for, in the tree. Nothing after this knows a constant or a family.
//!
//! A term that was shorthand keeps its place in the text, and a copied statement says [which](crate::syntax::tree::Which)
//! copy it is. A statement whose shorthand has an error becomes a broken one, so nothing else is reported of it.

mod brackets;
mod constants;
mod definitions;
mod evaluator;
mod families;
mod faults;
mod lookalikes;
mod reaction;
mod shared;
mod spec;
mod suite;
mod value;

pub(super) use constants::Constants;
pub(super) use evaluator::Evaluator;
use rustc_hash::FxHashMap;

use super::context::Context;
use super::files::File;
use crate::diagnostic::Stop;
use crate::syntax::tree::Kind;

/// Makes the tree of each file flat.
pub(super) fn files(files: &mut [File], context: &mut Context) -> Result<Constants, Stop> {
    let constants = definitions::constants(files, context)?;
    let (mut alphabets, unknown) = (FxHashMap::default(), spec::Alphabets::default());
    for file in files.iter_mut() {
        let mut evaluator = Evaluator::new(file, &constants, context);
        for statement in &mut file.tree.statements {
            match &mut statement.kind {
                Kind::Spec { name, body } => {
                    let declared = spec::expand(body, &mut evaluator)?;
                    if let Some(name) = *name {
                        alphabets.entry(evaluator.context.text(name)).or_insert(declared);
                    }
                }
                Kind::Suite { body, .. } => suite::expand(body, &mut evaluator)?,
                _ => {}
            }
        }
    }
    for file in files {
        let mut evaluator = Evaluator::new(file, &constants, context);
        for statement in &mut file.tree.statements {
            let Kind::Faults { spec, body, .. } = &mut statement.kind else { continue };
            let declared = spec.and_then(|spec| alphabets.get(&evaluator.context.text(spec)));
            faults::expand(body, declared.unwrap_or(&unknown), &mut evaluator)?;
        }
    }
    Ok(constants)
}
