//! Tests against systems whose time is not exact: a real clock, or timers with a tolerance.
//!
//! The [`planner`] makes a [`script`] of each test, with times that lie deep in its windows. [`flaws`] names the tests
//! that cannot do their job even so. [`play`] makes the requests and judges the answers, and [`suspicion`] has the last
//! word on a system that only the tolerance let pass. Nothing here knows an adapter or reads a clock.

mod bounds;
mod flaws;
mod idle;
mod leeway;
mod margins;
mod planner;
mod play;
mod rehearsal;
mod script;
mod suspicion;
mod sweep;
mod transcript;
mod walk;

pub(crate) use bounds::Bound;
pub(crate) use flaws::{Flaw, Flaws};
pub(super) use flaws::{rehearse, tolerated};
pub(crate) use planner::{Clock, Planner, SCANT_PARTS};
pub(crate) use play::{Bench, Ending, Exchange, Play, UNKNOWN};
pub(crate) use script::{Act, Move, Script};
pub(crate) use suspicion::may_be_mutant;
pub(crate) use transcript::{Deed, Line, Transcript};
pub(crate) use walk::Expired;
