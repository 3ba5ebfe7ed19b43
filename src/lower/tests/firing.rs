//! What is warned of as making no difference makes none: on random specs, each fix that removes it keeps the behaviour.

use fastrand::Rng;

use super::valid;
use crate::budget::Budget;
use crate::diagnostic::Code;
use crate::machine::distinguish;

fn random_spec(random: &mut Rng) -> String {
    let mut text = "spec S { inputs a; outputs x, y; timer t = 2; timer u = 3\ninitial ".to_owned();
    for state in 0..3 {
        text += &format!("state s{state} {{\n");
        for head in ["on a", "when t", "when u", "after 2", "entry"] {
            let mut parts = Vec::new();
            if head != "entry" {
                parts.push(format!("/ {} -> s{}", ["x", "y"][random.usize(..2)], random.usize(..3)));
            }
            for timer in ["t", "u"] {
                let actions = [format!("start {timer}"), format!("start {timer} for 1"), format!("stop {timer}")];
                parts.extend(actions.into_iter().nth(random.usize(..7)));
            }
            if head == "on a" || (!parts.is_empty() && random.usize(..3) > 0) {
                text += &format!("{head} {}\n", parts.join(", "));
            }
        }
        text += "}\n";
    }
    text + "}"
}

#[test]
fn removing_what_is_warned_of_changes_nothing() {
    let mut removed = [(Code::IdleWhen, 0), (Code::CancelledStart, 0)];
    for seed in 0..500 {
        let text = random_spec(&mut Rng::with_seed(seed));
        let program = valid(&text);
        for (code, count) in &mut removed {
            let fixes = program.diagnostics.iter().filter(|found| found.code == *code).flat_map(|found| &found.fixes);
            for fix in fixes.filter(|fix| fix.replacement.is_empty()) {
                let mut fixed = text.clone();
                fixed.replace_range(fix.span.range(), "");
                let difference =
                    distinguish(&program.specs[0].machine, &valid(&fixed).specs[0].machine, &Budget::default());
                assert_eq!(difference, Ok(None), "{text}\n{fixed}");
                *count += 1;
            }
        }
    }
    assert!(removed.iter().all(|&(_, count)| count > 100), "{removed:?}");
}
