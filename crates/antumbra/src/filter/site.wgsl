// A receiver in one map. *Depth* is whatever the map stores, made to grow toward the light.

#choose access
#import filter/incidence filter/terminator projection/search
#choose stored bias

struct AntumbraSite {
    texel: vec2f,         // in the atlas
    layer: u32,
    atlas_texel: vec2f,   // its size in texture coordinates
    limits: vec4f,        // the least and greatest places at which a bilinear tap stays inside the map
    inside: bool,
    du: vec3f,            // the gradients of `texel` in world space
    dv: vec3f,
    across: vec2f,        // the pixel's sides, in texels; naga's HLSL would lose a store to a `mat2x2f` here
    down: vec2f,
    depth: f32,           // a texel is a blocker if it is above the plane through this...
    slope: vec2f,         // ...with this gain for each texel
    bias: f32,            // how far that plane lies above the receiver's own
    per_unit: f32,        // the depth gained by going one world unit toward the light
    emitter: AntumbraEmitter,
    irradiance: AntumbraIrradiance,
    light: u32,           // its index
    map: u32,             // its number among the light's
    first_node: u32,      // of the light's pyramids
    may_be_soft: bool,    // whether the light has a size, or some caster is a dither
    any_see_through: bool,
    search: f32,          // the widest that a penumbra can reach, in world units
    lift: vec3f,          // how far from the receiver it lies, for a terminator
    is_self_shadowed: bool,  // whether it faces away, and no lift clears it
}

fn antumbra_site(
    light: AntumbraLight,
    index: u32,
    number: u32,
    receiver: AntumbraReceiver,
    incidence: AntumbraIncidence,
) -> AntumbraSite {
    let map = antumbra_map_of(index, number);
    let point = vec4(incidence.offset, 1.0);
    let clip = vec3(dot(map.x, point), dot(map.y, point), dot(map.w, point));
    let inside = max(abs(clip.x), abs(clip.y)) < 1.01 * clip.z;
    let w = select(1.0, clip.z, inside);
    let ndc = clip.xy / w;
    let half = map.tile.z / 2.0;

    var site: AntumbraSite;
    site.texel = map.tile.xy + (vec2(ndc.x, -ndc.y) + 1.0) * half;
    site.layer = u32(map.tile.w);
    site.atlas_texel = antumbra_scene().atlas_texel;
    site.limits = map.tile.xyxy + vec4(0.501, 0.501, map.tile.zz - 0.501);
    site.inside = inside;
    site.du = (map.x.xyz - map.w.xyz * ndc.x) * (half / w);
    site.dv = (map.w.xyz * ndc.y - map.y.xyz) * (half / w);
    let gradients = mat2x3(site.du, site.dv);
    site.across = receiver.dx * gradients;
    site.down = receiver.dy * gradients;

    let depth = antumbra_depth(light, map, w, incidence.offset);
    site.depth = depth.w;
    site.per_unit = dot(depth.xyz, incidence.emitter.to_light);
    // A step within the plane that keeps v is along dv × plane, and one that keeps u along plane × du.
    let along_u = cross(site.dv, incidence.plane);
    let along_v = cross(incidence.plane, site.du);
    site.slope = vec2(dot(depth.xyz, along_u), dot(depth.xyz, along_v)) / dot(site.du, along_u);

    site.emitter = incidence.emitter;
    site.irradiance = antumbra_irradiance(incidence.emitter, receiver.normal);
    site.light = index;
    site.map = number;
    site.first_node = light.first_node;
    site.may_be_soft = light.is_soft;
    site.any_see_through = light.any_see_through;
    site.search = antumbra_search_radius(light, incidence.offset, incidence.ahead);
    if incidence.aversion > 0.0 && inside {
        site = antumbra_at_terminator(site, receiver, incidence, depth.xyz);
        // The part of a rectangle that is over the horizon is seen past the receiver's own outline.
        site.is_self_shadowed &= incidence.aversion >= antumbra_rim(incidence.emitter, incidence.plane);
    }
    return antumbra_biased(site, light, receiver, incidence);
}

