//! A graph with its defaults applied and its subgraphs dissolved.

use std::rc::Rc;

use crate::source::Span;

/// An identifier, a number, a string without its quotes, or HTML without its outer brackets.
#[derive(Clone, Debug)]
pub(crate) struct Id {
    pub text: Rc<str>,
    pub is_html: bool,
    pub span: Span,
}

#[derive(Default)]
pub(crate) struct Graph {
    pub name: Option<Id>,
    pub attributes: Attributes,
    /// In the order of their first mentions.
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
}

pub(crate) struct Node {
    pub id: Id,
    pub attributes: Attributes,
}

pub(crate) struct Edge {
    pub from: usize,
    pub to: usize,
    /// The statement.
    pub span: Span,
    pub attributes: Attributes,
}

/// The attributes that say something about a machine. The rest are dropped, so a lookup is short.
const KEPT: [&str; 14] = [
    "label",
    "xlabel",
    "shape",
    "style",
    "peripheries",
    "key",
    "dir",
    "charset",
    "timers",
    "resets",
    super::INPUTS,
    super::OUTPUTS,
    super::TIMERS,
    super::TOLERANCES,
];

#[derive(Clone, Default)]
pub(crate) struct Attributes(Rc<Vec<(&'static str, Id)>>);

impl Attributes {
    pub fn get(&self, name: &str) -> Option<&Id> {
        self.0.iter().find(|(known, _)| *known == name).map(|(_, value)| value)
    }

    /// The empty string for one that is not set, as in Graphviz.
    pub fn text(&self, name: &str) -> &str {
        self.get(name).map_or("", |value| &value.text)
    }

    pub(super) fn set(&mut self, name: &str, value: Id) {
        if let Some(name) = KEPT.into_iter().find(|&kept| kept == name) {
            let pairs = Rc::make_mut(&mut self.0);
            pairs.retain(|(known, _)| *known != name);
            pairs.push((name, value));
        }
    }

    pub(super) fn with(mut self, newer: &Self) -> Self {
        if self.0.is_empty() {
            return newer.clone();
        }
        newer.0.iter().for_each(|(name, value)| self.set(name, value.clone()));
        self
    }
}
