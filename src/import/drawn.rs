//! The timers of a spec that we drew. The graph lists them, a state's label has its `entry`, and each line of an edge's
//! label is a statement without its target: `a, b / x, start t`, `when t / x`, `after 3s, stop t`.

use super::arrow::{Actions, Saying};
use super::labels::{Dialect, entry_actions};
use super::states::States;
use super::timing::{Timing, check_count};
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::formats::dot::{Graph, Label, TIMERS};
use crate::machine::{Action, Timer};
use crate::source::Span;

pub(super) struct Reader<'a> {
    pub dialect: Dialect,
    pub timing: &'a mut Timing,
}

impl Reader<'_> {
    /// Reads the list of timers, and each state's `entry`.
    pub fn declare(&mut self, graph: &Graph, states: &States) -> Result<(), Box<Diagnostic>> {
        let dialect = self.dialect;
        if let Some(list) = graph.attributes.get(TIMERS) {
            let (text, name) = (Label::of_id(list).flat(), |written: &str| Some(dialect.name(written)));
            self.timing.timers = self.timing.list(dialect.pieces(&text, &[',']), name, list.span)?;
            check_count(self.timing.timers.names.len(), list.span)?;
        }
        for (node, state) in graph.nodes.iter().zip(&states.of_node) {
            if let Some((state, label)) = state.zip(Label::of_node(node, graph)) {
                let written = label.lines().filter_map(entry_actions).flat_map(|it| dialect.pieces(it, &[',']));
                let actions = self.actions(written, label.span)?;
                self.timing.entries.push((state, actions));
            }
        }
        Ok(())
    }

    /// `None` if some line is no statement.
    pub fn statements(&mut self, label: &Label) -> Result<Option<Vec<(Saying, Actions)>>, Box<Diagnostic>> {
        label.lines().map(|line| self.statement(line, label.span)).collect()
    }

    fn statement(&mut self, line: &str, span: Span) -> Result<Option<(Saying, Actions)>, Box<Diagnostic>> {
        let dialect = self.dialect;
        // Commas before the `/` part inputs, and the first one after it ends the output.
        let divider = dialect.outermost(line, &['/']).next();
        let comma = dialect.outermost(line, &[',']).find(|&at| divider.is_none_or(|divider| at > divider));
        let head = &line[..comma.unwrap_or(line.len())];
        let saying = match self.words(&head[..divider.unwrap_or(head.len())])[..] {
            ["when", timer] => {
                let output = divider.map(|at| dialect.name(&head[at + 1..]));
                Some(Saying::When { timer: self.timer(timer, span)?, output })
            }
            _ => dialect.read_line(head.trim()),
        };
        let Some(saying) = saying else { return Ok(None) };
        let written = comma.into_iter().flat_map(|at| dialect.pieces(&line[at + 1..], &[',']));
        Ok(Some((saying, self.actions(written, span)?)))
    }

    fn actions<'t>(&mut self, written: impl Iterator<Item = &'t str>, span: Span) -> Result<Actions, Box<Diagnostic>> {
        let mut actions = Actions::new();
        for text in written {
            let (name, time) = match self.words(text)[..] {
                ["stop", name] => (name, None),
                ["start", name] => (name, Some(self.timing.timers.times[self.timer(name, span)?])),
                ["start", name, "for", time] => (name, Some(self.timing.time(time, span)?)),
                _ => {
                    return Err(Diagnostic::new(Code::BadLabel, format!("{} is not an action", quoted(text)))
                        .label(span, "in this label")
                        .help("write `start t`, `start t for 2s` or `stop t`, and quote a name that has a comma")
                        .into());
                }
            };
            let timer = self.timer(name, span)?;
            if actions.iter().any(|&(earlier, _)| earlier == timer) {
                return Err(Diagnostic::new(Code::BadLabel, format!("{} has two actions at once", quoted(name)))
                    .label(span, "in this label")
                    .help("keep one of the two")
                    .into());
            }
            actions.push((timer, time.map_or(Action::Stop, Action::Start)));
        }
        actions.sort();
        Ok(actions)
    }

    fn timer(&self, written: &str, span: Span) -> Result<Timer, Box<Diagnostic>> {
        self.timing.timers.names.id(&self.dialect.name(written)).ok_or_else(|| {
            Diagnostic::new(Code::UnknownName, format!("there is no timer {}", quoted(written)))
                .label(span, "this label names it")
                .help(format!("add it to the graph's `{TIMERS}`, with its usual time"))
                .into()
        })
    }

    fn words<'t>(&self, text: &'t str) -> Vec<&'t str> {
        self.dialect.pieces(text, &[' ']).filter(|word| !word.is_empty()).collect()
    }
}
