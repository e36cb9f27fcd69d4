//! A glTF file's JSON together with its buffers, each read or decompressed when first needed.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use base64::Engine;
use base64::engine::general_purpose::{STANDARD_NO_PAD, URL_SAFE_NO_PAD};
use percent_encoding::percent_decode_str;

use super::{json, meshopt};
use crate::load::budget::Budget;
use crate::load::error::{Cause, Result, Within, bail, quoted, refuse};
use crate::load::files;

pub(super) struct Document<'a> {
    pub root: &'a json::Root,
    pub budget: &'a Budget,
    folder: &'a Path,
    /// A GLB's own data, which is the first buffer.
    binary: Option<&'a [u8]>,
    buffers: Vec<OnceCell<Vec<u8>>>,
    decompressed_views: Vec<OnceCell<Vec<u8>>>,
}

impl<'a> Document<'a> {
    pub fn new(root: &'a json::Root, binary: Option<&'a [u8]>, folder: &'a Path, budget: &'a Budget) -> Self {
        let buffers = vec![OnceCell::new(); root.buffers.len()];
        let decompressed_views = vec![OnceCell::new(); root.buffer_views.len()];
        Self { root, budget, folder, binary, buffers, decompressed_views }
    }

    /// The bytes of a buffer view.
    pub fn view(&self, index: usize) -> Result<&[u8]> {
        let view = part(&self.root.buffer_views, index, "buffer view")?;
        let Some(packed) = &view.extensions.meshopt else {
            return self.slice(view.buffer, view.byte_offset, view.byte_length);
        };
        cached(&self.decompressed_views[index], || {
            let bytes = self.slice(packed.buffer, packed.byte_offset, packed.byte_length)?;
            meshopt::decode(packed, bytes, self.budget).within(format_args!("buffer view {index}"))
        })
    }

    /// The bytes that a URI holds or names.
    pub fn fetch(&self, uri: &str) -> Result<Vec<u8>> {
        match data_of(uri) {
            Some(data) => decode_data(data),
            None => files::read(&files::find(self.folder, uri)?, self.budget),
        }
    }

    /// The file that a URI names, unless it holds its data itself.
    pub fn file(&self, uri: &str) -> Option<Result<PathBuf>> {
        data_of(uri).is_none().then(|| files::find(self.folder, uri))
    }

    fn slice(&self, index: usize, offset: usize, length: usize) -> Result<&[u8]> {
        let declared = item(&self.root.buffers, index, "buffer")?;
        let uri = declared.uri.as_deref();
        let name = || format!("buffer {}", label(uri, index));
        let buffer = match (uri, self.binary) {
            (Some(uri), _) => {
                cached(&self.buffers[index], || self.fetch(uri).map_err(Cause::fatal).within(name()))?
            }
            (None, Some(binary)) if index == 0 => binary,
            (None, _) => refuse!("{} has no data", name()),
        };
        let is_whole = declared.byte_length.iter().flat_map(json::Part::whole).any(|&it| it <= buffer.len());
        let (has, needed) = (buffer.len(), offset.saturating_add(length));
        match buffer.get(offset..needed) {
            Some(bytes) => Ok(bytes),
            None if is_whole => bail!("a view needs {needed} bytes of {}, which has {has}", name()),
            None => refuse!("{} is cut short: it has {has} bytes, and a view needs {needed}", name()),
        }
    }
}

/// The entry that an index in the file refers to.
pub(super) fn item<'a, T>(list: &'a [T], index: usize, what: &str) -> Result<&'a T> {
    match list.get(index) {
        Some(item) => Ok(item),
        None => bail!("{what} {index} is past the end: the file has {}", list.len()),
    }
}

/// The entry that an index in the file refers to, if it has no flaw.
pub(super) fn part<'a, T>(list: &'a [json::Part<T>], index: usize, what: &str) -> Result<&'a T> {
    item(list, index, what)?.whole().within(format_args!("{what} {index}"))
}

/// What a message calls a buffer or an image: its file if it has one, or else its index.
pub(super) fn label(uri: Option<&str>, index: usize) -> String {
    uri.filter(|uri| data_of(uri).is_none()).map_or_else(|| index.to_string(), quoted)
}

fn cached(cell: &OnceCell<Vec<u8>>, make: impl FnOnce() -> Result<Vec<u8>>) -> Result<&[u8]> {
    match cell.get() {
        Some(bytes) => Ok(bytes),
        None => make().map(|bytes| cell.get_or_init(|| bytes).as_slice()),
    }
}

/// What follows the scheme of a `data:` URI.
fn data_of(uri: &str) -> Option<&str> {
    uri.split_at_checked(5).filter(|(scheme, _)| scheme.eq_ignore_ascii_case("data:")).map(|(_, data)| data)
}

fn decode_data(data: &str) -> Result<Vec<u8>> {
    let Some((media_type, payload)) = data.split_once(',') else { bail!("its data URI has no comma") };
    let mut payload: Vec<u8> = percent_decode_str(payload).collect();
    if !media_type.to_ascii_lowercase().ends_with("base64") {
        return Ok(payload);
    }
    payload.retain(|&byte| byte != b'=' && !byte.is_ascii_whitespace());
    match STANDARD_NO_PAD.decode(&payload).or_else(|_| URL_SAFE_NO_PAD.decode(&payload)) {
        Ok(bytes) => Ok(bytes),
        Err(_) => bail!("its base64 data is damaged or cut short"),
    }
}
