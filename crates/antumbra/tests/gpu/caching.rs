//! A cached frame equals a fresh one, and costs less.

use antumbra::{Caster, CasterId, Filter, Light, Projection, Settings};
use glam::Mat4;
use proptest::prelude::*;

use crate::rig::{Eye, Rig, cube_positions, cuboid, ground, largest_difference, slab};

fn lights(shift: f32) -> [Light; 3] {
    [
        Light::sun([0.4 + shift, -1.0, 0.2]),
        Light::point([shift, 4.0, 1.0]).range(9.0),
        Light::spot([3.0, 5.0, shift], [-0.5, -1.0, 0.0], 0.7),
    ]
}

#[derive(Clone, Copy, Debug)]
enum Edit {
    Move,
    Hide,
    Show,
    Replace,
    Remove,
    MoveCamera,
    MoveLight,
    /// The view is prepared, but the frame is never encoded.
    SkipFrame,
}

fn edits() -> impl Strategy<Value = Vec<Vec<(Edit, usize, [f32; 3])>>> {
    use Edit::*;
    let edit =
        prop::sample::select(vec![Move, Move, Hide, Show, Replace, Remove, MoveCamera, MoveLight, SkipFrame]);
    prop::collection::vec(
        prop::collection::vec((edit, 0..6usize, [-4.0..4.0f32, 0.3..2.5f32, -4.0..4.0f32]), 0..3),
        12,
    )
}

proptest! {
    #![proptest_config(crate::seeded(2))]

    #[test]
    fn after_any_edits_the_cached_frame_equals_a_fresh_one(frames in edits()) {
        let techniques = [(Projection::Auto, Filter::Auto), (Projection::Cascades, Filter::Pcf4), (Projection::Uniform, Filter::Silhouette)];
        for (projection, filter) in techniques {
            // A fixed size, so that the two views' atlases agree.
            let mut rig = Rig::new(Settings::default().projection(projection).filter(filter).map_size(Some(128)));
            rig.add(ground());
            let meshes = [rig.cube, rig.shadows.add_mesh(rig.cube_mesh(&cube_positions())).unwrap()];
            let ids = lights(0.0).map(|light| rig.shadows.add_light(light).unwrap());
            let mut boxes: [Option<(CasterId, Mat4)>; 6] = [None; 6];
            let mut eye = Eye::default();
            for edits in &frames {
                let before = (rig.drawn.clone(), eye.view);
                for &(edit, slot, place) in edits {
                    let moved = cuboid(place, [0.7, 0.2, 0.5]);
                    let shadows = &mut rig.shadows;
                    match (edit, boxes[slot]) {
                        (Edit::MoveCamera, _) => eye = Eye::at([place[0] / 8.0, 4.0, 9.0]),
                        (Edit::MoveLight, _) => shadows.set_light(ids[slot % 3], lights(place[0] / 4.0)[slot % 3]).unwrap(),
                        (Edit::SkipFrame, _) => shadows.prepare(rig.view, &eye.camera().depth(&rig.depth)).unwrap(),
                        (_, None) => boxes[slot] = Some((shadows.add_caster(Caster::new(meshes[0], moved)).unwrap(), moved)),
                        (Edit::Move, Some((id, _))) => {
                            shadows.set_caster(id, Caster::new(meshes[0], moved)).unwrap();
                            boxes[slot] = Some((id, moved));
                        }
                        (Edit::Hide, Some((id, at))) => shadows.set_caster(id, Caster::new(meshes[0], at).layers(0)).unwrap(),
                        (Edit::Show, Some((id, at))) => shadows.set_caster(id, Caster::new(meshes[0], at)).unwrap(),
                        (Edit::Replace, Some((id, at))) => shadows.set_caster(id, Caster::new(meshes[1], at)).unwrap(),
                        (Edit::Remove, Some((id, _))) => {
                            shadows.remove_caster(id).unwrap();
                            boxes[slot] = None;
                        }
                    }
                }
                rig.drawn = boxes.iter().flatten().map(|(_, at)| *at).chain([ground()]).collect();
                let unchanged = before == (rig.drawn.clone(), eye.view);
                rig.frame(&eye, |camera| camera.mask(true).depth_unchanged(unchanged));
                let (cached, fresh) = (rig.view, rig.shadows.add_view());
                rig.view = fresh;
                rig.frame(&eye, |camera| camera.mask(true));
                rig.view = cached;
                for light in 0..3 {
                    let difference = largest_difference(&rig.mask(cached, light), &rig.mask(fresh, light));
                    prop_assert!(difference == 0.0, "{projection}, light {light}: {difference} after {edits:?}");
                }
                rig.shadows.remove_view(fresh).unwrap();
            }
        }
    }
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
