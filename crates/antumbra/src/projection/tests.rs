//! Invariants of the projections, for any camera and any light.

use glam::{DVec2, DVec3, Mat4, Quat, Vec3, Vec4, camera::rh};
use proptest::prelude::*;

use super::*;
use crate::Camera;

const MAP_SIZE: u32 = 1024;
const SCENE: Bounds = Bounds { min: Vec3::new(-40.0, -1.0, -40.0), max: Vec3::new(40.0, 12.0, 40.0) };

fn eye(position: Vec3, turn: Quat, orthographic: bool) -> Eye {
    let projection = match orthographic {
        true => rh::proj::directx::orthographic(-9.0, 9.0, -6.0, 6.0, 0.1, 60.0),
        false => rh::proj::directx::perspective_infinite_reverse(0.9, 1.5, 0.1),
    };
    Eye::new(&Camera::new(Mat4::from_rotation_translation(turn, position).inverse(), projection, [900, 600]))
        .unwrap()
}

/// The finished layout, when the whole scene receives.
fn laid_out(settings: Settings, eye: &Eye, light: Light) -> (Layout, MapsRecord) {
    let inputs = LayoutInputs {
        settings: &settings,
        eye,
        shadow_distance: crate::records::HUGE,
        scene: &Casters::new(),
        casters: SCENE,
        with_strays: SCENE,
        bounds: SCENE,
        is_fitted: false,
    };
    let mut receivers = Receivers::default();
    receivers.boxes.push(SCENE);
    let mut layout = Layout::new(&inputs, &light.checked().unwrap(), &mut receivers);
    layout.set_size(&inputs, MAP_SIZE);
    (layout, layout.record(std::iter::repeat(Vec4::ZERO)))
}

/// As `perspective_cube.wgsl` chooses.
fn route(layout: &Layout, offset: DVec3) -> usize {
    let to_go = |map: &usize| layout.routes[*map].as_dvec4().dot(offset.extend(1.0));
    (0..layout.light.map_count as usize).min_by(|a, b| to_go(a).total_cmp(&to_go(b))).unwrap()
}

/// A point's place in a map and its depth, from the floats that the GPU gets.
fn project(layout: &Layout, map: &MapRecord, offset: DVec3) -> (DVec2, f64) {
    let [x, y, z, w] =
        [map.x, map.y, (layout.light.axis * layout.light.depth_slope).extend(map.depth), map.w]
            .map(|row| row.as_dvec4().dot(offset.extend(1.0)));
    assert!(w > 0.0, "the point is behind the map");
    (DVec2::new(x, y) / w, z / w)
}

/// A light along, against or across the view, exactly or nearly; or from anywhere.
fn light_in_view_space() -> impl Strategy<Value = Vec3> {
    let axis = prop::sample::select(vec![Vec3::Z, Vec3::NEG_Z, Vec3::X, Vec3::NEG_Y]);
    let nudge = prop::sample::select(vec![0.0f32, 1e-6, 1e-3, 0.1, 3.0]);
    (axis, nudge, [-1.0..1.0f32, -1.0..1.0, -1.0..1.0])
        .prop_map(|(axis, nudge, by)| (axis + nudge * Vec3::from(by)).normalize())
}

proptest! {
    #![proptest_config(crate::seeded(1500))]

    #[test]
    fn points_on_a_light_ray_share_a_texel_and_the_nearer_has_the_greater_depth(
        (position, yaw, pitch) in ([-20.0..20.0f32, 0.5..10.0, -20.0..20.0], 0.0..6.3f32, -1.57..0.3f32),
        (travel, kind, away) in (light_in_view_space(), 0..3, -30.0..30.0f32),
        (cube, clipping, virtual_camera, orthographic) in any::<(bool, bool, bool, bool)>(),
        (ndc, distance, along) in ([-1.0..1.0f64, -1.0..1.0], 0.2..30.0f64, 0.01..0.99f64),
    ) {
        let turn = Quat::from_rotation_y(yaw) * Quat::from_rotation_x(pitch);
        let (eye, travel) = (eye(position.into(), turn, orthographic), turn * travel);
        let lamp = Vec3::from(position) - travel * away;
        let receiver = eye.point(ndc.into(), distance);
        let aim = (receiver.as_vec3() - lamp).normalize() + 0.3 * travel;
        let light = [Light::sun(travel), Light::point(lamp), Light::spot(lamp, aim, 0.6)][kind as usize];
        if SCENE.distance(receiver.as_vec3()) > 0.0 || lamp.distance(receiver.as_vec3()) < 0.1 {
            return Ok(());
        }
        let settings = Settings::default().projection(if cube { Projection::PsmCube } else { Projection::Psm });
        let (layout, record) = laid_out(settings.unit_cube_clipping(clipping).virtual_camera(virtual_camera), &eye, light);

        // The caster may be anywhere toward the light, behind the camera included.
        let offset = receiver - layout.light.origin.as_dvec3();
        let exit = || ((SCENE.min - receiver.as_vec3()) / -travel).max((SCENE.max - receiver.as_vec3()) / -travel).min_element();
        let caster = if kind == 0 { offset - travel.as_dvec3() * f64::from(exit()) * along } else { offset * along };
        let map = &record.maps[route(&layout, offset)];
        let ((place, depth), (caster_place, caster_depth)) = (project(&layout, map, offset), project(&layout, map, caster));
        prop_assert!(place.abs().max_element() <= 1.0, "the receiver is outside its map, at {place}");
        prop_assert!(place.distance(caster_place) * f64::from(MAP_SIZE) < 1.0, "{place} and {caster_place}");
        prop_assert!(0.0 < depth && depth < caster_depth && caster_depth <= 1.0, "{depth} and {caster_depth}");
    }
}

