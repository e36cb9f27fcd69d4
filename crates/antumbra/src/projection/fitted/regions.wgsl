// A light's faces, and the order-preserving keys through which atomics compare floats.

#import records

// Swaps the light's frame so that a face looks along z.
fn to_face(face: u32, local: vec3f) -> vec3f {
    return select(select(local, local.yzx, face >= 2u), local.zxy, face >= 4u);
}

// The rows of a face before it is framed: a sun's x and y are in world units, a lamp's are tangents.
fn face_rows(light: AntumbraLight, face: u32) -> mat3x4f {
    let axes = mat3x3(light.right, light.up, light.axis);
    let x = select(select(axes[0], axes[1], face >= 2u), axes[2], face >= 4u);
    let y = select(select(axes[1], axes[2], face >= 2u), axes[0], face >= 4u);
    let z = select(select(axes[2], axes[0], face >= 2u), axes[1], face >= 4u);
    let w = select(vec4(select(z, -z, (face & 1u) == 1u), 0.0), vec4(0.0, 0.0, 0.0, 1.0), light.kind == ANTUMBRA_SUN);
    return mat3x4(vec4(x, 0.0), vec4(y, 0.0), w);
}

// A rectangle as four keys that grow with it. No rectangle gives 0, so a cleared buffer holds none.
fn rect_keys(rect: vec4f) -> vec4u {
    let bits = bitcast<vec4u>(vec4(-rect.xy, rect.zw));
    return select(bits | vec4(0x80000000u), ~bits, bits >= vec4(0x80000000u));
}

fn keys_rect(keys: vec4u) -> vec4f {
    let sides = bitcast<vec4f>(select(~keys, keys & vec4(0x7fffffffu), keys >= vec4(0x80000000u)));
    return vec4(-sides.xy, sides.zw);
}
