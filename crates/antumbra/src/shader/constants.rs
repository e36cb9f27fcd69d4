//! The values behind the names in `#const` lines. Rust owns every number that both languages use: each folder
//! [defines](super::Shaders::define) its own, and those of the settings and of one shader are here.

use super::{Access, LightClass, Shader, Shaders, Vertices};
use crate::{Bias, Projection, Settings};

/// A value that WGSL can spell.
pub(crate) trait Literal {
    fn wgsl(self) -> String;
}

impl Literal for u32 {
    fn wgsl(self) -> String {
        format!("{self}u")
    }
}

impl Literal for usize {
    fn wgsl(self) -> String {
        format!("{self}u")
    }
}

impl Literal for f32 {
    fn wgsl(self) -> String {
        format!("{:?}f", self.min(HUGE))
    }
}

impl Literal for bool {
    fn wgsl(self) -> String {
        self.to_string()
    }
}

/// Stands for no limit. WGSL may assume that numbers are finite, so this leaves room to add and to scale.
pub(crate) const HUGE: f32 = 1e30;

/// The most boxes that one lookup of the exact filter visits, so that no scene can hang a GPU. The resolve's draws are
/// short, and so each pixel may take longer. Lavapipe ends a shader's loops after 65,535 turns in all.
const MOST_STEPS: u32 = 8192;
const MOST_STEPS_IN_RESOLVE: u32 = 32_768;

/// In texels: how far a simplified mesh may stray from the true one. By trial against the ray tracer, on a dense model and
/// on hills in a low sun: this adds up to 3% to their error, and 0.75 adds 10%.
const MOST_LEVEL_ERROR: f32 = 0.5;

pub(super) fn define_settings(shaders: &mut Shaders, settings: &Settings) {
    let [bias_units, bias_texels] = settings.world_bias();
    let bias_amount = match settings.bias {
        Bias::Constant(Some(amount)) | Bias::Relative(Some(amount)) => amount,
        _ => -1.0,
    };
    shaders
        .define("ANTUMBRA_HUGE", HUGE)
        .define("MOST_LEVEL_ERROR", if settings.simplifies() { MOST_LEVEL_ERROR } else { 0.0 })
        .define("ANTUMBRA_REACH", settings.reach())
        .define("ANTUMBRA_SEARCHES", settings.searches_blockers())
        .define("ANTUMBRA_IS_COLORED", settings.colored_shadows)
        .define("ANTUMBRA_EXACT_SAMPLES", settings.exact_samples)
        .define("ANTUMBRA_COMPARISON_RADIUS", settings.comparison_radius())
        .define("ANTUMBRA_PCF_RADIUS", settings.pcf_radius)
        .define("ANTUMBRA_FIELD_WIDTH", settings.field_width())
        .define("ANTUMBRA_OUTWARD", settings.silhouette_offset)
        .define("ANTUMBRA_SOFTNESS", settings.silhouette_softness)
        .define("ANTUMBRA_SAMPLES", settings.silhouette_samples as f32)
        .define("ANTUMBRA_BIAS_IS_DRAWN", settings.bias_while_drawing)
        .define("ANTUMBRA_BIAS_UNITS", bias_units)
        .define("ANTUMBRA_BIAS_TEXELS", bias_texels)
        .define("ANTUMBRA_DEFAULT_BIAS_TEXELS", settings.default_bias_texels())
        .define("ANTUMBRA_BIAS_AMOUNT", bias_amount);
}

/// A constant that differs from one shader to the next.
pub(super) fn of_shader(name: &str, shader: Shader, shaders: &Shaders) -> Option<String> {
    let (settings, resolves_soft) = (&shaders.settings, shader.class().map(LightClass::is_soft));
    Some(match (name, shader) {
        ("ANTUMBRA_GROUP", _) => match shader.access() {
            Some(Access::Bound { group, .. }) => group.wgsl(),
            _ => 0u32.wgsl(),
        },
        ("DEPTH_GROUP", _) => u32::from(matches!(shader, Shader::Mask { .. } | Shader::Resolve(..))).wgsl(),
        // The default projection has cascades only where there is no depth buffer, and so no resolve.
        ("ANTUMBRA_MAY_BLEND", _) => match settings.projection {
            Projection::Auto => !matches!(shader, Shader::Resolve(..)),
            projection => projection == Projection::Cascades,
        }
        .wgsl(),
        ("ANTUMBRA_MAY_BE_HARD", _) => (resolves_soft != Some(true)).wgsl(),
        ("ANTUMBRA_MAY_BE_SOFT", _) => (resolves_soft != Some(false)).wgsl(),
        ("ANTUMBRA_MAY_BE_RECT", _) => {
            (shader.area_lights(shaders.area_lights).has_rect && settings.searches_blockers()).wgsl()
        }
        ("ANTUMBRA_MOST_STEPS", Shader::Resolve(..)) => MOST_STEPS_IN_RESOLVE.wgsl(),
        ("ANTUMBRA_MOST_STEPS", _) => MOST_STEPS.wgsl(),
        (
            "ANTUMBRA_CULLS",
            Shader::Depth { is_one_sided, .. }
            | Shader::Solid { is_one_sided, .. }
            | Shader::Cutout { is_one_sided, .. },
        ) => is_one_sided.wgsl(),
        ("ANTUMBRA_IS_FROM_POOL", _) => (shader.vertices() == Some(Vertices::Pooled)).wgsl(),
        ("ANTUMBRA_IS_SEE_THROUGH", Shader::Cutout { is_see_through, .. }) => is_see_through.wgsl(),
        ("ANTUMBRA_VERTEX_OPACITY", Shader::Cutout { vertex_opacity, .. }) => vertex_opacity.wgsl(),
        _ => return None,
    })
}
