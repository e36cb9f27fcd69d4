//! The list of cases, and how one is run.

use std::rc::Rc;

use antumbra::{Filter, Lighting, Projection, Settings, Storage};
use antumbra_render::{Error, Gpu, Renderer, Shading, Shot, Show};

use crate::{Row, SIZE, habit::Habit, scenes, subject::Subject};

/// How many times the error of one ray a pixel is allowed: to the default, and to a classic technique.
const DEFAULT: f64 = 1.2;
const CLASSIC: f64 = 2.0;
/// One ray to a wide light is mostly noise, so this is lower: low enough to fail a hard shadow.
const SOFT: f64 = 0.4;
/// One ray to the sky is noisier still.
const SKY: f64 = 0.22;
/// Low enough to fail the maps' answer, which the exact filter falls back on.
const EXACT: f64 = 0.3;
const EXACT_SOFT: f64 = 0.17;
/// Enough to run the passes that refine a sky. Any other light has settled after one.
const SKY_FRAMES: u32 = 3;

/// One scene, drawn in one way.
#[derive(Debug)]
pub struct Case {
    name: String,
    subject: Rc<Subject>,
    way: Way,
    tolerance: f64,
}

#[derive(Debug)]
enum Way {
    Renderer(Shading),
    Host(Habit),
}

/// Each kind of light, what hosts do differently, and every projection, filter and storage.
pub fn cases() -> Vec<Case> {
    let [sun, wide_sun, spot, point, rectangle, sky, lattice, awning, window] = [
        scenes::sun,
        scenes::wide_sun,
        scenes::spot,
        scenes::point,
        scenes::rectangle,
        scenes::sky,
        scenes::lattice,
        scenes::awning,
        scenes::window,
    ]
    .map(|scene| Rc::new(Subject::new(scene())));
    let mut cases = Vec::new();
    let mut add = |name: &str, subject: &Rc<Subject>, way, tolerance| {
        cases.push(Case { name: name.into(), subject: subject.clone(), way, tolerance })
    };
    let (default, with) = (Settings::default(), |settings: Settings| Way::Renderer(settings.into()));

    for (name, subject) in
        [("sun", &sun), ("spot light", &spot), ("point light", &point), ("cut-out", &lattice)]
    {
        add(name, subject, with(default), DEFAULT);
    }
    add("soft sun", &wide_sun, with(default), SOFT);
    add("rectangle", &rectangle, with(default), SOFT);
    add("sky", &sky, with(default), SKY);
    add("glass", &window, with(default.colored_shadows(true)), DEFAULT);
    add("multisampling", &awning, Way::Host(Habit::Multisampled), DEFAULT);
    add("interleaved streams", &awning, Way::Host(Habit::OwnBuffers), DEFAULT);
    add("mesh shader", &awning, Way::Host(Habit::MeshShader), DEFAULT);
    add("after a bad mesh shader", &awning, Way::Host(Habit::BadMeshShader), DEFAULT);
    add("multipass lighting", &spot, with(default.lighting(Lighting::Multipass)), DEFAULT);

    // The first of each list is the default, which the cases above have covered.
    let classic = default.map_size(Some(1024));
    for &projection in &Projection::ALL[1..] {
        for (light, subject) in [("sun", &sun), ("point", &point)] {
            add(
                &format!("projection {projection}, {light}"),
                subject,
                with(classic.projection(projection)),
                CLASSIC,
            );
        }
    }
    for &filter in Filter::ALL[1..].iter().filter(|&&filter| filter != Filter::Exact) {
        let mut shading = Shading::from(classic.filter(filter));
        if filter == Filter::Blur {
            shading.blurred = vec![sun.scene.ground().into_iter().collect()];
        }
        add(&format!("filter {filter}"), &sun, Way::Renderer(shading), CLASSIC);
    }
    let exact = default.filter(Filter::Exact);
    add("filter exact", &sun, with(exact), EXACT);
    add("filter exact, point", &point, with(exact), EXACT);
    add("filter exact, cut-out", &lattice, with(exact), EXACT);
    add("filter exact, soft sun", &wide_sun, with(exact), EXACT_SOFT);
    add("filter exact, glass", &window, with(exact.colored_shadows(true)), DEFAULT);
    for &storage in &Storage::ALL[1..] {
        let cube = default.projection(Projection::Uniform).map_size(Some(512));
        add(&format!("storage {storage}"), &point, with(cube.storage(storage)), CLASSIC);
    }
    cases
}

