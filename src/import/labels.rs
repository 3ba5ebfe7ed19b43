//! What an edge's label says. Writers differ, but each keeps to one habit, so the whole file settles a doubt.

use super::arrow::Saying;
use crate::diagnostic::{Code, Diagnostic, Log};
use crate::formats::dot::{Graph, INPUTS, Label, OUTPUTS, TIMERS};
use crate::syntax::{literal, time_length};

#[derive(Clone, Copy, Default)]
pub(super) struct Dialect {
    /// Names are written as in `.tfsm`, in quotes where they need them.
    pub quotes: bool,
    /// It is LearnLib's, in which states have timers of their own.
    pub local_timers: bool,
    /// Every label has a `/` between spaces, so one without is part of a name.
    spaced: bool,
    /// A label of two lines has its inputs above its output: if it is a string, and if it is HTML.
    stacked: [bool; 2],
}

impl Dialect {
    pub fn of(graph: &Graph) -> Self {
        // Graphviz drops a list that is empty.
        let quotes = [INPUTS, OUTPUTS, TIMERS].iter().any(|list| graph.attributes.get(list).is_some());
        Self { quotes, local_timers: !quotes && has_local_timers(graph), ..Self::default() }
    }

    pub fn learn(mut self, labels: &[&Label], log: &mut Log) -> Self {
        for label in labels {
            if let [above, below] = &lines(label)[..] {
                // `a` above `b / x` is a list of inputs in a string, but outputs with a `/` are common in HTML.
                let wholes = usize::from(is_whole(above)) + usize::from(is_whole(below));
                self.stacked[usize::from(label.is_html)] |= wholes == 0 || (wholes == 1 && label.is_html);
            }
        }
        let mut divided = Vec::new();
        for label in labels {
            let lines = Some(lines(label)).filter(|lines| !self.is_stack(label, lines));
            divided.extend(lines.into_iter().flatten().filter(|line| line.contains('/')).map(|it| (it, label.span)));
        }
        self.spaced = divided.iter().all(|(line, _)| format!("{line} ").contains(" / "));
        let unspaced = Self { spaced: false, ..self };
        if let Some((_, span)) = divided.first()
            && divided.iter().all(|(line, _)| self.divider(line) != unspaced.divider(line))
        {
            log.add(
                Diagnostic::new(Code::DoubtfulLabel, "every input was read as having a `/` in its name")
                    .label(*span, "the output was taken to start after the `/` between spaces")
                    .help("if that is wrong, put spaces around the `/` that ends the input"),
            );
        }
        self
    }

    fn is_stack(self, label: &Label, lines: &[String]) -> bool {
        lines.len() == 2 && self.stacked[usize::from(label.is_html)]
    }

    pub fn name(self, written: &str) -> String {
        if self.quotes { literal::name(written.trim()).into() } else { written.trim().into() }
    }

    /// `None` if some part of the label is neither a transition nor a timeout.
    pub fn read(self, label: &Label) -> Option<Vec<Saying>> {
        let exchange = |inputs: &str, output: &str| self.exchange(inputs, output);
        let lines = lines(label);
        let mut sayings = Vec::new();
        if self.is_stack(label, &lines) {
            sayings.push(exchange(&lines[0], &lines[1]));
        } else {
            for group in lines.split_inclusive(|line| is_whole(line)) {
                let (line, above) = group.split_last()?;
                let above: String = above.iter().flat_map(|it| [it.trim_end_matches([',', '|']), "\n"]).collect();
                let listing = || self.divider(line).map(|at| exchange(&(above + &line[..at]), &line[at + 1..]));
                sayings.push(if group.len() == 1 { self.read_line(line) } else { listing() }?);
            }
        }
        for row in label.rows.iter().filter(|row| row.len() > 1) {
            sayings.push(match &row[..] {
                [inputs, slash, output] if slash == "/" => exchange(inputs, output),
                [inputs, slash] if slash == "/" => exchange(inputs, ""),
                [inputs, output] => match inputs.strip_suffix('/') {
                    Some(inputs) => exchange(inputs, output),
                    None => exchange(inputs, output.strip_prefix("/ ").unwrap_or(output)),
                },
                _ => return None,
            });
        }
        let lacks_input = |saying: &Saying| matches!(saying, Saying::Exchange { inputs, .. } if inputs.is_empty());
        Some(sayings).filter(|sayings| !sayings.iter().any(lacks_input))
    }

