// Draws the distance field: for each texel, the signed distance to the nearest silhouette and that edge's depth.
//
// Valient and Bujnak, "GPU friendly, anti-aliased, soft shadow mapping", SCCG 2005, section 2.1.1.

#import maps/draw/place
#const ANTUMBRA_FIELD_WIDTH OPEN SKIPPED

struct Face {
    corners: array<u32, 3>,
    across: array<u32, 3>,
}

struct Topology {
    first_word: u32,
    stride_words: u32,
    faces: array<Face>,
}

@group(1) @binding(#host_vertices) var<storage> host_vertices: array<f32>;
@group(1) @binding(#topology) var<storage> topology: Topology;
@group(2) @binding(#atlas) var depths: texture_depth_2d_array;

// A silhouette edge in the map's texels, with its caster on the left as x runs right and y up.
struct Edge {
    ends: vec4f,
    depths: vec2f,  // negative if this is no silhouette
}

struct Fragment {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) ends_0: vec4f,
    @location(1) @interpolate(flat) ends_1: vec4f,
    @location(2) @interpolate(flat) ends_2: vec4f,
    @location(3) @interpolate(flat) depths_01: vec4f,
    @location(4) @interpolate(flat) depths_2: vec2f,
}

fn clip_position(rows: mat3x4f, index: u32) -> vec4f {
    let word = topology.first_word + index * topology.stride_words;
    let position = vec3(host_vertices[word], host_vertices[word + 1u], host_vertices[word + 2u]);
    return vec4(antumbra_placed(rows, position, antumbra_map.origin), 1.0) * antumbra_map.rows;
}

fn cross_2d(a: vec2f, b: vec2f) -> f32 {
    return a.x * b.y - a.y * b.x;
}

// The sine of the angle by which `corner` lies to the left of the plane through the light and an edge.
fn side(start: vec4f, end: vec4f, corner: vec4f) -> f32 {
    let normal = cross(start.xyw, (end - start).xyw);
    let arm = (corner - start).xyw;
    return dot(normal, arm) * inverseSqrt(max(dot(normal, normal) * dot(arm, arm), 1e-36));
}

// Equation 1, without needing equal winding: an edge is a silhouette if both faces lie on one side of it.
// The edge is then cut to the map, so that one which crosses the light's near plane is still a segment.
fn find_edge(rows: mat3x4f, start: vec4f, end: vec4f, own: vec4f, across: u32) -> Edge {
    let own_side = side(start, end, own);
    let other_side = select(
        side(start, end, clip_position(rows, select(across, 0u, across >= SKIPPED))),
        own_side,
        across >= SKIPPED,
    );
    // A face seen edge-on has no side to speak of, and its neighbour decides.
    let folds = own_side * other_side > 0.0 || min(abs(own_side), abs(other_side)) < 1e-5;

    let before = vec4(1.1 * start.w + start.xy, 1.1 * start.w - start.xy);
    let after = vec4(1.1 * end.w + end.xy, 1.1 * end.w - end.xy);
    let crossings = before / select(before - after, vec4(1.0), (before < vec4(0.0)) == (after < vec4(0.0)));
    let enters = select(vec4(0.0), crossings, before < vec4(0.0));
    let leaves = select(vec4(1.0), crossings, after < vec4(0.0));
    let first = max(max(enters.x, enters.y), max(enters.z, enters.w));
    let last = min(min(leaves.x, leaves.y), min(leaves.z, leaves.w));
    let a = mix(start, end, first);
    let b = mix(start, end, last);
    let in_map = first < last && all(max(before, after) >= vec4(0.0)) && min(a.w, b.w) > 0.0;
    if across == SKIPPED || !folds || !in_map {
        return Edge(vec4(0.0), vec2(-1.0));
    }
    let ends = vec4(a.xy / a.w, b.xy / b.w) * antumbra_map.tile.z / 2.0;
    let ends_depths = max(vec2(a.z / a.w, b.z / b.w), vec2(0.0));
    let swap = own_side + other_side < 0.0;
    return Edge(select(ends, ends.zwxy, swap), select(ends_depths, ends_depths.yx, swap));
}

// A triangle around all the silhouette edges: the face itself, where they span it.
fn around_edges(edges: array<Edge, 3>) -> array<vec2f, 3> {
    var longest = vec4(0.0);
    var length_squared = -1.0;
    for (var index = 0u; index < 3u; index++) {
        let run = edges[index].ends.zw - edges[index].ends.xy;
        if edges[index].depths.x >= 0.0 && dot(run, run) > length_squared {
            longest = edges[index].ends;
            length_squared = dot(run, run);
        }
    }
    // Measured along the longest edge and across it, every end lies in this box.
    let along = select(vec2(1.0, 0.0), normalize(longest.zw - longest.xy), length_squared > 1e-8);
    let to_local = mat2x2(along.x, -along.y, along.y, along.x);
    var least = vec2(0.0);
    var most = vec2(0.0);
    var apex = vec2(sqrt(length_squared) / 2.0, 0.0);
    var apexes = 0u;
    for (var index = 0u; index < 6u; index++) {
        let edge = edges[index / 2u];
        let end = to_local * (select(edge.ends.xy, edge.ends.zw, index % 2u == 1u) - longest.xy);
        if edge.depths.x >= 0.0 {
            least = min(least, end);
            most = max(most, end);
            if abs(end.y) > 0.25 && distance(end, apex) > 0.25 {
                apex = end;
                apexes++;
            }
        }
    }

    // A sliver would grow into a long spike, so its base and height are first made as wide as the field.
    let width = 2.0 * ANTUMBRA_FIELD_WIDTH;
    let flip = select(1.0, -1.0, -least.y > most.y);
    let extra = max(width - (most.x - least.x), 0.0) / 2.0;
    var corners = array(
        vec2(least.x - extra, 0.0),
        vec2(most.x + extra, 0.0),
        vec2(apex.x, flip * max(abs(apex.y), width)),
    );
    if apexes > 1u {
        // Cut edges no longer meet in one apex. This triangle holds their box.
        let size = max(most - least, vec2(width));
        corners = array(least, least + vec2(2.0 * size.x, 0.0), least + vec2(0.0, 2.0 * size.y));
    }
    return array(
        longest.xy + corners[0] * to_local,
        longest.xy + corners[1] * to_local,
        longest.xy + corners[2] * to_local,
    );
}

@vertex
fn antumbra_vertex(@location(0) part: u32, @builtin(vertex_index) index: u32) -> Fragment {
    let rows = antumbra_parts[part].rows;
    let face = topology.faces[index / 3u];
    let a = clip_position(rows, face.corners[0]);
    let b = clip_position(rows, face.corners[1]);
    let c = clip_position(rows, face.corners[2]);
    let edges = array(
        find_edge(rows, a, b, c, face.across[0]),
        find_edge(rows, b, c, a, face.across[1]),
        find_edge(rows, c, a, b, face.across[2]),
    );
    var out = Fragment(
        vec4(0.0, 0.0, -1.0, 1.0),
        edges[0].ends,
        edges[1].ends,
        edges[2].ends,
        vec4(edges[0].depths, edges[1].depths),
        edges[2].depths,
    );
    if max(edges[0].depths.x, max(edges[1].depths.x, edges[2].depths.x)) < 0.0 {
        return out;
    }

    // Equation 2: scaling about the incentre moves every side out by the same distance.
    let corners = around_edges(edges);
    let sides = vec3(
        distance(corners[1], corners[2]),
        distance(corners[2], corners[0]),
        distance(corners[0], corners[1]),
    );
    let perimeter = sides.x + sides.y + sides.z;
    let incenter = mat3x2(corners[0], corners[1], corners[2]) * sides / perimeter;
    let inradius = abs(cross_2d(corners[1] - corners[0], corners[2] - corners[0])) / perimeter;
    let grown = incenter + (corners[index % 3u] - incenter) * (inradius + ANTUMBRA_FIELD_WIDTH + 0.25) / inradius;
    out.position = vec4(grown * 2.0 / antumbra_map.tile.z, 0.0, 1.0);
    return out;
}

struct Nearest {
    distance: f32,
    inside: bool,
    depth: f32,
    beside: vec2f,  // a point just outside the caster, next to the edge
}

fn nearer(best: Nearest, texel: vec2f, ends: vec4f, end_depths: vec2f) -> Nearest {
    let run = ends.zw - ends.xy;
    let along = saturate(dot(texel - ends.xy, run) / max(dot(run, run), 1e-12));
    let point = ends.xy + run * along;
    if end_depths.x < 0.0 || distance(texel, point) >= best.distance {
        return best;
    }
    let outward = vec2(run.y, -run.x) * inverseSqrt(max(dot(run, run), 1e-12));
    return Nearest(
        distance(texel, point),
        dot(texel - point, outward) < 0.0,
        mix(end_depths.x, end_depths.y, along),
        point + 0.75 * outward,
    );
}

struct Texel {
    @location(0) field: vec4f,
    @builtin(frag_depth) rank: f32,
}

@fragment
fn fragment(in: Fragment) -> Texel {
    let half = antumbra_map.tile.z / 2.0;
    let texel = (in.position.xy - half) * vec2(1.0, -1.0);
    var best = Nearest(ANTUMBRA_FIELD_WIDTH, false, -1.0, vec2(0.0));
    best = nearer(best, texel, in.ends_0, in.depths_01.xy);
    best = nearer(best, texel, in.ends_1, in.depths_01.zw);
    best = nearer(best, texel, in.ends_2, in.depths_2);

    // With something nearer the light beside it, the edge lies within that caster's shadow and bounds none.
    let beside = clamp(best.beside * vec2(1.0, -1.0) + half, vec2(0.0), vec2(2.0 * half - 1.0));
    let hidden = textureLoad(depths, vec2u(beside), u32(antumbra_map.tile.w), 0) > best.depth;
    if best.depth < 0.0 || hidden {
        discard;
    }
    // The depth test keeps the nearest edge and, of edges on one ray, the one nearest the light.
    let tie = saturate(-log2(max(best.depth, 1e-9)) / 32.0);
    let rank = (floor(best.distance * 16.0) + tie) / (ANTUMBRA_FIELD_WIDTH * 16.0 + 2.0);
    return Texel(vec4(select(-best.distance, best.distance, best.inside), best.depth, 0.0, 0.0), 1.0 - rank);
}
