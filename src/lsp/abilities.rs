//! What the editor can do. It is sent nothing that it has not said it understands.
//!
//! Each ability is looked up alone in the JSON, so a value that we do not know, from a newer protocol or a careless
//! client, costs at most that ability.

use gen_lsp_types::{CompletionItemKind, MarkupKind, SymbolKind};
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::positions::Encoding;

#[derive(Default)]
pub(super) struct Abilities {
    pub encoding: Encoding,
    /// Whether an edit may name the version that it is for.
    pub versioned_edits: bool,
    /// Whether the server may ask for an edit, which is the only way for a command to make one.
    pub apply_edit: bool,
    /// Whether a code action may hold its edit. If not, it has to be a command.
    pub action_literals: bool,
    pub preferred_actions: bool,
    pub related_places: bool,
    pub prepare_rename: bool,
    pub markdown: bool,
    pub symbols_as_tree: bool,
    /// Besides these two lists, every editor knows the kinds of the protocol's first version.
    pub symbol_kinds: Vec<SymbolKind>,
    pub completion_kinds: Vec<CompletionItemKind>,
    /// Both are empty if the editor does not say.
    pub token_types: Vec<String>,
    pub token_modifiers: Vec<String>,
}

impl Abilities {
    pub fn read(capabilities: &Value) -> Self {
        let (workspace, document) = (&capabilities["workspace"], &capabilities["textDocument"]);
        let formats: Vec<MarkupKind> = list(&document["hover"]["contentFormat"]);
        let favourite = formats.into_iter().find(|it| matches!(it, MarkupKind::Markdown | MarkupKind::PlainText));
        Self {
            encoding: Encoding::agree(&list(&capabilities["general"]["positionEncodings"])),
            versioned_edits: workspace["workspaceEdit"]["documentChanges"] == true,
            apply_edit: workspace["applyEdit"] == true,
            action_literals: document["codeAction"]["codeActionLiteralSupport"].is_object(),
            preferred_actions: document["codeAction"]["isPreferredSupport"] == true,
            related_places: document["publishDiagnostics"]["relatedInformation"] == true,
            prepare_rename: document["rename"]["prepareSupport"] == true,
            markdown: favourite == Some(MarkupKind::Markdown),
            symbols_as_tree: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            symbol_kinds: list(&document["documentSymbol"]["symbolKind"]["valueSet"]),
            completion_kinds: list(&document["completion"]["completionItemKind"]["valueSet"]),
            token_types: list(&document["semanticTokens"]["tokenTypes"]),
            token_modifiers: list(&document["semanticTokens"]["tokenModifiers"]),
        }
    }
}

/// The members of an array that can be read.
fn list<T: DeserializeOwned>(array: &Value) -> Vec<T> {
    array.as_array().into_iter().flatten().filter_map(|member| T::deserialize(member).ok()).collect()
}
