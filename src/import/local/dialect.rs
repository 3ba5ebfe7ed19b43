//! What `timers`, `to[a]` and `resets` say, as AutomataLib's `DOTMMLTParser` documents them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Code, Diagnostic, Log, listed, quoted};
use crate::formats::dot::{Graph, Label};
use crate::import::arrow::{Arrow, Saying, clash};
use crate::import::input_lists::plain_entries;
use crate::import::labels::{Dialect, expiring};
use crate::import::states::States;
use crate::import::timing::{TimerList, Timing};
use crate::lower::Names;
use crate::machine::Time;
use crate::source::Span;

/// What an edge does to the timers of its state. Expiries that are due together fire in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    /// It loops and leaves them running. A timer that expires so is periodic.
    Stays,
    /// It would restart them or leave, but only gives its output: another expiry of the same instant follows.
    Yields,
    /// It loops and starts them all afresh.
    Restarts,
    /// It goes to another state.
    Leaves,
}

/// A timer of one state, with the edge of its expiry.
pub(super) struct LocalTimer {
    pub name: String,
    pub time: Time,
    /// The list that has it.
    pub span: Span,
    pub kind: Kind,
    pub output: String,
    pub arrow: Arrow,
}

pub(super) struct Reading {
    /// For each state, in the order of its list.
    pub timers: Vec<Vec<LocalTimer>>,
    /// The arrows that are no expiry of one.
    pub inputs: Vec<(Arrow, Kind)>,
}

/// What has an error is left out.
pub(super) fn read(
    graph: &Graph,
    states: &States,
    arrows: Vec<Arrow>,
    dialect: Dialect,
    timing: &mut Timing,
    log: &mut Log,
) -> Reading {
    let (lists, mut inputs, mut expiries) = (lists(graph, states, timing, log), Vec::new(), FxHashMap::default());
    for mut arrow in arrows {
        let Some(list) = &lists[arrow.from] else { continue };
        let (state, resets) = (&states.names[arrow.from], resets(graph, &mut arrow));
        let site = Site { state, timers: &list.names, resets, arrow: &arrow };
        let (timer, kind) = match site.meaning(dialect, log) {
            Ok(meaning) => meaning,
            Err(error) => {
                log.add(*error);
                continue;
            }
        };
        let (Some(timer), Saying::Exchange { output, .. }) = (timer, &arrow.saying) else {
            inputs.push((arrow, kind));
            continue;
        };
        let (name, time, span) = (list.names[timer].into(), list.times[timer], list.names.span(timer));
        let new = LocalTimer { name, time, span, kind, output: output.clone(), arrow };
        match expiries.get(&(new.arrow.from, timer)) {
            None => _ = expiries.insert((new.arrow.from, timer), new),
            Some(known) if (known.kind, &known.output, known.arrow.to) == (kind, &new.output, new.arrow.to) => {}
            Some(known) => {
                log.add(clash(state, &format!("expiries of {}", quoted(&new.name)), new.arrow.span, known.arrow.span));
            }
        }
    }

    let mut timers: Vec<Vec<_>> = lists.iter().map(|_| Vec::new()).collect();
    for (state, list) in lists.iter().enumerate().filter_map(|(state, list)| Some((state, list.as_ref()?))) {
        for timer in 0..list.names.len() {
            match expiries.remove(&(state, timer)) {
                Some(timer) => timers[state].push(timer),
                None if log.errors() > 0 => {}
                None => log.warn(|| idle(&states.names[state], &list.names[timer], list.names.span(timer))),
            }
        }
    }
    Reading { timers, inputs }
}

/// Each state's `timers`, or `None` if they have an error. A default is reported once.
fn lists(graph: &Graph, states: &States, timing: &mut Timing, log: &mut Log) -> Vec<Option<TimerList>> {
    let nodes = graph.nodes.iter().zip(&states.of_node).filter_map(|(node, state)| state.and(Some(node)));
    let (mut lists, mut reported) = (Vec::new(), FxHashSet::default());
    for list in nodes.map(|node| node.attributes.get("timers")) {
        let name = |written: &str| (!written.is_empty() && !written.contains('=')).then(|| written.to_owned());
        let read = list.map(|list| timing.list(Label::of_id(list).flat().split(','), name, list.span)).transpose();
        let report = |error: Box<Diagnostic>| reported.insert(list.map(|it| it.span.start)).then(|| log.add(*error));
        lists.push(read.map(Option::unwrap_or_default).map_err(report).ok());
    }
    lists
}

