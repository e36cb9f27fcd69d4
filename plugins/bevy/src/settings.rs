//! What an app can choose.

use bevy::prelude::*;

/// The plug-in's settings. Any of them may change while the app runs.
#[derive(Resource, Clone, Debug, PartialEq)]
pub struct AntumbraSettings {
    /// Whether Antumbra casts the shadows, rather than Bevy. A switch compiles the materials' pipelines again.
    /// Default: `true`.
    pub enabled: bool,
    /// The library's settings, such as its memory budget. A change draws all the maps again, and compiles no material.
    /// Maps that store distance, or a pass for each light, are refused with a warning, and Bevy keeps the shadows.
    /// Default: the library's.
    pub technique: antumbra::Settings,
    /// It has no effect, since the materials' shaders hold no filter.
    pub lazy_soft_shadows: bool,
    /// Whether every 3D camera is given a `DepthPrepass`. Maps are fitted to that depth, and its pixels' shadows are
    /// worked out once. Without it, shadows are coarser and slower, and have no colour. Default: `true`.
    pub depth_prepass: bool,
    /// Whether maps are kept while nothing in them changes. Turn it off if the GPU writes to a mesh, or to a texture that
    /// cuts one out; or to time the worst frame. Default: `true`.
    pub caching: bool,
}

impl Default for AntumbraSettings {
    fn default() -> Self {
        Self {
            enabled: true,
            technique: antumbra::Settings::default(),
            lazy_soft_shadows: true,
            depth_prepass: true,
            caching: true,
        }
    }
}

/// Softens the shadows of a `DirectionalLight`, which are hard without it.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component)]
pub struct SunSize {
    /// In radians, from 0 to below π/2.
    pub angular_diameter: f32,
}

impl SunSize {
    /// The Sun from the Earth: 0.53°.
    pub const EARTH: Self = Self { angular_diameter: 0.0093 };
}
