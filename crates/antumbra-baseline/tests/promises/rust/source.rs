//! A crate's items with its macros expanded, and what each path in it names.

use std::{
    collections::{HashMap, HashSet},
    fs,
    path::Path,
};

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Attribute, ImplItem, Item, UseTree, Visibility};

use super::macros::Macro;

/// The segments of a path. Once resolved, they lead from the crate's root to a definition.
pub type Segments = Vec<String>;

#[derive(Default)]
pub struct Source {
    /// Each with its module. Modules, imports, macros and what only tests compile are left out.
    pub items: Vec<(Segments, Item)>,
    pub names: Vec<Name>,
    definitions: HashSet<Segments>,
    macros: HashMap<String, Macro>,
}

/// What a module defines or imports.
pub struct Name {
    pub module: Segments,
    /// `*` for a glob.
    pub name: String,
    /// From the module.
    pub path: Segments,
    pub is_public: bool,
}

impl Source {
    pub fn read(folder: &Path) -> Self {
        let mut source = Self::default();
        source.add_all(folder, &[], parse_file(&folder.join("lib.rs")));
        source
    }

    /// A crate of one file.
    pub fn parse(text: &str) -> Self {
        let mut source = Self::default();
        source.add_all(Path::new(""), &[], syn::parse_file(text).unwrap().items);
        source
    }

    /// The definition that `path` names in `module`, if it is this crate's.
    pub fn resolve(&self, module: &[String], path: &[String]) -> Option<Segments> {
        path.iter().try_fold(module.to_vec(), |at, segment| match segment.as_str() {
            "crate" => Some(Vec::new()),
            "self" => Some(at),
            "super" => Some(at.split_last()?.1.to_vec()),
            name => self.find(&at, name),
        })
    }

    fn find(&self, module: &[String], name: &str) -> Option<Segments> {
        let own = joined(module, name);
        if self.definitions.contains(&own) {
            return Some(own);
        }
        let imports = || self.names.iter().filter(|import| import.module == module);
        if let Some(import) = imports().find(|import| import.name == name && import.path[0] != name) {
            return self.resolve(module, &import.path);
        }
        imports()
            .filter(|import| import.name == "*" && ["crate", "super"].contains(&import.path[0].as_str()))
            .find_map(|glob| self.find(&self.resolve(module, &glob.path)?, name))
    }

    fn add_all(&mut self, root: &Path, module: &[String], items: Vec<Item>) {
        for item in items.into_iter().filter(|item| !is_for_tests(item)) {
            if let Some((name, visibility)) = defined_by(&item) {
                let (name, is_public) = (name.to_string(), is_public(visibility));
                self.definitions.insert(joined(module, &name));
                self.names.push(Name { module: module.into(), path: vec![name.clone()], name, is_public });
            }
            self.add(root, module, item);
        }
    }

    fn add(&mut self, root: &Path, module: &[String], item: Item) {
        match item {
            Item::Mod(inner) => {
                let module = joined(module, &inner.ident);
                let stem = root.join(module.join("/"));
                let file = if stem.join("mod.rs").exists() {
                    stem.join("mod.rs")
                } else {
                    stem.with_extension("rs")
                };
                self.add_all(
                    root,
                    &module,
                    inner.content.map_or_else(|| parse_file(&file), |(_, items)| items),
                );
            }
            Item::Use(import) => {
                for (name, path) in leaves(&import.tree, &[]) {
                    self.names.push(Name {
                        module: module.into(),
                        name,
                        path,
                        is_public: is_public(&import.vis),
                    });
                }
            }
            Item::Macro(syn::ItemMacro { ident: Some(name), mac, .. }) => {
                self.macros.insert(name.to_string(), Macro::new(mac.tokens));
            }
            Item::Macro(call) => {
                let file: syn::File = syn::parse2(self.expand(&call.mac)).unwrap();
                self.add_all(root, module, file.items);
            }
            Item::Impl(mut block) => {
                for member in
                    std::mem::take(&mut block.items).into_iter().filter(|member| !is_for_tests(member))
                {
                    if let ImplItem::Macro(call) = member {
                        let members = self.expand(&call.mac);
                        block
                            .items
                            .extend(syn::parse2::<syn::ItemImpl>(quote!(impl T { #members })).unwrap().items);
                    } else {
                        block.items.push(member);
                    }
                }
                self.items.push((module.into(), block.into()));
            }
            item => self.items.push((module.into(), item)),
        }
    }

    /// Another crate's macro is taken to write nothing public, unless its input says `pub`.
    fn expand(&self, call: &syn::Macro) -> TokenStream {
        let name = call.path.segments.last().unwrap().ident.to_string();
        if let Some(own) = self.macros.get(&name) {
            return own.expand(&call.tokens);
        }
        let says_pub = call.tokens.to_string().replace("pub (", "").contains("pub ");
        assert!(!says_pub, "`{name}!` may write something public, and cannot be expanded here");
        TokenStream::new()
    }
}

pub fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

pub fn joined(path: &[String], last: impl ToString) -> Segments {
    [path, &[last.to_string()]].concat()
}

pub fn defined_by(item: &Item) -> Option<(&syn::Ident, &Visibility)> {
    Some(match item {
        Item::Const(item) => (&item.ident, &item.vis),
        Item::Enum(item) => (&item.ident, &item.vis),
        Item::Fn(item) => (&item.sig.ident, &item.vis),
        Item::Mod(item) => (&item.ident, &item.vis),
        Item::Static(item) => (&item.ident, &item.vis),
        Item::Struct(item) => (&item.ident, &item.vis),
        Item::Trait(item) => (&item.ident, &item.vis),
        Item::Type(item) => (&item.ident, &item.vis),
        _ => return None,
    })
}

fn parse_file(path: &Path) -> Vec<Item> {
    let text = fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    syn::parse_file(&text).unwrap_or_else(|error| panic!("{}: {error}", path.display())).items
}

fn is_for_tests(item: &impl ToTokens) -> bool {
    let attributes = |input: syn::parse::ParseStream| {
        let attributes = Attribute::parse_outer(input)?;
        input.parse::<TokenStream>().map(|_| attributes)
    };
    let attributes = syn::parse::Parser::parse2(attributes, item.to_token_stream()).unwrap();
    attributes.iter().any(|attribute| attribute.meta.to_token_stream().to_string() == "cfg (test)")
}

/// Each name that a `use` brings in, with its path.
fn leaves(tree: &UseTree, start: &[String]) -> Vec<(String, Segments)> {
    match tree {
        UseTree::Path(path) => leaves(&path.tree, &joined(start, &path.ident)),
        UseTree::Name(leaf) if leaf.ident == "self" => vec![(start.last().unwrap().clone(), start.into())],
        UseTree::Name(leaf) => vec![(leaf.ident.to_string(), joined(start, &leaf.ident))],
        UseTree::Rename(leaf) => vec![(leaf.rename.to_string(), joined(start, &leaf.ident))],
        UseTree::Glob(_) => vec![("*".into(), start.into())],
        UseTree::Group(group) => group.items.iter().flat_map(|tree| leaves(tree, start)).collect(),
    }
}
