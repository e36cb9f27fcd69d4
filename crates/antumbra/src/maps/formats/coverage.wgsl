// The colour that a caster writes for the blur: 1 in its own channel.

fn antumbra_texel(offset: vec3f, channel: u32) -> vec4f {
    return vec4f(vec4(channel) == vec4(0u, 1u, 2u, 3u));
}
