// Receivers with a blur channel read their blurred coverage. All others keep PCF.
//
// Kozlov, "Perspective Shadow Maps: Care and Feeding", GPU Gems, chapter 14, section 14.3.2.

#import filter/square
#const ANTUMBRA_PCF_RADIUS

@group(ANTUMBRA_GROUP) @binding(#second_texture) var antumbra_coverage: texture_2d_array<f32>;

fn antumbra_filter(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
    if receiver.blur_channel >= ANTUMBRA_NO_BLUR_CHANNEL {
        return antumbra_square(site, vec2(0.0), ANTUMBRA_PCF_RADIUS);
    }
    let last = vec2i(textureDimensions(antumbra_coverage)) - 1;
    let place = site.texel * site.atlas_texel * vec2f(last + 1) - 0.5;
    var sum = vec4(0.0);
    for (var index = 0; index < 4; index++) {
        let texel = vec2i(floor(place)) + vec2(index & 1, index >> 1u);
        let weights = 1.0 - abs(vec2f(texel) - place);
        sum += weights.x * weights.y * textureLoad(antumbra_coverage, clamp(texel, vec2(0), last), site.layer, 0);
    }
    return sum[receiver.blur_channel];
}

// For pictures of the maps: the first channel's coverage, in yellow.
fn antumbra_second_picture(grey: f32, texel: vec2u, layer: u32) -> vec3f {
    return mix(vec3(grey), vec3(1.0, 0.85, 0.4), 0.6 * textureLoad(antumbra_coverage, texel / 2u, layer, 0).r);
}
