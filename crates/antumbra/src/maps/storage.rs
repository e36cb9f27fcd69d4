//! The textures that each technique keeps, and how their texels are packed.

use wgpu::TextureFormat;

use crate::{Filter, Settings, Storage};

pub(super) const DEPTH: TextureFormat = TextureFormat::Depth32Float;
pub(super) const FIELD: TextureFormat = TextureFormat::Rg32Float;
pub(super) const COVERAGE: TextureFormat = TextureFormat::Rgba8Unorm;

/// What a map consists of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Layout {
    /// Depth alone. Maps of any size share an atlas, and can be redrawn in part.
    Depth,
    /// Squared distance in this colour format, drawn against one shared depth buffer.
    Distance(TextureFormat),
    /// Depth, and the silhouettes' distance field.
    Silhouette,
    /// Depth, and blurred coverage at half its resolution.
    Blur,
}

impl Layout {
    pub fn of(settings: &Settings) -> Self {
        match (settings.storage, settings.filter) {
            (Storage::R32f, _) => Self::Distance(TextureFormat::R32Float),
            (Storage::R16f, _) => Self::Distance(TextureFormat::R16Float),
            (Storage::Rgba8, _) => Self::Distance(TextureFormat::Rgba8Unorm),
            (Storage::Rg8, _) => Self::Distance(TextureFormat::Rg8Unorm),
            (Storage::Depth, Filter::Silhouette | Filter::SilhouetteSoft) => Self::Silhouette,
            (Storage::Depth, Filter::Blur) => Self::Blur,
            (Storage::Depth, _) => Self::Depth,
        }
    }

    /// The colour target that casters are drawn into, beside depth.
    pub(super) fn color(self) -> Option<TextureFormat> {
        match self {
            Self::Distance(format) => Some(format),
            Self::Blur => Some(COVERAGE),
            Self::Depth | Self::Silhouette => None,
        }
    }

    /// Bytes for each texel of every map, and for each texel of the one scratch layer.
    pub(super) fn bytes(self) -> (u64, u64) {
        match self {
            Self::Depth => (4, 0),
            Self::Distance(format) => (format.block_copy_size(None).map_or(4, u64::from), 4),
            Self::Silhouette => (12, 4),
            Self::Blur => (5, 5),
        }
    }
}
