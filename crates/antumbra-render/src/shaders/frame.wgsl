// The camera, the sky and the lights.

struct Light {
    position: vec3f,
    range: f32,        // 0 for a sun or a sky
    direction: vec3f,
    cone_scale: f32,
    color: vec3f,      // exposed
    cone_offset: f32,
    half_width: vec3f, // zero for all but a rectangle
    half_height: f32,  // below 0 for a sky
}

struct Frame {
    clip_from_world: mat4x4f,
    direction_from_ndc: mat4x4f,
    eye: vec4f,        // a point, or for an orthographic camera the direction toward it
    zenith: vec3f,
    horizon: vec3f,
    ground: vec3f,
    ambient_share: f32,
    size: vec2f,
    light_count: u32,
    @align(16) lights: array<Light, 256>,
}

struct Pass {
    light: u32,
}

@group(0) @binding(0) var<uniform> frame: Frame;
@group(0) @binding(1) var<uniform> this_pass: Pass;

// What a surface sends to the eye of the lights.
struct Direct {
    shadowed: vec3f,
    unshadowed: vec3f,
}

// As `Look::arrival` has it, without the light's colour.
struct Arrival {
    to_light: vec3f,
    irradiance: f32,
    highlight: f32,  // 0 for a light that makes none
}

// `HAS_RECT` and `HAS_SKY` say whether the scene has such a light.
fn arrival(light: Light, position: vec3f, normal: vec3f) -> Arrival {
    let to_lamp = light.position - position;
    let squared = max(dot(to_lamp, to_lamp), 1e-30);
    let share = squared / (light.range * light.range);
    let window = saturate(1.0 - share * share);
    if HAS_SKY && light.half_height < 0.0 {
        return Arrival(normal, (1.0 - dot(normal, light.direction)) / 2.0, 0.0);
    }
    if HAS_RECT && light.half_height > 0.0 {
        let flux = flux_of_rect(light, to_lamp);
        let size = max(length(flux), 1e-18);
        let clipped = max((size * size + dot(flux, normal)) / (size + 1.0), dot(flux, normal));
        let per_area = 3.14159265 / (4.0 * length(light.half_width) * light.half_height);
        return Arrival(flux / size, select(0.0, max(clipped, 0.0) * per_area * window, dot(to_lamp, light.direction) < 0.0), 1.0);
    }
    let direction = to_lamp * inverseSqrt(squared);
    let cone = saturate(light.cone_offset - dot(direction, light.direction) * light.cone_scale);
    let from_light = select(vec4(direction, cone * cone * window / squared), vec4(-light.direction, 1.0), light.range == 0.0);
    return Arrival(from_light.xyz, from_light.w * max(dot(normal, from_light.xyz), 0.0), 1.0);
}

// An angle over its sine, by Abramowitz and Stegun's cubic for the arc cosine (4.4.45).
fn angle_over_sine(cosine: f32) -> f32 {
    let x = abs(cosine);
    let acute = (1.5707288 + x * (-0.2121144 + x * (0.074261 - x * 0.0187293))) * inverseSqrt(1.0 + x);
    return select(acute, 3.14159265 * inverseSqrt(max(1.0 - x * x, 1e-7)) - acute, cosine < 0.0);
}

// Lambert's formula: each edge adds the angle that it spans, along the normal of its plane through the receiver.
fn flux_of_edge(start: vec3f, along: vec3f) -> vec3f {
    let end = start + along;
    let per_lengths = inverseSqrt(max(dot(start, start) * dot(end, end), 1e-36));
    return cross(start, along) * (per_lengths * angle_over_sine(dot(start, end) * per_lengths));
}

fn flux_of_rect(light: Light, center: vec3f) -> vec3f {
    let width = light.half_width;
    let height = normalize(cross(width, light.direction)) * light.half_height;
    let sum = flux_of_edge(center - width - height, 2.0 * width) + flux_of_edge(center + width - height, 2.0 * height)
        + flux_of_edge(center + width + height, -2.0 * width) + flux_of_edge(center - width + height, -2.0 * height);
    return sum / 6.2831853;
}
