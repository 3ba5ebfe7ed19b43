//! The `tfsmc` program as a user runs it: files in, exact output out.

mod check;
mod docs;
mod examples;
mod explain;
mod fmt;
mod generate;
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
mod selection;
mod terminal;
