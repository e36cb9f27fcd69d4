//! Coloured shadows, held against the ray tracer in each of red, green and blue.

use antumbra::{Filter, Projection, Settings};
use antumbra_render::Shot;
use antumbra_scene::{AlphaMode, Light, Material, Mesh, Scene, builtin};
use antumbra_trace::{Quality, Reference, Tracer};
use glam::{Mat4, Vec3, vec3};

use crate::{SIZE, hold, renderer, scenes::*, shot};

type Channels = [Vec<f32>; 3];

const AMBER: [f32; 3] = [0.9, 0.6, 0.1];
const TEAL: [f32; 3] = [0.2, 0.8, 0.7];

fn colored() -> Settings {
    Settings::default().colored_shadows(true)
}

fn glass(color: [f32; 3]) -> Material {
    Material { base_color: Vec3::from(color).extend(1.0), transmission: 1.0, ..Material::default() }
}

fn add_pane(scene: &mut Scene, material: Material, world_from_object: Mat4) {
    add(scene, Mesh { material: scene.materials.len(), ..quad() }, world_from_object);
    scene.materials.push(material);
}

/// The yard, under two panes that overlap. They are the last instances.
fn two_panes(light: Light) -> Scene {
    let mut scene = yard(light);
    add_pane(&mut scene, glass(AMBER), placed([-1.0, 2.0, 0.0], [1.8; 3]));
    add_pane(&mut scene, glass(TEAL), Mat4::from_rotation_y(0.5) * placed([-0.3, 2.3, -0.2], [1.4; 3]));
    scene
}

/// A ground that fills the picture, and above the camera a pane that shades all of it.
fn awning(material: Material) -> Scene {
    let mut scene = void(sun([0.2, -1.0, 0.1]), camera([0.0, 4.0, 2.0], [0.0; 3]));
    add(&mut scene, quad(), placed([0.0; 3], [15.0; 3]));
    add_pane(&mut scene, material, placed([0.0, 6.0, 0.0], [12.0; 3]));
    scene
}

fn seen(scene: &Scene, settings: Settings) -> Channels {
    renderer(scene, settings).visibility_rgb(scene, &shot(scene)).unwrap()
}

fn chroma([red, green, blue]: [f32; 3]) -> f32 {
    red.max(green).max(blue) - red.min(green).min(blue)
}

fn pixels(channels: &Channels) -> impl Iterator<Item = [f32; 3]> {
    (0..channels[0].len()).map(|pixel| channels.each_ref().map(|channel| channel[pixel]))
}

/// A scene's true shadows.
struct Truth([Reference; 3]);

impl Truth {
    fn of(scene: &Scene) -> Self {
        Self::at(scene, SIZE)
    }

    fn at(scene: &Scene, size: [u32; 2]) -> Self {
        let (tracer, quality) = (Tracer::new(scene), Quality { points: 16, light_rays: 64 });
        Self(tracer.visibility_rgb(&scene.cameras[0], &scene.lights[0], size, quality, &|_| true).unwrap())
    }

    fn chroma(&self, pixel: usize) -> f32 {
        chroma(self.0.each_ref().map(|channel| channel.visibility[pixel]))
    }

    /// Each channel's mean error, in percent.
    fn errors(&self, seen: &Channels) -> [f64; 3] {
        [0, 1, 2].map(|channel| self.0[channel].measure(&seen[channel]).error)
    }

    /// The scored pixels that are tinted, though the truth has no colour for three pixels around.
    fn stray_colors(&self, seen: &Channels) -> usize {
        let [width, height] = self.0[0].size.map(|side| side as usize);
        let around = |at: usize, side: usize| at.saturating_sub(3)..side.min(at + 4);
        let is_plain = |pixel: usize| {
            around(pixel / width, height)
                .all(|y| around(pixel % width, width).all(|x| self.chroma(y * width + x) < 1e-4))
        };
        let is_stray = |&(pixel, color): &(usize, [f32; 3])| {
            self.0[0].scored[pixel] && chroma(color) > 2.5 / 255.0 && is_plain(pixel)
        };
        pixels(seen).enumerate().filter(is_stray).count()
    }

    /// No channel errs by more than `most` percent, where the truth without its colour would.
    #[track_caller]
    fn check_errors(&self, name: impl std::fmt::Display, seen: &Channels, most: f64) {
        let grey = self.errors(&[(); 3].map(|()| Reference::mean(&self.0).visibility));
        let errors = self.errors(seen);
        println!(
            "{name}: errors {errors:.3?}%, {} stray; the truth in grey errs by {grey:.3?}%",
            self.stray_colors(seen)
        );
        assert!(grey.iter().any(|&error| error > most), "{name} has too little colour");
        assert!(errors.iter().all(|&error| error <= most), "{name}: {errors:?}");
        hold(name, errors.into_iter().fold(0.0, f64::max));
    }

