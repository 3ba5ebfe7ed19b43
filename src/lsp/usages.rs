//! References and rename. A name is also used in the files that import its own, and those need not be open.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use gen_lsp_types::{Location, Position, Range, TextEdit, Uri};
use walkdir::{DirEntry, WalkDir};

use super::paths::{Spellings, identity};
use super::snapshot::Snapshot;
use super::workspace::Workspace;
use crate::ide::{self, Symbol};
use crate::source::{self, FileId, MAX_TEXT_BYTES};

/// The most entries that are looked at under one folder, which may be a person's whole home.
const MAX_ENTRIES: usize = 50_000;

pub(super) fn references(workspace: &Workspace, from: &Snapshot, at: Position, declaration: bool) -> Vec<Location> {
    let Some(symbol) = ide::symbol_at(&from.model, FileId::ROOT, from.offset(at)) else { return Vec::new() };
    let (mut found, mut spellings) = (BTreeSet::new(), Spellings::new(workspace.documents.open.keys()));
    for_each_program(workspace, from, &symbol, |snapshot| {
        let places = snapshot.places();
        let wanted =
            ide::references(&snapshot.model, &symbol).into_iter().filter(|it| declaration || !it.is_declaration);
        let locations = wanted.map(|reference| places.location(reference.span));
        found.extend(locations.map(|Location { uri, range }| (spellings.first(&uri), range)));
    });
    found.into_iter().map(|(uri, range)| Location { uri, range }).collect()
}

pub(super) fn prepare_rename(from: &Snapshot, at: Position) -> Result<Range, String> {
    Ok(from.places().range(ide::prepare_rename(&from.model, FileId::ROOT, from.offset(at))?))
}

/// The edits of each file, or why the name will not do.
pub(super) fn rename(
    workspace: &Workspace,
    from: &Snapshot,
    at: Position,
    name: &str,
) -> Result<Vec<(Uri, Vec<TextEdit>)>, String> {
    prepare_rename(from, at)?;
    let Some(symbol) = ide::symbol_at(&from.model, FileId::ROOT, from.offset(at)) else { return Ok(Vec::new()) };
    let (mut files, mut refusal) = (BTreeMap::<Uri, BTreeMap<Position, TextEdit>>::new(), None);
    let mut spellings = Spellings::new(workspace.documents.open.keys());
    for_each_program(workspace, from, &symbol, |snapshot| match ide::rename(&snapshot.model, &symbol, name) {
        Err(why) => refusal = Some(why),
        Ok(edits) => {
            let places = snapshot.places();
            for ide::Edit { span, text } in edits {
                let Location { uri, range } = places.location(span);
                files.entry(spellings.first(&uri)).or_default().insert(range.start, TextEdit::new(range, text));
            }
        }
    });
    refusal.map_or(Ok(files.into_iter().map(|(uri, edits)| (uri, edits.into_values().collect())).collect()), Err)
}

/// Visits the open documents, then the files with an import in the editor's folders and beside the declaration.
fn for_each_program(workspace: &Workspace, from: &Snapshot, symbol: &Symbol, mut visit: impl FnMut(&Snapshot)) {
    let documents = &workspace.documents;
    workspace.analyses.values().for_each(|analysis| visit(&analysis.snapshot));
    // The declaring file as the editor knows it, and as it really is. If it is a link, their folders differ.
    let declaring = from.paths().filter(|path| identity(path) == symbol.path).chain([symbol.path.clone()]);
    let beside = declaring.filter_map(|path| Some((path.parent()?.to_owned(), 1)));
    let folders = documents.folders.iter().map(|folder| (folder.clone(), usize::MAX)).chain(beside);
    let mut files: Vec<_> = folders.flat_map(|(folder, depth)| models_under(folder, depth)).collect();
    files.sort_by_cached_key(|path| path.is_symlink());
    let mut seen: BTreeSet<_> = documents.open.values().map(|document| document.identity.clone()).collect();
    for path in files.iter().filter(|path| seen.insert(identity(path)) && may_import(path)) {
        if let Some(uri) = documents.uri(path) {
            visit(&Snapshot::new(&uri, path, documents, workspace.abilities.encoding));
        }
    }
}

fn models_under(folder: PathBuf, depth: usize) -> impl Iterator<Item = PathBuf> {
    let is_clutter = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() > 0 && (name.starts_with('.') || name == "target" || name == "node_modules")
    };
    let entries = WalkDir::new(folder)
        .max_depth(depth)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(move |entry| !is_clutter(entry));
    let paths = entries.take(MAX_ENTRIES).flatten().map(DirEntry::into_path);
    paths.filter(|path| path.extension().is_some_and(|it| it == "tfsm"))
}

fn may_import(path: &Path) -> bool {
    let is_model = fs::metadata(path).is_ok_and(|file| file.is_file() && file.len() <= MAX_TEXT_BYTES as u64);
    is_model && fs::read(path).is_ok_and(|bytes| source::decode(&bytes).is_ok_and(|it| it.text.contains("import")))
}
