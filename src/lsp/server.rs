//! The server's life from `initialize` to `exit`, and what it does with each message.

use std::collections::BTreeMap;

use lsp_server::{ErrorCode, Notification, Request, RequestId, ResponseError};
use lsp_types::notification::{self as told, Notification as _};
use lsp_types::request::{self as asked, Request as _};
use lsp_types::{
    ApplyWorkspaceEditParams, DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    ExecuteCommandParams, LogMessageParams, MessageType, Url,
};
use serde_json::{Value, json};

use super::handshake::{self, Wishes};
use super::solver::{Completion, Job, Solver};
use super::transport::{Client, error, read_params};
use super::workspace::Workspace;
use super::{actions, guarded, router};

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
    wishes: Wishes,
}

impl Server {
    pub fn new(client: Client, solver: Solver) -> Self {
        let (workspace, pending, wishes) = Default::default();
        Self { stage: Stage::New, client, workspace, solver, pending, wishes }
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
        Ok(Some(match (self.stage, &*method) {
            (Stage::New, asked::Initialize::METHOD) => self.initialize(Wishes::new(&read_params(params)?)?),
            (Stage::New, _) => return Err(error(ErrorCode::ServerNotInitialized, "send `initialize` first")),
            (Stage::ShutDown, _) => return Err(error(ErrorCode::InvalidRequest, "the server has shut down")),
            (_, asked::Initialize::METHOD) => return Err(error(ErrorCode::InvalidRequest, "already initialized")),
            (_, asked::Shutdown::METHOD) => self.shut_down(),
            (_, asked::ExecuteCommand::METHOD) => return self.execute(id, read_params(params)?).map(|()| None),
            _ => router::answer(&method, params, &self.workspace, &self.wishes)?,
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
                let DidOpenTextDocumentParams { text_document: opened } = read_params(params)?;
                documents.open(opened.uri.clone(), opened.version, opened.text);
                self.workspace.republish(&opened.uri);
            }
            told::DidChangeTextDocument::METHOD => {
                let DidChangeTextDocumentParams { text_document, content_changes } = read_params(params)?;
                documents.change(text_document.uri, text_document.version, content_changes);
            }
            told::DidCloseTextDocument::METHOD => {
                documents.open.remove(&read_params::<DidCloseTextDocumentParams>(params)?.text_document.uri);
            }
            told::Cancel::METHOD => {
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

    fn initialize(&mut self, wishes: Wishes) -> Value {
        self.workspace.documents.encoding = wishes.encoding;
        self.workspace.documents.folders = wishes.folders.clone();
        self.solver.time_limit = wishes.time_limit.unwrap_or(self.solver.time_limit);
        (self.stage, self.wishes) = (Stage::Running, wishes);
        json!(handshake::offer(self.wishes.encoding))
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
        let (uri, name): (Url, String) = read_params(params.arguments.into())?;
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
            let (label, edit) =
                (Some(actions::COMPLETE_TITLE.into()), self.workspace.package([(uri, vec![edit])], &self.wishes));
            self.client.ask::<asked::ApplyWorkspaceEdit>(ApplyWorkspaceEditParams { label, edit });
            Ok(Value::Null)
        });
        self.client.respond(id, result.flatten());
    }
}
