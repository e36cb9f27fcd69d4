//! A cached frame costs less than a fresh one.

use antumbra::{Caster, CasterId, Filter, Light, Projection, Settings};

use crate::rig::{Eye, Rig, cube_positions, cuboid, ground, slab};

pub fn lights(shift: f32) -> [Light; 3] {
    [
        Light::sun([0.4 + shift, -1.0, 0.2]),
        Light::point([shift, 4.0, 1.0]).range(9.0),
        Light::spot([3.0, 5.0, shift], [-0.5, -1.0, 0.0], 0.7),
    ]
}

/// A field of boxes under `light`, and one of them.
fn field(settings: Settings, light: Light) -> (Rig, CasterId) {
    let mut rig = Rig::new(settings.map_size(Some(512)));
    rig.add(ground());
    let ids: Vec<_> = (0..49)
        .map(|index| rig.add(cuboid([(index % 7 - 3) as f32, 0.3, (index / 7 - 3) as f32], [0.2; 3])))
        .collect();
    rig.shadows.add_light(light).unwrap();
    (rig, ids[24])
}

#[test]
fn a_still_scene_draws_nothing_and_a_moving_caster_only_what_it_touches() {
    for projection in [Projection::Auto, Projection::Cascades, Projection::PsmCube] {
        for light in lights(0.0) {
            let (mut rig, middle) = field(Settings::default().projection(projection), light);
            let first = rig.frame(&Eye::default(), |camera| camera);
            let still = rig.frame(&Eye::default(), |camera| camera);
            assert_eq!((still.maps, still.triangles), (0, 0), "{projection}, {light:?}");

            rig.shadows
                .set_caster(middle, Caster::new(rig.cube, cuboid([0.05, 0.3, 0.0], [0.2; 3])))
                .unwrap();
            let moved = rig.frame(&Eye::default(), |camera| camera);
            assert!(
                moved.triangles > 0
                    && 3 * moved.triangles < first.triangles
                    && 5 * moved.texels < first.texels,
                "{moved:?} of {first:?}"
            );

            rig.shadows.invalidate();
            assert_eq!(rig.frame(&Eye::default(), |camera| camera).texels, first.texels);
        }
    }
}

#[test]
fn a_lamp_stays_cached_while_the_camera_moves() {
    for (projection, most) in [(Projection::Uniform, 0.0), (Projection::Auto, 0.35)] {
        let (mut rig, _) = field(Settings::default().projection(projection), lights(0.0)[1]);
        let mut texels = (0..21)
            .map(|step| rig.frame(&Eye::at([0.002 * step as f32, 4.0, 9.0]), |camera| camera).texels as f32);
        let first = texels.next().unwrap();
        let share = texels.sum::<f32>() / 20.0 / first;
        assert!(share <= most, "{projection} redrew {share} of its texels in each frame");
    }
}

#[test]
fn a_deforming_mesh_casts_its_new_shape() {
    for filter in [Filter::Auto, Filter::Silhouette] {
        let mut rig = Rig::new(Settings::default().filter(filter));
        rig.drawn.push(ground());
        let mesh = rig.shadows.add_mesh(rig.cube_mesh(&cube_positions()).deforming(true)).unwrap();
        rig.shadows.add_caster(Caster::new(mesh, slab())).unwrap();
        rig.shadows.add_light(Light::sun([0.0, -1.0, 0.0])).unwrap();
        let points = [[1.5, 0.0, 0.0], [1.8, 0.0, 0.0], [2.2, 0.0, 0.0]];
        rig.frame(&Eye::default(), |camera| camera);
        assert_eq!(rig.probe(0, &points), [1.0; 3]);
        rig.queue.write_buffer(
            &rig.vertices,
            0,
            bytemuck::cast_slice(&cube_positions().map(|[x, y, z]| [2.0 * x, y, z])),
        );
        rig.shadows.update_mesh(mesh, [[-2.0, -1.0, -1.0], [2.0, 1.0, 1.0]]).unwrap();
        rig.frame(&Eye::default(), |camera| camera);
        assert_eq!(rig.probe(0, &points), [0.0, 0.0, 1.0], "{filter}");
    }
}

#[test]
fn any_number_of_casters_may_move_and_a_distant_lamp_stays_cached() {
    const STILL: &str = "fn antumbra_deform(vertex: AntumbraVertex) -> vec3f { return vertex.position; }";
    let (mut rig, _) = field(Settings::default(), Light::point([-2.0, 2.0, 0.0]).range(3.0));
    let bent = rig.shadows.add_mesh(rig.cube_mesh(&cube_positions()).vertex_shader(STILL)).unwrap();
    let place = |index: u32, lift: f32| cuboid([5.0 + index as f32 / 500.0, 0.5 + lift, 0.0], [0.1; 3]);
    let meshes = [rig.cube, bent];
    let caster = |index: u32, lift| Caster::new(meshes[index as usize % 2], place(index, lift));
    let crowd: Vec<_> = (0..600).map(|index| rig.shadows.add_caster(caster(index, 0.0)).unwrap()).collect();
    rig.shadows.add_light(Light::sun([0.1, -1.0, 0.1])).unwrap();
    let first = rig.frame(&Eye::default(), |camera| camera);
    (0..600).for_each(|index| rig.shadows.set_caster(crowd[index as usize], caster(index, 0.1)).unwrap());
    let moved = rig.frame(&Eye::default(), |camera| camera);
    assert!(
        moved.texels > 0 && 40 * moved.texels < first.texels && moved.maps <= 2,
        "{moved:?} of {first:?}"
    );
}

#[test]
fn a_suns_maps_scroll_as_the_camera_travels() {
    for projection in [Projection::Auto, Projection::Cascades] {
        let mut rig = Rig::new(Settings::default().projection(projection).map_size(Some(512)));
        rig.add(cuboid([0.0, -0.5, 0.0], [60.0, 0.5, 60.0]));
        for index in 0..900 {
            rig.add(cuboid([(index % 30 - 15) as f32 * 1.5, 0.3, (index / 30 - 22) as f32], [0.2; 3]));
        }
        rig.shadows.add_light(lights(0.0)[0]).unwrap();
        let above = Eye::at([0.0, 9.0, 6.0]);
        let mut frames = (0..41).map(|step| {
            let view = above.view * glam::Mat4::from_translation(glam::Vec3::X * 0.1 * step as f32);
            rig.frame(&Eye { view, ..above }, |camera| camera).texels as f32
        });
        let first = frames.next().unwrap();
        // Over the forty frames, the picture moves by about a quarter of its width.
        let redrawn = frames.sum::<f32>() / first;
        assert!((0.01..2.0).contains(&redrawn), "{projection} redrew its maps {redrawn} times");
    }
}
