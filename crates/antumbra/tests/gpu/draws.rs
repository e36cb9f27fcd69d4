//! The draws of a frame follow its maps, and no list on the GPU drops a shadow.

use antumbra::{Caster, Cutout, Light, Mesh, MeshId, Projection, Settings, VertexStream};
use glam::Mat4;

use crate::rig::{self, Eye, Rig, cube_positions, cuboid, ground, slab};

/// Under the slab, and beside it.
const POINTS: [[f32; 3]; 2] = [[0.0, 0.0, 0.0], [3.0, 0.0, 0.0]];

/// A flat sheet from −1 to 1, of 2 × `side`² triangles.
fn add_sheet(rig: &mut Rig, side: u32) -> MeshId {
    let along = |step: u32| 2.0 * step as f32 / side as f32 - 1.0;
    let positions: Vec<_> =
        (0..(side + 1).pow(2)).map(|at| [along(at % (side + 1)), 0.0, along(at / (side + 1))]).collect();
    let cell = |cell: u32| [0, 1, side + 1, 1, side + 2, side + 1].map(|corner| cell + cell / side + corner);
    let indices: Vec<_> = (0..side * side).flat_map(cell).collect();
    let buffer = rig::buffer(&rig.device, &positions, wgpu::BufferUsages::VERTEX);
    rig.shadows.add_mesh(Mesh::new(VertexStream::new(&buffer, 0, 12), &positions, &indices)).unwrap()
}

fn around_a_lamp(index: u32) -> Mat4 {
    let (sin, cos) = (index as f32).sin_cos();
    cuboid([3.0 * cos, 1.0, 3.0 * sin], [0.1; 3])
}

#[test]
fn rigid_opaque_meshes_take_one_draw_a_map_however_many_there_are() {
    let mut rig = Rig::new(Settings::default().simplify(false));
    rig.add(ground());
    rig.shadows.add_light(Light::sun([0.2, -1.0, 0.1])).unwrap();
    rig.shadows.add_light(Light::point([0.0, 1.0, 0.0])).unwrap();
    for index in 0..200 {
        let mesh = add_sheet(&mut rig, 1 + index % 40);
        (0..5).for_each(|copy| {
            _ = rig.shadows.add_caster(Caster::new(mesh, around_a_lamp(5 * index + copy))).unwrap()
        });
    }
    let work = rig.frame(&Eye::default(), |camera| camera);
    assert!(work.draws_issued == 4 + 6 && work.triangles > 1_000_000, "{work:?}");
}

#[test]
fn a_mesh_with_a_draw_of_its_own_is_drawn_only_into_the_faces_that_may_hold_it() {
    for projection in [Projection::Auto, Projection::Uniform] {
        let mut rig = Rig::new(Settings::default().projection(projection));
        rig.add(ground());
        rig.shadows.add_light(Light::point([0.0, 1.2, 0.0]).range(9.0)).unwrap();
        for index in 0..40 {
            let mesh =
                rig.shadows.add_mesh(rig.cube_mesh(&cube_positions()).cutout(Cutout::mask(0.5))).unwrap();
            // Every other one is out of the lamp's range.
            let away = Mat4::from_translation(glam::Vec3::X * 50.0 * (index % 2) as f32);
            let (sin, cos) = (index as f32 * std::f32::consts::PI / 20.0).sin_cos();
            rig.shadows
                .add_caster(Caster::new(mesh, away * cuboid([2.0 * cos, 0.6, 2.0 * sin], [0.1; 3])))
                .unwrap();
        }
        let work = rig.frame(&Eye::default(), |camera| camera);
        assert!((20..=6 + 30).contains(&work.draws_issued), "{projection}: {work:?}");
        let behind = [[4.0, 0.0, 0.0], [0.0, 0.0, 4.0], [-4.0, 0.0, 0.0], [0.0, 0.0, -4.0], [4.0, 0.0, 0.6]];
        assert_eq!(rig.probe(0, &behind), [0.0, 0.0, 0.0, 0.0, 1.0], "{projection}");
    }
}

