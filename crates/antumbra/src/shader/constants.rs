//! The value behind each name in a `#const` line. Rust owns every number that both languages use.

use std::mem::offset_of;

use super::{Access, Shader};
use crate::{
    Bias, MAX_LIGHTS, Settings, camera,
    casters::{self, Kind, exact, pool, topology},
    gpu,
    maps::{draw, pyramid, refresh, work},
    packed_light::PackedLight,
    projection::{self, fitted},
    records,
};

/// The value as a WGSL literal.
pub(super) fn value(name: &str, shader: Shader, settings: &Settings) -> String {
    let float = |value: f32| format!("{:?}f", value.min(records::HUGE));
    let count = |value: usize| format!("{value}u");
    let word = |value: u32| format!("{value}u");
    let rows = |bytes: usize| count(bytes / 16);
    let (group, first_binding) = match shader {
        Shader::Lookup(Access::Bound { group, first_binding }) => (group, first_binding),
        _ => (0, 0),
    };
    match name {
        "ANTUMBRA_HUGE" => float(records::HUGE),
        "ANTUMBRA_SUN" => word(records::SUN),
        "ANTUMBRA_LIGHT_RECORDS" => count(MAX_LIGHTS + 1),
        "ANTUMBRA_MAPS_PER_LIGHT" => count(records::MAPS_PER_LIGHT),
        "ANTUMBRA_FACES" => count(records::FACES),
        "ANTUMBRA_NO_BLUR_CHANNEL" => word(casters::NO_BLUR_CHANNEL),
        "ANTUMBRA_FRAME_ROWS" => rows(size_of::<records::FrameRecord>()),
        "ANTUMBRA_LIGHT_ROWS" => rows(size_of::<PackedLight>()),
        "ANTUMBRA_MAPS_ROWS" => rows(size_of::<records::MapsRecord>()),
        "ANTUMBRA_MAP_ROWS" => rows(size_of::<records::MapRecord>()),
        "ANTUMBRA_MAX_LIGHTS" => count(MAX_LIGHTS),
        "ANTUMBRA_NODE_TEXELS" => word(pyramid::NODE_TEXELS),
        "ANTUMBRA_LEVELS" => word(pyramid::LEVELS),
        "PYRAMID_THREADS" => word(pyramid::THREADS),
        "ANTUMBRA_BLEND" => float(projection::BLEND as f32),
        "ANTUMBRA_LAMP_MARGIN" => float(projection::LAMP_MARGIN),
        "ANTUMBRA_SEARCH_ROOM" => float(projection::SEARCH_ROOM),
        "MAX_VOLUMES" => count(camera::MAX_VOLUMES),
        "MAX_JOBS" => count(MAX_LIGHTS),
        "MOST_GROUPS" => word(gpu::MOST_GROUPS),
        "LEAF_PARTS" => count(casters::LEAF_PARTS),
        "CLUSTER_VERTICES" => count(pool::CLUSTER_VERTICES),
        "CLUSTER_TRIANGLES" => word(draw::CLUSTER_TRIANGLES),
        "BLOCK_CLUSTERS" => word(draw::BLOCK_CLUSTERS),
        "ANTUMBRA_POOL_WIDTH" => word(pool::POOL_WIDTH),
        "ANTUMBRA_POOL_HEIGHT" => word(pool::POOL_HEIGHT),
        "ANTUMBRA_TABLE_WIDTH" => word(gpu::TABLE_WIDTH),
        "ANTUMBRA_HEAD_ROWS" => word(exact::HEAD_ROWS),
        "ANTUMBRA_QUAD" => word(exact::QUAD),
        "ANTUMBRA_CORNERS_WIDTH" => word(exact::CORNERS_WIDTH),
        "ANTUMBRA_PASS_TAIL" => count(work::PASS_BYTES - offset_of!(work::PassRecord, entry_shift)),
        "MAX_SCROLLS" => count(refresh::MAX_SCROLLS),
        "TOUCH_THREADS" => word(refresh::TOUCH_THREADS),
        "SAVE_GROUPS" => word(refresh::SAVE_GROUPS),
        "OPEN" => word(topology::OPEN),
        "SKIPPED" => word(topology::SKIPPED),
        "TILE" => word(fitted::TILE),
        "BLOCK" => word(fitted::BLOCK),
        "BINS" => count(fitted::BINS),
        "GROUP_TILES" => word(fitted::GROUP_TILES),
        "SCROLLING_CELLS" => float(projection::SCROLLING_CELLS as f32),

        "ANTUMBRA_REACH" => float(settings.reach()),
        "ANTUMBRA_SEARCHES" => settings.searches_blockers().to_string(),
        "ANTUMBRA_IS_COLORED" => settings.colored_shadows.to_string(),
        "ANTUMBRA_EXACT_SAMPLES" => word(settings.exact_samples),
        "UNCACHED_KINDS" => {
            let is_uncached = |&kind: &Kind| draw::Sheet::of(kind, settings) != draw::Sheet::Main;
            word(Kind::ALL.into_iter().filter(is_uncached).map(|kind| 1 << kind as u32).sum())
        }
        "ANTUMBRA_COMPARISON_RADIUS" => float(settings.comparison_radius()),
        "ANTUMBRA_PCF_RADIUS" => float(settings.pcf_radius),
        "ANTUMBRA_FIELD_WIDTH" => float(settings.field_width()),
        "ANTUMBRA_OUTWARD" => float(settings.silhouette_offset),
        "ANTUMBRA_SOFTNESS" => float(settings.silhouette_softness),
        "ANTUMBRA_SAMPLES" => float(settings.silhouette_samples as f32),
        "ANTUMBRA_BIAS_IS_DRAWN" => settings.bias_while_drawing.to_string(),
        "ANTUMBRA_BIAS_UNITS" => float(settings.world_bias()[0]),
        "ANTUMBRA_BIAS_TEXELS" => float(settings.world_bias()[1]),
        "ANTUMBRA_DEFAULT_BIAS_TEXELS" => float(settings.default_bias_texels()),
        "ANTUMBRA_BIAS_AMOUNT" => match settings.bias {
            Bias::Constant(Some(amount)) | Bias::Relative(Some(amount)) => float(amount),
            _ => float(-1.0),
        },

        "ANTUMBRA_GROUP" => word(group),
        "ANTUMBRA_BINDING" => word(first_binding),
        "ANTUMBRA_EXACT_BINDING" => {
            word(first_binding.saturating_add(5 + u32::from(settings.colored_shadows)))
        }
        "DEPTH_GROUP" => word(matches!(shader, Shader::Mask { .. }).into()),
        "ANTUMBRA_IS_SEE_THROUGH" => {
            matches!(shader, Shader::Cutout { is_see_through: true, .. }).to_string()
        }
        "ANTUMBRA_VERTEX_OPACITY" => {
            matches!(shader, Shader::Cutout { vertex_opacity: true, .. }).to_string()
        }
        _ => unreachable!("no constant is named {name}"),
    }
}
