// Shadows from the triangles themselves, and from the maps where those are enough or all that there is.

#import filter/exact/walk filter/soft/pcss filter/find_map filter/one_texture
#choose tint

// The most steps of one lookup, so that no scene can hang a GPU.
const ANTUMBRA_MOST_STEPS = 8192;
// Squares on a side of the grid over a light's disc.
const ANTUMBRA_SQUARES = 3u;

struct AntumbraTraced {
    visibility: f32,
    is_cut_short: bool,
    is_near: bool,
}

// One beam goes to the whole light. Only if that has a size, and the beam came near a triangle, do more follow.
fn antumbra_trace(light: AntumbraLight, receiver: AntumbraReceiver, incidence: AntumbraIncidence) -> AntumbraTraced {
    var walk = AntumbraWalk(0u, ANTUMBRA_MOST_STEPS, false);
    var counts = vec2(0u);
    let beams = select(1u, 1u + ANTUMBRA_SQUARES * ANTUMBRA_SQUARES, light.size > 0.0);
    for (var number = 0u; number < beams; number++) {
        let beam = antumbra_beam(light, receiver, incidence, max(number, 1u) - 1u, select(ANTUMBRA_SQUARES, 1u, number == 0u));
        let aimed = antumbra_aimed_rays(beam, receiver.normal);
        walk.open = aimed.y;
        walk = antumbra_walk(beam, light.layers, walk);
        counts = select(counts, vec2(0u), number == 1u) + countOneBits(vec2(walk.open, aimed.x));
        if (!walk.is_near && aimed.x == aimed.y && number == 0u) || walk.steps_left <= 0 {
            break;
        }
    }
    return AntumbraTraced(f32(counts.x) / f32(max(counts.y, 1u)), walk.steps_left <= 0, walk.is_near);
}

fn antumbra_is_plainly_dark(site: AntumbraSite) -> bool {
    let reach = (abs(site.across) + abs(site.down)) / 2.0 + 0.5;
    var lit = vec4(0.0);
    for (var corner = 0u; corner < 4u; corner++) {
        let signs = vec2f(vec2(corner & 1u, corner >> 1u)) * 2.0 - 1.0;
        lit += antumbra_compare(site, antumbra_quad(site, signs * max(reach, vec2(1.0))).corner);
    }
    return site.spread == 0.0 && all(lit == vec4(0.0)) && all(reach < vec2(ANTUMBRA_REACH - 1.0));
}

fn antumbra_unblocked(
    index: u32,
    light: AntumbraLight,
    receiver: AntumbraReceiver,
    incidence: AntumbraIncidence,
) -> AntumbraShare {
    let number = antumbra_find_map(index, light, receiver, incidence).x;
    let site = antumbra_site(light, index, u32(max(number, 0.0)), receiver, incidence);
    let has_map = number >= 0.0 && site.inside;
    if has_map && antumbra_is_plainly_dark(site) {
        return AntumbraShare(0.0);
    }
    let traced = antumbra_trace(light, receiver, incidence);
    var visibility = select(traced.visibility, 1.0, traced.is_cut_short);
    if !has_map {
        return AntumbraShare(visibility);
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
    let is_plain = light.kind == 0u || !incidence.reached || (number >= 0.0 && site.inside && antumbra_is_plainly_dark(site));
    return !is_plain && antumbra_trace(light, receiver, incidence).is_near;
}
