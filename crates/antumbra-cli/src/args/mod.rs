//! The flags that several commands share.

mod flags;
mod scene;
mod source;
mod staging;
mod technique;
pub mod values;

pub use flags::Flags;
pub use scene::SceneArgs;
pub use source::{Source, built_in_scenes};
#[cfg(feature = "viewer")]
pub use staging::{Extent, Staging};
pub use technique::Technique;

/// The call itself is wrong, and the process exits with 2.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct WrongCall(pub String);

/// Finds a `kind` of thing by its name, or else by its index.
pub fn choose<'a>(
    kind: &str,
    wanted: &str,
    names: impl Iterator<Item = &'a str> + Clone,
) -> Result<usize, WrongCall> {
    let count = names.clone().count();
    let by_index = || wanted.parse().ok().filter(|&index| index < count);
    names.clone().position(|name| name == wanted).or_else(by_index).ok_or_else(|| {
        let known: Vec<_> =
            names.enumerate().take(12).map(|(index, name)| format!("{index} {name:?}")).collect();
        let more = if count > known.len() { ", …" } else { "" };
        let choices = if count == 0 { "none".to_owned() } else { known.join(", ") + more };
        WrongCall(format!("there is no {kind} {wanted:?}; the scene has {choices}"))
    })
}
