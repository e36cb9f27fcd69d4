//! Whole pictures.

use antumbra::{Filter, Lighting, Projection, Settings, Storage};
use antumbra_render::{Shot, Show};
use antumbra_scene::{AlphaMode, Material, Mesh, Scene};
use antumbra_trace::{Quality, Tracer};
use glam::Vec4;

use crate::{SIZE, hold, renderer, scenes::*, shot};

fn under_all_lights() -> Scene {
    Scene { lights: each_kind().into(), ..yard(sun([0.0, -1.0, 0.0])) }
}

fn picture(scene: &Scene, settings: Settings, show: Show) -> Vec<[u8; 4]> {
    let mut renderer = renderer(scene, settings);
    renderer.render(scene, &Shot { show, ..shot(scene) }).unwrap();
    renderer.read().unwrap()
}

fn differences(a: &[[u8; 4]], b: &[[u8; 4]]) -> Vec<u8> {
    a.as_flattened().iter().zip(b.as_flattened()).map(|(a, b)| a.abs_diff(*b)).collect()
}

#[test]
fn the_lit_picture_matches_the_traced_one() {
    let scene = under_all_lights();
    let traced = Tracer::new(&scene).picture(&scene.cameras[0], SIZE, Quality::default(), &|_| true).unwrap();
    let differences = differences(&picture(&scene, Settings::default(), Show::Lit), &traced);
    let mean =
        differences.iter().map(|&difference| f32::from(difference)).sum::<f32>() / differences.len() as f32;
    hold("the default", f64::from(100.0 * mean / 255.0));
    assert!(mean < 0.6, "{mean}");
}

#[test]
fn multipass_equals_single_pass_within_rounding_in_less_memory() {
    let mut scene = under_all_lights();
    scene.materials.push(Material {
        base_color: Vec4::new(0.2, 0.5, 0.9, 0.4),
        alpha: AlphaMode::Blend,
        ..Material::default()
    });
    add(&mut scene, Mesh { material: 1, ..cube() }, placed([3.0, 0.7, 2.0], [0.6; 3]));
    for (projection, storage) in [(Projection::Auto, Storage::Depth), (Projection::Uniform, Storage::R32f)] {
        let [single, multiple] = [Lighting::SinglePass, Lighting::Multipass].map(|lighting| {
            let mut renderer = renderer(
                &scene,
                Settings::default()
                    .projection(projection)
                    .storage(storage)
                    .lighting(lighting)
                    .map_size(Some(256)),
            );
            renderer.render(&scene, &shot(&scene)).unwrap();
            (renderer.read().unwrap(), renderer.shadow_bytes())
        });
        // Where two faces meet exactly on a sample, one pass shows the last and several show their mean.
        let differences = differences(&single.0, &multiple.0);
        let pixels = differences.chunks(4).filter(|pixel| pixel.iter().any(|&channel| channel > 2)).count();
        assert!(pixels <= 1, "{projection}: {pixels} pixels differ");
        assert!(multiple.1 < single.1);
    }
}

#[test]
fn the_maps_show_the_distance_field_and_the_partitions_show_the_warp() {
    let mut scene = yard(each_kind()[0].clone());
    let share = |pixels: Vec<[u8; 4]>, test: fn([i32; 4]) -> bool| {
        pixels.iter().filter(|pixel| test(pixel.map(i32::from))).count() as f32 / pixels.len() as f32
    };
    let uniform = Settings::default().projection(Projection::Uniform).map_size(Some(128));
    let warm = |[red, _, blue, _]: [i32; 4]| red > blue + 40;
    assert_eq!(share(picture(&scene, uniform, Show::Maps), warm), 0.0);
    assert!(share(picture(&scene, uniform.filter(Filter::Silhouette), Show::Maps), warm) > 0.002);

    scene.cameras[0] = camera([0.0, 1.5, 12.0], [0.0; 3]);
    let coarse = |[red, green, ..]: [i32; 4]| red > 2 * green;
    let [plain, warped] = [Projection::Uniform, Projection::Psm].map(|projection| {
        share(picture(&scene, uniform.projection(projection).map_size(Some(400)), Show::Partitions), coarse)
    });
    assert!(plain > 0.1 && warped < plain / 2.0, "{plain} and {warped}");
}

#[test]
fn bad_shots_are_refused_and_an_empty_scene_is_sky() {
    let scene =
        Scene { lights: Vec::new(), ..void(sun([0.0, -1.0, 0.0]), camera([0.0, 0.0, 1.0], [0.0; 3])) };
    let mut renderer = renderer(&scene, Settings::default());
    for (bad, cause) in [
        (Shot { size: [0, 5], ..shot(&scene) }, "0x5"),
        (Shot { size: [9000, 5], ..shot(&scene) }, "8192"),
        (Shot { light: 2, ..shot(&scene) }, "light 2"),
    ] {
        assert!(renderer.render(&scene, &bad).unwrap_err().to_string().contains(cause));
    }
    renderer.render(&scene, &shot(&scene)).unwrap();
    let [red, _, blue, _] = renderer.read().unwrap()[0];
    assert!(blue > red);
}
