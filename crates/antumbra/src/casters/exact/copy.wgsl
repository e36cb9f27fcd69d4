// Copies a cut-out's texture and vertices, which the host's own resources only offer to a render pass. Each draw's
// instance says where the copy goes.

#import casters/exact/stencil casters/cutout
#const ANTUMBRA_CORNERS_WIDTH

@group(0) @binding(#cutout) var<uniform> antumbra_cutout: AntumbraCutout;
@group(0) @binding(#cutout_texture) var host_texture: texture_2d<f32>;
@group(0) @binding(#sampler) var host_sampler: sampler;
// 4×4 texels, with x in red and y in green.
@group(0) @binding(#ramp) var ramp: texture_2d<f32>;
// Only for their sizes.
@group(0) @binding(#targets) var<uniform> targets: Targets;

struct Targets {
    corner_rows: f32,
    stencil_width: u32,
    padding: vec2u,
}

struct Fragment {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) uv_opacity: vec3f,
    @location(1) @interpolate(flat) first_row: u32,
}

fn at_corner(index: u32) -> vec4f {
    let texel = vec2f(vec2(index % ANTUMBRA_CORNERS_WIDTH, index / ANTUMBRA_CORNERS_WIDTH)) + 0.5;
    let size = vec2(f32(ANTUMBRA_CORNERS_WIDTH), targets.corner_rows);
    return vec4(texel / size * vec2(2.0, -2.0) + vec2(-1.0, 1.0), 0.0, 1.0);
}

// A triangle over the stencil's rows.
@vertex
fn stencil_vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) first_row: u32) -> Fragment {
    return Fragment(vec4(vec2f(vec2(index & 1u, index >> 1u)) * 4.0 - 1.0, 0.0, 1.0), vec3(0.0), first_row);
}

@fragment
fn stencil_fragment(in: Fragment) -> @location(0) vec4f {
    let index = (u32(in.position.y) - in.first_row) * targets.stencil_width + u32(in.position.x);
    let size = textureDimensions(host_texture);
    return vec4(textureLoad(host_texture, vec2(index % size.x, min(index / size.x, size.y - 1u)), 0).a);
}

// One point, whose vertex is its place among the corners.
@vertex
fn head_vertex(@builtin(vertex_index) corner: u32, @builtin(instance_index) first_row: u32) -> Fragment {
    return Fragment(at_corner(corner), vec3(0.0), first_row);
}

// A sampler cannot be asked how it reads, but the ramp shows it. A little past the middle of the texel 5, repeating
// gives 1, mirroring 2 and clamping 3.
@fragment
fn head_fragment(in: Fragment) -> @location(0) vec4f {
    let modes = round(255.0 / 64.0 * textureSampleLevel(ramp, host_sampler, vec2(5.5 / 4.0), 0.0).rg);
    let between = 255.0 / 64.0 * textureSampleLevel(ramp, host_sampler, vec2(1.75 / 4.0), 0.0).r;
    let size = vec2f(textureDimensions(host_texture));
    return antumbra_packed_stencil(AntumbraStencil(size, in.first_row, modes, between > 1.1));
}

// A point for each vertex. With no UVs, the stream of positions stands in.
@vertex
fn corner_vertex(
    @location(0) uv: vec2f,
    @builtin(vertex_index) index: u32,
    @builtin(instance_index) first: u32,
) -> Fragment {
    return Fragment(at_corner(first + index), vec3(uv, 1.0), 0u);
}

@vertex
fn corner_vertex_with_opacity(
    @location(0) uv: vec2f,
    @location(1) opacity: f32,
    @builtin(vertex_index) index: u32,
    @builtin(instance_index) first: u32,
) -> Fragment {
    return Fragment(at_corner(first + index), vec3(uv, opacity), 0u);
}

@fragment
fn corner_fragment(in: Fragment) -> @location(0) vec4f {
    let uv = vec3(in.uv_opacity.xy, 1.0) * mat2x3(antumbra_cutout.u, antumbra_cutout.v);
    return vec4(uv, in.uv_opacity.z * antumbra_cutout.opacity, antumbra_cutout.cutoff);
}
