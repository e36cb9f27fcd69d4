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

/// A byte for each sample: sixteenths of a pixel from its corner, with x in the low bits and y in the high. These are
/// the standard patterns of Direct3D, Vulkan and Metal.
pub(crate) fn sample_places(samples: u32) -> [u8; 16] {
    let places: &[u8] = match samples {
        2 => &[0xcc, 0x44],
        4 => &[0x26, 0x6e, 0xa2, 0xea],
        8 => &[0x59, 0xb7, 0x9d, 0x35, 0xd3, 0x71, 0xfb, 0x1f],
        16 => {
            &[0x99, 0x57, 0xa5, 0x7c, 0x63, 0xda, 0xbd, 0x3b, 0xe6, 0x18, 0x24, 0xc2, 0x80, 0x4f, 0xfe, 0x01]
        }
        _ => &[],
    };
    std::array::from_fn(|sample| places.get(sample).copied().unwrap_or(0x88))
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
