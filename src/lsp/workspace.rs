//! What is known of each open document, kept in step with the buffers and the disk, and told to the editor.

use std::collections::BTreeMap;

use gen_lsp_types::{
    Diagnostic, DiagnosticSeverity, DocumentChange, Edit, OptionalVersionedTextDocumentIdentifier,
    PublishDiagnosticsNotification, PublishDiagnosticsParams, TextDocumentEdit, TextDocumentIdentifier, TextEdit, Uri,
    WorkspaceEdit,
};
use lsp_server::{ErrorCode, ResponseError};

use super::abilities::Abilities;
use super::diagnostics;
use super::documents::Documents;
use super::event::Verdict;
use super::guard::guarded;
use super::paths::Spellings;
use super::snapshot::Snapshot;
use super::solver::{Job, Solver};
use super::transport::{Client, error};

/// It is dropped when its text or an import changes, and that cancels its job.
pub(super) struct Analysis {
    pub snapshot: Snapshot,
    pub job: Option<Job>,
    pub verdicts: Vec<Verdict>,
    found: Vec<(Uri, Diagnostic)>,
}

#[derive(Default)]
pub(super) struct Workspace {
    pub abilities: Abilities,
    pub documents: Documents,
    pub analyses: BTreeMap<Uri, Analysis>,
    /// The version of each document that the compiler panicked on, so that it is not tried again.
    failures: BTreeMap<Uri, i32>,
    published: BTreeMap<Uri, PublishDiagnosticsParams>,
    has_news: bool,
}

impl Workspace {
    pub fn analysis(&self, uri: &Uri) -> Result<&Analysis, ResponseError> {
        self.analyses.get(uri).ok_or_else(|| error(ErrorCode::InvalidParams, format!("{uri} is not open")))
    }

    /// Edits name their document's version where they may, so that the editor refuses late ones.
    pub fn package(&self, edits: impl IntoIterator<Item = (Uri, Vec<TextEdit>)>) -> WorkspaceEdit {
        if !self.abilities.versioned_edits {
            // The protocol's type keeps these in a hash map, but the JSON that it becomes has sorted keys.
            return WorkspaceEdit { changes: Some(edits.into_iter().collect()), ..Default::default() };
        }
        let versioned = edits.into_iter().map(|(uri, edits)| {
            let version = self.documents.version(&uri);
            let document = OptionalVersionedTextDocumentIdentifier::new(version, TextDocumentIdentifier { uri });
            DocumentChange::from(TextDocumentEdit::new(document, edits.into_iter().map(Edit::from).collect()))
        });
        WorkspaceEdit { document_changes: Some(versioned.collect()), ..Default::default() }
    }

    /// Makes sure that a file's diagnostics are sent again, even if they stay the same.
    pub fn republish(&mut self, uri: &Uri) {
        self.published.remove(uri);
    }

    /// Compiles every document that has changed, or whose imports have.
    pub fn refresh(&mut self, solver: &mut Solver) {
        let Self { abilities, documents, analyses, failures, has_news, .. } = self;
        let before = analyses.len();
        analyses.retain(|_, analysis| analysis.snapshot.is_current(documents));
        failures.retain(|uri, version| documents.version(uri) == Some(*version));
        *has_news |= analyses.len() < before;
        for (uri, document) in &documents.open {
            if analyses.contains_key(uri) || failures.contains_key(uri) {
                continue;
            }
            *has_news = true;
            let analyse = || {
                let snapshot = Snapshot::new(uri, &document.file.path, documents, abilities.encoding);
                let (job, found) = (solver.verify(snapshot.program()), diagnostics::compiled(&snapshot, abilities));
                Analysis { snapshot, job, verdicts: Vec::new(), found }
            };
            match guarded(analyse) {
                Ok(analysis) => drop(analyses.insert(uri.clone(), analysis)),
                Err(_) => drop(failures.insert(uri.clone(), document.version)),
            }
        }
    }

    /// Keeps a verdict, unless the text that it is about has gone.
    pub fn record(&mut self, job: u64, verdict: Verdict) {
        let is_its = |analysis: &Analysis| analysis.job.as_ref().is_some_and(|running| running.id == job);
        if let Some((uri, analysis)) = self.analyses.iter_mut().find(|(_, analysis)| is_its(analysis)) {
            let found = diagnostics::convert(&verdict.diagnostic, &analysis.snapshot.places(), &self.abilities);
            analysis.found.push((uri.clone(), found));
            analysis.verdicts.push(verdict);
            self.has_news = true;
        }
    }

    /// Sends the diagnostics of each file whose list or version is new, and clears those that no longer hold.
    pub fn publish(&mut self, client: &mut Client) {
        if !std::mem::take(&mut self.has_news) {
            return;
        }
        let mut lists = self.lists();
        for uri in self.published.keys() {
            lists.entry(uri.clone()).or_default();
        }
        for (uri, diagnostics) in lists {
            let params =
                PublishDiagnosticsParams { uri: uri.clone(), version: self.documents.version(&uri), diagnostics };
            if self.published.remove(&uri).as_ref() != Some(&params) {
                client.notify::<PublishDiagnosticsNotification>(params.clone());
            }
            if params.version.is_some() || !params.diagnostics.is_empty() {
                self.published.insert(uri, params);
            }
        }
    }

    /// An open file has its own diagnostics, and the errors that only show when it is imported.
    fn lists(&self) -> BTreeMap<Uri, Vec<Diagnostic>> {
        let mut lists: BTreeMap<_, Vec<_>> = self.documents.open.keys().map(|uri| (uri.clone(), Vec::new())).collect();
        let all = self.analyses.iter().flat_map(|(root, analysis)| analysis.found.iter().map(move |one| (root, one)));
        let (own, imported): (Vec<_>, _) = all.partition(|(root, (uri, _))| *root == uri);
        let mut spellings = Spellings::new(self.documents.open.keys());
        for (root, (uri, diagnostic)) in own.into_iter().chain(imported) {
            let list = lists.entry(spellings.first(uri)).or_default();
            let matters = diagnostic.severity == Some(DiagnosticSeverity::Error) || !self.analyses.contains_key(uri);
            let is_said = |said: &Diagnostic| (said.range, &said.code) == (diagnostic.range, &diagnostic.code);
            if root == uri || (matters && !list.iter().any(is_said)) {
                list.push(diagnostic.clone());
            }
        }
        lists
    }
}
