//! `export`.

use serde_json::json;

use crate::project::{GOOD, Project};

const TIMED: &str = "suite Timed for Early { test: press, wait 1s, wait 250ms, press @ 4s }\n";

#[test]
fn json_has_waits_inputs_and_outputs() {
    assert_eq!(
        Project::lamp(&format!("{GOOD}{TIMED}")).run("export lamp.tfsm --suite Timed").exits(0).json(),
        json!({ "format": 1, "suites": [{
            "name": "Timed", "spec": "Lamp", "faults": "Early", "time_unit": "s",
            "tests": [{ "number": 1, "name": null, "steps": [
                { "wait": "0", "input": "press", "output": "lit" },
                { "wait": "4", "input": "press", "output": "lit" },
            ] }],
        }] })
    );
}

#[test]
fn csv_has_a_row_for_each_input_of_each_suite() {
    let project = Project::lamp(&format!("{GOOD}{TIMED}"));
    project.run("export lamp.tfsm -o out.CSV").exits(0).prints("").says("");
    let rows = "suite,test,name,step,wait,input,output\nGood,1,twice,1,0,press,lit\nGood,1,twice,2,0,press,dark\n\
                Timed,1,,1,0,press,lit\nTimed,1,,2,4,press,lit\n";
    assert_eq!(project.read("out.CSV"), rows);
    project.run("export lamp.tfsm --format csv").prints(rows);
}

#[test]
fn no_name_is_a_formula() {
    let model =
        "spec S { inputs N; outputs N; initial state A { else / N } } faults F for S {} suite N for F { test N: N }";
    for (written, cell) in [
        ("=1+1", "'=1+1"),
        ("+a", "'+a"),
        ("-a", "'-a"),
        ("@a", "'@a"),
        (" =a", "' =a"),
        ("\\t=a", "'\t=a"),
        ("'a", "''a"),
        ("a,\\\"b\\\"\\n=c", "a,\"b\"\n=c"),
    ] {
        let project = Project::new().file("m.tfsm", model.replace('N', &format!("\"{written}\"")));
        let text = project.run("export m.tfsm --format csv").exits(0).stdout;
        let row = csv::Reader::from_reader(text.as_bytes()).records().next().unwrap().unwrap();
        assert_eq!(row, vec![cell, "1", cell, "1", "0", cell, cell]);
    }
}

#[test]
fn refuses_to_lose_the_model_or_to_write_nothing() {
    let project = Project::lamp(GOOD);
    assert!(project.run("export lamp.tfsm -o lamp.tfsm").exits(2).stderr.contains("it is the model"));
    assert!(Project::lamp("").run("export lamp.tfsm").exits(2).prints("").stderr.contains("the model has no suite"));
}
