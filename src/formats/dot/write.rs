//! A picture in DOT.

use std::fmt::Write;

use super::{INPUTS, OUTPUTS, START, TIMERS, TOLERANCES};
use crate::picture::{Edge, Kind, Note, Picture, Role};
use crate::syntax::scan::is_identifier;

/// Graphviz refuses a longer string, but takes several with `+` between them.
const MAX_STRING: usize = 8000;

pub(crate) fn write(picture: &Picture) -> String {
    let mut text = format!("digraph {} {{\n", string(&picture.name));
    let mut line = |line: String| _ = writeln!(text, "    {line}");
    line(r#"graph [fontname="Helvetica", fontsize=12]"#.into());
    line(r#"node [shape=box, style=rounded, fontname="Helvetica", fontsize=12]"#.into());
    line(r#"edge [fontname="Helvetica", fontsize=10]"#.into());
    for (attribute, list) in
        [INPUTS, OUTPUTS, TIMERS].iter().zip(picture.alphabets.iter().flatten().chain(&picture.timers))
    {
        line(format!("{attribute} = {}", string(list)));
    }
    if let Some(list) = &picture.tolerances {
        line(format!("{TOLERANCES} = {}", string(list)));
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
        line(format!("{} [label={}{look}]", id(index), string(&node.text())));
    }
    line(format!("{START}0 -> {}", id(picture.initial)));
    for ((edge, lines), place) in picture.edges.iter().zip(picture.loop_places()) {
        // Loops nest, and only from the corners does one clear the labels of those inside it.
        let ports = if place.is_some() { ", tailport=ne, headport=se" } else { "" };
        line(format!("{} -> {} [label={}{}{ports}]", id(edge.from), id(edge.to), padded(lines), look(*edge)));
    }
    for (index, Note { node, role, lines }) in picture.notes.iter().enumerate() {
        let (label, look) = (flush_left(lines), painted(*role, role.colour()));
        line(format!(r#"__note{index} [label={label}, shape=note, fontsize=10{look}]"#));
        line(format!("{} -> __note{index} [arrowhead=none, style=dotted, color=gray]", id(*node)));
    }
    text + "}\n"
}

fn look(edge: Edge) -> String {
    painted(edge.role, edge.colour()) + if edge.is_timeout { ", penwidth=1.6, arrowhead=empty" } else { "" }
}

fn painted(role: Role, colour: Option<&str>) -> String {
    let stroke = match role {
        Role::Base | Role::Fault => "",
        Role::Mutated => ", style=dashed",
        Role::Replaced => ", style=dotted",
    };
    format!("{stroke}{}", colour.map(|colour| format!(", color={colour}, fontcolor={colour}")).unwrap_or_default())
}

/// Graphviz sets a label right against its edge.
fn padded(lines: &[String]) -> String {
    string(&format!(" {} ", lines.join(" \n ")))
}

fn flush_left(lines: &[String]) -> String {
    broken(&(lines.join("\n") + "\n"), r"\l")
}

/// A string that Graphviz shows as this text.
fn string(text: &str) -> String {
    broken(text, r"\n")
}

/// The escape that ends a line says how the line is aligned.
fn broken(text: &str, line_end: &str) -> String {
    let (mut written, mut start) = (String::from('"'), 0);
    for c in text.chars() {
        if written.len() - start > MAX_STRING {
            written += "\" + \"";
            start = written.len();
        }
        match c {
            '\n' => written += line_end,
            '"' | '\\' => written.extend(c.escape_default()),
            '&' => written += "&amp;",
            _ => written.push(c),
        }
    }
    written + "\""
}
