//! What an app can choose.

use bevy::prelude::*;

/// The plug-in's settings. Any of them may change while the app runs.
#[derive(Resource, Clone, Debug, PartialEq)]
pub struct AntumbraSettings {
    /// Whether Antumbra casts the shadows, rather than Bevy. A switch compiles the materials' pipelines again.
    /// Default: `true`.
    pub enabled: bool,
    /// The library's settings, such as its memory budget. A change draws all the maps again. A technique that
    /// needs bindings of its own, or a pass for each light, is refused with a warning, and Bevy keeps the shadows.
    /// Default: the library's.
    pub technique: antumbra::Settings,
    /// Whether shaders go without the soft filter until the first light with a size, or the first blended or
    /// transmissive material. That compiles the materials' pipelines again, once. Turn it off if such things first
    /// appear in the middle of play. Default: `true`.
    pub lazy_soft_shadows: bool,
    /// Whether every 3D camera is given a `DepthPrepass`. Maps are fitted to that depth, and it tells a curved or
    /// normal-mapped surface's true slope. Without it, shadows are coarser. Default: `true`.
    pub depth_prepass: bool,
    /// Whether maps are kept while nothing in them changes. Turn it off if the GPU writes to a texture that cuts out
    /// a caster, or to time the worst frame. Default: `true`.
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
