// Each sheet of panes holds only what lies behind those of the sheet before (Everitt, "Interactive Order-Independent
// Transparency", 2001).

// The first sheet has none before it, and is given a single texel.
@group(3) @binding(#atlas) var antumbra_nearer_panes: texture_depth_2d;

fn antumbra_is_peeled(position: vec4f) -> bool {
    let size = textureDimensions(antumbra_nearer_panes);
    let nearer = textureLoad(antumbra_nearer_panes, min(vec2u(position.xy), size - 1u), 0);
    // A GPU may round the depth that it shows to a shader and the one that it stores differently.
    return size.x > 1u && position.z >= nearer * (1.0 - 2e-6);
}
