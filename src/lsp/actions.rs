//! Code actions: the fixes that diagnostics carry, and the tests that complete a suite.

use lsp_types::{CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, Command, TextEdit, WorkspaceEdit};
use serde_json::json;

use super::snapshot::Snapshot;
use super::workspace::Analysis;
use super::{diagnostics, edits};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{FileId, Span};

/// Takes a document's URI and a suite's name. It is offered when the tests were not quick to find.
pub(super) const COMPLETE_SUITE: &str = "tfsmc.completeSuite";
pub(super) const COMPLETE_TITLE: &str = "Complete this suite";
/// The most diagnostics whose fixes are offered at once, since each fix costs a copy of the text.
const MAX_FIXED: usize = 50;

/// The actions for the lines of a range. Those of a suite or a state are offered anywhere in it.
pub(super) fn actions(
    Analysis { snapshot, verdicts, .. }: &Analysis,
    params: &CodeActionParams,
    package: impl Fn(TextEdit) -> WorkspaceEdit,
) -> Vec<CodeActionOrCommand> {
    let wanted = |kinds: &Vec<_>| kinds.iter().any(|k| [CodeActionKind::QUICKFIX, CodeActionKind::EMPTY].contains(k));
    if !params.context.only.as_ref().is_none_or(wanted) {
        return Vec::new();
    }
    let (program, places) = (&snapshot.program, snapshot.places());
    let positions = places.of(FileId::ROOT);
    let is_near = |span: Span| {
        let range = places.range(span);
        span.file == FileId::ROOT
            && range.start.line <= params.range.end.line
            && params.range.start.line <= range.end.line
    };
    let action = |diagnostic: &Diagnostic, title: &str, edit: Option<TextEdit>| CodeAction {
        title: capitalised(title),
        kind: Some(CodeActionKind::QUICKFIX),
        diagnostics: Some(vec![diagnostics::convert(diagnostic, &places)]),
        edit: edit.map(&package),
        ..Default::default()
    };

    let mut actions = Vec::new();
    let fixable = program.diagnostics.iter().filter(|found| {
        let place = diagnostics::place(found);
        found
            .fixes
            .iter()
            .any(|fix| is_near(if found.code == Code::IncompleteState { place.to(fix.span) } else { place }))
    });
    for diagnostic in fixable.take(MAX_FIXED) {
        for fix in diagnostic.fixes.iter().filter(|fix| fix.span.file == FileId::ROOT) {
            let edit = positions.edit_to(&edits::fixed(&positions.file.text, fix));
            let is_preferred = Some(diagnostic.fixes.len() == 1);
            actions.push(CodeAction { is_preferred, ..action(diagnostic, &fix.title, Some(edit)) });
        }
    }
    for verdict in verdicts.iter().filter(|verdict| verdict.diagnostic.code == Code::IncompleteSuite) {
        let suite = &program.suites[verdict.suite];
        if !is_near(suite.span.to(suite.close)) {
            continue;
        }
        for fix in &verdict.diagnostic.fixes {
            let edit = add_tests(snapshot, verdict.suite, &[fix.replacement.trim().to_owned()]);
            actions.push(action(&verdict.diagnostic, &fix.title, Some(edit)));
        }
        let edit = verdict.completion.as_ref().map(|tests| add_tests(snapshot, verdict.suite, tests));
        let arguments = vec![json!(params.text_document.uri), json!(suite.name)];
        let command =
            edit.is_none().then(|| Command::new(COMPLETE_TITLE.into(), COMPLETE_SUITE.into(), Some(arguments)));
        actions.push(CodeAction { command, ..action(&verdict.diagnostic, COMPLETE_TITLE, edit) });
    }
    actions.into_iter().map(CodeActionOrCommand::from).collect()
}

pub(super) fn add_tests(snapshot: &Snapshot, suite: usize, tests: &[String]) -> TextEdit {
    let places = snapshot.places();
    let positions = places.of(FileId::ROOT);
    positions.edit_to(&edits::with_tests(&positions.file.text, &snapshot.program.suites[suite], tests))
}

fn capitalised(title: &str) -> String {
    let mut characters = title.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}