    #[track_caller]
    fn check(&self, name: impl std::fmt::Display, seen: &Channels) {
        self.check_errors(&name, seen, 1.0);
        assert_eq!(self.stray_colors(seen), 0, "{name}");
    }
}

#[test]
fn the_chapel() {
    let scene = builtin::scene("chapel").unwrap();
    // In a smaller picture the windows' leading is thinner than a pixel.
    let shot = Shot { size: [480, 270], ..shot(&scene) };
    let truth = Truth::at(&scene, shot.size);
    for filter in [Filter::Auto, Filter::Exact] {
        let seen = renderer(&scene, colored().filter(filter)).visibility_rgb(&scene, &shot).unwrap();
        truth.check(format_args!("chapel, {filter}"), &seen);
    }
}

#[test]
fn two_overlapping_panes_multiply_under_every_kind_of_light() {
    for light in each_kind() {
        let scene = two_panes(light);
        let truth = Truth::of(&scene);
        for filter in [Filter::Auto, Filter::Exact] {
            let (name, seen) = (
                format!("{}, {filter}", scene.lights[0].kind.name()),
                seen(&scene, colored().filter(filter)),
            );
            truth.check(&name, &seen);
            let both = Vec3::from(AMBER) * Vec3::from(TEAL);
            let count = pixels(&seen).filter(|&color| both.abs_diff_eq(color.into(), 0.005)).count();
            assert!(count > 50, "{name}: {count} pixels have the colour of both panes");
        }
    }
}

#[test]
fn a_light_with_a_size_softens_the_colours_edge() {
    for (light, size) in each_kind().into_iter().zip([0.15, 0.12, 0.4]) {
        let mut hard = two_panes(light.clone());
        // With nothing opaque on the ground, every edge is a pane's.
        hard.instances.drain(1..hard.instances.len() - 2);
        let scene = Scene { lights: vec![Light { size, ..light }], ..hard.clone() };
        let truth = Truth::of(&scene);
        let unsoftened = truth.errors(&seen(&hard, colored()));
        for filter in [Filter::Auto, Filter::Exact] {
            let (name, seen) = (
                format!("soft {}, {filter}", scene.lights[0].kind.name()),
                seen(&scene, colored().filter(filter)),
            );
            truth.check_errors(&name, &seen, 1.0);
            let errors = truth.errors(&seen);
            assert!(
                (0..3).all(|channel| errors[channel] < 0.75 * unsoftened[channel]),
                "{name}: {errors:?} against {unsoftened:?}"
            );
        }
    }
}

#[test]
fn other_projections_and_filters_carry_colour() {
    let scene = two_panes(each_kind()[0].clone());
    let truth = Truth::of(&scene);
    for (projection, filter) in [(Projection::Cascades, Filter::Pcf16), (Projection::Psm, Filter::Nearest)] {
        let settings = colored().projection(projection).filter(filter).map_size(Some(1024));
        truth.check(format_args!("{projection}, {filter}"), &seen(&scene, settings));
    }
}

#[test]
fn cached_equals_fresh_when_panes_casters_and_the_camera_move() {
    let steps: [fn(&mut Scene); 6] = [
        |_| {},
        |scene| scene.instances.last_mut().unwrap().world_from_object.w_axis.x += 0.4,
        |scene| scene.instances[2].world_from_object.w_axis.x -= 1.0,
        |scene| scene.cameras[0].world_from_view *= Mat4::from_translation(vec3(0.3, 0.0, -0.2)),
        |scene| scene.instances.last_mut().unwrap().world_from_object.w_axis.y -= 0.6,
        |scene| scene.instances.last_mut().unwrap().world_from_object = Mat4::from_scale(Vec3::ZERO),
    ];
    let [sun, lamp, spot] = each_kind();
    for (light, projection) in [
        (sun.clone(), Projection::Auto),
        (sun, Projection::Cascades),
        (lamp, Projection::Auto),
        (spot, Projection::Auto),
    ] {
        let mut scene = two_panes(light);
        let mut renderers = [(); 2].map(|()| renderer(&scene, colored().projection(projection)));
        let mut before = Channels::default();
        for (index, step) in steps.iter().enumerate() {
            step(&mut scene);
            renderers[1].invalidate();
            let [cached, fresh] = renderers.each_mut().map(|renderer| {
                renderer.pose(&scene).unwrap();
                renderer.visibility_rgb(&scene, &shot(&scene)).unwrap()
            });
            let differs = |(a, b): &([f32; 3], [f32; 3])| !Vec3::from(*a).abs_diff_eq((*b).into(), 0.01);
            let count = pixels(&cached).zip(pixels(&fresh)).filter(differs).count();
            // A texel that has scrolled was drawn with other rounding.
            assert!(
                count <= usize::from(projection == Projection::Cascades) && cached != before,
                "{:?} on {projection}, step {index}: {count} pixels",
                scene.lights[0].kind
            );
            before = cached;
        }
    }
}

