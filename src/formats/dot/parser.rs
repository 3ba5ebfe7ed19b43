//! DOT's statements, carried out as Graphviz does: defaults hold from their statement to the end of their subgraph,
//! and reach only what is made there.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Attributes, Edge, Graph, Id, Node};
use super::lexer::{Lexer, Parsed, Token};
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic, Log, quoted};
use crate::source::{FileId, Span};

const MAX_DEPTH: usize = 100;
pub(crate) const MAX_EDGES: usize = 5_000_000;

/// The one directed graph in a text, or its first error.
pub(crate) fn parse(text: &str, log: &mut Log) -> Parsed<Graph> {
    let mut parser = Parser::new(text, log);
    let parsed = parser.file();
    if let Some(warning) = parser.lexer.blank_letter() {
        parser.log.add(warning);
    }
    parsed.map(|()| parser.graph)
}

/// The graph's own attributes, as far as the text can be read.
pub(super) fn graph_attributes(text: &str) -> Attributes {
    let mut log = Log::new(&Budget::default());
    let mut parser = Parser::new(text, &mut log);
    let _ = parser.file();
    parser.graph.attributes
}

#[derive(Default)]
struct Defaults {
    node: Attributes,
    edge: Attributes,
}

/// Stretches of [`Parser::mentions`].
type Members = Rc<Vec<Range<usize>>>;

/// A graph or a subgraph.
#[derive(Default)]
struct Scope {
    /// Only those that it has set itself.
    defaults: Defaults,
    members: Members,
    /// A name opens the same subgraph again only under the same parent.
    children: FxHashMap<Rc<str>, Scope>,
}

