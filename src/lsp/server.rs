//! The server's life from `initialize` to `exit`, and what it does with each message.

use std::collections::BTreeMap;

use gen_lsp_types::{
    ApplyWorkspaceEditParams, ApplyWorkspaceEditRequest, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    ExecuteCommandParams, LogMessageNotification, LogMessageParams, LspNotificationMethod as Told,
    LspRequestMethod as Asked, MessageType, TextEdit, Uri, VersionedTextDocumentIdentifier,
};
use lsp_server::{ErrorCode, Notification, Request, RequestId, ResponseError};
use serde_json::{Value, json};

use super::event::Completion;
use super::guard::guarded;
use super::handshake::{self, Greeting};
use super::parent::Parent;
use super::solver::{Job, Solver};
use super::transport::{Client, error, read_params};
use super::workspace::Workspace;
use super::{actions, router};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    New,
    Running,
    ShutDown,
}

/// A request to complete a suite, which is answered when its job ends.
struct Pending {
    job: Job,
    uri: Uri,
    suite: usize,
    /// The job of the analysis that it is for.
    analysis: u64,
}

pub(super) struct Server {
    pub stage: Stage,
    pub client: Client,
    pub workspace: Workspace,
    pub parent: Option<Parent>,
    solver: Solver,
    pending: BTreeMap<RequestId, Pending>,
}

impl Server {
    pub fn new(client: Client, solver: Solver) -> Self {
        let (workspace, parent, pending) = Default::default();
        Self { stage: Stage::New, client, workspace, parent, solver, pending }
    }

    /// Catches up with every change, and tells the editor what came of it.
    pub fn settle(&mut self) {
        if self.stage != Stage::Running {
            return;
        }
        self.workspace.refresh(&mut self.solver);
        self.workspace.publish(&mut self.client);
        let job_of = |uri: &Uri| Some(self.workspace.analyses.get(uri)?.job.as_ref()?.id);
        for (id, _) in self.pending.extract_if(.., |_, pending| job_of(&pending.uri) != Some(pending.analysis)) {
            self.client.respond(id, Err(outdated()));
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
        Ok(Some(match (self.stage, Asked::from(&*method)) {
            (Stage::New, Asked::Initialize) => self.initialize(Greeting::read(&params)?),
            (Stage::New, _) => return Err(error(ErrorCode::ServerNotInitialized, "send `initialize` first")),
            (Stage::ShutDown, _) => return Err(error(ErrorCode::InvalidRequest, "the server has shut down")),
            (_, Asked::Initialize) => return Err(error(ErrorCode::InvalidRequest, "already initialized")),
            (_, Asked::Shutdown) => self.shut_down(),
            (_, Asked::WorkspaceExecuteCommand) => return self.execute(id, read_params(params)?),
            (_, method) => router::answer(method, params, &self.workspace)?,
        }))
    }

    /// A notification has no answer, so what is wrong with one goes to the editor's log.
    pub fn notification(&mut self, Notification { method, params }: Notification) {
        if self.stage == Stage::Running
            && let Err(problem) = guarded(|| self.note(&method, params)).flatten()
        {
            let message = format!("{method}: {}", problem.message);
            self.client.notify::<LogMessageNotification>(LogMessageParams { kind: MessageType::Error, message });
        }
    }

    fn note(&mut self, method: &str, mut params: Value) -> Result<(), ResponseError> {
        let documents = &mut self.workspace.documents;
        match Told::from(method) {
            Told::TextDocumentDidOpen => {
                let DidOpenTextDocumentParams { text_document: opened } = read_params(params)?;
                documents.open(opened.uri.clone(), opened.version, opened.text);
                self.workspace.republish(&opened.uri);
            }
            Told::TextDocumentDidChange => {
                let mut take = |key| params.get_mut(key).map(Value::take).unwrap_or_default();
                let changed: VersionedTextDocumentIdentifier = read_params(take("textDocument"))?;
                let (uri, changes) = (changed.text_document_identifier.uri, read_params(take("contentChanges"))?);
                documents.change(uri, changed.version, changes, self.workspace.abilities.encoding);
            }
            Told::TextDocumentDidClose => {
                documents.open.remove(&read_params::<DidCloseTextDocumentParams>(params)?.text_document.uri);
            }
            Told::WorkspaceDidChangeWorkspaceFolders => {
                let [added, removed] = ["added", "removed"].map(|list| handshake::folders(&params["event"][list]));
                documents.change_folders(added, &removed);
            }
            Told::CancelRequest => {
                let id: RequestId = read_params(params["id"].clone())?;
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

    fn initialize(&mut self, Greeting { abilities, folders, parent, time_limit }: Greeting) -> Value {
        (self.workspace.abilities, self.workspace.documents.folders) = (abilities, folders);
        self.solver.time_limit = time_limit.unwrap_or(self.solver.time_limit);
        (self.stage, self.parent) = (Stage::Running, parent);
        json!(handshake::offer(&self.workspace.abilities))
    }

    fn shut_down(&mut self) -> Value {
        std::mem::take(&mut self.pending).into_keys().for_each(|id| self.cancelled(id));
        (self.stage, self.workspace) = (Stage::ShutDown, Workspace::default());
        Value::Null
    }

    /// `None` if the answer comes later.
    fn execute(&mut self, id: RequestId, params: ExecuteCommandParams) -> Result<Option<Value>, ResponseError> {
        let arguments = params.arguments.unwrap_or_default().into();
        match &*params.command {
            actions::APPLY_FIX | actions::COMPLETE_SUITE if !self.workspace.abilities.apply_edit => {
                let why =
                    "this editor does not let the server edit a file; `tfsmc generate --extend` completes a suite";
                Err(error(ErrorCode::RequestFailed, why))
            }
            actions::APPLY_FIX => {
                let (uri, revision, title, edit) = read_params(arguments)?;
                if self.workspace.documents.revision(&uri) != Some(revision) {
                    return Err(outdated());
                }
                self.apply(title, uri, edit);
                Ok(Some(Value::Null))
            }
            actions::COMPLETE_SUITE => self.complete(id, read_params(arguments)?).map(|()| None),
            other => Err(error(ErrorCode::InvalidParams, format!("there is no command `{other}`"))),
        }
    }

    fn apply(&mut self, title: String, uri: Uri, edit: TextEdit) {
        let edit = self.workspace.package([(uri, vec![edit])]);
        self.client.ask::<ApplyWorkspaceEditRequest>(ApplyWorkspaceEditParams {
            label: Some(title),
            edit,
            metadata: None,
        });
    }

    fn complete(&mut self, id: RequestId, (uri, name): (Uri, String)) -> Result<(), ResponseError> {
        let analysis = self.workspace.analysis(&uri)?;
        let program = analysis.snapshot.program();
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
                let parts: Vec<_> = [why.message].into_iter().chain(why.notes).chain(why.help).collect();
                error(ErrorCode::RequestFailed, parts.join("; "))
            })?;
            let edit = actions::add_tests(&self.workspace.analysis(&uri)?.snapshot, suite, &tests);
            self.apply(actions::COMPLETE_TITLE.into(), uri, edit);
            Ok(Value::Null)
        });
        self.client.respond(id, result.flatten());
    }
}

fn outdated() -> ResponseError {
    error(ErrorCode::ContentModified, "the model has changed")
}
