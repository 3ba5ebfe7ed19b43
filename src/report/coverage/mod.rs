//! A suite's single faults, summed up for a person.

mod listing;
mod scored;
mod terminal;
mod words;

pub(crate) use listing::{Listed, listing};
pub(crate) use scored::Scored;
pub(crate) use terminal::{below, summary};
pub(crate) use words::percent;
