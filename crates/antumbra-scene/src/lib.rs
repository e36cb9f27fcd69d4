//! Scenes as plain data: glTF, OBJ, STL, PLY, animation and the built-in scenes. No GPU.
//!
//! Space is glTF's: right-handed with +Y up, in any unit of length. Colours are linear.

mod animation;
pub mod builtin;
mod camera;
mod ground;
mod light;
pub mod limits;
mod load;
mod look;
mod material;
mod normals;
mod scene;
mod sides;
mod space;
mod stage;
mod unseen;

pub use animation::{Animation, Clip};
pub use camera::{Camera, Lens};
pub use light::{Light, LightKind};
pub use load::{Error, Options, load, load_with};
pub use look::{Arrival, Look};
pub use material::{AlphaMode, Material, Texture, Wrap};
pub use scene::{Bounds, Instance, Mesh, Scene, Source};
pub use space::{FileSpace, Up};
