// Chooses how much of a part's detail a map can hold. It goes by the map's texels alone, so a kept map stays right.

#import maps/pass casters/part gpu/table
#const NO_LEVEL MOST_LEVEL_ERROR

// A piece of a mesh, at one level of detail.
struct Level {
    center: vec3f,     // of the piece's box, in object space
    error: f32,        // how far it strays from the mesh, in object space; below 0 for the mesh itself
    half_size: vec3f,
    piece: u32,        // all levels of one piece have the same
    first: u32,        // in the pool
    clusters: u32,
    coarser: u32,      // the next level: the piece's own, or the first of the piece that stands in for it
}

@group(0) @binding(#levels) var levels: texture_2d<u32>;

fn level_at(number: u32) -> Level {
    let middle = antumbra_float_row(levels, 3u * number);
    let size = antumbra_row(levels, 3u * number + 1u);
    let links = antumbra_row(levels, 3u * number + 2u);
    return Level(middle.xyz, middle.w, bitcast<vec3f>(size.xyz), size.w, links.x, links.y, links.z);
}

// It is all zeros if a finer or a coarser piece is drawn instead.
struct Choice {
    clusters: vec2u,  // the first, and how many
    rank: u32,        // 1 for the part's finest level
}

fn clusters_at_rank(part: AntumbraPart, rank: u32) -> vec2u {
    var level = Level();
    level.coarser = part.level;
    for (var step = 0u; step < rank; step++) {
        level = level_at(level.coarser);
    }
    return vec2(level.first, level.clusters);
}

fn choose_level(map: AntumbraPass, part: AntumbraPart) -> Choice {
    // At most this many texels lie across a unit of object space, where clip space's w is 1.
    let x = map.rows[0].xyz;
    let y = map.rows[1].xyz;
    let w = map.rows[3].xyz;
    let steepest = max(dot(x, x) + 2.0 * abs(dot(x, w)), dot(y, y) + 2.0 * abs(dot(y, w))) + dot(w, w);
    let texels = sqrt(steepest) * map.tile.z / 2.0 * antumbra_largest_scale(part.rows);
    let origin = antumbra_placed(part.rows, vec3(0.0), map.origin);
    let w_row = vec4((part.rows * w).xyz, dot(vec4(origin, 1.0), map.rows[3]));

    let piece = level_at(part.level).piece;
    var chosen = Choice();
    // Two pieces must agree on a level that both look at, so it is judged in one place.
    for (var number = part.level; number != NO_LEVEL;) {
        let level = level_at(number);
        let least_w = dot(vec4(level.center, 1.0), w_row) - dot(level.half_size, abs(w_row.xyz));
        if level.error >= 0.0 && !(level.error * texels < MOST_LEVEL_ERROR * least_w) {
            break;
        }
        if level.piece != piece {
            return Choice();
        }
        chosen = Choice(vec2(level.first, level.clusters), chosen.rank + 1u);
        number = level.coarser;
    }
    return chosen;
}
