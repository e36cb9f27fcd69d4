// Tests a beam against boxes, in whatever space they are upright.
//
// Seen along the beam, a box is a hexagon whose sides lie along its three axes. The beam misses it if they are apart
// across one of those. That needs no inverse of a caster's transform, which may be flat.

#import filter/exact/beam

struct AntumbraSight {
    x: vec4f,        // the beam's rows, for that space
    y: vec4f,
    z: vec4f,
    height: vec4f,
    along: vec3f,    // the size of the beam's direction on each axis
    width: vec3f,    // half of the beam's width across each axis, at the receiver
    growth: vec3f,   // and for each unit toward the light
}

// `rows` are the beam's x, y, z and height.
fn antumbra_sight(beam: AntumbraBeam, rows: mat4x4f) -> AntumbraSight {
    let x = rows[0].xyz;
    let y = rows[1].xyz;
    let growth = abs(x) * beam.spread.y + abs(y) * beam.spread.x;
    return AntumbraSight(rows[0], rows[1], rows[2], rows[3], abs(cross(x, y)), antumbra_width(beam, x, y), growth / 2.0);
}

fn antumbra_meets(beam: AntumbraBeam, sight: AntumbraSight, center: vec3f, half_size: vec3f) -> bool {
    let at = vec4(center, 1.0) * mat4x4(sight.x, sight.y, sight.z, sight.height);
    let depth = dot(abs(sight.z.xyz), half_size);
    let apart = abs(sight.x.xyz * at.y - sight.y.xyz * at.x) - sight.along.zxy * half_size.yzx
        - sight.along.yzx * half_size.zxy - sight.width - sight.growth * (at.z + depth);
    let outside = vec3(
        -at.z - depth - 4.0 * beam.relief * abs(beam.lean.z),
        at.z - depth - beam.end,
        -at.w - dot(abs(sight.height.xyz), half_size) - beam.relief,
    );
    return all(max(apart, outside) <= vec3(0.0));
}
