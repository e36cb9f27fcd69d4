use std::f32::consts::TAU;

use glam::{Vec3, Vec3Swizzles, vec3};

use super::*;
use crate::casters::quads;

type Triangle = [Vec3; 3];

/// Two triangles for each cell of a grid, whose points `point` places.
fn grid([across, down]: [u32; 2], point: impl Fn(u32, u32) -> Vec3) -> Vec<Triangle> {
    let cell = |(x, y)| {
        let [a, b, c, d] = [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(dx, dy)| point(x + dx, y + dy));
        [[a, b, c], [c, b, d]]
    };
    (0..across).flat_map(|x| (0..down).map(move |y| (x, y))).flat_map(cell).collect()
}

/// From above, it is a square of 100 units.
fn hills() -> Vec<Triangle> {
    grid([100; 2], |x, z| vec3(x as f32, 3.0 * (x as f32 / 9.0).sin() * (z as f32 / 7.0).cos(), z as f32))
}

fn finished(triangles: Vec<Triangle>, pool: &mut Pool) -> Levels {
    let mut levels = Levels::new(&quads::build(triangles.into_iter(), |corner| corner), pool);
    while !levels.is_finished() {
        let clusters = levels.advance(pool, &mut Workshop::new(usize::MAX));
        assert!(clusters <= 16 * PIECE_CLUSTERS, "one step read {clusters} clusters");
    }
    levels.publish(pool);
    levels
}

/// What `pieces` draw where `error` is allowed, as `maps/cull/level.wgsl` chooses.
fn drawn(pieces: &[Piece], pool: &Pool, error: f32) -> Vec<Triangle> {
    let records = &pool.levels.records;
    let chosen = pieces.iter().filter_map(|piece| {
        let first = records[piece.level as usize];
        let chain = std::iter::successors(Some(first), |level| records.get(level.coarser as usize).copied());
        chain.take_while(|level| level.error < error).last().filter(|level| level.piece == first.piece)
    });
    let quads = chosen.flat_map(|level| pool.quads(level.first..level.first + level.clusters));
    quads.flat_map(|&[a, b, c, d]| [[a, b, c], [c, b, d]]).filter(|[_, b, c]| b != c).collect()
}

#[test]
fn at_any_error_the_pieces_cover_the_mesh_once() {
    let mut pool = Pool::default();
    let levels = finished(hills(), &mut pool);
    for pieces in [&levels.pieces, &vec![levels.whole.clone()]] {
        let counts = [0.0, 0.003, 0.01, 0.03, 0.1, 0.3, 1.0, 1e9].map(|error| {
            let triangles = drawn(pieces, &pool, error);
            let area: f32 =
                triangles.iter().map(|&[a, b, c]| (b - a).xz().perp_dot((c - a).xz()) / 2.0).sum();
            assert!((area - 10_000.0).abs() < 0.5, "an area of {area} at an error of {error}");
            triangles.len()
        });
        assert!(counts[0] == 20_000 && counts[6] < 2000 && counts.is_sorted_by(|a, b| a >= b), "{counts:?}");
    }
    for level in &levels.levels {
        let (own, holds) = (
            pool.bounds(level.clusters.clone()),
            Bounds::new(level.bounds.center(), level.bounds.half_size() + 1e-4),
        );
        assert_eq!(holds.union(own), holds);
    }
}

#[test]
fn wires_and_specks_keep_their_area_at_the_coarsest_level() {
    let around = |step: u32, steps: u32| (TAU * (step % steps) as f32 / steps as f32).sin_cos();
    let mut triangles = hills();
    for wire in 0..40 {
        let start = vec3(2.5 * wire as f32, 20.0, 0.0);
        triangles.extend(grid([8, 12], |turn, z| {
            start + 0.01 * vec3(around(turn, 8).0, around(turn, 8).1, 800.0 * z as f32)
        }));
        triangles.extend(grid([2, 2], |x, z| start + vec3(0.02 * x as f32, 5.0, 0.02 * z as f32)));
    }
    let mut pool = Pool::default();
    let levels = finished(triangles, &mut pool);
    for heights in [19.0..21.0, 24.0..26.0] {
        let [fine, coarse] = [0.0, 1e9].map(|error| {
            let triangles =
                drawn(&levels.pieces, &pool, error).into_iter().filter(|[a, ..]| heights.contains(&a.y));
            triangles.map(|[a, b, c]| (b - a).cross(c - a).length()).sum::<f32>()
        });
        assert!(coarse > 0.8 * fine, "{coarse} is left of {fine}, at {heights:?}");
    }
    assert!(drawn(&levels.pieces, &pool, 1e9).len() < 10_000);
}

#[test]
fn a_mesh_gives_all_its_room_back_however_far_it_got() {
    for steps in [0, 22, 100] {
        let mut pool = Pool::default();
        let mut levels = Levels::new(&quads::build(hills().into_iter(), |corner| corner), &mut pool);
        (0..steps).for_each(|_| _ = levels.advance(&mut pool, &mut Workshop::new(usize::MAX)));
        levels.leave(&mut pool);
        assert_eq!((pool.cluster_count(), pool.levels.take(1).start), (0, 0));
    }
}
