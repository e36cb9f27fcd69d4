//! Decides how far a sky has been refined, and whether this frame adds a round.

use std::sync::Arc;

use super::{FramePlan, Sight, World, sight::Motion};
use crate::{
    Light,
    handle::Key,
    light::sky::{Directions, Purpose, ROUNDS},
    records::LightRecord,
};

#[derive(Clone, Debug)]
pub(crate) struct SkyPlan {
    pub key: Key,
    light: Light,
    directions: Arc<Directions>,
    /// How many have been added by the end of this frame. At 0, the frame starts afresh from the standing directions.
    pub rounds: u32,
    /// Whether this frame adds the last of them.
    pub is_refining: bool,
}

impl SkyPlan {
    /// `None` unless the view resolves a sky.
    pub(super) fn new(world: World, sight: &Sight, motion: Motion, last: Option<&FramePlan>) -> Option<Self> {
        let (key, directions) = world.lights.sky.clone()?;
        if !sight.resolve || !sight.lights.contains(key.slot) {
            return None;
        }
        let fresh =
            Self { key, light: *world.lights.all.get(key).ok()?, directions, rounds: 0, is_refining: false };
        let is_at_rest = |last: &&FramePlan| {
            sight.depth_unchanged
                && motion.keeps_eye()
                && last.resolve.is_some()
                && last.sight.shadow_distance == sight.shadow_distance
                && last.changes_seen == world.casters.changes.count()
                && world.casters.always_changing().next().is_none()
                && world.casters.parts.tree.summary().host_layers & fresh.light.layers == 0
        };
        let is_same =
            |last: &&Self| (last.key, last.light, &last.directions) == (key, fresh.light, &fresh.directions);
        Some(match last.filter(is_at_rest).and_then(|last| last.sky.as_ref()).filter(is_same) {
            Some(last) => {
                Self { rounds: (last.rounds + 1).min(ROUNDS), is_refining: !last.is_settled(), ..fresh }
            }
            None => fresh,
        })
    }

    /// For when what the rounds so far have found is lost.
    pub(super) fn restart(&mut self) {
        (self.rounds, self.is_refining) = (0, false);
    }

    pub fn is_settled(&self) -> bool {
        self.rounds == ROUNDS
    }

    /// The round whose suns are laid out. They keep their room in the atlas even while they are idle.
    pub(super) fn round(&self) -> u32 {
        self.rounds.max(1)
    }

    /// Whether no map of `sublight` is read in this frame.
    pub(super) fn leaves_idle(&self, sublight: &LightRecord) -> bool {
        sublight.sky == Some(Purpose::Refining) && !self.is_refining
    }
}
