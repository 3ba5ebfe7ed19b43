//! No damage to a file makes the compiler or the renderer panic.

use super::{FAMILY, SPEC, TIMED, compile_with, report};

const REST: &str = r#"faults F for S {
    extra "é x" like Busy; extra Y // two more
    chaos in * except Idle on a, b timeouts 1..3 step 0.5
    timeout in Busy shift -10%, +1 -> *
    state Y { else / x; after never }
}
suite T for F { test t: a @ 1 / x, /* then */ wait 4,
    b / y }"#;

const TIMED_REST: &str = r#"faults F for S {
    timer * except u in Busy on a when t shift -10%, +1; timer t lingers
    state Idle { entry start t for 2, stop u; when u / y -> Busy, start u }
}
suite T for F { test t: a, wait 1 / [], wait 1 / y, /* then */ wait 5 / [1 * y,
    "x"], b @ 9 }"#;

#[test]
fn mangled_files_give_messages() {
    let pieces = "{ } \" \\ , ; : \n \r /* // # é “ → . 0 -1 % s wait state \u{1b} \u{2028} * @ [ ] = / start when ( ) ^ - .. in if";
    let pieces: Vec<_> = pieces.split(' ').collect();
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..9000 {
        let mut text = [[SPEC, REST], [TIMED, TIMED_REST], [FAMILY, ""]][round % 3].concat();
        for _ in 0..random.usize(1..5) {
            let start = text.floor_char_boundary(random.usize(..=text.len()));
            let end = text.floor_char_boundary(start + random.usize(..6).pow(2) / 3);
            text.replace_range(start..end, if random.bool() { pieces[random.usize(..pieces.len())] } else { "" });
        }
        let program = compile_with(text.as_str(), &[]);
        assert!(!report(&program).contains(|c: char| c.is_control() && c != '\n'), "{text}");
        let lowered = !program.suites.is_empty() || !text.contains("\nsuite T for F { test");
        assert!(program.has_errors() || lowered, "{text}");
    }
}
