// A caster as a beam sees it, and the tests of its quads.

#import filter/exact/bindings filter/exact/boxes filter/exact/relief filter/exact/stencil casters/part
#const ANTUMBRA_POOL_WIDTH ANTUMBRA_POOL_HEIGHT ANTUMBRA_HEAD_ROWS

struct AntumbraMesh {
    rows: mat4x4f,        // from object space to the beam's x, y, z and height
    sight: AntumbraSight, // for the grid that its boxes lie on
    error: f32,           // of a corner's height
    first_texel: u32,     // of its quads in the pool
    end: u32,             // of its nodes. For a cut-out, the numbers of each quad's vertices follow.
    first_corner: u32,    // 0 if it is opaque
    front: f32,           // the sign of a normal's z at which a triangle casts; 0 if it casts at either
}

// `transform` is the first of the caster's three rows, and `root` its mesh's first node.
fn antumbra_mesh(beam: AntumbraBeam, transform: u32, root: u32) -> AntumbraMesh {
    let least = antumbra_row(antumbra_mesh_trees, root - ANTUMBRA_HEAD_ROWS);
    let step = antumbra_row(antumbra_mesh_trees, root - ANTUMBRA_HEAD_ROWS + 1u);
    let first_corner = step.w;
    let origin = bitcast<vec3f>(least.xyz);
    let unit = bitcast<vec3f>(step.xyz);
    let links = antumbra_row(antumbra_mesh_trees, root - 1u);
    let world = mat3x4(
        antumbra_float_row(antumbra_caster_tree, transform),
        antumbra_float_row(antumbra_caster_tree, transform + 1u),
        antumbra_float_row(antumbra_caster_tree, transform + 2u),
    );
    let moved = antumbra_placed(world, vec3(0.0), beam.origin);
    let rows = mat4x4(
        vec4(world[0].xyz, moved.x),
        vec4(world[1].xyz, moved.y),
        vec4(world[2].xyz, moved.z),
        vec4(0.0, 0.0, 0.0, 1.0),
    ) * mat4x4(beam.x, beam.y, beam.z, beam.height);
    let on_grid = mat4x4(
        antumbra_on_grid(rows[0], origin, unit),
        antumbra_on_grid(rows[1], origin, unit),
        antumbra_on_grid(rows[2], origin, unit),
        antumbra_on_grid(rows[3], origin, unit),
    );
    // A corner's height is rounded as the terms that it is summed from.
    let terms = dot(abs(rows[3].xyz), bitcast<vec3f>(links.xyz)) + dot(abs(beam.height.xyz), abs(moved));
    let front = f32(links.w & 1u) * sign(dot(world[0].xyz, cross(world[1].xyz, world[2].xyz)));
    let error = beam.error + 2e-7 * terms;
    return AntumbraMesh(rows, antumbra_sight(beam, on_grid), error, links.w & ~1u, least.w, first_corner, front);
}

fn antumbra_on_grid(row: vec4f, origin: vec3f, unit: vec3f) -> vec4f {
    return vec4(row.xyz * unit, dot(row, vec4(origin, 1.0)));
}

// Each column has one coordinate of a quad's four corners, in the beam's space.
fn antumbra_placed_quad(mesh: AntumbraMesh, quad: u32) -> mat4x4f {
    let texel = mesh.first_texel + 4u * quad;
    let row = texel / ANTUMBRA_POOL_WIDTH;
    let at = vec2(texel % ANTUMBRA_POOL_WIDTH, row % ANTUMBRA_POOL_HEIGHT);
    let layer = row / ANTUMBRA_POOL_HEIGHT;
    let placed = transpose(mat4x4(
        vec4(textureLoad(antumbra_pool, at, layer, 0).xyz, 1.0),
        vec4(textureLoad(antumbra_pool, at + vec2(1u, 0u), layer, 0).xyz, 1.0),
        vec4(textureLoad(antumbra_pool, at + vec2(2u, 0u), layer, 0).xyz, 1.0),
        vec4(textureLoad(antumbra_pool, at + vec2(3u, 0u), layer, 0).xyz, 1.0),
    )) * mesh.rows;
    return mat4x4(placed[0], placed[1], placed[2], placed[3] - mesh.error);
}

fn antumbra_half_of(quad: mat4x4f, is_second: bool) -> AntumbraTriangle {
    return AntumbraTriangle(
        select(quad[0].xyz, quad[0].wyz, is_second),
        select(quad[1].xyz, quad[1].wyz, is_second),
        select(quad[2].xyz, quad[2].wyz, is_second),
        select(quad[3].xyz, quad[3].wyz, is_second),
    );
}

// Which of the rays `open` hit a triangle. A landing beam notes where instead.
fn antumbra_test_rays(beam: AntumbraBeam, corners: AntumbraTriangle, side: f32, open: u32) -> u32 {
    let mark = select(-1.0, 1.0, antumbra_is_level(beam, corners));
    var hits = 0u;
    var left = open;
    while left != 0u {
        let four = firstTrailingBit(left) / 4u;
        left &= ~(15u << (4u * four));
        let heights = antumbra_heights_of(four);
        let rays = antumbra_rays(beam, antumbra_four_from(4u * four), select(heights, vec4(0.0), beam.is_landing));
        let above = antumbra_hits(beam, corners, side, rays);
        if ANTUMBRA_MAY_BE_HARD {
            antumbra_heights[four] = select(heights, mark * above, vec4(beam.is_landing) & (above > abs(heights)));
        }
        hits |= antumbra_bits(above > vec4(0.0), 4u * four);
    }
    return select(hits & open, 0u, beam.is_landing);
}

// Of the rays that hit a cut-out's triangle, those that meet it where it is there.
fn antumbra_stopped(
    beam: AntumbraBeam,
    mesh: AntumbraMesh,
    corners: AntumbraTriangle,
    vertices: vec3u,
    hits: u32,
) -> u32 {
    let stencil = antumbra_unpacked_stencil(antumbra_corner(mesh.first_corner));
    let at = mesh.first_corner + 1u + vertices;
    let first = antumbra_corner(at.x);
    let sides = mat2x4(antumbra_corner(at.y) - first, antumbra_corner(at.z) - first);
    var stopped = 0u;
    for (var left = hits; left != 0u; left &= left - 1u) {
        let ray = firstTrailingBit(left);
        let rays = antumbra_rays(beam, vec4(f32(ray)), vec4(antumbra_heights_of(ray / 4u)[ray % 4u]));
        let weights = transpose(antumbra_weights(corners, rays))[0];
        let point = first + sides * (weights.yz / (weights.x + weights.y + weights.z));
        stopped |= u32(antumbra_is_there(stencil, point)) << ray;
    }
    return stopped;
}
