//! The GPU's shadows held against the ray tracer, on a device with default limits and no optional feature.

mod area_lights;
mod bias;
mod exact;
mod faults;
mod glass;
mod hard;
mod leaks;
mod meshes;
mod motion;
mod penumbras;
mod pictures;
mod scenes;
mod techniques;

use std::{fmt::Display, sync::LazyLock};

use antumbra::Settings;
use antumbra_render::{Gpu, Renderer, Shading, Shot};
use antumbra_scene::Scene;
use antumbra_trace::{Measures, Quality, Reference, Tracer};

const SIZE: [u32; 2] = [256, 144];

static DRIVER: LazyLock<String> = LazyLock::new(|| {
    let info = Gpu::portable().expect("these tests need a GPU driver").device.adapter_info();
    format!("{} {}", info.name, info.driver_info)
});

fn renderer(scene: &Scene, shading: impl Into<Shading>) -> Renderer {
    Renderer::new(&Gpu::portable().expect("these tests need a GPU driver"), scene, shading.into()).unwrap()
}

/// Holds an error, in percent, against the one that is recorded for this test, case and driver.
#[track_caller]
fn hold(case: impl Display, error: f64) {
    antumbra_baseline::hold_error(&DRIVER, case, error);
}

/// Its rasteriser has faults that `docs/back-ends.md` describes.
fn is_swiftshader() -> bool {
    DRIVER.contains("SwiftShader")
}

fn shot(scene: &Scene) -> Shot {
    Shot::new(scene.cameras[0].clone(), SIZE)
}

fn trace(scene: &Scene, quality: Quality) -> Reference {
    Tracer::new(scene).visibility(&scene.cameras[0], &scene.lights[0], SIZE, quality, &|_| true).unwrap()
}

fn truth(scene: &Scene) -> Reference {
    trace(scene, Quality { points: 16, light_rays: 64 })
}

fn measure(scene: &Scene, truth: &Reference, settings: Settings) -> Measures {
    truth.measure(&renderer(scene, settings).visibility(scene, &shot(scene)).unwrap())
}

/// The percentage of the lit picture that is over 12 levels from the traced one, where that is smooth.
fn blemishes(scene: &Scene) -> f64 {
    const LEVELS: u8 = 12;
    let greens = |pixels: Vec<[u8; 4]>| pixels.into_iter().map(|pixel| pixel[1]).collect::<Vec<_>>();
    let traced = Tracer::new(scene).picture(&scene.cameras[0], SIZE, Quality::default(), &|_| true);
    let mut renderer = renderer(scene, Settings::default());
    renderer.render(scene, &shot(scene)).unwrap();
    let (traced, drawn) = (greens(traced.unwrap()), greens(renderer.read().unwrap()));

    let [width, height] = SIZE.map(|side| side as usize);
    let around = |at: usize, side: usize| at.saturating_sub(2)..side.min(at + 3);
    let is_blemish = |&pixel: &usize| {
        let rows = around(pixel / width, height).map(|y| &traced[y * width..][around(pixel % width, width)]);
        let (least, most) =
            rows.flatten().fold((u8::MAX, 0), |(least, most), &level| (least.min(level), most.max(level)));
        most - least <= LEVELS && drawn[pixel].abs_diff(traced[pixel]) > LEVELS
    };
    100.0 * (0..traced.len()).filter(is_blemish).count() as f64 / traced.len() as f64
}

/// A scene with its true shadows.
struct Case {
    scene: Scene,
    truth: Reference,
    /// The error of one exact ray a pixel: a yardstick that follows the amount of edge in the picture.
    one_ray: f64,
    /// In percent.
    most_acne: f64,
}

impl Case {
    /// Refuses a scene in which doing nothing would pass.
    #[track_caller]
    fn new(scene: Scene) -> Self {
        let truth = truth(&scene);
        let unshadowed = truth.measure(&vec![1.0; truth.visibility.len()]).error;
        assert!(unshadowed > 2.0, "only {unshadowed}% of the scene is in shadow");
        let one_ray = truth.measure(&trace(&scene, Quality { points: 1, light_rays: 1 }).visibility).error;
        Self { scene, truth, one_ray, most_acne: 0.15 }
    }

    fn measure(&self, settings: Settings) -> Measures {
        measure(&self.scene, &self.truth, settings)
    }

    /// As [`measure`](Self::measure), and [holds](hold) the error.
    #[track_caller]
    fn measure_and_hold(&self, name: impl Display, settings: Settings) -> Measures {
        let measures = self.measure(settings);
        hold(name, measures.error);
        measures
    }

    /// The error is at most `most` times that of one ray a pixel, and no leak or acne hides in that mean.
    #[track_caller]
    fn check(&self, name: impl Display, settings: Settings, most: f64) {
        let measures = self.measure_and_hold(&name, settings);
        assert!(
            measures.error <= most * self.one_ray + 0.001
                && measures.leak <= 0.05
                && measures.acne <= self.most_acne,
            "{name}: {measures:?}, where one ray errs by {}",
            self.one_ray
        );
    }
}
