//! Bevy's pictures with the plug-in, against the ray tracer and against Bevy's own. They need a Vulkan, Metal or DirectX 12
//! driver.

mod area_lights;
mod cameras;
mod controls;
mod custom_draws;
mod custom_shaders;
mod gltf;
mod headless;
mod lights;
mod limits;
mod loaded;
mod materials;
mod meshes;
mod plain;
mod poses;
mod stage;
mod switching;
mod truth;
mod version;
