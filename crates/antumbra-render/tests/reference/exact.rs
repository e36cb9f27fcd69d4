//! The exact filter, on what maps cannot hold and on what rays get wrong.

use antumbra::{Filter, Projection, Settings};
use antumbra_render::Shot;
use antumbra_scene::{AlphaMode, Instance, Light, Material, Mesh, Scene, Texture, Wrap};
use antumbra_trace::Quality;
use glam::{Mat4, Vec3, vec3};

use crate::{Case, hold, renderer, scenes::*, shot, trace, truth};

/// The share of one ray's error that is allowed: under a hard light, and under one with a size.
const HARD: f64 = 0.3;
const SOFT: f64 = 0.15;

fn exact() -> Settings {
    Settings::default().filter(Filter::Exact)
}

fn ground(light: Light) -> Scene {
    on_ground(light, camera([1.0, 4.0, 8.0], [0.0; 3]), 15.0)
}

#[test]
fn every_kind_of_light_hard_and_soft() {
    for (light, size) in each_kind().into_iter().zip([0.2, 0.3, 0.6]) {
        for (size, most) in [(0.0, HARD), (size, SOFT)] {
            let case = Case::new(yard(Light { size, ..light.clone() }));
            case.check(format_args!("{} of size {size}", light.kind.name()), exact(), most);
        }
    }
}

#[test]
fn wires_and_steps_far_smaller_than_a_texel_cast() {
    let mut wires = ground(sun([0.2, -1.0, 0.3]));
    let mut steps = ground(sun([1.0, -0.2, 0.1]));
    for index in -6..=6 {
        let (x, turn) = (0.8 * index as f32, Mat4::from_rotation_y(0.3));
        add(&mut wires, cube(), turn * placed([x, 9.0, 0.0], [0.015, 0.015, 12.0]));
        add(&mut steps, cube(), turn * placed([x, 0.0, 0.0], [0.2, 0.02, 8.0]));
    }
    // Texels are a quarter of a unit wide, or more.
    let coarse = exact().projection(Projection::Uniform).map_size(Some(64));
    // The steps are lower than a pixel is wide, so many pixels show two levels.
    for (name, scene, most) in [("wires", wires, HARD), ("steps", steps, 2.0 * HARD)] {
        let case = Case::new(scene);
        case.check(name, coarse, most);
        assert!(case.measure(coarse.filter(Filter::Auto)).error > case.one_ray, "{name} are too easy");
    }
}

#[test]
fn instances_that_are_mirrored_or_flat_and_that_move_come_and_go() {
    let mut scene = ground(each_kind()[0].clone());
    // It lies off its origin, so that a lost mirroring shows.
    let positions = cube().positions.iter().map(|&[x, y, z]| [x + 0.9, y + 0.4, z - 0.6]).collect();
    scene.meshes.push(Mesh { positions, ..cube() });
    let pose = |index: usize| {
        let scales = [[0.3; 3], [-0.3, 0.3, 0.3], [0.3, 0.0, 0.3], [0.0, 0.4, -0.3], [0.2, -0.4, 0.1]];
        let place = vec3((index % 6) as f32 * 1.5 - 4.0, 0.8, (index / 6) as f32 * 1.5 - 2.0);
        Mat4::from_translation(place)
            * Mat4::from_rotation_y(index as f32)
            * placed([0.0; 3], scales[index % 5])
    };
    let instance = |index| Instance { mesh: 1, world_from_object: pose(index), ..Instance::default() };
    scene.instances.extend((0..24).map(instance));

    let (gone, aside) = (Mat4::from_scale(Vec3::ZERO), Mat4::from_translation(vec3(0.5, 0.4, 0.6)));
    let changes = [
        vec![(15, gone)],
        vec![(20, aside * pose(20)), (21, gone)],
        vec![(15, pose(15)), (20, pose(20))],
        (0..24).map(|index| (index, aside * pose(index))).collect(),
        vec![(16, gone)],
    ];
    let mut renderer = renderer(&scene, exact());
    for (step, change) in changes.into_iter().enumerate() {
        change.into_iter().for_each(|(index, pose)| scene.instances[1 + index].world_from_object = pose);
        renderer.pose(&scene).unwrap();
        let case = Case::new(scene.clone());
        let measures = case.truth.measure(&renderer.visibility(&scene, &shot(&scene)).unwrap());
        hold(format_args!("step {step}"), measures.error);
        assert!(
            measures.error <= HARD * case.one_ray && measures.leak + measures.acne == 0.0,
            "step {step}: {measures:?}, where one ray errs by {}",
            case.one_ray
        );
    }
}

#[test]
fn cut_outs_wrap_and_filter_as_their_samplers_do() {
    use Wrap::{Clamp, Mirror, Repeat};
    let alphas = [255, 0, 0, 90, 200, 255, 30, 0, 0, 140, 0, 255];
    for (wrap, nearest) in [
        ([Repeat, Mirror], false),
        ([Mirror, Clamp], false),
        ([Clamp, Repeat], false),
        ([Mirror, Repeat], true),
    ] {
        let mut scene = ground(sun([0.0, -1.0, 0.1]));
        let texels = alphas.map(|alpha| [255, 255, 255, alpha]).into();
        scene.textures.push(Texture { nearest, ..Texture::new([4, 3], texels, wrap) });
        scene.materials.push(Material {
            texture: Some(0),
            alpha: AlphaMode::Mask(0.4),
            ..Material::default()
        });
        let uvs = quad().uvs.iter().map(|uv| uv.map(|along| 3.6 * along - 1.3)).collect();
        add(&mut scene, Mesh { material: 1, uvs, ..quad() }, placed([0.0, 10.0, 0.0], [3.5; 3]));
        Case::new(scene).check(format_args!("{wrap:?}, nearest: {nearest}"), exact(), HARD);
    }
}

