//! The text that Graphviz shows for a label.

use html_escape::decode_html_entities;

use super::graph::{Edge, Graph, Id, Node};
use crate::source::Span;

/// Rows of cells, none of them empty. A label without a table is one cell, and a cell may have several lines.
pub(crate) struct Label {
    pub rows: Vec<Vec<String>>,
    pub is_html: bool,
    pub span: Span,
}

impl Label {
    pub fn of_node(node: &Node) -> Option<Self> {
        Some(Self::read(node.attributes.get("label")?, &[('N', &node.id.text)]))
    }

    pub fn of_edge(edge: &Edge, graph: &Graph) -> Option<Self> {
        let mut written = ["label", "xlabel"].into_iter().filter_map(|name| edge.attributes.get(name));
        let ends = [('T', edge.from), ('H', edge.to)].map(|(letter, node)| (letter, &*graph.nodes[node].id.text));
        written.find_map(|id| Some(Self::read(id, &ends)).filter(|label| !label.rows.is_empty()))
    }

    /// `names` has what `\N` and its like stand for.
    pub fn read(id: &Id, names: &[(char, &str)]) -> Self {
        let mut rows =
            if id.is_html { table(&without_comments(&id.text)) } else { vec![vec![unescape(&id.text, names)]] };
        for row in &mut rows {
            row.iter_mut().for_each(|cell| *cell = decode_html_entities(cell).trim().to_owned());
            row.retain(|cell| !cell.is_empty());
        }
        rows.retain(|row| !row.is_empty());
        Self { rows, is_html: id.is_html, span: id.span }
    }

    /// All of it on one line.
    pub fn flat(&self) -> String {
        self.rows.concat().join(" ").replace('\n', " ")
    }
}

fn unescape(written: &str, names: &[(char, &str)]) -> String {
    let (mut text, mut characters) = (String::new(), written.chars());
    while let Some(c) = characters.next() {
        match (c == '\\').then(|| characters.next()).flatten() {
            None => text.push(if c == '\r' { '\n' } else { c }),
            Some('n' | 'l' | 'r') => text.push('\n'),
            Some(escaped) => match names.iter().find(|(letter, _)| *letter == escaped) {
                Some((_, name)) => text += name,
                None => text.push(escaped),
            },
        }
    }
    text
}

fn without_comments(html: &str) -> String {
    let mut pieces = html.split("<!--");
    pieces.next().into_iter().chain(pieces.filter_map(|piece| Some(piece.split_once("-->")?.1))).collect()
}

/// Tags for fonts and the like are passed over.
fn table(html: &str) -> Vec<Vec<String>> {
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
        cell.extend(text.chars().filter(|c| !c.is_control()));
    }
    row.push(cell);
    rows.push(row);
    rows
}