#[test]
fn maps_whose_clusters_do_not_fit_the_list_are_drawn_more_coarsely() {
    let triangles = |max_storage_buffer_binding_size| {
        let limits = wgpu::Limits { max_storage_buffer_binding_size, ..Default::default() };
        let mut rig = Rig::within(Settings::default().map_size(Some(64)).simplify(false), limits);
        rig.add(ground());
        // 1,089 clusters, which leaves the last piece short. Half of the sheet is under the ground's edge.
        let sheet = add_sheet(&mut rig, 132);
        rig.shadows.add_caster(Caster::new(sheet, slab())).unwrap();
        rig.shadows
            .add_caster(Caster::new(sheet, Mat4::from_rotation_z(0.5) * cuboid([6.0, -3.0, -5.0], [1.0; 3])))
            .unwrap();
        (0..24).for_each(|index| {
            _ = rig.shadows.add_light(Light::point([0.01 * index as f32, 6.0, 0.0])).unwrap()
        });
        let work = rig.frame(&Eye::default(), |camera| camera);
        let under: Vec<_> =
            (0..100).map(|at| [(at % 10) as f32 / 5.0 - 0.9, 0.0, (at / 10) as f32 / 5.0 - 0.9]).collect();
        for light in 0..24 {
            assert_eq!(
                (rig.probe(light, &under), rig.probe(light, &POINTS)),
                (vec![0.0; 100], vec![0.0, 1.0])
            );
        }
        work.triangles
    };
    assert!(triangles(256 << 10) > triangles(128 << 20));
}

#[test]
fn the_pool_holds_more_than_one_binding_could_and_a_mesh_past_its_room_still_casts() {
    // The boxes of 8,192 clusters fill such a binding, and their positions take 32 times as much.
    let limits = wgpu::Limits { max_storage_buffer_binding_size: 256 << 10, ..Default::default() };
    let mut rig = Rig::within(Settings::default().simplify(false), limits);
    rig.add(ground());
    rig.shadows.add_light(Light::sun([0.0, -1.0, 0.0])).unwrap();
    let mut draws = Vec::new();
    for _ in 0..9 {
        let sheet = add_sheet(&mut rig, 128);
        let caster = rig.shadows.add_caster(Caster::new(sheet, slab())).unwrap();
        draws.push(rig.frame(&Eye::default(), |camera| camera).draws_issued);
        assert_eq!(rig.probe(0, &POINTS), [0.0, 1.0]);
        rig.shadows.remove_caster(caster).unwrap();
    }
    assert!(draws[1] == draws[5] && draws[8] == draws[5] + 4 && rig.shadows.bytes() > 6 << 20, "{draws:?}");
}

#[test]
fn a_mesh_in_the_second_layer_of_the_pool_casts() {
    let mut rig = Rig::new(Settings::default());
    rig.add(ground());
    rig.shadows.add_light(Light::sun([0.0, -1.0, 0.0])).unwrap();
    // A layer holds 2²⁰ triangles. The small sheet starts in one and ends in the next.
    add_sheet(&mut rig, 723);
    let sheet = add_sheet(&mut rig, 64);
    rig.shadows.add_caster(Caster::new(sheet, slab())).unwrap();
    rig.frame(&Eye::default(), |camera| camera);
    let corners = [[-0.8, 0.0, -0.8], [0.8, 0.0, -0.8], [-0.8, 0.0, 0.8], [0.8, 0.0, 0.8], POINTS[1]];
    assert_eq!(rig.probe(0, &corners), [0.0, 0.0, 0.0, 0.0, 1.0]);
}

#[test]
fn a_lamp_that_reaches_nothing_in_view_takes_no_pass_for_its_mask() {
    let mut rig = Rig::new(Settings::default());
    rig.add(ground());
    rig.shadows.compile_mask(false).unwrap();
    let lamp = rig.shadows.add_light(Light::point([0.0, 2.0, 0.0]).range(5.0)).unwrap();
    assert_eq!(rig.frame(&Eye::default(), |camera| camera.mask(true)).draws_issued, 6 + 3);
    assert_eq!(rig.mask(rig.view, 0)[Eye::default().pixel([0.0; 3])], 1.0);
    rig.shadows.set_light(lamp, Light::point([0.0, 2.0, 40.0]).range(5.0)).unwrap();
    assert_eq!(rig.frame(&Eye::default(), |camera| camera.mask(true)).draws_issued, 0);
    assert!(rig.mask(rig.view, 0).iter().all(|&visibility| visibility == 0.0));
}
