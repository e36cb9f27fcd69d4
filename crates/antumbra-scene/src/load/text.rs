//! Text in the encodings that editors save.

use std::borrow::Cow;

use encoding_rs::{
    BIG5, EUC_KR, GBK, IBM866, MACINTOSH, SHIFT_JIS, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1251,
    WINDOWS_1252, WINDOWS_1253, WINDOWS_1254,
};

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
///
/// Anything else is read as Windows-1252, which keeps every byte. Keywords and numbers are ASCII in every code
/// page, so the choice matters only in the names of files, where [`other_readings`] lets the disk decide.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [1..=255, 0, 0, 0, 1..=255, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=255, 0, 0, 0, 1..=255, ..] => utf32(bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [1..=255, 0, 1..=255, 0, ..] => UTF_16LE.decode_without_bom_handling(bytes).0,
        [0xFE, 0xFF, ..] | [0, 1..=255, 0, 1..=255, ..] => UTF_16BE.decode_without_bom_handling(bytes).0,
        _ => {
            let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
            str::from_utf8(bytes)
                .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::from)
        }
    };
    match text {
        Cow::Borrowed(text) => text.trim_matches(is_padding).into(),
        Cow::Owned(text) => text.trim_matches(is_padding).to_owned().into(),
    }
}

/// A byte-order mark, or what old tools end a file with.
fn is_padding(c: char) -> bool {
    matches!(c, '\u{FEFF}' | '\0' | '\x1A')
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Cow<'static, str> {
    let character = |&bytes| char::from_u32(unit(bytes)).unwrap_or(char::REPLACEMENT_CHARACTER);
    bytes.as_chunks().0.iter().map(character).collect()
}

/// What `name` says if [`decode`] took it for Windows-1252 and it was written in another encoding.
pub(super) fn other_readings(name: &str) -> Vec<String> {
    let (bytes, _, unmappable) = WINDOWS_1252.encode(name);
    if unmappable || name.is_ascii() {
        return Vec::new();
    }
    let european =
        [encoding_rs::UTF_8, WINDOWS_1250, WINDOWS_1251, WINDOWS_1253, WINDOWS_1254, IBM866, MACINTOSH];
    (european.iter().chain(&[SHIFT_JIS, GBK, BIG5, EUC_KR]))
        .filter_map(|page| page.decode_without_bom_handling_and_without_replacement(&bytes))
        .map(Cow::into_owned)
        .collect()
}
