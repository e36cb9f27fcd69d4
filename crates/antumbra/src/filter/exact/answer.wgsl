// Shadows from the triangles themselves, and from the maps where those are enough or all that there is.

#import filter/exact/walk filter/exact/glance filter/soft/pcss filter/find_map filter/one_texture
#choose tint

// The most steps of one lookup, so that no scene can hang a GPU.
const ANTUMBRA_MOST_STEPS = 8192;
// Squares on a side of the grid over a light's disc.
const ANTUMBRA_SQUARES = 3u;

var<private> antumbra_was_cut_short: bool;

fn antumbra_has_given_up() -> bool {
    return antumbra_was_cut_short;
}

struct AntumbraTraced {
    visibility: f32,
    is_cut_short: bool,
    is_near: bool,
}

// One beam goes to the whole light, after one from the eye if `has_relief`. More follow only if the light has a size,
// and that beam came near a triangle.
fn antumbra_trace(
    light: AntumbraLight,
    receiver: AntumbraReceiver,
    incidence: AntumbraIncidence,
    has_relief: bool,
) -> AntumbraTraced {
    let look = antumbra_look(receiver, incidence);
    let last = select(0, i32(ANTUMBRA_SQUARES * ANTUMBRA_SQUARES), light.size > 0.0);
    let horizon = select(incidence.plane, receiver.normal, dot(receiver.normal, incidence.to_light) > 0.0);
    var walk = AntumbraWalk(0u, ANTUMBRA_MOST_STEPS, false);
    var counts = vec2(0u);
    var relief = AntumbraRelief(0.0, ANTUMBRA_ALL_RAYS);
    antumbra_heights = array<vec4f, ANTUMBRA_FOURS>();
    // All beams share one loop, so that a compiler makes one copy of the walk.
    for (var number = -i32(has_relief); number <= last; number++) {
        let squares = select(1u, ANTUMBRA_SQUARES, number > 0);
        var beam = antumbra_beam(light, receiver, incidence, u32(max(number - 1, 0)), squares);
        beam = antumbra_with_relief(beam, look, relief.most);
        if number < 0 {
            beam = antumbra_landing_beam(beam, receiver, look);
        }
        let aimed = antumbra_aimed_rays(beam, horizon) & vec2(relief.rays);
        walk.open = aimed.y;
        walk = antumbra_walk(beam, light.layers, walk);
        if number < 0 {
            relief = antumbra_land(look);
        }
        counts = select(counts, vec2(0u), number <= 1) + countOneBits(vec2(walk.open, aimed.x));
        if (!walk.is_near && aimed.x == aimed.y && number == 0) || walk.steps_left <= 0 {
            break;
        }
    }
    return AntumbraTraced(f32(counts.x) / f32(max(counts.y, 1u)), walk.steps_left <= 0, walk.is_near);
}

fn antumbra_unblocked(
    index: u32,
    light: AntumbraLight,
    receiver: AntumbraReceiver,
    incidence: AntumbraIncidence,
) -> AntumbraVisibility {
    let number = antumbra_find_map(index, light, receiver, incidence).x;
    let site = antumbra_site(light, index, u32(max(number, 0.0)), receiver, incidence);
    let has_map = number >= 0.0 && site.inside;
    let glance = antumbra_glance(site, receiver, incidence);
    if has_map && glance.is_dark {
        return AntumbraVisibility(0.0);
    }
    var lifted = receiver;
    lifted.position += select(vec3(0.0), site.lift, has_map);
    let traced = antumbra_trace(light, lifted, incidence, has_map && glance.has_relief);
    antumbra_was_cut_short = traced.is_cut_short;
    var visibility = select(traced.visibility, 1.0, traced.is_cut_short);
    if !has_map {
        return AntumbraVisibility(visibility);
    }
    // The maps' first sheet stands in for a walk that was cut short, and another holds the casters with no triangles.
    let untested = light.sheets >> 16u;
    for (var turn = u32(!traced.is_cut_short); turn <= u32(untested != 0u) && visibility > 0.0; turn++) {
        var sheet = site;
        sheet.layer += turn * untested;
        visibility *= antumbra_pcss(sheet, receiver);
    }
    return antumbra_tinted(visibility, site, light, receiver);
}

// For tools: whether a lookup tests rays against some triangle.
fn antumbra_tests_triangles(index: u32, receiver: AntumbraReceiver) -> bool {
    let light = antumbra_light(index);
    let incidence = antumbra_incidence(light, receiver);
    let number = antumbra_find_map(index, light, receiver, incidence).x;
    let site = antumbra_site(light, index, u32(max(number, 0.0)), receiver, incidence);
    let glance = antumbra_glance(site, receiver, incidence);
    let is_plain = light.kind == 0u || !(incidence.faces && incidence.is_in_range) || (number >= 0.0 && glance.is_dark);
    return !is_plain && antumbra_trace(light, receiver, incidence, number >= 0.0 && glance.has_relief).is_near;
}
