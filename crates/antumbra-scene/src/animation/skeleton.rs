//! A tree of nodes, each placed relative to its parent.

use glam::{DMat4, DVec3, Quat, Vec3};

/// The nodes at rest, under the file's own indices.
#[derive(Debug, Default)]
pub(crate) struct Skeleton {
    pub nodes: Vec<Node>,
    /// Every node's index, parents before their children.
    pub order: Vec<usize>,
    /// From the space of the roots to the world.
    pub world_from_file: DMat4,
}

impl Skeleton {
    /// Each node's transform to world space, where `posed` is a copy of the nodes in some pose.
    ///
    /// They are joined in double precision, in which a translation of survey size cancels and leaves its detail.
    pub fn world_from_nodes(&self, posed: &[Node]) -> Vec<DMat4> {
        let mut world = vec![DMat4::IDENTITY; posed.len()];
        for &index in &self.order {
            let world_from_parent = posed[index].parent.map_or(self.world_from_file, |parent| world[parent]);
            world[index] = world_from_parent * posed[index].transform.matrix();
        }
        world
    }

    /// Marks every descendant of the marked nodes.
    pub fn pass_down(&self, marked: &mut [bool]) {
        for &index in &self.order {
            marked[index] |= self.nodes[index].parent.is_some_and(|parent| marked[parent]);
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub parent: Option<usize>,
    pub transform: Transform,
    /// A weight for each morph target of the node's mesh.
    pub weights: Vec<f32>,
}

/// From a node's space to its parent's.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Transform {
    Matrix(DMat4),
    Parts { translation: DVec3, rotation: Quat, scale: Vec3 },
}

impl Transform {
    fn matrix(self) -> DMat4 {
        match self {
            Self::Matrix(matrix) => matrix,
            Self::Parts { translation, rotation, scale } => {
                DMat4::from_scale_rotation_translation(scale.as_dvec3(), rotation.as_dquat(), translation)
            }
        }
    }

    /// Scale, rotation and translation. glTF forbids animating a matrix, but some exporters do it.
    pub fn parts(self) -> (Vec3, Quat, DVec3) {
        match self {
            Self::Matrix(matrix) if matrix.determinant().is_normal() => {
                let (scale, rotation, translation) = matrix.to_scale_rotation_translation();
                (scale.as_vec3(), rotation.as_quat(), translation)
            }
            Self::Matrix(matrix) => (Vec3::ZERO, Quat::IDENTITY, matrix.w_axis.truncate()),
            Self::Parts { translation, rotation, scale } => (scale, rotation, translation),
        }
    }
}
