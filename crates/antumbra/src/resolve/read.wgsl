// The calls that a host makes. They only read what the resolve found for the receiver's pixel.

#import filter/receiver
#choose result

fn antumbra_is_reached(reach: AntumbraReach, receiver: AntumbraReceiver) -> bool {
    let to_light = reach.position - receiver.position * reach.is_lamp;
    let distance = length(to_light);
    let facet = cross(receiver.dx, receiver.dy);
    let faces = dot(receiver.normal, to_light) > reach.least_height || dot(facet, to_light) * dot(facet, receiver.normal) > 0.0;
    let has_no_side = dot(receiver.normal, receiver.normal) * distance == 0.0;
    return (faces || has_no_side) && distance <= reach.range && -dot(to_light, reach.axis) >= reach.cos_cone * distance;
}

// The share of a light's red, green and blue that reaches a receiver, from 0 to 1, with no cosine or falloff. It is 0
// where the surface faces away or is outside the light's range or cone.
//
// A point that is not in the depth buffer gets the shadow of the surface that its pixel shows; or 1, if the pixel shows
// none that the light reaches.
fn antumbra_visibility_rgb(index: u32, receiver: AntumbraReceiver) -> vec3f {
    let view = antumbra_view();
    let reach = antumbra_reach(index);
    let pixel = vec2u(receiver.pixel) - view.origin;
    let tile = pixel / ANTUMBRA_TILE - antumbra_halves(reach.first_tile);
    let tiles = antumbra_halves(reach.tiles);
    let is_reached = antumbra_is_reached(reach, receiver);
    if !is_reached || any(tile >= tiles) {
        return vec3(f32(is_reached));
    }
    var entry = reach.first_entry + (tile.y * tiles.x + tile.x) * view.surfaces;
    if view.surfaces > 1u {
        entry += u32(dot(antumbra_difference(receiver.position, view.eye), view.forward) > antumbra_split(pixel));
    }
    let listed = antumbra_directory_entry(entry);
    if listed == 0u {
        return vec3(1.0);
    }
    let words = antumbra_answer(antumbra_answer_texel(reach, view.row_bits, listed - 1u, pixel % ANTUMBRA_TILE));
    let is_blurred = view.has_blur != 0u && receiver.blur_channel < ANTUMBRA_NO_BLUR_CHANNEL;
    let word = select(words.x, words.y >> (8u * receiver.blur_channel), is_blurred);
    return vec3f((vec3(word) >> (vec3(0u, 1u, 2u) * view.color_bits)) & vec3(255u)) / 255.0;
}

// The mean of those three, which differ only behind glass, and only if the settings ask for colour.
fn antumbra_visibility(index: u32, receiver: AntumbraReceiver) -> f32 {
    let color = antumbra_visibility_rgb(index, receiver);
    return color.g + (color.r - color.g + (color.b - color.g)) / 3.0;
}
