//! All that differs between Bevy 0.19 and 0.20. The package for 0.20 builds this same source, and sets `bevy_0_20`.

#[cfg(not(bevy_0_20))]
pub(crate) use bevy_0_19::*;
#[cfg(bevy_0_20)]
pub(crate) use bevy_0_20::*;

#[cfg(not(bevy_0_20))]
mod bevy_0_19 {
    use antumbra::wgpu;
    use bevy::{
        ecs::system::SystemParam, pbr::BinUnpackingBindGroups, prelude::*,
        render::view::RenderVisibleEntities, shader::Source,
    };
    pub use bevy::{
        math::bounding::{Aabb3d, BoundingVolume},
        render::{
            batching::gpu_preprocessing::{
                BinUnpackingBuffers as UnpackingJobs, BinUnpackingBuffersKey as UnpackingKey,
            },
            view::ViewDepthTexture as ViewDepth,
        },
    };

    pub const BEVY: &str = "0.19";
    pub const SHADER_EXTENSION: &str = "wgsl";
    /// How another of Bevy's shaders names the module of the shadow lookups.
    pub const SHADOWS_MODULE: &str = "bevy_pbr::shadows";
    pub const CONDITIONS: &str = include_str!("hooks/lookup/conditions.wgsl");
    /// The range of the rectangle that Bevy's lighting is adding.
    pub const RECT_RANGE: &str = "view_bindings::lights.rect_lights[i].range";

    pub fn shader_source(text: String) -> Source {
        Source::Wgsl(text.into())
    }

    pub fn depth_texture(depth: &ViewDepth) -> &wgpu::Texture {
        &depth.texture
    }

    /// Of one of `RenderShadowMapVisibleEntities::subviews`.
    pub fn visible_entities(subview: &mut RenderVisibleEntities) -> &mut RenderVisibleEntities {
        subview
    }

    #[derive(SystemParam)]
    pub struct UnpackingBindGroups<'w>(Option<ResMut<'w, BinUnpackingBindGroups>>);

    impl UnpackingBindGroups<'_> {
        pub fn remove(&mut self, key: &UnpackingKey) {
            self.0.iter_mut().for_each(|groups| _ = groups.0.remove(key));
        }
    }
}

#[cfg(bevy_0_20)]
mod bevy_0_20 {
    use antumbra::wgpu;
    use bevy::{
        ecs::{change_detection::Tick, system::SystemParam},
        pbr::{BinUnpackingBindGroups, UniformAllocationBindGroups},
        prelude::*,
        render::view::RenderVisibleEntities,
        shader::Source,
    };
    pub use bevy::{
        render::{
            batching::gpu_preprocessing::{
                SceneUnpackingBuffers as UnpackingJobs, SceneUnpackingBuffersKey as UnpackingKey,
            },
            view::ViewDepthStencilTexture as ViewDepth,
        },
        shape::{Aabb3d, BoundingVolume},
    };

    pub const BEVY: &str = "0.20";
    pub const SHADER_EXTENSION: &str = "wesl";
    pub const SHADOWS_MODULE: &str = "package::render::shadows";
    pub const CONDITIONS: &str = include_str!("hooks/lookup/conditions.wesl");
    pub const RECT_RANGE: &str = "light.range";

    pub fn shader_source(text: String) -> Source {
        Source::Wesl(text.into())
    }

    pub fn depth_texture(depth: &ViewDepth) -> &wgpu::Texture {
        depth.texture()
    }

    pub fn visible_entities(subview: &mut (Tick, RenderVisibleEntities)) -> &mut RenderVisibleEntities {
        &mut subview.1
    }

    #[derive(SystemParam)]
    pub struct UnpackingBindGroups<'w>(
        Option<ResMut<'w, BinUnpackingBindGroups>>,
        Option<ResMut<'w, UniformAllocationBindGroups>>,
    );

    impl UnpackingBindGroups<'_> {
        pub fn remove(&mut self, key: &UnpackingKey) {
            self.0.iter_mut().for_each(|groups| _ = groups.0.remove(key));
            self.1.iter_mut().for_each(|groups| _ = groups.0.remove(key));
        }
    }
}
