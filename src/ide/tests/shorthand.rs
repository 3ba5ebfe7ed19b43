//! Constants, parameters and families in the editor.

use super::{compile, compile_marked, edited, hovered_in, marked, offered_in};
use crate::ide::{SymbolKind, TokenKind, definition, document_symbols, rename, semantic_tokens, symbol_at};
use crate::source::FileId;

pub(super) const FAMILIES: &str = r#"const T = 2 * Base
const Base = 250ms
const N = 20
spec S {
    inputs go, ack[1..N]
    outputs ok, data[1..N]
    initial state Idle { on go / ok -> Send[1] }
    state Send[n in 1..N] { on ack[n] / data[n] -> Send[n + 1] if n < N }
    state Hold[n in 1..2, k in 0..n] { on go / data[k + 1] -> "Send[2]" }
    state Last[n in 1..2] { on go / data[n] }
    in Send, Hold { after n * T -> Idle }
    in * { else / ok }
}
faults F for S { timeout in Send[2..N] shift -T }
suite U for F { test: go, ack[N - 19] / data[1], wait (4 * T / 2), go @ 3 * T }
"#;

fn with_cursor(piece: &str) -> String {
    marked(FAMILIES, &piece.replace('▶', ""), piece)
}

fn renamed(piece: &str, name: &str) -> Result<String, String> {
    let text = with_cursor(piece);
    let (model, offset) = compile_marked(&text);
    let edits = rename(&model, &symbol_at(&model, FileId::ROOT, offset).unwrap(), name)?;
    Ok(edited(&text.replace('▶', ""), &edits).replace("oops\n", ""))
}

#[test]
fn hover_gives_values_and_members() {
    for (piece, start) in [
        ("const ▶T", "**constant** `T` = `500ms`"),
        ("shift -▶T", "**constant** `T` = `500ms`"),
        ("ack[▶N - 19]", "**constant** `N` = `20`"),
        (
            "data[▶k",
            "**parameter** `k` of `Hold[n in 1..2, k in 0..n]`\n\n5 members: `Hold[1,0]`, `Hold[1,1]`, `Hold[2,0]`",
        ),
        ("state ▶Last", "**family of states** `Last`\n\n2 members: `Last[1]`, `Last[2]`"),
        ("on ▶ack[n]", "**family of inputs** `ack`\n\n20 members: `ack[1]`, "),
        ("-> ▶Send[1]", "**state** `Send[1]` of `S`\n\n```tfsm\nafter 500ms -> Idle\n"),
        ("spec ▶S", "**spec** `S`\n\n28 states, 21 inputs, 21 outputs"),
        ("▶ack[N - 19]", "At time **0s** the spec is in `Send[1]`.\n\nOn `ack[1]` it answers `data[1]`"),
        ("▶wait (4", "At time **1s** the spec is in `Idle`, after timing out of `Send[2]`."),
        ("▶go @", "At time **1.5s** the spec is in `Idle`."),
    ] {
        let hover = hovered_in(&with_cursor(piece));
        assert!(hover.starts_with(start), "{piece}\n{hover}");
    }
    assert!(hovered_in(&with_cursor("state ▶Send")).ends_with("`Send[11]`, …, `Send[20]`"));
}

#[test]
fn a_name_leads_to_its_constant_parameter_or_family() {
    for (from, to) in [
        ("2 * ▶Base", "const ▶Base"),
        ("if ▶n", "Send[▶n in"),
        ("0..▶n", "Hold[▶n in"),
        ("go / data[▶n]", "Last[▶n in"),
        ("after ▶n", "Send[▶n in"),
        ("\"▶Send[2]", "state ▶Send"),
        ("/ ▶data[1]", "ok, ▶data"),
    ] {
        let (model, offset) = compile_marked(&with_cursor(from));
        assert_eq!(
            definition(&model, FileId::ROOT, offset).unwrap().start as usize,
            with_cursor(to).find('▶').unwrap()
        );
    }
}

#[test]
fn parameters_that_share_a_statement_are_renamed_together() {
    let text = renamed("if ▶n", "i").unwrap();
    for part in ["Send[i in 1..N] { on ack[i]", "Hold[i in 1..2, k in 0..i]", "after i * T", "Last[n in"] {
        assert!(text.contains(part), "{text}");
    }
    assert_eq!(renamed("Last[▶n", "k").unwrap().matches("[k").count(), 3);
    assert!(renamed("if ▶n", "k").unwrap_err().starts_with("the parameter `k` is already declared"));
    assert!(renamed("if ▶n", "T").unwrap_err().starts_with("the constant `T` is already declared"));
    assert!(renamed("const ▶N", "n").unwrap_err().starts_with("the parameter `n` is already declared"));
}

#[test]
fn renaming_keeps_the_machine() {
    let machine = |text: &str| format!("{:?}", compile(text).program.faults[0].machine);
    for piece in ["const ▶T", "const ▶N", "state ▶Send", "go, ▶ack", "data[▶k"] {
        for name in ["never", "not", "min", "wait", "a b"] {
            let text = renamed(piece, name).unwrap();
            assert_eq!(compile(&text).program.suites.len(), 1, "{text}");
            assert_eq!(machine(&text), machine(FAMILIES), "{text}");
        }
    }
}

#[test]
fn completion_offers_the_values_in_reach() {
    let offered = |old, new| offered_in(FAMILIES, old, new);
    assert_eq!(offered("data[k + 1]", "data[k + ▶]"), "n k T Base N min max");
    assert_eq!(offered("if n < N", "if ▶"), "n T Base N not min max");
    assert_eq!(offered("after n * T", "after 2 * ▶"), "n k T Base N min max");
    assert_eq!(offered("k in 0..n", "k in 0..▶"), "n k T Base N min max");
    assert_eq!(offered("shift -T", "shift -▶"), "T Base N min max");
    assert_eq!(offered("in Send, Hold", "in Send, ▶"), "Idle Hold Last");
    assert_eq!(offered("const N = 20", "▶"), "import spec faults suite const");
}

#[test]
fn constants_and_parameters_have_their_colours_and_their_place_in_the_outline() {
    let model = compile(FAMILIES);
    let tokens = semantic_tokens(&model, FileId::ROOT);
    let named = |kind| {
        let of_kind = tokens.iter().filter(|token| token.kind == TokenKind::Name(kind));
        of_kind.map(|token| &FAMILIES[token.span.range()]).collect::<std::collections::BTreeSet<_>>()
    };
    assert_eq!(Vec::from_iter(named(SymbolKind::Constant)), ["Base", "N", "T"]);
    assert_eq!(Vec::from_iter(named(SymbolKind::Parameter)), ["k", "n"]);
    let outline = document_symbols(&model, FileId::ROOT);
    assert_eq!((&*outline[0].name, outline[0].detail.as_deref()), ("T", Some("2 * Base")));
    assert_eq!(outline[3].children[5].detail.as_deref(), Some("[n in 1..N]"));
}
