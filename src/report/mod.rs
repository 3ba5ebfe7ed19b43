//! Verdicts and suites in a person's words, and as `.tfsm` text. Nothing here prints.

mod block;
mod choice;
mod clocks;
pub(crate) mod coverage;
mod ending;
mod explanation;
mod fault;
mod figures;
mod flaw;
mod incomplete;
mod next_steps;
pub(crate) mod run;
mod simulation;
mod summary;
mod survivor;
mod table;
mod undecided;
mod unsupported;

pub(crate) use block::{Generated, test_statement};
pub(crate) use choice::{head as statement_head, statement as choice_statement};
pub(crate) use explanation::{Extent, revealing_combs, timed_run};
pub(crate) use figures::{Size, counted, with_commas};
pub(crate) use incomplete::{incomplete, too_weak_to_minimize};
pub(crate) use next_steps::NextSteps;
pub(crate) use simulation::simulation;
pub(crate) use summary::{complete, domain, minimized, undecided_suite};
pub(crate) use undecided::{redundant_states, undecided};
pub(crate) use unsupported::outside_the_paper;

use crate::syntax::print;

/// A name as a message shows it.
pub(crate) fn quoted(name: &str) -> String {
    crate::diagnostic::quoted(&print::mention(name))
}
