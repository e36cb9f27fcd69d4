//! Infinities and NaNs in JSON, which has no words for them. Exporters print them all the same.

use crate::load::error::{Warnings, quoted, shortened};

/// The fields that their owner cannot do without, or whose default would misread its data.
const NEEDED: &[&str] = &[
    "buffer",
    "bufferView",
    "byteLength",
    "byteOffset",
    "byteStride",
    "componentType",
    "count",
    "index",
    "indices",
    "input",
    "light",
    "mode",
    "output",
    "yfov",
    "ymag",
    "znear",
];

/// The `text` as valid JSON, if it holds such numbers.
///
/// A field that has one becomes absent, and one warning names the first. In a list, or in a field that is
/// [`NEEDED`], it becomes a string, so that whatever reads it finds the flaw.
pub(super) fn mend(text: &str, warnings: &mut Warnings) -> Option<String> {
    let (mut mended, mut copied) = (String::new(), 0);
    let (mut at, mut key, mut is_field) = (0, "", false);
    let (mut first, mut fields) = (None, 0);
    while let Some(&byte) = text.as_bytes().get(at) {
        let token = &text[at..at + token_length(&text.as_bytes()[at..])];
        if byte == b'"' {
            key = token.trim_matches('"');
        } else if is_non_finite(token) {
            mended.push_str(&text[copied..at]);
            copied = at + token.len();
            if is_field && !NEEDED.contains(&key) {
                mended.push_str("null");
                first.get_or_insert((key, token, at));
                fields += 1;
            } else {
                mended.extend(["\"", token, "\""]);
            }
        }
        is_field = byte == b':' || is_field && byte.is_ascii_whitespace();
        at += token.len();
    }
    if let Some((key, word, at)) = first {
        let (key, line) = (quoted(key), 1 + text[..at].matches('\n').count());
        let more = if fields > 1 { format!(", the first of {fields} such values") } else { String::new() };
        warnings.add(format!(
            "{key} on line {line} is skipped{more}: {} is not a finite number",
            shortened(word)
        ));
    }
    (copied > 0).then(|| mended + &text[copied..])
}

/// The length of the string, the bare word or the one mark that `rest` starts with.
fn token_length(rest: &[u8]) -> usize {
    if rest[0] != b'"' {
        let ends_word = |byte: &u8| byte.is_ascii_whitespace() || b"\",:[]{}".contains(byte);
        return rest.iter().position(ends_word).unwrap_or(rest.len()).max(1);
    }
    let mut at = 1;
    while at < rest.len() && rest[at] != b'"' {
        at += if rest[at] == b'\\' { 2 } else { 1 };
    }
    rest.len().min(at + 1)
}

/// Such as `inf`, `-Infinity`, `NaN` or `1e999`, and C's `-nan(ind)` or `1.#INF`.
fn is_non_finite(word: &str) -> bool {
    let bare = word.split_once('(').map_or(word, |(bare, _)| bare);
    word.contains(".#") || bare.parse().is_ok_and(|number: f64| !number.is_finite())
}
