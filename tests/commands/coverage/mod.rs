//! `tfsmc coverage`.

#[cfg(unix)]
mod browser;
#[cfg(unix)]
mod chromium;
mod json;
mod page;
mod terminal;

use crate::project::Project;

/// Every kind of fate, with a timer.
const PEER: &str = "\
spec Peer {
    inputs open, ping, close
    outputs ok, no, lost
    timer hold = 10s
    initial state Down { on open / ok -> Up; else / no }
    state Up {
        entry start hold
        on ping / ok, start hold
        on close / ok -> Down
        else / no
        when hold / lost -> Down
    }
}
faults Likely for Peer {
    timer hold shift -1s, +1s
    timer hold restarted
    timer hold lingers
    output in Down to lost
    chaos in Down
}
suite Mine for Likely {
    test expires: open, wait 9s, wait 1s
    test opens: wait 1s, open
    test: ping, ping, open
}
";

/// Names that would be markup, or would drive a terminal, if they did not stay text.
const ODD: &str = "\
// </li></ol><script>document.title = 'comment'</script>
spec S {
    inputs \"<img src=x onerror=alert(1)>\", \"a`b\"
    outputs \"&amp;\", \"\\\"><b>\x1b]0;\u{202e}\"
    initial state \"</details><h1>\" { else / \"&amp;\" }
}
faults \"<i>\" for S { output to \"\\\"><b>\x1b]0;\u{202e}\" }
suite \"it's </title>\" for \"<i>\" { test \"<u>\": \"a`b\"; test: \"a`b\" }
";

fn model(text: &str) -> Project {
    Project::new().file("m.tfsm", text)
}

/// A ring of states under `chaos`, with one short test: `states² × 400 - states × 20` single faults.
fn ring(states: usize) -> String {
    let names = |stem: &str| (0..20).map(|index| format!("{stem}{index}")).collect::<Vec<_>>().join(", ");
    let state =
        |index| format!("state s{index} {{ else / o{} -> s{} }}\n", usize::from(index == 0), (index + 1) % states);
    let (inputs, outputs, states) = (names("i"), names("o"), (0..states).map(state).collect::<String>());
    format!(
        "spec Ring {{ inputs {inputs}; outputs {outputs}\ninitial {states}}}\n\
         faults All for Ring {{ chaos }}\nsuite Short for All {{ test: i0, i1 }}\n"
    )
}
