//! Which kinds of area light an app has used. The materials' shaders hold code only for those.

use antumbra::{Error, Light, Shadows};
use bevy::prelude::*;

use crate::{RectShadows, SkyShadows};

/// The main world decides it. What has been needed once stays, since each change costs a hitch.
#[derive(Resource, Clone, Copy, Default, PartialEq)]
pub(crate) struct AreaLights {
    pub has_rect: bool,
    pub has_sky: bool,
}

pub(crate) fn decide(
    mut used: ResMut<AreaLights>,
    rects: Query<(), With<RectShadows>>,
    skies: Query<(), With<SkyShadows>>,
) {
    used.has_rect |= !rects.is_empty();
    used.has_sky |= !skies.is_empty();
}

impl AreaLights {
    /// The library's text for them. It has the code for a kind of light once it has been given one.
    pub fn lookup(self, shadows: &mut Shadows) -> Result<String, Error> {
        let rect = self.has_rect.then(|| Light::rect(Vec3::ZERO, Vec3::Z, Vec3::X, Vec2::ONE));
        let sky = (self.has_sky && shadows.settings().takes_a_sky()).then(|| Light::sky(Vec3::Y));
        for light in rect.into_iter().chain(sky) {
            let id = shadows.add_light(light)?;
            shadows.remove_light(id)?;
        }
        shadows.resolved().hosted_wgsl()
    }
}
