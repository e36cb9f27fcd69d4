//! Rectangles and the sky: what is refused, what is kept, and what each lookup gives.

use antumbra::{Caster, Filter, Light, Lighting, Settings};

use crate::{
    resolve::{READ, seen},
    rig::{Eye, Rig, cuboid, ground, refused},
};

const UP: [f32; 3] = [0.0, 1.0, 0.0];
/// Far under the roof, under its edge, and in the open.
const POINTS: [[f32; 3]; 3] = [[-3.0, 0.0, 0.0], [0.0; 3], [3.0, 0.0, 0.0]];

fn panel(right: [f32; 3], sides: [f32; 2]) -> Light {
    Light::rect([0.0, 8.0, 0.0], [0.0, -1.0, 0.0], right, sides)
}

/// A roof that is not seen covers the ground from x = 0 to -20, at a height of 4. It blocks the lights on layer 1.
fn half_roofed(light: Light) -> Rig {
    let mut rig = Rig::new(Settings::default());
    rig.add(ground());
    rig.shadows
        .add_caster(Caster::new(rig.cube, cuboid([-10.0, 4.0, 0.0], [10.0, 0.01, 20.0])).layers(1))
        .unwrap();
    rig.shadows.add_light(light).unwrap();
    rig
}

/// Returns the number of frames.
fn settle(rig: &mut Rig) -> usize {
    let mut is_settled = || {
        rig.frame(&Eye::default(), |camera| camera.resolve(true).depth_unchanged(true));
        rig.shadows.is_settled(rig.view).unwrap()
    };
    (1..100).find(|_| is_settled()).expect("it never settled")
}

fn resolved(rig: &Rig) -> Vec<f32> {
    rig.compute_resolved(READ, &POINTS.map(|point| seen(0, point)))
}

#[track_caller]
fn assert_near(answers: Vec<f32>, expected: [f32; 3], tolerance: f32) {
    assert!(
        answers.iter().zip(expected).all(|(answer, expected)| (answer - expected).abs() <= tolerance),
        "{answers:?}"
    );
}

#[test]
fn a_light_that_makes_no_sense_is_refused_with_the_cause() {
    let mut rig = Rig::new(Settings::default());
    for sides in [[0.0, 1.0], [1.0, -1.0], [f32::NAN, 1.0], [1.0, f32::INFINITY]] {
        refused(rig.shadows.add_light(panel([1.0, 0.0, 0.0], sides)), "sides");
    }
    for right in [UP, [0.0; 3], [f32::NAN; 3]] {
        refused(rig.shadows.add_light(panel(right, [1.0; 2])), "across its direction");
    }
    let [sky, sun] = [Light::sky(UP), Light::sun(UP)].map(|light| rig.shadows.add_light(light).unwrap());
    refused(rig.shadows.add_light(Light::sky(UP)), "a sky already");
    refused(rig.shadows.set_sky_brightness(sun, 1, &[1.0]), "Light::sky");
    refused(rig.shadows.set_sky_brightness(sky, 2, &[1.0; 3]), "3 texels");
    refused(rig.shadows.set_sky_brightness(sky, 1, &[1.0, f32::NAN]), "NaN");
    refused(rig.shadows.set_sky_brightness(sky, 1, &[0.0]), "all dark");
    for settings in
        [Settings::default().lighting(Lighting::Multipass), Settings::default().filter(Filter::Blur)]
    {
        refused(rig.shadows.set_settings(settings), "a sky");
    }
}

#[test]
fn only_the_first_of_each_kind_changes_the_shader() {
    let mut rig = Rig::new(Settings::default());
    let rect = panel([1.0, 0.0, 0.0], [1.0; 2]);
    let changes = [Light::sun(UP), rect, rect, Light::sky(UP)].map(|light| {
        let before = (rig.shadows.shader_version(), rig.shadows.resolved().wgsl(1));
        rig.shadows.add_light(light).unwrap();
        assert_eq!(rig.shadows.resolved().wgsl(1), before.1);
        rig.shadows.shader_version() != before.0
    });
    assert_eq!(changes, [false, true, false, true]);
}

#[test]
fn a_tube_is_soft_along_itself_and_sharp_across_in_both_lookups_and_is_cached() {
    // Along x, each point sees it from -x on. The shares are from Lambert's formula.
    for (right, expected) in [([1.0, 0.0, 0.0], [0.12, 0.5, 0.88]), ([0.0, 0.0, 1.0], [0.0, 0.5, 1.0])] {
        let mut rig = half_roofed(panel(right, [10.0, 1.0]));
        assert_eq!(settle(&mut rig), 1);
        assert_near(resolved(&rig), expected, 0.1);
        assert_near(rig.probe(0, &POINTS), expected, 0.1);
        assert_eq!(rig.frame(&Eye::default(), |camera| camera.resolve(true)).maps, 0);
    }
}

#[test]
fn a_sky_settles_on_the_share_that_a_roof_leaves_and_then_draws_nothing() {
    let mut rig = half_roofed(Light::sky(UP));
    assert_eq!(settle(&mut rig), 33);
    assert_near(resolved(&rig), [0.22, 0.51, 0.81], 0.03);
    assert_near(rig.probe(0, &POINTS), [0.22, 0.51, 0.81], 0.1);
    let work = rig.frame(&Eye::default(), |camera| camera.resolve(true).depth_unchanged(true));
    assert!(work.draws_issued == 0 && rig.shadows.resolved().is_unchanged(rig.view).unwrap());
}

#[test]
fn a_skys_map_weights_it() {
    let mut rig = half_roofed(Light::sun(UP));
    let sky = rig.shadows.add_light(Light::sky(UP)).unwrap();
    let under_the_edge = [[0.0, 1.0, 1.0, 0.0], [1.0, 0.0, 0.0, 1.0]].map(|upper_half| {
        rig.shadows.set_sky_brightness(sky, 4, &[upper_half, [0.0; 4]].concat()).unwrap();
        rig.frame(&Eye::default(), |camera| camera.resolve(true));
        rig.compute_resolved(READ, &[seen(sky.index(), POINTS[1])])[0]
    });
    assert!(under_the_edge[0] > 0.9 && under_the_edge[1] < 0.15, "{under_the_edge:?}");
}

#[test]
fn a_caster_on_another_layer_blocks_neither() {
    for light in [panel([1.0, 0.0, 0.0], [4.0; 2]), Light::sky(UP)] {
        let mut rig = half_roofed(light.layers(2));
        rig.frame(&Eye::default(), |camera| camera.resolve(true));
        assert_near(resolved(&rig), [1.0; 3], 0.01);
    }
}
