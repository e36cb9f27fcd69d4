//! The host's depth buffer, as the library's shaders read it.

use wgpu::TextureFormat;

use crate::{
    geometry::Eye,
    gpu::{Bind, Entry},
    shader::Slot,
};

pub(crate) fn binding_type(multisampled: bool) -> wgpu::BindingType {
    let (sample_type, view_dimension) = (wgpu::TextureSampleType::Depth, wgpu::TextureViewDimension::D2);
    wgpu::BindingType::Texture { sample_type, view_dimension, multisampled }
}

#[derive(Debug)]
pub(crate) struct DepthBuffer {
    pub view: wgpu::TextureView,
}

impl DepthBuffer {
    /// A view of `texture`'s depth: `last`, if that is one already.
    pub fn updated(last: Option<Self>, texture: &wgpu::Texture) -> Self {
        last.filter(|last| last.view.texture() == texture).unwrap_or_else(|| Self {
            view: texture.create_view(&wgpu::TextureViewDescriptor {
                dimension: Some(wgpu::TextureViewDimension::D2),
                aspect: wgpu::TextureAspect::DepthOnly,
                mip_level_count: Some(1),
                array_layer_count: Some(1),
                ..Default::default()
            }),
        })
    }

    pub fn is_multisampled(&self) -> bool {
        self.view.texture().sample_count() > 1
    }
}

impl Bind for DepthBuffer {
    fn entry(&self) -> Entry {
        Entry::Texture(Slot::HostDepth, self.view.clone())
    }
}

/// What a plan needs to know of one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct DepthTraits {
    /// The most that a stored depth can be off by.
    pub step: f32,
    pub samples: u32,
}

impl DepthTraits {
    pub fn of(texture: &wgpu::Texture, eye: &Eye) -> Self {
        // Reversed floats have only a relative error, unless the near plane is oblique.
        let step = match texture.format() {
            TextureFormat::Depth16Unorm => 1.0 / 65_535.0,
            _ if eye.is_oblique => 8.0 * f32::EPSILON,
            TextureFormat::Depth32Float | TextureFormat::Depth32FloatStencil8 if eye.reversed => 0.0,
            _ => 2.0 * f32::EPSILON,
        };
        Self { step, samples: texture.sample_count() }
    }
}
