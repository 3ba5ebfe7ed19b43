//! Code actions: the fixes that diagnostics carry, and the tests that complete a suite.

use gen_lsp_types::{CodeAction, CodeActionKind, CodeActionResponse, Command, Range, TextEdit};
use serde_json::{Value, json};

use super::snapshot::Snapshot;
use super::workspace::{Analysis, Workspace};
use super::{diagnostics, edits};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{FileId, Span};

/// Takes a document's URI, its revision, a title and an edit. It is offered where an action cannot hold its edit.
pub(super) const APPLY_FIX: &str = "tfsmc.applyFix";
/// Takes a document's URI and a suite's name. It is offered when the tests were not quick to find.
pub(super) const COMPLETE_SUITE: &str = "tfsmc.completeSuite";
pub(super) const COMPLETE_TITLE: &str = "Complete this suite";
/// The most diagnostics whose fixes are offered at once, since each fix costs a copy of the text.
const MAX_FIXED: usize = 50;

struct Action<'a> {
    title: String,
    diagnostic: &'a Diagnostic,
    effect: Effect<'a>,
    is_preferred: Option<bool>,
}

enum Effect<'a> {
    Edit(TextEdit),
    /// The tests for the suite of this name have yet to be found.
    Complete(&'a str),
}

/// The actions for the lines of a range, each in a form that the editor can carry out.
pub(super) fn actions(
    workspace: &Workspace,
    analysis: &Analysis,
    range: Range,
    only: Option<Vec<CodeActionKind>>,
) -> Vec<CodeActionResponse> {
    let is_ours = |kind: &CodeActionKind| matches!(kind, CodeActionKind::QuickFix | CodeActionKind::Empty);
    if only.is_some_and(|kinds| !kinds.iter().any(is_ours)) {
        return Vec::new();
    }
    let (abilities, uri, places) =
        (&workspace.abilities, analysis.snapshot.uri(FileId::ROOT), analysis.snapshot.places());
    let revision = workspace.documents.revision(uri);
    let offer = |Action { title, diagnostic, effect, is_preferred }| {
        let command = |name: &str, arguments: Vec<Value>| {
            let command = Command::new(String::clone(&title), None, name.into(), Some(arguments));
            abilities.apply_edit.then_some(command)
        };
        let (edit, command) = match effect {
            Effect::Edit(edit) if abilities.action_literals => {
                (Some(workspace.package([(uri.clone(), vec![edit])])), None)
            }
            Effect::Edit(edit) => {
                (None, Some(command(APPLY_FIX, vec![json!(uri), json!(revision), json!(title), json!(edit)])?))
            }
            Effect::Complete(suite) => (None, Some(command(COMPLETE_SUITE, vec![json!(uri), json!(suite)])?)),
        };
        if !abilities.action_literals {
            return command.map(CodeActionResponse::Command);
        }
        Some(CodeActionResponse::CodeAction(CodeAction {
            title,
            kind: Some(CodeActionKind::QuickFix),
            diagnostics: Some(vec![diagnostics::convert(diagnostic, &places, abilities)]),
            is_preferred: is_preferred.filter(|_| abilities.preferred_actions),
            edit,
            command,
            ..Default::default()
        }))
    };
    near(analysis, range).into_iter().filter_map(offer).collect()
}

/// The actions of a suite or a state count as near anywhere in it.
fn near(Analysis { snapshot, verdicts, .. }: &Analysis, lines: Range) -> Vec<Action<'_>> {
    let (program, places) = (snapshot.program(), snapshot.places());
    let positions = places.of(FileId::ROOT);
    let is_near = |span: Span| {
        let range = places.range(span);
        span.file == FileId::ROOT && range.start.line <= lines.end.line && lines.start.line <= range.end.line
    };
    let action =
        |diagnostic, title, effect| Action { title: capitalised(title), diagnostic, effect, is_preferred: None };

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
            actions.push(Action { is_preferred, ..action(diagnostic, &fix.title, Effect::Edit(edit)) });
        }
    }
    for verdict in verdicts.iter().filter(|verdict| verdict.diagnostic.code == Code::IncompleteSuite) {
        let suite = &program.suites[verdict.suite];
        if !is_near(suite.span.to(suite.close)) {
            continue;
        }
        for fix in &verdict.diagnostic.fixes {
            let edit = add_tests(snapshot, verdict.suite, &[fix.replacement.trim().to_owned()]);
            actions.push(action(&verdict.diagnostic, &fix.title, Effect::Edit(edit)));
        }
        let edit = verdict.completion.as_ref().map(|tests| add_tests(snapshot, verdict.suite, tests));
        actions.push(action(
            &verdict.diagnostic,
            COMPLETE_TITLE,
            edit.map_or(Effect::Complete(&suite.name), Effect::Edit),
        ));
    }
    actions
}

pub(super) fn add_tests(snapshot: &Snapshot, suite: usize, tests: &[String]) -> TextEdit {
    let places = snapshot.places();
    let positions = places.of(FileId::ROOT);
    positions.edit_to(&edits::with_tests(&positions.file.text, &snapshot.program().suites[suite], tests))
}

fn capitalised(title: &str) -> String {
    let mut characters = title.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}
