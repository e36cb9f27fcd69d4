//! Expands `macro_rules!`, as far as the library's own macros go: they write handles, choices and accessors.

use std::collections::HashMap;

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{ParseStream, Parser, discouraged::Speculative};

/// Each rule's pattern and body.
pub struct Macro(Vec<[Vec<Piece>; 2]>);

enum Piece {
    Token(TokenTree),
    Group(Delimiter, Vec<Piece>),
    /// The kind is empty in a body.
    Variable {
        name: String,
        kind: String,
    },
    Repeat {
        body: Vec<Piece>,
        separator: Option<TokenTree>,
    },
}

#[derive(Clone)]
enum Value {
    Tokens(TokenStream),
    Rounds(Vec<Value>),
}

type Values = HashMap<String, Value>;

impl Macro {
    pub fn new(rules: TokenStream) -> Self {
        let groups: Vec<_> = rules
            .into_iter()
            .filter_map(|token| if let TokenTree::Group(group) = token { Some(group.stream()) } else { None })
            .collect();
        Self(groups.chunks(2).map(|rule| [pieces(&rule[0], true), pieces(&rule[1], false)]).collect())
    }

    pub fn expand(&self, input: &TokenStream) -> TokenStream {
        let apply =
            |[pattern, body]: &[Vec<Piece>; 2]| Some(write(body, &read_all(pattern, input.clone()).ok()?));
        self.0.iter().find_map(apply).unwrap_or_else(|| panic!("no rule matches {input}"))
    }
}

fn pieces(tokens: &TokenStream, is_pattern: bool) -> Vec<Piece> {
    let is_count = |token: &TokenTree| ["*", "+", "?"].contains(&token.to_string().as_str());
    let (mut tokens, mut all) = (tokens.clone().into_iter().peekable(), Vec::new());
    while let Some(token) = tokens.next() {
        all.push(match token {
            TokenTree::Group(group) => Piece::Group(group.delimiter(), pieces(&group.stream(), is_pattern)),
            TokenTree::Punct(mark) if mark.as_char() == '$' => match tokens.next().unwrap() {
                TokenTree::Group(group) => {
                    let separator = tokens.next_if(|token| !is_count(token));
                    tokens.next();
                    Piece::Repeat { body: pieces(&group.stream(), is_pattern), separator }
                }
                name if name.to_string() == "crate" => Piece::Token(name),
                name => {
                    let kind = if is_pattern { tokens.nth(1).unwrap().to_string() } else { String::new() };
                    Piece::Variable { name: name.to_string(), kind }
                }
            },
            token => Piece::Token(token),
        });
    }
    all
}

fn variables(pieces: &[Piece]) -> Vec<&String> {
    let within = pieces.iter().flat_map(|piece| match piece {
        Piece::Token(_) => Vec::new(),
        Piece::Variable { name, .. } => vec![name],
        Piece::Group(_, body) | Piece::Repeat { body, .. } => variables(body),
    });
    within.collect()
}

fn read_all(pattern: &[Piece], input: TokenStream) -> syn::Result<Values> {
    (|input: ParseStream| read(pattern, input)).parse2(input)
}

fn read(pattern: &[Piece], input: ParseStream) -> syn::Result<Values> {
    let mut values = Values::new();
    for piece in pattern {
        match piece {
            Piece::Token(token) => read_token(token, input)?,
            Piece::Group(delimiter, body) => match input.parse()? {
                TokenTree::Group(group) if group.delimiter() == *delimiter => {
                    values.extend(read_all(body, group.stream())?);
                }
                _ => return Err(input.error("expected a group")),
            },
            Piece::Variable { name, kind } => {
                values.insert(name.clone(), Value::Tokens(read_fragment(kind, input)?));
            }
            Piece::Repeat { body, separator } => {
                let rounds = read_rounds(body, separator.as_ref(), input);
                for name in variables(body) {
                    let each = rounds.iter().map(|round| round[name].clone());
                    values.insert(name.clone(), Value::Rounds(each.collect()));
                }
            }
        }
    }
    Ok(values)
}

fn read_rounds(body: &[Piece], separator: Option<&TokenTree>, input: ParseStream) -> Vec<Values> {
    let mut rounds = Vec::new();
    while !input.is_empty() {
        let attempt = input.fork();
        if !rounds.is_empty() && separator.is_some_and(|separator| read_token(separator, &attempt).is_err()) {
            break;
        }
        let Ok(round) = read(body, &attempt) else { break };
        input.advance_to(&attempt);
        rounds.push(round);
    }
    rounds
}

fn read_token(token: &TokenTree, input: ParseStream) -> syn::Result<()> {
    let is_same = input.parse::<TokenTree>()?.to_string() == token.to_string();
    if is_same { Ok(()) } else { Err(input.error("expected another token")) }
}

fn read_fragment(kind: &str, input: ParseStream) -> syn::Result<TokenStream> {
    Ok(match kind {
        "expr" => input.parse::<syn::Expr>()?.into_token_stream(),
        "ident" => input.parse::<syn::Ident>()?.into_token_stream(),
        "literal" => input.parse::<syn::Lit>()?.into_token_stream(),
        "meta" => input.parse::<syn::Meta>()?.into_token_stream(),
        "path" => input.parse::<syn::Path>()?.into_token_stream(),
        "tt" => input.parse::<TokenTree>()?.into_token_stream(),
        "ty" => input.parse::<syn::Type>()?.into_token_stream(),
        "vis" => input.parse::<syn::Visibility>()?.into_token_stream(),
        _ => panic!("`read_fragment` needs a line for the kind `{kind}`"),
    })
}

fn write(body: &[Piece], values: &Values) -> TokenStream {
    let mut out = TokenStream::new();
    for piece in body {
        match piece {
            Piece::Token(token) => token.to_tokens(&mut out),
            Piece::Group(delimiter, body) => Group::new(*delimiter, write(body, values)).to_tokens(&mut out),
            Piece::Variable { name, .. } => match &values[name] {
                Value::Tokens(tokens) => tokens.to_tokens(&mut out),
                Value::Rounds(_) => panic!("${name} still repeats"),
            },
            Piece::Repeat { body, separator } => {
                for (index, round) in rounds(body, values).iter().enumerate() {
                    if index > 0 {
                        separator.to_tokens(&mut out);
                    }
                    out.extend(write(body, round));
                }
            }
        }
    }
    out
}

/// The values in each round of a repetition.
fn rounds(body: &[Piece], values: &Values) -> Vec<Values> {
    let mut rounds = Vec::new();
    for name in variables(body) {
        let Value::Rounds(each) = &values[name] else { continue };
        rounds.resize(each.len(), values.clone());
        for (round, value) in rounds.iter_mut().zip(each) {
            round.insert(name.clone(), value.clone());
        }
    }
    rounds
}
