//! A picture in DOT.

use std::fmt::Write;

use super::{INPUTS, OUTPUTS, START};
use crate::picture::{Edge, Kind, Picture, Role};
use crate::syntax::scan::is_identifier;

/// Graphviz refuses a longer string, but takes several with `+` between them.
const MAX_STRING: usize = 8000;

pub(crate) fn write(picture: &Picture) -> String {
    let mut text = format!("digraph {} {{\n", string(&picture.name));
    let mut line = |line: String| _ = writeln!(text, "    {line}");
    line(r#"graph [fontname="Helvetica", fontsize=12]"#.into());
    line(r#"node [shape=box, style=rounded, fontname="Helvetica", fontsize=12]"#.into());
    line(r#"edge [fontname="Helvetica", fontsize=10]"#.into());
    for (attribute, list) in [INPUTS, OUTPUTS].iter().zip(picture.alphabets.iter().flatten()) {
        line(format!("{attribute} = {}", string(list)));
    }
    if !picture.caption.is_empty() {
        line(format!("label = {}", string(&format!("\n{}", picture.caption.join("\n")))));
    }

    let id = |node: usize| match &picture.nodes[node].label {
        name if is_identifier(name) && !name.starts_with("__") => string(name),
        _ => format!("__{node}"),
    };
    line(format!(r#"{{ rank=source; {START}0 [shape=point, label=""] }}"#));
    for (index, node) in picture.nodes.iter().enumerate() {
        let look = match node.kind {
            Kind::State => "",
            Kind::Extra => r#", style="rounded,dashed""#,
            Kind::Summary => r#", shape=ellipse, style="dashed,filled", fillcolor=whitesmoke"#,
            Kind::Sink => ", shape=doublecircle",
        };
        line(format!("{} [label={}{look}]", id(index), string(&node.label)));
    }
    line(format!("{START}0 -> {}", id(picture.initial)));
    for (edge, lines) in &picture.edges {
        line(format!("{} -> {} [label={}{}]", id(edge.from), id(edge.to), padded(lines), look(*edge)));
    }
    text + "}\n"
}

fn look(edge: Edge) -> String {
    let stroke = match edge.role {
        Role::Base | Role::Fault => "",
        Role::Mutated => ", style=dashed",
        Role::Replaced => ", style=dotted",
    };
    let colour = edge.colour().map(|colour| format!(", color={colour}, fontcolor={colour}")).unwrap_or_default();
    format!("{stroke}{colour}{}", if edge.is_timeout { ", penwidth=1.6, arrowhead=empty" } else { "" })
}

/// Graphviz sets a label right against its edge.
fn padded(lines: &[String]) -> String {
    string(&format!(" {} ", lines.join(" \n ")))
}

/// A string that Graphviz shows as this text.
fn string(text: &str) -> String {
    let (mut written, mut start) = (String::from('"'), 0);
    for c in text.chars() {
        if written.len() - start > MAX_STRING {
            written += "\" + \"";
            start = written.len();
        }
        match c {
            '"' | '\\' | '\n' => written.extend(c.escape_default()),
            '&' => written += "&amp;",
            _ => written.push(c),
        }
    }
    written + "\""
}
