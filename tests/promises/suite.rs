//! What must hold of a suite from `generate` or `minimize`, whichever tests it has.

use serde_json::Value;

use crate::case::Case;
use crate::folder::Folder;
use crate::json::list;
use crate::{Kept, ensure};

/// `text` is what the command wrote or printed.
pub fn holds(text: &str, case: &Case, folder: &Folder) -> Kept {
    let model = case.words[1].as_str();
    let (file, text) = match case.written() {
        Some((file, _)) => (file.to_owned(), text.to_owned()),
        None => (format!("{model}.appended"), folder.read(model) + text),
    };
    folder.write(&file, &text);
    let report = folder.ask(&["check", &file, "--json"]);
    let is_complete = list(&report["suites"]).last().is_some_and(|suite| suite["verdict"] == "complete");
    ensure(is_complete, || format!("this suite is not complete:\n{text}"))?;

    let tests = |arguments: &[&str]| {
        list(&folder.ask(arguments)["suites"]).last().map(|suite| list(&suite["tests"]).to_vec()).unwrap()
    };
    let Some(source) = case.value("--extend").or(case.value("--suite")) else { return Ok(()) };
    let (given, made) = (tests(&["export", model, "--suite", source]), tests(&["export", &file]));
    let (parts, wholes) = if case.words[0] == "minimize" { (made, given) } else { (given, made) };
    let begins = |part: &Value, whole: &Value| {
        part["name"] == whole["name"] && list(&whole["steps"]).starts_with(list(&part["steps"]))
    };
    let is_faithful = parts.iter().all(|part| wholes.iter().any(|whole| begins(part, whole)));
    ensure(is_faithful, || format!("this suite does not keep to the tests of `{source}`:\n{text}"))
}
