// The records, from the library's own bindings. The maps are declared by the file that knows how they are stored.

#import maps/pyramid/store gpu/table filter/access/maps
#const ANTUMBRA_GROUP

@group(ANTUMBRA_GROUP) @binding(#frame) var<uniform> antumbra_frame: AntumbraFrame;
@group(ANTUMBRA_GROUP) @binding(#store) var<storage> antumbra_store: AntumbraStore;
@group(ANTUMBRA_GROUP) @binding(#sampler) var antumbra_sampler: sampler;
// A copy of the store's lights.
@group(ANTUMBRA_GROUP) @binding(#rows) var antumbra_maps: texture_2d<u32>;

fn antumbra_scene() -> AntumbraScene {
    return AntumbraScene(
        antumbra_frame.eye,
        antumbra_frame.forward,
        antumbra_frame.atlas_texel,
        antumbra_frame.blended_min,
        antumbra_frame.blended_max,
    );
}

// An empty record follows the last light, and serves any index past it. That also keeps fixed uniforms out of
// the lookup's branches, where Mesa 22's software driver crashes on them if the host has three uniform buffers.
fn antumbra_light(index: u32) -> AntumbraLight {
    return antumbra_unpacked_light(antumbra_frame.lights[min(index, antumbra_frame.light_count)]);
}

fn antumbra_maps_words(row: u32) -> vec4u {
    return antumbra_row(antumbra_maps, row);
}

fn antumbra_node_words(index: u32) -> vec2u {
    return antumbra_store.nodes[index];
}
