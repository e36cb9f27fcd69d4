//! Scenes as plain data: glTF, OBJ, animation and the built-in scenes. No GPU.
//!
//! Space is glTF's: right-handed with +Y up, in any unit of length. Colours are linear.

pub mod builtin;
mod camera;
mod light;
mod look;
mod material;
mod scene;

pub use camera::{Camera, Lens};
pub use light::{Light, LightKind};
pub use look::Look;
pub use material::{AlphaMode, Material, Texture, Wrap};
pub use scene::{Bounds, Instance, Mesh, Scene};