#[test]
fn a_thing_before_the_glass_stays_plain_and_one_between_panes_has_the_first_ones_colour() {
    for light in [sun([0.1, -1.0, 0.1]), lamp([0.5, 9.0, 0.0])] {
        // From above: a shelf, an amber pane, a shelf, a teal pane, the ground.
        let mut scene = void(light, camera([0.0, 6.0, 1.0], [0.0; 3]));
        add(&mut scene, quad(), placed([0.0; 3], [15.0; 3]));
        add(&mut scene, quad(), placed([-1.3, 2.0, 0.3], [0.7; 3]));
        add(&mut scene, quad(), placed([1.5, 1.0, 0.3], [0.7; 3]));
        add_pane(&mut scene, glass(AMBER), placed([0.0, 1.5, 0.0], [9.0; 3]));
        add_pane(&mut scene, glass(TEAL), placed([0.0, 0.5, 0.0], [9.0; 3]));
        let seen = seen(&scene, colored());
        Truth::of(&scene).check(format_args!("shelves, {}", scene.lights[0].kind.name()), &seen);
        for expected in [Vec3::ONE, AMBER.into()] {
            let count = pixels(&seen).filter(|&color| expected.abs_diff_eq(color.into(), 0.005)).count();
            assert!(count > 1000, "{count} pixels are {expected}");
        }
    }
}

#[test]
fn clear_glass_casts_nothing() {
    let scene = awning(glass([1.0; 3]));
    for settings in [colored(), colored().filter(Filter::Exact), Settings::default()] {
        assert!(pixels(&seen(&scene, settings)).all(|color| color == [1.0; 3]), "{settings:?}");
    }
}

#[test]
fn a_blended_caster_has_no_pattern() {
    // No dither of sixteen texels has this mean.
    let base_color = Vec3::ONE.extend(0.34);
    let scene = awning(Material { base_color, alpha: AlphaMode::Blend, ..Material::default() });
    for filter in [Filter::Auto, Filter::Exact] {
        let seen = seen(&scene, colored().filter(filter)).concat();
        assert!(
            seen.iter().all(|&value| value == seen[0]) && (seen[0] - 0.66).abs() < 0.004,
            "{filter}: {}",
            seen[0]
        );
    }
}

#[test]
fn with_the_setting_off_glass_casts_the_mean_in_grey_and_costs_no_memory() {
    let draw = |material, settings| {
        let scene = awning(material);
        let mut renderer = renderer(&scene, settings);
        (renderer.visibility_rgb(&scene, &shot(&scene)).unwrap(), renderer.shadow_bytes())
    };
    let (grey, bytes) = draw(glass(AMBER), Settings::default());
    assert!(pixels(&grey).all(|color| chroma(color) == 0.0));
    let mean = |values: &[f32]| values.iter().sum::<f32>() / values.len() as f32;
    // The dither has sixteen levels.
    assert!((mean(&grey[0]) - mean(&AMBER)).abs() < 0.5 / 16.0 + 0.005, "{}", mean(&grey[0]));
    let mask = Material { alpha: AlphaMode::Mask(0.5), ..Material::default() };
    assert_eq!(bytes, draw(mask, Settings::default()).1);
    assert!(bytes < draw(glass(AMBER), colored()).1);
}

fn veil(opacity: f32) -> Material {
    Material { alpha: AlphaMode::Blend, base_color: Vec3::ONE.extend(opacity), ..Material::default() }
}

#[test]
fn a_high_veil_leaves_a_low_panes_shadow_as_sharp_as_it_was() {
    let mut scene = two_panes(Light { size: 0.01, ..sun([0.6, -0.7, 0.3]) });
    add_pane(&mut scene, veil(0.1), placed([-860.0, 1000.0, -430.0], [300.0; 3]));
    Truth::of(&scene).check_errors("veil", &seen(&scene, colored()), 1.0);
}

#[test]
fn water_under_mist_does_not_shade_itself() {
    let mut scene = void(sun([0.2, -1.0, 0.1]), camera([0.0, 4.0, 2.0], [0.0; 3]));
    add_pane(&mut scene, veil(0.9), placed([0.0; 3], [15.0; 3]));
    add_pane(&mut scene, veil(0.2), placed([0.0, 6.0, 0.0], [30.0; 3]));
    let seen = seen(&scene, colored());
    let wrong = seen.iter().flatten().find(|&&visibility| (visibility - 0.8).abs() > 0.01);
    assert_eq!(wrong, None);
}
