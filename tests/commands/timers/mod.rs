//! The commands on models with named timers, or with outputs on expiries.

mod formats;
mod refusals;
mod suites;
mod survivors;
mod tolerance;

use crate::project::Project;

/// Two timers that give outputs.
pub const PEER: &str = "\
spec Peer {
    inputs open, keepalive, close, status
    outputs accept, none, up, down, alive, expired
    timer hold = 90s
    timer beat = 25s

    initial state Down {
        on open / accept -> Up
        else / down
    }
    state Up {
        entry start hold, start beat
        on keepalive / none, start hold
        on close / none, stop beat
        else / up
        when beat / alive, start beat
        when hold / expired -> Down
    }
}
";

/// No named timer, but a timeout with an output.
const BELL: &str = "\
spec Bell {
    inputs set
    outputs ok, busy, ring
    initial state Idle { on set / ok -> Set }
    state Set {
        on set / busy
        after 3s / ring -> Idle
    }
}
";

/// `m.tfsm`: a spec, the block `F` with these rules, and the suite `S` with these tests.
fn model(spec: &str, rules: &str, tests: &str) -> Project {
    let name = spec.split_whitespace().nth(1).unwrap();
    Project::new().file("m.tfsm", format!("{spec}faults F for {name} {{ {rules} }}\nsuite S for F {{ {tests} }}\n"))
}
