//! Imports run one way: among the files of `src/`, and among its top-level folders, none leads back to itself.
//!
//! A file imports another if it names something that the other declares, in a `use` or by a path, through any number
//! of re-exports. Test code does not count, nor does a parent's re-export of its own children.

mod graph;
mod module;

use std::fs;
use std::path::Path;

use graph::Graph;
use module::Crate;

#[test]
fn imports_run_one_way() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let files = Crate::read(&|path| fs::read_to_string(source.join(path)).ok()).imports();
    assert!(files.has("lower/mod.rs", "diagnostic/log.rs"), "the imports were not understood");
    let cycles = [files.cycles(), files.by_folder().cycles()].concat();
    assert!(cycles.is_empty(), "imports run in a circle:\n{}", cycles.join("\n"));
}

/// The imports of a crate in which `a/mod.rs` imports `b.rs`, and `b.rs` has this text.
fn sample(b: &str) -> Graph {
    let files = [
        ("lib.rs", "mod a; mod b; mod c; pub use a::Outer;"),
        ("a/mod.rs", "mod inner; pub(crate) use inner::{Inner, other as renamed}; use crate::b::B; pub struct Outer;"),
        ("a/inner.rs", "use super::Outer; pub struct Inner; pub fn other() {}"),
        ("b.rs", b),
        ("c.rs", "use crate::a::Outer;"),
    ];
    Crate::read(&|path| files.iter().find(|file| file.0 == path).map(|file| file.1.to_owned())).imports()
}

#[test]
fn every_form_of_import_counts() {
    for text in [
        "use crate::a::Outer;",
        "use super::{a::{Outer as O}, c};",
        "use crate::Outer;",
        "use crate::a::*;",
        "pub(crate) use crate::a::Outer;",
        "use crate::a::{self as first}; fn f() { first::Outer::new() }",
        "fn f() { format!(\"{}\", crate::a::Outer) }",
        "mod inline { use super::super::a::Outer; }",
        "#[cfg(test)] mod tests {} #[cfg(not(test))] use crate::a::Outer;",
        "struct S { #[cfg(test)] x: u8, y: crate::a::Outer }",
    ] {
        assert_eq!(sample(text).cycles(), ["a/mod.rs -> b.rs -> a/mod.rs"], "{text}");
    }
    assert_eq!(sample("use crate::c::C;").cycles(), ["a/mod.rs -> b.rs -> c.rs -> a/mod.rs"]);
    let renamed = sample("use crate::a; fn f() { a::renamed() }");
    assert!(renamed.has("b.rs", "a/inner.rs") && !renamed.has("b.rs", "a/mod.rs"));
    assert_eq!(renamed.by_folder().cycles(), ["a -> b.rs -> a"]);
}

#[test]
fn tests_comments_and_a_parents_re_exports_do_not() {
    for text in [
        "/// [`crate::a::Outer`]\nconst S: &str = \"use crate::a::Outer;\";",
        "#[cfg(test)] use crate::{a::Outer, c::C};",
        "#[cfg(all(test, unix))] mod tests { use crate::a::Outer; }",
        "#[cfg(test)] fn f<A, B>(a: A) -> Result<A, B> { crate::a::Outer }",
        "use std::fmt; fn f() -> fmt::a::Outer {}",
    ] {
        let files = sample(text);
        assert_eq!([files.cycles(), files.by_folder().cycles()].concat(), [""; 0], "{text}");
    }
}
