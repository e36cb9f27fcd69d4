// The camera, the sky and the lights.

struct Light {
    position: vec3f,
    range: f32,        // 0 for a sun
    direction: vec3f,
    cone_scale: f32,
    color: vec3f,      // exposed
    cone_offset: f32,
}

struct Frame {
    clip_from_world: mat4x4f,
    direction_from_ndc: mat4x4f,
    eye: vec4f,        // a point, or for an orthographic camera the direction toward it
    zenith: vec3f,
    horizon: vec3f,
    ground: vec3f,
    size: vec2f,
    light_count: u32,
    @align(16) lights: array<Light, 256>,
}

struct Pass {
    light: u32,
}

@group(0) @binding(0) var<uniform> frame: Frame;
@group(0) @binding(1) var<uniform> this_pass: Pass;

// The unit direction to a light, and in w its falloff, as `Look::light_at` has it.
fn arrival(light: Light, position: vec3f) -> vec4f {
    let to_lamp = light.position - position;
    let squared = max(dot(to_lamp, to_lamp), 1e-30);
    let direction = to_lamp * inverseSqrt(squared);
    let cone = saturate(light.cone_offset - dot(direction, light.direction) * light.cone_scale);
    let share = squared / (light.range * light.range);
    return select(
        vec4(direction, cone * cone * saturate(1.0 - share * share) / squared),
        vec4(-light.direction, 1.0),
        light.range == 0.0,
    );
}
