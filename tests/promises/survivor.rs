//! What must hold of a survivor and its missing test, whichever they are.
//!
//! The survivor's choices are written as rules and put to `check`, whose verdicts and counts the records pin down.

use std::path::Path;

use serde_json::{Value, json};

use crate::folder::Folder;
use crate::json::{keeps, list};
use crate::{Kept, ensure};

/// Judges each incomplete suite of two reports of `check` that agree in all else.
pub fn all_hold(old: &Value, new: &Value, folder: &Folder) -> Kept {
    let pairs = list(&old["suites"]).iter().zip(list(&new["suites"]));
    for (old, suite) in pairs.filter(|(old, _)| old["verdict"] == "incomplete") {
        let block = list(&new["faults"]).iter().find(|block| block["name"] == suite["faults"]).unwrap();
        holds(suite, block, folder).map_err(|reason| format!("{reason}: {suite}"))?;
        let stimuli = |suite: &Value| -> Vec<_> {
            list(&suite["missing_test"]).iter().map(|step| json!([step["wait"], step["input"]])).collect()
        };
        if keeps(&old["survivor"], &suite["survivor"]).is_ok() && stimuli(old) == stimuli(suite) {
            keeps(&old["missing_test"], &suite["missing_test"])?;
        }
    }
    Ok(())
}

fn holds(suite: &Value, block: &Value, folder: &Folder) -> Kept {
    let steps = list(&suite["missing_test"]);
    let difference = steps.iter().position(|step| step["output"] != step["survivor_output"]);
    ensure(difference.is_some_and(|at| at + 1 == steps.len()), || "the answers must differ just at the end".into())?;

    let (file, name) = (text(&suite["file"]), text(&suite["name"]));
    let unit = text(&folder.ask(&["export", file, "--suite", name])["suites"][0]["time_unit"]).to_owned();
    let rules: String = list(&suite["survivor"]).iter().map(|choice| rule(choice, &unit)).collect();
    let source = folder.read(text(&block["file"]));
    let (head, body) = source.split_at(body_start(&source, block));

    // Choices that the block has already leave its count as it is.
    let widened = format!("{}.widened", text(&block["file"]));
    folder.write(&widened, &format!("{head}\n{rules}{body}"));
    let counted = folder.ask(&["check", &widened, "--json"]);
    let same_count = |found: &Value| found["name"] == block["name"] && found["mutants"] == block["mutants"];
    ensure(list(&counted["faults"]).iter().any(same_count), || "the block does not allow the survivor".into())?;

    // A block of these choices alone has the survivor, and mutants with only some of its faults.
    let step = |step: &Value| format!("wait {}{unit}, {} / {}", text(&step["wait"]), step["input"], step["output"]);
    let test = steps.iter().map(step).collect::<Vec<_>>().join(", ");
    let (import, spec, extras) = (&suite["file"], &block["spec"], extras(body));
    let probe = format!(
        "import {import}\nfaults Probe for {spec} {{\n{extras}{rules}}}\nsuite Missing for Probe {{ test: {test} }}"
    );
    folder.write("probe.tfsm", &names_as_in_a_model(&probe));
    let verdict = |name| {
        folder.ask(&["check", "probe.tfsm", "--suite", name, "--faults", "Probe", "--json"])["suites"][0].clone()
    };
    let missing = verdict("Missing");
    ensure(!missing.is_null(), || "the missing test does not have the spec's answers".into())?;
    ensure(verdict(name)["verdict"] == "incomplete", || "the survivor fails the suite, or conforms".into())?;
    let is_caught = missing["verdict"] == "complete" || missing["survivor"] != suite["survivor"];
    ensure(is_caught, || "the missing test does not catch the survivor".into())
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

/// JSON's strings are the language's, but for the escapes of control characters.
fn names_as_in_a_model(text: &str) -> String {
    (0..0x20).fold(text.to_owned(), |text, code| text.replace(&format!("\\u{code:04x}"), &format!("\\u{{{code:x}}}")))
}

fn rule(choice: &Value, unit: &str) -> String {
    let cause = match choice["after"].as_str() {
        None => format!("on {} / {}", choice["input"], choice["output"]),
        Some("never") => "after never".to_owned(),
        Some(time) => format!("after {time}{unit}"),
    };
    names_as_in_a_model(&format!("state {} {{ {cause} -> {} }}\n", choice["state"], choice["target"]))
}

/// The offset after a block's `{`.
fn body_start(source: &str, block: &Value) -> usize {
    let [line, column] = ["line", "column"].map(|key| block[key].as_u64().unwrap() as usize - 1);
    let start: usize = source.split_inclusive('\n').take(line).map(str::len).sum();
    start + source[start..].char_indices().skip(column).find(|&(_, c)| c == '{').unwrap().0 + 1
}

/// The `extra` statements of the block whose body starts the text.
fn extras(body: &str) -> String {
    let mut depth = 1;
    let end = body.find(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth == 0
    });
    body[..end.unwrap()].split_inclusive('\n').filter(|line| line.trim_start().starts_with("extra ")).collect()
}

#[test]
fn a_false_survivor_or_missing_test_is_found_out() {
    let folder = Folder::copy_of(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/promises/v0_1_0"));
    let report = folder.ask(&["check", "read/lamp.tfsm", "--suite", "Hasty", "--json"]);
    let judge = |key: &str, value: Value| {
        let mut suite = report["suites"][0].clone();
        suite[key] = value;
        holds(&suite, &report["faults"][1], &folder).err().unwrap_or_default()
    };
    let choice =
        |state, output, target| json!([{ "state": state, "input": "press", "output": output, "target": target }]);
    let step =
        |wait, output, given| json!({ "wait": wait, "input": "press", "output": output, "survivor_output": given });
    let test = |wait, output, given| json!([step("0", "lit", "lit"), step(wait, output, given)]);

    assert_eq!(judge("missing_test", test("59", "dark", "lit")), "");
    assert!(judge("survivor", choice("On", "dark", "On")).contains("does not allow"));
    assert!(judge("survivor", choice("Off", "dark", "On")).contains("fails the suite"));
    assert!(judge("missing_test", test("0", "dark", "dark")).contains("must differ"));
    assert!(judge("missing_test", test("0", "lit", "dark")).contains("the spec's answers"));
    assert!(judge("missing_test", test("60", "lit", "dark")).contains("does not catch"));
}
