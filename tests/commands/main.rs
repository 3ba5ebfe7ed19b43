//! The `tfsmc` program as a user runs it: files in, exact output out.

mod check;
mod docs;
mod examples;
mod explain;
mod generate;
mod incomplete;
mod json;
mod library;
mod limits;
mod output_file;
mod project;
mod selection;
mod terminal;
