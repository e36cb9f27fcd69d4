//! The file behind each `#choose` line. All the files of one part define the same functions.

use super::{Access, ResolveVariant, Shader, Shaders, Vertices};
use crate::{Bias, Filter, Projection, Storage};

/// `None` where the host's own text plays the part.
pub(super) fn file(part: &str, shader: Shader, shaders: &Shaders) -> Option<&'static str> {
    let (settings, area_lights) = (&shaders.settings, shader.area_lights(shaders.area_lights));
    let is_hosted = shader.access() == Some(Access::Hosted);
    let is_hard = shader.class().is_some_and(|class| !class.is_soft());
    Some(match part {
        // `antumbra_route`, by which a point finds its map.
        "route" => match settings.projection {
            Projection::Auto | Projection::Uniform | Projection::Cascades => "projection/sliced",
            Projection::Psm | Projection::PsmCube => "projection/perspective_cube",
        },
        // `antumbra_scene`, `antumbra_light`, `antumbra_route_of`, `antumbra_map_of` and `antumbra_node_words`.
        "access" if is_hosted => "filter/access/hosted",
        "access" => "filter/access/bound",
        // `antumbra_view`, `antumbra_reach`, `antumbra_directory_entry`, `antumbra_split` and `antumbra_answer`.
        "result" if is_hosted => "resolve/access/hosted",
        "result" => "resolve/access/bound",
        // `antumbra_gather`, for depth.
        "gather" if is_hosted => "filter/stored/lent",
        "gather" => "filter/stored/gathered",
        // `antumbra_depth` and `antumbra_gather`.
        "stored" => match settings.storage {
            Storage::Depth => "filter/stored/depth",
            _ => "filter/stored/distance",
        },
        // `antumbra_pack` and `antumbra_unpack`.
        "packing" => match settings.storage {
            Storage::Depth | Storage::R32f => "maps/formats/packing/r32f",
            Storage::R16f => "maps/formats/packing/r16f",
            Storage::Rgba8 => "maps/formats/packing/rgba8",
            Storage::Rg8 => "maps/formats/packing/rg8",
        },
        // `antumbra_biased`.
        "bias" => match settings.bias {
            Bias::Auto => "filter/bias/auto",
            _ => "filter/bias/classic",
        },
        // `antumbra_bias`, for a classic one.
        "shift" => match settings.bias {
            Bias::Constant(_) => "filter/bias/constant",
            Bias::Relative(_) => "filter/bias/relative",
            Bias::Slope(_) => "filter/bias/slope",
            Bias::World(_) if !settings.bias_while_drawing => "filter/bias/world",
            Bias::World(_) | Bias::None | Bias::Auto => "filter/bias/none",
        },
        // `antumbra_unblocked`, `antumbra_has_given_up` and `antumbra_tests_triangles`.
        "method" if settings.filter == Filter::Exact => "filter/exact/answer",
        "method" => "filter/from_maps",
        // `antumbra_of_light`, for all of a light's sublights.
        "sublights" if area_lights.has_rect && settings.searches_blockers() => "filter/area/rect",
        "sublights" => "filter/area/single",
        // `antumbra_of_sky`.
        "sky" if area_lights.has_sky => "filter/area/sky",
        "sky" => "filter/area/no_sky",
        // `antumbra_from_direction`, for one of a sky's.
        "direction" if settings.filter == Filter::Exact && shader.class().is_some() => {
            "filter/area/traced_direction"
        }
        "direction" => "filter/area/mapped_direction",
        // `AntumbraVisibility`, `antumbra_mean` and `antumbra_tinted`.
        "tint" if settings.colored_shadows => "filter/tint/colored",
        "tint" => "filter/tint/grey",
        // `antumbra_filter` and `antumbra_second_picture`.
        "kernel" => match settings.filter {
            Filter::Auto if settings.has_pyramids() && !is_hard => "filter/kernels/auto",
            Filter::Auto => "filter/kernels/hard",
            Filter::Pcss | Filter::Exact => "filter/kernels/pcss",
            Filter::Nearest => "filter/kernels/nearest",
            Filter::Bilinear => "filter/kernels/bilinear",
            Filter::Pcf4 => "filter/kernels/pcf4",
            Filter::Dither4 => "filter/kernels/dither4",
            Filter::Pcf16 => "filter/kernels/pcf16",
            Filter::Silhouette => "filter/kernels/silhouette",
            Filter::SilhouetteSoft => "filter/kernels/silhouette_soft",
            Filter::Blur => "filter/kernels/blur",
        },
        // `antumbra_depth_samples` and `antumbra_load_depth`.
        "depth_buffer" => match shader {
            Shader::Mask { multisampled: true }
            | Shader::Resolve(_, ResolveVariant { multisampled: true, .. })
            | Shader::File("resolve/split")
            | Shader::Tiles { multisampled: true }
            | Shader::Survey { multisampled: true } => "depth_buffer/multisampled",
            _ => "depth_buffer/plain",
        },
        // `AntumbraInput` and `antumbra_position`.
        "deform" if shader.vertices() == Some(Vertices::Bent) => return None,
        "deform" => "maps/draw/rigid",
        // `antumbra_vertex`.
        "source" if shader.vertices() == Some(Vertices::Pooled) => "maps/draw/from_pool",
        "source" => "maps/draw/from_streams",
        // `antumbra_is_peeled`.
        "peel" => match shader {
            Shader::Cutout { is_see_through: true, .. } if settings.colored_shadows => "maps/draw/peeled",
            _ => "maps/draw/unpeeled",
        },
        // `antumbra_texel`, the colour that a caster writes.
        "texel" if settings.filter == Filter::Blur => "maps/formats/coverage",
        "texel" => "maps/formats/distance",
        _ => unreachable!("no part of a shader is named {part}"),
    })
}
