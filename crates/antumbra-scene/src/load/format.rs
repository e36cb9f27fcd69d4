//! Tells a file's format from its content.

use std::borrow::Cow;

use super::error::{Result, bail};
use super::{stl, text};

/// A scene file that can be read.
pub(super) enum Format<'a> {
    Glb,
    Gltf(Cow<'a, str>),
    Obj(Cow<'a, str>),
    BinaryStl,
    TextStl(Cow<'a, str>),
    /// The whole file, in UTF-8 if it was text in a wider encoding.
    Ply(Cow<'a, [u8]>),
}

const CONVERT: &str = "export the scene as glTF, GLB, OBJ, STL or PLY";
const MESH: &str = "reconstruct a mesh from it first";

/// The files that people try in place of a scene: how each starts, what it is, and the way out.
const OTHERS: &[(&[u8], &str, &str)] = &[
    (b"Kaydara FBX", "an FBX file", CONVERT),
    (b"; FBX", "an FBX file", CONVERT),
    (b"BLENDER", "a Blender file", CONVERT),
    (b"PXR-USDC", "a USD file", CONVERT),
    (b"#usda", "a USD file", CONVERT),
    (b"ISO-10303-21", "a STEP file, which holds no triangles", CONVERT),
    (b"LASF", "a LAS point cloud", MESH),
    (b"ASTM-E57", "an E57 point cloud", MESH),
    (b"# .PCD", "a PCD point cloud", MESH),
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
        let unmarked = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
        if is_ply(unmarked) {
            return Ok(Self::Ply(unmarked.into()));
        } else if stl::is_binary(bytes) {
            return Ok(Self::BinaryStl);
        }
        refuse_others(bytes)?;
        let text = text::decode(bytes);
        refuse_others(text.as_bytes())?;
        match text.trim_start().chars().next() {
            None => bail!("the file is blank"),
            Some('{') => Ok(Self::Gltf(text)),
            _ if is_ply(text.as_bytes()) => Ok(Self::Ply(text.into_owned().into_bytes().into())),
            _ if text.chars().take(1024).any(|c| c == '\0') => bail!("its format is unknown; {CONVERT}"),
            _ if starts_with(text.as_bytes(), b"solid") => Ok(Self::TextStl(text)),
            _ => Ok(Self::Obj(text)),
        }
    }
}

/// Whether `bytes` start with the `signature`, after any space and in either case.
fn starts_with(bytes: &[u8], signature: &[u8]) -> bool {
    bytes.trim_ascii_start().get(..signature.len()).is_some_and(|start| start.eq_ignore_ascii_case(signature))
}

fn is_ply(bytes: &[u8]) -> bool {
    starts_with(bytes, b"ply") && bytes.trim_ascii_start().get(3).is_none_or(u8::is_ascii_whitespace)
}

fn refuse_others(bytes: &[u8]) -> Result<()> {
    for (signature, what, way_out) in OTHERS {
        if starts_with(bytes, signature) {
            bail!("it is {what}; {way_out}");
        }
    }
    Ok(())
}
