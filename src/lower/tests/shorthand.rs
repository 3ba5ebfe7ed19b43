//! What shorthand means, by the flat model that it expands to.

use super::{compile_with, report, valid};
use crate::budget::Budget;
use crate::lower::flat_model;

/// On one line, and without the quotes of members.
fn flat(text: &str) -> String {
    let text = flat_model(&valid(text), &Budget::default()).unwrap();
    valid(&text);
    text.trim().replace('"', "").replace("{\n", "{ ").replace("\n}", " }").replace('\n', "; ")
}

fn value(expression: &str) -> String {
    let program = valid(&format!("const X = {expression}\nconst T = 500ms\nconst P = 10%"));
    program.constant(crate::source::Span::new(crate::source::FileId::ROOT, 6..7)).unwrap()
}

/// The flat states of a spec with the inputs `a`, `b` and `c[1..3]`, the outputs `x` and `y`, and two timers.
fn states(text: &str) -> String {
    let flat = flat(&format!("spec S {{ inputs a, b, c[1..3]; outputs x, y; timer t = 1; timer u = 2\n{text} }}"));
    flat.split_once("timer u = 2; ").unwrap().1.strip_suffix(" }").unwrap().to_owned()
}

#[test]
fn arithmetic_is_exact_and_has_the_usual_precedence() {
    for (expression, expected) in [
        ("1 + 2 * 3^2", "19"),
        ("2^3^2", "512"),
        ("-2^2", "-4"),
        ("(-2)^3", "-8"),
        ("2^-2 * 3", "0.75"),
        ("(-1)^999999999999999", "-1"),
        ("10-3-2", "5"),
        ("4.1 - 1.1", "3"),
        ("(12 / 2 / 3)", "2"),
        ("(1 / 3)", "(1 / 3)"),
        ("(1s / 3) * 3", "1s"),
        ("(1 + 7 mod 4 * 2)", "7"),
        ("(-1 mod 3)", "2"),
        ("(1.2s mod T)", "200ms"),
        ("(1min / T)", "120"),
        ("min(2^200 * T, 4s, 1h)", "4s"),
        ("max(0, T - 1s)", "0s"),
        ("T * P", "50ms"),
        ("-2 * P", "-20%"),
    ] {
        assert_eq!(value(expression), expected, "{expression}");
    }
}

#[test]
fn conditions_choose_members() {
    let chosen = |condition: &str| {
        let states = states(&format!("initial state S[n in 0..4] {{ else / x; on a / y if {condition} }}"));
        states.split("state S[").filter(|state| state.contains("on a")).map(|state| &state[..1]).collect::<String>()
    };
    for (condition, expected) in [
        ("n < 2", "01"),
        ("n <= 1 or n >= 3 and n != 4", "013"),
        ("(n <= 1 or n > 2) and n != 0", "134"),
        ("not n == 2 and not (n + 1) * 2 > 8", "013"),
        ("n != 0 and (4 mod n) == 0", "124"),
        ("n == 0 or (4 / n) < 2", "034"),
    ] {
        assert_eq!(chosen(condition), expected, "{condition}");
    }
}

#[test]
fn a_family_has_a_member_for_each_pair_and_starts_in_its_first() {
    assert_eq!(
        states("initial state S[i in -1..0, j in i..0] { else / x -> \"S[0,0]\" }; state S[1, 1] { else / y }"),
        "initial state S[-1,-1] { else / x -> S[0,0] }; state S[-1,0] { else / x -> S[0,0] }; \
         state S[0,0] { else / x -> S[0,0] }; state S[1,1] { else / y }"
    );
}

#[test]
fn a_statement_without_an_input_is_dropped_before_its_target_is_looked_at() {
    assert_eq!(
        states("initial state S[n in 1..2] { on c[1..n - 1] / y -> S[n - 1]; else / x }"),
        "initial state S[1] { else / x }; state S[2] { on c[1] / y -> S[1]; else / x }"
    );
}

#[test]
fn own_statements_replace_shared_ones() {
    let shared = "in * { else / y; on a, b / y; when t -> A; after 1 -> A; entry start t, start u }";
    assert_eq!(
        states(&format!("initial state A {{}}; {shared}")),
        "initial state A { on a, b / y; when t -> A; after 1 -> A; entry start t, start u; else / y }"
    );
    assert_eq!(
        states(&format!("initial state A {{ on a / x; else / x; when t; after never; entry stop u }}; {shared}")),
        "initial state A { on a / x; else / x; when t; after never; entry stop u; on b / y; entry start t }"
    );
}

