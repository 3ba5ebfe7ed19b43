//! A DOT file where a model should be. No statement starts as a graph does, so no model is taken for one.

use std::path::Path;

use crate::diagnostic::{Code, Diagnostic};
use crate::source::{FileId, Sources, Span};
use crate::syntax::scan::{self, Shape, Token};

/// The one error of a file that holds a graph, in place of one for each line.
pub(crate) fn dot_given(file: FileId, sources: &Sources) -> Option<Diagnostic> {
    let is = |token: &Token, keyword: &str| token.text.eq_ignore_ascii_case(keyword);
    let mut tokens = scan::tokens(&sources[file].text, 0).filter(|token| !is_blank(token));
    let first = tokens.next()?;
    let kind = if is(&first, "strict") { tokens.next()? } else { first };
    let is_directed = is(&kind, "digraph");
    // Mermaid has a `graph` too, and no `{` after it.
    if !(is_directed || is(&kind, "graph") && tokens.take(2).any(|token| token.shape == Shape::Symbol('{'))) {
        return None;
    }
    let command = format!("tfsmc import {}", argument(&sources[file].path));
    let diagnostic = Diagnostic::new(Code::Syntax, "this file is a graph in DOT, not a model")
        .label(Span::new(file, first.start..kind.end()), "this starts a DOT file")
        .help(format!("`{command}` turns DOT into a model; save that with `-o`, and use it instead"));
    Some(if is_directed { diagnostic } else { diagnostic.note("a machine must be a `digraph`, with `->` for edges") })
}

fn is_blank(token: &Token) -> bool {
    match token.shape {
        Shape::Comment | Shape::HashComment | Shape::LineEnd => true,
        Shape::Symbol(c) => c.is_whitespace(),
        _ => false,
    }
}

/// The path, if every shell takes it as it stands.
fn argument(path: &Path) -> &str {
    let is_plain = |c: char| c.is_alphanumeric() || "/._-".contains(c);
    path.to_str().filter(|path| path.chars().all(is_plain) && !path.starts_with('-')).unwrap_or("FILE")
}
