//! The compiler's diagnostics as the protocol's, each under the file that it is about.

use gen_lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, Uri};

use super::abilities::Abilities;
use super::snapshot::{Places, Snapshot};
use crate::diagnostic::{Diagnostic, Label, printable, quoted};
use crate::source::{FileId, Span};

/// Where a diagnostic is shown. One without a place goes to the start of the root file.
pub(super) fn place(diagnostic: &Diagnostic) -> Span {
    diagnostic.span().unwrap_or(Span::new(FileId::ROOT, 0..0))
}

/// An editor that cannot show related places gets them as lines of the message.
pub(super) fn convert(diagnostic: &Diagnostic, places: &Places, abilities: &Abilities) -> gen_lsp_types::Diagnostic {
    let label = diagnostic.labels.first().map(|label| label.message.clone()).filter(|label| !label.is_empty());
    let others = diagnostic.labels.get(1..).unwrap_or_default();
    let (linked, told) = others.split_at(if abilities.related_places { others.len() } else { 0 });
    let told = told.iter().map(|Label { span, message, .. }| format!("{}: {message}", places.in_words(*span)));
    let notes = diagnostic.notes.iter().map(|note| format!("note: {note}"));
    let help = diagnostic.help.iter().map(|help| format!("help: {help}"));
    let parts: Vec<_> =
        [diagnostic.message.clone()].into_iter().chain(label).chain(told).chain(notes).chain(help).collect();
    let lines: Vec<_> = parts.iter().flat_map(|part| part.lines()).map(printable).collect();
    let related = linked.iter().map(|label| DiagnosticRelatedInformation {
        location: places.location(label.span),
        message: printable(&label.message).to_string(),
    });
    gen_lsp_types::Diagnostic {
        range: places.range(place(diagnostic)),
        severity: Some(if diagnostic.is_error() { DiagnosticSeverity::Error } else { DiagnosticSeverity::Warning }),
        code: Some(gen_lsp_types::Code::String(diagnostic.code.as_str().into())),
        source: Some("tfsmc".into()),
        message: lines.join("\n").into(),
        related_information: Some(related.collect()).filter(|related: &Vec<_>| !related.is_empty()),
        ..Default::default()
    }
}

/// All that compiling found, and on each import that leads to an error, a pointer to it.
pub(super) fn compiled(snapshot: &Snapshot, abilities: &Abilities) -> Vec<(Uri, gen_lsp_types::Diagnostic)> {
    let (places, pointers) = (snapshot.places(), broken_imports(snapshot));
    let all = pointers.iter().chain(&snapshot.program().diagnostics);
    all.map(|diagnostic| (snapshot.uri(place(diagnostic).file).clone(), convert(diagnostic, &places, abilities)))
        .collect()
}

fn broken_imports(snapshot: &Snapshot) -> Vec<Diagnostic> {
    let sources = &snapshot.program().sources;
    let is_imported_error = |found: &&Diagnostic| found.is_error() && place(found).file != FileId::ROOT;
    let errors: Vec<_> = snapshot.program().diagnostics.iter().filter(is_imported_error).collect();
    if errors.is_empty() {
        return Vec::new();
    }
    let imports = |from| snapshot.program().imports.iter().copied().filter(move |(path, _)| path.file == from);
    let (mut seen, mut pointers) = (vec![FileId::ROOT], Vec::new());
    for (import, file) in imports(FileId::ROOT) {
        let (known, mut pending) = (seen.len(), vec![file]);
        while let Some(file) = pending.pop() {
            if !seen.contains(&file) {
                seen.push(file);
                pending.extend(imports(file).map(|(_, file)| file));
            }
        }
        if let Some(error) = errors.iter().find(|error| seen[known..].contains(&place(error).file)) {
            let name = sources[place(error).file].path.file_name().unwrap_or_default().to_string_lossy();
            let message = format!("{} has an error: {}", quoted(&name), error.message);
            pointers.push(Diagnostic::new(error.code, message).label(import, "").label(place(error), "the error"));
        }
    }
    pointers
}