    /// A line that is a whole transition or timeout.
    pub fn read_line(self, line: &str) -> Option<Saying> {
        let transition =
            || self.divider(line).filter(|&at| at > 0).map(|at| self.exchange(&line[..at], &line[at + 1..]));
        timeout(line).map(|time| Saying::Timeout { time, output: None }).or_else(transition)
    }

    fn exchange(self, inputs: &str, output: &str) -> Saying {
        let (inputs, output) = (inputs.trim(), self.name(&output.replace('\n', " ")));
        match timeout(inputs) {
            Some(time) => Saying::Timeout { time, output: Some(output) },
            None => Saying::Exchange { inputs: inputs.into(), output },
        }
    }

    /// The `/` between the inputs and the output: the first outside brackets, if there is one.
    fn divider(self, line: &str) -> Option<usize> {
        let fits = |&at: &usize| {
            let (before, after) = (&line[..at], &line[at + 1..]);
            !self.spaced || (before.ends_with(' ') && (after.is_empty() || after.starts_with(' ')))
        };
        self.outermost(line, &['/']).find(fits).or_else(|| line.match_indices('/').map(|(at, _)| at).find(fits))
    }

    /// What stands between the [outermost](Self::outermost) marks.
    pub fn pieces<'a>(self, text: &'a str, marks: &[char]) -> impl Iterator<Item = &'a str> {
        between(text, self.outermost(text, marks))
    }

    /// The offsets of these marks, where they are outside brackets and quoted names.
    pub fn outermost(self, text: &str, marks: &[char]) -> impl Iterator<Item = usize> {
        let (mut depth, mut in_quotes, mut escaped) = (0usize, false, false);
        text.char_indices().filter_map(move |(at, c)| {
            match c {
                _ if std::mem::take(&mut escaped) => {}
                '\\' if in_quotes => escaped = true,
                '"' if self.quotes => in_quotes = !in_quotes,
                _ if in_quotes => {}
                '(' | '[' | '{' => depth += 1,
                ')' | ']' | '}' => depth = depth.saturating_sub(1),
                _ => return (depth == 0 && marks.contains(&c)).then_some(at),
            }
            None
        })
    }
}

/// What stands between the marks at these offsets, each of which is one byte.
pub(super) fn between(text: &str, marks: impl Iterator<Item = usize>) -> impl Iterator<Item = &str> {
    let mut start = 0;
    marks.chain([text.len()]).map(move |end| text[std::mem::replace(&mut start, end + 1)..end].trim())
}

/// The lines of the rows that have one cell. A transition that is broken at its `/` is one line again.
fn lines(label: &Label) -> Vec<String> {
    let cells = label.rows.iter().filter(|row| row.len() == 1).map(|row| &row[0]);
    let lines: Vec<_> = cells.flat_map(|cell| cell.lines()).map(str::trim).filter(|line| !line.is_empty()).collect();
    match lines[..] {
        [inputs, "/", output] => vec![format!("{inputs} / {output}")],
        [inputs, output] if !inputs.contains('/') && output.starts_with('/') => {
            vec![format!("{inputs} / {}", &output[1..])]
        }
        [inputs, output] if inputs.ends_with('/') && !output.contains('/') => {
            vec![format!("{} / {output}", &inputs[..inputs.len() - 1])]
        }
        _ => lines.into_iter().map(String::from).collect(),
    }
}

fn is_whole(line: &str) -> bool {
    line.contains('/') || timeout(line).is_some()
}

/// The time of `after 3s`.
fn timeout(text: &str) -> Option<String> {
    let time = text.strip_prefix("after ")?.trim();
    (time_length(time) == Some(time.len())).then(|| time.into())
}

/// The timer of LearnLib's `to[a]`.
pub(super) fn expiring(input: &str) -> Option<&str> {
    Some(input.strip_prefix("to")?.trim_start().strip_prefix('[')?.strip_suffix(']')?.trim())
}

/// The actions of a line `entry start t` under the name of a state that we drew.
pub(super) fn entry_actions(line: &str) -> Option<&str> {
    line.strip_prefix("entry ")
}

/// A state lists its timers, if only as none. Or something else is called `timers` or `resets`, and a timer expires.
fn has_local_timers(graph: &Graph) -> bool {
    let timers = || graph.nodes.iter().filter_map(|node| node.attributes.get("timers"));
    let mut named = timers().chain(graph.edges.iter().filter_map(|edge| edge.attributes.get("resets")));
    let mut labels = graph.edges.iter().filter_map(|edge| Label::of_edge(edge, graph));
    timers().any(|list| list.text.contains('=') || list.text.trim().is_empty())
        || (named.next().is_some() && labels.any(|label| label.lines().any(|line| line.starts_with("to["))))
}
