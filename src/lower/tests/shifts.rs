//! Which shifts are warned of for having no sign, and what their fixes do.

use super::{faults, report, valid};
use crate::diagnostic::{Code, Diagnostic};

fn model(shifts: &str) -> String {
    faults(&format!("timeout shift {shifts}"))
}

fn warnings(text: &str) -> Vec<Diagnostic> {
    valid(text).diagnostics.into_iter().filter(|found| found.code == Code::UnsignedShift).collect()
}

#[test]
fn a_shift_whose_direction_is_plain_gets_no_warning() {
    let signed = ["+1", "-1", "-10%, +10%", "-2..2", "-1..3", "0..+2", "+1..3", "-2..0", "-2..+2 step 2"];
    let both_ways = ["0", "0s", "0%", "0..0", "-1, 1", "1.0, -1", "10%, -10%", "1..2, -3..-1"];
    for shifts in signed.into_iter().chain(both_ways) {
        assert_eq!(warnings(&model(shifts)), [], "{shifts}");
    }
}

#[test]
fn each_doubtful_entry_gets_a_warning() {
    for (shifts, doubtful) in
        [("1, 2", &["1", "2"][..]), ("-1, 2", &["2"]), ("-1, 1%", &["1%"]), ("1..2, -1", &["1..2"]), ("0, 3", &["3"])]
    {
        let text = model(shifts);
        assert_eq!(
            warnings(&text).iter().map(|found| &text[found.labels[0].span.range()]).collect::<Vec<_>>(),
            doubtful
        );
    }
}

#[test]
fn the_fixes_offer_each_reading_and_the_first_keeps_the_meaning() {
    let cases = [
        ("0.5", ["+0.5", "-0.5", "-0.5, +0.5"]),
        ("10%", ["+10%", "-10%", "-10%, +10%"]),
        ("1..3", ["+1..+3", "-3..-1", "-3..-1, +1..+3"]),
        ("0 .. 2", ["0..+2", "-2..0", "-2..+2"]),
        ("5%..15% step 5%", ["+5%..+15% step 5%", "-15%..-5% step 5%", "-15%..-5% step 5%, +5%..+15% step 5%"]),
    ];
    for (shifts, readings) in cases {
        let text = model(shifts);
        let fixes = &warnings(&text)[0].fixes;
        assert_eq!(fixes.iter().map(|fix| &fix.replacement).collect::<Vec<_>>(), readings);
        let counts = fixes.iter().map(|fix| {
            let mut fixed = text.clone();
            fixed.replace_range(fix.span.range(), &fix.replacement);
            let program = valid(&fixed);
            assert_eq!(report(&program), "");
            program.faults[0].machine.mutated_transitions()
        });
        let count = valid(&text).faults[0].machine.mutated_transitions();
        assert_eq!(counts.collect::<Vec<_>>(), [count, count, 2 * count]);
    }
}
