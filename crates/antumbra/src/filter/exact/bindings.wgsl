// What the exact filter reads beside the maps. `casters/exact` says how each is laid out.

#import filter/access/bound casters/part
#const ANTUMBRA_EXACT_BINDING

// A box in the hierarchy over all casters. What is inside it follows it.
struct AntumbraCasterNode {
    center: vec3f,
    link: u32,       // the node after all that is inside; or of a caster, its first part
    half_size: vec3f,
    mesh: u32,       // of a caster, its mesh's first node; 0 for any other box
}

// A box in the hierarchy over one mesh's quads.
struct AntumbraMeshNode {
    cells: vec3u,    // on the mesh's grid: the centre in the low 16 bits, and half the size in the high
    link: u32,       // the node after all that is inside; or ANTUMBRA_QUAD plus a quad's number
}

@group(ANTUMBRA_GROUP) @binding(ANTUMBRA_EXACT_BINDING) var<storage> antumbra_caster_nodes: array<AntumbraCasterNode>;
@group(ANTUMBRA_GROUP) @binding(ANTUMBRA_EXACT_BINDING + 1u) var<storage> antumbra_mesh_nodes: array<AntumbraMeshNode>;
@group(ANTUMBRA_GROUP) @binding(ANTUMBRA_EXACT_BINDING + 2u) var<storage> antumbra_parts: array<AntumbraPart>;
@group(ANTUMBRA_GROUP) @binding(ANTUMBRA_EXACT_BINDING + 3u) var antumbra_pool: texture_2d_array<f32>;
@group(ANTUMBRA_GROUP) @binding(ANTUMBRA_EXACT_BINDING + 4u) var antumbra_corners: texture_2d<f32>;
@group(ANTUMBRA_GROUP) @binding(ANTUMBRA_EXACT_BINDING + 5u) var antumbra_stencils: texture_2d<f32>;
