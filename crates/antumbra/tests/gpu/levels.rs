//! Levels of detail: how many triangles a dense mesh costs, and when.

use std::f32::consts::{PI, TAU};

use antumbra::{Caster, Light, Mesh, MeshId, Settings, VertexStream, wgpu::BufferUsages};
use glam::{Mat4, Vec3};

use crate::rig::{Eye, Rig, buffer, cuboid, ground};

/// Of radius 1, with `4 × rings²` triangles.
fn add_ball(rig: &mut Rig, rings: u32) -> MeshId {
    let around = 2 * rings;
    let point = |index: u32| {
        let (turn, tilt) =
            (TAU * (index % around) as f32 / around as f32, PI * (index / around) as f32 / rings as f32);
        [tilt.sin() * turn.cos(), tilt.cos(), tilt.sin() * turn.sin()]
    };
    let positions = Vec::from_iter((0..around * (rings + 1)).map(point));
    let quad = |at: u32| {
        let next = at - at % around + (at + 1) % around;
        [at, next, at + around, at + around, next, next + around]
    };
    let indices = Vec::from_iter((0..around * rings).flat_map(quad));
    let stream = VertexStream::new(&buffer(&rig.device, &positions, BufferUsages::VERTEX), 0, 12);
    rig.shadows.add_mesh(Mesh::new(stream, &positions, &indices)).unwrap()
}

/// The triangles of a frame that is drawn from nothing.
fn triangles(rig: &mut Rig) -> u64 {
    rig.shadows.invalidate();
    rig.frame(&Eye::default(), |camera| camera).triangles
}

#[test]
fn a_dense_mesh_casts_the_same_shadow_from_few_triangles() {
    let floor = Vec::from_iter(
        (0..3600).map(|at| [(at % 60) as f32 / 10.0 - 3.0, 0.0, (at / 60) as f32 / 10.0 - 3.0]),
    );
    for light in [Light::sun([0.3, -1.0, 0.2]), Light::point([-1.0, 7.0, 0.5])] {
        let settings = Settings::default().map_size(Some(256));
        let mut rig = Rig::new(settings);
        rig.add(ground());
        let ball = add_ball(&mut rig, 100);
        rig.shadows.add_caster(Caster::new(ball, cuboid([0.0, 2.0, 0.0], [1.5, 0.5, -1.0]))).unwrap();
        rig.shadows.add_light(light).unwrap();
        let [(few, coarse), (all, fine)] = [true, false].map(|simplifies| {
            rig.shadows.set_settings(settings.simplify(simplifies)).unwrap();
            (triangles(&mut rig), rig.probe(0, &floor))
        });
        assert!(5 * few < all, "{few} of {all} triangles, {light:?}");
        let shadow: f32 = fine.iter().map(|lit| 1.0 - lit).sum();
        let error: f32 = coarse.iter().zip(&fine).map(|(a, b)| (a - b).abs()).sum();
        assert!(shadow > 300.0 && error < 0.02 * shadow, "{error} of {shadow}, {light:?}");
    }
}

#[test]
fn a_mesh_that_comes_in_play_casts_at_once_and_is_simplified_over_frames() {
    let mut rig = Rig::new(Settings::default().map_size(Some(128)));
    rig.add(ground());
    rig.shadows.add_light(Light::sun([0.0, -1.0, 0.0])).unwrap();
    add_ball(&mut rig, 100);
    triangles(&mut rig);

    let ball = add_ball(&mut rig, 60);
    rig.shadows.add_caster(Caster::new(ball, Mat4::from_translation(Vec3::Y * 2.0))).unwrap();
    let counts = [(); 80].map(|()| {
        // One that is replaced in every frame holds up no other.
        let restless = add_ball(&mut rig, 8);
        let count = triangles(&mut rig);
        rig.shadows.remove_mesh(restless).unwrap();
        assert_eq!(rig.probe(0, &[[0.0; 3], [2.0, 0.0, 0.0]]), [0.0, 1.0]);
        count
    });
    // At under 500 triangles a frame, thirty frames cannot finish it.
    assert!(counts[0] >= 14_000 && counts[29] == counts[0] && 4 * counts[79] < counts[0], "{counts:?}");
}