/// The timers that an edge names as reset, and where. LearnLib can repeat them after the output, as `x {a↦3,b↦6}`,
/// which is taken off it.
fn resets(graph: &Graph, arrow: &mut Arrow) -> (FxHashSet<String>, Span) {
    let mut shown = FxHashSet::default();
    if let Saying::Exchange { output, .. } = &mut arrow.saying
        && let Some((before, list)) = output.strip_suffix('}').and_then(|rest| rest.rsplit_once(" {"))
        && let Some(names) = list.split(',').map(|it| Some(it.split_once('↦')?.0.trim().to_owned())).collect()
    {
        (shown, *output) = (names, before.trim_end().to_owned());
    }
    graph.edges[arrow.edge].attributes.get("resets").map_or((shown, arrow.span), |list| {
        let text = Label::of_id(list).flat();
        (text.split(',').map(str::trim).filter(|name| !name.is_empty()).map(String::from).collect(), list.span)
    })
}

/// An arrow in its state.
struct Site<'a> {
    state: &'a str,
    timers: &'a Names,
    resets: (FxHashSet<String>, Span),
    arrow: &'a Arrow,
}

impl Site<'_> {
    /// The timer that expires, if one does, and what becomes of the others.
    fn meaning(&self, dialect: Dialect, log: &mut Log) -> Result<(Option<usize>, Kind), Box<Diagnostic>> {
        let timer = match &self.arrow.saying {
            Saying::Exchange { inputs, .. } => self.timer(inputs, dialect, log)?,
            _ => None,
        };
        let resets = &self.resets.0;
        let kind = if self.arrow.from != self.arrow.to {
            Kind::Leaves
        } else if resets.is_empty() || timer.is_some_and(|it| resets.len() == 1 && resets.contains(&self.timers[it])) {
            Kind::Stays
        } else if resets.len() == self.timers.len() && self.timers.iter().all(|name| resets.contains(name)) {
            Kind::Restarts
        } else {
            return Err(self.bad_resets(timer).into());
        };
        Ok((timer, kind))
    }

    fn timer(&self, inputs: &str, dialect: Dialect, log: &mut Log) -> Result<Option<usize>, Box<Diagnostic>> {
        let (span, entries) = (self.arrow.span, plain_entries(inputs, dialect));
        let is_expiry = |text: &&str| text.starts_with("to[") || expiring(text).is_some();
        let Some(name) = expiring(inputs).filter(|_| entries.len() == 1) else {
            if entries.iter().any(is_expiry) {
                return Err(Diagnostic::new(Code::BadLabel, format!("{} is not one expiry", quoted(inputs)))
                    .label(span, "in this label")
                    .help("give each expiry an edge of its own, labelled as in `to[a] / x`")
                    .into());
            } else if entries.len() > inputs.lines().count() {
                log.warn(|| {
                    Diagnostic::new(Code::DoubtfulLabel, format!("{} was read as one input", quoted(inputs)))
                        .label(span, "LearnLib has no lists of inputs")
                        .help("if that is wrong, give each input an edge")
                });
            }
            return Ok(None);
        };
        self.timers.id(name).map(Some).ok_or_else(|| {
            Diagnostic::new(Code::UnknownName, format!("{} has no timer {}", quoted(self.state), quoted(name)))
                .label(span, "it expires here")
                .note(self.listing())
                .help(format!("add {} to the `timers` of that state", quoted(&format!("{name}=TIME"))))
                .into()
        })
    }

    fn bad_resets(&self, timer: Option<usize>) -> Diagnostic {
        let all = quoted(&format!("resets=\"{}\"", self.timers.iter().collect::<Vec<_>>().join(",")));
        let (message, help) = match timer {
            _ if self.timers.len() == 0 => ("a loop resets timers that its state lacks", "remove `resets`".into()),
            Some(_) => (
                "an expiry that loops resets its own timer, or all of its state",
                format!("remove `resets` for a periodic timer, or write {all} to start them all afresh"),
            ),
            None => (
                "an input that loops resets all the timers of its state, or none",
                format!("remove `resets` to leave them running, or write {all} to start them afresh"),
            ),
        };
        Diagnostic::new(Code::BadLabel, message)
            .label(self.resets.1, "on a loop, this value has no meaning")
            .note(self.listing())
            .help(help)
    }

    fn listing(&self) -> String {
        let timers =
            if self.timers.len() == 0 { "no timers".into() } else { listed(self.timers.iter().map(quoted), "and") };
        format!("a timer belongs to one state, and {} has {timers}", quoted(self.state))
    }
}

fn idle(state: &str, timer: &str, span: Span) -> Diagnostic {
    Diagnostic::new(Code::DoubtfulLabel, format!("the timer {} of {} was left out", quoted(timer), quoted(state)))
        .label(span, "no edge says what its expiry does")
        .help(format!("add an edge labelled {}, or remove the timer", quoted(&format!("to[{timer}] / OUTPUT"))))
}
