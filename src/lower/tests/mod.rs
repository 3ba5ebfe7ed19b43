//! Source text in, machines and messages out.

mod docs;
mod firing;
mod mangled;
mod meaning;
mod messages;
mod shifts;
mod shorthand;
mod shorthand_messages;
mod timer_messages;
mod timers;
mod tolerance;

use std::path::Path;

use super::{Program, compile};
use crate::budget::Budget;
use crate::diagnostic::render_all;
use crate::source::Overlay;

const SPEC: &str = "spec S {
    inputs a, b
    outputs x, y
    initial state Idle { on a / x -> Busy; on b / y }
    state Busy { else / y; after 4 -> Idle }
}
";

const TIMED: &str = "spec S {
    inputs a, b
    outputs x, y
    timer t = 10
    timer u = 3
    initial state Idle { on a / x -> Busy, start t; on b / y }
    state Busy {
        entry start u for 2
        on a / x, stop u
        else / y
        when t -> Idle
        when u / y, start u
        after 7 / x -> Idle
    }
}
";

/// Compiles `m.tfsm`, beside some other files.
fn compile_with(text: impl Into<Vec<u8>>, others: &[(&str, &str)]) -> Program {
    let files = others.iter().fold(Overlay::default(), |files, (path, text)| files.with(path, *text));
    compile(Path::new("m.tfsm"), &files.with("m.tfsm", text), &Budget::default()).unwrap()
}

fn report(program: &Program) -> String {
    render_all(&program.diagnostics, &program.sources, false)
}

fn valid(text: &str) -> Program {
    let program = compile_with(text, &[]);
    assert!(!program.has_errors(), "{}", report(&program));
    program
}

const FAMILY: &str = "const T = 2s
const N = 3
spec S {
    inputs a, b[1..N]
    outputs x, y[1..N]
    timer t = T
    initial state Idle { on a / x -> Busy[1] }
    state Busy[n in 1..N] {
        entry start t for n * T
        on b[n] / y[n] -> Busy[n + 1] if n < N
        on a / y[N] -> Idle
    }
    in Busy { when t / x -> Idle }
    in * { else / x }
}
faults F for S { timer t in Busy[2..N] shift -T, +T }
suite U for F { test: a, b[1] / y[1], wait 2 * T / [(N - 2) * x] }
";

fn faults(rules: &str) -> String {
    format!("{SPEC}faults F for S {{\n{rules}\n}}\n")
}

fn suite(tests: &str) -> String {
    format!("{}suite T for F {{\n{tests}\n}}\n", faults("output"))
}

fn timed_faults(rules: &str) -> String {
    faults(rules).replace(SPEC, TIMED)
}

fn timed_suite(tests: &str) -> String {
    suite(tests).replace(SPEC, TIMED)
}
