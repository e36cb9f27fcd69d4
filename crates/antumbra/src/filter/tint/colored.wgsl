// The colour that glass gives to the light. A map has a few more sheets for it, each with the depth and the colour of
// one pane, from the light on. Each is filtered by its own penumbra. The last also has the colours of all further panes.

#import filter/soft/blockers filter/soft/spiral filter/see_through

@group(ANTUMBRA_GROUP) @binding(#second_texture) var antumbra_tints: texture_2d_array<f32>;

alias AntumbraVisibility = vec3f;

fn antumbra_mean(color: vec3f) -> f32 {
    return (color.r + color.g + color.b) / 3.0;
}

// The weighted sum of a tap's tints, and in w of the weights. `panes` is the same site in a sheet of panes.
fn antumbra_tint_tap(site: AntumbraSite, panes: AntumbraSite, tint_layer: u32, step: vec2f) -> vec4f {
    let quad = antumbra_quad(site, step);
    // The colour is that of the light which gets past the opaque casters.
    let weights = quad.weights * max(antumbra_compare(site, quad.corner), vec4(1e-3));
    let behind = weights * (1.0 - antumbra_compare(panes, quad.corner));
    let place = quad.corner * site.atlas_texel;
    let lost = behind * mat3x4(
        1.0 - textureGather(0, antumbra_tints, antumbra_sampler, place, tint_layer),
        1.0 - textureGather(1, antumbra_tints, antumbra_sampler, place, tint_layer),
        1.0 - textureGather(2, antumbra_tints, antumbra_sampler, place, tint_layer),
    );
    return dot(weights, vec4(1.0)) - vec4(lost, 0.0);
}

fn antumbra_tinted(visibility: f32, site: AntumbraSite, light: AntumbraLight, receiver: AntumbraReceiver) -> vec3f {
    let margin = site.search + ANTUMBRA_REACH * antumbra_texel_size(site.du, site.dv);
    if visibility <= 0.0 || !antumbra_under_see_through(site, receiver.position, margin) {
        return vec3(visibility);
    }
    let texels_from_world = antumbra_texels_from_world(site);
    var color = vec3(visibility);
    for (var sheet = 0u; sheet < light.pane_sheets; sheet++) {
        let tint_layer = site.layer + sheet * light.sheet_layers;
        var panes = site;
        panes.layer = tint_layer + light.sheet_layers;
        var spiral = antumbra_spiral(site, texels_from_world * antumbra_penumbra(panes, texels_from_world), 0.0);
        var sums = vec4(0.0);
        for (; spiral.pair < spiral.pairs; spiral = antumbra_next_pair(spiral)) {
            let pair = antumbra_pair(spiral);
            let ahead = antumbra_tint_tap(site, panes, tint_layer, pair.step);
            sums += pair.weight * (ahead + antumbra_tint_tap(site, panes, tint_layer, -pair.step));
        }
        color *= sums.rgb / sums.w;
        // Where there is no first pane, there is no second.
        if all(sums.rgb == sums.www) {
            break;
        }
    }
    return color;
}
