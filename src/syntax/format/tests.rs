//! Text in, text out.

use super::{format, list_statement};

#[track_caller]
fn formats(text: &str, expected: &str) {
    assert_eq!(format(text).unwrap(), expected);
    assert_eq!(format(expected).unwrap(), expected);
}

#[test]
fn tokens_get_one_spacing() {
    formats(
        "import\"a\";faults F for S\n\n{timeout in*except a ,\nb shift -2 .. +2  step 1->*;;\n\textra X}",
        "import \"a\"\nfaults F for S {\n    timeout in * except a, b shift -2..+2 step 1 -> *\n    extra X\n}\n",
    );
    formats("suite T for F{test \"t\" :\na@1/x,wait 2}", "suite T for F {\n    test \"t\": a @ 1 / x, wait 2\n}\n");
}

#[test]
fn so_do_those_of_timers() {
    formats(
        "spec S{timer t=5s\nstate A{entry start t  for 1s,stop u;when t/x->A ,start t}}",
        "spec S {\n    timer t = 5s\n    state A { entry start t for 1s, stop u; when t / x -> A, start t }\n}\n",
    );
    formats("faults F for S{timer*when*shift-1,+1}", "faults F for S { timer * when * shift -1, +1 }\n");
    formats(
        "suite T for F{test:wait 1/[ ],wait 2/[ x ,\n3*y ]}",
        "suite T for F {\n    test: wait 1 / [], wait 2 / [x, 3 * y]\n}\n",
    );
}

#[test]
fn so_do_those_of_shorthand() {
    formats("const T=- A*2 ^ ( n-1 )+min ( 1,(B/2) )- -1", "const T = -A * 2^(n - 1) + min(1, (B / 2)) - -1\n");
    formats(
        "spec S{state A [a in 0 .. N,b in 1..2]{on x [0, 2]/y[a,b]->A[a+1,0]if not(a<=b)}\nin*{}}",
        "spec S {\n    state A[a in 0..N, b in 1..2] { on x[0,2] / y[a, b] -> A[a + 1, 0] if not (a <= b) }\n    in * {}\n}\n",
    );
}

#[test]
fn a_line_never_ends_inside_the_name_of_a_member() {
    let steps = vec!["wait 1 / [x[0,1], 2 * y[10,20,30]]".to_owned(); 20];
    let statement = list_statement("test:", &steps);
    formats(
        &format!("suite T for F {{ test: {} }}", steps.join(",")),
        &format!("suite T for F {{\n    {statement}\n}}\n"),
    );
    assert_eq!(statement.matches("y[10,20,30]").count(), 20);
}

#[test]
fn a_long_list_of_outputs_is_written_as_it_is_formatted() {
    let steps = ["a".to_owned(), format!("wait 1 / [{}]", ["\"x, y\", 2 * z"; 30].join(", ")), "b".to_owned()];
    let statement = list_statement("test:", &steps);
    formats(
        &format!("suite T for F {{ test: {} }}", steps.join(",")),
        &format!("suite T for F {{\n    {statement}\n}}\n"),
    );
    assert!(statement.lines().all(|line| line.len() <= 100));
}

#[test]
fn a_block_stays_on_its_line_if_it_fits_and_holds_no_block() {
    formats(
        "spec S{state A{on a/x;else/y;} state B{ }}",
        "spec S {\n    state A { on a / x; else / y }\n    state B {}\n}\n",
    );
    let name = "x".repeat(77);
    formats(&format!("spec S{{inputs a;inputs {name}}}"), &format!("spec S {{\n    inputs a\n    inputs {name}\n}}\n"));
    let name = "x".repeat(82);
    formats(&format!("spec S{{inputs {name}}}"), &format!("spec S {{ inputs {name} }}\n"));
    formats(&format!("spec S{{inputs {name}x}}"), &format!("spec S {{\n    inputs {name}x\n}}\n"));
}

#[test]
fn one_blank_line_stays_between_things() {
    formats(
        "\n\n// a\n\n\nspec S {\n\n  inputs a,\n\n\n b\n \n\n  outputs x\n\n}\n\n\n",
        "// a\n\nspec S {\n    inputs a,\n\n        b\n\n    outputs x\n}\n",
    );
    formats(" \n\n", "");
    formats("\n // a \n\n\n/* b */", "// a\n\n/* b */\n");
}

#[test]
fn comments_stay_beside_their_tokens() {
    formats(
        "/*0*/spec/*1*/S//2\n{//3\ninputs a/*4*/,//5\n//6\n/*7*/b;/*8*/outputs x;//9\n//10\n}//11",
        "/*0*/ spec /*1*/ S //2
{ //3
    inputs a /*4*/, //5
        //6
        /*7*/ b
    /*8*/ outputs x //9
    //10
} //11
",
    );
    formats("spec S { /* a\n  b */ }", "spec S { /* a\n  b */\n}\n");
}

#[test]
fn a_line_is_filled_to_a_hundred_characters() {
    let names = ["é".repeat(42), "b".repeat(44), "c".repeat(120), "d".into()];
    let [a, b, c, d] = &names;
    let statement = format!("inputs {a}, {b},\n        {c},\n        {d}");
    formats(&format!("spec S {{ inputs {} }}", names.join(",")), &format!("spec S {{\n    {statement}\n}}\n"));
    assert_eq!(list_statement("inputs", &names), statement);
    assert!(list_statement("outputs", &names).starts_with(&format!("outputs {a},\n")));
}

#[test]
fn the_mark_and_the_line_ends_stay() {
    formats("\u{feff}spec S{/*\r\n*/\r\ninputs a\n}", "\u{feff}spec S { /*\r\n*/\r\n    inputs a\r\n}\r\n");
    formats("spec S{\rinputs a}", "spec S {\r    inputs a\r}\r");
}

#[test]
fn a_syntax_error_gives_nothing() {
    for text in ["spec S {", "}", "spec S { inputs a, }", "/* open", "# remark", "import \"\\q\"", "test: a"] {
        assert_eq!(format(text), None, "{text}");
    }
}

#[test]
fn a_half_typed_file_is_formatted_around_its_errors() {
    let around = |text| super::format_around_errors(text).unwrap();
    assert_eq!(around("spec S{\ninputs  ->\noutputs  x}"), "spec S {\ninputs  ->\n    outputs x\n}\n");
    assert_eq!(
        around("spec  S{\ninputs  a\n\nfaults F for S{chaos}"),
        "spec  S{\ninputs  a\n\nfaults F for S { chaos }\n"
    );
}
