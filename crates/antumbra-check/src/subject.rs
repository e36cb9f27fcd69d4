//! A scene with its true shadows, and the score of a picture of them.

use std::cell::OnceCell;

use antumbra_scene::Scene;
use antumbra_trace::{Measures, Quality, Reference, Tracer};

use crate::{SIZE, Score};

/// Several cases share one. It is traced when the first of them is scored.
#[derive(Debug)]
pub(crate) struct Subject {
    pub scene: Scene,
    truth: OnceCell<Truth>,
}

#[derive(Debug)]
struct Truth {
    /// Red, green and blue.
    references: [Reference; 3],
    /// The error of one exact ray a pixel: a yardstick that follows the amount of edge in the picture.
    one_ray: f64,
}

impl Subject {
    pub fn new(scene: Scene) -> Self {
        Self { scene, truth: OnceCell::new() }
    }

    /// Scores the first light's `visibility` in its worst colour, which may err `tolerance` times as much as one ray
    /// a pixel.
    pub fn score(&self, visibility: &[Vec<f32>; 3], tolerance: f64) -> Score {
        let Truth { references, one_ray } = self.truth();
        Score {
            measures: Measures::of_worst_channel(references, visibility),
            most_error: tolerance * one_ray,
        }
    }

    #[cfg(test)]
    pub fn true_visibility(&self) -> [Vec<f32>; 3] {
        self.truth().references.clone().map(|reference| reference.visibility)
    }

    fn truth(&self) -> &Truth {
        self.truth.get_or_init(|| {
            let (tracer, camera, light) =
                (Tracer::new(&self.scene), &self.scene.cameras[0], &self.scene.lights[0]);
            let trace = |points, light_rays| {
                let traced =
                    tracer.visibility_rgb(camera, light, SIZE, Quality { points, light_rays }, &|_| true);
                traced.expect("nothing cancels it")
            };
            let (references, one_ray) = (trace(16, 64), trace(1, 1).map(|channel| channel.visibility));
            Truth { one_ray: Measures::of_worst_channel(&references, &one_ray).error, references }
        })
    }
}
