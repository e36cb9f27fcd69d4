//! Flaws among many faces or vertices, which together make one warning.

use super::error::{Cause, Result, Warnings};

/// What has been skipped of one list, and the first reason.
#[derive(Default)]
pub(super) struct Losses {
    pub count: usize,
    first: Option<Cause>,
}

impl Losses {
    /// What was read, or none if it is flawed. A fatal cause is passed on as it is.
    pub fn forgive<T>(&mut self, read: Result<T>, place: impl FnOnce() -> String) -> Result<Option<T>> {
        match read {
            Ok(value) => Ok(Some(value)),
            Err(cause) if cause.is_fatal => Err(cause),
            Err(cause) => {
                self.first.get_or_insert_with(|| cause.at(place()));
                Ok(None)
            }
        }
    }

    pub fn note(&mut self, cause: Cause) {
        self.first.get_or_insert(cause);
    }

    pub fn has_flaw(&self) -> bool {
        self.first.is_some()
    }

    /// Warns of any flaw. `what` is a singular noun, such as `face`. An `owner` ends in a colon and a space.
    pub fn report(self, owner: &str, what: &str, warnings: &mut Warnings) {
        let Some(cause) = self.first else { return };
        warnings.add(match self.count {
            0 => format!("{owner}a vertex that no {what} uses is skipped: {cause}"),
            1 => format!("{owner}1 {what} is skipped: {cause}"),
            count => format!("{owner}{count} {what}s are skipped: {cause}"),
        });
        warnings.first_loss.get_or_insert_with(|| Cause::new(format_args!("{owner}{cause}")));
    }
}
