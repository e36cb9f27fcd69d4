// One light's maps.

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    return encode_srgb(antumbra_map_picture(this_pass.light, pixel.xy, frame.size));
}
