// The weight of each of a level's nodes in one layer's penumbra.

#import filter/soft/disc

// A disc's variance is r² / 4. A node's own width and the ramp at the rim each add a twelfth of a node², and a blocker
// that is anywhere in its node about as much again. So the filter's r², in nodes, is less by about 4 × 4 / 12.
const ANTUMBRA_NODE_BLUR = 1.2;
// The same for a side, whose variance is r² / 3.
const ANTUMBRA_SIDE_BLUR = 0.75 * ANTUMBRA_NODE_BLUR;

// Its lengths are in nodes of the mean size, in which the light is round or square.
struct AntumbraKernel {
    radius: f32,
    half_sides: vec2f,  // less the blur; a disc's radius is both
    node: vec2f,        // a true node's width across each of a rectangle's sides
    reach: vec2f,       // in true nodes, along the map's axes
}

fn antumbra_kernel(site: AntumbraSite, disc: AntumbraDisc, radius: f32) -> AntumbraKernel {
    if site.emitter.is_rect {
        let rows = transpose(disc.round_from_texels);
        let node = vec2(length(rows[0]), length(rows[1]));
        let half_sides = sqrt(max(radius * radius - ANTUMBRA_SIDE_BLUR * node * node, 0.25 * node * node));
        let outer = half_sides + 0.5 * node;
        let reach = abs(disc.texels_from_round[0]) * outer.x + abs(disc.texels_from_round[1]) * outer.y;
        return AntumbraKernel(radius, half_sides, node, reach);
    }
    let less_blur = sqrt(radius * radius - ANTUMBRA_NODE_BLUR);
    return AntumbraKernel(radius, vec2(less_blur), vec2(1.0), disc.extent * (less_blur + 0.5));
}

// For the node whose middle is at `point`.
fn antumbra_node_weight(site: AntumbraSite, kernel: AntumbraKernel, point: vec2f) -> f32 {
    if site.emitter.is_rect {
        let inside = saturate((kernel.half_sides - abs(point)) / kernel.node + 0.5);
        let on_light = clamp(point / kernel.radius, vec2(-1.0), vec2(1.0));
        return inside.x * inside.y * antumbra_weight_at(site.irradiance, on_light);
    }
    return saturate(kernel.half_sides.x + 0.5 - length(point));
}
