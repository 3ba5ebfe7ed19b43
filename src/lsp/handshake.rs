//! What the editor and the server tell each other at the start.

use std::time::Duration;

use lsp_server::{ErrorCode, ResponseError};
use lsp_types::*;

use super::documents::path_of;
use super::positions::Encoding;
use super::transport::error;

/// What the editor can do, and what its user wants.
#[derive(Default)]
pub(super) struct Wishes {
    pub encoding: Encoding,
    pub folders: Vec<std::path::PathBuf>,
    pub time_limit: Option<Duration>,
    /// Whether an edit may name the version that it is for.
    pub versioned_edits: bool,
    pub symbols_as_tree: bool,
}

impl Wishes {
    pub fn new(params: &InitializeParams) -> Result<Self, ResponseError> {
        let ClientCapabilities { general, workspace, text_document, .. } = &params.capabilities;
        let encodings = general.as_ref().and_then(|general| general.position_encodings.as_deref());
        let edits = workspace.as_ref().and_then(|workspace| workspace.workspace_edit.as_ref());
        let symbols = text_document.as_ref().and_then(|document| document.document_symbol.as_ref());
        #[expect(deprecated, reason = "some clients send only the root")]
        let folders = match &params.workspace_folders {
            Some(folders) => folders.iter().filter_map(|folder| path_of(&folder.uri)).collect(),
            None => params.root_uri.iter().filter_map(path_of).collect(),
        };
        let limit = params.initialization_options.as_ref().map(|options| &options["timeLimit"]);
        let time_limit = match limit.filter(|limit| !limit.is_null()).map(|limit| limit.as_f64()) {
            None => None,
            Some(Some(seconds @ 0.0..)) => Some(Duration::try_from_secs_f64(seconds.abs()).unwrap_or(Duration::MAX)),
            Some(_) => {
                let advice = "`timeLimit` must be a number of seconds that is not negative, such as 30 or 0.5";
                return Err(error(ErrorCode::InvalidParams, advice));
            }
        };
        Ok(Self {
            encoding: Encoding::agree(encodings.unwrap_or_default()),
            folders,
            time_limit,
            versioned_edits: edits.is_some_and(|edits| edits.document_changes == Some(true)),
            symbols_as_tree: symbols.is_some_and(|symbols| symbols.hierarchical_document_symbol_support == Some(true)),
        })
    }
}

pub(super) fn offer(encoding: Encoding) -> InitializeResult {
    // Whole texts, so that one lost message cannot leave us with another text than the editor's.
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::FULL),
        save: Some(TextDocumentSyncSaveOptions::Supported(true)),
        ..Default::default()
    };
    let full = Some(SemanticTokensFullOptions::Bool(true));
    let tokens = SemanticTokensOptions { legend: super::colours::legend(), full, ..Default::default() };
    let capabilities = ServerCapabilities {
        position_encoding: Some(encoding.kind()),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(["\""].map(String::from).into()),
            ..Default::default()
        }),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        })),
        document_symbol_provider: Some(OneOf::Left(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        semantic_tokens_provider: Some(tokens.into()),
        code_action_provider: Some(true.into()),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: vec![super::actions::COMPLETE_SUITE.into()],
            ..Default::default()
        }),
        ..Default::default()
    };
    let server_info = ServerInfo { name: "tfsmc".into(), version: Some(env!("CARGO_PKG_VERSION").into()) };
    InitializeResult { capabilities, server_info: Some(server_info) }
}
