//! A forward renderer for [`antumbra_scene`]'s scenes: the first host of [`antumbra`], on its public API alone.
//!
//! ```no_run
//! use antumbra_render::{Gpu, Renderer, Shading, Shot};
//!
//! let scene = antumbra_scene::builtin::scene("town").unwrap();
//! let mut renderer = Renderer::new(&Gpu::new()?, &scene, Shading::default())?;
//! renderer.render(&scene, &Shot::new(scene.cameras[0].clone(), [1280, 720]))?;
//! let pixels = renderer.read()?;
//! # Ok::<(), antumbra_render::Error>(())
//! ```

mod casting;
mod draws;
mod error;
mod gpu;
mod materials;
mod meshes;
mod passes;
mod pipelines;
mod renderer;
mod shot;
mod targets;
mod uniforms;

pub use casting::Shading;
pub use error::Error;
pub use gpu::Gpu;
pub use renderer::Renderer;
pub use shot::{Shot, Show};

/// Compiles the snippets in the project's docs.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
#[doc = include_str!("../../../docs/integration.md")]
#[doc = include_str!("../../../docs/meshes.md")]
#[doc = include_str!("../../../docs/lights.md")]
#[doc = include_str!("../../../docs/choosing.md")]
struct Manual;
