//! The textures that a picture is drawn into.

use wgpu::{BindingResource, TextureFormat, TextureUsages};

use crate::{Error, Gpu};

pub(crate) const PICTURE: TextureFormat = TextureFormat::Rgba8Unorm;
pub(crate) const LIGHT: TextureFormat = TextureFormat::Rgba16Float;
pub(crate) const DEPTH: TextureFormat = TextureFormat::Depth32Float;
pub(crate) const SAMPLES: u32 = 4;

#[derive(Debug)]
pub(crate) struct Targets {
    pub picture: wgpu::TextureView,
    pub depth: wgpu::TextureView,
    pub linear: Option<Linear>,
}

/// A lit picture's samples, before the tone curve.
#[derive(Debug)]
pub(crate) struct Linear {
    pub opaque: wgpu::TextureView,
    pub blended: wgpu::TextureView,
    /// The product of the colours of the glass before each sample, if the scene has any.
    pub tints: Option<wgpu::TextureView>,
    pub group: wgpu::BindGroup,
}

impl Targets {
    pub fn layout(gpu: &Gpu) -> wgpu::BindGroupLayout {
        let sample_type = wgpu::TextureSampleType::Float { filterable: false };
        gpu.layout(
            &[wgpu::BindingType::Texture {
                sample_type,
                view_dimension: wgpu::TextureViewDimension::D2,
                multisampled: true,
            }; 3],
        )
    }

    /// `linear` is the layout of a lit picture's samples, if this is one.
    pub fn new(
        gpu: &Gpu,
        [width, height]: [u32; 2],
        linear: Option<&wgpu::BindGroupLayout>,
        has_glass: bool,
    ) -> Result<Self, Error> {
        let longest = gpu.device.limits().max_texture_dimension_2d;
        if width.min(height) == 0 || width.max(height) > longest {
            return Err(Error::Invalid(format!(
                "a picture cannot be {width}x{height}: this device allows sides from 1 to {longest}"
            )));
        }
        let create = |format, sample_count| {
            let copied = if format == PICTURE { TextureUsages::COPY_SRC } else { TextureUsages::empty() };
            let texture = gpu.device.create_texture(&wgpu::TextureDescriptor {
                label: None,
                size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
                mip_level_count: 1,
                sample_count,
                dimension: wgpu::TextureDimension::D2,
                format,
                usage: TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING | copied,
                view_formats: &[],
            });
            texture.create_view(&Default::default())
        };
        let linear = linear.map(|layout| {
            let [opaque, blended] = [LIGHT; 2].map(|format| create(format, SAMPLES));
            let tints = has_glass.then(|| create(LIGHT, SAMPLES));
            let views = [&opaque, &blended, tints.as_ref().unwrap_or(&blended)];
            let group = gpu.bind(layout, views.map(BindingResource::TextureView));
            Linear { opaque, blended, tints, group }
        });
        Ok(Self {
            picture: create(PICTURE, 1),
            depth: create(DEPTH, if linear.is_some() { SAMPLES } else { 1 }),
            linear,
        })
    }

    pub fn suits(&self, size: [u32; 2], lit: bool) -> bool {
        let texture = self.picture.texture();
        [texture.width(), texture.height()] == size && self.linear.is_some() == lit
    }
}
