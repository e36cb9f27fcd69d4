// What every pass over the meshes shares. `GLASS` says whether the material has any transmission.

struct Material {
    base_color: vec4f,
    emissive: vec3f,
    cutoff: f32,
    metallic: f32,
    roughness: f32,
    transmission: f32,
    blends: f32,  // 1 if opacity is a share, and 0 if it is tested against the cutoff
}

@group(1) @binding(0) var<uniform> material: Material;
@group(1) @binding(1) var color_texture: texture_2d<f32>;
@group(1) @binding(2) var color_sampler: sampler;
@group(1) @binding(5) var transmission_texture: texture_2d<f32>;
@group(1) @binding(6) var transmission_sampler: sampler;

struct Vertex {
    @location(0) row_x: vec4f,
    @location(1) row_y: vec4f,
    @location(2) row_z: vec4f,
    @location(3) blur_channel: f32,
    @location(4) position: vec3f,
}

fn world_position(vertex: Vertex) -> vec3f {
    return vec4(vertex.position, 1.0) * mat3x4(vertex.row_x, vertex.row_y, vertex.row_z);
}

fn clip_position(vertex: Vertex) -> vec4f {
    return frame.clip_from_world * vec4(world_position(vertex), 1.0);
}

// By the matrix of cofactors, which is the inverse transpose up to a scale.
fn world_normal(vertex: Vertex, normal: vec3f) -> vec3f {
    let rows = mat3x3(vertex.row_x.xyz, vertex.row_y.xyz, vertex.row_z.xyz) * (1.0 / length(vertex.row_x.xyz));
    return normal * mat3x3(cross(rows[1], rows[2]), cross(rows[2], rows[0]), cross(rows[0], rows[1]));
}

// The unit normal on the side that is seen, whichever way the triangle winds. One that lies in the triangle's plane, as
// on a blade of grass, is left as it is: see `Look::EDGE_ON`.
fn facing_normal(position: vec3f, normal: vec3f) -> vec3f {
    let away = normalize(cross(dpdx(position), dpdy(position)));
    return normalize(select(normal, -normal, dot(normalize(normal), away) > 0.05));
}

fn opacity(alpha: f32) -> f32 {
    return mix(step(material.cutoff, alpha), saturate(alpha), material.blends);
}

// The finest level is tested, so that leaves keep their coverage in the distance. Glass is cut away where less
// than the share `least_solid` of it is neither missing nor clear.
fn is_cut_away(uv_opacity: vec3f, least_solid: f32) -> bool {
    let alpha = textureSampleLevel(color_texture, color_sampler, uv_opacity.xy, 0.0).a * uv_opacity.z
        * material.base_color.a;
    if GLASS {
        let texel = textureSampleLevel(transmission_texture, transmission_sampler, uv_opacity.xy, 0.0);
        return opacity(alpha) * (1.0 - material.transmission * texel.r) < least_solid;
    }
    return alpha < material.cutoff;
}
