//! Every message about shorthand, in snapshots. Each case has one cause, however many members it touches.

use super::messages::each;
use super::timer_messages::with_fixes;
use super::{FAMILY, valid};

/// Cases that replace pieces of the model, written `old|new|old|new`. `¦` stands for a `|` in them.
fn edited(edits: &[&str]) -> String {
    with_fixes(edits.iter().map(|edit| {
        let parts: Vec<_> = edit.split('|').collect();
        let text = parts.chunks(2).fold(FAMILY.to_owned(), |text, pair| text.replacen(pair[0], pair[1], 1));
        text.replace('¦', "|")
    }))
}

#[test]
fn the_model_is_clean() {
    assert_eq!(valid(FAMILY).diagnostics, []);
}

#[test]
fn syntax() {
    insta::assert_snapshot!(edited(&[
        "T = 2s|T 2s",
        "T = 2s|T =",
        "T = 2s|T = 4s / 2",
        "T = 2s|T = 2 s",
        "timer t|const M = 1; timer t",
        "n * T|n *",
        "n * T|(n * T",
        "n * T|(n T)",
        "n * T|n ** 1 * T",
        "n < N|n mod 2 == 1",
        "n < N|n = 1",
        "n < N|n < N && n > 0",
        "n < N|n < N ¦¦ n < 0",
        " if n < N|, if n < N",
        "-> Busy[n + 1] if n < N|if n < N -> Busy[n + 1]",
        "[n + 1]|[n + 1",
        "[n + 1]|[1..n]",
        "[n + 1]|[]",
        "[n in 1..N]|[n = 1..N]",
        "b[1..N]|b[n in 1..N]",
        "in Busy {|in Busy, {",
        "-T, +T|-T +T",
        "-T, +T|-T, +T if N > 1",
        "wait 2 * T|wait 4 * T / 2",
        "(N - 2) * x|N - 2 * x",
    ]));
}

#[test]
fn values() {
    insta::assert_snapshot!(edited(&[
        "T = 2s|T = T",
        "T = 2s|T = N * 1s|N = 3|N = M; const M = (T / 1s)",
        "N = 3|N = 3; const N = 4",
        "T = 2s|T = (2s / 3)",
        "T = 2s|T = 2s * 2s",
        "T = 2s|T = 2s + 1",
        "T = 2s|T = 2s + 10%",
        "T = 2s|T = 2s^2",
        "N = 3|N = 2^0.5",
        "N = 3|N = (1 < 2)",
        "n * T|(T / (n - 1))",
        "n * T|(T / n)",
        "n * T|(2 - n) * T - 1s",
        "n * T|(3 - n) * T",
        "n * T|n",
        "n * T|m * T",
        "n * T|n * t",
        "n < N|n",
        "wait 2 * T / [(N - 2) * x]|wait 6 * T / N",
        "n < N|0 < n < N",
        "[n + 1]|[(n / 2)]|if n < N|if n == 1",
        "-T, +T|T",
        "-T, +T|-T..+T",
        "t = T|t = T tolerance T, T",
        "(N - 2)|(N - 4)",
    ]));
}

#[test]
fn families() {
    insta::assert_snapshot!(edited(&[
        " if n < N|",
        "Busy[1]|Busy",
        "Busy[1]|Busy[1, 1]",
        "Busy[n + 1]|Bussy[n + 1]",
        "y[N] -> Idle|y[N] -> Idle[n]",
        "y[N] -> Idle|y[N] -> Idel",
        "Busy[2..N]|Busy[2..9]",
        "a, b[1..N]|a, b[1..N], b[2..N]",
        "a, b[1..N]|a, b[1..N], b",
        "[n in 1..N]|[n in 1..N, n in 1..2]",
        "initial state Idle|initial state First[1..0] {}; state Idle",
        "on a / y[N]|on a, b / y[N]",
        "in * { else / x }|in Idle { else / x }",
        "y[1..N]|y[1..N + 5]",
        "state Busy[n|state Spare[k in 1..4] {}; state Busy[n",
        "in Busy {|in Buzy {",
        "in * { else / x }|in * { else / x; after n * T -> Idle }",
        "in * { else / x }|in * { else / x }; in Busy[2..N] { else / y[1] }",
        "in * { else / x }|in * { else / x }; in Busy[1..2] { when t }",
    ]));
}

#[test]
fn limits() {
    let nested = format!("const X = {}1{}", "(".repeat(100_000), ")".repeat(100_000));
    let heavy = format!("spec S {{ initial state A[n in 1..20000] {{ {} }} }}", "after never if n < 0\n".repeat(200));
    let wide = format!("spec S {{ inputs a[{}]; initial state A {{}} }}", ["1"; 17].join(", "));
    insta::assert_snapshot!(each([
        "const X = 9^9^9^9",
        "const X = 10^20 * 1s",
        "spec S { initial state A[n in 1..1000000000] {} }",
        "spec S { initial state A[1..1000, 1..1000000] {} }",
        "spec S { initial state A[10^15] {} }",
        &nested,
        &heavy,
        &wide,
    ]));
}
