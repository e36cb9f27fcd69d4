//! What a map consists of. Each format is a module, and the rest of the library knows only the two traits here.

mod blur;
mod depth;
mod distance;
mod sheets;
mod silhouette;

use std::fmt::Debug;

pub(crate) use sheets::Sheets;
use wgpu::{TextureFormat, TextureSampleType, WasmNotSendSync};

use super::draw::Painter;
use crate::{
    Filter, Settings, Storage,
    gpu::{Buffer, Gpu, Layers},
    shader::Shaders,
};

const UNFILTERED: TextureSampleType = TextureSampleType::Float { filterable: false };

/// What can be known of a format with no GPU.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Description {
    /// The target that casters are drawn into, beside depth.
    pub color: Option<TextureFormat>,
    /// The textures that the lookup reads.
    pub read: &'static [TextureSampleType],
    /// Bytes for each texel of every map, and for each texel of the one scratch layer.
    pub texel_bytes: u64,
    pub scratch_bytes: u64,
    /// Whether maps of any size share a layer, and can be redrawn in part. Otherwise each has a layer to itself.
    pub shares_layers: bool,
    /// It is given the layout of `draw/place.wgsl`.
    pub make: fn(&Gpu, &Shaders, &wgpu::BindGroupLayout) -> Box<dyn Format>,
}

impl Description {
    pub fn of(settings: &Settings) -> Self {
        match (settings.storage, settings.filter) {
            (Storage::R32f, _) => distance::description(TextureFormat::R32Float),
            (Storage::R16f, _) => distance::description(TextureFormat::R16Float),
            (Storage::Rgba8, _) => distance::description(TextureFormat::Rgba8Unorm),
            (Storage::Rg8, _) => distance::description(TextureFormat::Rg8Unorm),
            (Storage::Depth, Filter::Silhouette | Filter::SilhouetteSoft) => silhouette::DESCRIPTION,
            (Storage::Depth, Filter::Blur) => blur::DESCRIPTION,
            (Storage::Depth, filter) if filter == Filter::Exact || settings.colored_shadows => {
                sheets::description(settings)
            }
            (Storage::Depth, _) => depth::DESCRIPTION,
        }
    }
}

/// A format's pipelines, which all views share.
pub(crate) trait Format: Debug + WasmNotSendSync {
    /// `size` is width, height and layers, and `frame` the view's uniform buffer.
    fn textures(&self, gpu: &Gpu, frame: &Buffer, size: [u32; 3], sheets: Sheets) -> Box<dyn Textures>;
}

/// One view's textures.
pub(crate) trait Textures: Debug + WasmNotSendSync {
    /// Depth or distance, which every filter reads.
    fn maps(&self) -> &Layers;

    /// What the filter reads besides.
    fn second(&self) -> Option<&Layers> {
        None
    }

    /// Those that only drawing uses.
    fn scratch_bytes(&self) -> u64 {
        0
    }

    /// Records the passes that bring the painter's maps up to date.
    fn draw(&self, painter: &Painter, encoder: &mut wgpu::CommandEncoder);
}
