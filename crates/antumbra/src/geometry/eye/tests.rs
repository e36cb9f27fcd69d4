//! Any right camera is understood, and the usual mistakes are named.

use glam::{DMat4, DQuat, DVec2, DVec3, DVec4, EulerRot, Mat4, Vec4Swizzles};
use proptest::{array, bool::weighted, option, prelude::*};

use super::Eye;
use crate::Camera;

const SIZE: [u32; 2] = [1500, 1000];

/// What every maths library can make.
#[derive(Clone, Copy, Debug)]
struct Plain {
    turn: [f64; 3],
    position: [f64; 3],
    is_orthographic: bool,
    is_left_handed: bool,
    is_reversed: bool,
    /// Of the picture: at a distance of 1, or else in tens of units.
    half_height: f64,
    near: f64,
    far_over_near: Option<f64>,
}

/// What renderers then do to it.
#[derive(Clone, Copy, Debug, Default)]
struct Twists {
    is_mirrored: bool,
    view_scale: Option<f64>,
    off_center: Option<[f64; 2]>,
    /// Of x and of y, which may flip the picture or leave its pixels oblong.
    stretch: Option<[f64; 2]>,
    roll: Option<f64>,
    /// The near plane's slopes, and where it crosses the line of sight in multiples of `near`.
    oblique: Option<([f64; 2], f64)>,
    scale: Option<f64>,
    has_opengl_depth: bool,
}

fn log_uniform(least: f64, most: f64) -> impl Strategy<Value = f64> {
    (least.ln()..most.ln()).prop_map(f64::exp)
}

prop_compose! {
    fn plain()(
        turn in prop_oneof![4 => array::uniform3(-3.2..3.2), 1 => Just([0.0; 3])],
        position in (array::uniform3(-1.0..1.0), log_uniform(0.5, 300.0)),
        (is_orthographic, is_left_handed, is_reversed) in (weighted(0.3), any::<bool>(), any::<bool>()),
        half_height in log_uniform(0.05, 3.0),
        near in prop_oneof![log_uniform(0.01, 5.0), Just(0.1), Just(1.0)],
        far_over_near in option::weighted(0.7, log_uniform(20.0, 1e5)),
    ) -> Plain {
        let position = position.0.map(|share: f64| share * position.1);
        Plain { turn, position, is_orthographic, is_left_handed, is_reversed, half_height, near, far_over_near }
    }
}

prop_compose! {
    fn twists()(
        (is_mirrored, has_opengl_depth) in (weighted(0.3), weighted(0.2)),
        view_scale in option::weighted(0.2, log_uniform(0.1, 10.0)),
        off_center in option::weighted(0.3, array::uniform2(-2.0..2.0)),
        stretch in option::weighted(0.3, array::uniform2(prop_oneof![Just(1.0), Just(-1.0), 0.5..2.0])),
        roll in option::weighted(0.2, (1..4).prop_map(|turns| f64::from(turns) * std::f64::consts::FRAC_PI_2)),
        oblique in option::weighted(0.4, (array::uniform2(-4.0..4.0), 1.0..10.0)),
        scale in option::weighted(0.3, prop_oneof![log_uniform(0.01, 100.0), Just(10.0)]),
    ) -> Twists {
        Twists { is_mirrored, view_scale, off_center, stretch, roll, oblique, scale, has_opengl_depth }
    }
}

impl Plain {
    /// The view and the projection.
    fn matrices(&self, twists: &Twists) -> [Mat4; 2] {
        let [yaw, pitch, roll] = self.turn;
        let turn = DQuat::from_euler(EulerRot::YXZ, yaw, pitch, roll);
        let mirror = DVec3::new(if twists.is_mirrored { -1.0 } else { 1.0 }, 1.0, 1.0);
        let view = DMat4::from_scale(DVec3::splat(twists.view_scale.unwrap_or(1.0)))
            * DMat4::from_rotation_translation(turn, self.position.into()).inverse()
            * DMat4::from_scale(mirror);

        let [x, y, z, w] = self.rows(twists);
        let z = if self.is_reversed { w - z } else { z };
        let z = if twists.has_opengl_depth { 2.0 * z - w } else { z };
        let projection = DMat4::from_rotation_z(twists.roll.unwrap_or(0.0))
            * DMat4::from_scale(DVec2::from(twists.stretch.unwrap_or([1.0; 2])).extend(1.0))
            * DMat4::from_cols(x, y, z, w).transpose();
        [view, projection * twists.scale.unwrap_or(1.0)].map(|matrix| matrix.as_mat4())
    }

