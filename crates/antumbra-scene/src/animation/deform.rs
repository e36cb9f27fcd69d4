//! Morph targets and linear blend skinning.

use glam::{Mat4, Vec3};

use crate::{Mesh, limits, normals};

/// A mesh before it is deformed, and what deforms it. Each list has an entry for every vertex.
#[derive(Debug)]
pub(crate) struct Shape {
    pub positions: Vec<[f32; 3]>,
    /// None if the normals follow from the deformed triangles.
    pub normals: Option<Vec<[f32; 3]>>,
    pub targets: Vec<MorphTarget>,
    pub influences: Vec<Influences>,
}

/// What is added to the vertices at a weight of 1. A list is empty if the target leaves it alone.
#[derive(Debug)]
pub(crate) struct MorphTarget {
    pub positions: Vec<[f32; 3]>,
    pub normals: Vec<[f32; 3]>,
}

/// Four of the joints that move each vertex.
#[derive(Debug)]
pub(crate) struct Influences {
    pub joints: Vec<[u16; 4]>,
    pub weights: Vec<[f32; 4]>,
}

impl Shape {
    /// The greatest index of a joint that moves some vertex.
    pub fn last_joint(&self) -> Option<usize> {
        (0..self.positions.len()).flat_map(|vertex| self.joints_of(vertex)).map(|(joint, _)| joint).max()
    }

    /// Rewrites `mesh`: morphed by `weights`, then carried into world space by a skin's `world_from_mesh`.
    pub fn deform(&self, weights: &[f32], world_from_mesh: Option<&[Mat4]>, mesh: &mut Mesh) {
        mesh.positions.clone_from(&self.positions);
        if let Some(normals) = &self.normals {
            mesh.normals.clone_from(normals);
        }
        for (target, &weight) in self.targets.iter().zip(weights).filter(|(_, weight)| **weight != 0.0) {
            add_scaled(&mut mesh.positions, &target.positions, weight);
            add_scaled(&mut mesh.normals, &target.normals, weight);
        }

        for (vertex, (position, normal)) in mesh.positions.iter_mut().zip(&mut mesh.normals).enumerate() {
            let mut direction = Vec3::from(*normal);
            if let Some(blend) = world_from_mesh.and_then(|joints| self.blend(vertex, joints)) {
                *position = blend.transform_point3((*position).into()).into();
                direction = transform_normal(blend, direction);
            }
            if !limits::in_range(position) {
                *position = self.positions[vertex];
            }
            *normal = normals::unit(direction.as_dvec3());
        }
        if self.normals.is_none() {
            mesh.normals = normals::of_vertices(&mesh.positions, &mesh.triangles);
        }
    }

    /// Reverses the triangles that a skin mirrors. Skinned vertices are in world space, so no instance's
    /// transform is left to say that their fronts run clockwise.
    pub fn keep_fronts(&self, world_from_mesh: &[Mat4], mesh: &mut Mesh) {
        let mirrors = |transform: &Mat4| transform.as_dmat4().determinant() < 0.0;
        if !world_from_mesh.iter().any(mirrors) {
            return;
        }
        let is_mirrored =
            |vertex: u32| self.blend(vertex as usize, world_from_mesh).as_ref().is_some_and(mirrors);
        for triangle in &mut mesh.triangles {
            if triangle.iter().filter(|&&vertex| is_mirrored(vertex)).count() >= 2 {
                triangle.swap(1, 2);
            }
        }
    }

    fn joints_of(&self, vertex: usize) -> impl Iterator<Item = (usize, f32)> {
        let of_set =
            move |set: &Influences| set.joints[vertex].map(usize::from).into_iter().zip(set.weights[vertex]);
        self.influences.iter().flat_map(of_set).filter(|&(_, weight)| weight > 0.0)
    }

    /// The weighted mean of a vertex's joints, if it has any. Quantised weights seldom add up to exactly 1.
    fn blend(&self, vertex: usize, joints: &[Mat4]) -> Option<Mat4> {
        let add =
            |(sum, total), (joint, weight): (usize, f32)| (sum + joints[joint] * weight, total + weight);
        let (sum, total) = self.joints_of(vertex).fold((Mat4::ZERO, 0.0), add);
        (total > 0.0).then(|| sum / total)
    }
}

/// The inverse transpose of `transform` times `normal`, up to a positive scale, with no division.
pub(crate) fn transform_normal(transform: Mat4, normal: Vec3) -> Vec3 {
    let [x, y, z] = [transform.x_axis, transform.y_axis, transform.z_axis].map(|axis| axis.truncate());
    (y.cross(z) * normal.x + z.cross(x) * normal.y + x.cross(y) * normal.z) * x.dot(y.cross(z)).signum()
}

fn add_scaled(values: &mut [[f32; 3]], offsets: &[[f32; 3]], weight: f32) {
    for (value, offset) in values.as_flattened_mut().iter_mut().zip(offsets.as_flattened()) {
        *value += offset * weight;
    }
}
