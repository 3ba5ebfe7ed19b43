//! The text that Graphviz shows for a label.

use super::entities;
use super::graph::{Edge, Graph, Id, Node};
use crate::source::Span;

/// Rows of cells, none of them empty. A label without a table or fields is one cell, and a cell may have several lines.
pub(crate) struct Label {
    pub rows: Vec<Vec<String>>,
    pub is_html: bool,
    pub span: Span,
}

/// What `\N` and its like stand for in the label of one node or edge.
#[derive(Default)]
struct Names<'a> {
    graph: Option<&'a str>,
    node: Option<&'a str>,
    ends: Option<[&'a str; 2]>,
}

impl Label {
    pub fn of_node(node: &Node, graph: &Graph) -> Option<Self> {
        let (id, names) = (node.attributes.get("label")?, Names::of_node(node, graph));
        Some(if !id.is_html && ["record", "Mrecord"].contains(&node.attributes.text("shape")) {
            Self::new(vec![fields(&id.text).iter().map(|field| string_text(field, &names)).collect()], id)
        } else {
            Self::read(id, &names)
        })
    }

    pub fn of_edge(edge: &Edge, graph: &Graph) -> Option<Self> {
        let names = Names::of_edge(edge, graph);
        written_on(edge).find_map(|id| Some(Self::read(id, &names)).filter(|label| !label.rows.is_empty()))
    }

    /// A name or a value that is no label, read as one.
    pub fn of_id(id: &Id) -> Self {
        Self::read(id, &Names::default())
    }

    fn read(id: &Id, names: &Names) -> Self {
        let rows = if id.is_html {
            table(&without_comments(&id.text), names)
        } else {
            vec![vec![string_text(&id.text, names)]]
        };
        Self::new(rows, id)
    }

    fn new(mut rows: Vec<Vec<String>>, id: &Id) -> Self {
        for row in &mut rows {
            row.iter_mut().for_each(|cell| *cell = cell.trim().to_owned());
            row.retain(|cell| !cell.is_empty());
        }
        rows.retain(|row| !row.is_empty());
        Self { rows, is_html: id.is_html, span: id.span }
    }

    /// The lines of all cells, but for blank ones.
    pub fn lines(&self) -> impl Iterator<Item = &str> {
        self.rows.iter().flatten().flat_map(|cell| cell.lines()).map(str::trim).filter(|line| !line.is_empty())
    }

    /// All of it on one line.
    pub fn flat(&self) -> String {
        self.rows.concat().join(" ").replace('\n', " ")
    }
}

/// Whether the labels, with the names in them, and the lists of timers come to more bytes than this. A default counts at
/// each use.
pub(crate) fn labels_exceed(graph: &Graph, limit: usize) -> bool {
    let on_nodes = graph.nodes.iter().filter_map(|it| Some((it.attributes.get("label")?, Names::of_node(it, graph))));
    let on_edges = graph.edges.iter().flat_map(|it| written_on(it).map(|id| (id, Names::of_edge(it, graph))));
    let lengths = on_nodes.chain(on_edges).map(|(id, names)| {
        let escaped = id.text.split('\\').skip(1).filter_map(|piece| names.get(piece.chars().next()?));
        escaped.flatten().map(str::len).fold(id.text.len(), usize::saturating_add)
    });
    let timers = graph.nodes.iter().map(|node| node.attributes.text("timers").len());
    let resets = graph.edges.iter().map(|edge| edge.attributes.text("resets").len());
    lengths.chain(timers).chain(resets).try_fold(limit, usize::checked_sub).is_none()
}

fn written_on(edge: &Edge) -> impl Iterator<Item = &Id> {
    ["label", "xlabel"].into_iter().filter_map(|name| edge.attributes.get(name))
}

impl<'a> Names<'a> {
    fn of_graph(graph: &'a Graph) -> Self {
        Self { graph: Some(graph.name.as_ref().map_or("", |name| &name.text)), ..Self::default() }
    }

    fn of_node(node: &'a Node, graph: &'a Graph) -> Self {
        Self { node: Some(&node.id.text), ..Self::of_graph(graph) }
    }

