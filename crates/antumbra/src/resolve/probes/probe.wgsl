// Looks at the texels under one flat patch of pixels, or around a corner of four, and settles it if no sharp shadow's edge
// lies there.

#import resolve/probes/layout projection/fitted/tile filter/find_map filter/fade filter/soft/layers filter/area/weight

@group(1) @binding(#tiles) var<storage> tiles: array<Tile>;

// In pixels: how far from a probe the taps of the pixels that it stands for can lie.
const PROBE_REACH = select(1.875, 2.375, ANTUMBRA_MAY_BE_SOFT);
// Past this many gathers, the pixels' own filters are nearly as quick.
const MOST_GATHERS = 30.0;
// In pixels: a penumbra of this radius is straight enough between two probes. By trial against the ray tracer.
const SMOOTH_RADIUS = 7.0;

struct Blockers {
    is_known: bool,
    any_sharp: bool,
    is_covered: bool,  // by blockers, whether sharp or not
}

// Blockers that lie less than `sharp_height` above the receiver, in depth, are sharp. The gathers leave no gap that a wire's
// shadow could pass through.
fn blockers_under(site: AntumbraSite, center: vec2f, sharp_height: f32) -> Blockers {
    let sides = mat2x2(site.across, site.down) * PROBE_REACH;
    let steps = max(ceil(max(abs(vec2(sides[0].x, sides[1].x)), abs(vec2(sides[0].y, sides[1].y)))), vec2(1.0));
    var found = Blockers((steps.x + 1.0) * (steps.y + 1.0) <= MOST_GATHERS, false, true);
    var at = vec2(0.0);
    while found.is_known && at.y <= steps.y && (found.is_covered || !found.any_sharp) {
        let corner = antumbra_quad(site, center + sides * (2.0 * at / steps - 1.0)).corner;
        let depths = antumbra_depths(site, corner);
        let blocks = depths > antumbra_thresholds(site, corner);
        found.any_sharp |= any(blocks & (depths - site.depth < vec4(sharp_height)));
        found.is_covered &= all(blocks);
        at = select(vec2(at.x + 1.0, at.y), vec2(0.0, at.y + 1.0), at.x == steps.x);
    }
    return found;
}

// Each of these three is negative where the pixels must be filtered one by one.
fn in_hard_light(site: AntumbraSite) -> f32 {
    let found = blockers_under(site, -0.5 * (site.across + site.down), ANTUMBRA_HUGE);
    return select(-1.0, f32(!found.any_sharp), found.is_known && found.any_sharp == found.is_covered);
}

fn in_soft_light(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
    let layers = antumbra_layers(site, receiver);
    let disc = antumbra_disc(site);
    let smooth_radius = SMOOTH_RADIUS * disc.elongation * max(length(site.across), length(site.down));
    let has_sharp_edge = layers.narrow.is_soft && layers.nearby_radius > 0.0 && layers.nearby_radius < smooth_radius;
    // What is guessed to lie behind a high blocker has sharp edges too.
    if has_sharp_edge || (!site.emitter.is_rect && layers.wide.visibility * layers.wide.behind > 1e-4) {
        return -1.0;
    }
    let visibility = antumbra_past_layers(site, receiver, layers);
    if layers.is_plain && (fract(visibility) == 0.0 || smooth_radius < ANTUMBRA_WIDE_RADIUS) {
        return visibility;
    }
    let found = blockers_under(site, vec2(0.0), smooth_radius / max(disc.radius_per_depth, 1e-20));
    return select(-1.0, visibility, found.is_known && (!found.any_sharp || (found.is_covered && visibility == 0.0)));
}

fn of_sublight(index: u32, light: AntumbraLight, receiver: AntumbraReceiver, incidence: AntumbraIncidence) -> f32 {
    let number = antumbra_find_map(index, light, incidence).x;
    let site = antumbra_site(light, index, u32(max(number, 0.0)), receiver, incidence);
    if !incidence.is_in_range || antumbra_fade(light, incidence.ahead) > 0.0 {
        return -1.0;
    }
    if !incidence.faces || site.is_self_shadowed {
        return 0.0;
    }
    let margin = site.search + 2.0 * ANTUMBRA_REACH * antumbra_texel_size(site.du, site.dv);
    if number < 0.0 || !site.inside || antumbra_under_see_through(site, receiver.position, margin) {
        return -1.0;
    }
    if ANTUMBRA_MAY_BE_SOFT {
        return in_soft_light(site, receiver);
    }
    return in_hard_light(site);
}

fn probed(receiver: AntumbraReceiver) -> f32 {
    let first = antumbra_light(turn.first);
    let incidence = antumbra_incidence(first, receiver);
    if !ANTUMBRA_MAY_BE_RECT {
        return of_sublight(turn.first, first, receiver, incidence);
    }
    var sums = vec2(0.0);
    for (var number = 0u; number < first.sublights && sums.x >= 0.0; number++) {
        let index = antumbra_sublight(turn.first, first, number);
        let light = antumbra_light(index);
        let own = antumbra_incidence(light, receiver);
        let visibility = of_sublight(index, light, receiver, own);
        let weight = antumbra_sublight_weight(own, receiver.normal, incidence.emitter.distance);
        sums = select(sums + weight * vec2(visibility, 1.0), vec2(-1.0, 1.0), visibility < 0.0);
    }
    return sums.x / max(sums.y, 1e-30);
}

// Whether the pixels above and to the left lie in the probe's plane. At a corner, those belong to three other patches.
fn is_on_one_plane(pixel: vec2i, surface: Surface) -> bool {
    let has_plane = any(surface.receiver.normal != vec3(0.0));
    if !ANTUMBRA_MAY_BE_SOFT {
        return has_plane;
    }
    let depths = vec3(depth_at(pixel - vec2(1, 0), 0u), depth_at(pixel - vec2(0, 1), 0u), depth_at(pixel - 1, 0u));
    let misses = abs(depths - surface.depth + vec3(surface.rise, surface.rise.x + surface.rise.y));
    return has_plane && all((misses < vec3(FLAT_TOLERANCE * surface.depth_per_pixel)) | (depths == vec3(NO_DEPTH)));
}

@fragment
fn fragment(@builtin(position) position: vec4f) -> @location(0) vec4u {
    let reach = result.lights[turn.first];
    let probe = vec2u(position.xy) - first_probe();
    let item = item_of(reach, page_number(reach, probe / PROBES));
    let place = probe % PROBES;
    let tile = tiles[item.y * ((u32(antumbra_frame.viewport.z) + ANTUMBRA_TILE - 1u) / ANTUMBRA_TILE) + item.x];
    // The last row and column lie in other tiles, and only end this one's patches.
    let is_flat = any(place == vec2(TILE_PATCHES)) || ((tile.flat_patches >> (place.y * TILE_PATCHES + place.x)) & 1u) == 1u;
    let pixel = vec2i(item.xy * ANTUMBRA_TILE + place * PATCH + select(PATCH / 2u, 0u, ANTUMBRA_MAY_BE_SOFT));
    let depth = depth_at(pixel, 0u);
    if !is_flat || reach.coarsening > 0u || depth == NO_DEPTH {
        return vec4(UNSETTLED);
    }
    // A second block is probed too, since a slanted plane's samples may be parted beside an outline.
    if depth == antumbra_frame.far_depth {
        return vec4(select(1u + u32(PROBE_STEPS), UNSETTLED, ANTUMBRA_MAY_BE_SOFT));
    }
    let surface = surface_at(pixel, 0u, sample_place(0u), reach);
    if !is_on_one_plane(pixel, surface) {
        return vec4(UNSETTLED);
    }
    let visibility = probed(surface.receiver);
    return vec4(select(1u + u32(saturate(visibility) * PROBE_STEPS + 0.5), UNSETTLED, visibility < 0.0));
}
