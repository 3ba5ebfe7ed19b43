//! The manual agrees with the compiler.

use super::valid;
use crate::diagnostic::Code;

#[test]
fn every_code_is_documented() {
    let rows = include_str!("../../../docs/diagnostics.md").lines().filter(|line| line.starts_with("| `"));
    let documented: Vec<_> = rows.map(|row| row.split('`').nth(1).unwrap()).collect();
    assert_eq!(documented, Code::ALL.iter().map(|code| code.as_str()).collect::<Vec<_>>());
}

#[test]
fn the_examples_compile_as_one_file() {
    let blocks = include_str!("../../../docs/language.md").split("```tfsm").skip(1);
    let program = valid(&blocks.map(|block| block.split("```").next().unwrap()).collect::<String>());
    assert_eq!((program.diagnostics.len(), program.suites.len()), (0, 1));
}
