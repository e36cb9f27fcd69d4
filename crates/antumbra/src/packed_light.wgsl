// A light, and the nine rows in which the GPU holds it. A hard shadow's lookup reads only a few of them, which counts
// where each pixel has lights of its own.

#const ANTUMBRA_SUN ANTUMBRA_HUGE ANTUMBRA_BLEND

// Bounds on how far beside a receiver a soft sun's blockers can lie, by the receiver's distance from the camera. A lamp
// has only `widest.y`, for each unit of distance from itself.
struct AntumbraSearch {
    radii: vec4f,      // up to `first_shell`, and then up to ANTUMBRA_SHELL_STEP times as far for each of the others
    widest: vec2f,     // at the camera, and what it gains with each unit of distance
    first_shell: f32,
}

// Positions near a light are kept as offsets from its `origin`, so that a distant scene loses no precision.
struct AntumbraLight {
    origin: vec3f,   // a lamp's position, or for a sun a point near the camera or the casters
    kind: u32,       // 0 where there is no light
    axis: vec3f,     // where a sun or a spot shines; with `right` and `up`, the light's own frame
    size: f32,       // a lamp's radius, or that of a disc with a rectangle's area; or the tangent of half of a sun's diameter
    right: vec3f,
    range: f32,
    up: vec3f,
    cos_cone: f32,   // below -1 for all but a spot or a rectangle
    depth: vec4f,    // the z row that its maps start from: z / w grows toward the light, and an empty texel is 0
    corner: vec3f,   // the offset of that corner of the casters' box which is nearest to a sun
    span: f32,       // every caster lies within this distance of the origin, or out of range
    limit: f32,      // half of a face's width, one unit from a lamp
    blend: f32,      // the share of each slice's distance over which it fades into the next
    faces: u32,      // 1, or 6 for a cube
    map_size: f32,   // texels on a side
    map_count: u32,
    cell: f32,       // texels on a side of a cell, by which maps are culled, cached and scrolled
    first_cell_node: u32,
    first_node: u32, // of its maps' pyramids; 0 if it has none
    is_soft: bool,   // whether it has a size, or some caster is a dither
    layers: u32,
    sheet_layers: u32,  // from a map to its first sheet of panes, and from each sheet to the next
    pane_sheets: u32,
    has_untested: bool, // whether a sheet of the casters that the exact filter lacks follows those
    any_see_through: bool,  // among the casters
    shadow_distance: f32,   // ahead of the camera, at which its shadows have faded away
    search: AntumbraSearch,
    is_rect: bool,
    half_sides: vec2f,      // a rectangle's, along `right` and `up`
    is_sky: bool,           // whether it is one of the suns that stand for a sky
    sublights: u32,         // how many stand for the host's light. The first has the light's own index.
    second_sublight: u32,   // the index of the next, which the others follow
}

struct AntumbraPackedLight {
    origin: vec3f,
    traits: u32,          // four bits for each small number, in the order that they are unpacked
    axis: vec3f,
    cos_cone: f32,
    right: vec3f,
    depth: f32,           // the row's w
    corner: vec3f,
    size: f32,
    first_node: u32,
    sheets: u32,
    layers: u32,
    span: f32,
    limit: f32,
    map_size: f32,
    cell: f32,
    first_cell_node: u32,
    search_radii: vec4f,
    widest_search: vec2f,
    range_or_slope: f32,  // a lamp's range; a sun has none, but its depth changes by this much along its axis
    shadow_distance: f32,
    half_sides: vec2f,
    first_shell: f32,
    siblings: u32,
}

fn antumbra_trait(packed: AntumbraPackedLight, number: u32) -> u32 {
    return (packed.traits >> (4u * number)) & 15u;
}

fn antumbra_unpacked_light(packed: AntumbraPackedLight) -> AntumbraLight {
    var light: AntumbraLight;
    light.kind = antumbra_trait(packed, 0u);
    light.faces = antumbra_trait(packed, 1u);
    light.map_count = antumbra_trait(packed, 2u);
    light.blend = select(0.0, ANTUMBRA_BLEND, antumbra_trait(packed, 3u) != 0u);
    light.is_soft = antumbra_trait(packed, 4u) != 0u;
    light.any_see_through = antumbra_trait(packed, 5u) != 0u;
    light.is_rect = antumbra_trait(packed, 6u) != 0u;
    light.is_sky = antumbra_trait(packed, 7u) != 0u;
    light.half_sides = packed.half_sides;
    light.sublights = packed.siblings >> 16u;
    light.second_sublight = packed.siblings & 0xffffu;
    light.origin = packed.origin;
    light.axis = packed.axis;
    light.right = packed.right;
    light.up = cross(light.right, light.axis);
    light.cos_cone = packed.cos_cone;
    light.range = select(packed.range_or_slope, ANTUMBRA_HUGE, light.kind == ANTUMBRA_SUN);
    light.depth = vec4(light.axis * select(0.0, packed.range_or_slope, light.kind == ANTUMBRA_SUN), packed.depth);
    light.corner = packed.corner;
    light.size = packed.size;
    light.first_node = packed.first_node;
    light.sheet_layers = packed.sheets & 0xffffu;
    light.pane_sheets = (packed.sheets >> 16u) & 0xffu;
    light.has_untested = packed.sheets >= (1u << 24u);
    light.shadow_distance = packed.shadow_distance;
    light.search = AntumbraSearch(packed.search_radii, packed.widest_search, packed.first_shell);
    light.layers = packed.layers;
    light.span = packed.span;
    light.limit = packed.limit;
    light.map_size = packed.map_size;
    light.cell = packed.cell;
    light.first_cell_node = packed.first_cell_node;
    return light;
}

// The index of one of the sublights of the light `index`, whose record is `first`.
fn antumbra_sublight(index: u32, first: AntumbraLight, number: u32) -> u32 {
    return select(first.second_sublight + number - 1u, index, number == 0u);
}
