//! How much of Bevy's own shadow code runs beside the plug-in. Most apps need none of it.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

use bevy::prelude::*;

use crate::ShadowMode;

/// The main world decides it. What has been needed once stays, since each change costs a hitch.
#[derive(Resource, Clone, Copy, Default, PartialEq)]
pub(crate) struct Sharing {
    /// Bevy culls and queues casters for its own maps: it draws some casters for us, or serves some light or camera.
    pub views: bool,
    /// The shaders hold Bevy's lookups too.
    pub lookups: bool,
}

/// What the render world has found that it needs. Both worlds hold it.
#[derive(Resource, Clone, Default)]
pub(crate) struct Requests {
    views: Arc<AtomicBool>,
    lookups: Arc<AtomicBool>,
}

impl Requests {
    pub fn ask_for_views(&self) {
        self.views.store(true, Ordering::Relaxed);
    }

    pub fn ask_for_lookups(&self) {
        self.lookups.store(true, Ordering::Relaxed);
    }
}

pub(crate) fn decide(mut sharing: ResMut<Sharing>, requests: Res<Requests>, modes: Query<&ShadowMode>) {
    sharing.lookups |=
        requests.lookups.load(Ordering::Relaxed) || modes.iter().any(|&mode| mode == ShadowMode::Bevy);
    sharing.views |= requests.views.load(Ordering::Relaxed) || sharing.lookups;
}
