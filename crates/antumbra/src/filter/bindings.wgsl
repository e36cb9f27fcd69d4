// The group that a host binds. The maps themselves are declared by the file that knows how they are stored.

#import records
#const ANTUMBRA_GROUP

@group(ANTUMBRA_GROUP) @binding(0) var<uniform> antumbra_frame: AntumbraFrame;
@group(ANTUMBRA_GROUP) @binding(1) var<storage> antumbra_maps: array<AntumbraMaps>;
@group(ANTUMBRA_GROUP) @binding(2) var antumbra_sampler: sampler;

// An empty record follows the last light, and serves any index past it. That also keeps fixed uniforms out of
// the lookup's branches, where Mesa 22's software driver crashes on them if the host has three uniform buffers.
fn antumbra_light(index: u32) -> AntumbraLight {
    return antumbra_frame.lights[min(index, antumbra_frame.light_count)];
}

fn antumbra_map_of(index: u32, number: u32) -> AntumbraMap {
    return antumbra_maps[index].maps[number];
}
