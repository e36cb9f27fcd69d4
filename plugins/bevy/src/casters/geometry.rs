//! What the library needs of each mesh on the CPU. Bevy may drop a mesh's data once it is on the GPU, and the plug-in
//! may be switched on at any time after, so it keeps a copy: positions, indices and morph targets.

use bevy::{
    mesh::{MeshVertexAttribute, PrimitiveTopology, VertexAttributeValues},
    platform::collections::{HashMap, HashSet},
    prelude::*,
    render::{mesh::RenderMesh, render_asset::ExtractedAssets},
};

use crate::version::{Aabb3d, BoundingVolume};

/// A mesh that changes twice within so many frames is not worth clustering, until it has been still for as long.
const RESTLESS_FRAMES: u64 = 60;

pub(crate) struct Geometry {
    pub positions: Vec<[f32; 3]>,
    /// Three for each triangle.
    pub indices: Vec<u32>,
    pub bounds: Aabb3d,
    /// For each joint, the box around the vertices that it moves. Empty if the mesh has no skin.
    pub joint_bounds: Vec<Option<Aabb3d>>,
    /// How far each morph target moves each vertex, target by target.
    pub displacements: Vec<[f32; 3]>,
    /// The box around each target's displacements.
    pub target_bounds: Vec<Aabb3d>,
    pub has_opacities: bool,
    /// Whether its UVs and colours are in formats that the library reads.
    pub can_be_cut_out: bool,
}

/// Why a mesh has no [`Geometry`].
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Unread {
    /// It has no triangles.
    Empty,
    /// It is of lines or points, or its positions or its skin are compressed.
    Unusual,
    /// All its vertices are at one place, so the GPU is yet to write them.
    Placeholder,
}

#[derive(Resource, Default)]
pub(crate) struct Geometries {
    meshes: HashMap<AssetId<Mesh>, Result<Geometry, Unread>>,
    /// The frame of each recent change, and whether it followed another.
    recent: HashMap<AssetId<Mesh>, (u64, bool)>,
    frame: u64,
    /// In this frame.
    pub changed: HashSet<AssetId<Mesh>>,
}

impl Geometries {
    pub fn get(&self, mesh: AssetId<Mesh>) -> Option<Result<&Geometry, Unread>> {
        Some(self.meshes.get(&mesh)?.as_ref().map_err(|&reason| reason))
    }

    pub fn is_restless(&self, mesh: AssetId<Mesh>) -> bool {
        self.recent.get(&mesh).is_some_and(|&(_, is_restless)| is_restless)
    }
}

pub(super) fn copy(mut geometries: ResMut<Geometries>, extracted: Res<ExtractedAssets<RenderMesh>>) {
    let Geometries { meshes, recent, frame, changed } = &mut *geometries;
    *frame += 1;
    changed.clear();
    let settled = recent.extract_if(|_, (changed_at, _)| *frame > *changed_at + RESTLESS_FRAMES);
    changed.extend(settled.filter(|(_, (_, was_restless))| *was_restless).map(|(id, _)| id));
    for id in extracted.removed.iter().chain(&extracted.added) {
        meshes.remove(id);
        changed.insert(*id);
    }
    for (id, mesh) in &extracted.extracted {
        meshes.insert(*id, Geometry::new(mesh));
        recent.insert(*id, (*frame, recent.contains_key(id)));
    }
}

