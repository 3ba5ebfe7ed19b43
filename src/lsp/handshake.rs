//! What the editor and the server tell each other at the start.

use std::path::PathBuf;
use std::time::Duration;

use gen_lsp_types::*;
use lsp_server::{ErrorCode, ResponseError};
use serde_json::Value;

use super::abilities::Abilities;
use super::parent::Parent;
use super::paths::path_of;
use super::transport::error;
use super::{actions, colours};

/// What we use of `initialize`. The rest is not read, so nothing in it can be a reason to refuse.
pub(super) struct Greeting {
    pub abilities: Abilities,
    pub folders: Vec<PathBuf>,
    pub parent: Option<Parent>,
    pub time_limit: Option<Duration>,
}

impl Greeting {
    pub fn read(params: &Value) -> Result<Self, ResponseError> {
        if !params.is_object() {
            return Err(error(ErrorCode::InvalidParams, "the parameters of `initialize` must be an object"));
        }
        let mut folders = folders(&params["workspaceFolders"]);
        if folders.is_empty() {
            folders.extend(folder(&params["rootUri"]).or_else(|| params["rootPath"].as_str().map(PathBuf::from)));
        }
        Ok(Self {
            abilities: Abilities::read(&params["capabilities"]),
            folders,
            parent: params["processId"].as_i64().and_then(Parent::find),
            time_limit: time_limit(&params["initializationOptions"]["timeLimit"])?,
        })
    }
}

/// Those of a list of workspace folders that are on the disk.
pub(super) fn folders(list: &Value) -> Vec<PathBuf> {
    list.as_array().into_iter().flatten().filter_map(|it| folder(&it["uri"])).collect()
}

fn folder(uri: &Value) -> Option<PathBuf> {
    path_of(&uri.as_str()?.parse().ok()?)
}

fn time_limit(option: &Value) -> Result<Option<Duration>, ResponseError> {
    match option.as_f64() {
        None if option.is_null() => Ok(None),
        Some(seconds @ 0.0..) => Ok(Some(Duration::try_from_secs_f64(seconds.abs()).unwrap_or(Duration::MAX))),
        _ => {
            let advice = "`timeLimit` must be a number of seconds that is not negative, such as 30 or 0.5";
            Err(error(ErrorCode::InvalidParams, advice))
        }
    }
}

pub(super) fn offer(abilities: &Abilities) -> InitializeResult {
    // Whole texts, so that one lost message cannot leave us with another text than the editor's.
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::Full),
        save: Some(true.into()),
        ..Default::default()
    };
    let tokens =
        SemanticTokensOptions { legend: colours::legend(abilities), full: Some(true.into()), ..Default::default() };
    let rename = RenameOptions { prepare_provider: Some(true), ..Default::default() };
    let commands = [actions::COMPLETE_SUITE, actions::APPLY_FIX].map(String::from).into();
    let folders = WorkspaceFoldersServerCapabilities { supported: Some(true), change_notifications: Some(true.into()) };
    let capabilities = ServerCapabilities {
        position_encoding: Some(abilities.encoding.kind()),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(["\""].map(String::from).into()),
            ..Default::default()
        }),
        definition_provider: Some(true.into()),
        references_provider: Some(true.into()),
        rename_provider: Some(if abilities.prepare_rename { rename.into() } else { true.into() }),
        document_symbol_provider: Some(true.into()),
        document_formatting_provider: Some(true.into()),
        semantic_tokens_provider: Some(tokens.into()),
        code_action_provider: Some(true.into()),
        execute_command_provider: abilities
            .apply_edit
            .then(|| ExecuteCommandOptions { commands, ..Default::default() }),
        workspace: Some(WorkspaceOptions { workspace_folders: Some(folders), ..Default::default() }),
        ..Default::default()
    };
    let server_info = ServerInfo { name: "tfsmc".into(), version: Some(env!("CARGO_PKG_VERSION").into()) };
    InitializeResult { capabilities, server_info: Some(server_info) }
}
