//! The exposure, which drafts and full frames share so that neither is brighter.

use std::sync::{Arc, Mutex, PoisonError};

use antumbra_scene::{Camera, Look};

use super::document::{Document, Stage};

/// Clones share their reading.
#[derive(Clone, Default)]
pub struct Meter(Arc<Mutex<Option<Reading>>>);

struct Reading {
    document: Arc<Document>,
    lights: usize,
    look: Look,
}

impl Meter {
    /// Metering is slow, and an exposure that followed the camera would pump. So it is done only for another
    /// scene or number of lights, or when `afresh`.
    pub fn look(&self, stage: &Stage, camera: &Camera, afresh: bool) -> Look {
        let (document, lights) = (stage.document.clone(), stage.scene.lights.len());
        let mut reading = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        reading.take_if(|reading| afresh || reading.document != document || reading.lights != lights);
        reading.get_or_insert_with(|| Reading { document, lights, look: Look::of(&stage.scene, camera) }).look
    }
}
