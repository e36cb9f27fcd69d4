//! A line for each thing in a crate that a user can name. Each starts with that name, so that they sort by it.

use std::collections::HashMap;

use quote::{ToTokens, quote};
use syn::{Attribute, Fields, ImplItem, Item, Token, TraitItem, punctuated::Punctuated};

use super::{
    source::{Segments, Source, defined_by, is_public, joined},
    spelling::{signature, spell, where_clause, words_of},
};

pub fn entries(source: &Source) -> Vec<String> {
    let mut api = Api { source, exports: HashMap::new(), entries: Vec::new() };
    api.export(&[], "");
    for (module, item) in &source.items {
        if let Item::Impl(block) = item {
            api.entries.extend(api.implementation(module, block));
        } else if let Some(name) =
            defined_by(item).and_then(|(name, _)| api.exports.get(&joined(module, name)))
        {
            api.entries.extend(definition(name, item));
        }
    }
    api.entries
}

struct Api<'a> {
    source: &'a Source,
    /// The public path of each definition that has one.
    exports: HashMap<Segments, String>,
    entries: Vec<String>,
}

impl Api<'_> {
    fn export(&mut self, module: &[String], prefix: &str) {
        for name in self.source.names.iter().filter(|name| name.is_public && name.module == module) {
            assert_ne!(name.name, "*", "name each export of {:?}", name.path);
            let public_path = format!("{prefix}{}", name.name);
            let Some(definition) = self.source.resolve(module, &name.path) else {
                self.entries.push(format!("{public_path}: use {}", name.path.join("::")));
                continue;
            };
            self.export(&definition, &format!("{public_path}::"));
            if let Some(other) = self.exports.insert(definition, public_path.clone()) {
                self.entries.push(format!("{other}: use {public_path}"));
            }
        }
    }

    fn implementation(&self, module: &[String], block: &syn::ItemImpl) -> Vec<String> {
        let (generics, bounds, own_type) =
            (spell(&block.generics), where_clause(&block.generics), spell(&block.self_ty));
        let members = block.items.iter();
        let Some((_, implemented, _)) = &block.trait_ else {
            if self.own_names(module, &block.self_ty) != [true] {
                return Vec::new();
            }
            let members = members.filter_map(|member| match member {
                ImplItem::Fn(member) if is_public(&member.vis) => {
                    Some((&member.sig.ident, signature(&member.sig)))
                }
                ImplItem::Const(member) if is_public(&member.vis) => {
                    Some((&member.ident, format!("const {}", spell(&member.ty))))
                }
                _ => None,
            });
            let has_bounds = generics.contains(':') || !bounds.is_empty();
            let condition = if has_bounds { format!(", in impl{generics}{bounds}") } else { String::new() };
            let line = |(name, kind): (_, String)| {
                format!("{own_type}::{name}: {}{condition}", kind.replace("Self", &own_type))
            };
            return members.map(line).collect();
        };
        let named = [self.own_names(module, implemented), self.own_names(module, &block.self_ty)].concat();
        if named.is_empty() || named.contains(&false) {
            return Vec::new();
        }
        let types = members.filter_map(|member| match member {
            ImplItem::Type(member) => Some(format!(", {} = {}", member.ident, spell(&member.ty))),
            _ => None,
        });
        vec![format!("{own_type}: impl{generics} {}{bounds}{}", spell(implemented), String::from_iter(types))]
    }

    /// For each path in `tokens` that names something of this crate's, whether that is exported.
    fn own_names(&self, module: &[String], tokens: impl ToTokens) -> Vec<bool> {
        let text = words_of(tokens.into_token_stream()).join(" ").replace(" : : ", "::");
        let resolve =
            |path: &str| self.source.resolve(module, &Vec::from_iter(path.split("::").map(String::from)));
        text.split(' ').filter_map(resolve).map(|definition| self.exports.contains_key(&definition)).collect()
    }
}

