// The colour that glass gives to the light. A map has a few more sheets for it, each with the depth and the colour of
// one pane, from the light on. Each is filtered by its own penumbra. The last also has the colours of all further panes.
//
// Where a higher pane ends, a lower one moves up a sheet, so the sheets cannot be filtered apart. Instead each sheet
// gives the share that it passes of the light that reaches it: the ratio of two sums under its own filter.

#import filter/soft/blockers filter/soft/spiral filter/see_through

@group(ANTUMBRA_GROUP) @binding(#second_texture) var antumbra_tints: texture_2d_array<f32>;

alias AntumbraVisibility = vec3f;

fn antumbra_mean(color: vec3f) -> f32 {
    return (color.r + color.g + color.b) / 3.0;
}

// Adds one tap to the sums of the light that reaches `sheet`, and of the light that leaves it.
fn antumbra_add_tint_tap(
    sums: mat2x3f,
    site: AntumbraSite,
    sheet_layers: u32,
    sheet: u32,
    step: vec2f,
    weight: f32,
) -> mat2x3f {
    let quad = antumbra_quad(site, step);
    let place = quad.corner * site.atlas_texel;
    // The colour is that of the light which gets past the opaque casters.
    let open = weight * quad.weights * max(antumbra_compare(site, quad.corner), vec4(1e-3));
    var light = mat3x4(open, open, open);
    var reaching = vec3(0.0);
    var panes = site;
    for (var turn = 0u; turn <= sheet; turn++) {
        let tint_layer = panes.layer;
        panes.layer += sheet_layers;
        let is_before = antumbra_compare(panes, quad.corner);
        reaching = vec4(1.0) * light;
        light[0] *= mix(textureGather(0, antumbra_tints, antumbra_sampler, place, tint_layer), vec4(1.0), is_before);
        light[1] *= mix(textureGather(1, antumbra_tints, antumbra_sampler, place, tint_layer), vec4(1.0), is_before);
        light[2] *= mix(textureGather(2, antumbra_tints, antumbra_sampler, place, tint_layer), vec4(1.0), is_before);
    }
    return mat2x3(sums[0] + reaching, sums[1] + vec4(1.0) * light);
}

fn antumbra_tinted(visibility: f32, site: AntumbraSite, light: AntumbraLight, receiver: AntumbraReceiver) -> vec3f {
    let margin = site.search + ANTUMBRA_REACH * antumbra_texel_size(site.du, site.dv);
    if visibility <= 0.0 || !antumbra_under_see_through(site, receiver.position, margin) {
        return vec3(visibility);
    }
    let texels_from_world = antumbra_texels_from_world(site);
    var color = vec3(visibility);
    for (var sheet = 0u; sheet < light.pane_sheets; sheet++) {
        var panes = site;
        panes.layer += (sheet + 1u) * light.sheet_layers;
        var spiral = antumbra_spiral(site, texels_from_world * antumbra_penumbra(panes, texels_from_world), 0.0);
        var sums = mat2x3f();
        for (; spiral.pair < spiral.pairs; spiral = antumbra_next_pair(spiral)) {
            let pair = antumbra_pair(spiral);
            sums = antumbra_add_tint_tap(sums, site, light.sheet_layers, sheet, pair.step, pair.weight);
            sums = antumbra_add_tint_tap(sums, site, light.sheet_layers, sheet, -pair.step, pair.weight);
        }
        // Where no light reaches the sheet, the higher ones have said all.
        color *= select(vec3(1.0), sums[1] / sums[0], sums[0] > vec3(1e-9));
        // Where there is no first pane, there is no second.
        if all(sums[0] == sums[1]) {
            break;
        }
    }
    return color;
}

// The grey share that the panes pass, at each of the four texels around a corner.
fn antumbra_past_panes(light: AntumbraLight, corner: vec2f, layer: u32, thresholds: vec4f) -> vec4f {
    let atlas_texel = antumbra_scene().atlas_texel;
    var passed = vec4(1.0);
    for (var sheet = 0u; sheet < light.pane_sheets; sheet++) {
        let tints = layer + sheet * light.sheet_layers;
        let red = textureGather(0, antumbra_tints, antumbra_sampler, corner * atlas_texel, tints);
        let green = textureGather(1, antumbra_tints, antumbra_sampler, corner * atlas_texel, tints);
        let blue = textureGather(2, antumbra_tints, antumbra_sampler, corner * atlas_texel, tints);
        let is_behind = antumbra_gather(corner, tints + light.sheet_layers, atlas_texel) > thresholds;
        passed *= select(vec4(1.0), (red + green + blue) / 3.0, is_behind);
    }
    return passed;
}
