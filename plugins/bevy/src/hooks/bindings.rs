//! Puts the atlas and the lights' names where `lookup/fetch.wgsl` reads them.
//!
//! It relies on these habits of Bevy's:
//! - It binds `ViewShadowBindings::directional_light_depth_texture_view` as a depth array, and sets it in every frame.
//! - It copies an extracted light's `shadow_normal_bias` to the GPU, and a rectangle's `range`.
//! - It asks for the shadows of only as many point lights as one of its textures could hold.

use antumbra::{LightId, MAX_LIGHTS, wgpu};
use bevy::pbr::ViewShadowBindings;

/// The bits of a number that hold a [`Name`], and the names that are no index. `lookup/fetch.wgsl` has the same.
const NAME_MASK: u32 = 511;
const OFF: u32 = MAX_LIGHTS as u32;
const BEVY: u32 = OFF + 1;

/// Returns the atlas if Bevy's own maps need that binding, so that the shaders must read a copy.
pub(crate) fn bind_atlas<'a>(
    maps: &mut ViewShadowBindings,
    atlas: &'a wgpu::TextureView,
    is_taken: bool,
) -> Option<&'a wgpu::TextureView> {
    if is_taken {
        return Some(atlas);
    }
    maps.directional_light_depth_texture_view = atlas.clone().into();
    None
}

pub(crate) fn most_point_lights(limits: &wgpu::Limits) -> usize {
    limits.max_texture_array_layers as usize / 6
}

/// Tells the shader whose shadows a light gives, whatever order Bevy then sorts its own into.
#[derive(Clone, Copy)]
pub(crate) enum Name {
    Antumbra(LightId),
    Bevy,
    Off,
}

impl Name {
    /// In the lowest bits, so that the number still serves Bevy. A GPU may flush a subnormal number to zero.
    pub fn hide_in(self, number: &mut f32) {
        let name = match self {
            Self::Antumbra(id) => id.index(),
            Self::Bevy => BEVY,
            Self::Off => OFF,
        };
        *number = f32::from_bits(Self::cleared_from(*number).to_bits() | name);
    }

    /// It is the same before and after a name is hidden in `number`.
    pub fn cleared_from(number: f32) -> f32 {
        let finite = number.clamp(f32::MIN, f32::MAX);
        let normal = if finite.is_normal() { finite } else { f32::MIN_POSITIVE };
        f32::from_bits(normal.to_bits() & !NAME_MASK)
    }
}
