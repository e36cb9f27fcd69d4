// Tests a beam's rays against one triangle.

#import filter/exact/beam

// Each field has a value for each corner, in the beam's space.
struct AntumbraTriangle {
    x: vec3f,
    y: vec3f,
    z: vec3f,
    height: vec3f,  // above the receiver's plane, less what rounding could explain
}

// The side of the triangle's plane that the receiver is on, as the sign that the corners' weights have for a ray
// that hits. It is 0 if no ray can.
//
// The rays start on the receiver's plane, which goes on through walls and into the next facet of a hollow. Taking
// the side from the pixel's centre keeps such a ray from being stopped by what it only started behind.
fn antumbra_side(beam: AntumbraBeam, corners: AntumbraTriangle, error: f32) -> f32 {
    let x = corners.x;
    let y = corners.y;
    let z = corners.z;
    // For each corner, the edge across from it, and that edge's moment about the receiver.
    let edges = mat3x3(x.zxy - x.yzx, y.zxy - y.yzx, z.zxy - z.yzx);
    let moments = mat3x3(y.yzx * edges[2] - z.yzx * edges[1], z.yzx * edges[0] - x.yzx * edges[2], x.yzx * edges[1] - y.yzx * edges[0]);
    let normal = cross(vec3(edges[0].x, edges[1].x, edges[2].x), vec3(edges[0].y, edges[1].y, edges[2].y));
    let ahead = dot(normal, vec3(x.x, y.x, z.x));
    let side = select(0.0, sign(ahead), ahead * ahead > error * error * dot(normal, normal));

    // A weight is the moment's z for the middle ray, and this is the most that any other's can differ from it.
    let pixel = (abs(beam.pixel.xy) + abs(beam.pixel.zw)) / 2.0;
    let slope = beam.spread / 2.0 + pixel / beam.end;
    let play = (abs(edges[0] * beam.pixel.y - edges[1] * beam.pixel.x) + abs(edges[0] * beam.pixel.w - edges[1] * beam.pixel.z)) / 2.0
        + abs(moments[0]) * slope.x + abs(moments[1]) * slope.y + abs(edges[2]) * dot(pixel, slope.yx);
    let may_hit = all(side * moments[2] + play + antumbra_seam(corners) >= vec3(0.0)) && any(corners.height > vec3(0.0));
    return select(0.0, side, may_hit);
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

// Which of four rays hit. `weights` are signed by `antumbra_side`.
fn antumbra_hits(beam: AntumbraBeam, corners: AntumbraTriangle, rays: AntumbraRays, weights: mat3x4f) -> vec4<bool> {
    let seam = antumbra_seam(corners);
    let is_inside = min(min(weights[0] + seam.x, weights[1] + seam.y), weights[2] + seam.z) >= vec4(0.0);
    // A ray ends on a lamp's surface.
    let end = beam.end - beam.radius * sqrt(max(1.0 - rays.disc_x * rays.disc_x - rays.disc_y * rays.disc_y, vec4(0.0)));
    let is_before_end = weights * corners.z < end * (weights[0] + weights[1] + weights[2]);
    return is_inside & is_before_end & (weights * corners.height > vec4(0.0));
}
