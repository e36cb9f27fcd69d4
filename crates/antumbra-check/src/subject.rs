//! A scene with its true shadows, and the score of a picture of them.

use std::cell::OnceCell;

use antumbra_scene::Scene;
use antumbra_trace::{Quality, Reference, Tracer};

use crate::{SIZE, Score};

/// Several cases share one. It is traced when the first of them is scored.
#[derive(Debug)]
pub(crate) struct Subject {
    pub scene: Scene,
    truth: OnceCell<Truth>,
}

#[derive(Debug)]
struct Truth {
    reference: Reference,
    /// The error of one exact ray a pixel: a yardstick that follows the amount of edge in the picture.
    one_ray: f64,
}

impl Subject {
    pub fn new(scene: Scene) -> Self {
        Self { scene, truth: OnceCell::new() }
    }

    /// Scores the first light's `visibility`, which may err `tolerance` times as much as one ray a pixel.
    pub fn score(&self, visibility: &[f32], tolerance: f64) -> Score {
        let Truth { reference, one_ray } = self.truth();
        Score { measures: reference.measure(visibility), most_error: tolerance * one_ray }
    }

    #[cfg(test)]
    pub fn true_visibility(&self) -> &[f32] {
        &self.truth().reference.visibility
    }

    fn truth(&self) -> &Truth {
        self.truth.get_or_init(|| {
            let (tracer, camera, light) =
                (Tracer::new(&self.scene), &self.scene.cameras[0], &self.scene.lights[0]);
            let trace = |points, light_rays| {
                let traced =
                    tracer.visibility(camera, light, SIZE, Quality { points, light_rays }, &|_| true);
                traced.expect("nothing cancels it")
            };
            let reference = trace(16, 64);
            Truth { one_ray: reference.measure(&trace(1, 1).visibility).error, reference }
        })
    }
}
