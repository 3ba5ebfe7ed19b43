//! Whether a program that reads a release's JSON can still read today's.

use std::mem::discriminant;

use serde_json::{Value, json};

use crate::{Kept, ensure};

/// Keys whose values are for people, and keys of which [`survivor`](crate::survivor) is the judge.
const FREE: [&str; 6] = ["message", "help", "notes", "labels", "survivor", "missing_test"];

pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

pub fn keeps(old: &Value, new: &Value) -> Kept {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => old.iter().try_for_each(|(key, old)| {
            let kept = match new.get(key) {
                None => Err("it is missing".to_owned()),
                Some(new) if key == "diagnostics" && new.is_array() => keeps_diagnostics(list(old), list(new)),
                Some(new) if FREE.contains(&key.as_str()) => keeps_shape(old, new),
                Some(new) => keeps(old, new),
            };
            kept.map_err(|reason| format!("{key}: {reason}"))
        }),
        (Value::Array(old), Value::Array(new)) => {
            ensure(old.len() == new.len(), || format!("it had {} entries, and has {}", old.len(), new.len()))?;
            let mut pairs = old.iter().zip(new).enumerate();
            pairs.try_for_each(|(index, (old, new))| keeps(old, new).map_err(|reason| format!("{index}: {reason}")))
        }
        _ => ensure(old == new, || format!("it was {old}, and is {new}")),
    }
}

/// The old ones in their order, with nothing but warnings among them.
fn keeps_diagnostics(old: &[Value], new: &[Value]) -> Kept {
    let mut old = old.iter().peekable();
    for new in new {
        let is_known = old.next_if(|old| keeps(old, new).is_ok()).is_some();
        ensure(is_known || new["severity"] == "warning", || format!("this is new, or has changed: {new}"))?;
    }
    old.next().map_or(Ok(()), |old| Err(format!("this is gone, or has changed: {old}")))
}

/// The same type, and in a list of objects the keys that all the old ones had. A `null` may become a text.
fn keeps_shape(old: &Value, new: &Value) -> Kept {
    let same_type = discriminant(old) == discriminant(new) || (old.is_null() && new.is_string());
    let keys = list(old).first().and_then(Value::as_object).into_iter().flat_map(|first| first.keys());
    let all_have = |entries: &Value, key: &String| list(entries).iter().all(|entry| entry.get(key).is_some());
    // A choice of a survivor has the keys of an input's slot, or those of a timeout's.
    let mut lasting = keys.filter(|key| list(old)[0].get("state").is_none() && all_have(old, key));
    ensure(same_type && lasting.all(|key| all_have(new, key)), || format!("it was {old}, and is {new}"))
}

#[test]
fn only_additions_and_wording_pass() {
    let label = json!({ "message": "here", "line": 1 });
    let found =
        |severity, code, message| json!({ "severity": severity, "code": code, "message": message, "labels": [label] });
    let (known, warning) = (found("warning", "a", "old"), found("warning", "b", "new"));
    let old = json!({ "format": 1, "suites": [{ "tests": 2 }], "diagnostics": [known] });
    let passes = |pointer: &str, value: Value| {
        let mut new = old.clone();
        *new.pointer_mut(pointer).unwrap() = value;
        keeps(&old, &new).is_ok()
    };
    assert!(passes("/suites/0", json!({ "tests": 2, "more": true })));
    assert!(passes("/diagnostics", json!([warning, found("warning", "a", "reworded"), warning])));
    for (pointer, value) in [
        ("/format", json!("1")),
        ("/suites", json!([])),
        ("/suites/0", json!({ "count": 2 })),
        ("/suites/0/tests", json!(3)),
        ("/diagnostics", json!([warning])),
        ("/diagnostics", json!([known, found("error", "b", "new")])),
        ("/diagnostics/0/severity", json!("error")),
        ("/diagnostics/0/message", json!(["old"])),
        ("/diagnostics/0/labels/0", json!({ "message": "here" })),
    ] {
        assert!(!passes(pointer, value.clone()), "{pointer}: {value}");
    }
}
