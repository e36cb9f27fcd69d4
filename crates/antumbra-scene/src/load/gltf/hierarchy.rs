//! The tree of nodes: checked, ordered, and placed at rest.

use glam::{DMat4, DVec3, Mat4, Quat, Vec3, Vec4};

use super::document::item;
use super::json;
use crate::animation::{Node, Skeleton, Transform};
use crate::limits;
use crate::load::budget::{Budget, check_range};
use crate::load::error::{Result, Warnings, Within, bail};

/// Every node of the file, since a joint need not be in the scene that is shown.
pub(super) fn skeleton(root: &json::Root, budget: &Budget, warnings: &mut Warnings) -> Result<Skeleton> {
    let most_targets = |mesh: &json::Mesh| {
        mesh.primitives.iter().flat_map(json::Part::whole).map(|each| each.targets.len()).max()
    };
    let of_mesh: Vec<Option<usize>> = root.meshes.iter().map(most_targets).collect();
    let targets = |node: &json::Node| node.mesh().and_then(|mesh| *of_mesh.get(mesh)?).unwrap_or(0);
    budget.bytes.spend(root.nodes.iter().map(targets).fold(0, usize::saturating_add), size_of::<f32>())?;

    let rest = |(index, node)| at_rest(root, index, targets(node), warnings);
    let mut nodes: Vec<Node> = root.nodes.iter().enumerate().map(rest).collect();
    let mut shared = None;
    for (index, node) in root.nodes.iter().enumerate() {
        for child in &node.children {
            if let Some(child) =
                warnings.salvage(format_args!("node {index}: a child"), node_at(root, child))?
                && nodes[child].parent.replace(index).is_some_and(|earlier| earlier != index)
            {
                shared = Some(child);
            }
        }
    }
    if let Some(node) = shared {
        bail!("node {node} has two parents; the nodes must form a tree, with no cycle and no shared child");
    }

    // Level by level from the roots. With one parent each, the nodes never reached are those under a cycle.
    let mut order: Vec<usize> = (0..nodes.len()).filter(|&node| nodes[node].parent.is_none()).collect();
    let mut depths = vec![None; nodes.len()];
    let mut next = 0;
    while let Some(&node) = order.get(next) {
        let depth = *depths[node].get_or_insert(1);
        if depth > limits::NESTING {
            bail!("its nodes are nested past the limit of {} levels; flatten the hierarchy", limits::NESTING);
        }
        let children = root.nodes[node].children.iter().flat_map(|child| node_at(root, child));
        order.extend(children.filter(|&child| depths[child].replace(depth + 1).is_none()));
        next += 1;
    }
    if let Some(node) = depths.iter().position(Option::is_none) {
        bail!("node {node} descends from a cycle of nodes; the nodes must form a tree");
    }
    Ok(Skeleton { nodes, order, world_from_file: DMat4::IDENTITY })
}

fn node_at(root: &json::Root, index: &json::Part<usize>) -> Result<usize> {
    let index = *index.whole()?;
    item(&root.nodes, index, "node").map(|_| index)
}

/// The index of the scene that the file names, or else of its first.
pub(super) fn default_scene(root: &json::Root, warnings: &mut Warnings) -> usize {
    let (named, count) = (root.scene.unwrap_or(0.0), root.scenes.len());
    if named.fract() == 0.0 && (0.0..count as f64).contains(&named) {
        return named as usize;
    } else if count > 0 {
        warnings.add(format!(
            "the choice of scene {named} is skipped: the file has {count}, and the first is shown"
        ));
    }
    0
}

/// The nodes of a `scene`, in the file's order. A file with no scenes shows them all.
pub(super) fn shown(
    root: &json::Root,
    scene: usize,
    skeleton: &Skeleton,
    warnings: &mut Warnings,
) -> Result<Vec<usize>> {
    let mut shown = vec![root.scenes.is_empty(); root.nodes.len()];
    if !root.scenes.is_empty() {
        for node in &item(&root.scenes, scene, "scene")?.nodes {
            if let Some(node) =
                warnings.salvage(format_args!("scene {scene}: a node"), node_at(root, node))?
            {
                shown[node] = true;
            }
        }
    }
    skeleton.pass_down(&mut shown);
    Ok((0..shown.len()).filter(|&node| shown[node]).collect())
}

