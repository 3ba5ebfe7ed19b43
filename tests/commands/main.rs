//! The `tfsmc` program as a user runs it: files in, exact output out.

mod check;
mod coverage;
mod docs;
mod dot_given;
mod draw;
mod drawn_back;
mod effort;
mod examples;
mod explain;
mod export;
mod few_faults;
mod fmt;
mod generate;
mod import;
mod incomplete;
mod json;
mod library;
mod limits;
mod minimize;
mod output_file;
#[cfg(unix)]
mod pipes;
mod project;
mod round_trip;
mod run;
mod selection;
mod shorthand;
#[cfg(target_os = "linux")]
mod signals;
mod simulate;
#[cfg(target_os = "linux")]
mod streams;
mod terminal;
mod timers;
