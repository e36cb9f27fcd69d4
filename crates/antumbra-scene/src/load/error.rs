//! Why a file did not load, and what was left out of one that did.

use std::collections::HashSet;
use std::fmt::Display;
use std::path::{Path, PathBuf};

/// A file that could not be loaded. It displays as one message: the file, the cause and any way out.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct Error {
    path: PathBuf,
    cause: Cause,
    is_unknown_scene: bool,
}

impl Error {
    pub(super) fn new(path: &Path, failure: Failure) -> Self {
        let is_unknown_scene = matches!(failure, Failure::UnknownScene(_));
        let (Failure::File(cause) | Failure::UnknownScene(cause)) = failure;
        Self { path: path.to_owned(), cause, is_unknown_scene }
    }

    /// Whether the fault is the caller's: the file has no [`Options::scene`](crate::Options::scene).
    pub fn is_unknown_scene(&self) -> bool {
        self.is_unknown_scene
    }

    /// The file that was asked for.
    pub fn path(&self) -> &Path {
        &self.path
    }
}

/// Whose fault a failure is.
pub(super) enum Failure {
    File(Cause),
    UnknownScene(Cause),
}

impl From<Cause> for Failure {
    fn from(cause: Cause) -> Self {
        Self::File(cause)
    }
}

/// What is wrong, in words that follow the file's name.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(super) struct Cause(pub String);

pub(super) type Result<T> = std::result::Result<T, Cause>;

/// Returns a formatted [`Cause`].
macro_rules! bail {
    ($($message:tt)*) => {
        return Err($crate::load::error::Cause(format!($($message)*)))
    };
}
pub(super) use bail;

/// Says where in the file a failure arose.
pub(super) trait Within<T> {
    fn within(self, place: impl Display) -> Result<T>;
}

impl<T, E: Display> Within<T> for std::result::Result<T, E> {
    fn within(self, place: impl Display) -> Result<T> {
        self.map_err(|cause| Cause(format!("{place}: {cause}")))
    }
}

/// Text from a file, made safe to print: short, and free of control characters.
pub(super) fn shortened(text: &str) -> String {
    const LONGEST: usize = 160;
    let shown: String = text.chars().take(LONGEST).map(|c| if c.is_control() { '?' } else { c }).collect();
    shown + if text.chars().nth(LONGEST).is_some() { "..." } else { "" }
}

/// [`shortened`] text, in quotation marks.
pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(text))
}

/// Warnings in the order of their first occurrence.
#[derive(Default)]
pub(super) struct Warnings {
    seen: HashSet<String>,
    list: Vec<String>,
}

impl Warnings {
    pub fn add(&mut self, warning: impl Into<String>) {
        let warning = warning.into();
        if self.seen.insert(warning.clone()) {
            self.list.push(warning);
        }
    }

    /// The `part` that was read, or none and a warning, for what a scene can do without.
    pub fn forgive<T>(&mut self, part: impl Display, read: Result<T>) -> Option<T> {
        read.map_err(|cause| self.add(format!("{part} is skipped: {cause}"))).ok()
    }

    pub fn points_and_lines(&mut self) {
        self.add("points and lines are skipped: only triangles cast shadows");
    }

    pub fn into_list(self) -> Vec<String> {
        self.list
    }
}
