//! `check --json` and `export`.

use serde_json::{Value, json};

use super::{BELL, PEER, model};
use crate::project::{GOOD, Project};

fn verdict(spec: &str, rule: &str) -> Value {
    model(spec, rule, "").run("check m.tfsm --json").exits(1).json()["suites"][0].take()
}

#[test]
fn a_survivor_has_a_form_for_each_kind_of_slot() {
    let action = |site, event: Option<&str>, timer, action, time: Option<&str>| json!({ "state": "Up", "site": site, "event": event, "timer": timer, "action": action, "time": time });
    for (spec, rule, choice) in [
        (PEER, "timer hold on status restarted", action("on", Some("status"), "hold", "start", Some("90"))),
        (PEER, "state Up { entry stop hold }", action("entry", None, "hold", "stop", None)),
        (PEER, "timer beat when beat missed", action("when", Some("beat"), "beat", "leave", None)),
        (PEER, "timer beat lingers", json!({ "state": "Down", "when": "beat", "output": "alive", "target": "Down" })),
        (PEER, "state Up { when beat }", json!({ "state": "Up", "when": "beat", "output": null, "target": "Up" })),
        (PEER, "timeout in Up to 3s -> Down", json!({ "state": "Up", "after": "3", "output": null, "target": "Down" })),
        (BELL, "timeout in Set shift -1s", json!({ "state": "Set", "after": "2", "output": "ring", "target": "Idle" })),
        (BELL, "timeout in Set to never", json!({ "state": "Set", "after": "never", "output": null, "target": "Set" })),
        (BELL, "transfer in Set on set", json!({ "state": "Set", "input": "set", "output": "busy", "target": "Idle" })),
    ] {
        let found = verdict(spec, rule);
        assert_eq!(found["survivor"], json!([choice]), "{rule}");
    }
}

#[test]
fn a_missing_test_has_what_both_machines_give() {
    assert_eq!(
        verdict(BELL, "timeout in Set shift -1s")["missing_test"],
        json!([
            { "wait": "0", "heard": [], "input": "set", "output": "ok", "survivor_heard": [], "survivor_output": "ok" },
            { "wait": "2", "heard": [], "survivor_heard": ["ring"] },
        ])
    );
}

#[test]
fn export_has_what_each_wait_hears() {
    let project = model(PEER, "", "test: open, wait 24s, status @ 25s, wait 65s");
    assert_eq!(
        project.run("export m.tfsm").exits(0).json()["suites"][0]["tests"][0]["steps"],
        json!([
            { "wait": "0", "heard": [], "input": "open", "output": "accept" },
            { "wait": "24", "heard": [] },
            { "wait": "1", "heard": ["alive"], "input": "status", "output": "up" },
            { "wait": "65", "heard": ["alive", "alive", "expired"] },
        ])
    );
    let rows = r#"suite,test,name,step,wait,input,output,heard
S,1,,1,0,open,accept,[]
S,1,,2,24,,,[]
S,1,,3,1,status,up,"[""alive""]"
S,1,,4,65,,,"[""alive"",""alive"",""expired""]"
"#;
    project.run("export m.tfsm --format csv").exits(0).prints(rows);
}

#[test]
fn csv_reads_back_whatever_the_names() {
    let spec = BELL.replace("set", "\"\"").replace("ok", "\"\"").replace("ring", r#""=a,\"b\"]\n""#);
    let text = model(&spec, "", "test: \"\", wait 3s").run("export m.tfsm --format csv").exits(0).stdout;
    let rows: Vec<_> = csv::Reader::from_reader(text.as_bytes()).into_records().map(Result::unwrap).collect();
    assert_eq!([&rows[0][5], &rows[0][6], &rows[1][5], &rows[1][6]], ["'", "'", "", ""]);
    assert_eq!(serde_json::from_str::<Value>(&rows[1][7]).unwrap(), json!(["=a,\"b\"]\n"]));
}

#[test]
fn a_suite_with_one_clock_keeps_its_form_beside_one_that_hears() {
    let more = "faults Loud for Lamp { state On { after 3s / lit -> Off } }; suite Heard for Loud { test: wait 1s }";
    let project = Project::lamp(&format!("{GOOD}{more}"));
    let suites = &project.run("export lamp.tfsm").exits(0).json()["suites"];
    assert_eq!(suites[0]["tests"][0]["steps"][0], json!({ "wait": "0", "input": "press", "output": "lit" }));
    assert_eq!(suites[1]["tests"][0]["steps"], json!([{ "wait": "1", "heard": [] }]));
    project.run("export lamp.tfsm --format csv").exits(0).prints(
        "suite,test,name,step,wait,input,output,heard\nGood,1,twice,1,0,press,lit,[]\nGood,1,twice,2,0,press,dark,[]\n\
         Heard,1,,1,1,,,[]\n",
    );
}
