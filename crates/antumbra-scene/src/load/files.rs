//! Reading files, and finding those that a scene names. Only regular files are ever opened.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;
use unicode_normalization::UnicodeNormalization;

use super::budget::Budget;
use super::error::{Cause, Result, bail, quoted};
use super::text;
use crate::limits;

/// A regular file, and its length.
pub(super) fn open(path: &Path) -> Result<(File, u64)> {
    // The kind is checked before opening, since opening a pipe blocks and opening a device may act on it.
    let metadata = fs::metadata(path).map_err(unreadable)?;
    if metadata.is_dir() {
        bail!("it is a folder; name a file inside it");
    } else if !metadata.is_file() {
        bail!("it is a device, a pipe or a socket; only regular files are read");
    } else if metadata.len() > limits::FILE_BYTES {
        bail!("its {} bytes pass the limit of {} for one file; split it", metadata.len(), limits::FILE_BYTES);
    }
    Ok((File::open(path).map_err(unreadable)?, metadata.len()))
}

/// The whole of a regular file.
pub(super) fn read(path: &Path, budget: &Budget) -> Result<Vec<u8>> {
    let (file, length) = open(path)?;
    budget.bytes.spend(length as usize, 1)?;

    // The kernel's endless pseudo-files state a length of zero, so nothing past the stated length is read.
    let mut bytes = Vec::with_capacity(length as usize);
    file.take(length).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.is_empty() {
        bail!("the file is empty");
    } else if bytes.starts_with(b"version https://git-lfs") {
        bail!("it is a Git LFS pointer, not the file itself; run `git lfs pull`");
    }
    Ok(bytes)
}

fn unreadable(error: io::Error) -> Cause {
    Cause::new(match error.kind() {
        io::ErrorKind::NotFound => "no such file".into(),
        _ => format!("it cannot be read: {error}"),
    })
}

/// The file that `reference` names from `folder`, however the machine that wrote it spelled paths.
///
/// Percent escapes, escaped spaces, backslashes, letter case, Unicode composition and code page are all
/// forgiven. An absolute path that does not exist is tried by its ever shorter tails, since scenes move with
/// their folders.
pub(super) fn find(folder: &Path, reference: &str) -> Result<PathBuf> {
    let reference = match reference.split_once("://") {
        Some((scheme, path)) if scheme.eq_ignore_ascii_case("file") => path,
        Some((scheme, _)) if scheme.len() > 1 => {
            bail!("the network is never used; save the file beside the scene and refer to it by name")
        }
        _ => reference,
    };
    let unescaped = text::decode(&percent_decode_str(reference).collect::<Vec<u8>>()).into_owned();
    let mut spellings = vec![unescaped, reference.to_owned()];
    spellings.dedup();
    spellings.extend(reference.contains("\\ ").then(|| reference.replace("\\ ", " ")));
    spellings.extend(text::other_readings(&spellings[0]));

    for spelling in spellings {
        let spelling = spelling.replace('\\', "/");
        let parts: Vec<&str> = spelling.split('/').filter(|part| !part.is_empty()).collect();
        let absolute = matches!(spelling.as_bytes(), [b'/', ..] | [_, b':', ..]);
        // Two leading slashes name a server's share on Windows.
        if absolute && !spelling.starts_with("//") && Path::new(&spelling).is_absolute() {
            let path = PathBuf::from(&spelling);
            if path.exists() {
                return Ok(path);
            }
        }
        for skipped in 0..if absolute { parts.len() } else { 1 } {
            if let Some(path) = descend(folder, &parts[skipped..])? {
                return Ok(path);
            }
        }
    }
    bail!("no such file; keep it with the scene")
}

fn descend(folder: &Path, parts: &[&str]) -> Result<Option<PathBuf>> {
    let mut path = folder.to_owned();
    for part in parts {
        match entry(&path, part)? {
            Some(found) => path = found,
            None => return Ok(None),
        }
    }
    Ok((!parts.is_empty()).then_some(path))
}

/// The entry of `folder` called `name`, or else the only one that differs from it just in case or composition.
fn entry(folder: &Path, name: &str) -> Result<Option<PathBuf>> {
    let exact = folder.join(name);
    if exact.exists() {
        return Ok(Some(exact));
    }
    let fold = |name: &str| name.nfc().flat_map(char::to_lowercase).collect::<String>();
    let wanted = fold(name);
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut alike =
        entries.filter(|entry| fold(&text::decode(entry.file_name().as_encoded_bytes())) == wanted);
    match (alike.next(), alike.next()) {
        (Some(_), Some(_)) => {
            bail!("several files differ from {} only in case; spell it exactly", quoted(name))
        }
        (found, _) => Ok(found.map(|entry| entry.path())),
    }
}

/// The folder that holds `file`.
pub(super) fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
