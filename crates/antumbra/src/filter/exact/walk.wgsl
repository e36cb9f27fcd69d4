// Takes a beam through the hierarchy over the casters, and through each mesh's own. Their nodes lie in the order in
// which they are visited, and each says where to go on if it is missed, so there is no stack.
//
// Pixels run in step, so each loop goes on to the next thing that needs the costlier loop around it: a box, a quad, a
// triangle that some ray may hit, a caster.

#import filter/exact/mesh
#const ANTUMBRA_QUAD ANTUMBRA_FIRST_NODE ANTUMBRA_BOX_ROWS ANTUMBRA_TRANSFORM_ROWS

// A step is a box. The rays of a triangle cost about as much as this many.
const ANTUMBRA_TRIANGLE_STEPS = 4;

struct AntumbraWalk {
    open: u32,        // the rays that nothing has stopped
    steps_left: i32,  // the walk is cut short at 0
    is_near: bool,    // whether rays were tested against some triangle
}

// A place in a hierarchy.
struct AntumbraCursor {
    found: u32,       // a quad's link, or a caster's mesh; 0 at the end
    next: u32,
    steps_left: i32,
}

fn antumbra_next_quad(beam: AntumbraBeam, mesh: AntumbraMesh, last: AntumbraCursor) -> AntumbraCursor {
    var cursor = AntumbraCursor(0u, last.next, last.steps_left);
    if cursor.next < mesh.end {
        loop {
            let node = antumbra_row(antumbra_mesh_trees, cursor.next);
            let center = vec3f(vec3i(node.xyz & vec3(0xffffu)));
            let is_met = antumbra_meets(beam, mesh.sight, center, vec3f(vec3i(node.xyz >> vec3(16u))));
            let is_quad = node.w >= ANTUMBRA_QUAD;
            let next = select(node.w, cursor.next + 1u, is_met || is_quad);
            cursor = AntumbraCursor(select(0u, node.w, is_met && is_quad), next, cursor.steps_left - 1);
            if cursor.found != 0u || cursor.next >= mesh.end || cursor.steps_left <= 0 {
                break;
            }
        }
    }
    return cursor;
}

fn antumbra_walk_mesh(beam: AntumbraBeam, mesh: AntumbraMesh, root: u32, before: AntumbraWalk) -> AntumbraWalk {
    var walk = before;
    var cursor = AntumbraCursor(0u, root, walk.steps_left);
    var quad: mat4x4f;
    var sides = vec2(0.0);
    // A bit for each half of the quad that waits for its rays.
    var halves = 0u;
    loop {
        if halves == 0u {
            loop {
                cursor = antumbra_next_quad(beam, mesh, cursor);
                quad = antumbra_placed_quad(mesh, cursor.found & ~ANTUMBRA_QUAD);
                let first = antumbra_facing(beam, antumbra_half_of(quad, false), mesh.error, mesh.front);
                // The second half is wound the other way.
                let second = antumbra_facing(beam, antumbra_half_of(quad, true), mesh.error, -mesh.front);
                sides = vec2(first.side, second.side);
                halves = select(0u, u32(first.may_hit) + 2u * u32(second.may_hit), cursor.found != 0u);
                if halves != 0u || cursor.next >= mesh.end || cursor.steps_left <= 0 {
                    break;
                }
            }
        }
        if halves != 0u {
            let is_second = halves == 2u;
            let corners = antumbra_half_of(quad, is_second);
            var hits = antumbra_test_rays(beam, corners, select(sides.x, sides.y, is_second), walk.open);
            if mesh.first_corner != 0u && hits != 0u {
                let four = antumbra_row(antumbra_mesh_trees, mesh.end + cursor.found - ANTUMBRA_QUAD);
                hits = antumbra_stopped(beam, mesh, corners, select(four.xyz, four.wyz, is_second), hits);
            }
            halves &= halves - 1u;
            cursor.steps_left -= ANTUMBRA_TRIANGLE_STEPS;
            walk = AntumbraWalk(select(walk.open & ~hits, 0u, beam.is_scouting), 0, true);
        }
        if (halves == 0u && cursor.next >= mesh.end) || walk.open == 0u || cursor.steps_left <= 0 {
            break;
        }
    }
    walk.steps_left = cursor.steps_left;
    return walk;
}

// It leaves the cursor after the caster's transform.
fn antumbra_next_caster(beam: AntumbraBeam, layers: u32, end: u32, last: AntumbraCursor) -> AntumbraCursor {
    let sight = antumbra_sight(beam, mat4x4(beam.x, beam.y, beam.z, beam.height));
    // A box that the rays leave behind along one of the world's axes stops none, as a flat ground that they start on.
    let way = select(vec3(0.0), sign(beam.z.xyz), abs(beam.z.xyz) > vec3(beam.cone));
    let starts_on_plane = beam.relief == 0.0 && !beam.is_landing;
    let behind = select(vec3(-ANTUMBRA_HUGE), vec3(beam.error), (way != vec3(0.0)) & vec3(starts_on_plane));
    var cursor = AntumbraCursor(0u, last.next, last.steps_left);
    if cursor.next < end {
        loop {
            let first = antumbra_row(antumbra_caster_tree, cursor.next);
            let second = antumbra_row(antumbra_caster_tree, cursor.next + 1u);
            let center = antumbra_difference(bitcast<vec3f>(first.xyz), beam.origin);
            let half_size = bitcast<vec3f>(second.xyz);
            let is_met = antumbra_meets(beam, sight, center, half_size) && all(center * way + half_size > behind);
            let inside = cursor.next + ANTUMBRA_BOX_ROWS;
            let next = select(select(first.w, inside, is_met), inside + ANTUMBRA_TRANSFORM_ROWS, second.w != 0u);
            let found = select(0u, second.w, is_met && (first.w & layers) != 0u);
            cursor = AntumbraCursor(found, next, cursor.steps_left - 1);
            if cursor.found != 0u || cursor.next >= end || cursor.steps_left <= 0 {
                break;
            }
        }
    }
    return cursor;
}

// Tests the casters on `layers`.
fn antumbra_walk(beam: AntumbraBeam, layers: u32, before: AntumbraWalk) -> AntumbraWalk {
    let end = antumbra_row(antumbra_caster_tree, 0u).x;
    var walk = before;
    var cursor = antumbra_next_caster(beam, layers, end, AntumbraCursor(0u, ANTUMBRA_FIRST_NODE, walk.steps_left));
    loop {
        if cursor.found != 0u {
            let mesh = antumbra_mesh(beam, cursor.next - ANTUMBRA_TRANSFORM_ROWS, cursor.found);
            walk.steps_left = cursor.steps_left;
            // Rays land only on what is opaque.
            if !beam.is_landing || mesh.first_corner == 0u {
                walk = antumbra_walk_mesh(beam, mesh, cursor.found, walk);
            }
            let next = select(end, cursor.next, walk.open != 0u && walk.steps_left > 0);
            cursor = antumbra_next_caster(beam, layers, end, AntumbraCursor(0u, next, walk.steps_left));
        }
        if cursor.found == 0u {
            break;
        }
    }
    walk.steps_left = cursor.steps_left;
    return walk;
}