/// The `shown` nodes that `KHR_node_visibility` does not hide, by themselves or through an ancestor.
pub(super) fn visible(
    root: &json::Root,
    skeleton: &Skeleton,
    shown: &[usize],
    warnings: &mut Warnings,
) -> Vec<usize> {
    let mut hidden = vec![false; root.nodes.len()];
    for &node in shown {
        let Some(declared) = &root.nodes[node].extensions.visibility else { continue };
        let read = warnings.forgive(format_args!("node {node}: KHR_node_visibility"), declared.whole());
        hidden[node] = read.is_some_and(|it| it.visible == Some(false));
    }
    skeleton.pass_down(&mut hidden);
    shown.iter().copied().filter(|&node| !hidden[node]).collect()
}

/// A rotation from a file's four numbers, which are seldom of exactly unit length.
pub(super) fn rotation(xyzw: [f32; 4]) -> Quat {
    Quat::from_vec4(Vec4::from(xyzw).normalize_or(Vec4::W))
}

/// The node at `index`, whose mesh has that many morph `targets`.
fn at_rest(root: &json::Root, index: usize, targets: usize, warnings: &mut Warnings) -> Node {
    let node = &root.nodes[index];
    let mut read = |owner: &str, index: usize, weights: &Option<json::Part<Vec<f32>>>| {
        let weights = weights.as_ref().filter(|_| targets > 0)?.whole();
        warnings
            .forgive(format_args!("{owner} {index}: its list of weights"), weights)
            .map(|all| all[..all.len().min(targets)].to_vec())
    };
    let given = read("node", index, &node.weights)
        .or_else(|| node.mesh().and_then(|mesh| read("mesh", mesh, &root.meshes.get(mesh)?.weights)));
    let mut weights = given.unwrap_or_default();
    weights.resize(targets, 0.0);

    // A flawed transform spreads to all that is under it, where `Places` finds it.
    Node { parent: None, transform: transform(node).unwrap_or(Transform::Matrix(DMat4::NAN)), weights }
}

fn transform(node: &json::Node) -> Result<Transform> {
    fn field<T: Copy>(part: Option<&json::Part<T>>, name: &str) -> Result<Option<T>> {
        part.map(|part| part.whole().copied().within(name)).transpose()
    }
    // Some exporters write an identity matrix beside the real translation, rotation and scale.
    let matrix = field(node.matrix.as_deref(), "matrix")?.as_ref().map(DMat4::from_cols_array);
    Ok(match matrix.filter(|&matrix| matrix != DMat4::IDENTITY) {
        Some(matrix) => Transform::Matrix(glam::DAffine3::from_mat4(matrix).into()),
        None => Transform::Parts {
            translation: field(node.translation.as_ref(), "translation")?.map_or(DVec3::ZERO, DVec3::from),
            rotation: field(node.rotation.as_ref(), "rotation")?.map_or(Quat::IDENTITY, rotation),
            scale: field(node.scale.as_ref(), "scale")?.map_or(Vec3::ONE, Vec3::from),
        },
    })
}

/// Where the nodes are at rest.
pub(super) struct Places<'a> {
    root: &'a json::Root,
    world_from_nodes: Vec<DMat4>,
    /// For each node that is out of range, the one at or above it where that began.
    culprits: Vec<Option<usize>>,
}

impl<'a> Places<'a> {
    pub fn new(root: &'a json::Root, skeleton: &Skeleton) -> Self {
        let world_from_nodes = skeleton.world_from_nodes(&skeleton.nodes);
        let mut culprits = vec![None; world_from_nodes.len()];
        for &node in &skeleton.order {
            if !limits::in_range(world_from_nodes[node].as_mat4().as_ref()) {
                culprits[node] =
                    skeleton.nodes[node].parent.and_then(|parent| culprits[parent]).or(Some(node));
            }
        }
        Self { root, world_from_nodes, culprits }
    }

    /// A node's transform to the world, unless it or an ancestor's is flawed or out of range.
    pub fn checked(&self, node: usize) -> Result<Mat4> {
        let (culprit, read) = self.find(node);
        read.within(format_args!("node {culprit}"))
    }

    /// Like [`checked`](Self::checked), with one warning for all the nodes that a flaw costs.
    pub fn salvaged(&self, node: usize, warnings: &mut Warnings) -> Result<Option<Mat4>> {
        let (culprit, read) = self.find(node);
        warnings.salvage(format_args!("node {culprit}"), read)
    }

    fn find(&self, node: usize) -> (usize, Result<Mat4>) {
        let at = self.culprits[node].unwrap_or(node);
        let world_from_node = self.world_from_nodes[at].as_mat4();
        let in_range = check_range(world_from_node.as_ref(), "its transform");
        (at, transform(&self.root.nodes[at]).and(in_range).map(|()| world_from_node))
    }
}
