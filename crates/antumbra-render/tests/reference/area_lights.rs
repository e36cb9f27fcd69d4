//! Rectangles and the sky.

use antumbra::{Filter, Settings};
use antumbra_render::Shot;
use antumbra_scene::{Light, LightKind, Scene};
use glam::{Mat4, Vec3};

use crate::{Case, hold, renderer, scenes::*, shot};

/// In percent. It includes the noise of the reference, which has only 64 rays for each pixel.
const MOST_SETTLED_ERROR: f64 = 1.5;

/// Aimed at the origin.
fn rect(position: [f32; 3], sides: [f32; 2]) -> Light {
    let direction = -Vec3::from(position).normalize();
    Light { kind: LightKind::level_rect(direction, sides.into()), direction, ..lamp(position) }
}

fn sky() -> Light {
    Light::sky_among(&[])
}

fn settled(scene: &Scene) -> Vec<f32> {
    renderer(scene, Settings::default()).visibility(scene, &Shot { settle: u32::MAX, ..shot(scene) }).unwrap()
}

#[test]
fn a_rectangle_is_far_nearer_the_truth_than_a_lamp_in_its_place() {
    let cases = [("a tube", [-1.0, 4.0, -3.0], [5.0, 0.1]), ("a panel", [-3.0, 4.0, 1.0], [3.0, 2.0])];
    for (name, position, sides) in cases {
        let case = Case::new(yard(rect(position, sides)));
        let [default, exact, classic] = [Filter::Auto, Filter::Exact, Filter::Pcf16].map(|filter| {
            case.measure_and_hold(format_args!("{name}, {filter}"), Settings::default().filter(filter))
        });
        for measures in [default, exact] {
            let is_near = measures.error < 0.5 * classic.error && measures.leak + measures.acne <= 0.1;
            assert!(is_near, "{name}: {measures:?}, against {classic:?}");
        }
    }
}

#[test]
fn a_sky_is_plausible_at_once_and_settles_near_the_truth_at_any_scale() {
    let case = Case::new(yard(sky()));
    let first = case.measure_and_hold("the first frame", Settings::default()).error;
    assert!(first < 2.5, "{first}");
    for scale in [0.01, 100.0] {
        let scene = moved(case.scene.clone(), scale, Vec3::ZERO);
        let error = case.truth.measure(&settled(&scene)).error;
        hold(format_args!("settled at {scale}"), error);
        assert!(error < MOST_SETTLED_ERROR && error < first, "at {scale}: {error}, after {first}");
    }
}

#[test]
fn a_far_mountain_takes_no_detail_from_the_sky() {
    let mut scene = yard(sky());
    add(&mut scene, cube(), placed([0.0, 300.0, -8000.0], [3000.0, 300.0, 500.0]));
    let error = Case::new(scene.clone()).truth.measure(&settled(&scene)).error;
    hold("settled", error);
    assert!(error < MOST_SETTLED_ERROR, "{error}");
}

#[test]
fn no_sky_reaches_into_a_sealed_room() {
    let scene = room(sky());
    let visibility = renderer(&scene, Settings::default())
        .visibility(&scene, &Shot { settle: 3, ..shot(&scene) })
        .unwrap();
    let mean = visibility.iter().sum::<f32>() / visibility.len() as f32;
    assert!(mean < 0.005, "{mean}");
}

#[test]
fn a_caster_that_moves_under_a_refined_sky_leaves_no_trail() {
    let mut scene = yard(sky());
    let mut moving = renderer(&scene, Settings::default());
    moving.render(&scene, &Shot { settle: 4, ..shot(&scene) }).unwrap();
    scene.instances[1].world_from_object =
        Mat4::from_translation(Vec3::new(5.0, 0.0, 1.0)) * scene.instances[1].world_from_object;
    moving.pose(&scene).unwrap();
    let after = moving.visibility(&scene, &shot(&scene)).unwrap();
    let fresh = renderer(&scene, Settings::default()).visibility(&scene, &shot(&scene)).unwrap();
    let largest = after.iter().zip(fresh).map(|(after, fresh)| (after - fresh).abs()).fold(0.0, f32::max);
    assert!(largest < 0.1, "{largest}");
}
