// Surfaces without their materials. The file that follows defines `shade`.

struct Plain {
    @builtin(position) @invariant clip: vec4f,
    @location(0) position_channel: vec4f,
    @location(1) normal: vec3f,
}

struct Cut {
    @builtin(position) @invariant clip: vec4f,
    @location(0) position_channel: vec4f,
    @location(1) normal: vec3f,
    @location(2) uv_opacity: vec3f,
}

@vertex
fn vertex(in: Vertex, @location(5) normal: vec3f) -> Plain {
    return Plain(clip_position(in), vec4(world_position(in), in.blur_channel), world_normal(in, normal));
}

@vertex
fn vertex_cut(in: Vertex, @location(5) normal: vec3f, @location(6) uv: vec2f, @location(7) color: vec4f) -> Cut {
    let position = vec4(world_position(in), in.blur_channel);
    return Cut(clip_position(in), position, world_normal(in, normal), vec3(uv, color.a));
}

fn shade_plain(in: Plain) -> vec4f {
    let position = in.position_channel.xyz;
    var receiver = antumbra_receiver(position, facing_normal(position, in.normal), in.clip.xy);
    receiver.blur_channel = u32(in.position_channel.w + 0.5);
    return vec4(shade(receiver), 1.0);
}

@fragment
fn fragment(in: Plain) -> @location(0) vec4f {
    return shade_plain(in);
}

@fragment
fn fragment_cut(in: Cut) -> @location(0) vec4f {
    let color = shade_plain(Plain(in.clip, in.position_channel, in.normal));
    if is_cut_away(in.uv_opacity, 0.5) {
        discard;
    }
    return color;
}
