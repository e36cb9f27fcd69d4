//! The binary container: a header, a chunk of JSON, and perhaps a chunk of data.

use crate::load::error::{Result, bail};

/// The JSON of a GLB file, and its data if it has any.
pub(in crate::load) fn split_glb(file: &[u8]) -> Result<(&[u8], Option<&[u8]>)> {
    let (Some(version), Some(length)) = (word(file, 4), word(file, 8)) else {
        bail!("the file is cut short inside its header; copy or export it again");
    };
    if version != 2 {
        bail!("it is GLB version {version}; convert it to glTF 2.0");
    }

    // The chunks have lengths of their own, so a wrong total matters only where one of them is missing.
    let (mut json, mut binary) = (None, None);
    let (mut rest, mut overrun) = (&file[12..], None);
    while let (Some(length), Some(kind)) = (word(rest, 0), rest.get(4..8)) {
        let Some((chunk, after)) = rest[8..].split_at_checked(length) else {
            overrun = Some(length).filter(|_| matches!(kind, b"JSON" | b"BIN\0"));
            break;
        };
        match kind {
            b"JSON" => json = json.or(Some(chunk)),
            b"BIN\0" => binary = binary.or(Some(chunk)),
            _ => {}
        }
        rest = after;
    }
    if binary.is_none() && length > file.len() {
        bail!("the file is cut short: it has {} of its {length} bytes; copy or export it again", file.len());
    } else if let (None, Some(length)) = (binary, overrun) {
        bail!("a chunk of {length} bytes runs past the end of the file; copy or export it again");
    }
    let Some(json) = json else { bail!("the GLB has no JSON chunk") };
    Ok((json, binary))
}

fn word(bytes: &[u8], offset: usize) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.get(offset..)?.first_chunk()?) as usize)
}
