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
    /// In the file's coordinates. A flawed one is NaN, so that those after it keep their indices.
    pub positions: Vec<DVec3>,
    /// Colours as written, for the positions up to the last that has one. Opacity is optional.
    pub colors: Vec<Option<([f32; 3], Option<f32>)>>,
    /// The colours of polygons, as written.
    pub face_colors: Vec<[f32; 3]>,
    pub uvs: Vec<[f32; 2]>,
    pub normals: Vec<[f32; 3]>,
    pub parts: Vec<Part>,
}

impl Geometry {
    /// Removes the polygons with a position that is flawed or past the end, and returns how many there were.
    pub fn remove_flawed(&mut self) -> usize {
        let is_sound = |corner: &Corner| {
            self.positions
                .get(corner.position.get() as usize - 1)
                .is_some_and(|position| position.is_finite())
        };
        self.parts.iter_mut().map(|part| part.retain(is_sound)).sum()
    }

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
    pub fn add(&mut self, corners: impl IntoIterator<Item = Corner>, style: Style) {
        let before = self.corners.len();
        self.corners.extend(corners);
        self.polygons.push(Polygon { corners: (self.corners.len() - before) as u32, style });
    }

    /// Adds the triangles of a strip, all wound as its first is.
    pub fn add_strip(&mut self, mut corners: impl Iterator<Item = Corner>, style: Style) {
        let (Some(a), Some(b)) = (corners.next(), corners.next()) else { return };
        let mut edge = [a, b];
        for (index, corner) in corners.enumerate() {
            self.add([edge[0], edge[1], corner], style);
            edge[index % 2] = corner;
        }
    }

    pub fn is_empty(&self) -> bool {
        self.polygons.is_empty()
    }

    /// Keeps the polygons whose corners all pass, and returns how many others there were.
    fn retain(&mut self, passes: impl Fn(&Corner) -> bool) -> usize {
        let (before, mut read, mut kept) = (self.polygons.len(), 0, 0);
        self.polygons.retain(|polygon| {
            let own = read..read + polygon.corners as usize;
            read = own.end;
            let stays = self.corners[own.clone()].iter().all(&passes);
            if stays {
                self.corners.copy_within(own, kept);
                kept += polygon.corners as usize;
            }
            stays
        });
        self.corners.truncate(kept);
        before - self.polygons.len()
    }
}

#[derive(Clone, Copy)]
struct Polygon {
    corners: u32,
    style: Style,
}

/// How one polygon is shaded.
#[derive(Clone, Copy, Default)]
pub(super) struct Style {
    /// Polygons of one smoothing group share normals. None is flat.
    pub smoothing: Option<NonZeroU32>,
    /// An index from 1 into the colours of polygons.
    pub color: Option<NonZeroU32>,
}

/// Indices from 1. The position's is in range after [`Geometry::remove_flawed`]; another that is not is absent.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub position: NonZeroU32,
    pub uv: Option<NonZeroU32>,
    pub normal: Option<NonZeroU32>,
}
