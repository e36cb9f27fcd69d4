//! How a pixel reads the maps: the WGSL given to the host, and the bind group behind it.
//!
//! A lookup runs through the files in this order: `receiver`, `incidence` (with a light), `site` (in a map),
//! a `bias`, and a kernel. Only the chosen parts are joined, so a shader pays for nothing else.

use wgpu::{ShaderStages, TextureSampleType, TextureViewDimension};

use crate::{
    Bias, Filter, Settings, Storage,
    gpu::{self, Binding, Buffer, Gpu, Resource},
    maps::{Layout, Textures, packing_wgsl},
    projection, records,
};

/// Everything that a shader needs to call `antumbra_visibility`, with the bindings in `group`.
pub(crate) fn wgsl(settings: &Settings, group: u32) -> String {
    let shared = concat!(
        include_str!("receiver.wgsl"),
        include_str!("incidence.wgsl"),
        include_str!("search.wgsl"),
        include_str!("site.wgsl"),
        include_str!("visibility.wgsl"),
        include_str!("inspect.wgsl"),
    );
    let storage = match settings.storage {
        Storage::Depth => include_str!("stored_depth.wgsl").to_owned(),
        _ => packing_wgsl(settings) + include_str!("stored_distance.wgsl"),
    };
    let group = format!("const ANTUMBRA_GROUP = {group};\n");
    group
        + &records::wgsl(settings)
        + projection::wgsl(settings)
        + shared
        + &storage
        + &bias(settings)
        + &kernel(settings)
}

/// Defines `antumbra_biased`.
fn bias(settings: &Settings) -> String {
    let (name, [a, b]) = match settings.bias {
        Bias::Auto => {
            let radius = records::constants(&[("COMPARISON_RADIUS", settings.comparison_radius())]);
            return radius + include_str!("bias_auto.wgsl");
        }
        Bias::World(_) if settings.bias_while_drawing => ("none", [0.0; 2]),
        Bias::Constant(amount) | Bias::Relative(amount) => {
            (settings.bias.name(), [amount.unwrap_or(-1.0), settings.default_bias_texels()])
        }
        bias => (bias.name(), settings.world_bias()),
    };
    format!(
        "{}{}fn antumbra_bias(light: AntumbraLight, travelled: vec2f, texel: f32) -> f32 {{ \
         return antumbra_bias_{name}(light, travelled, texel); }}\n",
        records::constants(&[("BIAS_A", a), ("BIAS_B", b)]),
        include_str!("bias_classic.wgsl"),
    )
}

/// Defines `antumbra_filter` and `antumbra_second_picture`.
fn kernel(settings: &Settings) -> String {
    const PCF: &str = include_str!("pcf.wgsl");
    const FOOTPRINT: &str = include_str!("footprint.wgsl");
    const ONE_TEXTURE: &str =
        "fn antumbra_second_picture(grey: f32, texel: vec2u, layer: u32) -> vec3f { return vec3(grey); }\n";
    let own_name = settings.filter.to_string().replace('-', "_");
    let (name, parts): (&str, &[&str]) = match settings.filter {
        _ if settings.searches_blockers() => ("pcss", &[FOOTPRINT, include_str!("pcss.wgsl"), ONE_TEXTURE]),
        Filter::Auto | Filter::Pcss => ("footprint", &[FOOTPRINT, ONE_TEXTURE]),
        Filter::Silhouette | Filter::SilhouetteSoft => (&own_name, &[include_str!("silhouette.wgsl")]),
        Filter::Blur => (&own_name, &[PCF, include_str!("blur.wgsl")]),
        Filter::Nearest | Filter::Bilinear | Filter::Pcf4 | Filter::Dither4 | Filter::Pcf16 => {
            (&own_name, &[PCF, ONE_TEXTURE])
        }
    };
    let constants = records::constants(&[
        ("PCF_RADIUS", settings.pcf_radius),
        ("OUTWARD", settings.silhouette_offset),
        ("SOFTNESS", settings.silhouette_softness),
        ("SAMPLES", settings.silhouette_samples as f32),
    ]);
    format!(
        "{constants}{}fn antumbra_filter(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {{ \
         return antumbra_{name}(site, receiver); }}\n",
        parts.concat()
    )
}

/// The host's side of the bindings that [`wgsl`] declares.
#[derive(Debug)]
pub(crate) struct Lookup {
    pub layout: wgpu::BindGroupLayout,
    sampler: wgpu::Sampler,
}

impl Lookup {
    pub fn new(gpu: &Gpu, settings: &Settings) -> Self {
        let texture = |sample_type| gpu::texture_type(sample_type, TextureViewDimension::D2Array);
        let (depth, color) =
            (texture(TextureSampleType::Depth), texture(TextureSampleType::Float { filterable: false }));
        let textures: &[_] = match Layout::of(settings) {
            Layout::Depth => &[depth],
            Layout::Distance(_) => &[color],
            Layout::Silhouette | Layout::Blur => &[depth, color],
        };
        let sampler = wgpu::BindingType::Sampler(wgpu::SamplerBindingType::NonFiltering);
        let types = [&[gpu::UNIFORM, gpu::STORAGE, sampler], textures].concat();
        let layout = gpu.layout("antumbra", ShaderStages::FRAGMENT | ShaderStages::COMPUTE, &types);
        Self { layout, sampler: gpu.device.create_sampler(&Default::default()) }
    }

    pub fn bind(&self, gpu: &Gpu, binding: &mut Binding, frame: &Buffer, maps: &Buffer, textures: &Textures) {
        let second = textures.second();
        let [first, last] = [&textures.maps, second.unwrap_or(&textures.maps)]
            .map(|layers| Resource::Texture(layers.array.clone()));
        let resources =
            [frame.resource(), maps.resource(), Resource::Sampler(self.sampler.clone()), first, last];
        binding.update(gpu, &self.layout, &resources[..4 + usize::from(second.is_some())]);
    }
}
