//! A tree of nodes, each placed relative to its parent.

use glam::{Mat4, Quat, Vec3};

/// The nodes at rest, under the file's own indices.
#[derive(Debug, Default)]
pub(crate) struct Skeleton {
    pub nodes: Vec<Node>,
    /// Every node's index, parents before their children.
    pub order: Vec<usize>,
}

impl Skeleton {
    /// Each node's transform to world space, where `posed` is a copy of the nodes in some pose.
    pub fn world_from_nodes(&self, posed: &[Node]) -> Vec<Mat4> {
        let mut world = vec![Mat4::IDENTITY; posed.len()];
        for &index in &self.order {
            let parent_from_node = posed[index].transform.matrix();
            world[index] =
                posed[index].parent.map_or(parent_from_node, |parent| world[parent] * parent_from_node);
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
    Matrix(Mat4),
    Parts { translation: Vec3, rotation: Quat, scale: Vec3 },
}

impl Transform {
    fn matrix(self) -> Mat4 {
        match self {
            Self::Matrix(matrix) => matrix,
            Self::Parts { translation, rotation, scale } => {
                Mat4::from_scale_rotation_translation(scale, rotation, translation)
            }
        }
    }

    /// Scale, rotation and translation. glTF forbids animating a matrix, but some exporters do it.
    pub fn parts(self) -> (Vec3, Quat, Vec3) {
        match self {
            Self::Matrix(matrix) if matrix.determinant().is_normal() => {
                matrix.to_scale_rotation_translation()
            }
            Self::Matrix(matrix) => (Vec3::ZERO, Quat::IDENTITY, matrix.w_axis.truncate()),
            Self::Parts { translation, rotation, scale } => (scale, rotation, translation),
        }
    }
}
