// Tests a beam's rays against one triangle.

#import filter/exact/beam

// A triangle that is turned from the receiver's by more than about 25° is another surface.
const ANTUMBRA_LEVEL_SINE = 0.43;

// Each field has a value for each corner, in the beam's space.
struct AntumbraTriangle {
    x: vec3f,
    y: vec3f,
    z: vec3f,
    height: vec3f,  // above the receiver's plane, less what rounding could explain
}

struct AntumbraFacing {
    may_hit: bool,
    // The side of the triangle's plane that the receiver is on, as the sign that the corners' weights have for a ray
    // that hits; 0 if it is in that plane. Rays start on the receiver's own plane, which goes on through walls and into
    // the next facet of a hollow. Taking the side from the pixel's centre keeps them from being stopped by what they
    // only started behind.
    side: f32,
}

// `front` is as an `AntumbraMesh`'s.
fn antumbra_facing(beam: AntumbraBeam, corners: AntumbraTriangle, error: f32, front: f32) -> AntumbraFacing {
    let x = corners.x;
    let y = corners.y;
    let z = corners.z;
    // For each corner, the edge across from it, and that edge's moment about the receiver.
    let edges = mat3x3(x.zxy - x.yzx, y.zxy - y.yzx, z.zxy - z.yzx);
    let moments = mat3x3(
        y.yzx * edges[2] - z.yzx * edges[1],
        z.yzx * edges[0] - x.yzx * edges[2],
        x.yzx * edges[1] - y.yzx * edges[0],
    );
    let normal = cross(vec3(edges[0].x, edges[1].x, edges[2].x), vec3(edges[0].y, edges[1].y, edges[2].y));
    let ahead = dot(normal, vec3(x.x, y.x, z.x));
    // A nearly level triangle whose plane crosses the pixel, or just beside it, is a neighbour on the same surface.
    let sides = mat2x3(vec3(beam.pixel.xy, beam.pixel_z.x), vec3(beam.pixel.zw, beam.pixel_z.y));
    let rises = abs(normal * sides);
    let is_level = all(rises < ANTUMBRA_LEVEL_SINE * length(normal) * vec2(length(sides[0]), length(sides[1])));
    let doubt = error * length(normal) + select(0.0, 0.6 * (rises.x + rises.y), is_level);
    let side = select(0.0, sign(ahead), abs(ahead) > doubt);

    // A weight is the moment's z for the middle ray, and `play` is the most that any other's can differ from it.
    let reach = antumbra_width(beam, vec3(0.0, 1.0, 0.0), vec3(1.0, 0.0, 0.0)).xy;
    let slope = beam.spread / 2.0 + reach * beam.closing;
    let play = antumbra_width(beam, edges[0], edges[1]) + abs(moments[0]) * slope.x + abs(moments[1]) * slope.y
        + abs(edges[2]) * dot(reach, slope.yx) + antumbra_seam(corners);
    let by_sign = vec2(all(moments[2] >= -play), all(moments[2] <= play))
        & ((vec2(side, -side) > vec2(0.0)) | vec2(beam.relief > 0.0 || beam.is_landing))
        & (vec2(front, -front) >= vec2(0.0));
    return AntumbraFacing(any(by_sign) && any(normal != vec3(0.0)) && any(corners.height > vec3(-beam.relief)), side);
}

// How far below 0 rounding can take each weight. Counting that as a hit closes the cracks between triangles.
fn antumbra_seam(corners: AntumbraTriangle) -> vec3f {
    let size = abs(corners.x) + abs(corners.y);
    return 1.2e-7 * size.yzx * size.zxy;
}

// Each corner's weight at the points where four rays meet the triangle's plane, not normalised.
fn antumbra_weights(corners: AntumbraTriangle, rays: AntumbraRays) -> mat3x4f {
    let x = mat3x4(
        corners.x.x - rays.start_x - rays.slope_x * corners.z.x,
        corners.x.y - rays.start_x - rays.slope_x * corners.z.y,
        corners.x.z - rays.start_x - rays.slope_x * corners.z.z,
    );
    let y = mat3x4(
        corners.y.x - rays.start_y - rays.slope_y * corners.z.x,
        corners.y.y - rays.start_y - rays.slope_y * corners.z.y,
        corners.y.z - rays.start_y - rays.slope_y * corners.z.z,
    );
    return mat3x4(x[1] * y[2] - y[1] * x[2], x[2] * y[0] - y[2] * x[0], x[0] * y[1] - y[0] * x[1]);
}

// The heights at which four rays hit, above their own starts; 0 or less for those that miss.
fn antumbra_hits(beam: AntumbraBeam, corners: AntumbraTriangle, side: f32, rays: AntumbraRays) -> vec4f {
    let weights = antumbra_weights(corners, rays);
    let sum = weights[0] + weights[1] + weights[2];
    // A ray that has landed starts on a true surface, and needs no side.
    let signs = select(vec4(side), sign(sum), (rays.height != vec4(0.0)) | vec4(beam.is_landing));
    let seam = antumbra_seam(corners);
    let least = min(min(weights[0] * signs + seam.x, weights[1] * signs + seam.y), weights[2] * signs + seam.z);
    let is_inside = (least >= vec4(0.0)) & (sum * signs > vec4(0.0));
    let share = 1.0 / select(vec4(1.0), sum, is_inside);
    // A ray ends on a lamp's surface.
    let end = beam.end - beam.radius * sqrt(max(1.0 - rays.disc_x * rays.disc_x - rays.disc_y * rays.disc_y, vec4(0.0)));
    let above = weights * corners.height * share - rays.height - 0.05 * abs(rays.height);
    return select(vec4(0.0), above, is_inside & (weights * corners.z * share < end));
}