impl Case {
    /// What it tries, in a few words.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Draws and scores it. An error of the device or the library makes a failing row.
    pub async fn run(&self, gpu: &Gpu) -> Row {
        self.row(self.visibility(gpu).await)
    }

    fn row(&self, visibility: Result<[Vec<f32>; 3], Error>) -> Row {
        let score = visibility.map(|visibility| self.subject.score(&visibility, self.tolerance));
        Row { name: self.name.clone(), outcome: score.map_err(|error| error.to_string()) }
    }

    /// In red, green and blue.
    async fn visibility(&self, gpu: &Gpu) -> Result<[Vec<f32>; 3], Error> {
        let scene = &self.subject.scene;
        let picture = match &self.way {
            Way::Host(habit) => habit.draw(gpu, scene).await?,
            Way::Renderer(shading) => {
                let show = if scene.has_glass() { Show::VisibilityRgb } else { Show::Visibility };
                let shot = Shot { show, settle: SKY_FRAMES, ..Shot::new(scene.cameras[0].clone(), SIZE) };
                let draw = || {
                    let mut renderer = Renderer::new(gpu, scene, shading.clone())?;
                    renderer.render(scene, &shot)?;
                    Ok(renderer.picture()?.texture().clone())
                };
                gpu.checked(draw).await?
            }
        };
        let pixels: Vec<[u8; 4]> = gpu.read(&picture).await?;
        let channels = if scene.has_glass() { [0, 1, 2] } else { [0; 3] };
        Ok(channels.map(|channel| pixels.iter().map(|pixel| f32::from(pixel[channel]) / 255.0).collect()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_case_passes_the_truth_and_fails_wrong_pictures() {
        for case in cases() {
            let passes = |visibility| case.row(Ok(visibility)).passed();
            let truth = case.subject.true_visibility();
            let changed = |change: fn(usize, f32) -> f32| {
                truth.each_ref().map(|channel| {
                    channel.iter().enumerate().map(|(pixel, &value)| change(pixel, value)).collect()
                })
            };
            let mut shifted = truth.clone();
            shifted.iter_mut().for_each(|channel| channel.rotate_right(3 * SIZE[0] as usize));
            assert!(passes(truth.clone()), "{}", case.name);
            for (fault, wrong) in [
                ("no shadows", changed(|_, _| 1.0)),
                ("inversion", changed(|_, value| 1.0 - value)),
                ("NaN", changed(|_, _| f32::NAN)),
                ("acne", changed(|pixel, value| if pixel % 199 == 0 { 0.0 } else { value })),
                ("a leak", changed(|_, value| value.max(0.15))),
                ("a shift", shifted),
            ] {
                // Acne and leaks are counted in full light and full shadow, and the sky's picture has neither.
                let is_counted = case.name != "sky" || !matches!(fault, "acne" | "a leak");
                assert!(!(is_counted && passes(wrong)), "{} misses {fault}", case.name);
            }
            assert!(!case.row(Err(Error::NoAdapter)).passed());
        }
    }

    #[test]
    fn a_case_fails_a_picture_that_lacks_what_it_is_about() {
        let cases = cases();
        let case = |name| cases.iter().find(|case| case.name == name).unwrap();
        for (name, instead) in
            [("soft sun", "sun"), ("cut-out", "multisampling"), ("interleaved streams", "sun")]
        {
            let picture = case(instead).subject.true_visibility();
            let row = case(name).row(Ok(picture));
            assert!(!row.passed(), "{row:?}");
        }
        let [red, green, blue] = case("glass").subject.true_visibility();
        assert!(!case("glass").row(Ok([red, blue, green])).passed());
    }
}