#[test]
fn no_ray_slips_between_the_triangles_of_a_fine_roof() {
    for light in [sun([0.0, -1.0, 0.0]), sun([0.3, -1.0, 0.2]), lamp([0.0, 9.0, 0.0])] {
        // Under a light with no size, the maps would rule every pixel dark.
        let mut scene = on_ground(Light { size: 1e-3, ..light }, camera([0.0, 2.0, 0.5], [0.0; 3]), 15.0);
        let roof = sheet(160, |x, z| 0.02 * (40.0 * x).sin() * (31.0 * z).cos());
        add(&mut scene, roof, placed([0.0, 3.0, 0.0], [4.0; 3]));
        let mut renderer = renderer(&scene, exact());
        let visibility = renderer.visibility(&scene, &shot(&scene)).unwrap();
        assert_eq!(visibility.iter().filter(|&&value| value > 0.0).count(), 0, "{:?}", scene.lights[0]);
    }
}

#[test]
fn a_surface_does_not_shadow_itself_in_any_unit_or_place() {
    let lights =
        [sun([1.0, -0.4, 0.3]), lamp([-3.0, 1.0, 0.0]), Light { size: 0.05, ..sun([1.0, -0.4, 0.3]) }];
    for (light, (scale, offset)) in
        lights.into_iter().cycle().zip([(1.0, 0.0), (1e-3, 0.0), (1e4, 0.0), (1.0, 2e3)])
    {
        let mut scene = void(light, camera([1.0, 4.0, 8.0], [0.0; 3]));
        let tilt = Mat4::from_rotation_z(-0.1) * Mat4::from_rotation_y(0.7);
        add(&mut scene, sheet(60, |_, _| 0.0), tilt * placed([0.0; 3], [6.0; 3]));
        let scene = moved(scene, scale, Vec3::splat(offset));
        let visibility = renderer(&scene, exact()).visibility(&scene, &shot(&scene)).unwrap();
        let darkened = visibility.iter().filter(|&&value| value < 1.0).count();
        assert_eq!(darkened, 0, "at the scale {scale} and the offset {offset}");
    }
}

#[test]
fn a_deforming_caster_casts_from_the_maps_beside_exact_ones() {
    let mut scene = yard(sun([0.0, -1.0, 0.1]));
    add(&mut scene, Mesh { deforms: true, ..quad() }, Mat4::from_translation(vec3(-1.0, 20.0, 0.0)));
    let mut renderer = renderer(&scene, exact());
    for shift in [0.0, 3.0] {
        let positions = quad().positions.iter().map(|&[x, y, z]| [x + shift, y, z]).collect();
        scene.meshes.last_mut().unwrap().positions = positions;
        renderer.pose(&scene).unwrap();
        let measures = truth(&scene).measure(&renderer.visibility(&scene, &shot(&scene)).unwrap());
        hold(format_args!("shifted by {shift}"), measures.error);
        assert!(measures.error < 0.15 && measures.leak + measures.acne == 0.0, "{shift}: {measures:?}");
    }
}

#[test]
fn the_mean_of_numbered_frames_converges() {
    const FRAMES: u32 = 16;
    let scene = yard(Light { size: 0.2, ..each_kind()[0].clone() });
    let truth = trace(&scene, Quality { points: 16, light_rays: 512 });
    let mut renderer = renderer(&scene, exact().exact_samples(4));
    let mut draw = |frame| renderer.visibility(&scene, &Shot { frame, ..shot(&scene) }).unwrap();
    let frames: Vec<_> = (0..FRAMES).map(&mut draw).collect();
    assert!(frames[3] == draw(3), "a number should give the same rays again");
    let mean = |pixel: usize| frames.iter().map(|frame| frame[pixel]).sum::<f32>() / FRAMES as f32;
    let mean: Vec<_> = (0..frames[0].len()).map(mean).collect();
    let (single, averaged) = (truth.measure(&frames[0]).error, truth.measure(&mean).error);
    hold("one frame", single);
    hold("the mean", averaged);
    assert!(averaged < 0.4 * single, "{averaged} against {single}");
}

#[test]
fn only_pixels_near_an_edge_test_triangles_and_only_with_this_filter() {
    let scene = yard(each_kind()[0].clone());
    let share = |settings| renderer(&scene, settings).ray_share(&scene, &shot(&scene)).unwrap();
    let edges = truth(&scene).visibility;
    let edges = edges.iter().filter(|&&value| 0.0 < value && value < 1.0).count() as f64 / edges.len() as f64;
    let tested = share(exact());
    assert!(edges <= tested && tested < 5.0 * edges, "{tested} for {edges}");
    assert_eq!(share(Settings::default()), 0.0);
}
