// What the exact filter reads beside the maps. `casters/exact` says how each is laid out.

#import filter/access/bound
#const ANTUMBRA_EXACT_BINDING

@group(ANTUMBRA_GROUP) @binding(ANTUMBRA_EXACT_BINDING) var antumbra_caster_tree: texture_2d<u32>;
@group(ANTUMBRA_GROUP) @binding(ANTUMBRA_EXACT_BINDING + 1u) var antumbra_mesh_trees: texture_2d<u32>;
@group(ANTUMBRA_GROUP) @binding(ANTUMBRA_EXACT_BINDING + 2u) var antumbra_pool: texture_2d_array<f32>;
@group(ANTUMBRA_GROUP) @binding(ANTUMBRA_EXACT_BINDING + 3u) var antumbra_corners: texture_2d<f32>;
@group(ANTUMBRA_GROUP) @binding(ANTUMBRA_EXACT_BINDING + 4u) var antumbra_stencils: texture_2d<f32>;
