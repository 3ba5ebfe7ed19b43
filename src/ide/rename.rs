//! A new name for a symbol, written in every place so that the files mean what they meant.

use std::borrow::Cow;

use super::index::{Declaration, Index};
use super::references::Symbol;
use super::sketched::Sketched;
use crate::diagnostic::printable;
use crate::report::quoted;
use crate::source::{FileId, Span};
use crate::syntax::role::SymbolKind;
use crate::syntax::scan::{self, Shape};
use crate::syntax::{literal, print};

pub(crate) struct Edit {
    pub span: Span,
    pub text: String,
}

/// The name here as it is written, or a message on why nothing here can be renamed.
pub(crate) fn prepare_rename(model: &Sketched, file: FileId, offset: usize) -> Result<Span, String> {
    let index = Index::new(model);
    match index.name_at(file, offset) {
        Some((span, Some(_))) => Ok(span),
        Some((span, None)) => Err(format!("{} is not declared; declare it first", quoted(&index.name(span)))),
        None => Err("there is no name here to rename".into()),
    }
}

/// The edits in all the program's files (none if it lacks the symbol), or a message on why the name will not do.
pub(crate) fn rename(model: &Sketched, symbol: &Symbol, new_name: &str) -> Result<Vec<Edit>, String> {
    let name = meant(new_name.trim())?;
    let index = Index::new(model);
    let Some(declaration) = symbol.declaration(&index) else { return Ok(Vec::new()) };
    if let Some(other) = clash(&index, declaration, &name) {
        let path = &model.program.sources[other.span.file].path;
        let file = printable(&path.file_name().unwrap_or_default().to_string_lossy());
        let (noun, line) = (other.kind.noun(), model.program.sources.line_column(other.span).0);
        return Err(format!(
            "the {noun} {} is already declared, on line {line} of {file}; choose another name",
            quoted(&name)
        ));
    }
    let old = index.name(declaration.span);
    let edit = |span: Span| {
        // A string may name a member of the family.
        let indexes = index.name(span).strip_prefix(&*old).unwrap_or_default().to_owned();
        // Where a value belongs, these two may be read as keywords.
        let written = match is_value(declaration) && matches!(&*name, "never" | "not") {
            true => format!("\"{name}\""),
            false => print::name(&format!("{name}{indexes}")).into(),
        };
        Edit { span, text: set_apart(&written, span, &model.program.sources[span.file].text) }
    };
    Ok(index.mentions(declaration).into_iter().map(edit).collect())
}

/// The name that was typed, with or without quotes.
fn meant(typed: &str) -> Result<Cow<'_, str>, String> {
    let first = scan::token(typed, 0);
    match first.shape {
        Shape::End => Err("the new name is empty".into()),
        Shape::Symbol('"') => Err("the new name lacks its closing `\"`".into()),
        Shape::String if first.text == typed => Ok(literal::name(typed)),
        _ => Ok(typed.into()),
    }
}

/// Another declaration of this name, such that some block sees both.
fn clash(index: &Index, renamed: Declaration, name: &str) -> Option<Declaration> {
    let sees = |a: Declaration, b: Declaration| index.scopes(a.item).any(|scope| scope == b.item);
    let tied = index.tied_to(renamed);
    let is_beside = |other: Declaration| {
        let family = index.statement_at(other.span.file, other.span.start as usize);
        family.is_some_and(|family| family.words.iter().any(|word| tied.contains(&word.span)))
    };
    let namesakes = index.declarations.iter().filter(|other| index.name(other.span) == name);
    namesakes.copied().filter(|_| index.name(renamed.span) != name).find(|&other| match (other.kind, renamed.kind) {
        (SymbolKind::Parameter, SymbolKind::Parameter) => is_beside(other),
        // A parameter would hide the constant.
        _ if is_value(other) && is_value(renamed) => true,
        (a, b) => a == b && (a.is_item() || sees(other, renamed) || sees(renamed, other)),
    })
}

fn is_value(declaration: Declaration) -> bool {
    matches!(declaration.kind, SymbolKind::Constant | SymbolKind::Parameter)
}

/// A name with a space on each side where the old one's quote alone kept it from a word, as in `on"a"`.
fn set_apart(name: &str, old: Span, text: &str) -> String {
    let gap = |neighbour: Option<char>| if neighbour.is_some_and(char::is_alphanumeric) { " " } else { "" };
    let (before, after) = (&text[..old.start as usize], &text[old.end as usize..]);
    format!("{}{name}{}", gap(before.chars().next_back()), gap(after.chars().next()))
}
