//! The ray-traced reference for shadows, and the measures of error against it. No GPU.
//!
//! ```
//! # use antumbra_scene::Scene;
//! use antumbra_trace::{Quality, Tracer};
//!
//! /// The mean error, in percent, of a 640×360 shadow mask of the first light.
//! fn error(scene: &Scene, mask: &[f32]) -> Option<f64> {
//!     let (camera, light) = (scene.cameras.first()?, scene.lights.first()?);
//!     let reference = Tracer::new(scene).visibility(camera, light, [640, 360], Quality::default(), &|_| true)?;
//!     Some(reference.measure(mask).error)
//! }
//! ```
//!
//! Results depend on the arguments alone, never on the number of threads.

mod bvh;
mod emitter;
mod film;
mod material;
mod measure;
mod picture;
mod ray;
mod sampling;
mod surface;
mod tracer;
mod visibility;

pub use measure::{Flicker, Measures, Reference};
pub use sampling::Quality;
pub use tracer::Tracer;
