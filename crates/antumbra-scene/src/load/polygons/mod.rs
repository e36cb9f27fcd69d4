//! Lists of vertices and of polygons, as OBJ and PLY have them. [`weld`] makes them into meshes.

mod triangulate;
mod weld;

use std::num::NonZeroU32;

use glam::{Affine2, DVec3, Mat2, Vec2};
pub(super) use weld::Welder;

use crate::{FileSpace, Up};

/// In these formats v runs up the image, and in a texture it runs down.
pub(super) const FLIP_V: Affine2 =
    Affine2 { matrix2: Mat2::from_cols(Vec2::X, Vec2::NEG_Y), translation: Vec2::Y };

#[derive(Default)]
pub(super) struct Geometry {
    /// In the file's coordinates.
    pub positions: Vec<DVec3>,
    /// Colours as written, for the positions up to the last that has one. Opacity is optional.
    pub colors: Vec<Option<([f32; 3], Option<f32>)>>,
    pub uvs: Vec<[f32; 2]>,
    pub normals: Vec<[f32; 3]>,
    pub parts: Vec<Part>,
}

impl Geometry {
    /// The space for the positions that are used.
    pub fn space(&self, up: Up) -> FileSpace {
        let count = self.parts.iter().map(|part| part.corners.len()).sum();
        let corners = self.parts.iter().flat_map(|part| &part.corners);
        FileSpace::around(count, corners.map(|corner| self.position(corner)), up)
    }

    fn position(&self, corner: &Corner) -> DVec3 {
        self.positions[corner.position.get() as usize - 1]
    }
}

/// The polygons that become one mesh.
#[derive(Default)]
pub(super) struct Part {
    polygons: Vec<Polygon>,
    /// The corners of each polygon in turn.
    corners: Vec<Corner>,
}

impl Part {
    /// Adds a polygon of three or more corners.
    pub fn add(&mut self, corners: impl IntoIterator<Item = Corner>, smoothing: Option<NonZeroU32>) {
        let before = self.corners.len();
        self.corners.extend(corners);
        self.polygons.push(Polygon { corners: (self.corners.len() - before) as u32, smoothing });
    }

    /// Adds the triangles of a strip, all wound as its first is.
    pub fn add_strip(&mut self, mut corners: impl Iterator<Item = Corner>) {
        let (Some(a), Some(b)) = (corners.next(), corners.next()) else { return };
        let mut edge = [a, b];
        for (index, corner) in corners.enumerate() {
            self.add([edge[0], edge[1], corner], None);
            edge[index % 2] = corner;
        }
    }

    pub fn is_empty(&self) -> bool {
        self.polygons.is_empty()
    }
}

#[derive(Clone, Copy)]
struct Polygon {
    corners: u32,
    /// Polygons of one smoothing group share normals. None is flat.
    smoothing: Option<NonZeroU32>,
}

/// Indices from 1. The position's is in range; another that is not is taken as absent.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub position: NonZeroU32,
    pub uv: Option<NonZeroU32>,
    pub normal: Option<NonZeroU32>,
}