/// Texels for each world unit at `point`, along the axis that has more.
fn density(eye: &Eye, settings: Settings, light: Light, point: DVec3) -> f64 {
    let (layout, record) = laid_out(settings, eye, light);
    let offset = point - layout.light.origin.as_dvec3();
    let place = |offset| project(&layout, &record.maps[0], offset).0;
    let steps = [DVec3::X, DVec3::Z].map(|axis| (place(offset + axis * 1e-3) - place(offset)) * 1e3);
    steps[0].perp_dot(steps[1]).abs().sqrt()
}

#[test]
fn a_perspective_map_favours_what_is_near_unless_the_camera_is_orthographic_or_slid_far_back() {
    let (psm, sun) = (Settings::default().projection(Projection::Psm), Light::sun([0.0, -1.0, 0.0]));
    let warp = |orthographic, settings| {
        let eye = eye(Vec3::new(0.0, 2.0, 30.0), Quat::IDENTITY, orthographic);
        density(&eye, settings, sun, DVec3::new(0.0, 0.0, 25.0))
            / density(&eye, settings, sun, DVec3::new(0.0, 0.0, -25.0))
    };
    assert!(warp(false, psm) > 10.0);
    assert!((warp(true, psm) - 1.0).abs() < 1e-3 && warp(false, psm.slide_back(Some(1e4))) < 1.02);
}

#[test]
fn a_perspective_map_does_not_jump_as_the_sun_passes_from_ahead_to_behind() {
    let eye = eye(Vec3::new(0.0, 2.0, 30.0), Quat::IDENTITY, false);
    let at = |step: i32| {
        let sun = Light::sun([0.2, -1.0, step as f32 * 1e-3]);
        density(&eye, Settings::default().projection(Projection::Psm), sun, DVec3::new(0.0, 0.0, 22.0))
    };
    (-40..40).for_each(|step| assert!((at(step + 1) / at(step) - 1.0).abs() < 0.05, "at step {step}"));
}

#[test]
fn a_cube_has_three_to_five_faces_for_a_light_outside_and_six_for_one_inside() {
    let eye = eye(Vec3::new(0.0, 5.0, 30.0), Quat::IDENTITY, false);
    let faces = |light| {
        laid_out(Settings::default().projection(Projection::PsmCube).unit_cube_clipping(false), &eye, light)
            .0
            .light
            .map_count
    };
    assert_eq!(faces(Light::point([0.0, 5.0, 20.0])), 6);
    for direction in [[0.3, -1.0, 0.2], [1.0, -1.0, -0.3], [0.0, -0.1, 1.0], [0.1, -1.0, 0.05]] {
        assert!((3..=5).contains(&faces(Light::sun(direction))), "{direction:?}");
    }
}

#[test]
fn cascades_keep_their_texels_in_place_as_the_camera_moves_and_turns() {
    let texels = |step: f32| {
        let eye =
            eye(Vec3::new(0.37 * step, 2.0, 10.0 - 0.21 * step), Quat::from_rotation_y(0.4 * step), false);
        let (layout, record) = laid_out(
            Settings::default().projection(Projection::Cascades),
            &eye,
            Light::sun([0.3, -1.0, 0.2]),
        );
        let offset = DVec3::new(1.0, 0.0, 5.0) - layout.light.origin.as_dvec3();
        [0, 1, 2, 3].map(|map| project(&layout, &record.maps[map], offset).0 * f64::from(MAP_SIZE / 2))
    };
    for step in 1..8 {
        for (before, after) in texels(0.0).into_iter().zip(texels(step as f32)) {
            assert!((after - before).distance((after - before).round()) < 0.01, "{before} became {after}");
        }
    }
}