impl Geometry {
    fn new(mesh: &Mesh) -> Result<Self, Unread> {
        let count = mesh.count_vertices();
        let positions = match mesh.attribute(Mesh::ATTRIBUTE_POSITION) {
            _ if count == 0 => return Err(Unread::Empty),
            Some(VertexAttributeValues::Float32x3(positions)) => positions[..count].to_vec(),
            _ => return Err(Unread::Unusual),
        };
        let indices = triangles(mesh)?;
        if indices.is_empty() {
            return Err(Unread::Empty);
        }
        if positions.iter().all(|position| *position == positions[0]) {
            return Err(Unread::Placeholder);
        }
        if is_compressed(mesh, Mesh::ATTRIBUTE_JOINT_INDEX)
            || is_compressed(mesh, Mesh::ATTRIBUTE_JOINT_WEIGHT)
        {
            return Err(Unread::Unusual);
        }
        let targets = mesh.morph_targets().map_or(&[][..], Vec::as_slice);
        let displacements: Vec<_> = targets.iter().map(|target| target.position.to_array()).collect();
        let has_opacities = matches!(
            mesh.attribute(Mesh::ATTRIBUTE_COLOR),
            Some(VertexAttributeValues::Float32x4(colors)) if colors.iter().any(|color| color[3] < 1.0)
        );
        let looks = [Mesh::ATTRIBUTE_UV_0, Mesh::ATTRIBUTE_UV_1, Mesh::ATTRIBUTE_COLOR];
        Ok(Self {
            bounds: around(&positions),
            joint_bounds: joint_bounds(mesh, &positions),
            target_bounds: displacements.chunks_exact(count).map(around).collect(),
            positions,
            indices,
            displacements,
            has_opacities,
            can_be_cut_out: !looks.into_iter().any(|attribute| is_compressed(mesh, attribute)),
        })
    }
}

fn is_compressed(mesh: &Mesh, usual: MeshVertexAttribute) -> bool {
    mesh.attributes().any(|(held, _)| held.id == usual.id && held.format != usual.format)
}

fn triangles(mesh: &Mesh) -> Result<Vec<u32>, Unread> {
    let mut indices: Vec<u32> = match mesh.indices() {
        Some(indices) => indices.iter().map(|index| index as u32).collect(),
        None => (0..mesh.count_vertices() as u32).collect(),
    };
    match mesh.primitive_topology() {
        PrimitiveTopology::TriangleList => {
            indices.truncate(indices.len() / 3 * 3);
            Ok(indices)
        }
        PrimitiveTopology::TriangleStrip => {
            let is_short = matches!(mesh.indices(), Some(bevy::mesh::Indices::U16(_)));
            let restart = if is_short { u16::MAX.into() } else { u32::MAX };
            let wound = |(place, three): (usize, &[u32])| [three[place % 2], three[1 - place % 2], three[2]];
            let strips = indices.split(|&index| index == restart);
            Ok(strips.flat_map(|strip| strip.windows(3).enumerate().flat_map(wound)).collect())
        }
        _ => Err(Unread::Unusual),
    }
}

fn joint_bounds(mesh: &Mesh, positions: &[[f32; 3]]) -> Vec<Option<Aabb3d>> {
    let mut bounds = Vec::new();
    if let Some(VertexAttributeValues::Uint16x4(joints)) = mesh.attribute(Mesh::ATTRIBUTE_JOINT_INDEX)
        && let Some(VertexAttributeValues::Float32x4(weights)) = mesh.attribute(Mesh::ATTRIBUTE_JOINT_WEIGHT)
    {
        for ((joints, weights), position) in joints.iter().zip(weights).zip(positions) {
            for (&joint, _) in joints.iter().zip(weights).filter(|&(_, &weight)| weight != 0.0) {
                bounds.resize(bounds.len().max(usize::from(joint) + 1), None);
                let (held, point) = (&mut bounds[usize::from(joint)], around(&[*position]));
                *held = Some(held.map_or(point, |held: Aabb3d| held.merge(&point)));
            }
        }
    }
    bounds
}

fn around(points: &[[f32; 3]]) -> Aabb3d {
    let empty = Aabb3d { min: Vec3A::INFINITY, max: Vec3A::NEG_INFINITY };
    points
        .iter()
        .fold(empty, |all, &point| Aabb3d { min: all.min.min(point.into()), max: all.max.max(point.into()) })
}
