//! Each shortcut of the default engine on its own, since a verdict only shows the one that answered first.
//!
//! A test names the [shortcuts](crate::engine::shortcut_log) that it is for, and fails if they are seldom taken.

mod bulk;
mod differences;
mod folds;
mod idle;
mod replays;
mod samples;
mod searches;
mod spares;
mod tours;
