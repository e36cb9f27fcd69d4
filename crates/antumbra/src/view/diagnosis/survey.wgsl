// Counts what the host's depth buffer holds, for a diagnosis.

#import records depth_buffer/rays projection/fitted/tile
#choose depth_buffer
#const TILE

struct Survey {
    inside: atomic<u32>,         // pixels in the viewport
    drawn: atomic<u32>,          // those that show a surface...
    nearest: atomic<u32>,        // ...on the near plane, where a discarded buffer's zeros lie...
    astray: atomic<u32>,         // ...or outside the box around the casters
    drawn_outside: atomic<u32>,
    unfitted: atomic<u32>,       // pixels in the viewport whose surface the fit did not see
    serial: u32,                 // these three are copied in, from the frame and from its counters
    stamp: u32,
    is_repeated: u32,
}

@group(0) @binding(#frame) var<uniform> antumbra_frame: AntumbraFrame;
@group(0) @binding(#tiles) var<storage> tiles: array<Tile>;
@group(0) @binding(#survey) var<storage, read_write> survey: Survey;

// Where nothing was fitted, the buffer may be too short, and the answer is not used.
fn tile_at(pixel: vec2u) -> Tile {
    let across = (u32(antumbra_frame.viewport.z) + TILE - 1u) / TILE;
    return tiles[min(pixel.y / TILE * across + pixel.x / TILE, arrayLength(&tiles) - 1u)];
}

@compute @workgroup_size(8, 8)
fn count(@builtin(global_invocation_id) id: vec3u) {
    let size = textureDimensions(antumbra_host_depth);
    if any(id.xy >= size) {
        return;
    }
    let depth = antumbra_load_depth(id.xy, 0u);
    let is_drawn = depth != antumbra_frame.far_depth;
    let pixel = vec2f(id.xy) + 0.5 - antumbra_frame.viewport.xy;
    if any(pixel < vec2(0.0)) || any(pixel > antumbra_frame.viewport.zw) {
        atomicAdd(&survey.drawn_outside, u32(is_drawn));
        return;
    }
    let ndc = antumbra_ndc(pixel);
    let distance = antumbra_distance(ndc, depth);
    let position = antumbra_frame.eye + antumbra_seen(ndc, distance);
    let gap = max(antumbra_frame.casters_min - position, position - antumbra_frame.casters_max);
    let slack = 0.01 * abs(distance) + antumbra_distance_error(distance);
    let is_astray = max(gap.x, max(gap.y, gap.z)) > slack;
    let tile = tile_at(vec2u(pixel));
    let is_fitted = (distance >= tile.near - slack && distance <= tile.far + slack) || distance > antumbra_frame.shadow_distance;
    atomicAdd(&survey.inside, 1u);
    atomicAdd(&survey.drawn, u32(is_drawn));
    atomicAdd(&survey.nearest, u32(depth == 1.0 - antumbra_frame.far_depth));
    atomicAdd(&survey.astray, u32(is_drawn && is_astray));
    atomicAdd(&survey.unfitted, u32(is_drawn && !is_fitted));
}
