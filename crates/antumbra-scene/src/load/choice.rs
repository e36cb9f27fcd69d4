//! Which of a file's scenes is loaded.

use super::error::{Cause, Failure, quoted};

/// The most scenes that a message lists.
const LISTED: usize = 12;

/// The index of the scene with the `wanted` name, or else index. A file with no `names` has just one scene.
pub(super) fn find(wanted: &str, names: &[String]) -> Result<usize, Failure> {
    let by_index = || wanted.parse().ok().filter(|&index| index < names.len().max(1));
    names.iter().position(|name| name == wanted).or_else(by_index).ok_or_else(|| {
        let known = if names.is_empty() { "only one".into() } else { listed(names, 0..names.len()) };
        Failure::UnknownScene(Cause::new(format!(
            "there is no scene {}; the file has {known}",
            quoted(wanted)
        )))
    })
}

/// The scenes at `indices`, for a message.
pub(super) fn listed(names: &[String], mut indices: impl Iterator<Item = usize>) -> String {
    let first = indices.by_ref().take(LISTED).map(|index| format!("{index} {}", quoted(&names[index])));
    first.collect::<Vec<_>>().join(", ") + if indices.next().is_some() { ", ..." } else { "" }
}
