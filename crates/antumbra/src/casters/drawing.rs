//! How a mesh's triangles reach a map. `maps/draw` makes the wgpu objects here, and records the draws.

use std::{ops::Range, sync::Arc};

use super::{Indices, Variant, levels::Levels};
use crate::{Error, gpu::Verdict};

#[derive(Debug)]
pub(crate) enum Drawing {
    /// From the library's own copy, in the one draw that each map has for all such meshes.
    Pooled(Box<Levels>),
    /// From the host's buffers, in a draw of its own.
    Streamed(Arc<Streamed>),
    /// By the host, through a [`HostMap`](crate::HostMap).
    ByHost,
}

/// A draw that serves one mesh, with its casters for instances.
#[derive(Clone, Debug)]
pub(crate) enum OwnDraw {
    Streamed(Arc<Streamed>),
    Outline(Arc<Outline>),
}

impl OwnDraw {
    /// Of the indices, or else of the vertices.
    pub fn range(&self) -> Range<u32> {
        match self {
            Self::Streamed(streamed) => streamed.indices.range.clone(),
            Self::Outline(outline) => 0..outline.vertices,
        }
    }
}

/// Names an [`OwnDraw`], on the GPU too. Each slot of a mesh has two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct DrawNumber(pub u32);

impl DrawNumber {
    pub fn streamed(mesh_slot: u32) -> Self {
        Self(2 * mesh_slot)
    }

    pub fn outline(mesh_slot: u32) -> Self {
        Self(2 * mesh_slot + 1)
    }

    pub fn mesh_slot(self) -> u32 {
        self.0 / 2
    }

    pub fn is_outline(self) -> bool {
        self.0 % 2 == 1
    }
}

/// Everything that a streamed mesh's draw binds.
#[derive(Clone, Debug)]
pub(crate) struct Streamed {
    pub variant: Variant,
    pub pipelines: Arc<MeshPipelines>,
    /// A cut-out's group 1, and whether the host's texture suits it.
    pub cutout: Option<(wgpu::BindGroup, Verdict)>,
    pub host_group: Option<wgpu::BindGroup>,
    /// Each with the byte to bind it from.
    pub streams: Vec<(wgpu::Buffer, u64)>,
    pub indices: Indices,
    /// In the buffers that the library made for it.
    pub bytes: u64,
}

impl Streamed {
    /// `Ok(false)` until a browser has judged its pipelines and bindings.
    pub fn is_valid(&self) -> Result<bool, Error> {
        let mut verdicts =
            self.pipelines.verdicts.iter().chain(self.cutout.iter().map(|(_, verdict)| verdict));
        verdicts.try_fold(true, |all, verdict| Ok(verdict.is_valid()? && all))
    }
}

/// What all meshes of one [`Variant`] share.
#[derive(Debug)]
pub(crate) struct MeshPipelines {
    pub depth: wgpu::RenderPipeline,
    /// For a see-through mesh, if shadows have colour: the first multiplies its colour into the tints, and the second
    /// keeps both the colour and the depth of the nearest pane.
    pub tints: Option<[wgpu::RenderPipeline; 2]>,
    pub verdicts: Vec<Verdict>,
}

/// A mesh's edges, which the silhouette filters draw with a pipeline of their own.
#[derive(Debug)]
pub(crate) struct Outline {
    pub group: wgpu::BindGroup,
    pub vertices: u32,
    pub bytes: u64,
}
