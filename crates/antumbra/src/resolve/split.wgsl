// Finds the pixels whose samples show two surfaces, and a distance that parts those. A thread takes a pixel.

#import records depth_buffer/pixels resolve/tallies
#const ANTUMBRA_TILE SPLIT_SIDE

@group(0) @binding(#frame) var<uniform> antumbra_frame: AntumbraFrame;
@group(0) @binding(#tallies) var<storage, read_write> tallies: Tallies;
@group(0) @binding(#own_splits) var splits: texture_storage_2d<r32uint, write>;

// Whether a slanted plane through the neighbouring pixels explains a `spread` of depths.
fn is_slanted(pixel: vec2i, spread: f32, depth_per_pixel: f32) -> bool {
    let depth = depth_at(pixel, 0u);
    let after = vec2(depth_at(pixel + vec2(1, 0), 0u), depth_at(pixel + vec2(0, 1), 0u)) - depth;
    let before = depth - vec2(depth_at(pixel - vec2(1, 0), 0u), depth_at(pixel - vec2(0, 1), 0u));
    return all(abs(after - before) < vec2(depth_per_pixel)) && spread < abs(after.x) + abs(after.y) + depth_per_pixel;
}

fn split_distance(pixel: vec2i) -> f32 {
    var least = 2.0;
    var most = -1.0;
    for (var sample = 0u; sample < antumbra_depth_samples(); sample++) {
        let depth = depth_at(pixel, sample);
        if depth != antumbra_frame.far_depth && depth != NO_DEPTH {
            least = min(least, depth);
            most = max(most, depth);
        }
    }
    if least >= most {
        return ANTUMBRA_HUGE;
    }
    let place = vec2f(pixel) + 0.5;
    let ends = vec2(antumbra_distance(antumbra_ndc(place), least), antumbra_distance(antumbra_ndc(place), most));
    let depth_per_pixel = depth_per_pixel_of(point_at(place, select(most, least, ends.x < ends.y)));
    if most - least < depth_per_pixel || is_slanted(pixel, most - least, depth_per_pixel) {
        return ANTUMBRA_HUGE;
    }
    return (ends.x + ends.y) / 2.0;
}

@compute @workgroup_size(SPLIT_SIDE, SPLIT_SIDE)
fn split(@builtin(global_invocation_id) id: vec3u) {
    let distance = split_distance(vec2i(id.xy));
    textureStore(splits, id.xy, vec4(bitcast<u32>(distance)));
    if distance < ANTUMBRA_HUGE {
        let across = (u32(antumbra_frame.viewport.z) + ANTUMBRA_TILE - 1u) / ANTUMBRA_TILE;
        atomicStore(&tallies.is_split[id.y / ANTUMBRA_TILE * across + id.x / ANTUMBRA_TILE], 1u);
    }
}
