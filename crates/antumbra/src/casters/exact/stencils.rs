//! The library's copies of the cut-outs, since one shader cannot bind every mesh's texture and streams.
//!
//! *Texels* hold each distinct texture's alpha. *Corners* hold, for each mesh, a head that says how to read its texture,
//! and then each vertex's UV and opacity. Both are filled on the GPU, by the first `encode` after a mesh is uploaded.

use std::{
    collections::{BTreeMap, HashMap},
    ops::Range,
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

use super::copier::{CORNER, Copier, Source, TEXEL};
use crate::{
    Cutout, VertexStream,
    gpu::{Gpu, Layers, Ranges},
};

pub(crate) const CORNERS_WIDTH: u32 = 2048;
const MOST_TEXELS_IN_A_ROW: u32 = 8192;

/// A texture that is handed out in ranges, and replaced by a taller one when those pass its end.
#[derive(Debug)]
pub(super) struct Store {
    ranges: Ranges,
    /// Units of `ranges` in a row.
    per_row: u32,
    layers: Layers,
}

impl Store {
    fn new(gpu: &Gpu, format: wgpu::TextureFormat, width: u32, per_row: u32) -> Self {
        let layers = Layers::new(gpu, "antumbra cut-outs", format, [width, 1, 1]);
        Self { ranges: Ranges::default(), per_row, layers }
    }

    pub fn target(&self) -> &wgpu::TextureView {
        &self.layers.layers[0]
    }

    fn has_room(&self, gpu: &Gpu, units: u64) -> bool {
        (u64::from(self.ranges.end()) + units).div_ceil(self.per_row.into())
            <= u64::from(gpu.limits.max_texture_dimension_2d)
    }

    /// True if it was replaced, and its contents lost.
    fn reserve(&mut self, gpu: &Gpu) -> bool {
        let ([width, height, _], rows) = (self.layers.size(), self.ranges.end().div_ceil(self.per_row));
        if rows > height {
            let size = [width, rows.max(height + height / 2).min(gpu.limits.max_texture_dimension_2d), 1];
            self.layers = Layers::new(gpu, "antumbra cut-outs", self.target().texture().format(), size);
        }
        rows > height
    }
}

#[derive(Debug)]
struct Copied {
    source: Source,
    corners: Range<u32>,
    texture: wgpu::TextureView,
    /// Of the texels.
    rows: Range<u32>,
    state: CopyState,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum CopyState {
    /// It came after the last upload, so the stores may have no room for it yet.
    New,
    Due,
    Done,
}

#[derive(Debug)]
pub(super) struct Stencils {
    pub corners: Store,
    pub texels: Store,
    /// Made for the first cut-out.
    copier: Option<Copier>,
    /// By the first corner.
    meshes: BTreeMap<u32, Copied>,
    /// Each texture's rows, and how many meshes use it.
    textures: HashMap<wgpu::TextureView, (Range<u32>, usize)>,
    /// Whether some mesh is not [`CopyState::Done`].
    has_work: bool,
    /// Whether those that are due have been encoded since the last upload.
    is_encoded: AtomicBool,
}

impl Stencils {
    pub fn new(gpu: &Gpu) -> Self {
        let mut corners = Store::new(gpu, CORNER, CORNERS_WIDTH, CORNERS_WIDTH);
        // The corner 0 stands for an opaque mesh.
        corners.ranges.take(1);
        Self {
            corners,
            texels: Store::new(gpu, TEXEL, gpu.limits.max_texture_dimension_2d.min(MOST_TEXELS_IN_A_ROW), 1),
            copier: None,
            meshes: BTreeMap::new(),
            textures: HashMap::new(),
            has_work: false,
            is_encoded: AtomicBool::new(false),
        }
    }

    /// Returns the mesh's first corner, unless there is no room for it.
    pub fn add(
        &mut self,
        gpu: &Gpu,
        cutout: &Cutout,
        positions: &VertexStream,
        vertices: u32,
    ) -> Option<u32> {
        let copier = self.copier.get_or_insert_with(|| Copier::new(gpu));
        let texture = copier.texture_of(cutout).clone();
        let size = texture.texture().size();
        let rows =
            (u64::from(size.width) * u64::from(size.height)).div_ceil(self.texels.layers.size()[0].into());
        let fits = self.textures.contains_key(&texture) || self.texels.has_room(gpu, rows);
        if !fits || !self.corners.has_room(gpu, u64::from(vertices) + 1) {
            return None;
        }
        let source = copier.source(gpu, cutout, positions);
        let (rows, users) =
            self.textures.entry(texture.clone()).or_insert_with(|| (self.texels.ranges.take(rows as u32), 0));
        *users += 1;
        let corners = self.corners.ranges.take(vertices + 1);
        let first = corners.start;
        self.meshes
            .insert(first, Copied { source, corners, texture, rows: rows.clone(), state: CopyState::New });
        self.has_work = true;
        Some(first)
    }

    pub fn remove(&mut self, first_corner: u32) {
        let Some(Copied { corners, texture, rows, .. }) = self.meshes.remove(&first_corner) else { return };
        self.corners.ranges.give_back(corners);
        let users = self.textures.get_mut(&texture).map_or(0, |(_, users)| {
            *users -= 1;
            *users
        });
        if users == 0 {
            self.textures.remove(&texture);
            self.texels.ranges.give_back(rows);
        }
    }

    pub fn invalidate(&mut self) {
        self.meshes.values_mut().for_each(|mesh| mesh.state = CopyState::New);
        self.has_work = true;
    }

    pub fn upload(&mut self, gpu: &Gpu) {
        if self.corners.reserve(gpu) | self.texels.reserve(gpu) {
            self.invalidate();
        }
        let was_encoded = std::mem::take(self.is_encoded.get_mut());
        if !std::mem::take(&mut self.has_work) {
            return;
        }
        for mesh in self.meshes.values_mut() {
            mesh.state = match mesh.state {
                CopyState::New => CopyState::Due,
                CopyState::Due if was_encoded => CopyState::Done,
                state => state,
            };
            self.has_work |= mesh.state == CopyState::Due;
        }
        if let Some(copier) = self.copier.as_ref().filter(|_| self.has_work) {
            copier.aim(gpu, self.corners.target(), self.texels.target());
        }
    }

    pub fn encode(&self, encoder: &mut wgpu::CommandEncoder) {
        let Some(copier) = &self.copier else { return };
        if !self.has_work || self.is_encoded.swap(true, Relaxed) {
            return;
        }
        let new = self.meshes.values().filter(|mesh| mesh.state == CopyState::Due);
        let textures: BTreeMap<_, _> =
            new.clone().map(|mesh| (mesh.rows.start, (&mesh.source, mesh.rows.clone()))).collect();
        copier.copy_texels(encoder, self.texels.target(), textures.into_values());
        copier.copy_corners(
            encoder,
            self.corners.target(),
            new.map(|mesh| (&mesh.source, mesh.corners.clone(), mesh.rows.start)),
        );
    }

    pub fn bytes(&self) -> u64 {
        self.corners.layers.bytes() + self.texels.layers.bytes()
    }
}
