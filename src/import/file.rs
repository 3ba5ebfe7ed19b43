//! A file as a graph, read in the encoding that it declares.

use std::path::Path;

use crate::diagnostic::{Code, Diagnostic, Log, quoted};
use crate::formats::dot::{self, Graph};
use crate::lower;
use crate::source::{FileId, Loader, Origin, Overlay, Sources, decode, decode_declared};

/// In MiB. A default label counts for each node or edge that has it.
const MAX_LABELS: usize = 64;

pub(super) fn read(
    path: &Path,
    loader: &dyn Loader,
    sources: &mut Sources,
    log: &mut Log,
) -> Result<Graph, Box<Diagnostic>> {
    let bytes = loader.read(path, Origin::User).map_err(|error| lower::unreadable(path, &error))?;
    let declared = as_declared(&bytes);
    let is_doubtful = declared.is_some() && str::from_utf8(&bytes).is_ok();
    let file = Overlay::default().with(path, declared.map_or(bytes, String::into_bytes));
    lower::read_text((path, Origin::User), &file, &mut 0, sources, log)?;

    let graph = dot::parse(&sources[FileId::ROOT].text, log).map_err(|error| match path.extension() {
        Some(ending) if ending == "tfsm" => {
            error.help("`import` reads DOT; to reduce a model's spec, import what `tfsmc draw` prints for it").into()
        }
        _ => error,
    })?;
    if let Some(charset) = graph.attributes.get("charset").filter(|_| is_doubtful) {
        let message = format!("this file looks like UTF-8, but was read as {}", quoted(&charset.text));
        log.add(
            Diagnostic::new(Code::LegacyEncoding, message)
                .label(charset.span, "the graph asks for that here")
                .help("if the names look wrong, remove `charset`"),
        );
    }
    if dot::labels_exceed(&graph, MAX_LABELS << 20) {
        let message = format!("the labels of this graph come to more than {MAX_LABELS} MiB");
        return Err(Diagnostic::new(Code::LimitExceeded, message).help("shorten the default labels").into());
    }
    Ok(graph)
}

/// The text, if the graph's `charset` has a say in it.
fn as_declared(bytes: &[u8]) -> Option<String> {
    if bytes.is_ascii() {
        return None;
    }
    decode_declared(bytes, dot::declared_charset(&decode(bytes).ok()?.text)?)
}
