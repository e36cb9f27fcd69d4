//! What an app can choose.

use bevy::prelude::*;

/// The plug-in's settings. Any of them may change while the app runs.
#[derive(Resource, Clone, Debug, PartialEq, Reflect)]
#[reflect(Resource, Default)]
#[type_path = "bevy_antumbra::settings"]
pub struct AntumbraSettings {
    /// Whether Antumbra casts the shadows, rather than Bevy. A switch compiles the materials' pipelines again.
    /// Default: `true`.
    pub enabled: bool,
    /// The library's settings, such as its memory budget. A change draws all the maps again, and compiles no material.
    /// Maps that store distance, or a pass for each light, are refused with a warning, and Bevy keeps the shadows.
    /// Reflection does not see it. Default: the library's.
    #[reflect(ignore)]
    pub technique: antumbra::Settings,
    /// It has no effect, since the materials' shaders hold no filter.
    pub lazy_soft_shadows: bool,
    /// Whether the depth of a camera that has no `DepthPrepass` is drawn ahead of its main pass. Maps are fitted to that
    /// depth, and its pixels' shadows are worked out once. Without it, shadows are coarser and slower, and have no colour.
    /// A change compiles the materials' pipelines again. Default: `true`.
    pub depth_prepass: bool,
    /// Whether maps are kept while nothing in them changes. Turn it off to time the worst frame. Default: `true`.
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
#[type_path = "bevy_antumbra::settings"]
pub struct SunSize {
    /// In radians, from 0 to below π/2.
    pub angular_diameter: f32,
}

impl SunSize {
    /// The Sun from the Earth: 0.53°.
    pub const EARTH: Self = Self { angular_diameter: 0.0093 };
}

/// Whose shadows a light gives, or a camera shows. Where a light's and a camera's differ, the later of these wins.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_antumbra::settings"]
#[non_exhaustive]
pub enum ShadowMode {
    /// The plug-in's, as without this component.
    #[default]
    Antumbra,
    /// Bevy's own. The first use of it compiles the materials' pipelines again, with both lookups.
    Bevy,
    /// None. Such a camera costs the plug-in no time and no memory.
    Off,
}

/// On a light or a camera: the distance ahead of the camera, in world units, at which the plug-in's shadows have faded
/// away. No texel is spent past it. Without it, they reach as far as the camera sees.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component)]
#[type_path = "bevy_antumbra::settings"]
pub struct ShadowDistance(pub f32);

/// Makes a `RectLight` cast shadows. Bevy lights with rectangles only if it has its feature `area_light_luts`. The first
/// use of it compiles the materials' pipelines again.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_antumbra::settings"]
pub struct RectShadows;

/// On a camera: shades its ambient and environment light by how much of the sky, which is on the side of +Y, each point
/// sees. The first use of it compiles the materials' pipelines again.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_antumbra::settings"]
pub struct SkyShadows {
    /// The share of that light, from 0 to 1, that is left where no sky is seen. It stands for light that has bounced.
    /// Default: 0.2.
    pub bounced: f32,
}

impl Default for SkyShadows {
    fn default() -> Self {
        Self { bounced: 0.2 }
    }
}