// The steps from a corner to the four texels around it, in the order of `textureGather`.
const ANTUMBRA_QUAD_U = vec4(-0.5, 0.5, 0.5, -0.5);
const ANTUMBRA_QUAD_V = vec4(0.5, 0.5, -0.5, -0.5);

// The four texels nearest to a place, and their bilinear weights.
struct AntumbraQuad {
    corner: vec2f,
    weights: vec4f,
}

fn antumbra_quad(site: AntumbraSite, step: vec2f) -> AntumbraQuad {
    let place = clamp(site.texel + step, site.limits.xy, site.limits.zw);
    let corner = floor(place + 0.5);
    let past = 2.0 * (place - corner);
    return AntumbraQuad(corner, (0.5 + past.x * ANTUMBRA_QUAD_U) * (0.5 + past.y * ANTUMBRA_QUAD_V));
}

fn antumbra_depths(site: AntumbraSite, corner: vec2f) -> vec4f {
    return antumbra_gather(corner, site.layer, site.atlas_texel);
}

// How far the receiver's plane rises from the receiver to each texel around a corner.
fn antumbra_rise(site: AntumbraSite, corner: vec2f) -> vec4f {
    return dot(site.slope, corner - site.texel) + site.slope.x * ANTUMBRA_QUAD_U + site.slope.y * ANTUMBRA_QUAD_V;
}

// How far each texel around a corner lies above the receiver's own plane, in depth.
fn antumbra_heights_at(site: AntumbraSite, corner: vec2f) -> vec4f {
    return antumbra_depths(site, corner) - site.depth + site.bias - antumbra_rise(site, corner);
}

// The depth that each texel around a corner must exceed to block the light. On a plane, depth is affine in
// the map's coordinates, so the receiver's own triangle never does, however wide the kernel.
fn antumbra_thresholds(site: AntumbraSite, corner: vec2f) -> vec4f {
    // What lies behind the receiver cannot shadow it, though it stand above its plane.
    return site.depth + max(antumbra_rise(site, corner), vec4(0.0));
}

// 1 for each texel around a corner that lets the light through.
fn antumbra_compare(site: AntumbraSite, corner: vec2f) -> vec4f {
    return vec4f(antumbra_depths(site, corner) <= antumbra_thresholds(site, corner));
}

// Compares and then blends, `step` texels from the receiver.
fn antumbra_tap(site: AntumbraSite, step: vec2f) -> f32 {
    let quad = antumbra_quad(site, step);
    return dot(antumbra_compare(site, quad.corner), quad.weights);
}

// A rectangle that would be thinner than this in a map is widened, since no filter could follow it.
const ANTUMBRA_LEAST_ASPECT = 1.0 / 20.0;

// Takes a point of a penumbra whose radius is one world unit to a step in texels. The penumbra is the unit disc, for which it does
// not matter which way is "x"; or for a rectangle, the square around that disc.
fn antumbra_texels_from_world(site: AntumbraSite) -> mat2x2f {
    if site.emitter.is_rect {
        let gradients = mat2x3(site.du, site.dv) * (1.0 / site.emitter.spread);
        return antumbra_widened(site.emitter.width * gradients, site.emitter.height * gradients);
    }
    let a = length(site.du);
    let b = dot(site.du, site.dv) / a;
    return mat2x2(a, b, 0.0, sqrt(max(dot(site.dv, site.dv) - b * b, 0.0)));
}

// The shorter of two sides moves away from the longer until the two span enough.
fn antumbra_widened(first: vec2f, second: vec2f) -> mat2x2f {
    let squares = vec2(dot(first, first), dot(second, second));
    let aspect = (first.x * second.y - first.y * second.x) / max(max(squares.x, squares.y), 1e-36);
    let lack = max(ANTUMBRA_LEAST_ASPECT - abs(aspect), 0.0) * select(-1.0, 1.0, aspect >= 0.0);
    if squares.x >= squares.y {
        return mat2x2(first, second + lack * vec2(-first.y, first.x));
    }
    return mat2x2(first + lack * vec2(second.y, -second.x), second);
}

// Turns a unit vector by the golden angle, which spreads any number of points evenly.
fn antumbra_golden_turn(direction: vec2f) -> vec2f {
    return mat2x2(-0.73736888, 0.67549029, -0.67549029, -0.73736888) * direction;
}
