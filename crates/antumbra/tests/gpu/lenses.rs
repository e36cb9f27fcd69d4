//! The cameras of a game: mirrors, one combined matrix, OpenGL's depth, a jitter, and only some of the lights.

use antumbra::{Camera, Error, Light, Projection, Settings};
use glam::{
    Mat4, Vec2, Vec3, Vec4,
    camera::rh::{
        proj::{directx, opengl},
        view::look_at_mat4,
    },
};

use crate::{
    rig::{Eye, Rig, SIZE, cuboid, ground, largest_difference, refused, slab},
    traced::check_mask,
};

const SUN: [f32; 3] = [0.5, -1.0, 0.3];

fn yard() -> Rig {
    let mut rig = Rig::new(Settings::default());
    rig.add(ground());
    rig.add(cuboid([0.0, 2.0, 0.0], [2.0, 0.3, 2.0]));
    rig.add(cuboid([4.0, 1.5, -2.0], [0.5, 1.5, 2.0]));
    rig.shadows.add_light(Light::sun(SUN)).unwrap();
    rig
}

/// Draws `eye`'s depth, tells the library of `camera`, and checks the mask.
#[track_caller]
fn check(rig: &mut Rig, eye: &Eye, camera: Camera, case: &str) {
    rig.frame_for(eye, camera.mask(true));
    check_mask(&rig.mask(rig.view, 0), eye, &rig.drawn, SUN, case);
}

/// The camera that shows, in the mirror `plane`, what lies about the origin. Its reflection stands at `position`,
/// and its near plane is the mirror.
fn in_mirror(plane: Vec4, position: Vec3, reversed: bool) -> Eye {
    let reflect = |point: Vec4| point - 2.0 * plane.dot(point) * plane.with_w(0.0);
    let mirror = Mat4::from_cols(reflect(Vec4::X), reflect(Vec4::Y), reflect(Vec4::Z), reflect(Vec4::W));
    let [from, to] = [position, Vec3::ZERO].map(|point| mirror.transform_point3(point));
    let view = look_at_mat4(from, to, Vec3::Y) * mirror;

    let plain = directx::perspective(0.9, 1.5, 0.1, 100.0);
    let near = view.inverse().transpose() * plane;
    let z = near / near.dot(plain.inverse() * Vec4::new(near.x.signum(), near.y.signum(), 1.0, 1.0));
    let z_axis = if reversed { plain.row(3) - z } else { z };
    Eye { view, projection: Mat4 { z_axis, ..plain.transpose() }.transpose(), reversed, size: SIZE }
}

#[test]
fn a_mirror_at_any_angle_and_water_show_the_true_shadows() {
    let mut rig = yard();
    // What lies behind a mirror is not seen in it, and casts all the same.
    rig.add(cuboid([-4.0, 3.0, 4.0], [1.0, 0.3, 1.0]));
    let wall = [0.0f32, 30.0, 55.0, 70.0].map(|yaw| {
        let (sine, cosine) = yaw.to_radians().sin_cos();
        (Vec4::new(0.0, 0.0, -1.0, 2.5), Vec3::new(10.0 * sine, 5.0, 10.0 * cosine))
    });
    let water =
        [-1.0, -3.0, -8.0].map(|height| (Vec4::new(0.0, 1.0, 0.0, -0.1), Vec3::new(-7.0, height, 3.0)));
    for projection in [Projection::Auto, Projection::Cascades, Projection::Psm] {
        // Fitted texels far finer than the pixels would show how coarsely SwiftShader snaps the depth buffer's corners.
        let size = if projection == Projection::Auto { 96 } else { 512 };
        rig.shadows.set_settings(Settings::default().projection(projection).map_size(Some(size))).unwrap();
        for (number, (plane, position)) in wall.into_iter().chain(water).enumerate() {
            let eye = in_mirror(plane, position, number % 2 == 1);
            let camera = if number % 3 == 2 {
                Camera::combined(eye.projection * eye.view, SIZE)
            } else {
                eye.camera()
            };
            check(&mut rig, &eye, camera, &format!("mirror {number} with {projection}"));
        }
    }
}

#[test]
fn one_combined_matrix_and_opengls_depth_give_the_true_shadows() {
    let mut rig = yard();
    let view = Eye::default().view;
    let projections = [
        (directx::perspective(0.9, 1.5, 2.0, 50.0), opengl::perspective(0.9, 1.5, 2.0, 50.0)),
        (directx::frustum(-1.0, 2.0, -1.2, 0.8, 2.0, 50.0), opengl::frustum(-1.0, 2.0, -1.2, 0.8, 2.0, 50.0)),
        (
            directx::orthographic(-6.0, 6.0, -4.0, 4.0, 0.0, 30.0),
            opengl::orthographic(-6.0, 6.0, -4.0, 4.0, 0.0, 30.0),
        ),
    ];
    for (projection, as_opengl) in projections {
        let eye = Eye { view, projection, reversed: false, size: SIZE };
        check(&mut rig, &eye, Camera::combined(projection * view, SIZE), "combined");
        check(&mut rig, &eye, Camera::new(view, as_opengl, SIZE).opengl_depth(true), "OpenGL's");
        check(&mut rig, &eye, Camera::combined(as_opengl * view, SIZE).opengl_depth(true), "both");
    }
    let Eye { projection, .. } = Eye::default();
    refused(rig.shadows.prepare(rig.view, &Camera::new(projection, view, SIZE)), "swapped");
}

