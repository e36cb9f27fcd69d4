// Shadows from the triangles themselves, and from the maps where those are enough or all that there is.

#import filter/exact/walk filter/exact/glance filter/soft/pcss filter/find_map filter/one_texture
#choose tint
#const ANTUMBRA_MAY_BE_HARD ANTUMBRA_MAY_BE_SOFT ANTUMBRA_MOST_STEPS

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

// One beam goes to the whole light, after one from the eye if `has_relief`. If the light has a size, that beam only
// scouts: once it comes near a triangle, narrower ones take its place.
fn antumbra_trace(
    light: AntumbraLight,
    receiver: AntumbraReceiver,
    incidence: AntumbraIncidence,
    has_relief: bool,
) -> AntumbraTraced {
    let look = antumbra_look(receiver, incidence);
    let is_soft = ANTUMBRA_MAY_BE_SOFT && light.size > 0.0;
    let last = select(0, i32(ANTUMBRA_SQUARES * ANTUMBRA_SQUARES), is_soft);
    let horizon = select(incidence.plane, receiver.normal, dot(receiver.normal, incidence.emitter.to_light) > 0.0);
    var walk = AntumbraWalk(0u, i32(ANTUMBRA_MOST_STEPS), false);
    var counts = vec2(0.0);
    var relief = AntumbraRelief(0.0, ANTUMBRA_ALL_RAYS);
    antumbra_heights = array<vec4f, ANTUMBRA_FOURS>();
    // All beams share one loop, so that a compiler makes one copy of the walk.
    for (var number = -i32(ANTUMBRA_MAY_BE_HARD && has_relief); number <= last; number++) {
        let is_landing = ANTUMBRA_MAY_BE_HARD && number < 0;
        let squares = select(1u, ANTUMBRA_SQUARES, ANTUMBRA_MAY_BE_SOFT && number > 0);
        var beam = antumbra_beam(light, receiver, incidence, u32(clamp(number - 1, 0, last)), squares);
        beam.is_scouting = is_soft && number == 0;
        if ANTUMBRA_MAY_BE_HARD {
            beam = antumbra_with_relief(beam, look, relief.most);
        }
        if is_landing {
            beam = antumbra_landing_beam(beam, receiver, look);
        }
        var aimed = vec2(ANTUMBRA_ALL_RAYS);
        if !incidence.emitter.is_rect {
            aimed = antumbra_aimed_rays(beam, horizon) & vec2(relief.rays);
        }
        walk.open = aimed.y;
        walk = antumbra_walk(beam, light.layers, walk);
        if is_landing {
            relief = antumbra_land(look, beam.error);
        }
        counts = select(counts, vec2(0.0), number <= 1);
        if incidence.emitter.is_rect {
            counts += antumbra_weigh_rays(beam, incidence.emitter, receiver.normal, walk.open);
        } else {
            counts += vec2f(countOneBits(vec2(walk.open, aimed.x)));
        }
        if (!walk.is_near && aimed.x == aimed.y && number == 0) || walk.steps_left <= 0 {
            break;
        }
    }
    return AntumbraTraced(counts.x / max(counts.y, 1e-20), walk.steps_left <= 0, walk.is_near);
}

fn antumbra_unblocked(
    index: u32,
    light: AntumbraLight,
    receiver: AntumbraReceiver,
    incidence: AntumbraIncidence,
) -> AntumbraVisibility {
    let number = antumbra_find_map(index, light, incidence).x;
    let site = antumbra_site(light, index, u32(max(number, 0.0)), receiver, incidence);
    let has_map = number >= 0.0 && site.inside;
    let glance = antumbra_glance(site, receiver, incidence);
    if has_map && (glance.is_dark || site.is_self_shadowed) {
        return AntumbraVisibility(0.0);
    }
    // The maps are read first, so that the walk has all the registers. Their first sheet stands in for a walk that is
    // cut short, and another holds the casters with no triangles.
    var in_sheets = vec2(1.0);
    var past_others = AntumbraVisibility(1.0);
    if has_map {
        for (var turn = 0u; turn <= u32(light.has_untested); turn++) {
            var sheet = site;
            sheet.layer += turn * (1u + light.pane_sheets) * light.sheet_layers;
            in_sheets = select(in_sheets, vec2(antumbra_pcss(sheet, receiver)), vec2(turn) == vec2(0u, 1u));
        }
        past_others = antumbra_tinted(in_sheets.y, site, light, receiver);
    }
    var lifted = receiver;
    lifted.position += select(vec3(0.0), site.lift, has_map);
    let traced = antumbra_trace(light, lifted, incidence, has_map && glance.has_relief);
    antumbra_was_cut_short = traced.is_cut_short;
    return past_others * select(traced.visibility, in_sheets.x, traced.is_cut_short);
}

// For tools: whether a lookup tests rays against some triangle.
fn antumbra_tests_triangles(index: u32, receiver: AntumbraReceiver) -> bool {
    let light = antumbra_light(index);
    let incidence = antumbra_incidence(light, receiver);
    let number = antumbra_find_map(index, light, incidence).x;
    let site = antumbra_site(light, index, u32(max(number, 0.0)), receiver, incidence);
    let glance = antumbra_glance(site, receiver, incidence);
    let is_plain = light.kind == 0u || !(incidence.faces && incidence.is_in_range) || (number >= 0.0 && glance.is_dark);
    return !is_plain && antumbra_trace(light, receiver, incidence, number >= 0.0 && glance.has_relief).is_near;
}
