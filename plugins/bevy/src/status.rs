//! What the plug-in tells an app.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bevy::prelude::*;

/// Who casts the shadows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ShadowSource {
    /// Bevy's shaders are still loading.
    #[default]
    Starting,
    /// The plug-in is at work.
    Antumbra,
    /// The plug-in is switched off, or a [warning](AntumbraStatus::warnings) says why it cannot work.
    Bevy,
}

/// Whose shadows are in use, and what could not be served.
#[derive(Resource, Debug, Default)]
pub struct AntumbraStatus {
    pub(crate) source: ShadowSource,
    pub(crate) warnings: Warnings,
}

impl AntumbraStatus {
    /// Who casts the shadows in this frame.
    pub fn source(&self) -> ShadowSource {
        self.source
    }

    /// Every warning so far. Each was also logged, once.
    pub fn warnings(&self) -> Vec<String> {
        self.warnings.given().iter().map(|warning| warning.text.clone()).collect()
    }
}

pub(crate) fn is_active(status: Res<AntumbraStatus>) -> bool {
    status.source == ShadowSource::Antumbra
}

#[derive(Debug)]
struct Warning {
    topic: String,
    text: String,
}

/// One list, shared by the main world and the render world.
#[derive(Resource, Clone, Debug, Default)]
pub(crate) struct Warnings(Arc<Mutex<Vec<Warning>>>);

impl Warnings {
    pub fn give(&self, text: &str) {
        self.give_about(text, || text.to_owned());
    }

    /// Gives only the first warning of each topic, so that a thousand broken entities do not fill the log.
    pub fn give_about(&self, topic: &str, text: impl FnOnce() -> String) {
        let mut given = self.given();
        if given.iter().all(|warning| warning.topic != topic) {
            let text = text();
            warn!("{text}");
            given.push(Warning { topic: topic.to_owned(), text });
        }
    }

    /// What the library returned; or `None`, and a warning that `subject` met with `outcome`.
    pub fn check<T>(
        &self,
        result: Result<T, antumbra::Error>,
        subject: impl std::fmt::Display,
        outcome: &str,
    ) -> Option<T> {
        result.map_err(|error| self.give_about(outcome, || format!("{subject} {outcome}: {error}"))).ok()
    }

    fn given(&self) -> MutexGuard<'_, Vec<Warning>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
