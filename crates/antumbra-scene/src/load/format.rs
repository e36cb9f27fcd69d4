//! Tells a file's format from its content.

use std::borrow::Cow;

use super::error::{Result, bail};
use super::text;

/// A scene file that can be read.
pub(super) enum Format<'a> {
    Glb,
    Gltf(Cow<'a, str>),
    Obj(Cow<'a, str>),
}

const CONVERT: &str = "export the scene as glTF, GLB or OBJ";

/// The files that people try in place of a scene: how each starts, what it is, and the way out.
const OTHERS: &[(&[u8], &str, &str)] = &[
    (b"Kaydara FBX", "an FBX file", CONVERT),
    (b"; FBX", "an FBX file", CONVERT),
    (b"BLENDER", "a Blender file", CONVERT),
    (b"PXR-USDC", "a USD file", CONVERT),
    (b"#usda", "a USD file", CONVERT),
    (b"ply", "a PLY file", CONVERT),
    (b"solid", "an STL file", CONVERT),
    (b"DRACO", "a bare Draco stream", CONVERT),
    (b"<?xml", "XML", CONVERT),
    (b"PK\x03\x04", "a ZIP archive", "unpack it"),
    (b"\x1F\x8B", "compressed with gzip", "unpack it"),
    (b"<!doctype html", "a web page", "download the raw file"),
    (b"<html", "a web page", "download the raw file"),
];

impl<'a> Format<'a> {
    pub fn of(bytes: &'a [u8]) -> Result<Self> {
        if bytes.starts_with(b"glTF") {
            return Ok(Self::Glb);
        }
        refuse_others(bytes)?;
        let text = text::decode(bytes);
        refuse_others(text.as_bytes())?;
        match text.trim_start().chars().next() {
            None => bail!("the file is blank"),
            Some('{') => Ok(Self::Gltf(text)),
            _ if text.chars().take(1024).any(|c| c == '\0') => bail!("its format is unknown; {CONVERT}"),
            _ => Ok(Self::Obj(text)),
        }
    }
}

fn refuse_others(bytes: &[u8]) -> Result<()> {
    let start = bytes.trim_ascii_start();
    for (signature, what, way_out) in OTHERS {
        if start.get(..signature.len()).is_some_and(|start| start.eq_ignore_ascii_case(signature)) {
            bail!("it is {what}; {way_out}");
        }
    }
    Ok(())
}
