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
#[error("{message}")]
pub(super) struct Cause {
    message: String,
    /// Whether it is no flaw of one face or mesh, but of the whole file: it is cut short, or passes a limit.
    pub is_fatal: bool,
}

impl Cause {
    pub fn new(message: impl Display) -> Self {
        Self { message: message.to_string(), is_fatal: false }
    }

    pub fn fatal(self) -> Self {
        Self { is_fatal: true, ..self }
    }

    /// The same cause, said of a `place` in the file.
    pub fn at(self, place: impl Display) -> Self {
        Self { message: format!("{place}: {self}"), ..self }
    }
}

pub(super) type Result<T> = std::result::Result<T, Cause>;

/// Returns a formatted [`Cause`].
macro_rules! bail {
    ($($message:tt)*) => {
        return Err($crate::load::error::Cause::new(format_args!($($message)*)))
    };
}
pub(super) use bail;

/// Returns a formatted [`Cause`] that is fatal.
macro_rules! refuse {
    ($($message:tt)*) => {
        return Err($crate::load::error::Cause::new(format_args!($($message)*)).fatal())
    };
}
pub(super) use refuse;

/// Says where in the file a failure arose.
pub(super) trait Within<T> {
    fn within(self, place: impl Display) -> Result<T>;
}

impl<T> Within<T> for Result<T> {
    fn within(self, place: impl Display) -> Result<T> {
        self.map_err(|cause| cause.at(place))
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
    /// The first flaw that cost geometry. It becomes the error if no triangle is left.
    pub first_loss: Option<Cause>,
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

    /// Like [`forgive`](Self::forgive), for a `part` that holds geometry. A fatal cause is passed on.
    pub fn salvage<T>(&mut self, part: impl Display, read: Result<T>) -> Result<Option<T>> {
        match read {
            Ok(value) => Ok(Some(value)),
            Err(cause) if cause.is_fatal => Err(cause.at(part)),
            Err(cause) => {
                self.add(format!("{part} is skipped: {cause}"));
                self.first_loss.get_or_insert_with(|| cause.at(part));
                Ok(None)
            }
        }
    }

    pub fn points_and_lines(&mut self) {
        self.add("points and lines are skipped: only triangles cast shadows");
    }

    pub fn into_list(self) -> Vec<String> {
        self.list
    }
}
