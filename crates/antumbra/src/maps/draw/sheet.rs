//! Where a caster is drawn. `formats/sheets.rs` says what each sheet is for.

use crate::{Filter, Settings, casters::Kind};

pub(crate) const TINT: wgpu::TextureFormat = wgpu::TextureFormat::Rgb10a2Unorm;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Sheet {
    Main,
    Panes,
    /// The same casters as `Panes`, with their other pipelines: the product of their colours, and the nearest one's colour
    /// and depth.
    Tints,
    NearestPanes,
    Untested,
    /// Not a mesh's triangles but its outline, with the pipeline that the format has set.
    Outlines,
}

impl Sheet {
    pub fn of(kind: Kind, settings: &Settings) -> Self {
        match kind {
            Kind::SeeThrough if settings.colored_shadows => Self::Panes,
            Kind::SeeThrough | Kind::Untested if settings.filter == Filter::Exact => Self::Untested,
            _ => Self::Main,
        }
    }
}
