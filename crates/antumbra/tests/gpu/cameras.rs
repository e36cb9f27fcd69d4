//! Left-handed cameras, which look along +Z.

use antumbra::{Light, Projection, Settings};
use glam::{
    Vec3,
    camera::{lh, rh},
};

use crate::rig::{Eye, Rig, SIZE, cuboid, ground};

#[test]
fn a_left_handed_camera_sees_the_mirror_image_of_a_right_handed_ones_shadows() {
    macro_rules! eyes {
        ($hand:ident) => {{
            use $hand::{proj::directx, view::look_at_mat4};
            let view = look_at_mat4(Vec3::new(1.0, 4.0, 9.0), Vec3::ZERO, Vec3::Y);
            [
                (directx::perspective(0.9, 1.5, 0.5, 50.0), false),
                (directx::perspective_infinite_reverse(0.9, 1.5, 0.1), true),
                (directx::orthographic(-6.0, 6.0, -4.0, 4.0, 0.0, 30.0), false),
                (directx::orthographic(-6.0, 6.0, -4.0, 4.0, 30.0, 0.0), true),
            ]
            .map(|(projection, reversed)| Eye { view, projection, reversed, ..Eye::default() })
        }};
    }
    for projection in [Projection::Auto, Projection::Cascades, Projection::Psm] {
        let mut rig = Rig::new(Settings::default().projection(projection).map_size(Some(512)));
        rig.add(ground());
        rig.add(cuboid([2.0, 2.0, 0.0], [1.0, 0.1, 1.0]));
        rig.shadows.add_light(Light::sun([0.0, -1.0, 0.1])).unwrap();
        for (kind, (left, right)) in eyes!(lh).into_iter().zip(eyes!(rh)).enumerate() {
            let [seen, mut mirrored] = [left, right].map(|eye| {
                // Only an orthographic camera has to say which way its depth runs.
                let is_orthographic = eye.projection.z_axis.w == 0.0;
                rig.frame(&eye, |camera| {
                    if is_orthographic { camera.reversed_depth(eye.reversed) } else { camera }.mask(true)
                });
                rig.mask(rig.view, 0)
            });
            let points = [2.0, -2.0].map(|x| seen[left.pixel([x, 0.0, 0.2])]);
            assert_eq!(points, [0.0, 1.0], "camera {kind} with {projection}");
            mirrored.chunks_mut(SIZE[0] as usize).for_each(<[f32]>::reverse);
            let differing = seen.iter().zip(&mirrored).filter(|(a, b)| (*a - *b).abs() > 0.5).count();
            assert!(differing <= 4, "camera {kind} with {projection}: {differing} pixels differ");
        }
    }
}
