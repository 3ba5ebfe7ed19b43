//! A crate's modules, the paths that each one mentions, and where those lead.
//!
//! This reads tokens and not a syntax tree, so that it sees the paths in the arguments of macros too.

use std::collections::BTreeMap;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::graph::Graph;

/// `a::b::c`. That of a module starts at the crate's root.
type Path = Vec<String>;
/// Gives the text of a file under `src/`.
type Files<'a> = &'a dyn Fn(&str) -> Option<String>;

#[derive(Default)]
struct Module {
    file: String,
    /// What each name from a `use` stands for.
    aliases: BTreeMap<String, Path>,
    /// Each path as it is written, and whether it is in a `pub use`.
    mentions: Vec<(Path, bool)>,
}

#[derive(Default)]
pub struct Crate(BTreeMap<Path, Module>);

impl Crate {
    pub fn read(files: Files) -> Self {
        let mut all = Self::default();
        all.file(&[], files);
        all
    }

    fn file(&mut self, module: &[String], files: Files) {
        let stem = if module.is_empty() { "lib".to_owned() } else { module.join("/") };
        let mut names = [format!("{stem}.rs"), format!("{stem}/mod.rs")].into_iter();
        let (file, text) = names.find_map(|name| files(&name).map(|text| (name, text))).expect(&stem);
        self.0.insert(module.to_vec(), Module { file, ..Module::default() });
        self.scan(module, text.parse().unwrap(), files);
    }

    fn scan(&mut self, module: &[String], stream: TokenStream, files: Files) {
        let tokens: Vec<_> = stream.into_iter().collect();
        let (mut rest, mut is_public) = (&tokens[..], false);
        while let Some(first) = rest.first() {
            let own = self.0.get_mut(module).unwrap();
            let length = match rest {
                [_, TokenTree::Group(attribute), item @ ..] if is(first, "#") && is_for_tests(attribute.stream()) => {
                    2 + item_length(item)
                }
                [_, name, body, ..] if is(first, "mod") => {
                    let child = [module, &[name.to_string()]].concat();
                    if let TokenTree::Group(body) = body {
                        let file = own.file.clone();
                        self.0.insert(child.clone(), Module { file, ..Module::default() });
                        self.scan(&child, body.stream(), files);
                    } else {
                        self.file(&child, files);
                    }
                    3
                }
                [_, next, ..] if is(first, "use") && !is(next, "<") => {
                    let end = rest.iter().position(|token| is(token, ";")).unwrap();
                    own.use_tree(&[], &rest[1..end], is_public);
                    end
                }
                [TokenTree::Group(group), ..] => {
                    self.scan(module, group.stream(), files);
                    1
                }
                _ => {
                    let (path, length) = path(rest);
                    own.mentions.extend((path.len() > 1).then_some((path, false)));
                    length.max(1)
                }
            };
            is_public = is(first, "pub") || (is_public && is_group(first, Delimiter::Parenthesis));
            rest = &rest[length..];
        }
    }

    /// The module that a path leads to, and whether it goes on to an item there. `None` if it leaves the crate.
    fn resolve(&self, from: &[String], path: &[String]) -> Option<(Path, bool)> {
        let mut at = from.to_vec();
        for (index, name) in path.iter().enumerate() {
            let child = [&at[..], std::slice::from_ref(name)].concat();
            match (name.as_str(), self.0[&at].aliases.get(name)) {
                ("crate", _) => at.clear(),
                ("super", _) => at.truncate(at.len() - 1),
                ("self", _) => {}
                // A function may share its name with the module that it is re-exported from.
                (_, alias) if self.0.contains_key(&child) && (alias.is_none() || index + 1 < path.len()) => at = child,
                (_, Some(alias)) if alias[0] == *name && !self.0.contains_key(&child) => return None,
                (_, Some(alias)) => match self.resolve(&at, alias)? {
                    (module, false) => at = module,
                    item => return Some(item),
                },
                _ => return (index > 0).then_some((at, true)),
            }
        }
        Some((at, false))
    }

    pub fn imports(&self) -> Graph {
        Graph::new(self.0.iter().flat_map(|(name, module)| {
            module.mentions.iter().filter_map(move |(path, is_public)| {
                let (target, is_item) = self.resolve(name, path)?;
                let is_own_re_export = *is_public && target.starts_with(name);
                (is_item && !is_own_re_export).then(|| (module.file.as_str(), self.0[&target].file.as_str()))
            })
        }))
    }
}

impl Module {
    fn use_tree(&mut self, prefix: &[String], tokens: &[TokenTree], is_public: bool) {
        let (own, length) = path(tokens);
        let mut path = [prefix, &own].concat();
        path.pop_if(|last| last == "self");
        match &tokens[length..] {
            [.., TokenTree::Group(group)] => {
                let inner: Vec<_> = group.stream().into_iter().collect();
                let trees = inner.split(|token| is(token, ",")).filter(|tree| !tree.is_empty());
                return trees.for_each(|tree| self.use_tree(&path, tree, is_public));
            }
            [.., last] if is(last, "*") => path.push("*".to_owned()),
            [.., name] => _ = self.aliases.insert(name.to_string(), path.clone()),
            [] => _ = self.aliases.insert(path[path.len() - 1].clone(), path.clone()),
        }
        self.mentions.push((path, is_public));
    }
}

fn is(token: &TokenTree, text: &str) -> bool {
    !matches!(token, TokenTree::Group(_)) && token.to_string() == text
}

fn is_group(token: &TokenTree, delimiter: Delimiter) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == delimiter)
}

fn is_for_tests(attribute: TokenStream) -> bool {
    let text = attribute.to_string().replace(' ', "");
    text == "cfg(test)" || text.starts_with("cfg(all(test,")
}

/// The path that starts the tokens, and how many of them it takes.
fn path(tokens: &[TokenTree]) -> (Path, usize) {
    let (mut names, mut length) = (Vec::new(), 0);
    for part in tokens.chunks(3) {
        let TokenTree::Ident(name) = &part[0] else { break };
        length = 3 * names.len() + 1;
        names.push(name.to_string());
        if !matches!(part, [_, first, second] if is(first, ":") && is(second, ":")) {
            break;
        }
    }
    (names, length)
}

/// How many tokens the item, statement or field at the start takes.
fn item_length(tokens: &[TokenTree]) -> usize {
    let mut may_be_field = true;
    let end = tokens.iter().position(|token| {
        may_be_field &= !["fn", "impl", "struct", "enum", "type", "const", "let"].iter().any(|word| is(token, word));
        is(token, ";") || is_group(token, Delimiter::Brace) || (may_be_field && is(token, ","))
    });
    end.map_or(tokens.len(), |end| end + 1)
}
