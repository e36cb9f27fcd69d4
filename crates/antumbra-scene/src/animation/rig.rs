//! What ties a scene's instances, meshes, lights and cameras to its nodes.

use std::sync::Arc;

use glam::{DMat4, Mat4, Vec3, Vec4};

use super::{Clip, Node, Property, Shape, Skeleton};
use crate::{Camera, Light, Scene, limits};

/// A skeleton, its clips, and the things that they move.
#[derive(Debug, Default)]
pub(crate) struct Rig {
    pub skeleton: Skeleton,
    pub clips: Vec<Clip>,
    pub skins: Vec<Vec<Joint>>,
    pub deformers: Vec<Deformer>,
    /// Each with its transform from the object's space to the node's.
    pub instances: Vec<(Attachment, Mat4)>,
    pub lights: Vec<Attachment>,
    pub cameras: Vec<Attachment>,
}

/// An entry in one of the scene's lists, and the node that carries it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Attachment {
    pub index: usize,
    pub node: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Joint {
    pub node: usize,
    /// The inverse bind matrix.
    pub joint_from_mesh: Mat4,
}

/// A mesh that follows a node's morph weights and perhaps a skin.
#[derive(Debug)]
pub(crate) struct Deformer {
    pub mesh: usize,
    pub node: usize,
    pub skin: Option<usize>,
    pub shape: Arc<Shape>,
}

impl Rig {
    /// Lets go of the instances, lights and cameras that no clip moves, by their own node or by an ancestor.
    pub fn release_what_stands_still(&mut self) {
        let mut moves = vec![false; self.skeleton.nodes.len()];
        for track in self.clips.iter().flat_map(|clip| &clip.tracks) {
            moves[track.node] |= track.property != Property::Weights;
        }
        self.skeleton.pass_down(&mut moves);
        self.instances.retain(|(attachment, _)| moves[attachment.node]);
        self.instances.shrink_to_fit();
        self.lights.retain(|attachment| moves[attachment.node]);
        self.cameras.retain(|attachment| moves[attachment.node]);
    }

    /// Puts `scene` in the pose of `nodes`. Whatever the pose would throw out of range stays where it was.
    pub fn apply(&self, nodes: &[Node], scene: &mut Scene) {
        let exact = self.skeleton.world_from_nodes(nodes);
        let world: Vec<Mat4> = exact.iter().map(DMat4::as_mat4).collect();
        let usable = |transform: &Mat4| limits::in_range(transform.as_ref());

        for &(Attachment { index, node }, node_from_object) in &self.instances {
            let world_from_object = (exact[node] * node_from_object.as_dmat4()).as_mat4();
            if let Some(instance) = scene.instances.get_mut(index).filter(|_| usable(&world_from_object)) {
                instance.world_from_object = world_from_object;
            }
        }
        for &Attachment { index, node } in &self.lights {
            if let Some(light) = scene.lights.get_mut(index).filter(|_| usable(&world[node])) {
                place_light(light, world[node]);
            }
        }
        for &Attachment { index, node } in &self.cameras {
            if let Some(camera) = scene.cameras.get_mut(index).filter(|_| usable(&world[node])) {
                place_camera(camera, world[node]);
            }
        }

        let skins = self.posed_skins(&exact);
        for Deformer { mesh, node, skin, shape } in &self.deformers {
            if let Some(mesh) = scene.meshes.get_mut(*mesh) {
                shape.deform(&nodes[*node].weights, skin.map(|skin| skins[skin].as_slice()), mesh);
            }
        }
    }

    /// Winds the triangles of skinned meshes for the rest pose. Call it once: a pose moves only vertices.
    pub fn keep_fronts(&self, scene: &mut Scene) {
        let skins = self.posed_skins(&self.skeleton.world_from_nodes(&self.skeleton.nodes));
        for Deformer { mesh, skin, shape, .. } in &self.deformers {
            if let Some(skin) = *skin {
                shape.keep_fronts(&skins[skin], &mut scene.meshes[*mesh]);
            }
        }
    }

    /// For each joint of each skin, the transform from the mesh's space to the world.
    fn posed_skins(&self, world_from_nodes: &[DMat4]) -> Vec<Vec<Mat4>> {
        let world_from_mesh = |joint: &Joint| world_from_nodes[joint.node].as_mat4() * joint.joint_from_mesh;
        self.skins.iter().map(|skin| skin.iter().map(world_from_mesh).collect()).collect()
    }
}

/// Moves a light to its node and aims it along the node's −Z. Returns false if that axis has no length.
pub(crate) fn place_light(light: &mut Light, world_from_node: Mat4) -> bool {
    light.position = world_from_node.w_axis.truncate();
    direction(-world_from_node.z_axis).map(|direction| light.direction = direction).is_some()
}

/// Moves a camera to its node, less any scale, shear or mirroring. Returns false if the node's axes collapse.
pub(crate) fn place_camera(camera: &mut Camera, world_from_node: Mat4) -> bool {
    let (Some(up), Some(back)) = (direction(world_from_node.y_axis), direction(world_from_node.z_axis))
    else {
        return false;
    };
    let Some(right) = up.cross(back).try_normalize() else { return false };
    let [x, y, z] = [right, back.cross(right), back].map(|axis| axis.extend(0.0));
    camera.world_from_view = Mat4::from_cols(x, y, z, world_from_node.w_axis);
    true
}

fn direction(axis: Vec4) -> Option<Vec3> {
    axis.truncate().as_dvec3().try_normalize().map(|unit| unit.as_vec3())
}
