//! Every choice on every axis, for each kind of light.

use antumbra::{Bias, Filter, Projection, Settings, Storage};
use antumbra_scene::Light;

use crate::{Case, scenes::*};

fn yards() -> [Case; 3] {
    each_kind().map(|light| Case::new(yard(light)))
}

#[test]
fn every_projection_is_close_to_ray_tracing() {
    for case in yards() {
        for &projection in Projection::ALL {
            let most = if projection == Projection::Auto { 1.0 } else { 2.0 };
            case.check(
                format_args!("{projection} for {}", case.scene.lights[0].kind.name()),
                Settings::default().projection(projection),
                most,
            );
        }
    }
}

#[test]
fn every_filter_works_on_plain_fitted_and_warped_maps() {
    let cases = yards();
    let projections =
        [Projection::Uniform, Projection::Auto, Projection::PsmCube, Projection::Psm, Projection::Cascades];
    for (turn, &filter) in Filter::ALL.iter().enumerate() {
        for (index, case) in cases.iter().enumerate() {
            let projection = projections[(turn + index) % projections.len()];
            let settings = Settings::default().projection(projection).filter(filter).map_size(Some(768));
            case.check(format_args!("{filter} on {projection} for light {index}"), settings, 1.7);
        }
    }
}

#[test]
fn every_storage_works_for_every_kind_of_light() {
    for (case, projection) in yards().iter().zip([Projection::PsmCube, Projection::Uniform, Projection::Auto])
    {
        for &storage in &Storage::ALL[1..] {
            case.check(
                format_args!("{storage} on {projection}"),
                Settings::default().projection(projection).storage(storage).map_size(Some(512)),
                0.6,
            );
        }
    }
}

#[test]
fn a_bias_given_by_number_moves_the_receiver_as_its_formula_says() {
    // The sheet is 2 below the lamp and the ground 4, in a range of 8: (distance / range)² is 1/16 and 1/4.
    let mut scene =
        void(Light { range: Some(8.0), ..lamp([0.0, 4.0, 0.0]) }, camera([0.0, 1.0, 0.5], [0.0; 3]));
    add(&mut scene, quad(), placed([0.0; 3], [15.0; 3]));
    add(&mut scene, quad(), placed([0.0, 2.0, 0.0], [3.0; 3]));
    let pairs = [
        [0.17, 0.2].map(|amount| Bias::Constant(Some(amount))),
        [0.27, 0.23].map(|factor| Bias::Relative(Some(factor))),
        [1.9, 2.1].map(|units| Bias::World(Some([units, 0.0]))),
    ];
    for (biases, storage) in pairs.into_iter().zip([Storage::R32f, Storage::Depth, Storage::Depth]) {
        let at_center = |bias| {
            let mut renderer = crate::renderer(
                &scene,
                Settings::default().bias(bias).storage(storage).filter(Filter::Nearest),
            );
            renderer.visibility(&scene, &crate::shot(&scene)).unwrap()
                [(crate::SIZE[0] * (crate::SIZE[1] + 1) / 2) as usize]
        };
        assert_eq!(biases.map(at_center), [0.0, 1.0], "{biases:?}");
    }
}

#[test]
fn soft_filters_halve_the_error_of_a_hard_one() {
    for (light, size) in each_kind().into_iter().zip([0.2, 0.3, 0.6]) {
        let kind = light.kind.name();
        let case = Case::new(yard(Light { size, ..light }));
        let error = |filter| {
            case.measure_and_hold(format_args!("{filter} for {kind}"), Settings::default().filter(filter))
                .error
        };
        let (hard, soft, from_silhouettes) =
            (error(Filter::Bilinear), error(Filter::Auto), error(Filter::SilhouetteSoft));
        assert!(
            soft < 0.5 * hard && from_silhouettes < 0.65 * hard,
            "{soft} and {from_silhouettes} against {hard}"
        );
    }
}

#[test]
fn silhouettes_beat_nearest_on_coarse_maps() {
    for case in yards() {
        let error = |filter| {
            case.measure_and_hold(
                format_args!("{filter} for {}", case.scene.lights[0].kind.name()),
                Settings::default().projection(Projection::Uniform).filter(filter).map_size(Some(192)),
            )
            .error
        };
        assert!(error(Filter::Silhouette) < 0.6 * error(Filter::Nearest));
    }
}

#[test]
fn the_warp_and_each_of_its_refinements_gain_on_a_long_view() {
    let mut scene = yard(sun([0.7, -0.6, -0.25]));
    scene.cameras[0] = camera([0.0, 1.5, 6.0], [0.0, 0.5, 0.0]);
    scene.instances[0].world_from_object = placed([0.0, 0.0, -40.0], [12.0, 1.0, 60.0]);
    add(&mut scene, cube(), placed([-9.0, 10.0, 14.0], [1.0, 10.0, 1.0]));
    let case = Case::new(scene);
    let psm = Settings::default().projection(Projection::Psm).filter(Filter::Bilinear).map_size(Some(256));
    let best = case.measure_and_hold("psm", psm).error;
    for worse in
        [psm.projection(Projection::Uniform), psm.unit_cube_clipping(false), psm.virtual_camera(true)]
    {
        let error = case.measure(worse).error;
        assert!(best < 0.9 * error, "{best} against {error} for {worse:?}");
    }
}
