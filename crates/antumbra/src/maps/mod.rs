//! What the texels hold: where each map lives, which casters it needs, and the passes that draw them.

mod atlas;
mod batches;
mod cull;
mod draw;
mod pipelines;
mod storage;
mod textures;

pub(crate) use atlas::{Atlas, Request};
pub(crate) use batches::{Batches, Job};
pub(crate) use cull::{Culling, Kernels};
pub(crate) use draw::Painter;
pub(crate) use pipelines::{Pipelines, Variant};
pub(crate) use storage::Layout;
pub(crate) use textures::Textures;
