// Takes a beam through the hierarchy over the casters, and through each mesh's own. Their nodes lie in the order in
// which they are visited, and each says where to go on if it is missed, so there is no stack.

#import filter/exact/bindings filter/exact/boxes filter/exact/triangle filter/exact/stencil filter/exact/relief
#const ANTUMBRA_QUAD ANTUMBRA_POOL_WIDTH ANTUMBRA_POOL_HEIGHT

// A step is a box. The rays of a triangle cost about as much as this many.
const ANTUMBRA_TRIANGLE_STEPS = 4;

struct AntumbraWalk {
    open: u32,        // the rays that nothing has stopped
    steps_left: i32,  // the walk is cut short at 0
    is_near: bool,    // whether rays were tested against some triangle
}

// A caster as a beam sees it.
struct AntumbraMesh {
    rows: mat4x4f,      // from object space to the beam's x, y, z and height
    error: f32,         // of a corner's height
    first_texel: u32,   // of its quads in the pool
    end: u32,           // of its nodes. For a cut-out, the numbers of each quad's vertices follow.
    first_corner: u32,  // 0 if it is opaque
}

// Of the rays `hits`, those that meet the cut-out where it is there.
fn antumbra_stopped(beam: AntumbraBeam, corners: AntumbraTriangle, hits: u32, first_corner: u32, vertices: vec3u) -> u32 {
    let stencil = antumbra_unpacked_stencil(antumbra_corner(first_corner));
    let at = first_corner + 1u + vertices;
    let first = antumbra_corner(at.x);
    let sides = mat2x4(antumbra_corner(at.y) - first, antumbra_corner(at.z) - first);
    var stopped = 0u;
    for (var left = hits; left != 0u; left &= left - 1u) {
        let ray = firstTrailingBit(left);
        let rays = antumbra_rays(beam, vec4(f32(ray)), vec4(antumbra_heights[ray / 4u][ray % 4u]));
        let weights = transpose(antumbra_weights(corners, rays))[0];
        let point = first + sides * (weights.yz / (weights.x + weights.y + weights.z));
        stopped |= u32(antumbra_is_there(stencil, point)) << ray;
    }
    return stopped;
}

fn antumbra_test_quad(beam: AntumbraBeam, mesh: AntumbraMesh, quad: u32, before: AntumbraWalk) -> AntumbraWalk {
    let texel = mesh.first_texel + 4u * quad;
    let row = texel / ANTUMBRA_POOL_WIDTH;
    let at = vec2(texel % ANTUMBRA_POOL_WIDTH, row % ANTUMBRA_POOL_HEIGHT);
    let layer = row / ANTUMBRA_POOL_HEIGHT;
    // Each column has one coordinate of all four corners.
    let placed = transpose(mat4x4(
        textureLoad(antumbra_pool, at, layer, 0),
        textureLoad(antumbra_pool, at + vec2(1u, 0u), layer, 0),
        textureLoad(antumbra_pool, at + vec2(2u, 0u), layer, 0),
        textureLoad(antumbra_pool, at + vec2(3u, 0u), layer, 0),
    )) * mesh.rows;
    var walk = before;
    for (var half = 0u; half < 2u; half++) {
        let corners = AntumbraTriangle(
            select(placed[0].xyz, placed[0].wyz, half == 1u),
            select(placed[1].xyz, placed[1].wyz, half == 1u),
            select(placed[2].xyz, placed[2].wyz, half == 1u),
            select(placed[3].xyz, placed[3].wyz, half == 1u) - mesh.error,
        );
        let facing = antumbra_facing(beam, corners, mesh.error);
        if facing.may_hit && (!beam.is_landing || mesh.first_corner == 0u) {
            let mark = select(-1.0, 1.0, antumbra_is_level(beam, corners));
            var hits = 0u;
            for (var four = 0u; four < ANTUMBRA_FOURS; four++) {
                let heights = antumbra_heights[four];
                let rays = antumbra_rays(beam, antumbra_four_from(4u * four), select(heights, vec4(0.0), beam.is_landing));
                let above = antumbra_hits(beam, corners, facing.side, rays);
                antumbra_heights[four] = select(heights, mark * above, vec4(beam.is_landing) & (above > abs(heights)));
                hits |= antumbra_bits(above > vec4(0.0), 4u * four);
            }
            hits &= select(walk.open, 0u, beam.is_landing);
            if mesh.first_corner != 0u && hits != 0u {
                let four = antumbra_mesh_nodes[mesh.end + quad];
                let vertices = vec3(select(four.cells.x, four.link, half == 1u), four.cells.yz);
                hits = antumbra_stopped(beam, corners, hits, mesh.first_corner, vertices);
            }
            walk = AntumbraWalk(walk.open & ~hits, walk.steps_left - ANTUMBRA_TRIANGLE_STEPS, true);
        }
    }
    return walk;
}