    fn of_edge(edge: &Edge, graph: &'a Graph) -> Self {
        Self { ends: Some([edge.from, edge.to].map(|node| &*graph.nodes[node].id.text)), ..Self::of_graph(graph) }
    }

    /// The pieces of what a letter stands for after a `\`, if anything.
    fn get(&self, letter: char) -> Option<[&'a str; 3]> {
        let name = match (letter, self.ends) {
            ('G', _) => self.graph,
            ('N', _) => self.node,
            ('T', Some([tail, _])) => Some(tail),
            ('H', Some([_, head])) => Some(head),
            ('E', Some([tail, head])) => return Some([tail, "->", head]),
            ('E', None) => self.node.map(|_| ""),
            _ => None,
        };
        name.map(|name| [name, "", ""])
    }
}

/// Replaces each `\` and the character after it by what `meaning` gives, if it gives anything.
fn unescape(written: &str, meaning: impl Fn(char) -> Option<String>) -> String {
    let (mut text, mut characters) = (String::new(), written.chars());
    while let Some(c) = characters.next() {
        match (c == '\\').then(|| characters.next()).flatten() {
            None => text.push(c),
            Some(escaped) => text += &meaning(escaped).unwrap_or_else(|| format!("\\{escaped}")),
        }
    }
    text
}

/// Graphviz puts in the names, then decodes the entities, and then breaks the lines.
fn string_text(written: &str, names: &Names) -> String {
    let named = unescape(written, |letter| Some(names.get(letter)?.concat()));
    let decoded = entities::decode(&named, false).replace('\r', "\n");
    unescape(&decoded, |escaped| Some(if matches!(escaped, 'n' | 'l' | 'r') { '\n' } else { escaped }.into()))
}

/// The text between two tags. Here a name stays as it is, and `\n` is no line break.
fn html_text(written: &str, names: &Names) -> String {
    let named = unescape(&written.replace(char::is_control, ""), |letter| match letter {
        '\\' => Some(letter.into()),
        _ => Some(names.get(letter)?.concat().replace('&', "&amp;")),
    });
    entities::decode(&named, true)
}

/// The texts of a record such as `{<in> a | b}`, without their ports, and with their other escapes still in them.
fn fields(record: &str) -> Vec<String> {
    let (mut fields, mut field, mut in_port) = (Vec::new(), String::new(), false);
    let mut characters = record.chars().filter(|c| !c.is_ascii_control());
    while let Some(c) = characters.next() {
        let escaped = (c == '\\').then(|| characters.next()).flatten();
        match c {
            '<' | '>' => in_port = c == '<',
            _ if in_port => {}
            '{' | '|' | '}' => fields.push(std::mem::take(&mut field)),
            ' ' if field.ends_with(' ') => {}
            _ => field.extend([c].into_iter().chain(escaped)),
        }
    }
    fields.push(field);
    fields
}

fn without_comments(html: &str) -> String {
    let mut pieces = html.split("<!--");
    pieces.next().into_iter().chain(pieces.filter_map(|piece| Some(piece.split_once("-->")?.1))).collect()
}

/// Tags for fonts and the like are passed over.
fn table(html: &str, names: &Names) -> Vec<Vec<String>> {
    let (mut rows, mut row, mut cell) = (Vec::new(), Vec::new(), String::new());
    for piece in html
        .split('<')
        .enumerate()
        .map(|(index, piece)| piece.split_once('>').filter(|_| index > 0).unwrap_or(("", piece)))
    {
        let (tag, text) = piece;
        let name = tag.split(|c: char| !c.is_ascii_alphanumeric()).next().unwrap_or_default().to_ascii_lowercase();
        match &*name {
            "br" => cell.push('\n'),
            "td" => row.push(std::mem::take(&mut cell)),
            "tr" => {
                row.push(std::mem::take(&mut cell));
                rows.push(std::mem::take(&mut row));
            }
            _ => {}
        }
        cell += &html_text(text, names);
    }
    row.push(cell);
    rows.push(row);
    rows
}
