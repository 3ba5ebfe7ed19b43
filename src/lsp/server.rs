//! The server's life from `initialize` to `exit`, and what it does with each message.

use std::collections::BTreeMap;

use lsp_server::{ErrorCode, Notification, Request, RequestId, ResponseError};
use lsp_types::notification::{self as told, Notification as _};
use lsp_types::request::{self as asked, Request as _};
use lsp_types::{
    ApplyWorkspaceEditParams, CodeActionParams, DidChangeTextDocumentParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, DocumentChanges, ExecuteCommandParams, LogMessageParams, MessageType, OneOf,
    OptionalVersionedTextDocumentIdentifier, TextDocumentEdit, TextEdit, Url, WorkspaceEdit,
};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::handshake::{self, Wishes};
use super::solver::{Completion, Job, Solver};
use super::transport::{Client, error};
use super::workspace::Workspace;
use super::{actions, guarded};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    New,
    Running,
    ShutDown,
}

/// A request to complete a suite, which is answered when its job ends.
struct Pending {
    job: Job,
    uri: Url,
    suite: usize,
    /// The job of the analysis that it is for.
    analysis: u64,
}

pub(super) struct Server {
    pub stage: Stage,
    pub client: Client,
    pub workspace: Workspace,
    solver: Solver,
    pending: BTreeMap<RequestId, Pending>,
    versioned_edits: bool,
}

fn read<P: DeserializeOwned>(params: Value) -> Result<P, ResponseError> {
    serde_json::from_value(params).map_err(|problem| error(ErrorCode::InvalidParams, problem))
}

impl Server {
    pub fn new(client: Client, solver: Solver) -> Self {
        let (workspace, pending) = Default::default();
        Self { stage: Stage::New, client, workspace, solver, pending, versioned_edits: false }
    }

    /// Catches up with every change, and tells the editor what came of it.
    pub fn settle(&mut self) {
        if self.stage != Stage::Running {
            return;
        }
        self.workspace.refresh(&mut self.solver);
        self.workspace.publish(&mut self.client);
        let job_of = |uri: &Url| Some(self.workspace.analyses.get(uri)?.job.as_ref()?.id);
        for (id, _) in self.pending.extract_if(.., |_, pending| job_of(&pending.uri) != Some(pending.analysis)) {
            self.client.respond(id, Err(error(ErrorCode::ContentModified, "the model has changed")));
        }
    }

    pub fn jobs(&self) -> impl Iterator<Item = &Job> {
        let verifying = self.workspace.analyses.values().filter_map(|analysis| analysis.job.as_ref());
        verifying.chain(self.pending.values().map(|pending| &pending.job))
    }

    pub fn request(&mut self, request: Request) {
        self.settle();
        let id = request.id.clone();
        if let Some(result) = guarded(|| self.answer(request)).flatten().transpose() {
            self.client.respond(id, result);
        }
    }