#[test]
fn a_still_camera_redraws_nothing_once_it_has_seen_each_jitter_and_its_mask_follows_the_jitter() {
    let mut rig = yard();
    rig.shadows.add_light(Light::point([-3.0, 5.0, 2.0])).unwrap();
    let still = Eye::default();
    let pixels = [[0.0, 0.0], [0.25, -0.17], [-0.25, 0.17], [0.37, 0.39], [-0.5, -0.5], [0.5, -0.39]];
    let jitters = pixels.map(|pixels| 2.0 * Vec2::from(pixels) / glam::UVec2::from(SIZE).as_vec2());
    let jittered = |jitter: Vec2| Eye {
        projection: Mat4::from_translation(jitter.extend(0.0)) * still.projection,
        ..still
    };
    for (promised, projection) in
        [(false, Projection::Cascades), (true, Projection::Auto), (false, Projection::Auto)]
    {
        rig.shadows.set_settings(Settings::default().projection(projection)).unwrap();
        rig.shadows.invalidate();
        let (mut whole, mut unsettled) = (0, 0);
        for (frame, jitter) in jitters.repeat(2).into_iter().enumerate() {
            let (eye, case) =
                (jittered(jitter), format!("frame {frame} of {projection}, promised: {promised}"));
            let camera = still.camera().jitter(jitter.into()).depth_unchanged(promised).mask(true);
            let texels = rig.frame_for(&eye, camera).texels;
            whole = whole.max(texels);
            // Until each jitter has been seen, the fit may find receivers that are new.
            let is_settled = promised || projection != Projection::Auto || frame >= jitters.len();
            match frame {
                0 => assert!(texels > 0, "{case}"),
                _ if is_settled => assert_eq!(texels, 0, "{case}"),
                _ => unsettled += texels,
            }
            if projection == Projection::Auto {
                check_mask(&rig.mask(rig.view, 0), &eye, &rig.drawn, SUN, &case);
            }
        }
        assert!(
            unsettled <= whole / 4,
            "the first round of jitters drew {unsettled} of {whole} texels again"
        );
    }

    // The same maps' size, since a fit depends on the frames before it.
    rig.shadows.set_settings(Settings::default().map_size(Some(1024))).unwrap();
    let eye = jittered(jitters[4]);
    let [folded_in, told, untold] = [eye.camera(), still.camera().jitter(jitters[4].into()), still.camera()]
        .map(|camera| {
            rig.frame_for(&eye, camera.mask(true));
            rig.mask(rig.view, 0)
        });
    assert!(largest_difference(&told, &folded_in) < 0.2, "{}", largest_difference(&told, &folded_in));
    assert!(largest_difference(&untold, &folded_in) > 0.4);
    refused(rig.shadows.prepare(rig.view, &still.camera().jitter([0.5, 0.25])), "normalised device");
}

#[test]
fn a_view_shadows_only_the_lights_that_it_names() {
    let mut rig = Rig::new(Settings::default());
    rig.add(ground());
    rig.add(slab());
    let lights = [Light::sun([0.0, -1.0, 0.0]), Light::point([0.0, 6.0, 0.0])];
    let [sun, lamp] = lights.map(|light| rig.shadows.add_light(light).unwrap());
    let eye = Eye::default();
    for (named, expected) in
        [(&[sun][..], [0.0, 1.0]), (&[lamp], [1.0, 0.0]), (&[], [1.0, 1.0]), (&[lamp, sun], [0.0, 0.0])]
    {
        rig.frame_for(&eye, eye.camera().lights(named).mask(true));
        assert_eq!(rig.shadows.statistics(rig.view).unwrap().lights as usize, named.len());
        assert_eq!([0, 1].map(|light| rig.probe(light, &[[0.0; 3]])[0]), expected);
        assert_eq!([0, 1].map(|light| rig.mask(rig.view, light)[eye.pixel([0.0; 3])]), expected);
    }
    rig.shadows.remove_light(lamp).unwrap();
    assert_eq!(
        rig.shadows.prepare(rig.view, &eye.camera().lights(&[lamp])),
        Err(Error::StaleHandle("light"))
    );
}
