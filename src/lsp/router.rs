//! Hands each request that changes nothing to the code that answers it.

use lsp_server::{ErrorCode, ResponseError};
use lsp_types::request::{self as asked, Request as _};
use lsp_types::{CodeActionParams, Position, Url};
use serde_json::{Value, json};

use super::handshake::Wishes;
use super::transport::{error, read_params};
use super::workspace::Workspace;
use super::{actions, colours, queries, usages};

pub(super) fn answer(
    method: &str,
    params: Value,
    workspace: &Workspace,
    wishes: &Wishes,
) -> Result<Value, ResponseError> {
    let uri = || read_params::<Url>(params["textDocument"]["uri"].clone());
    let snapshot = || Ok::<_, ResponseError>(&workspace.analysis(&uri()?)?.snapshot);
    let at = || read_params::<Position>(params["position"].clone());
    let refused = |why: String| error(ErrorCode::RequestFailed, why);
    Ok(match method {
        asked::HoverRequest::METHOD => json!(queries::hover(snapshot()?, at()?)),
        asked::Completion::METHOD => json!(queries::completions(snapshot()?, at()?)),
        asked::GotoDefinition::METHOD => json!(queries::definition(snapshot()?, at()?)),
        asked::DocumentSymbolRequest::METHOD => queries::symbols(snapshot()?, wishes.symbols_as_tree),
        asked::Formatting::METHOD => json!(queries::formatting(snapshot()?)),
        asked::SemanticTokensFullRequest::METHOD => json!(colours::tokens(snapshot()?)),
        asked::References::METHOD => {
            let declaration = params["context"]["includeDeclaration"] != false;
            json!(usages::references(workspace, snapshot()?, at()?, declaration))
        }
        asked::PrepareRenameRequest::METHOD => json!(usages::prepare_rename(snapshot()?, at()?).map_err(refused)?),
        asked::Rename::METHOD => {
            let name: String = read_params(params["newName"].clone())?;
            json!(workspace.package(usages::rename(workspace, snapshot()?, at()?, &name).map_err(refused)?, wishes))
        }
        asked::CodeActionRequest::METHOD => {
            let (uri, params): (_, CodeActionParams) = (uri()?, read_params(params.clone())?);
            let package = |edit| workspace.package([(uri.clone(), vec![edit])], wishes);
            json!(actions::actions(workspace.analysis(&uri)?, &params, package))
        }
        _ => return Err(error(ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
    })
}
