//! One spelling for types and signatures, whatever the imports and the parameters' names.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{FnArg, Signature};

/// Each path is cut to its last segment.
pub fn spell(tokens: impl ToTokens) -> String {
    let mut words: Vec<String> = Vec::new();
    for word in words_of(tokens.into_token_stream()) {
        let is_module = |name: &str| name.starts_with(char::is_lowercase);
        if word == ":" && matches!(&words[..], [.., name, colon] if colon == ":" && is_module(name)) {
            words.truncate(words.len() - 2);
            continue;
        }
        if [")", ">", "}"].contains(&word.as_str()) {
            words.pop_if(|last| last == ",");
        }
        words.push(word);
    }
    let mut text = String::new();
    for word in words {
        let is_letter = |letter: char| letter.is_alphanumeric() || letter == '_';
        if text.ends_with(is_letter) && word.starts_with(is_letter) || text.ends_with([',', ';', ':']) {
            text.push(' ');
        }
        text += &word;
    }
    text.replace(": : ", "::").replace("->", " -> ").replace('+', " + ").replace('=', " = ")
}

/// As a function pointer's type, with its generics.
pub fn signature(signature: &Signature) -> String {
    let Signature { constness, asyncness, generics, output, .. } = signature;
    let inputs = signature.inputs.iter().map(|input| match input {
        FnArg::Receiver(receiver) if receiver.reference.is_some() => receiver.to_token_stream(),
        FnArg::Receiver(_) => quote!(self),
        FnArg::Typed(parameter) => parameter.ty.to_token_stream(),
    });
    spell(quote!(#constness #asyncness fn #generics (#(#inputs),*) #output)) + &where_clause(generics)
}

pub fn where_clause(generics: &syn::Generics) -> String {
    generics
        .where_clause
        .as_ref()
        .map_or(String::new(), |clause| format!(" {}", spell(clause).trim_end_matches(',')))
}

pub fn words_of(tokens: TokenStream) -> Vec<String> {
    let words = tokens.into_iter().flat_map(|token| {
        let TokenTree::Group(group) = token else { return vec![token.to_string()] };
        let [open, close] = match group.delimiter() {
            Delimiter::Parenthesis => ["(", ")"],
            Delimiter::Bracket => ["[", "]"],
            Delimiter::Brace => ["{", "}"],
            Delimiter::None => return words_of(group.stream()),
        };
        [vec![open.into()], words_of(group.stream()), vec![close.into()]].concat()
    });
    words.collect()
}
