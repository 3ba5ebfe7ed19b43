//! Hands each request that changes nothing to the code that answers it.

use gen_lsp_types::{LspRequestMethod as Asked, Position, Uri};
use lsp_server::{ErrorCode, ResponseError};
use serde_json::{Value, json};

use super::transport::{error, read_params};
use super::workspace::Workspace;
use super::{actions, colours, queries, usages};

pub(super) fn answer(method: Asked, params: Value, workspace: &Workspace) -> Result<Value, ResponseError> {
    let abilities = &workspace.abilities;
    let uri = || read_params::<Uri>(params["textDocument"]["uri"].clone());
    let snapshot = || Ok::<_, ResponseError>(&workspace.analysis(&uri()?)?.snapshot);
    let at = || read_params::<Position>(params["position"].clone());
    let refused = |why: String| error(ErrorCode::RequestFailed, why);
    Ok(match method {
        Asked::TextDocumentHover => json!(queries::hover(snapshot()?, at()?, abilities)),
        Asked::TextDocumentCompletion => json!(queries::completions(snapshot()?, at()?, abilities)),
        Asked::TextDocumentDefinition => json!(queries::definition(snapshot()?, at()?)),
        Asked::TextDocumentDocumentSymbol => queries::symbols(snapshot()?, abilities),
        Asked::TextDocumentFormatting => json!(queries::formatting(snapshot()?)),
        Asked::TextDocumentSemanticTokensFull => json!(colours::tokens(snapshot()?, abilities)),
        Asked::TextDocumentReferences => {
            let declaration = params["context"]["includeDeclaration"] != false;
            json!(usages::references(workspace, snapshot()?, at()?, declaration))
        }
        Asked::TextDocumentPrepareRename => json!(usages::prepare_rename(snapshot()?, at()?).map_err(refused)?),
        Asked::TextDocumentRename => {
            let name: String = read_params(params["newName"].clone())?;
            json!(workspace.package(usages::rename(workspace, snapshot()?, at()?, &name).map_err(refused)?))
        }
        Asked::TextDocumentCodeAction => {
            let (range, only) =
                (read_params(params["range"].clone())?, read_params(params["context"]["only"].clone())?);
            json!(actions::actions(workspace, workspace.analysis(&uri()?)?, range, only))
        }
        _ => return Err(error(ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
    })
}
