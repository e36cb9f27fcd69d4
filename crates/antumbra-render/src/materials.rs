//! The scene's textures and materials on the GPU.

use antumbra_scene::{AlphaMode, Scene, Texture, Wrap};
use glam::Vec4;
use wgpu::{BindingResource, util::DeviceExt};

use crate::{Error, Gpu};

#[derive(Clone, Debug)]
pub(crate) struct Material {
    pub group: wgpu::BindGroup,
    /// The texture that its shadow is cut and tinted by.
    pub stencil: Option<(wgpu::TextureView, wgpu::Sampler)>,
}

pub(crate) fn layout(gpu: &Gpu) -> wgpu::BindGroupLayout {
    let uniform = wgpu::BindingType::Buffer {
        ty: wgpu::BufferBindingType::Uniform,
        has_dynamic_offset: false,
        min_binding_size: None,
    };
    let texture = wgpu::BindingType::Texture {
        sample_type: Default::default(),
        view_dimension: wgpu::TextureViewDimension::D2,
        multisampled: false,
    };
    let sampler = wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering);
    // The colour's texture, the glow's and the transmission's.
    gpu.layout(&[uniform, texture, sampler, texture, sampler, texture, sampler])
}

pub(crate) fn upload(
    gpu: &Gpu,
    layout: &wgpu::BindGroupLayout,
    scene: &Scene,
) -> Result<Vec<Material>, Error> {
    let white = upload_texture(gpu, &Texture::new([1, 1], vec![[u8::MAX; 4]], [Wrap::Repeat; 2]));
    let textures: Vec<_> = scene.textures.iter().map(|texture| upload_texture(gpu, texture)).collect();
    let material = |material: &antumbra_scene::Material| {
        let cutoff = match material.alpha {
            AlphaMode::Opaque => 0.0,
            AlphaMode::Mask(cutoff) => cutoff,
            AlphaMode::Blend => 0.5,
        };
        let blends = f32::from(material.alpha == AlphaMode::Blend);
        // `Material` in `surface.wgsl`.
        let record = [
            material.base_color,
            material.emissive.extend(cutoff),
            Vec4::new(material.metallic, material.roughness, material.transmission, blends),
        ];
        let uniform = gpu.filled_buffer(&record, wgpu::BufferUsages::UNIFORM)?;
        let maps = [material.texture, material.emissive_texture, material.transmission_texture]
            .map(|texture| texture.map_or(&white, |index| &textures[index]));
        let [color, glow, transmission] = maps;
        let resources = [
            uniform.as_entire_binding(),
            BindingResource::TextureView(&color.0),
            BindingResource::Sampler(&color.1),
            BindingResource::TextureView(&glow.0),
            BindingResource::Sampler(&glow.1),
            BindingResource::TextureView(&transmission.0),
            BindingResource::Sampler(&transmission.1),
        ];
        let stencil = match (material.texture, material.transmission_texture) {
            (Some(color), Some(share)) => {
                Some(upload_texture(gpu, &product(&scene.textures[color], &scene.textures[share])))
            }
            (color, share) => color.or(share).map(|index| textures[index].clone()),
        };
        Ok(Material { group: gpu.bind(layout, resources), stencil })
    };
    scene.materials.iter().map(material).collect()
}

/// Levels that are too large for the device are left out.
fn upload_texture(gpu: &Gpu, texture: &Texture) -> (wgpu::TextureView, wgpu::Sampler) {
    let longest = gpu.device.limits().max_texture_dimension_2d;
    let levels = std::iter::successors(Some(texture.clone()), halved);
    let levels: Vec<_> = levels.filter(|level| level.size.iter().all(|&side| side <= longest)).collect();
    let [width, height] = levels[0].size;
    let descriptor = wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: levels.len() as u32,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8UnormSrgb,
        usage: wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
    };
    let texels: Vec<[u8; 4]> = levels.into_iter().flat_map(|level| level.texels).collect();
    let uploaded = gpu.device.create_texture_with_data(
        &gpu.queue,
        &descriptor,
        Default::default(),
        texels.as_flattened(),
    );
    let [address_mode_u, address_mode_v] = texture.wrap.map(|wrap| match wrap {
        Wrap::Repeat => wgpu::AddressMode::Repeat,
        Wrap::Mirror => wgpu::AddressMode::MirrorRepeat,
        Wrap::Clamp => wgpu::AddressMode::ClampToEdge,
    });
    let filter = if texture.nearest { wgpu::FilterMode::Nearest } else { wgpu::FilterMode::Linear };
    let sampler = gpu.device.create_sampler(&wgpu::SamplerDescriptor {
        address_mode_u,
        address_mode_v,
        mag_filter: filter,
        min_filter: filter,
        mipmap_filter: wgpu::MipmapFilterMode::Linear,
        ..Default::default()
    });
    (uploaded.create_view(&Default::default()), sampler)
}

/// A colour texture darkened by a grey one, at the finer one's size, since a cut-out takes only one.
fn product(color: &Texture, share: &Texture) -> Texture {
    let finer = if color.texels.len() >= share.texels.len() { color } else { share };
    let [width, height] = finer.size.map(|side| side as usize);
    let texel = |index: usize| {
        let [[red, green, blue, alpha], [grey, ..]] = [color, share].map(|texture| {
            let [across, down] = texture.size.map(|side| side as usize);
            texture.texels[index / width * down / height * across + index % width * across / width]
        });
        let darkened = |byte| Texture::encode(Texture::decode(byte) * Texture::decode(grey));
        [darkened(red), darkened(green), darkened(blue), alpha]
    };
    Texture { texels: (0..width * height).map(texel).collect(), ..*finer }
}

/// The next mip level. Colour is weighted by opacity, so that what is cut out does not tint the rest.
fn halved(texture: &Texture) -> Option<Texture> {
    let [width, height] = texture.size;
    let size = texture.size.map(|side| (side / 2).max(1));
    let texel = |index: u32| {
        let (x, y) = (index % size[0] * 2, index / size[0] * 2);
        let mut sum = [0; 4];
        for (x, y) in [(x, y), (x + 1, y), (x, y + 1), (x + 1, y + 1)] {
            let [red, green, blue, alpha] =
                texture.texels[(y.min(height - 1) * width + x.min(width - 1)) as usize].map(u32::from);
            sum.iter_mut()
                .zip([red, green, blue, 1])
                .for_each(|(sum, channel)| *sum += channel * (alpha + 1));
        }
        [sum[0] / sum[3], sum[1] / sum[3], sum[2] / sum[3], sum[3] / 4 - 1].map(|channel| channel as u8)
    };
    (size != texture.size).then(|| Texture {
        size,
        texels: (0..size[0] * size[1]).map(texel).collect(),
        ..*texture
    })
}
