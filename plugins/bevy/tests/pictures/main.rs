//! Bevy's pictures with the plug-in, against the ray tracer. They need a Vulkan, Metal or DirectX 12 driver.

mod cameras;
mod lights;
mod limits;
mod materials;
mod meshes;
mod poses;
mod stage;
mod switching;
mod truth;
