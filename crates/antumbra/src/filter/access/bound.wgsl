// The records, from the library's own bindings. The maps are declared by the file that knows how they are stored.

#import maps/pyramid/store
#const ANTUMBRA_GROUP ANTUMBRA_BINDING

@group(ANTUMBRA_GROUP) @binding(ANTUMBRA_BINDING) var<uniform> antumbra_frame: AntumbraFrame;
@group(ANTUMBRA_GROUP) @binding(ANTUMBRA_BINDING + 1u) var<storage> antumbra_store: AntumbraStore;
@group(ANTUMBRA_GROUP) @binding(ANTUMBRA_BINDING + 2u) var antumbra_sampler: sampler;

fn antumbra_scene() -> AntumbraScene {
    return AntumbraScene(
        antumbra_frame.eye,
        antumbra_frame.forward,
        antumbra_frame.casters_min,
        antumbra_frame.casters_max,
        antumbra_frame.any_blended != 0u,
        antumbra_frame.blended_min,
        antumbra_frame.blended_max,
    );
}

// An empty record follows the last light, and serves any index past it. That also keeps fixed uniforms out of
// the lookup's branches, where Mesa 22's software driver crashes on them if the host has three uniform buffers.
fn antumbra_light(index: u32) -> AntumbraLight {
    return antumbra_frame.lights[min(index, antumbra_frame.light_count)];
}

fn antumbra_route_of(index: u32, face: u32) -> vec4f {
    return antumbra_store.lights[index].routes[face];
}

fn antumbra_map_of(index: u32, number: u32) -> AntumbraMap {
    return antumbra_store.lights[index].maps[number];
}

fn antumbra_node_words(index: u32) -> vec2u {
    return antumbra_store.nodes[index];
}