/// A user may write out all the fields or variants of a type that cannot grow, so one more would break the promise.
fn definition(name: &str, item: &Item) -> Vec<String> {
    match item {
        Item::Struct(item) => {
            let fields =
                item.fields.iter().zip(item.fields.members()).filter(|(field, _)| is_public(&field.vis));
            let fields: Vec<_> = fields.map(|(field, member)| (spell(member), spell(&field.ty))).collect();
            let can_grow = is_non_exhaustive(&item.attrs) || fields.len() < item.fields.len();
            let extent = extent(can_grow, fields.iter().map(|(field, _)| field.clone()));
            let mut lines = vec![format!("{name}{}: struct{extent}", spell(&item.generics))];
            lines.extend(fields.iter().map(|(field, kind)| format!("{name}.{field}: {kind}")));
            [lines, derived(name, &item.generics, &item.attrs)].concat()
        }
        Item::Enum(item) => {
            let variants = item.variants.iter();
            let extent =
                extent(is_non_exhaustive(&item.attrs), variants.clone().map(|each| each.ident.to_string()));
            let mut lines = vec![format!("{name}{}: enum{extent}", spell(&item.generics))];
            lines.extend(variants.map(|each| format!("{name}::{}", variant(each))));
            [lines, derived(name, &item.generics, &item.attrs)].concat()
        }
        Item::Trait(item) => {
            let syn::ItemTrait { generics, colon_token, supertraits, .. } = item;
            let required = item.items.iter().filter_map(|member| match member {
                TraitItem::Fn(member) if member.default.is_none() => {
                    Some(format!(", needs {}", member.sig.ident))
                }
                _ => None,
            });
            let head =
                spell(quote!(trait #generics #colon_token #supertraits)) + &String::from_iter(required);
            let members = item.items.iter().map(|member| match member {
                TraitItem::Fn(member) => format!("{name}::{}: {}", member.sig.ident, signature(&member.sig)),
                TraitItem::Const(member) => format!("{name}::{}: const {}", member.ident, spell(&member.ty)),
                TraitItem::Type(member) => {
                    format!("{name}::{}: type {}", member.ident, spell(&member.bounds))
                }
                _ => panic!("{name} has a member that cannot be listed"),
            });
            members.chain([format!("{name}: {head}")]).collect()
        }
        Item::Fn(item) => vec![format!("{name}: {}", signature(&item.sig))],
        Item::Const(item) => vec![format!("{name}: const {}", spell(&item.ty))],
        Item::Static(item) => vec![format!("{name}: static {}", spell(&item.ty))],
        Item::Type(item) => vec![format!("{name}{}: type {}", spell(&item.generics), spell(&item.ty))],
        _ => panic!("{name} is of a kind that cannot be listed"),
    }
}

fn extent(can_grow: bool, members: impl Iterator<Item = String>) -> String {
    if can_grow { ", may grow".into() } else { format!(" of just {}", Vec::from_iter(members).join(", ")) }
}

fn variant(variant: &syn::Variant) -> String {
    let (name, types) = (&variant.ident, variant.fields.iter().map(|field| &field.ty));
    let names = variant.fields.members();
    let rest = is_non_exhaustive(&variant.attrs).then(|| quote!(, ..));
    spell(match variant.fields {
        Fields::Unit => quote!(#name #rest),
        Fields::Unnamed(_) => quote!(#name(#(#types),* #rest)),
        Fields::Named(_) => quote!(#name { #(#names: #types),* #rest }),
    })
}

fn is_non_exhaustive(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|attribute| attribute.path().is_ident("non_exhaustive"))
}

/// As if each were implemented by hand.
fn derived(name: &str, generics: &syn::Generics, attributes: &[Attribute]) -> Vec<String> {
    let [parameters, arguments] = [spell(generics), spell(generics.split_for_impl().1)];
    let lists = attributes.iter().filter(|attribute| attribute.path().is_ident("derive"));
    lists
        .flat_map(|list| list.parse_args_with(Punctuated::<syn::Path, Token![,]>::parse_terminated).unwrap())
        .map(|derived| format!("{name}{arguments}: impl{parameters} {}", spell(derived)))
        .collect()
}