fn antumbra_walk_mesh(beam: AntumbraBeam, caster: AntumbraCasterNode, before: AntumbraWalk) -> AntumbraWalk {
    // Three records come before the nodes: see `casters/exact/meshes.rs`.
    let origin = antumbra_mesh_nodes[caster.mesh - 3u];
    let unit = antumbra_mesh_nodes[caster.mesh - 2u];
    let more = antumbra_mesh_nodes[caster.mesh - 1u];
    let world_rows = antumbra_parts[caster.link].rows;
    let translation = antumbra_placed(world_rows, vec3(0.0), beam.origin);
    let relative = mat4x4(
        vec4(world_rows[0].xyz, translation.x),
        vec4(world_rows[1].xyz, translation.y),
        vec4(world_rows[2].xyz, translation.z),
        vec4(0.0, 0.0, 0.0, 1.0),
    );
    let rows = relative * mat4x4(beam.x, beam.y, beam.z, beam.height);
    // A corner's height is rounded as the terms that it is summed from.
    let terms = dot(abs(rows[3].xyz), bitcast<vec3f>(more.cells)) + dot(abs(beam.height.xyz), abs(translation));
    let mesh = AntumbraMesh(rows, beam.error + 2e-7 * terms, unit.link, origin.link, more.link);

    let step = bitcast<vec3f>(unit.cells);
    let least = bitcast<vec3f>(origin.cells);
    let grid = mat4x4(step.x, 0.0, 0.0, least.x, 0.0, step.y, 0.0, least.y, 0.0, 0.0, step.z, least.z, 0.0, 0.0, 0.0, 1.0);
    let sight = antumbra_sight(beam, grid * rows);
    var walk = before;
    var next = caster.mesh;
    while next < mesh.end && walk.open != 0u && walk.steps_left > 0 {
        // Pixels that run in step first all find a quad, and then test theirs together.
        var found = 0u;
        while found == 0u && next < mesh.end && walk.steps_left > 0 {
            let node = antumbra_mesh_nodes[next];
            let is_met = antumbra_meets(beam, sight, vec3f(node.cells & vec3(0xffffu)), vec3f(node.cells >> vec3(16u)));
            let is_quad = node.link >= ANTUMBRA_QUAD;
            found = select(0u, node.link, is_met && is_quad);
            next = select(node.link, next + 1u, is_met || is_quad);
            walk.steps_left -= 1;
        }
        if found != 0u {
            walk = antumbra_test_quad(beam, mesh, found - ANTUMBRA_QUAD, walk);
        }
    }
    return walk;
}

// Tests the casters on `layers`.
fn antumbra_walk(beam: AntumbraBeam, layers: u32, before: AntumbraWalk) -> AntumbraWalk {
    let sight = antumbra_sight(beam, mat4x4(beam.x, beam.y, beam.z, beam.height));
    let end = antumbra_caster_nodes[0].link;
    var walk = before;
    var next = 1u;
    while next < end && walk.open != 0u && walk.steps_left > 0 {
        var found: AntumbraCasterNode;
        found.mesh = 0u;
        while found.mesh == 0u && next < end && walk.steps_left > 0 {
            found = antumbra_caster_nodes[next];
            let is_met = antumbra_meets(beam, sight, antumbra_difference(found.center, beam.origin), found.half_size);
            next = select(found.link, next + 1u, is_met || found.mesh != 0u);
            found.mesh = select(0u, found.mesh, is_met);
            walk.steps_left -= 1;
        }
        if found.mesh != 0u && (antumbra_parts[found.link].layers & layers) != 0u {
            walk = antumbra_walk_mesh(beam, found, walk);
        }
    }
    return walk;
}
