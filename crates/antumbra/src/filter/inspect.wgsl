// Two ways for tools to show the maps themselves.

#import filter/visibility

struct AntumbraInspection {
    map: i32,               // which of the light's maps serves the receiver; -1 if none does
    texel: vec2f,           // where in that map
    texels_per_pixel: f32,  // along one side, across the light; below 1 the map is magnified
}

fn antumbra_inspect(index: u32, receiver: AntumbraReceiver) -> AntumbraInspection {
    let light = antumbra_light(index);
    let incidence = antumbra_incidence(light, receiver);
    let number = antumbra_find_map(index, light, incidence).x;
    let map = antumbra_map_of(index, u32(max(number, 0.0)));
    let site = antumbra_site(light, index, u32(max(number, 0.0)), receiver, incidence);
    let served = number >= 0.0 && site.inside;
    let pixel = min(length(receiver.dx), length(receiver.dy));
    return AntumbraInspection(
        select(-1, i32(number), served),
        site.texel - map.tile.xy,
        pixel * sqrt(length(cross(site.du, site.dv))),
    );
}

// A light's maps side by side, nearer the light being brighter, in a picture of `size` pixels.
fn antumbra_map_picture(index: u32, pixel: vec2f, size: vec2f) -> vec3f {
    const BACKGROUND = vec3(0.02, 0.025, 0.04);
    let light = antumbra_light(index);
    let count = f32(light.map_count);
    var columns = 1.0;
    var side = 0.0;
    for (var tried = 1.0; tried <= count; tried += 1.0) {
        let fits = min(size.x / tried, size.y / ceil(count / tried));
        columns = select(columns, tried, fits > side);
        side = max(side, fits);
    }
    let place = (pixel - (size - vec2(columns, ceil(count / columns)) * side) / 2.0) / max(side, 1.0);
    let number = floor(place.y) * columns + floor(place.x);
    let within = (fract(place) - 0.01) / 0.98;
    if any(place < vec2(0.0)) || place.x >= columns || number >= count || any(within != saturate(within)) {
        return BACKGROUND;
    }
    let map = antumbra_map_of(index, u32(number));
    if all(map.w == vec4(0.0)) {
        return BACKGROUND;
    }

    // The maps' depths have no common scale, so each is stretched over what a few of its own texels hold.
    let layer = u32(map.tile.w);
    let atlas_texel = antumbra_scene().atlas_texel;
    var range = vec2(ANTUMBRA_HUGE, -ANTUMBRA_HUGE);
    for (var probe = 0u; probe < 64u; probe++) {
        let depth = antumbra_gather(
            floor(map.tile.xy + (vec2f(vec2(probe % 8u, probe / 8u)) + 0.5) / 8.0 * map.tile.z),
            layer,
            atlas_texel,
        ).y;
        range = select(vec2(min(range.x, depth), max(range.y, depth)), range, antumbra_is_empty(depth));
    }
    let texel = floor(map.tile.xy + within * (map.tile.z - 1.0));
    let depth = antumbra_gather(texel, layer, atlas_texel).y;
    let share = clamp(depth - range.x, 0.0, max(range.y - range.x, 0.0)) / max(range.y - range.x, 1e-30);
    let grey = select(0.08 + 0.85 * share * share, 0.0, antumbra_is_empty(depth));
    return antumbra_second_picture(grey, vec2u(texel), layer);
}
