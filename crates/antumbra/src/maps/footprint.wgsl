// Where a box lies in a map.

#import maps/pass projection/cells

struct Footprint {
    inside: bool,
    cells: vec4u,  // the first and the last
    key: u32,      // of the depth of its corner nearest the light
}

fn least_of(a: vec4f, b: vec4f) -> f32 {
    let four = min(a, b);
    return min(min(four.x, four.y), min(four.z, four.w));
}

// One clip coordinate at four corners, from its values at the box's centre and along its first two axes.
fn at_corners(center: f32, first: f32, second: f32) -> vec4f {
    return center + first * vec4(-1.0, 1.0, -1.0, 1.0) + second * vec4(-1.0, -1.0, 1.0, 1.0);
}

// `center` is an offset from the light's origin, and the columns of `half_size` lead from it to three sides.
fn footprint(map: AntumbraPass, center: vec3f, half_size: mat3x3f) -> Footprint {
    let middle = vec4(center, 1.0) * map.rows;
    let a = vec4(half_size[0], 0.0) * map.rows;
    let b = vec4(half_size[1], 0.0) * map.rows;
    let c = vec4(half_size[2], 0.0) * map.rows;
    let extent = abs(a) + abs(b) + abs(c);
    let signs = vec4(1.0, 1.0, -1.0, -1.0);
    let sides = middle.w + signs * middle.xyxy + abs(a.w + signs * a.xyxy) + abs(b.w + signs * b.xyxy)
        + abs(c.w + signs * c.xyxy);
    let gap = abs(center) - abs(half_size[0]) - abs(half_size[1]) - abs(half_size[2]);
    let in_range = length(max(gap, vec3(0.0))) <= map.range;

    let x = at_corners(middle.x, a.x, b.x);
    let y = at_corners(middle.y, a.y, b.y);
    let z = at_corners(middle.z, a.z, b.z);
    let w = at_corners(middle.w, a.w, b.w);
    let least_w = 1e-7 * (abs(middle.w) + extent.w) + 1e-20;
    let front = 1.0 / max(w - c.w, vec4(least_w));
    let back = 1.0 / max(w + c.w, vec4(least_w));
    let least = vec2(least_of((x - c.x) * front, (x + c.x) * back), least_of((y - c.y) * front, (y + c.y) * back));
    let most = -vec2(least_of((c.x - x) * front, -(x + c.x) * back), least_of((c.y - y) * front, -(y + c.y) * back));
    let nearest = -least_of((c.z - z) * front, -(z + c.z) * back);

    // A box that reaches behind the light has no bound on any side of the map's axis that it has a corner on.
    let is_behind = middle.w - extent.w <= least_w;
    let is_open = select(vec4(false), signs * middle.xyxy <= extent.xyxy, is_behind);
    let rect = select(vec4(least, most) - signs * 2.0 / map.tile.z, -signs, is_open);
    return Footprint(
        in_range && all(sides >= vec4(0.0)),
        cells_under(clamp(rect, vec4(-1.0), vec4(1.0)), map.tile.z, map.cell),
        depth_key(select(nearest, ANTUMBRA_HUGE, is_behind)),
    );
}

// For a box along the world's axes.
fn world_footprint(map: AntumbraPass, center: vec3f, half_size: vec3f) -> Footprint {
    // The box was rounded as a pair of world positions.
    let size = half_size + 2e-7 * abs(center);
    let axes = mat3x3(size.x, 0.0, 0.0, 0.0, size.y, 0.0, 0.0, 0.0, size.z);
    return footprint(map, antumbra_difference(center, map.origin), axes);
}