    /// `None` if the answer comes later.
    fn answer(&mut self, Request { id, method, params }: Request) -> Result<Option<Value>, ResponseError> {
        let workspace = &self.workspace;
        Ok(Some(match (self.stage, &*method) {
            (Stage::New, asked::Initialize::METHOD) => self.initialize(Wishes::new(&read(params)?)?),
            (Stage::New, _) => return Err(error(ErrorCode::ServerNotInitialized, "send `initialize` first")),
            (Stage::ShutDown, _) => return Err(error(ErrorCode::InvalidRequest, "the server has shut down")),
            (_, asked::Initialize::METHOD) => return Err(error(ErrorCode::InvalidRequest, "already initialized")),
            (_, asked::Shutdown::METHOD) => self.shut_down(),
            (_, asked::ExecuteCommand::METHOD) => return self.execute(id, read(params)?).map(|()| None),
            (_, asked::CodeActionRequest::METHOD) => {
                let params: CodeActionParams = read(params)?;
                let uri = &params.text_document.uri;
                json!(actions::actions(workspace.analysis(uri)?, &params, |edit| self.package([(uri.clone(), vec![edit])])))
            }
            _ => return Err(error(ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
        }))
    }

    /// A notification has no answer, so what is wrong with one goes to the editor's log.
    pub fn notification(&mut self, Notification { method, params }: Notification) {
        if self.stage == Stage::Running
            && let Err(problem) = guarded(|| self.note(&method, params)).flatten()
        {
            let message = format!("{method}: {}", problem.message);
            self.client.notify::<told::LogMessage>(LogMessageParams { typ: MessageType::ERROR, message });
        }
    }

    fn note(&mut self, method: &str, params: Value) -> Result<(), ResponseError> {
        let documents = &mut self.workspace.documents;
        match method {
            told::DidOpenTextDocument::METHOD => {
                let DidOpenTextDocumentParams { text_document: opened } = read(params)?;
                documents.open(opened.uri.clone(), opened.version, opened.text);
                self.workspace.republish(&opened.uri);
            }
            told::DidChangeTextDocument::METHOD => {
                let DidChangeTextDocumentParams { text_document, content_changes } = read(params)?;
                documents.change(text_document.uri, text_document.version, content_changes);
            }
            told::DidCloseTextDocument::METHOD => {
                documents.open.remove(&read::<DidCloseTextDocumentParams>(params)?.text_document.uri);
            }
            told::Cancel::METHOD => {
                let id: RequestId = read(params["id"].clone())?;
                if self.pending.remove(&id).is_some() {
                    self.cancelled(id);
                }
            }
            // Settling looks at the disk, so news of a saved or changed file needs no more.
            _ => {}
        }
        Ok(())
    }

    pub fn cancelled(&mut self, id: RequestId) {
        self.client.respond(id, Err(error(ErrorCode::RequestCanceled, "the request was cancelled")));
    }

    fn initialize(&mut self, Wishes { encoding, folders, time_limit, versioned_edits }: Wishes) -> Value {
        (self.stage, self.versioned_edits) = (Stage::Running, versioned_edits);
        (self.workspace.documents.encoding, self.workspace.documents.folders) = (encoding, folders);
        self.solver.time_limit = time_limit.unwrap_or(self.solver.time_limit);
        json!(handshake::offer(encoding))
    }

    fn shut_down(&mut self) -> Value {
        std::mem::take(&mut self.pending).into_keys().for_each(|id| self.cancelled(id));
        (self.stage, self.workspace) = (Stage::ShutDown, Workspace::default());
        Value::Null
    }

    fn execute(&mut self, id: RequestId, params: ExecuteCommandParams) -> Result<(), ResponseError> {
        if params.command != actions::COMPLETE_SUITE {
            return Err(error(ErrorCode::InvalidParams, format!("there is no command `{}`", params.command)));
        }
        let (uri, name): (Url, String) = read(params.arguments.into())?;
        let analysis = self.workspace.analysis(&uri)?;
        let program = &analysis.snapshot.program;
        let suite = analysis.verdicts.iter().map(|verdict| verdict.suite).find(|&i| program.suites[i].name == name);
        let (suite, verifying) = suite
            .zip(analysis.job.as_ref())
            .ok_or_else(|| error(ErrorCode::RequestFailed, "the suite is not known to be incomplete"))?;
        let job = self.solver.complete(program, suite, id.clone());
        let job = job.ok_or_else(|| error(ErrorCode::RequestFailed, "the solver could not start"))?;
        self.pending.insert(id, Pending { job, uri, suite, analysis: verifying.id });
        Ok(())
    }

    /// Asks the editor to add the tests that a job has found, if they are still wanted.
    pub fn completed(&mut self, job: u64, id: RequestId, completion: Completion) {
        self.settle();
        let is_its = |_: &RequestId, pending: &mut Pending| pending.job.id == job;
        let Some((_, Pending { uri, suite, .. })) = self.pending.extract_if(.., is_its).next() else { return };
        let result = guarded(|| {
            let tests = completion.map_err(|why| {
                let parts: Vec<_> = [why.message].into_iter().chain(why.help).collect();
                error(ErrorCode::RequestFailed, parts.join("; "))
            })?;
            let edit = actions::add_tests(&self.workspace.analysis(&uri)?.snapshot, suite, &tests);
            let (label, edit) = (Some(actions::COMPLETE_TITLE.into()), self.package([(uri, vec![edit])]));
            self.client.ask::<asked::ApplyWorkspaceEdit>(ApplyWorkspaceEditParams { label, edit });
            Ok(Value::Null)
        });
        self.client.respond(id, result.flatten());
    }

    /// Edits name their document's version where they may, so that the editor refuses late ones.
    fn package(&self, edits: impl IntoIterator<Item = (Url, Vec<TextEdit>)>) -> WorkspaceEdit {
        if !self.versioned_edits {
            return WorkspaceEdit::new(edits.into_iter().collect());
        }
        let versioned = edits.into_iter().map(|(uri, edits)| TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier { version: self.workspace.documents.version(&uri), uri },
            edits: edits.into_iter().map(OneOf::Left).collect(),
        });
        WorkspaceEdit { document_changes: Some(DocumentChanges::Edits(versioned.collect())), ..Default::default() }
    }
}
