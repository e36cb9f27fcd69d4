//! Meshes from polygons. OBJ indexes positions, coordinates and normals apart; a mesh has one index for all.

use std::num::NonZeroU32;

use glam::{Affine2, DVec3, Vec3};

use super::triangulate::{self, Triangulator};
use super::{Geometry, Part};
use crate::load::budget::Budget;
use crate::load::error::Result;
use crate::{FileSpace, Mesh, normals};

/// What, besides a position, tells one vertex from another.
#[derive(Clone, Copy, PartialEq)]
struct Attributes {
    uv: Option<NonZeroU32>,
    normal: Normal,
    face_color: Option<NonZeroU32>,
}

#[derive(Clone, Copy, PartialEq)]
enum Normal {
    /// The file's, or a flat polygon's.
    Known([f32; 3]),
    /// The mean over a smoothing group, by its index among the sums.
    Smooth(u32),
}

pub(in crate::load) struct Welder<'a> {
    geometry: &'a Geometry,
    space: FileSpace,
    /// The value that stands for full brightness in the colours: 1 or 255.
    white: f32,
    triangulator: Triangulator,
    vertices: Variants<Attributes>,
    smoothing_groups: Variants<NonZeroU32>,
}

impl<'a> Welder<'a> {
    pub fn new(geometry: &'a Geometry, space: FileSpace) -> Self {
        let colors = geometry.colors.iter().flatten().map(|(rgb, _)| rgb).chain(&geometry.face_colors);
        let in_bytes = colors.flatten().any(|&value| value >= 2.0);
        Self {
            geometry,
            space,
            white: if in_bytes { 255.0 } else { 1.0 },
            triangulator: Triangulator::default(),
            vertices: Variants::new(geometry.positions.len()),
            smoothing_groups: Variants::new(geometry.positions.len()),
        }
    }

    /// The part's mesh. It has coordinates only if its material has a `mapping` into a texture.
    pub fn mesh(&mut self, part: &Part, mapping: Option<Affine2>, budget: &Budget) -> Result<Mesh> {
        let (triangles, normal_sums) = self.connect(part, mapping.is_some());
        let (geometry, vertices) = (self.geometry, &self.vertices.entries);
        budget.bytes.spend(vertices.len(), size_of::<[f32; 12]>())?;

        let normal = |vertex: &Variant<Attributes>| match vertex.key.normal {
            Normal::Known(normal) => normal,
            Normal::Smooth(sum) => normals::unit(normal_sums[sum as usize]),
        };
        let position = |index: u32| self.space.to_scene(geometry.positions[index as usize]).into();
        let mut mesh = Mesh {
            positions: vertices.iter().map(|vertex| position(vertex.position)).collect(),
            normals: vertices.iter().map(normal).collect(),
            triangles,
            ..Mesh::default()
        };
        if let Some(mapping) = mapping {
            let uv = |vertex: &Variant<Attributes>| {
                let written = entry(&geometry.uvs, vertex.key.uv).unwrap_or_default();
                Some(mapping.transform_point2(written.into())).filter(|uv| uv.is_finite()).unwrap_or_default()
            };
            mesh.uvs = vertices.iter().map(|vertex| uv(vertex).into()).collect();
        }
        if vertices.iter().any(|vertex| self.color(vertex).is_some()) {
            mesh.colors = vertices.iter().map(|vertex| self.color(vertex).unwrap_or([1.0; 4])).collect();
        }
        Ok(mesh)
    }

    /// Numbers the part's vertices. Returns its triangles, and the sums that smooth normals refer to.
    fn connect(&mut self, part: &Part, textured: bool) -> (Vec<[u32; 3]>, Vec<DVec3>) {
        self.vertices.clear();
        self.smoothing_groups.clear();
        let mut triangles = Vec::with_capacity(part.corners.len() - 2 * part.polygons.len());
        let (mut sums, mut points, mut indices) = (Vec::new(), Vec::new(), Vec::new());
        let mut remaining = part.corners.as_slice();

        for polygon in &part.polygons {
            let corners;
            (corners, remaining) = remaining.split_at(polygon.corners as usize);
            points.clear();
            points.extend(corners.iter().map(|corner| self.geometry.position(corner)));
            let area_normal = self.space.turn(triangulate::area_normal(&points));
            let flat = normals::unit(area_normal);

            let face_color = polygon.style.color.filter(|_| !textured);
            indices.clear();
            for corner in corners {
                let position = corner.position.get() - 1;
                let given =
                    entry(&self.geometry.normals, corner.normal).and_then(|n| Vec3::from(n).try_normalize());
                let normal = match (given, polygon.style.smoothing) {
                    (Some(given), _) => Normal::Known(self.space.turn(given.as_dvec3()).as_vec3().into()),
                    (None, None) => Normal::Known(flat),
                    (None, Some(group)) => {
                        let sum = self.smoothing_groups.index(position, group);
                        sums.resize(self.smoothing_groups.entries.len(), DVec3::ZERO);
                        sums[sum as usize] += area_normal;
                        Normal::Smooth(sum)
                    }
                };
                indices.push(
                    self.vertices.index(
                        position,
                        Attributes { uv: corner.uv.filter(|_| textured), normal, face_color },
                    ),
                );
            }
            let cut = self.triangulator.triangles(&points);
            triangles.extend(cut.iter().map(|triangle| triangle.map(|corner| indices[corner as usize])));
        }
        (triangles, sums)
    }

    /// A vertex's linear colour. Scanners and modelling tools write sRGB.
    fn color(&self, vertex: &Variant<Attributes>) -> Option<[f32; 4]> {
        let (rgb, opacity) = match entry(&self.geometry.face_colors, vertex.key.face_color) {
            Some(rgb) => (rgb, None),
            None => (*self.geometry.colors.get(vertex.position as usize)?)?,
        };
        let fraction = |value: f32| (value / self.white).clamp(0.0, 1.0);
        let linear = |c: f32| if c <= 0.04045 { c / 12.92 } else { ((c + 0.055) / 1.055).powf(2.4) };
        let [r, g, b] = rgb.map(fraction).map(linear);
        Some([r, g, b, opacity.map_or(1.0, fraction)])
    }
}

fn entry<T: Copy>(list: &[T], index: Option<NonZeroU32>) -> Option<T> {
    list.get(index?.get() as usize - 1).copied()
}

/// Numbers the distinct keys seen at each position. A position has few, so a chain beats a hash map.
struct Variants<K> {
    /// For each position, its newest entry.
    newest: Vec<u32>,
    entries: Vec<Variant<K>>,
}

struct Variant<K> {
    position: u32,
    key: K,
    older: u32,
}

impl<K: PartialEq> Variants<K> {
    const NONE: u32 = u32::MAX;
    /// How far back a chain is searched. At the hub of a huge fan, a missed match only costs a vertex.
    const SEARCHED: usize = 16;

    fn new(positions: usize) -> Self {
        Self { newest: vec![Self::NONE; positions], entries: Vec::new() }
    }

    fn index(&mut self, position: u32, key: K) -> u32 {
        let newest = &mut self.newest[position as usize];
        let mut index = *newest;
        for _ in 0..Self::SEARCHED {
            match self.entries.get(index as usize) {
                Some(entry) if entry.key == key => return index,
                Some(entry) => index = entry.older,
                None => break,
            }
        }
        let older = std::mem::replace(newest, self.entries.len() as u32);
        self.entries.push(Variant { position, key, older });
        *newest
    }

    fn clear(&mut self) {
        for entry in self.entries.drain(..) {
            self.newest[entry.position as usize] = Self::NONE;
        }
    }
}
