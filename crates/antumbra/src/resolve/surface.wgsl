// The receiver that one sample of the depth buffer shows.
//
// On a plane, depth is affine across the screen. So a surface is its *rise*, the change of depth over one pixel, and
// the same sample of the neighbouring pixels gives that.

#import depth_buffer/pixels filter/receiver resolve/layout

// These six were found by trial against the ray tracer, on streets, rigging and hills at sunset. The first four are in
// pixels' widths.
//
// Neighbours lie on one plane if they miss it by less than this.
const PLANE_TOLERANCE = 0.02;
// Where no two neighbours line up, the nearer one is still taken for the same surface if it is within this.
const MOST_RISE = 16.0;
// A plane that its neighbours miss by more than this is not trusted to say that the surface faces away from the light.
const MOST_DOUBT = 0.12;
// How far a surface with no known plane may lie from where its pixel says.
const ERROR_WITH_NO_PLANE = 1.5;
// In radians: the crease that any surface is allowed, since only shading normals could tell which are smooth.
const CREASE = 0.04;
// And the most, for one that is seen to curve.
const MOST_CREASE = 0.15;
// The sine of the angle by which the triangle at a smooth mesh's terminator can face away from its shading normal.
const MOST_BEND = 0.4;

struct Rise {
    depth: f32,
    doubt: f32,  // how far the pixel is from lying in line with its neighbours, in pixels' widths; huge if it is alone
}

// One side may lie across an edge or a crease. The side to trust is the one whose two pixels lead to this one.
fn rise_along(pixel: vec2i, sample: u32, step: vec2i, depth: f32, depth_per_pixel: f32) -> Rise {
    let sides = vec2(depth_at(pixel + step, sample) - depth, depth - depth_at(pixel - step, sample));
    let tolerance = PLANE_TOLERANCE * depth_per_pixel + 2.0 * antumbra_frame.depth_step + 4e-7 * depth;
    if abs(sides.x - sides.y) < tolerance {
        return Rise((sides.x + sides.y) / 2.0, 0.0);
    }
    let farther = vec2(depth_at(pixel + 2 * step, sample) - depth, depth - depth_at(pixel - 2 * step, sample));
    let misses = abs(farther - 2.0 * sides);
    let miss = min(misses.x, misses.y);
    let doubt = min(miss, abs(sides.x - sides.y)) / depth_per_pixel;
    let in_line = select(sides.y, sides.x, misses.x <= misses.y);
    if miss < 0.5 * abs(in_line) + tolerance {
        return Rise(in_line, doubt);
    }
    let least = select(sides.y, sides.x, abs(sides.x) <= abs(sides.y));
    if abs(least) < MOST_RISE * depth_per_pixel {
        return Rise(least, doubt);
    }
    return Rise(0.0, ANTUMBRA_HUGE);
}

struct Surface {
    receiver: AntumbraReceiver,
    faces_away: bool,
    depth: f32,
    rise: vec2f,
    depth_per_pixel: f32,
}

// `place` is the sample's, from the pixel's corner.
fn surface_at(pixel: vec2i, sample: u32, place: vec2f, reach: AntumbraReach) -> Surface {
    let depth = depth_at(pixel, sample);
    let point = point_at(vec2f(pixel) + place, depth);
    let depth_per_pixel = depth_per_pixel_of(point);
    let across = rise_along(pixel, sample, vec2(1, 0), depth, depth_per_pixel);
    let down = rise_along(pixel, sample, vec2(0, 1), depth, depth_per_pixel);
    let dx = point.across + point.deeper * across.depth;
    let dy = point.down + point.deeper * down.depth;
    let normal = cross(dx, dy);
    let ray = point.offset - antumbra_seen(antumbra_ndc(vec2f(pixel) + place), 0.0);

    var receiver = antumbra_receiver_with_derivatives(
        antumbra_frame.eye + point.offset,
        dx,
        dy,
        faceForward(normal, ray, normal),
        antumbra_frame.viewport.xy + vec2f(pixel) + 0.5,
    );
    let pixel_size = antumbra_pixel_size(point.distance);
    receiver.error += antumbra_distance_error(point.distance);
    receiver.snapping = ANTUMBRA_SNAPPING * pixel_size;
    // Measured across the surface, the doubt is about the angle by which the surface turns from pixel to pixel.
    let is_alone = max(across.doubt, down.doubt) == ANTUMBRA_HUGE;
    let doubt = max(across.doubt, down.doubt) * abs(dot(receiver.normal, antumbra_unit(ray)));
    receiver.crease = min(CREASE + 2.0 * doubt, MOST_CREASE);
    receiver.bend = MOST_BEND;

    let faces_away = dot(receiver.normal, reach.position - receiver.position * reach.is_lamp) < reach.least_height;
    if is_alone || (doubt > MOST_DOUBT && faces_away) {
        // On a wire or a narrow ledge there is no telling which way the surface faces. The host's call knows.
        receiver.normal = vec3(0.0);
        receiver.error += ERROR_WITH_NO_PLANE * pixel_size;
    }
    return Surface(receiver, faces_away, depth, vec2(across.depth, down.depth), depth_per_pixel);
}
