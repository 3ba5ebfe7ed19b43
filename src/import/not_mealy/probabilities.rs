//! Machines that toss a coin: `a/x:0.3` in a stochastic Mealy machine, `a:0.3` in a Markov decision process, and `0.3`
//! in a Markov chain. A name may end in such a number too, so it takes more than one label to be sure.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Code, Diagnostic};
use crate::formats::dot::{Edge, Label};
use crate::source::Span;

/// How far a probability may be off, once it is rounded to two places.
const ROUNDING: f64 = 0.0101;

/// One line of a label, with a probability in it.
struct Branch<'a> {
    from: usize,
    input: &'a str,
    has_output: bool,
    /// The number follows the input, and not the output.
    is_on_input: bool,
    weight: Weight,
    span: Span,
}

#[derive(Clone, Copy)]
struct Weight {
    value: f64,
    /// It is more than a plain `1`.
    is_decimal: bool,
    follows_colon: bool,
}

/// An error if the graph is probabilistic, and a warning if it may be.
pub(super) fn recognise(edges: &[(&Edge, &Label)]) -> Option<Diagnostic> {
    let (mut branches, mut seen, mut plain) = (Vec::new(), FxHashSet::default(), 0);
    for (edge, label) in edges {
        for line in label.rows.iter().flatten().flat_map(|cell| cell.lines()) {
            match branch(line.trim(), edge.from, label.span) {
                Some(branch) => branches.extend(seen.insert((edge.from, edge.to, line)).then_some(branch)),
                None => plain += 1,
            }
        }
    }
    let mut choices = FxHashMap::<_, (usize, f64)>::default();
    for branch in &branches {
        let (count, sum) = choices.entry((branch.from, branch.input)).or_default();
        (*count, *sum) = (*count + 1, *sum + branch.weight.value);
    }
    let adds_up = |&(count, sum): &(usize, f64)| (sum - 1.0).abs() <= ROUNDING * count as f64;
    let all_add_up = plain == 0 && choices.values().all(adds_up);
    let is_toss = |branch: &&Branch| {
        let choice = &choices[&(branch.from, branch.input)];
        // `set:0.3/x` and `set:0.7/x` may be two inputs. With the number on the output, they are one in any case.
        let is_sure = if branch.is_on_input { all_add_up } else { adds_up(choice) || plain == 0 };
        choice.0 > 1 && branch.weight.value < 1.0 && is_sure
    };
    let is_refused_anyway = |branch: &&Branch| plain == 0 && !branch.has_output && branch.weight.is_decimal;
    if let Some(branch) = branches.iter().find(is_toss).or_else(|| branches.iter().find(is_refused_anyway)) {
        return Some(refusal(branch));
    }
    let are_alike = plain == 0 && branches.iter().all(|branch| branch.weight.follows_colon && !branch.is_on_input);
    branches.iter().find(|branch| are_alike && branch.has_output && branch.weight.is_decimal).map(|branch| {
        Diagnostic::new(Code::DoubtfulLabel, "the number that ends each label was read as part of its output")
            .label(branch.span, "a probabilistic machine has its probabilities here")
            .help("if they are probabilities, remove them")
    })
}

fn refusal(branch: &Branch) -> Diagnostic {
    let kind = match branch {
        Branch { has_output: true, .. } => "a stochastic Mealy machine",
        Branch { input: "", .. } => "a Markov chain",
        _ => "a Markov decision process",
    };
    Diagnostic::new(Code::NotMealy, format!("this machine is probabilistic: it is {kind}"))
        .label(branch.span, "this edge has a probability")
        .help("a spec allows one behaviour: give each state one edge for each input, as `input/output`")
}

fn branch(line: &str, from: usize, span: Span) -> Option<Branch<'_>> {
    if let Some((rest, weight)) = split_weight(line) {
        let input = rest.split('/').next()?.trim();
        return Some(Branch { from, input, has_output: rest.contains('/'), is_on_input: false, weight, span });
    }
    let (input, weight) = split_weight(line.split_once('/')?.0.trim()).filter(|(input, _)| !input.is_empty())?;
    Some(Branch { from, input, has_output: true, is_on_input: true, weight, span })
}

/// What stands before a probability at the end of a text, and the probability: `a:0.3`, `a, 30%`, `a (p=0.3)`, `a:1/3`,
/// or the middle of `a:[0.2, 0.4]`.
fn split_weight(text: &str) -> Option<(&str, Weight)> {
    let (rest, written) = match text.strip_suffix([')', ']']) {
        Some(text) => text.rsplit_once(['(', '['])?,
        None => text.split_at(text.rfind([':', ',', ' ', '@']).map_or(0, |at| at + 1)),
    };
    let (rest, written) = (rest.trim_end(), written.trim().trim_start_matches("p="));
    let follows_colon = rest.ends_with(':');
    let number = |text: &str| text.trim().parse::<f64>().ok();
    let value = if let Some(percent) = written.strip_suffix('%') {
        number(percent)? / 100.0
    } else if let Some((low, high)) = written.split_once(',').filter(|_| text.ends_with(']') && written.contains('.')) {
        f64::midpoint(number(low)?, number(high)?)
    } else if let Some((above, below)) = written.split_once('/').filter(|_| follows_colon) {
        // `pin:1/2` may as well be the input `pin:1` with the output `2`, unless an output has come before.
        number(above).filter(|_| rest.contains('/'))? / number(below)?
    } else {
        number(written)?
    };
    let is_decimal = written.contains(['.', '%']) || value.fract() != 0.0;
    let is_probability = (value > 0.0 || is_decimal) && (0.0..=1.0).contains(&value);
    is_probability.then(|| (rest.trim_end_matches([':', ',', '@', ' ']), Weight { value, is_decimal, follows_colon }))
}
