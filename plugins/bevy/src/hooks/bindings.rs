//! Puts the atlas and the lights' indices where fetch.wgsl reads them.
//!
//! It relies on these habits of Bevy's:
//! - It binds `ViewShadowBindings::directional_light_depth_texture_view` as a depth array, and sets it in every frame.
//! - It copies an extracted light's `shadow_normal_bias` to the GPU, where only its own lookups read it.
//! - It asks for the shadows of only as many point lights as one of its textures could hold.

use antumbra::{LightId, wgpu};
use bevy::pbr::{ExtractedDirectionalLight, ExtractedPointLight, ViewShadowBindings};

pub(crate) fn bind_atlas(maps: &mut ViewShadowBindings, atlas: &wgpu::TextureView) {
    maps.directional_light_depth_texture_view = atlas.clone().into();
}

pub(crate) fn most_point_lights(limits: &wgpu::Limits) -> usize {
    limits.max_texture_array_layers as usize / 6
}

/// Tells the shader which of the library's lights a lamp is, whatever order Bevy then sorts its own into.
pub(crate) fn name_lamp(lamp: &mut ExtractedPointLight, id: Option<LightId>) {
    lamp.shadow_normal_bias = name(id);
}

pub(crate) fn name_sun(sun: &mut ExtractedDirectionalLight, id: Option<LightId>) {
    sun.shadow_normal_bias = name(id);
}

/// An index past the last light reads as lit.
fn name(id: Option<LightId>) -> f32 {
    id.map_or(antumbra::MAX_LIGHTS as f32, |id| id.index() as f32)
}
