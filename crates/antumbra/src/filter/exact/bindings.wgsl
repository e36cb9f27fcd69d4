// What the exact filter reads beside the maps. `casters/exact` says how each is laid out.

#import filter/access/bound

@group(ANTUMBRA_GROUP) @binding(#caster_tree) var antumbra_caster_tree: texture_2d<u32>;
@group(ANTUMBRA_GROUP) @binding(#mesh_trees) var antumbra_mesh_trees: texture_2d<u32>;
@group(ANTUMBRA_GROUP) @binding(#pool) var antumbra_pool: texture_2d_array<f32>;
@group(ANTUMBRA_GROUP) @binding(#corners) var antumbra_corners: texture_2d<f32>;
@group(ANTUMBRA_GROUP) @binding(#stencils) var antumbra_stencils: texture_2d<f32>;
