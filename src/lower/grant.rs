//! A rule with its names resolved.

use crate::machine::{Fault, MutationMachine};
use crate::source::Span;

#[derive(Clone, Debug)]
pub(super) struct Grant {
    pub span: Span,
}

impl Grant {
    pub fn allows(&self, _machine: &MutationMachine, _fault: Fault) -> bool {
        unimplemented!("rules are not lowered yet")
    }
}
