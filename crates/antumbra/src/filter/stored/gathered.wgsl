// Depth from the library's own binding.

#import filter/access/bound

@group(ANTUMBRA_GROUP) @binding(#atlas) var antumbra_texels: texture_depth_2d_array;

fn antumbra_gather(corner: vec2f, layer: u32, atlas_texel: vec2f) -> vec4f {
    return textureGather(antumbra_texels, antumbra_sampler, corner * atlas_texel, layer);
}