struct Parser<'a> {
    text: &'a str,
    log: &'a mut Log,
    lexer: Lexer<'a>,
    next: (Token, Span),
    /// The token before `next`.
    last: Span,
    graph: Graph,
    is_strict: bool,
    nodes: FxHashMap<Rc<str>, usize>,
    /// The edges that a later statement may name again: by their ends, and unless the graph is strict by their key.
    edges: FxHashMap<(usize, usize, String), usize>,
    /// The node behind each name in the text.
    mentions: Vec<usize>,
    /// What joining nodes has cost so far. `{a b c} -> {d e f}` is short for many edges.
    work: usize,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, log: &'a mut Log) -> Self {
        let start = Span::new(FileId::ROOT, 0..0);
        let (graph, nodes, edges, mentions) = Default::default();
        let (lexer, next) = (Lexer::new(text), (Token::End, start));
        Self { text, log, lexer, next, last: start, graph, is_strict: false, nodes, edges, mentions, work: 0 }
    }

    fn advance(&mut self) -> Parsed<()> {
        self.last = std::mem::replace(&mut self.next, self.lexer.next()?).1;
        Ok(())
    }

    fn sees(&self, wanted: &str) -> bool {
        matches!(self.next.0, Token::Fixed(found) if found == wanted)
    }

    fn takes(&mut self, wanted: &str) -> Parsed<bool> {
        if self.sees(wanted) { self.advance().map(|()| true) } else { Ok(false) }
    }

    fn expect(&mut self, wanted: &str) -> Parsed<()> {
        if self.takes(wanted)? { Ok(()) } else { Err(self.unexpected(&quoted(wanted))) }
    }

    fn unexpected(&self, wanted: &str) -> Box<Diagnostic> {
        let (found, span) = match self.next {
            (Token::End, _) => ("the end of the file".into(), self.last),
            (_, span) => (quoted(&self.text[span.range()]), span),
        };
        let diagnostic = Diagnostic::new(Code::Syntax, format!("expected {wanted}, but found {found}"))
            .label(span, format!("expected {wanted}"));
        diagnostic.help(r#"a machine in DOT looks like `digraph { __start0 -> s0; s0 -> s1 [label="in/out"] }`"#).into()
    }

    fn optional_id(&mut self) -> Parsed<Option<Id>> {
        let Token::Id(first) = self.next.0.clone() else { return Ok(None) };
        self.advance()?;
        let mut more = String::new();
        while self.takes("+")? {
            let Token::Id(part) = &self.next.0 else { return Err(self.unexpected("a string")) };
            more += &part.text;
            self.advance()?;
        }
        let text = if more.is_empty() { first.text } else { format!("{}{more}", first.text).into() };
        Ok(Some(Id { text, span: first.span.to(self.last), ..first }))
    }

    fn id(&mut self, what: &str) -> Parsed<Id> {
        self.optional_id()?.ok_or_else(|| self.unexpected(what))
    }

    fn file(&mut self) -> Parsed<()> {
        self.advance()?;
        self.is_strict = self.takes("strict")?;
        self.expect("digraph")?;
        self.graph.name = self.optional_id()?;
        self.block(&Defaults::default(), &mut Scope::default(), 0)?;
        self.takes(";")?;
        if matches!(self.next.0, Token::End) { Ok(()) } else { Err(self.unexpected("nothing after the graph")) }
    }

    /// `outer` has the defaults from all the graphs around this one.
    fn block(&mut self, outer: &Defaults, own: &mut Scope, depth: usize) -> Parsed<()> {
        if depth > MAX_DEPTH {
            return Err(too_much(format!("subgraphs nest more than {MAX_DEPTH} deep"), self.next.1));
        }
        self.expect("{")?;
        let first = self.mentions.len();
        while !self.takes("}")? {
            if self.takes("node")? {
                own.defaults.node = own.defaults.node.clone().with(&self.attributes()?);
            } else if self.takes("edge")? {
                own.defaults.edge = own.defaults.edge.clone().with(&self.attributes()?);
            } else if !self.takes(";")? {
                let node = outer.node.clone().with(&own.defaults.node);
                let edge = outer.edge.clone().with(&own.defaults.edge);
                let set = self.statement(&Defaults { node, edge }, own, depth)?;
                if depth == 0 {
                    self.graph.attributes = self.graph.attributes.clone().with(&set);
                }
            }
        }
        Rc::make_mut(&mut own.members).push(first..self.mentions.len());
        Ok(())
    }

    /// Gives the attributes that the statement sets for its graph.
    fn statement(&mut self, defaults: &Defaults, scope: &mut Scope, depth: usize) -> Parsed<Attributes> {
        let (start, mut set) = (self.next.1, Attributes::default());
        if self.takes("graph")? {
            return self.attributes();
        }
        let first = self.optional_id()?;
        if let Some(name) = &first
            && self.takes("=")?
        {
            set.set(&name.text, self.id("a value")?);
            return Ok(set);
        }
        let is_node = first.is_some();
        let mut ends = vec![self.end(first, defaults, scope, depth)?];
        while self.takes("->")? {
            let id = self.optional_id()?;
            ends.push(self.end(id, defaults, scope, depth)?);
        }
        let attributes = self.attributes()?;
        if is_node && ends.len() == 1 {
            for &node in &self.mentions[ends[0][0].clone()] {
                let node = &mut self.graph.nodes[node];
                node.attributes = node.attributes.clone().with(&attributes);
            }
        }
        for pair in ends.windows(2) {
            self.join([&pair[0], &pair[1]], &defaults.edge, &attributes, start.to(self.last))?;
        }
        Ok(set)
    }

    /// One end of an edge: a list of nodes that starts with `first`, or else a subgraph.
    fn end(&mut self, first: Option<Id>, defaults: &Defaults, scope: &mut Scope, depth: usize) -> Parsed<Members> {
        let Some(first) = first else { return self.subgraph(defaults, scope, depth) };
        let start = self.mentions.len();
        self.mention(first, defaults)?;
        while self.takes(",")? {
            let id = self.id("a node")?;
            self.mention(id, defaults)?;
        }
        Ok(Rc::new(std::iter::once(start..self.mentions.len()).collect()))
    }

    fn subgraph(&mut self, outer: &Defaults, parent: &mut Scope, depth: usize) -> Parsed<Members> {
        let name = match self.takes("subgraph")? {
            true => self.optional_id()?.map(|id| id.text),
            false if self.sees("{") => None,
            false => return Err(self.unexpected(if self.sees("--") { "`->`" } else { "a node, a subgraph or `}`" })),
        };
        let mut own = name.as_ref().and_then(|name| parent.children.remove(name)).unwrap_or_default();
        self.block(outer, &mut own, depth + 1)?;
        let members = own.members.clone();
        parent.children.extend(name.map(|name| (name, own)));
        Ok(members)
    }

    fn mention(&mut self, id: Id, defaults: &Defaults) -> Parsed<()> {
        self.mentions.push(*self.nodes.entry(id.text.clone()).or_insert_with(|| {
            self.graph.nodes.push(Node { id, attributes: defaults.node.clone() });
            self.graph.nodes.len() - 1
        }));
        while self.takes(":")? {
            self.id("a port")?;
        }
        Ok(())
    }

    fn attributes(&mut self) -> Parsed<Attributes> {
        let mut attributes = Attributes::default();
        while self.takes("[")? {
            while !self.takes("]")? {
                let name = self.id("an attribute or `]`")?;
                self.expect("=")?;
                attributes.set(&name.text, self.id("a value")?);
                let _ = self.takes(",")? || self.takes(";")?;
            }
        }
        Ok(attributes)
    }

    fn join(&mut self, ends: [&[Range<usize>]; 2], defaults: &Attributes, own: &Attributes, span: Span) -> Parsed<()> {
        let [tails, heads] = ends.map(|end| {
            self.work += end.iter().map(|stretch| stretch.len() + 1).sum::<usize>().saturating_sub(2);
            let mut seen = FxHashSet::default();
            let nodes = end.iter().flat_map(|stretch| &self.mentions[stretch.clone()]);
            nodes.copied().filter(|&node| seen.insert(node)).collect::<Vec<_>>()
        });
        self.work += tails.len() * heads.len();
        if self.work > MAX_EDGES {
            return Err(too_much(format!("the graph has more than {MAX_EDGES} edges"), span));
        }
        let attributes = defaults.clone().with(own);
        let key = if self.is_strict { Some("") } else { own.get("key").map(|key| &*key.text) };
        for (&from, &to) in tails.iter().flat_map(|from| heads.iter().map(move |to| (from, to))) {
            let fresh = self.graph.edges.len();
            let index = key.map_or(fresh, |key| *self.edges.entry((from, to, key.into())).or_insert(fresh));
            match self.graph.edges.get_mut(index) {
                None => self.graph.edges.push(Edge { from, to, span, attributes: attributes.clone() }),
                Some(edge) => restate(edge, own, self.log),
            }
        }
        Ok(())
    }
}

fn restate(edge: &mut Edge, own: &Attributes, log: &mut Log) {
    if let Some((old, new)) = edge.attributes.get("label").zip(own.get("label")).filter(|(a, b)| a.text != b.text) {
        log.warn(|| {
            Diagnostic::new(Code::DoubtfulLabel, "this label replaces an earlier one")
                .label(new.span, "the same edge again, since the graph is `strict` or the `key` is the same")
                .label(old.span, "this transition is lost")
                .help("to keep both, remove `strict` or the `key`")
        });
    }
    edge.attributes = edge.attributes.clone().with(own);
}

fn too_much(message: String, span: Span) -> Box<Diagnostic> {
    Diagnostic::new(Code::LimitExceeded, message)
        .label(span, "the limit is passed here")
        .help("write a plainer graph")
        .into()
}