#[test]
fn shared_statements_that_are_replaced_do_not_conflict() {
    assert_eq!(
        states("initial state A { on a, c / x }; in A { on a, b / y; else / x }; in * { on a / x -> Z; else / y }"),
        "initial state A { on a, c[1], c[2], c[3] / x; on b / y }"
    );
}

#[test]
fn shared_statements_use_the_parameters_that_their_states_have() {
    assert_eq!(
        states(
            "initial state A[n in 1..1] {}; state B[k in 0..0, n in 2..2] {}; in A, B, B[0,2] { else / x; after n -> A[1] }"
        ),
        "initial state A[1] { after 1 -> A[1]; else / x }; state B[0,2] { after 2 -> A[1]; else / x }"
    );
}

#[test]
fn rules_and_tests_take_shorthand() {
    let text = flat(
        "const T = 1s; const P = 5%; const Late = +T; const N = 2
        spec S { inputs a[1..N]; outputs x[0..1]; timer t = T tolerance -P, Late; tolerance P
            initial state A[n in 1..N] { entry start t; else / x[0] -> A[N]; when t / x[1], start t } }
        faults F for S {
            extra E[k in 1..2] like A[k]; transfer in * except A on a[N..N] to E
            output in A[2..1]; output on a[2..1] when t; output in * except A[2..1] giving x
            timeout to T..3 * T step T; timer t shift -P..+P, Late
            state A[n in 1..N] { on a[n] / x[1] if n > 1 }
        }
        suite U for F { test: a[N] @ (T / 2) / x[N - 2], wait N * T / [N * x[1], (N - 2) * x[0]] }",
    );
    for part in [
        "timer t = 1s tolerance -5%, +1s; tolerance 5%",
        "extra E[1] like A[1]; extra E[2] like A[2]; transfer in * except A[1], A[2] on a[2] to E[1], E[2]; \
         output when t; output in * giving x[0], x[1]; timeout to 1s..3s step 1s; timer t shift -5%..+5%, +1s; \
         state A[1] {}; state A[2] { on a[2] / x[1] }",
        "test: a[2] @ 500ms / x[0], wait 2s / [2 * x[1], 0 * x[0]]",
    ] {
        assert!(text.contains(part), "{part}\n{text}");
    }
}

#[test]
fn every_keyword_may_name_a_constant_a_parameter_or_a_family() {
    for word in ["const", "if", "in", "and", "or", "not", "mod", "min", "max", "never", "wait", "step", "tolerance"] {
        let text = "const W = 2
            spec S { inputs W[1..W]; outputs x; tolerance W
                initial state W[W in 1..W] { on W[W] / x -> W[(W + 0)] if W > 0 and 0 < W; after 1 * W -> W[min(W, 1)] }
                in W { else / x } }
            faults F for S { timeout in W to 1..W step W - 1 }
            suite T for F { test: wait W, W[W] }";
        assert_eq!(flat(&text.replace('W', word)), flat(text).replace('W', word));
    }
}

#[test]
fn an_input_named_wait_may_still_end_a_test_before_a_comment() {
    let model = "spec S { inputs wait, a; outputs x, y; initial state A { else / x } }; faults F for S { output }";
    let program = valid(&format!("{model}; suite T for F {{ test: wait /*\n*/ test: a }}"));
    assert_eq!(program.suites[0].tests.len(), 2);
}

#[test]
fn constants_are_imported_and_come_in_any_order() {
    let others = [("a.tfsm", "import \"b.tfsm\"; const A = B + C; const C = 1"), ("b.tfsm", "const B = 2")];
    let text = "spec S { initial state I { after A * B -> I } }; import \"a.tfsm\"";
    let program = compile_with(text, &others);
    assert_eq!(program.specs[0].machine.timeouts[0].unwrap().after, crate::machine::Time::whole(6));
    let unseen = compile_with("import \"c.tfsm\"; const B = 2", &[("c.tfsm", "const C = B")]);
    assert!(report(&unseen).contains("the constant `B` is not imported here"), "{}", report(&unseen));
}

#[test]
fn long_chains_take_no_stack() {
    let chain: String = (0..20_000).map(|n| format!("const C{n} = C{} + 1\n", n + 1)).collect();
    assert_eq!(value(&format!("C0\n{chain}const C20000 = 0")), "20000");
    assert_eq!(value(&format!("{}1", "1^".repeat(20_000))), "1");
    assert_eq!(value(&format!("{}7{}", "min(".repeat(100), ")".repeat(100))), "7");
}