    /// Of the projection, with depth from 0 at the near plane.
    fn rows(&self, twists: &Twists) -> [DVec4; 4] {
        let ahead = if self.is_left_handed { DVec4::Z } else { -DVec4::Z };
        let past_near = ahead - DVec4::W * self.near;
        let (half_height, z, w) = match (self.is_orthographic, self.far_over_near) {
            (true, ratio) => {
                (10.0 * self.half_height, past_near / (self.near * (ratio.unwrap_or(100.0) - 1.0)), DVec4::W)
            }
            (false, ratio) => (self.half_height, past_near / (1.0 - ratio.map_or(0.0, f64::recip)), ahead),
        };
        let [right, up] = twists.off_center.unwrap_or_default();
        let (x, y) = (DVec4::X / (1.5 * half_height) + w * right, DVec4::Y / half_height + w * up);
        let Some(([across, upward], distance)) = twists.oblique else { return [x, y, z, w] };
        // Lengyel, "Oblique View Frustum Depth Projection and Clipping", 2005: the far plane goes through the
        // frustum's corner that lies farthest beyond the new near one.
        let plane = ahead + DVec4::new(across, upward, 0.0, -distance * self.near);
        let view_from_clip = DMat4::from_cols(x, y, z, w).transpose().inverse();
        let beyond = plane.dot(view_from_clip * DVec4::new(across.signum(), upward.signum(), 1.0, 1.0));
        [x, y, if beyond > 0.0 { plane / beyond } else { z }, w]
    }
}

fn refusal(camera: Camera) -> String {
    Eye::new(&camera).err().map(|error| error.to_string()).unwrap_or_default()
}

proptest! {
    #![proptest_config(crate::seeded(4000))]

    #[test]
    fn any_right_camera_leads_from_a_pixels_depth_back_to_its_point(
        (plain, twists, form) in (plain(), twists(), 0..4),
        pixels in array::uniform8((array::uniform2(-1.0..1.0), 0.0..0.99)),
    ) {
        let [view, projection] = plain.matrices(&twists);
        let product = projection * view;
        let camera = match form {
            0 => Camera::new(view, projection, SIZE),
            1 => Camera::combined(product, SIZE),
            2 => Camera::new(Mat4::IDENTITY, product, SIZE),
            _ => Camera::new(product, Mat4::IDENTITY, SIZE),
        };
        let flips = twists.stretch.is_some_and(|[x, y]| x * y < 0.0) != twists.is_mirrored;
        let must_say = plain.is_orthographic && (plain.is_left_handed || form > 1 || (form == 1 && flips));
        let camera = if must_say { camera.reversed_depth(plain.is_reversed) } else { camera };
        let eye = Eye::new(&camera.opengl_depth(twists.has_opengl_depth));
        prop_assert!(eye.is_ok(), "{eye:?}");
        let eye = eye.unwrap();
        prop_assert_eq!((eye.orthographic, eye.reversed), (plain.is_orthographic, plain.is_reversed));

        let exact = if form == 0 { projection.as_dmat4() * view.as_dmat4() } else { product.as_dmat4() };
        for ([x, y], depth) in pixels {
            let depth: f64 = if plain.is_reversed { 1.0 - depth } else { depth };
            let z = if twists.has_opengl_depth { 2.0 * depth - 1.0 } else { depth };
            let seen = exact.inverse() * DVec4::new(x, y, z, 1.0);
            let point = seen.xyz() / seen.w;
            // Past an oblique plane, a pixel may show nothing, or run its depth backward.
            let nearer = exact.inverse() * DVec4::new(x, y, z + if plain.is_reversed { 1e-6 } else { -1e-6 }, 1.0);
            if seen.w <= 0.0 || (point - nearer.xyz() / nearer.w).dot(eye.forward) <= 0.0 {
                prop_assert!(twists.oblique.is_some());
                continue;
            }
            let [above, below] = eye.distance_from_depth.map(|row| row.dot(DVec4::new(x, y, depth, 1.0)));
            let (distance, slack) = (above / below, 1e-6 * (1.0 + point.distance(eye.position)));
            prop_assert!(eye.point(DVec2::new(x, y), distance).distance(point) < slack);
            prop_assert!((eye.near - slack..eye.far + slack).contains(&distance), "{distance} in {eye:?}");
        }
    }

    #[test]
    fn mistaken_matrices_are_refused_by_name(plain in plain()) {
        let [view, projection] = plain.matrices(&Twists::default());
        let mut cases = vec![
            (Camera::new(projection, view, SIZE), "swapped"),
            (Camera::new(view.transpose(), projection, SIZE), "view matrix looks transposed"),
            (Camera::new(view.transpose(), projection.transpose(), SIZE), "transposed"),
            (Camera::combined((projection * view).transpose(), SIZE), "transposed"),
        ];
        // With a near or a far plane at about 1, a projection's transpose or inverse can be a right one too.
        let far = plain.far_over_near.map_or(f64::INFINITY, |ratio| ratio * plain.near);
        if !plain.is_orthographic && plain.near < 0.8 && far > 2.0 {
            cases.push((Camera::new(view, projection.transpose(), SIZE), "projection matrix looks transposed"));
            cases.push((Camera::new(view, projection.inverse(), SIZE), "projection matrix looks inverted"));
            // Far from the origin, floats leave too little of the product's form.
            if DVec3::from(plain.position).length() < 100.0 * plain.near {
                cases.push((Camera::combined((projection * view).inverse(), SIZE), "inverted"));
            }
        }
        for (number, (camera, cause)) in cases.into_iter().enumerate() {
            prop_assert!(refusal(camera).contains(cause), "case {number}: {:?} for {cause}", refusal(camera));
        }
    }
}
