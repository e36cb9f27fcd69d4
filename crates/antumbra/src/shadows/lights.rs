//! Lights, by handle.

use super::Shadows;
use crate::{Error, Light, LightId, ViewId};

impl Shadows {
    /// Adds a light, up to [`MAX_LIGHTS`](crate::MAX_LIGHTS). The first rectangle and the first sky each change the
    /// [`shader_version`](Self::shader_version).
    pub fn add_light(&mut self, light: Light) -> Result<LightId, Error> {
        let key = self.lights.add(light, &self.technique.settings)?;
        self.compile_for(&light);
        Ok(LightId(key))
    }

    /// Moves or otherwise changes a light. Setting what it already is costs nothing.
    pub fn set_light(&mut self, id: LightId, light: Light) -> Result<(), Error> {
        self.lights.set(id.0, light, &self.technique.settings)?;
        self.compile_for(&light);
        Ok(())
    }

    /// Removes a light, and frees its [`index`](LightId::index).
    pub fn remove_light(&mut self, id: LightId) -> Result<(), Error> {
        self.lights.remove(id.0)
    }

    /// Weights a [sky](Light::sky) by an equirectangular map of its brightness, in any unit. 64×32 texels are plenty.
    ///
    /// The rows are `width` long, and run from straight up to straight down. Where up is +Y, the columns go round from −X
    /// through −Z, +X and +Z. For another up, the map turns with it by the shortest way.
    pub fn set_sky_brightness(&mut self, sky: LightId, width: usize, texels: &[f32]) -> Result<(), Error> {
        self.lights.set_sky_brightness(sky.0, width, texels)
    }

    /// Whether a prepared view's frame is as good as it will get, so that a viewer may stop drawing after it.
    ///
    /// Only a sky is refined, in a view that is [resolved](crate::Camera::resolve). That takes 32 more frames in which
    /// nothing changes, and for which the host says [`Camera::depth_unchanged`](crate::Camera::depth_unchanged).
    pub fn is_settled(&self, view: ViewId) -> Result<bool, Error> {
        Ok(self.prepared(view)?.plan()?.sky.as_ref().is_none_or(|sky| sky.is_settled()))
    }

    /// Shaders hold the code for rectangles and skies only once there has been one.
    fn compile_for(&mut self, light: &Light) {
        let before = self.technique.shaders.area_lights;
        self.technique.shaders.area_lights = before.with(light);
        self.shader_version += u64::from(self.technique.shaders.area_lights != before);
    }
}
